"""Rows of bits, between lists or numpy arrays and the bytes that the native part takes."""

import sys
from collections.abc import Iterable
from typing import Any

from ._arguments import is_iterable, listed
from ._errors import InputError


def _is_array(rows: object) -> bool:
    # Whoever has an array has imported numpy, so it is never imported here.
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(rows, numpy.ndarray)


def pack(rows: Any, width: int) -> tuple[bytes, int]:
    """Return a byte for each bit, and the number of rows."""
    if not _is_array(rows):
        # A matrix of SymPy iterates over its entries, and not over its rows.
        rows = listed("bits", rows.tolist() if hasattr(rows, "tolist") else rows)
        return b"".join(_pack_row(at, row, width) for at, row in enumerate(rows)), len(rows)
    if rows.ndim != 2 or rows.shape[1] != width:
        raise InputError(f"`bits` must have the shape (rows, {width}), not {rows.shape}")
    ones = rows == 1
    wrong = ~(ones | (rows == 0))
    if wrong.any():
        row, column = divmod(int(wrong.argmax()), width)
        raise _no_bit(row, column, rows.item(row, column))
    return ones.tobytes(), len(rows)


def _pack_row(number: int, row: Iterable[Any], width: int) -> bytes:
    if not is_iterable(row):
        raise InputError(f"`bits` must be a list of rows, but item {number} is {row!r}")
    bits = list(row)
    if len(bits) != width:
        raise InputError(f"row {number} has {len(bits)} bits, and the circuit takes {width}")
    for column, bit in enumerate(bits):
        if bit not in (0, 1):
            raise _no_bit(number, column, bit)
    return bytes(map(bool, bits))


def _no_bit(row: int, column: int, found: object) -> InputError:
    return InputError(f"row {row}, column {column}: expected 0 or 1, found {found!r}")


def unpack(bits: bytes, width: int, like: object) -> Any:
    """Return rows of this width: an array if `like` is one, and else lists."""
    if _is_array(like):
        return sys.modules["numpy"].frombuffer(bytearray(bits), "uint8").reshape(-1, width)
    return [list(bits[start : start + width]) for start in range(0, len(bits), width)]
