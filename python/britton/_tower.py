"""Integers that are too large to write out."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from typing import SupportsIndex

from . import _native
from ._arguments import SHOWN, as_integer, natural
from ._errors import Error, LimitError

_Operation = Callable[[_native.Tower, _native.Tower], _native.Tower]


class Tower:
    """An integer as a sum of digits times powers of a base, whose exponents are such sums again.

    Args:
        value: An integer, a tower, or a text that is written like an exponent of a word.
        base: From 2 to 1,000,000. The default is 2, or the base of a given tower. The exponents of
            G(p,pq) have the base |q|, or 2 if |q| = 1.

    Towers have `+`, `-`, `*`, `**`, `abs` and the comparisons, and mix with any integer type. Equal
    values are equal and hash alike. `int(x)` works for up to 100,000 decimal digits. Larger towers
    of two bases mix only if both bases are powers of one number, and else raise `LimitError`.

    >>> x = Tower("3^(3^80)", base=3)
    >>> 9 * x - 1
    Tower('3^(3^80 + 2) - 1', base=3)
    >>> 10**100 < x < 3**x
    True
    >>> Group("G(1,3)")("a") ** x
    a^(3^(3^80))
    """

    __module__ = "britton"
    __slots__ = ("_number",)

    _number: _native.Tower

    def __init__(self, value: SupportsIndex | str, base: SupportsIndex | None = None) -> None:
        default = value.base if isinstance(value, Tower) else 2
        chosen = default if base is None else natural("base", base)
        if isinstance(value, Tower):
            self._number = value._number.in_base(chosen)
        elif isinstance(value, str):
            self._number = _native.Tower.parse(chosen, value)
        elif (number := as_integer(value)) is not None:
            self._number = _native.Tower(chosen, number)
        else:
            raise TypeError(f"a tower is made of an integer or a str, not {type(value).__name__}")

    @property
    def base(self) -> int:
        """The base of all its powers."""
        return self._number.base()

    def __add__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.add, self, other)

    def __radd__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.add, other, self)

    def __sub__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.subtract, self, other)

    def __rsub__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.subtract, other, self)

    def __mul__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.multiply, self, other)

    def __rmul__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.multiply, other, self)

    def __pow__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.power, self, other)

    def __rpow__(self, other: SupportsIndex) -> Tower:
        return self._apply(_native.Tower.power, other, self)

    def __neg__(self) -> Tower:
        return 0 - self

    def __pos__(self) -> Tower:
        return self

    def __abs__(self) -> Tower:
        return -self if self._number.signum() < 0 else self

    def __bool__(self) -> bool:
        return self._number.signum() != 0

    def __index__(self) -> int:
        value = self._number.to_int()
        if value is None:
            raise LimitError("this tower has over 100,000 decimal digits, too many for an int")
        return value

    def _integer_(self, ring: Callable[[int], object]) -> object:
        """Sage calls this for `ZZ(x)`."""
        return ring(int(self))

    def __eq__(self, other: object) -> bool:
        operand = self._operand(other)
        if operand is not None:
            return self._number.equals(operand)
        # An int equals 5.0 and Fraction(5) too.
        if isinstance(other, numbers.Number) and (value := self._number.to_int()) is not None:
            return bool(operator.eq(value, other))
        return NotImplemented

    def __lt__(self, other: SupportsIndex) -> bool:
        return self._compare(operator.lt, other)

    def __le__(self, other: SupportsIndex) -> bool:
        return self._compare(operator.le, other)

    def __gt__(self, other: SupportsIndex) -> bool:
        return self._compare(operator.gt, other)

    def __ge__(self, other: SupportsIndex) -> bool:
        return self._compare(operator.ge, other)

    def __hash__(self) -> int:
        # The fingerprint is the remainder by which Python hashes an int.
        return hash(self._number.fingerprint())

    def __dask_tokenize__(self) -> object:
        """Dask groups by this token, so equal values must have the same one."""
        value = self._number.to_int()
        if value is None:
            plain = Tower(self, _least_root(self.base))
            return "britton.Tower", plain.base, str(plain)
        # Dask prints a token, which Python refuses to do for a long int.
        return value if value.bit_length() <= _native.PRINTABLE_BITS else ("int", hex(value))

    def __str__(self) -> str:
        return self._number.text()

    def __repr__(self) -> str:
        text = str(self)
        shown = repr(text) if len(text) <= SHOWN else f"{text[:SHOWN]!r}..."
        return f"Tower({shown}, base={self.base})"

    def __reduce__(self) -> tuple[object, ...]:
        text = str(self)
        if len(text) > SHOWN:
            try:
                Tower(text, self.base)
            except Error as error:
                raise LimitError("the tower is too large to write so that it reads back") from error
        return Tower, (text, self.base)

    def __copy__(self) -> Tower:
        return self

    def __deepcopy__(self, memo: object) -> Tower:
        return self

    def _operand(self, value: object) -> _native.Tower | None:
        if isinstance(value, Tower):
            return value._number
        number = as_integer(value)
        return None if number is None else _native.Tower(self.base, number)

    def _apply(self, operation: _Operation, left: object, right: object) -> Tower:
        x, y = self._operand(left), self._operand(right)
        if x is None or y is None:
            return NotImplemented  # type: ignore[no-any-return]
        return _wrap(operation(x, y))

    def _compare(self, relation: Callable[[int, int], bool], other: object) -> bool:
        operand = self._operand(other)
        if operand is None:
            return NotImplemented  # type: ignore[no-any-return]
        return relation(self._number.compare(operand), 0)


def _wrap(native: _native.Tower) -> Tower:
    tower = Tower.__new__(Tower)
    tower._number = native
    return tower


def int_or_tower(number: int | _native.Tower) -> int | Tower:
    """Take a number from the native part."""
    return number if isinstance(number, int) else _wrap(number)


def _least_root(base: int) -> int:
    """Return the least number of which `base` is a power."""
    roots = {degree: round(base ** (1 / degree)) for degree in range(1, base.bit_length())}
    return int(min(root for degree, root in roots.items() if root**degree == base))
