//! Comparison of unsigned numbers of one width: `a > b` is the carry out of `a + (−1 − b)`.
//!
//! The order is lexicographic, so this also compares markings on one power circuit, which is the
//! paper's Comparison (Lemmas 5 and 16). Signed numbers go through [`Number::biased`] first.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, all, at_least, block, each};

use super::addition::{chunk_size, narrow_chunk_size, overflows, wide_chunk_size};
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

/// The chunks of a group, if there are few groups.
const CHUNKS_IN_A_GROUP: i64 = 3;

/// Many groups take one more layer to combine, so each has one chunk less to ripple through.
const CHUNKS_IN_MANY_GROUPS: i64 = 2;

/// Two numbers of one width, of whose sum only the carries matter.
#[derive(Clone, Copy)]
struct Summands {
    a: Number,
    b: Number,
}

impl Summands {
    /// The summands whose carry out is `a > b`, or `a ≥ b` if a carry comes in.
    fn comparing(a: Number, b: Number) -> Summands {
        let b = b.complement();
        Summands { a, b }
    }

    fn width(self) -> Size {
        self.a.width()
    }

    /// The carry out of `len` digits from `start` on, rippled through so many chunks. Each chunk is
    /// one gate and one layer.
    fn ripple(self, start: Index, len: Size, chunks: i64, carry: Bit) -> Bit {
        (0..chunks).fold(carry, |carry, chunk| {
            let (from, to) = (len * chunk / chunks, len * (chunk + 1) / chunks);
            overflows(self.a, self.b, start + from, to - from, carry)
        })
    }
}

/// The digits of a comparison in groups of a few chunks. A carry ripples through each group twice,
/// once as 0 and once as 1, and that makes the group a link. The lowest group knows its carry.
#[derive(Clone, Copy)]
struct Groups {
    summands: Summands,
    shape: GroupShape,
    /// The digits of the lowest group. It has one for each chunk, if the numbers have so many.
    lowest: Size,
}

#[derive(Clone, Copy)]
struct GroupShape {
    /// The chunks of each group.
    chunks: i64,
    /// The digits of each group but the lowest.
    digits: i64,
}

impl GroupShape {
    /// The groups for numbers of this width. Narrow ones are a single group.
    fn of(base: i64, width: Size) -> GroupShape {
        let size = chunk_size(base, width);
        if let Some(width) = width.known() {
            // A lone group in base 2 may have a digit more in each chunk. It does if that makes it
            // one chunk, or if it would have too many otherwise.
            let has_longer_chunks =
                base == 2 && (width == size + 1 || width > RIPPLED_CHUNKS * size);
            let chunks = div_ceil(width, size + i64::from(has_longer_chunks));
            if chunks <= RIPPLED_CHUNKS {
                let digits = width.max(1);
                return GroupShape { chunks, digits };
            }
        }
        let has_few_groups = width.is_few(CHUNKS_IN_A_GROUP * size * DIRECT_LOOKAHEAD);
        let chunks = if has_few_groups {
            CHUNKS_IN_A_GROUP
        } else {
            CHUNKS_IN_MANY_GROUPS
        };
        let digits = chunks * size;
        GroupShape { chunks, digits }
    }
}

impl Groups {
    fn new(a: Number, b: Number) -> Groups {
        a.expect_width_of(b);
        let width = a.width();
        let shape = GroupShape::of(a.base(), width);
        Groups {
            summands: Summands::comparing(a, b),
            shape,
            lowest: ((width - shape.chunks) % shape.digits + shape.chunks).min(width),
        }
    }

    /// The carry out of the lowest group, given the one that comes in.
    fn out_of_lowest(self, carry: Bit) -> Bit {
        self.summands
            .ripple(0.into(), self.lowest, self.shape.chunks, carry)
    }

    /// The carry out of each other group, if this carry came into it.
    fn out_of_others(self, carry: Bit) -> Array<Bit> {
        let GroupShape { chunks, digits } = self.shape;
        let count = (self.summands.width() - chunks) / digits;
        Array::new(count, |group| {
            let start = group * digits + self.lowest;
            self.summands.ripple(start, digits.into(), chunks, carry)
        })
    }

    /// The carry out of the whole sum.
    fn out_of_all(self, carry: Bit) -> Bit {
        let lowest = self.out_of_lowest(carry);
        if self.lowest == self.summands.width() {
            return lowest;
        }
        let generates = self.out_of_others(Bit::ZERO);
        let propagates = self.out_of_others(Bit::ONE);
        let links = generates.len();
        if let Some(known) = links.known().filter(|&links| links <= WEIGHED_LINKS) {
            // A link's two wires add up to 0, 1 or 2, as two binary digits do.
            let as_bits = Summands {
                a: Number::of_bits(generates),
                b: Number::of_bits(propagates),
            };
            return as_bits.ripple(0.into(), links, div_ceil(known, LINKS_IN_A_GATE), lowest);
        }
        final_carry(Array::new(links + 1, |i| Link {
            generates: i.below(1).pick(lowest, generates.get(i - 1)),
            propagates: propagates.get(i - 1),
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
            // Unless a > b, the numbers are equal exactly if no group of a is less than that of b.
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

/// `a > b`, for numbers of O(log n) digits. It takes at most two gates, whose weights are polynomial
/// in n. Where rules cannot compute such weights, it is the general comparison.
pub fn greater_short(a: Number, b: Number) -> Bit {
    compare_short(a, b, Bit::ZERO)
}

/// `a ≥ b`, at the cost of [`greater_short`].
pub fn no_less_short(a: Number, b: Number) -> Bit {
    compare_short(a, b, Bit::ONE)
}

/// `a > b`, or the constant `if_equal` where they are equal.
fn compare_short(a: Number, b: Number, if_equal: Bit) -> Bit {
    let base = a.base();
    block("compare", || {
        if !rules_can_compute(Size::power(base, a.width()), base) {
            return Groups::new(a, b).out_of_all(if_equal);
        }
        let needed = a.width().div_ceil(narrow_chunk_size(base));
        let chunks = needed.known().map_or(SHORT_CHUNKS, |x| x.min(SHORT_CHUNKS));
        Summands::comparing(a, b).ripple(0.into(), a.width(), chunks, if_equal)
    })
}

/// For each chunk of `size` digits, whether that of `a` is at least that of `b`.
fn chunks_no_less(a: Number, b: Number, size: i64) -> Inputs {
    let chunks = a.width().div_ceil(size);
    let not_b = b.complement();
    let highest = Digit::filled(a.base(), Bit::ONE);
    let not_b = Number::new(chunks * size, |i| not_b.at_or(i, highest));
    each(0, chunks, |chunk| {
        overflows(a.low(chunks * size), not_b, chunk * size, size, Bit::ONE)
    })
}

/// `a = b`, for signed numbers too: no chunk of either is less than the other's. O(W) gates, and
/// depth 3.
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
    let base = a.base();
    let size = wide_chunk_size(base);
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
/// others. The digits above the `low` lowest must equal those of one end. O(W) gates, and depth 8.
pub fn lies_between(x: Number, first: Number, last: Number, low: Size) -> Bit {
    let from_first = no_less_short(x.low(low), first.low(low));
    let up_to_last = no_less_short(last.low(low), x.low(low));
    // If the low digits wrap around between the ends, x has to be on the right side of only one.
    let wraps = greater_short(first.low(low), last.low(low));
    block("compare", || {
        let high = |number: Number| number.digits(low, number.width() - low);
        let low_digits_fit = at_least(2, [from_first, up_to_last, wraps]);
        let beside = |end, is_on_inner_side: Bit| {
            all(equal_among_many(high(x), high(end)) + [is_on_inner_side, low_digits_fit])
        };
        beside(first, from_first) | beside(last, up_to_last)
    })
}
