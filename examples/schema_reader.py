"""A reader of schema files, written from docs/manual/schemas.md. It shares no code with britton.

    python examples/schema_reader.py examples/parity.json 5

prints the gates of U_5, as `britton compile --schema examples/parity.json -n 5 -o -` does,
but without the metadata in the header.
`Circuit` also counts gates without listing them, and follows single wires at any n.

It refuses a sum with an operation outside the grammar, and otherwise takes the file to be
well formed.
"""

from __future__ import annotations

import ast
import json
import math
import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

Json = Any
Scope = dict[str, int]

FUNCTIONS: dict[str, Any] = {
    "__builtins__": {},
    "min": min,
    "max": max,
    "len": lambda x: max(x, 0).bit_length(),
    "low": lambda x, s: x % (1 << s),
    "bit": lambda x, k: x >> max(k, 0) & 1,
    "digit": lambda x, b, k: x // b ** max(k, 0) % b,
    "mul": lambda x, y: x * y,
}
# Python's syntax tree does not show how a number was written, and drops comments.
TOKENS = re.compile(r"([A-Za-z]\w*\b|\d+\b|[-+*/%<>(),\s])*", re.ASCII)


def literal(node: ast.expr) -> int | None:
    """The value of a literal, or of a sum or product of literals. Anything else has none."""
    match node:
        case ast.Constant(number) if type(number) is int and number < 2**63:
            return number
        case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, operand):
            if (x := literal(operand)) is not None:
                return x if isinstance(sign, ast.UAdd) else -x
        case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult() as operator, right):
            if (x := literal(left)) is not None and (y := literal(right)) is not None:
                return {ast.Add: x + y, ast.Sub: x - y, ast.Mult: x * y}[type(operator)]
    return None


def literal_from(least: int, node: ast.expr) -> bool:
    """Whether this is a literal of at least `least`."""
    number = literal(node)
    return number is not None and number >= least


def in_grammar(node: ast.expr) -> bool:
    """Whether an expression uses only the operations that a sum may use."""
    match node:
        case ast.Constant():
            return literal(node) is not None
        case ast.Name(name):
            return name not in FUNCTIONS
        case ast.UnaryOp(ast.UAdd() | ast.USub(), x) | ast.Call(ast.Name("len"), [x], []):
            return in_grammar(x)
        case ast.BinOp(x, ast.Add() | ast.Sub() | ast.LShift() | ast.RShift(), y):
            return in_grammar(x) and in_grammar(y)
        case ast.BinOp(x, ast.Mult(), y):
            has_literal = literal(x) is not None or literal(y) is not None
            return has_literal and in_grammar(x) and in_grammar(y)
        case ast.BinOp(x, ast.FloorDiv() | ast.Mod(), divisor):
            return literal_from(1, divisor) and in_grammar(x)
        case ast.BinOp(base, ast.Pow(), x):
            return literal_from(2, base) and in_grammar(x)
        case ast.Call(ast.Name("min" | "max" | "low" | "bit" | "mul"), [x, y], []):
            return in_grammar(x) and in_grammar(y)
        case ast.Call(ast.Name("digit"), [x, base, k], []):
            return literal_from(2, base) and in_grammar(x) and in_grammar(k)
    return False


@cache
def parse(text: str) -> CodeType:
    """Compiles a sum. Nothing outside the grammar gets as far as `eval`."""
    tree = ast.parse(text.strip(), mode="eval")
    if not (TOKENS.fullmatch(text) and in_grammar(tree.body)):
        raise ValueError(f"the sum {text!r} is outside the grammar")
    return compile(tree, "sum", "eval")


def value(text: str, scope: Scope) -> int:
    """The value of a sum."""
    number = eval(parse(text), FUNCTIONS, scope)
    if not isinstance(number, int):
        raise ValueError(f"the sum {text!r} has a negative exponent")
    return number


def lengths(sums: Sequence[str], scope: Scope) -> list[int]:
    """The values of some lengths, where a negative one counts as 0."""
    return [max(value(text, scope), 0) for text in sums]


def box(shape: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """All indices of a shape, the last running fastest."""
    # Not `itertools.product`, which first lists each axis, however long it is.
    if not shape:
        return iter([()])
    return ((*rest, last) for rest in box(shape[:-1]) for last in range(shape[-1]))


def inside(indices: Sequence[int], shape: Sequence[int]) -> bool:
    """Whether a shape has these indices."""
    if len(indices) != len(shape):
        return False
    return all(0 <= index < length for index, length in zip(indices, shape, strict=True))


def bind(scope: Scope, letter: str, indices: Sequence[int]) -> Scope:
    """The scope with the indices i0, i1, … or j0, j1, … added."""
    return scope | {f"{letter}{axis}": index for axis, index in enumerate(indices)}


class Family:
    """A family in one round, whose sizes are numbers."""

    def __init__(self, name: str, text: Json, home: Round) -> None:
        self.name = name
        self.home = home
        self.type: str = text["type"]
        self.rules: list[Json] = text["rules"]
        self.shape = lengths(text["shape"], home.scope)
        self.triangle: tuple[int, int, int] | None = None
        if cut := text["triangle"]:
            self.triangle = (cut["row"], cut["column"], value(cut["offset"], home.scope))

    def has(self, indices: Sequence[int]) -> bool:
        """Whether there is a gate at these indices."""
        if not inside(indices, self.shape):
            return False
        if self.triangle is None:
            return True
        row, column, offset = self.triangle
        return indices[column] <= indices[row] + offset

    def count(self) -> int:
        """The number of gates, in closed form."""
        if self.triangle is None:
            return math.prod(self.shape)
        row, column, offset = self.triangle
        rows = self.shape[row]
        columns = self.shape[column]

        def staircase(steps: int) -> int:
            """The sum of min(k, columns) for k from 1 to `steps`."""
            rising = min(max(steps, 0), columns)
            return rising * (rising + 1) // 2 + max(steps - columns, 0) * columns

        others = (length for axis, length in enumerate(self.shape) if axis not in (row, column))
        return (staircase(rows + offset) - staircase(offset)) * math.prod(others)


class Gate(NamedTuple):
    """A gate of a family. `str` gives its name."""

    family: Family
    indices: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.family.name}[{','.join(map(str, self.indices))}]"

    def rules(self) -> Iterator[Rule]:
        """The rules of the family, at this gate."""
        scope = bind(self.family.home.scope, "i", self.indices)
        for rule in self.family.rules:
            spans = [Span(max(value(s["length"], scope), 0), s["weight"]) for s in rule["spans"]]
            yield Rule(spans, rule["source"], self.family.home, scope)

    def inputs(self) -> Iterator[Node]:
        """The source of each wire, in order."""
        for rule in self.rules():
            for indices in box([span.length for span in rule.spans]):
                yield from [rule.read(indices)] * rule.copies(indices)

    def fan_in(self) -> int:
        """The number of wires, in closed form."""
        return sum(rule.wires() for rule in self.rules())

    def input(self, wire: int) -> Node:
        """The source of one wire, found without listing the others."""
        for rule in self.rules():
            if 0 <= wire < rule.wires():
                return rule.read(rule.locate(wire))
            wire -= rule.wires()
        raise IndexError(f"{self} has no such wire")


# The name of an input or a constant, such as "input[5]" or "0", or else a gate.
Node = str | Gate


class Span(NamedTuple):
    """A span of a rule, at one gate."""

    length: int
    weight: int

    def wires_before(self, index: int) -> int:
        """The sum of weight**j for j below `index`."""
        if self.weight == 1:
            return index
        return int(self.weight**index - 1) // (self.weight - 1)

    def index_of(self, wire: int) -> int:
        """The index that lays this wire."""
        if self.weight == 1:
            return wire
        return next(j for j in range(self.length) if wire < self.wires_before(j + 1))


@dataclass
class Rule:
    """A rule, at one gate."""

    spans: list[Span]
    source: Json
    home: Round
    scope: Scope

    def read(self, indices: Sequence[int]) -> Node:
        """The source at these indices of the spans."""
        return self.home.read(self.source, bind(self.scope, "j", indices))

    def copies(self, indices: Sequence[int]) -> int:
        """How often that source is laid."""
        return math.prod(int(s.weight**j) for s, j in zip(self.spans, indices, strict=True))

    def wires(self, first: int = 0) -> int:
        """The number of wires that the spans from `first` on lay together."""
        return math.prod(span.wires_before(span.length) for span in self.spans[first:])

    def locate(self, wire: int) -> list[int]:
        """The indices of the spans that lay this wire."""
        indices = []
        copies = 1
        for number, span in enumerate(self.spans):
            # Each copy that this span lays stands for so many wires.
            stride = copies * self.wires(number + 1)
            index = span.index_of(wire // stride)
            wire -= span.wires_before(index) * stride
            copies *= span.weight**index
            indices.append(index)
        return indices


class Round:
    """One round of a stage."""

    def __init__(
        self, name: str, stage: Json, scope: Scope, inputs: int, before: Round | None
    ) -> None:
        self.name = name
        self.stage = stage
        self.inputs = inputs
        self.before = before
        self.scope = dict(scope)
        for size, text in [*stage["parameters"].items(), *stage["sizes"]]:
            self.scope[size] = value(text, self.scope)
        self.ports: dict[str, Json] = stage["ports"]

    @cached_property
    def families(self) -> list[Family]:
        """The families. A query at a large n visits few rounds, so they are made on demand."""
        texts = enumerate(self.stage["families"])
        return [Family(f"{self.name}.{number}", text, self) for number, text in texts]

    def read(self, source: Json, scope: Scope) -> Node:
        """What a source names. That is the constant 0 if it does not exist."""
        match source:
            case ["gate", number, *sums]:
                indices = tuple(value(text, scope) for text in sums)
                family = self.families[number]
                return Gate(family, indices) if family.has(indices) else "0"
            case ["if", test, then, otherwise]:
                return self.read(then if value(test, scope) >= 0 else otherwise, scope)
            case ["port", name, *sums]:
                indices = tuple(value(text, scope) for text in sums)
                return self.before.port(name, indices) if self.before else "0"
            case ["input", text]:
                index = value(text, scope)
                return f"input[{index}]" if 0 <= index < self.inputs else "0"
            case 0 | 1:
                return str(source)
        raise ValueError(f"the source {source} is outside the grammar")

    def port(self, name: str, indices: Sequence[int]) -> Node:
        """What a port of this round holds at these indices."""
        port = self.ports.get(name)
        if port is None or not inside(indices, lengths(port["shape"], self.scope)):
            return "0"
        return self.read(port["source"], bind(self.scope, "i", indices))


class Circuit:
    """U_n: a schema with n substituted."""

    def __init__(self, schema: Json, n: int) -> None:
        self.scope = {"n": n, "L": value(schema["L"], {"n": n})}
        self.inputs = value(schema["inputs"], self.scope)
        self.rounds: list[Round] = []
        for number, stage in enumerate(schema["stages"]):
            for r in range(value(stage["repeat"], self.scope)):
                before = self.rounds[-1] if self.rounds else None
                scope = self.scope | {"r": r}
                self.rounds.append(Round(f"{number}.{r}", stage, scope, self.inputs, before))

    def families(self) -> Iterator[Family]:
        """The families of all rounds, in order."""
        return (family for each in self.rounds for family in each.families)

    def count(self) -> int:
        """The number of gates, with the two constants."""
        return 2 + sum(family.count() for family in self.families())

    def gates(self) -> Iterator[Gate]:
        """The gates after the two constants, in the order of their numbers."""
        for family in self.families():
            yield from (Gate(family, at) for at in box(family.shape) if family.has(at))

    def outputs(self) -> Iterator[Node]:
        """The source of each output, in order."""
        last = self.rounds[-1]
        for name, port in last.ports.items():
            yield from (last.port(name, at) for at in box(lengths(port["shape"], last.scope)))

    def numbers(self) -> dict[Node, int]:
        """The number that each input, constant and gate has in the dump."""
        inputs = [f"input[{index}]" for index in range(self.inputs)]
        nodes: list[Node] = [*inputs, "0", "1", *self.gates()]
        return {node: number for number, node in enumerate(nodes)}

    def dump(self) -> Iterator[Json]:
        """The lines of the jsonl dump, without the header's metadata."""
        numbers = self.numbers()
        outputs = [numbers[node] for node in self.outputs()]
        yield {"inputs": self.inputs, "outputs": outputs, "gates": self.count()}
        yield {"id": numbers["0"], "type": "or", "inputs": []}
        yield {"id": numbers["1"], "type": "and", "inputs": []}
        for gate in self.gates():
            inputs = [numbers[node] for node in gate.inputs()]
            yield {"id": numbers[gate], "type": gate.family.type, "inputs": inputs}


def main() -> None:
    """Prints the dump for the file and the n on the command line."""
    if len(sys.argv) != 3:
        sys.exit(f"usage: {sys.argv[0]} SCHEMA N")
    schema = json.loads(Path(sys.argv[1]).read_bytes())
    for line in Circuit(schema, int(sys.argv[2])).dump():
        print(json.dumps(line, separators=(",", ":")))


if __name__ == "__main__":
    main()
