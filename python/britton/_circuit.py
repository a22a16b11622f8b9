"""Circuits: counting, simulating, querying and saving them."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, TypeAlias

from . import _bits, _graph, _native
from ._arguments import Breakdown, Limits, breakdown, choice, integer, limits, listed, natural
from ._element import Element
from ._errors import InputError, LimitError

if TYPE_CHECKING:
    import networkx

    from ._group import Group, WordLike

GateName: TypeAlias = SupportsIndex | tuple[SupportsIndex, Sequence[SupportsIndex]]

# The inputs of one gate that `gate_inputs` lists.
_LISTED_INPUTS = 1 << 22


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

    def __init__(self, group: Group, circuit: _native.Circuit) -> None:
        self._group = group
        self._native = circuit
        self._last_runner: tuple[Limits, _native.Runner] | None = None

    @cached_property
    def _totals(self) -> tuple[int, int, int]:
        return self._native.totals()

    @property
    def group(self) -> Group:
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
        if isinstance(items[0], tuple | list):
            return runner.run_pairs(self._group._pairs(items))
        return runner.run(self._group._native, self._group._texts_or_words(items))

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
        parsed = [group._item(at, word) for at, word in enumerate(listed("words", words))]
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

        A 2-D numpy array gives an array of uint8, and lists give lists. A letter takes three bits:
        one that marks an inverse, then 00 for none, 10 for a, 01 for b or 11 for t, always in the
        standard convention. The other arguments are those of `simulate`.

        >>> Group().circuit(2).evaluate([[0, 1, 0, 1, 1, 0]])    # a a^-1
        [[1]]
        """
        runner = self._runner(limits(threads, memory, force))
        outputs = runner.evaluate(*_bits.pack(bits, self.inputs))
        return _bits.unpack(outputs, sum(self.outputs.values()), like=bits)

    def compute(self, *numbers: SupportsIndex | str) -> dict[str, list[int | str]]:
        """Run a `block` on numbers, and return the values of each output.

        A number may be written like an exponent, as "2^(2^80)". A value that the program would
        print in that notation stays a string. Missing operands are 0.
        """
        texts = (x if isinstance(x, str) else str(integer("numbers", x)) for x in numbers)
        results = self._runner(Limits()).run_block(", ".join(texts))
        return {
            name: [int(x) if x.removeprefix("-").isdigit() else x for x in values]
            for name, values in results
        }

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

    def to_networkx(self, *, force: bool = False) -> networkx.MultiDiGraph[int]:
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
        shard: str | None = None,
        drawing: Literal["gates", "blocks"] | None = None,
        memory: SupportsIndex | None = None,
        force: bool = False,
    ) -> None:
        """Write a file. One that exists is replaced only once the new one is complete.

        Args:
            path: Its extension gives the format.
            format: One of circuit (for `load`), jsonl, aig, blif, v, cnf and dot.
            simplify: Fold constants, share equal gates and drop dead ones.
            shard: Only one part of a jsonl dump, such as "3/100".
            drawing: What a dot file shows. The default is the gates if they are few.
            memory: The limit on the estimated bytes of memory.
            force: Go ahead even if the estimated memory or size of the file passes its limit.
        """
        request = {
            "path": os.fspath(path),
            "format": format,
            "simplify": bool(simplify),
            "shard": shard,
            "drawing": choice("drawing", drawing, "gates", "blocks"),
        }
        self._native.save(request, limits(None, memory, force))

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


def _unpickle(group: Group, saved: bytes) -> Circuit:
    return Circuit(group, _native.Circuit.from_bytes(saved))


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
