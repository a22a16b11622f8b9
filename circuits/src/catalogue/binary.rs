//! The arithmetic blocks on rows of bits, lowest first, for formulas outside this crate.

use britton_gates::formula::{Array, Bit, Inputs};

use crate::digits::{Digit, Number, addition, compaction, comparison, iterated_addition};
use crate::digits::{counting, sorting};

/// An unsigned number.
type Bits = Array<Bit>;

fn number(bits: Bits) -> Number {
    Number(bits.map(|bit| Digit([bit].into())))
}

fn bits(number: Number) -> Bits {
    number.map(Digit::is_nonzero)
}

/// How many of the bits are 1.
pub fn count(row: Bits) -> Bits {
    bits(counting::count(Inputs::from(row), row.len(), 2))
}

/// `a + b` modulo 2^W, for numbers of one width W.
pub fn add(a: Bits, b: Bits) -> Bits {
    bits(addition::add(number(a), number(b)))
}

/// `a − b` modulo 2^W.
pub fn subtract(a: Bits, b: Bits) -> Bits {
    bits(addition::subtract(number(a), number(b)))
}

/// The sum of the rows modulo 2^W.
pub fn sum(rows: Array<Bits>) -> Bits {
    bits(iterated_addition::add_many(rows.map(number)).total())
}

/// `a > b`.
pub fn greater(a: Bits, b: Bits) -> Bit {
    comparison::greater(number(a), number(b))
}

/// `a = b`.
pub fn equal(a: Bits, b: Bits) -> Bit {
    comparison::equal(number(a), number(b))
}

/// The rows in ascending order.
pub fn sort(rows: Array<Bits>) -> Array<Bits> {
    sorting::sort(rows.map(number)).ascending.map(bits)
}

/// The places of the digits 1 and those of the digits −1 in the compact form, W + 1 of each.
pub fn compact(a: Bits) -> (Bits, Bits) {
    let digits = compaction::compact(number(a.slice(0, a.len() + 1)));
    (bits(digits.plus()), bits(digits.minus()))
}
