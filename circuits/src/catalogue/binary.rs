//! The arithmetic blocks on rows of bits, lowest first, for formulas outside this crate.

use britton_gates::formula::{Array, Bit, Inputs};

use crate::digits::{
    Digit, Number, addition, compaction, comparison, counting, iterated_addition, sorting,
};

/// An unsigned number.
type Bits = Array<Bit>;

fn bits(number: Number) -> Bits {
    number.map(Digit::is_nonzero)
}

/// How many of the bits are 1.
pub fn count(row: Bits) -> Bits {
    bits(counting::count(Inputs::from(row), row.len(), 2))
}

/// `a + b` modulo 2^W, for numbers of one width W.
pub fn add(a: Bits, b: Bits) -> Bits {
    bits(addition::add(Number::of_bits(a), Number::of_bits(b)))
}

/// `a − b` modulo 2^W.
pub fn subtract(a: Bits, b: Bits) -> Bits {
    bits(addition::subtract(Number::of_bits(a), Number::of_bits(b)))
}

/// The sum of the rows modulo 2^W.
pub fn sum(rows: Array<Bits>) -> Bits {
    bits(iterated_addition::add_many(rows.map(Number::of_bits)).total())
}

/// `a > b`.
pub fn greater(a: Bits, b: Bits) -> Bit {
    comparison::greater(Number::of_bits(a), Number::of_bits(b))
}

/// `a = b`.
pub fn equal(a: Bits, b: Bits) -> Bit {
    comparison::equal(Number::of_bits(a), Number::of_bits(b))
}

/// The rows in ascending order.
pub fn sort(rows: Array<Bits>) -> Array<Bits> {
    sorting::sort(rows.map(Number::of_bits)).ascending.map(bits)
}

/// The places of the digits 1 and those of the digits −1 in the compact form, W + 1 of each.
pub fn compact(a: Bits) -> (Bits, Bits) {
    let digits = compaction::compact(Number::of_bits(a.slice(0, a.len() + 1)));
    (bits(digits.plus()), bits(digits.minus()))
}
