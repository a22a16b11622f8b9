//! Iterated addition (the paper's Example 1): many numbers in, two numbers with the same sum out.
//!
//! Counting each column turns R rows into log R rows. Repeating that until two are left would not
//! be constant depth, so the second stage adds whole blocks of columns.

use britton_gates::formula::{Array, Bit, Inputs, Size, all, at_least, block, weighted};

use super::addition::add;
use super::{Number, digits_for};
use crate::digits::counting::Rounds;

/// So many rows go straight to the second stage, in any base.
const FEW_ROWS: i64 = 5;

/// Two numbers that are still to be added. A caller that only tests for 0 saves that addition.
#[derive(Clone, Copy, Debug)]
pub struct Sum(pub Number, pub Number);
britton_gates::wires!(Sum { 0, 1 });

impl Sum {
    /// The sum as one number.
    pub fn total(self) -> Number {
        add(self.0, self.1)
    }

    /// Whether the sum is 0 modulo q^W. O(W) gates and depth 5, as no carry has to be looked ahead:
    /// if it is 0, a carry leaves exactly the places where a digit is not 0.
    pub fn is_zero(self) -> Bit {
        let Sum(a, b) = self;
        let base = a.base();
        let carries = Array::new(a.width(), |i| a.at(i).is_nonzero() | b.at(i).is_nonzero());
        // Each column must add up to exactly q with a carry, and to 0 without one.
        let exact = Array::new(a.width(), |i| {
            let digits = Inputs::from([a.at(i), b.at(i)]) + carries.get(i - 1);
            let filled = digits + Inputs::from(!carries.at(i)).times(base);
            (at_least(base, filled.clone()), !at_least(base + 1, filled))
        });
        all(exact.each(|(enough, not_too_much)| [enough, not_too_much]))
    }
}

/// Fewer rows with the same sum: row `d` holds digit `d` of each column's count. R rows become
/// O(log R), at the cost of one count for each of the W columns.
pub fn count_columns(rows: Array<Number>, rounds: Rounds) -> Array<Number> {
    let width = rows.at(0).width();
    let base = rows.at(0).base();
    let total = rows.len() * (base - 1);
    let counts = block("iterated-addition", || {
        Array::new(width, |place| {
            rounds.count(rows.each(|row| row.at(place)), total, base)
        })
    });
    Array::new(digits_for(total, base), |d| {
        Number::new(width, |place| {
            counts.map(|count| count.at(d)).get(place - d)
        })
    })
}

/// The columns in each block of [`count_blocks`]. The rules divide by this number, and it grows as
/// log log n, so it is a power of two. Only the constant 3 is let through, as 4 would cost more
/// gates.
fn block_size(rows: Size, base: i64) -> Size {
    let size = digits_for(rows - 2, base).max(1);
    if size.known() == Some(3) {
        size
    } else {
        size.next_power_of_two()
    }
}

/// With at most q^size + 1 rows, a block of `size` columns has a sum of 2 · size digits. So the
/// low halves of the blocks' sums do not overlap, and neither do the high halves.
fn count_blocks(rows: Array<Number>) -> Sum {
    let width = rows.at(0).width();
    let base = rows.at(0).base();
    let size = block_size(rows.len(), base);
    let total = rows.len() * (Size::power(base, size) - 1);
    let sums = Array::new(width.div_ceil(size), |at| {
        let digits = weighted(size, base, |place| {
            rows.each(|row| row.get(at * size + place))
        });
        block("iterated-addition", || {
            Rounds::One.count(digits, total, base)
        })
    });
    let part = |start: Size| Number(sums.map(|sum| sum.slice(start, size)).flatten()).low(width);
    Sum(part(0.into()), part(size).digits(-size, width))
}

/// Adds R numbers of one width W. O(W √R) gates, O(W R^1.5) wires, and depth 8.
pub fn add_many(rows: Array<Number>) -> Sum {
    add_in_rounds(rows, Rounds::Two)
}

/// [`add_many`] with a choice of how the columns are counted. One round takes O(W R) gates, O(W R²)
/// wires, and depth 6.
pub fn add_in_rounds(mut rows: Array<Number>, rounds: Rounds) -> Sum {
    if !rows.len().is_at_most(FEW_ROWS.max(rows.at(0).base() + 1)) {
        rows = count_columns(rows, rounds);
    }
    if rows.len().is_at_most(2) {
        Sum(rows.get(0), rows.get(1))
    } else {
        count_blocks(rows)
    }
}

/// `number · factor` for a small positive constant. A factor q only moves the digits, and any other
/// is an iterated addition.
pub fn multiply(number: Number, factor: i64) -> Number {
    match factor {
        1 => number,
        _ if factor % number.base() == 0 => {
            multiply(number, factor / number.base()).digits(-1, number.width())
        }
        _ => add_many(Array::new(factor, |_| number)).total(),
    }
}

/// Whether `a + b = c + d`, for unsigned numbers of one width. O(W) gates, and depth 9.
pub fn sums_equal([a, b]: [Number; 2], [c, d]: [Number; 2]) -> Bit {
    let width = a.width() + 1;
    let plus = |x: Number| x.low(width);
    let minus = |x: Number| x.low(width).complement();
    // Each of the two complements is 1 less than the negation.
    let two = Number::constant(a.base(), width, 2);
    add_many([plus(a), plus(b), minus(c), minus(d), two].into()).is_zero()
}
