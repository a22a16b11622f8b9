"""The building blocks as circuits of their own."""

from __future__ import annotations

from typing import SupportsIndex

import britton

from . import _native
from ._arguments import Options, natural, optional
from ._circuit import Circuit
from ._errors import InputError


def block(
    name: str,
    n: SupportsIndex,
    *,
    nodes: SupportsIndex | None = None,
    group: britton.Group | str = "G(1,2)",
    shallow: bool = False,
    uniform: bool = False,
) -> Circuit:
    """Build one of the `blocks` as a circuit of its own.

    `n` is its size, and `nodes` the digits or nodes of each number, n by default. The numbers are
    in the base |q| of the group. With `uniform` the circuit comes from the block's schema, which
    rounds `n` up to a power of two.

    >>> block("iterated-addition", 3, nodes=8).compute(13, 29, 7)
    {'sum': [49]}
    """
    check_block(name)
    group = group if isinstance(group, britton.Group) else britton.Group(group)
    sizes = natural("n", n), optional("nodes", nodes)
    return group._build(Options(*sizes, shallow=bool(shallow), block=name, uniform=bool(uniform)))


def check_block(name: str) -> None:
    known = [each["name"] for each in blocks()]
    if name not in known:
        raise InputError(f"there is no block {name!r}; the blocks are {', '.join(known)}")


def blocks() -> list[dict[str, str]]:
    """List the building blocks, each with its name, summary, lemma, class and example."""
    keys = ("name", "summary", "lemma", "class", "example")
    return [dict(zip(keys, row, strict=True)) for row in _native.blocks()]
