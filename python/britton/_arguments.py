"""Checks of arguments, and the plain records in which the native part takes them."""

import operator
import sys
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple, SupportsIndex, TypeVar

from ._errors import Error, InputError, LimitError

if sys.version_info >= (3, 11):
    from typing import Unpack as Unpack
else:
    from typing_extensions import Unpack as Unpack

T = TypeVar("T")

Breakdown = Literal["level", "block", "path", "layer"]
RingBudget = SupportsIndex | Literal["auto"]

# The characters of a word or a tower that `repr` shows.
SHOWN = 1000


def integer(name: str, value: SupportsIndex) -> int:
    """Take any integer type, such as Sage's or numpy's."""
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be an integer, not {type(value).__name__}") from None


def as_integer(value: Any) -> int | None:
    """Return the value if it has an integer type."""
    try:
        return operator.index(value)
    except TypeError:
        return None


def is_one(value: object) -> bool:
    """Say whether this is the integer 1, which stands for the identity as it does in Sage."""
    try:
        return as_integer(value) == 1
    except LimitError:
        # It is a tower that no int can hold.
        return False


def natural(name: str, value: SupportsIndex, bits: int | None = 63) -> int:
    """Take an integer from 0 that has at most so many bits."""
    number = integer(name, value)
    if number < 0:
        raise InputError(f"`{name}` must not be negative")
    if bits is not None and number.bit_length() > bits:
        raise LimitError(f"`{name}` must be below 2^{bits}")
    return number


def optional(name: str, value: SupportsIndex | None) -> int | None:
    return None if value is None else natural(name, value)


def string(name: str, value: str) -> str:
    if not isinstance(value, str):
        raise TypeError(f"`{name}` must be a str, not {type(value).__name__}")
    return value


def choice(name: str, value: str | None, *allowed: str) -> str | None:
    if value is not None and value not in allowed:
        raise InputError(f"`{name}` must be one of {', '.join(allowed)}, not {value!r}")
    return value


def breakdown(by: Breakdown | None) -> str | None:
    return choice("by", by, "level", "block", "path", "layer")


def is_iterable(value: Any) -> bool:
    """Sage's vectors have no `__iter__`, so they are no `Iterable`, yet Python can iterate them."""
    try:
        iter(value)
    except TypeError:
        return False
    return True


def listed(name: str, items: Iterable[T]) -> list[T]:
    """Take many items. One string would pass for a list of its letters, so it is refused."""
    if isinstance(items, str | bytes) or not is_iterable(items):
        raise TypeError(f"`{name}` must be a list, not one {type(items).__name__}")
    return items if type(items) is list else list(items)


def ring_budget(rings: RingBudget | None) -> str | None:
    """Return a budget of rings as the library reads it."""
    if rings is None:
        return None
    if isinstance(rings, str):
        if rings != "auto":
            raise InputError(f'`rings` must be a number or "auto", not {rings!r}')
        return rings
    return str(natural("rings", rings))


def blame_item(index: int, error: Error | TypeError) -> None:
    """Make an error say which item of a list it is about."""
    error.args = (f"item {index}: {error}",)
    if isinstance(error, Error):
        error.index = index


class Limits(NamedTuple):
    """How work is done."""

    threads: int | None = None
    memory: int | None = None
    force: bool = False
    exact: bool = False


def limits(
    threads: SupportsIndex | None, memory: SupportsIndex | None, force: bool, exact: bool = False
) -> Limits:
    count = optional("threads", threads)
    if count is not None and not 1 <= count <= 1024:
        raise InputError("`threads` must be from 1 to 1024")
    return Limits(count, optional("memory", memory), bool(force), bool(exact))


class Options(NamedTuple):
    """Which circuit of a group. The fixed word is in the standard notation."""

    n: int | None = None
    nodes: int | None = None
    rings: str | None = None
    general: bool = False
    shallow: bool = False
    reduced: bool = False
    towers: int | None = None
    expand_oracle: bool = False
    result_nodes: int | None = None
    conjugacy: bool = False
    conjugate_to: str | None = None
    block: str | None = None
    uniform: bool = False
