"""The exceptions, and the two functions through which the native part reports."""

import logging
import warnings

# Characters shown on each side of the place of an error.
_CONTEXT = 36


class Error(Exception):
    """The base of britton's own exceptions."""

    __module__ = "britton"

    index: int | None = None
    """Which item of a list of words was refused, from 0."""


class InputError(Error, ValueError):
    """A request that makes no sense, such as a word that does not fit its circuit."""

    __module__ = "britton"


class ParseError(InputError):
    """Text that is no word, number or name."""

    __module__ = "britton"

    position: int | None = None
    """The index of the character at which the trouble starts, if it has a place."""


class LimitError(Error):
    """A request past a limit on size, memory or time. The message says what may lift it."""

    __module__ = "britton"


class Undecided(Error):
    """The solver cannot settle a conjugacy, or cannot write the conjugator or the key."""

    __module__ = "britton"


class Mismatch(Error):
    """`Circuit.verify` has found an input on which the circuit is wrong. The message shows it."""

    __module__ = "britton"


class FileError(Error, OSError, ValueError):
    """A file that cannot be read or written, or that holds no circuit or schema."""

    __module__ = "britton"


class InternalError(Error, RuntimeError):
    """A fault in britton itself."""

    __module__ = "britton"


_KINDS: dict[str, type[Error]] = {
    "syntax": ParseError,
    "invalid": InputError,
    "limit": LimitError,
    "undecided": Undecided,
    "file": FileError,
    "panic": InternalError,
}


def exception(
    kind: str, message: str, text: str | None, offset: int | None, index: int | None
) -> Error:
    """Make the exception for an error of the library. `offset` counts the bytes of `text`."""
    places = [] if index is None else [f"item {index}"]
    position = None
    if text is not None and offset is not None:
        position = len(text.encode()[:offset].decode(errors="ignore"))
        places.append(f"column {position + 1}")
        message += _excerpt(text, position)
    error = _KINDS[kind](f"{', '.join(places)}: {message}" if places else message)
    error.index = index
    if isinstance(error, ParseError):
        error.position = position
    return error


def _excerpt(text: str, position: int) -> str:
    start, end = max(position - _CONTEXT, 0), position + _CONTEXT
    before = ("..." if start else "") + text[start:position]
    shown = before + text[position:end] + ("..." if end < len(text) else "")
    shown = "".join(symbol if symbol.isprintable() else " " for symbol in shown)
    return f"\n  {shown}\n  {' ' * len(before)}^"


def report(note: str) -> None:
    """Pass on a remark of the library: a warning as such, and any other to the log."""
    if note.startswith("warning: "):
        warnings.warn(note.removeprefix("warning: "), RuntimeWarning, stacklevel=3)
    else:
        logging.getLogger("britton").info("%s", note)
