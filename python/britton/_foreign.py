"""Objects of Sage, SymPy, pandas and Dask, which are recognised without importing those."""

import itertools
import operator
from types import FrameType
from typing import Any, Protocol, SupportsIndex

# The modules in which Dask calls the function of a task. Which one does depends on its version.
_DASK_TASK_MODULES = ("dask._task_spec", "dask.core")


class SageWord(Protocol):
    """An element of one of Sage's free or finitely presented groups."""

    def Tietze(self) -> Any: ...

    def parent(self) -> Any: ...


class SymPyWord(Protocol):
    """An element of one of SymPy's free or finitely presented groups."""

    @property
    def letter_form(self) -> Any: ...

    @property
    def array_form(self) -> Any: ...


def is_foreign(word: object) -> bool:
    # Asking the type computes no property. SymPy's permutations have an `array_form` too.
    kind = type(word)
    is_of_sage = hasattr(kind, "Tietze") and hasattr(kind, "parent")
    return is_of_sage or (hasattr(kind, "array_form") and hasattr(kind, "letter_form"))


def is_of_pandas(value: object) -> bool:
    return any(kind.__module__.partition(".")[0] == "pandas" for kind in type(value).__mro__)


def runs_dask_task(frame: FrameType | None) -> bool:
    return frame is not None and frame.f_globals.get("__name__") in _DASK_TASK_MODULES


def named_syllables(word: Any) -> list[tuple[str, SupportsIndex]]:
    """Return the name of a generator and an exponent, for each power in a foreign word."""
    if not hasattr(word, "Tietze"):
        return [(str(symbol), exponent) for symbol, exponent in word.array_form]
    names = word.parent().variable_names()
    syllables: list[tuple[str, SupportsIndex]] = []
    for letter, run in itertools.groupby(map(operator.index, word.Tietze())):
        count = len(list(run))
        syllables.append((names[abs(letter) - 1], count if letter > 0 else -count))
    return syllables
