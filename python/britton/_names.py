"""The names that a user gives to the generators."""

import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from ._errors import InputError

Names: TypeAlias = str | Mapping[str, str] | Sequence[str]


class Naming(NamedTuple):
    """Names as the native part takes them, and whether t counts among the generators."""

    text: str | None
    has_t: bool = True


def read_names(names: Names | None, is_baumslag_solitar: bool) -> Naming:
    if names is None or isinstance(names, str):
        return Naming(names)
    if isinstance(names, Mapping):
        return Naming(_spell(names))
    all_letters = "at" if is_baumslag_solitar else "atb"
    letters = "ab" if len(names) == 2 and not is_baumslag_solitar else all_letters
    if len(names) != len(letters):
        choices = "a, t" if is_baumslag_solitar else "a, t, b, or for each of a, b"
        raise InputError(f"`names` needs one name for each of {choices}")
    by_letter = dict(zip(letters, names, strict=True))
    _warn_of_swaps(by_letter, all_letters)
    return Naming(_spell(by_letter), has_t="t" in letters)


def _spell(names: Mapping[str, str]) -> str:
    return ",".join(f"{letter}={name}" for letter, name in names.items())


def _warn_of_swaps(names: dict[str, str], all_letters: str) -> None:
    """A list does not show which role a name gets, and a, b, t is an order that comes to mind."""
    swaps = [
        f"`{name}` has the role of {letter}"
        for letter, name in names.items()
        if name != letter and name in list(all_letters)
    ]
    if swaps:
        message = (
            f"the names are for {', '.join(names)} in that order, so {' and '.join(swaps)}; "
            f"if that is meant, write names={_spell(names)!r}"
        )
        # The caller of `Group` is three calls up.
        warnings.warn(message, UserWarning, stacklevel=4)
