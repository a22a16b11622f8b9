"""The keyword arguments that choose a circuit."""

from __future__ import annotations

from typing import SupportsIndex, TypedDict

import britton

from . import _element
from ._arguments import Options, RingBudget, optional, ring_budget
from ._errors import InputError


class CircuitOptions(TypedDict, total=False):
    """The options of `Group.circuit`, which other methods take too."""

    nodes: SupportsIndex | None
    rings: RingBudget | None
    general: bool
    shallow: bool
    reduced: bool
    towers: SupportsIndex | None
    expand_oracle: bool
    result_nodes: SupportsIndex | None
    conjugacy: bool
    conjugate_to: _element.WordLike | None
    uniform: bool


def read_options(group: britton.Group, n: SupportsIndex | None, given: CircuitOptions) -> Options:
    for name in given.keys() - CircuitOptions.__annotations__.keys():
        raise TypeError(f"`{name}` is no option of a circuit")
    fixed = given.get("conjugate_to")
    if fixed is not None and given.get("conjugacy"):
        raise InputError("`conjugacy` and `conjugate_to` are two different circuits")
    return Options(
        n=optional("n", n),
        nodes=optional("nodes", given.get("nodes")),
        rings=ring_budget(given.get("rings")),
        general=bool(given.get("general")),
        shallow=bool(given.get("shallow")),
        reduced=bool(given.get("reduced")),
        towers=optional("towers", given.get("towers")),
        expand_oracle=bool(given.get("expand_oracle")),
        result_nodes=optional("result_nodes", given.get("result_nodes")),
        conjugacy=bool(given.get("conjugacy")),
        conjugate_to=None if fixed is None else group(fixed)._standard_text(),
        uniform=bool(given.get("uniform")),
    )
