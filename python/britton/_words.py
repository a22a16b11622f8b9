"""From whatever a user gives as a word, or as a list of words or pairs, to native words."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._arguments import as_integer, blame_item, is_one, listed
from ._element import Element, WordLike
from ._errors import Error, InputError, ParseError
from ._foreign import is_foreign, named_syllables
from ._tower import Tower

if TYPE_CHECKING:
    from ._group import Group

# The native part takes the entries of a Tietze list as bytes, and refuses this one like any other
# that stands for no generator.
_LARGEST_ENTRY = 127


def read(group: Group, word: Any) -> _native.Word:
    if isinstance(word, str):
        return group._native.parse(word)
    if isinstance(word, Element):
        return _convert(group, word)
    # A word of SymPy is a tuple, so it must be tried before a Tietze list.
    if is_foreign(word):
        return _of_foreign(group, word)
    if isinstance(word, list | tuple):
        return group._presentation.word_of_tietze([_tietze_entry(entry) for entry in word])
    if is_one(word):
        return group._native.parse("")
    raise TypeError(
        "a word is a str, an Element, a Tietze list, or a word of Sage or SymPy, "
        f"not {type(word).__name__}"
    )


def _convert(group: Group, element: Element) -> _native.Word:
    if element._group is group or element._group == group:
        return element._word
    if element._group._family != group._family:
        raise InputError(f"this is an element of {element._group!r}, not of {group!r}")
    return group._native.convert(element._word)


def _tietze_entry(entry: object) -> int:
    number = as_integer(entry)
    if number is None:
        raise TypeError(f"a Tietze list holds integers, not {type(entry).__name__}")
    return number if abs(number) < _LARGEST_ENTRY else _LARGEST_ENTRY


def _of_foreign(group: Group, word: object) -> _native.Word:
    syllables = named_syllables(word)
    # The word may use t even if the group's own generators are a and b.
    presentation = _native.Presentation(group._native, True)
    generators = [Element(group, generator) for generator in presentation.generators()]
    names = dict.fromkeys(name for name, _ in syllables)
    numbers = {name: generators.index(_generator_named(group, name)) for name in names}
    base = group._native.base()
    return presentation.word([(numbers[name], Tower(k, base)._number) for name, k in syllables])


def _generator_named(group: Group, name: str) -> Element:
    """Only a whole name counts: a foreign `A` is not a^-1, and a foreign `ab` is no product."""
    with contextlib.suppress(ParseError):
        generator = group(name)
        # A t that has no name of its own may be read, and is printed in a and b.
        if name in (str(generator), "t") and generator.length() != 0:
            return generator
    known = ", ".join(map(str, group.generators()))
    raise InputError(f"the word has a generator `{name}`, and those of {group!r} are {known}")


def item(group: Group, index: int, word: WordLike) -> _native.Word:
    """Read one word of a list."""
    try:
        if isinstance(word, Element):
            _check_needs_no_solver(group, word)
        return read(group, word)
    except (Error, TypeError) as error:
        blame_item(index, error)
        raise


def _check_needs_no_solver(group: Group, element: Element) -> None:
    """Only the solver can take b out of a word, and a circuit's answer must be the gates' own."""
    own = element._group
    if own is group or own._family != group._family or own.is_baumslag_solitar:
        return
    if group.is_baumslag_solitar and "b" in own._standard.display(element._word, "plain"):
        raise InputError(f"the word has a letter b; call {group!r} on it first")


def texts_or_words(group: Group, words: Iterable[WordLike]) -> Sequence[object]:
    """Texts are left to the native part, which reads them much faster."""
    items = listed("words", words)
    if set(map(type, items)) <= {str}:
        return items
    return [x if isinstance(x, str) else item(group, at, x) for at, x in enumerate(items)]


def is_list(value: object) -> bool:
    return isinstance(value, tuple | list) and not is_foreign(value)


def pairs(
    group: Group, given: Iterable[Sequence[WordLike]]
) -> list[tuple[_native.Word, _native.Word]]:
    words = []
    for index, pair in enumerate(listed("pairs", given)):
        if not is_list(pair) or len(pair) != 2:
            raise InputError(f"item {index}: expected a pair of words")
        words.append((item(group, index, pair[0]), item(group, index, pair[1])))
    return words
