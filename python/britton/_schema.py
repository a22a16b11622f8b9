"""Schemas: one description of a circuit for every n."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex

import britton

from . import _native
from ._arguments import Breakdown, breakdown, listed, natural, string
from ._circuit import Circuit

if TYPE_CHECKING:
    # The annotations of a class are looked up in its `__module__`, which has this name too.
    from ._group import Group


class Schema:
    """One finite description of a circuit U_n for every n.

    It comes from `Group.schema`, from `Schema.load`, or from a text of JSON in the grammar of
    docs/manual/schemas.md.

    >>> S = Group().schema(block="count")
    >>> Schema(S.to_json()).circuit(4).compute(1, 0, 1, 1)
    {'count': [3]}
    """

    __module__ = "britton"

    _native: _native.Schema
    # The group in whose notation its circuits read words, if that is not the standard one.
    _group: Group | None = None

    def __init__(self, text: str) -> None:
        if not isinstance(text, str):
            raise TypeError(f"a schema is read from a str of JSON, not from {type(text).__name__}")
        self._native = _native.Schema.parse(text)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Schema:
        """Open a file of JSON."""
        # This raises Python's usual exception for a file that is missing.
        os.stat(path)
        return _wrap(_native.Schema.load(path), None)

    def to_json(self) -> str:
        """Return what `britton schema` prints."""
        return self._native.to_json()

    def check(self) -> dict[str, str]:
        """Prove that the circuits are DLOGTIME-uniform, and return bounds that hold for all n.

        The keys are depth, gates and wires, and each value is a Python expression in the schema's
        `L` and in `P` = 2**L. An `InputError` names the sum for which the proof fails.
        """
        return self._native.check()

    def circuit(self, n: SupportsIndex) -> Circuit:
        """Build U_n, by substituting n."""
        circuit = self._native.spec(natural("n", n)).build()
        return Circuit(self._group or britton.Group(circuit.group()), circuit)

    def measure(
        self, lengths: Iterable[SupportsIndex], *, by: Breakdown | None = None
    ) -> list[dict[str, Any]]:
        """Count U_n for each length, as `Group.measure` does."""
        specs = [self._native.spec(natural("n", n)) for n in listed("lengths", lengths)]
        return list(json.loads(_native.measure(specs, breakdown(by))))

    def gate(self, n: SupportsIndex, name: str) -> dict[str, Any]:
        """Describe a gate of U_n from its name. No family is built, so n may be huge.

        A name is "STAGE.ROUND.FAMILY[i0,...]", "input[k]", "0" or "1", and "output[k]" stands for
        whatever feeds that output. The keys are name, type, fan_in and block.

        >>> Group().schema().gate(2**1000, "input[5]")["type"]
        'input'
        """
        return self._native.gate(natural("n", n, None), string("name", name))

    def gate_input(self, n: SupportsIndex, name: str, wire: SupportsIndex) -> str:
        """Return the name of the gate from which this wire comes, counting the wires from 0."""
        return self._native.gate_input(
            natural("n", n, None), string("name", name), natural("wire", wire, None)
        )

    def __str__(self) -> str:
        return self._native.name()

    def __repr__(self) -> str:
        return f"<the schema of {self}>"

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickle, (self.to_json(), self._group)


def _wrap(native: _native.Schema, group: britton.Group | None) -> Schema:
    schema = Schema.__new__(Schema)
    schema._native = native
    schema._group = group
    return schema


def _unpickle(text: str, group: britton.Group | None) -> Schema:
    return _wrap(_native.Schema.parse(text), group)
