"""Circuits: counting, simulating, querying and saving them."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, SupportsIndex, TypeAlias

import britton

from . import _bits, _graph, _native, _words
from ._arguments import (
    Breakdown,
    Limits,
    as_integer,
    blame_item,
    breakdown,
    choice,
    integer,
    is_one,
    limits,
    listed,
    natural,
    string,
)
from ._element import Element, WordLike
from ._errors import Error, InputError, LimitError, Mismatch, ParseError
from ._tower import Tower

GateName: TypeAlias = SupportsIndex | tuple[SupportsIndex, Sequence[SupportsIndex]]

# The inputs of one gate that `gate_inputs` lists.
_LISTED_INPUTS = 1 << 22

# Integers with spaces between them, such as "13 -29", which would also read as a difference.
_LIST_OF_INTEGERS = re.compile(r"\s*[-+]?[0-9]+(\s+[-+]?[0-9]+)+\s*")


class Circuit:
    """A threshold circuit, made by `Group.circuit`, `block` or `load`.

    It is held as families of gates, so its size costs nothing until it is simulated or dumped.

    >>> C = Group().circuit(8)
    >>> C.inputs, C.outputs
    (24, {'trivial': 1})
    >>> C.simulate(["t a T = a^2", "[a,t]"])
    [True, False]
    """

    __module__ = "britton"

    def __init__(self, group: britton.Group, circuit: _native.Circuit) -> None:
        self._group = group
        self._native = circuit
        self._last_runner: tuple[Limits, _native.Runner] | None = None

    @cached_property
    def _totals(self) -> tuple[int, int, int]:
        return self._native.totals()

    @property
    def group(self) -> britton.Group:
        """The group whose words it reads."""
        return self._group

    @property
    def n(self) -> int:
        """The most letters in a word; for BS(p,pq) its syllables, and for a block its size."""
        return self._native.length()

    @property
    def gates(self) -> int:
        """The number of gates, without the inputs."""
        return self._totals[0]

    @property
    def wires(self) -> int:
        """The number of wires."""
        return self._totals[1]

    @property
    def depth(self) -> int:
        """The longest path through the families of gates."""
        return self._totals[2]

    @property
    def inputs(self) -> int:
        """The number of input bits."""
        return self._native.inputs()

    @property
    def outputs(self) -> dict[str, int]:
        """The name of each output and the number of its bits, in order."""
        return dict(self._native.outputs())

    def simulate(
        self,
        words: Iterable[WordLike] | Iterable[Sequence[WordLike]],
        *,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
    ) -> list[bool | None]:
        """Send words through the gates, and return True, False or None (unknown) for each.

        Many words at once cost far less than one at a time, and strings less than elements.

        Args:
            words: Elements or strings, or for a circuit with `conjugacy` pairs of them.
            threads: How many to use. The default is one for each core.
            memory: The limit on the estimated bytes. The default is what the process may use.
            force: Go ahead even if the estimated memory or time passes its limit.
        """
        runner = self._runner(limits(threads, memory, force))
        items: list[Any] = listed("words", words)
        if not items:
            return []
        if self._is_pair(items[0]):
            return runner.run_pairs(_words.pairs(self._group, items))
        return runner.run(self._group._native, _words.texts_or_words(self._group, items))

    def reduce(
        self,
        words: Iterable[WordLike],
        *,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
    ) -> list[Element | None]:
        """Like `simulate`, but read each Britton-reduced word from a circuit with `reduced`.

        >>> Group().circuit(4, reduced=True).reduce(["b a^2 B"])
        [t^2]
        """
        group, runner = self._group, self._runner(limits(threads, memory, force))
        parsed = [_words.item(group, at, word) for at, word in enumerate(listed("words", words))]
        return [None if word is None else Element(group, word) for word in runner.reduce(parsed)]

    def evaluate(
        self,
        bits: Iterable[Iterable[Any]],
        *,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
    ) -> Any:
        """Return the bits of all `outputs` for each row of `inputs` bits, which are 0 or 1.

        A 2-D numpy array gives an array of uint8. Lists, and matrices of Sage or SymPy, give lists.
        A letter takes three bits: one that marks an inverse, then 00 for none, 10 for a, 01 for b
        or 11 for t, always in the standard convention. The other arguments are those of
        `simulate`.

        >>> Group().circuit(2).evaluate([[0, 1, 0, 1, 1, 0]])    # a a^-1
        [[1]]
        """
        runner = self._runner(limits(threads, memory, force))
        outputs = runner.evaluate(*_bits.pack(bits, self.inputs))
        return _bits.unpack(outputs, sum(self.outputs.values()), like=bits)

    def compute(self, *numbers: SupportsIndex | str) -> dict[str, list[int | str]]:
        """Run a `block` on numbers, and return the values of each output.

        Each argument is one number: an integer, a `Tower`, or a text such as "2^(2^80) - 1". A lone
        text is read as a list, as on the command line, if it is not one number or holds only
        integers, as "13 -29" does. A value that the program would print with powers stays a string.
        Missing operands are 0.
        """
        return dict(self._runner(Limits()).run_block(self._operands(numbers)))

    def verify(
        self,
        count: SupportsIndex = 1024,
        seed: SupportsIndex = 0,
        *,
        threads: SupportsIndex | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
    ) -> dict[str, int]:
        """Check the gates against the solver on `count` hard inputs, as `britton verify` does.

        Raises `Mismatch` if the circuit is wrong on one. Otherwise returns how many "words" were
        checked, how many stayed "unknown", and how many are "trivial" or conjugate. A block is
        checked against integer arithmetic. The other arguments are those of `simulate`.

        >>> Group().circuit(8).verify(count=100)["words"]
        100
        """
        runner = self._runner(limits(threads, memory, force))
        sample = natural("count", count), natural("seed", seed, 64)
        counts, wrong_input = runner.verify(self._group._native, *sample)
        if wrong_input is not None:
            raise Mismatch(f"{self} is wrong on {wrong_input}")
        return counts

    def shallow(self) -> Circuit:
        """Return the same function in about two thirds of the depth, for up to twice the gates."""
        return Circuit(self._group, self._native.shallow())

    def measure(self, *, by: Breakdown | None = None) -> dict[str, Any]:
        """Return every count of this circuit, as one row of `Group.measure`."""
        row: dict[str, Any] = json.loads(self._native.measure(breakdown(by)))
        return row

    def gate(self, gate: GateName) -> dict[str, Any]:
        """Describe a gate as `britton gate --json` does, without building any other.

        A gate is named by its number, which counts the inputs from 0 and then the gates, or by
        `(family, indices)`. The keys are id, type, fan_in, level, block, family and indices.

        >>> Group().circuit(8).gate((0, [5]))["type"]
        'input'
        """
        return self._native.gate(_gate_name(gate))

    def gate_input(self, gate: GateName, wire: SupportsIndex) -> int:
        """Return the number of the gate from which this wire comes, counting the wires from 0."""
        return self._native.gate_inputs(_gate_name(gate), natural("wire", wire, None), 1)[0]

    def gate_inputs(self, gate: GateName) -> list[int]:
        """Return the number of the gate from which each wire comes, with repetitions."""
        fan_in = self.gate(gate)["fan_in"]
        if fan_in > _LISTED_INPUTS:
            raise LimitError(
                f"the gate has {fan_in:,} inputs, and a list may have {_LISTED_INPUTS:,}; "
                "`gate_input` and `wires_between` take any fan-in"
            )
        return self._native.gate_inputs(_gate_name(gate), 0, fan_in)

    def wires_between(self, source: GateName, target: GateName) -> int:
        """Count the wires that lead from one gate into another, without listing them."""
        return self._native.wires_between(_gate_name(source), _gate_name(target))

    def family(self, number: SupportsIndex) -> dict[str, Any]:
        """Return the rules of a family, as `britton family --json` does, with its `formula`.

        >>> Group().circuit(8).family(0)["formula"]
        'F0[i0] = INPUT'
        """
        return self._families(_family_number(number))[0]

    def families(self) -> list[dict[str, Any]]:
        """Return every `family` in order. Each reads only earlier ones."""
        return self._families(None)

    def to_networkx(self, *, force: bool = False) -> _graph.Graph:
        """Return the inputs and gates as a MultiDiGraph, with an edge for each wire.

        The nodes are the numbers of `gate`, each with its type, level, block and family.
        `graph.graph["outputs"]` lists the node of each output bit. Over five million nodes and
        edges need `force`.
        """
        return _graph.to_networkx(self, force)

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        format: str | None = None,
        simplify: bool = False,
        shard: str | tuple[SupportsIndex, SupportsIndex] | None = None,
        drawing: Literal["gates", "blocks"] | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
    ) -> None:
        """Write a file. One that exists is replaced only once the new one is complete.

        Args:
            path: Its extension gives the format.
            format: One of circuit (for `load`), jsonl, aig, blif, v, cnf and dot.
            simplify: Fold constants, share equal gates and drop dead ones.
            shard: Only one part of a jsonl dump, such as "3/100" or (3, 100), counting from 1.
            drawing: What a dot file shows. The default is the gates if they are few.
            memory: The limit on the estimated bytes of memory.
            force: Go ahead even if the estimated memory or size of the file passes its limit.
        """
        request = {
            "path": os.fsdecode(path),
            "format": None if format is None else string("format", format),
            "simplify": bool(simplify),
            "shard": _shard_text(shard),
            "drawing": choice("drawing", drawing, "gates", "blocks"),
        }
        self._native.save(request, limits(None, memory, force))

    def _is_pair(self, item: Any) -> bool:
        """A list of integers is a Tietze list, but for conjugacy (1, 1) is a pair of identities."""
        if not _words.is_list(item):
            return False
        if "conjugate" in self.outputs and len(item) == 2 and all(map(is_one, item)):
            return True
        return any(as_integer(entry) is None for entry in item)

    def _operands(self, numbers: Sequence[SupportsIndex | str]) -> str:
        """The arguments of `compute`, as one text for the library."""
        if len(numbers) != 1 or not isinstance(numbers[0], str):
            return " ".join(self._operand(index, number) for index, number in enumerate(numbers))
        text = numbers[0]
        if _LIST_OF_INTEGERS.fullmatch(text):
            return text
        try:
            return self._operand(0, text)
        except ParseError:
            return text

    def _operand(self, index: int, number: SupportsIndex | str) -> str:
        """One number, in brackets that keep it from being split."""
        try:
            value = number if isinstance(number, str | Tower) else integer("numbers", number)
            return f"({Tower(value, self._group._native.base())})"
        except (Error, TypeError) as error:
            blame_item(index, error)
            raise

    def _families(self, number: int | None) -> list[dict[str, Any]]:
        described = self._native.families(number)
        return [{**json.loads(text), "formula": formula} for text, formula in described]

    def _runner(self, limits: Limits) -> _native.Runner:
        """The runner is kept, so that calls alike prepare the simulation once."""
        last = self._last_runner
        if last is None or last[0] != limits:
            last = self._last_runner = (limits, _native.Runner.of_circuit(self._native, limits))
        return last[1]

    def __str__(self) -> str:
        return self._native.name()

    def __repr__(self) -> str:
        return f"<{self}: {self.gates:,} gates, {self.wires:,} wires, depth {self.depth}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self._group, self._native.to_bytes("circuit", Limits()))


def _unpickle(group: britton.Group, saved: bytes) -> Circuit:
    return Circuit(group, _native.Circuit.from_bytes(saved))


def _shard_text(shard: str | tuple[SupportsIndex, SupportsIndex] | None) -> str | None:
    if shard is None or isinstance(shard, str):
        return shard
    if not isinstance(shard, tuple | list) or len(shard) != 2:
        raise TypeError(f'`shard` must be a str such as "3/100", or a pair, not {shard!r}')
    return "/".join(str(natural("shard", number)) for number in shard)


def _family_number(number: SupportsIndex) -> int:
    family = natural("family", number, None)
    if family.bit_length() > 32:
        raise InputError("there is no family with so large a number")
    return family


def _gate_name(gate: GateName) -> int | tuple[int, list[int]]:
    if isinstance(gate, tuple):
        family, indices = gate
        return _family_number(family), [natural("indices", index) for index in indices]
    return natural("gate", gate, None)
