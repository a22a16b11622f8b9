//! Comparison of unsigned numbers of one width: `a > b` is the carry out of `a + (−1 − b)`.
//!
//! The order is lexicographic, so this also compares markings on one power circuit, which is the
//! paper's Comparison (Lemmas 5 and 16). Signed numbers go through [`Number::biased`] first.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, all, at_least, block, each};

use super::addition::{chunk_size, overflows};
use super::table::rules_can_compute;
use super::{Digit, Number};
use crate::digits::counting::count;
use crate::logic::div_ceil;
use crate::logic::scan::{DIRECT_LOOKAHEAD, Link, final_carry};

/// Through so many chunks a carry simply ripples, at one gate for each.
const RIPPLED_CHUNKS: i64 = 5;

/// So many links are combined by two weighted MAJORITY gates.
const WEIGHED_LINKS: i64 = 8;

/// So many links are combined by one weighted MAJORITY gate.
const LINKS_IN_A_GATE: i64 = 4;

/// The chunks of a number that has only logarithmically many digits.
const SHORT_CHUNKS: i64 = 2;

/// The carry out of `len` digits from `start` on, rippled through so many chunks.
fn ripple((a, b): (Number, Number), start: Index, len: Size, chunks: i64, carry: Bit) -> Bit {
    (0..chunks).fold(carry, |carry, chunk| {
        let (from, to) = (len * chunk / chunks, len * (chunk + 1) / chunks);
        overflows(a, b, start + from, to - from, carry)
    })
}

/// The digits of a comparison in groups of a few chunks. A carry ripples through each group twice,
/// once as 0 and once as 1, and that makes the group a link. The lowest group knows its carry.
#[derive(Clone, Copy)]
struct Groups {
    summands: (Number, Number),
    /// The chunks of each group.
    chunks: i64,
    /// The digits of each group but the lowest.
    span: i64,
    /// The digits of the lowest group. It has one for each chunk, if the numbers have so many.
    lowest: Size,
}

/// The chunks of each group of a comparison, and the digits of a full group.
fn group_shape(base: i64, width: Size) -> (i64, i64) {
    let size = chunk_size(base, width);
    if let Some(width) = width.known() {
        // A lone group in base 2 may have a digit more in each chunk, and thus save a gate or more.
        let stretches = base == 2 && (width == size + 1 || width > RIPPLED_CHUNKS * size);
        let chunks = div_ceil(width, size + i64::from(stretches));
        if chunks <= RIPPLED_CHUNKS {
            return (chunks, width.max(1));
        }
    }
    // Many links take one more layer to combine, so their groups get one less.
    let has_few_links = width.is_few(3 * size * DIRECT_LOOKAHEAD);
    let chunks = if has_few_links { 3 } else { 2 };
    (chunks, chunks * size)
}

impl Groups {
    fn new(a: Number, b: Number) -> Groups {
        a.expect_width_of(b);
        let width = a.width();
        let (chunks, span) = group_shape(a.base(), width);
        Groups {
            summands: (a, b.complement()),
            chunks,
            span,
            lowest: ((width - chunks) % span + chunks).min(width),
        }
    }

    fn out_of_lowest(self, carry: Bit) -> Bit {
        ripple(self.summands, 0.into(), self.lowest, self.chunks, carry)
    }

    fn out_of_others(self, carry: Bit) -> Array<Bit> {
        let count = (self.summands.0.width() - self.chunks) / self.span;
        Array::new(count, |group| {
            let start = group * self.span + self.lowest;
            ripple(self.summands, start, self.span.into(), self.chunks, carry)
        })
    }

    fn out_of_all(self, carry: Bit) -> Bit {
        let lowest = self.out_of_lowest(carry);
        if self.lowest == self.summands.0.width() {
            return lowest;
        }
        let (makes, passes) = (self.out_of_others(Bit::ZERO), self.out_of_others(Bit::ONE));
        let links = makes.len();
        if let Some(known) = links.known().filter(|&links| links <= WEIGHED_LINKS) {
            // A link's two wires add up to 0, 1 or 2, as two binary digits do.
            let binary = |bits: Array<Bit>| Number(bits.map(|bit| Digit([bit].into())));
            let summands = (binary(makes), binary(passes));
            return ripple(
                summands,
                0.into(),
                links,
                div_ceil(known, LINKS_IN_A_GATE),
                lowest,
            );
        }
        final_carry(Array::new(links + 1, |i| Link {
            generates: i.below(1).pick(lowest, makes.get(i - 1)),
            propagates: passes.get(i - 1),
        }))
    }
}

/// How one number compares with another.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub more: Bit,
    pub less: Bit,
}
britton_gates::wires!(Order { more, less });

impl Order {
    /// `a > b` and `a < b`, for little more than the first costs.
    pub fn of(a: Number, b: Number) -> Order {
        block("compare", || {
            let groups = Groups::new(a, b);
            let more = groups.out_of_all(Bit::ZERO);
            let others = groups.out_of_others(Bit::ONE);
            let none_less = all(Inputs::from(others) + groups.out_of_lowest(Bit::ONE));
            let less = !more & !none_less;
            Order { more, less }
        })
    }

    /// Whether the numbers are equal and `enable` is 1.
    pub fn is_equal(self, enable: Bit) -> Bit {
        all([!self.more, !self.less, enable])
    }
}

/// `a > b`. At most two gates for three digits in base 2, and depth 7.
pub fn greater(a: Number, b: Number) -> Bit {
    block("compare", || Groups::new(a, b).out_of_all(Bit::ZERO))
}

/// `a ≥ b`, at the cost of [`greater`].
pub fn no_less(a: Number, b: Number) -> Bit {
    block("compare", || Groups::new(a, b).out_of_all(Bit::ONE))
}

/// `a > b` or `a ≥ b`, for numbers of O(log n) digits. It takes at most two gates, whose weights
/// are polynomial in n. Where rules cannot compute such weights, it is the general comparison.
pub fn compare_short(a: Number, b: Number, or_equal: bool) -> Bit {
    let base = a.base();
    if !rules_can_compute(Size::power(base, a.width()), base) {
        return if or_equal {
            no_less(a, b)
        } else {
            greater(a, b)
        };
    }
    let needed = a.width().div_ceil(chunk_size(base, 0.into()));
    let chunks = needed.known().map_or(SHORT_CHUNKS, |x| x.min(SHORT_CHUNKS));
    block("compare", || {
        ripple(
            (a, b.complement()),
            0.into(),
            a.width(),
            chunks,
            or_equal.into(),
        )
    })
}

/// For each chunk of `size` digits, whether that of `a` is at least that of `b`.
fn chunks_no_less(a: Number, b: Number, size: i64) -> Inputs {
    let chunks = a.width().div_ceil(size);
    let (not_b, highest) = (b.complement(), Digit::filled(a.base(), Bit::ONE));
    let not_b = Number::new(chunks * size, |i| not_b.at_or(i, highest));
    each(0, chunks, |chunk| {
        overflows(a.low(chunks * size), not_b, chunk * size, size, Bit::ONE)
    })
}

/// `a = b`, for signed numbers too: no chunk of either is less than the other's. Depth 3.
pub fn equal(a: Number, b: Number) -> Bit {
    block("compare", || {
        let size = if a.base() == 2 { 2 } else { 1 };
        all(chunks_no_less(a, b, size) + chunks_no_less(b, a, size))
    })
}

/// Wires that are all 1 exactly if `a = b`, for numbers that each meet many others. If no chunk of
/// `a` is less than that of `b`, they are equal as soon as the chunks of `b` add up to no less.
/// Those sums are made once for each number, so a pair takes little more than one gate for each
/// chunk.
fn equal_among_many(a: Number, b: Number) -> Inputs {
    let (base, size) = (a.base(), chunk_size(a.base(), i64::MAX.into()));
    let column_sums = |number: Number| {
        let columns = number.chunks(size).transposed();
        columns.map(|column| count(column.into(), column.len() * (base - 1), base))
    };
    let (of_a, of_b) = (column_sums(a), column_sums(b));
    let no_more = each(0, size, |column| {
        chunks_no_less(of_b.at(column), of_a.at(column), size)
    });
    chunks_no_less(a, b, size) + no_more
}

/// `first ≤ x ≤ last`, given that `0 ≤ last − first < q^low`, for numbers that each meet many
/// others. The digits above the `low` lowest must equal those of one end. Depth 8.
pub fn lies_between(x: Number, (first, last): (Number, Number), low: Size) -> Bit {
    let in_order = |a: Number, b: Number, or_equal| compare_short(b.low(low), a.low(low), or_equal);
    let (from_first, up_to_last) = (in_order(first, x, true), in_order(x, last, true));
    let wraps = in_order(last, first, false);
    block("compare", || {
        let long = |number: Number| number.digits(low, number.width() - low);
        let fits = at_least(2, [from_first, up_to_last, wraps]);
        let beside = |end, side: Bit| all(equal_among_many(long(x), long(end)) + [side, fits]);
        beside(first, from_first) | beside(last, up_to_last)
    })
}
