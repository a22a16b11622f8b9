//! A scratch list: a private power circuit on which terms ±q^x with arbitrary exponents can be
//! added. It stands for the power circuits that the paper builds for each sum (Lemma 23).
//!
//! Sort the exponents into x_0 ≤ x_1 ≤ …, and give each `stride` slots. With u_k the greatest
//! x_j − stride · j for j ≤ k, slot s has the place u_k + s, where k = floor(s / stride). A run of
//! m ranks with one u is then a chain of stride · m places that starts at its own first exponent,
//! and x_k lies in it at a slot up to stride · k. So the terms of a chain, times any factor up to
//! q^(stride − 2), have a sum whose compact form leaves the chain's top slot free. No further
//! guards are needed, and the exponents may be negative.

use britton_gates::formula::{Array, Bit, Index, Size, all, any, block, each};

use crate::digits::addition::{add, add_short, subtract, subtract_complemented, subtract_short};
use crate::digits::coding::signed_power;
use crate::digits::comparison::{equal, greater_short};
use crate::digits::iterated_addition::Sum;
use crate::digits::sorting::{records, sort};
use crate::digits::{Digit, Number, digits_for};
use crate::logic::select::{latest, select};

/// The slots for some exponents.
#[derive(Clone, Copy, Debug)]
pub struct Scratch {
    /// Slots for each exponent, at least 2.
    pub stride: i64,
    /// x_k for each rank k.
    pub ascending: Array<Number>,
    /// The low digits of u_k, as many as a slot's number has.
    origins: Array<Number>,
    /// The slot of each exponent, in the order given.
    pub slots: Array<Number>,
}

/// Cut the numbers into *cells* of q · Q, for Q = q^low. Element `[k][0]` says that ranks k and k + 1
/// share a cell. Element `[k][1]` says the same for the *moved* cells, whose cuts lie Q higher.
fn neighbours_share_cells(
    ascending: Array<Number>,
    low: Size,
    is_early: Array<Bit>,
) -> Array<Array<Bit>> {
    let cells = ascending.map(|x| x.digits(low + 1, x.width() - low - 1));
    Array::new(ascending.len() - 1, |k| {
        let in_same_cell = equal(cells.at(k), cells.at(k + 1));
        let in_next_cell = Sum(cells.at(k + 1), cells.at(k).complement()).is_zero();
        let (lower_is_early, upper_is_early) = (is_early.at(k), is_early.at(k + 1));
        let in_same_moved_cell = any([
            in_same_cell & !lower_is_early,
            in_same_cell & upper_is_early,
            all([in_next_cell, !lower_is_early, upper_is_early]),
        ]);
        Array::from([in_same_cell, in_same_moved_cell])
    })
}

/// The ranks k at which x_k − stride · k is the greatest so far, from short comparisons alone.
///
/// An earlier rank can be greater only if its exponent is less than Q = q^low away. Two so near
/// exponents share a [cell](neighbours_share_cells) of one of the two kinds, and within a cell only
/// the low digits differ. O(n² + n W) gates, in constant depth.
fn records_by_cells(ascending: Array<Number>, stride: i64, low: Size) -> Array<Bit> {
    let n = ascending.len();
    let base = ascending.at(0).base();
    // Whether an exponent is among the first Q numbers of its cell, which end a moved cell.
    let is_early = ascending.map(|x| !x.get(low).is_nonzero());
    let share_cell = neighbours_share_cells(ascending, low, is_early);
    // Adding stride · (n − 1 − k) gives the order of x_k − stride · k, without negative numbers.
    let raised = Array::new(n, |k| {
        let offset = Number::constant(base, low + 2, (-k + (n - 1)) * stride);
        add(ascending.at(k).low(low + 1).low(low + 2), offset)
    });
    let is_beaten_by = Array::new(2, |cell_kind| {
        // In a moved cell the early numbers come last, so they get a top digit. Even when raised,
        // they have none of their own.
        let within_cell = Array::new(n, |k| {
            let x = raised.at(k);
            let comes_last = cell_kind.above(0).pick(is_early.at(k), Bit::ZERO);
            let top = Digit::unit(base, x.last().is_nonzero() | comes_last);
            x.low(low + 1).below(Number([top].into()))
        });
        Array::new(n, |i| {
            Array::between(n, 0, i, |j| {
                let in_one_cell = each(j, i, |k| share_cell.at(k).at(cell_kind));
                all(in_one_cell + greater_short(within_cell.at(j), within_cell.at(i)))
            })
        })
    });
    Array::new(n, |i| {
        let defeats = is_beaten_by.each(|of_kind| each(0, i, |j| of_kind.at(i).at(j)));
        !any(defeats)
    })
}

/// A pair of ranks in [`records_by_cells`] costs about as much as so many comparisons of its digits.
const COST_OF_CELLS: i64 = 3;

/// Whether comparing whole exponents is no dearer than the short comparisons of [`records_by_cells`],
/// which have `low + 2` digits.
fn is_narrow(width: Size, low: Size) -> bool {
    (width - COST_OF_CELLS * (low + 2)).is_few(0)
}

/// The complements of the `low` lowest digits of each u_k, which is the greatest x_j − stride · j for
/// j ≤ k. Complementing before the choice saves a layer in the subtraction that follows.
fn complemented_origins(ascending: Array<Number>, stride: i64, low: Size) -> Array<Number> {
    let n = ascending.len();
    let width = ascending.at(0).width();
    let lowered = |digits: Size| {
        Array::new(n, |k| {
            let exponent = ascending.at(k);
            let offset = Number::constant(exponent.base(), low, k * stride);
            subtract_short(exponent.low(digits), offset)
        })
    };
    if n.is_at_most(1) || is_narrow(width, low) {
        let lowered = lowered(width);
        latest(records(lowered), lowered.map(|x| x.low(low).complement()))
    } else {
        let is_record = records_by_cells(ascending, stride, low);
        latest(is_record, lowered(low).map(Number::complement))
    }
}

/// A signed exponent, and the number of the sum that its term belongs to.
#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub exponent: Number,
    pub sum: Number,
}
britton_gates::wires!(Key { exponent, sum });

impl Key {
    /// The key of a place of a list from [`Scratch::of_keys`].
    pub fn of_place(place: Number, exponent_digits: Size) -> Key {
        Key {
            exponent: place.low(exponent_digits).unbiased(),
            sum: place.digits(exponent_digits, place.width() - exponent_digits),
        }
    }

    /// An unsigned number that orders keys by their sums, and then by their exponents.
    fn place(self, exponent_digits: Size) -> Number {
        let exponent = self.exponent.resized(exponent_digits);
        exponent.biased().below(self.sum)
    }
}

impl Scratch {
    /// The stride for terms ±q^x whose sum is multiplied by nothing.
    pub const LEAST_STRIDE: i64 = 2;

    /// Lays out a list for n unsigned exponents of W digits, which have room for its length on
    /// either side. O(n² W) gates, in constant depth.
    pub fn new(exponents: Array<Number>, stride: i64) -> Scratch {
        Scratch::widened(exponents, stride, |exponent| exponent)
    }

    /// One list for several sums, each above the one before. After sorting, the exponents get
    /// `digits` digits, which must leave room for the list's length on either side.
    pub fn of_keys(keys: Array<Key>, stride: i64, digits: Size) -> Scratch {
        let own = keys.at(0).exponent.width();
        let narrow = block("scratch-list", || keys.map(|key| key.place(own)));
        Scratch::widened(narrow, stride, |place| {
            if digits == own {
                place
            } else {
                Key::of_place(place, own).place(digits)
            }
        })
    }

    /// Sorts the exponents while they are narrow, which takes fewer gates, and then widens them.
    fn widened(narrow: Array<Number>, stride: i64, widen: impl Fn(Number) -> Number) -> Scratch {
        block("scratch-list", || {
            let sorted = sort(narrow);
            let exponents = narrow.map(&widen);
            let ascending = sorted.ascending.map(&widen);
            let n = exponents.len();
            // The digits of a slot's number.
            let low = digits_for(stride * n - 1, exponents.at(0).base());
            let not_origins = block("prefix-maximum", || {
                complemented_origins(ascending, stride, low)
            });
            let slots = Array::new(n, |i| {
                let rank = sorted.rank.at(i);
                let not_origin = select(n, |k| (rank.at(k), not_origins.at(k)));
                subtract_complemented(exponents.at(i).low(low), not_origin)
            });
            Scratch {
                stride,
                ascending,
                origins: not_origins.map(Number::complement),
                slots,
            }
        })
    }

    /// The number of slots, which is the width of a sum.
    pub fn width(self) -> Size {
        self.stride * self.slots.len()
    }

    /// The place of one of the slots of a rank, in the form of the exponents. It lies less than the
    /// list's length above the rank's own exponent, so the low digits tell how far.
    pub fn place(self, rank: Index, slot: impl Into<Index>) -> Number {
        let exponent = self.ascending.at(rank);
        let origin = self.origins.at(rank);
        let offset = Number::constant(origin.base(), origin.width(), rank * self.stride + slot);
        let rise = add(origin, subtract(offset, exponent.low(origin.width())));
        add_short(exponent, rise)
    }

    /// The place of every slot.
    pub fn places(self) -> Array<Number> {
        let by_rank = Array::new(self.slots.len(), |rank| {
            Array::new(self.stride, |slot| self.place(rank, slot))
        });
        by_rank.flatten()
    }

    /// A term as a number on the list. About one gate for each wire of it.
    pub fn write(self, term: Term) -> Number {
        signed_power(term.slot, term.negative, term.present, self.width())
    }
}

/// ±q^x for the x at a slot, or 0 if it is not present.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub present: Bit,
    pub negative: Bit,
    pub slot: Number,
}
britton_gates::wires!(Term {
    present,
    negative,
    slot
});
