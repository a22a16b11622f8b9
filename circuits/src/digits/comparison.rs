//! Comparison of unsigned numbers of one width: `a > b` is the carry out of `a + (−1 − b)`.
//!
//! The order is lexicographic, so this also compares markings on one power circuit, which is the
//! paper's lemma Comparison. Signed numbers go through [`Number::biased`] first.

use britton_gates::formula::{Bit, all, block, each};

use super::addition::{chunk_size, links, overflows};
use super::{Digit, Number};
use crate::logic::div_ceil;
use crate::logic::scan::final_carry;

/// The two summands, filled to whole chunks with digits that pass a carry on.
fn summands(a: Number, b: Number, size: i64) -> (Number, Number, i64) {
    let chunks = div_ceil(a.width(), size);
    let (not_b, highest) = (b.complement(), Digit::filled(a.base(), Bit::ONE));
    (
        a.low(chunks * size),
        Number::new(chunks * size, |i| not_b.at_or(i, highest)),
        chunks,
    )
}

fn comparison_chunk(a: Number, b: Number) -> i64 {
    assert_eq!(a.width(), b.width(), "a comparison of different widths");
    let size = chunk_size(a.base(), a.width());
    if a.width() <= size + 1 && size > 2 {
        a.width().max(1)
    } else {
        size
    }
}

fn compare(a: Number, b: Number, or_equal: bool) -> Bit {
    block("compare", || {
        let size = comparison_chunk(a, b);
        let (a, not_b, chunks) = summands(a, b, size);
        final_carry(links(a, not_b, size, chunks, or_equal))
    })
}

/// `a > b` and `a < b`, for little more than the first costs.
pub fn order(a: Number, b: Number) -> (Bit, Bit) {
    let more = greater(a, b);
    block("compare", || {
        let size = comparison_chunk(a, b);
        let (a, not_b, chunks) = summands(a, b, size);
        let (links, lowest) = (
            links(a, not_b, size, chunks, false),
            overflows(a, not_b, 0.into(), size, Bit::ONE),
        );
        let none_less = all(each(1, chunks, |i| links.at(i).propagates) + lowest);
        (more, !more & !none_less)
    })
}

/// `a > b`. Fewer gates than digits in base 2, and depth 6.
pub fn greater(a: Number, b: Number) -> Bit {
    compare(a, b, false)
}

/// `a ≥ b`, at the cost of [`greater`].
pub fn no_less(a: Number, b: Number) -> Bit {
    compare(a, b, true)
}

/// `a = b`, for signed numbers too: no chunk of either is less than the other's. Depth 3.
pub fn equal(a: Number, b: Number) -> Bit {
    block("compare", || {
        let size = if a.base() == 2 { 2 } else { 1 };
        let none_less = |x, y| {
            let (x, not_y, chunks) = summands(x, y, size);
            each(0, chunks, |chunk| {
                overflows(x, not_y, chunk * size, size, Bit::ONE)
            })
        };
        all(none_less(a, b) + none_less(b, a))
    })
}
