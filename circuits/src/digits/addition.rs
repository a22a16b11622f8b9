//! The sum of two numbers, by carry look-ahead, which the paper takes for granted in AC⁰.
//!
//! A MAJORITY gate with weighted inputs tells whether a chunk of a few digits makes or passes on a
//! carry. That leaves the look-ahead only a fraction of the links.

use britton_gates::formula::{
    Array, Bit, Index, Inputs, Size, all, any, at_least, block, weighted,
};

use super::{Digit, Number};
use crate::logic::scan::{Link, lookahead, scan_in_groups};

/// Numbers up to this width take the constructions with the fewest wires.
const NARROW: i64 = 48;

/// How many digits one weighted gate reads. A larger chunk saves gates and costs wires, and its
/// weights stay below 16.
pub(super) fn chunk_size(base: i64, width: Size) -> i64 {
    // Chunks of four bits pay from a smaller width on if the last of them is full too.
    let fills_chunks_of_four = (width % 4).known() == Some(0);
    let narrow = if fills_chunks_of_four {
        NARROW
    } else {
        2 * NARROW
    };
    if width.is_few(narrow) {
        narrow_chunk_size(base)
    } else {
        wide_chunk_size(base)
    }
}

/// The [`chunk_size`] of narrow numbers.
pub(super) fn narrow_chunk_size(base: i64) -> i64 {
    if base == 2 { 3 } else { wide_chunk_size(base) }
}

/// The [`chunk_size`] of wide numbers.
pub(super) fn wide_chunk_size(base: i64) -> i64 {
    match base {
        2 => 4,
        3 | 4 => 2,
        _ => 1,
    }
}

/// Whether `len` digits of `a` and `b` from `start` on, and `carry`, add up to a carry. One
/// MAJORITY gate of O(q^len) wires.
pub(super) fn overflows(
    a: Number,
    b: Number,
    start: Index,
    len: impl Into<Size>,
    carry: Bit,
) -> Bit {
    let base = a.base();
    let len = len.into();
    let digits = weighted(len, base, |place| {
        [a.at(start + place), b.at(start + place)]
    });
    at_least(Size::power(base, len), digits + carry)
}

/// The links of `count` chunks of `size` digits. The first one takes in the carry.
fn links(a: Number, b: Number, size: i64, count: Size, carry_in: bool) -> Array<Link> {
    let propagates = Array::new(count - 1, |chunk| {
        overflows(a, b, (chunk + 1) * size, size, Bit::ONE)
    });
    Array::new(count, |chunk| {
        let carry = chunk.below(1).pick(carry_in.into(), Bit::ZERO);
        Link {
            generates: overflows(a, b, chunk * size, size, carry),
            propagates: propagates.get(chunk - 1),
        }
    })
}

/// The carry into each digit of `a + b + carry_in`, and the one out of the last. O(W^(4/3)) gates, and
/// depth 7.
pub(super) fn carries(a: Number, b: Number, carry_in: bool) -> Array<Bit> {
    let width = a.width();
    let size = chunk_size(a.base(), width);
    let mut into_chunk = Array::from([Bit::from(carry_in)]);
    if !width.is_at_most(size - 1) {
        into_chunk = into_chunk.then(lookahead(links(a, b, size, width / size, carry_in)));
    }
    // Row k has the carry into digit k of each chunk.
    let mut by_place = vec![into_chunk];
    for place in (1..size).filter(|&place| !width.is_at_most(place - 1)) {
        let chunks = (width - place) / size + 1;
        let inner = Array::new(chunks, |chunk| {
            overflows(a, b, chunk * size, place, into_chunk.at(chunk))
        });
        by_place.push(inner);
    }
    Array::new(width + 1, |i| {
        let candidates: Vec<Bit> = by_place.iter().map(|row| row.at(i / size)).collect();
        Array::of(&candidates).at(i % size)
    })
}

/// The digit `inputs − q · carry_out`, or 0 if that is negative. `no_carry_out` is the negation.
pub(super) fn digit_of(base: i64, inputs: Inputs, no_carry_out: Bit) -> Digit {
    // Subtracting q for a carry is adding q for its absence, and asking for q more.
    let filled = inputs + Inputs::from(no_carry_out).times(base);
    Digit(Array::new(base - 1, |wire| {
        at_least(wire + 1 + base, filled)
    }))
}

/// The digits of `a + b`, given the carry into each of them.
fn sum_digits(a: Number, b: Number, carries: Array<Bit>) -> Number {
    let no_carry = carries.map(|carry| !carry);
    Number::new(a.width(), |i| {
        let column = Inputs::from([a.at(i), b.at(i)]) + carries.at(i);
        digit_of(a.base(), column, no_carry.at(i + 1))
    })
}

fn add_with(a: Number, b: Number, carry_in: bool) -> Number {
    a.expect_width_of(b);
    block("add", || sum_digits(a, b, carries(a, b, carry_in)))
}

/// `a + b`, for numbers of one width W. O(W^(4/3)) gates, and depth 9.
pub fn add(a: Number, b: Number) -> Number {
    add_with(a, b, false)
}

/// `a − b`, for numbers of one width. One layer deeper than [`add`].
pub fn subtract(a: Number, b: Number) -> Number {
    subtract_complemented(a, b.complement())
}

/// `a − b`, given the complement of `b`. That saves a layer where `b` is chosen late from numbers
/// that are known early.
pub fn subtract_complemented(a: Number, complement: Number) -> Number {
    add_with(a, complement, true)
}

/// `a ± short`. Above the short number's digits the carries only need a scan.
fn add_or_subtract_short(a: Number, short: Number, subtracts: bool) -> Number {
    let size = chunk_size(a.base(), short.width());
    let width = a.width();
    let low = short.width().div_ceil(size) * size;
    let b = if subtracts {
        short.low(width).complement()
    } else {
        short.low(width)
    };
    if width.is_few(NARROW) || width.is_at_most(low) || low.is_at_most(0) {
        return add_with(a, b, subtracts);
    }
    block("add", || {
        let low_carries = carries(a.low(low), b.low(low), subtracts);
        let carry = low_carries.last();
        let high = a.slice(low, width - low);
        let high_carries = if subtracts {
            scan_in_groups(high.map(Digit::is_nonzero), any).map(|absorbed| absorbed | carry)
        } else {
            scan_in_groups(high.map(Digit::is_highest), all).map(|passed| passed & carry)
        };
        sum_digits(a, b, low_carries.then(high_carries))
    })
}

/// `a + short`, for an unsigned number of a few digits. O(W) gates, and depth 7 to 10.
pub fn add_short(a: Number, short: Number) -> Number {
    add_or_subtract_short(a, short, false)
}

/// `a − short`, for an unsigned number of a few digits, at the cost of [`add_short`].
pub fn subtract_short(a: Number, short: Number) -> Number {
    add_or_subtract_short(a, short, true)
}
