"""Threshold circuits and an exact solver for the word problem of Baumslag groups.

The groups are G(p,pq) = ⟨a, t, b | t a^p t^-1 = a^(pq), b a b^-1 = t⟩ and their subgroups
BS(p,pq) = ⟨a, t⟩. The circuits follow "Improved Parallel Algorithms for Baumslag Groups" by
Caroline Mattes and Armin Weiß.

>>> import britton
>>> G = britton.Group("G(1,2)")
>>> a, t, b = G.generators()
>>> b * a * ~b == t                            # by the sequential solver
True
>>> G.circuit(16).simulate([b * a * ~b * ~t, "[a,t]"])    # by gates
[True, False]

Start with `Group`, which makes every `Element` and `Circuit`. `block` builds one building block,
and `load` opens a saved circuit. A `Schema` describes a circuit for every n at once. A `Tower`
is an integer as large as an exponent may be.
"""

from ._blocks import block, blocks
from ._circuit import Circuit
from ._element import Element
from ._errors import (
    Error,
    FileError,
    InputError,
    InternalError,
    LimitError,
    Mismatch,
    ParseError,
    Undecided,
)
from ._group import Group, load
from ._native import VERSION as __version__
from ._pictures import Explanation, Picture
from ._schema import Schema
from ._tower import Tower

__all__ = [
    "Circuit",
    "Element",
    "Error",
    "Explanation",
    "FileError",
    "Group",
    "InputError",
    "InternalError",
    "LimitError",
    "Mismatch",
    "ParseError",
    "Picture",
    "Schema",
    "Tower",
    "Undecided",
    "__version__",
    "block",
    "blocks",
    "load",
]
