//! For each position of a side, the sum of the heights that shift it. It loses those of all rises
//! further in, and may also lose or gain those on one side of it within its own ring.
//!
//! The heights come in *bundles* of one or two positions. A bundle is one row of each sum, and its
//! t-tokens lie in one ring.

use britton_gates::formula::{Array, Bit, Index, Size, Wires, all, any, each};

use crate::digits::Number;
use crate::digits::counting::Rounds;
use crate::digits::iterated_addition::{Sum, add_in_rounds, count_columns};
use crate::logic::scan::prefix_all;

/// From this many bundles on a side, the sums share their parts.
const SHARED_FROM: i64 = 64;

/// A position as the sums of heights see it.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    /// It has a part in its bundle's height.
    pub has_height: Bit,
    /// It lies in a minus–plus ring.
    pub in_rise: Bit,
    /// The next position lies in the same ring.
    pub joins: Bit,
    /// It loses the heights further in within its ring, or gains those further out.
    pub moves_in: Bit,
    pub moves_out: Bit,
    /// Its own exponent, and the rounding.
    pub own: Number,
}
britton_gates::wires!(Summand {
    has_height,
    in_rise,
    joins,
    moves_in,
    moves_out,
    own
});

/// The outward height of a bundle, and its negation.
#[derive(Clone, Copy, Debug)]
pub struct Height {
    pub gained: Number,
    pub lost: Number,
}
britton_gates::wires!(Height { gained, lost });

/// Some consecutive positions, and the heights of their bundles.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub positions: Array<Summand>,
    pub heights: Array<Height>,
    /// The positions of a bundle.
    pub bundle: i64,
}

impl Stretch {
    /// For each bundle, whether `takes` holds at the positions that have its height.
    fn bundles_where(self, takes: impl FnOnce(Index) -> Bit) -> Array<Bit> {
        let positions = Array::new(self.positions.len(), |j| match self.bundle {
            1 => takes(j),
            _ => takes(j) & self.positions.at(j).has_height,
        });
        positions.chunks(self.bundle).map(any)
    }

    /// For each position, the rows that it takes from this stretch.
    fn rows_within(self) -> Array<Array<Number>> {
        let (positions, len) = (self.positions, self.positions.len());
        let same_ring = Array::new(len, |outer| {
            Array::between(len, 0, outer, |inner| {
                all(each(inner, outer, |k| positions.at(k).joins))
            })
        });
        Array::new(len, |i| {
            let this = positions.at(i);
            let loses = Array::between(len, 0, i, |j| {
                positions.at(j).in_rise | (same_ring.at(i).at(j) & this.moves_in)
            });
            let gains = Array::between(len, i + 1, len, |j| same_ring.at(j).at(i) & this.moves_out);
            let taken = self.bundles_where(|j| j.below(i).pick(loses.at(j), gains.at(j)));
            let others = Array::new(taken.len(), |m| {
                let Height { gained, lost } = self.heights.at(m);
                let height = (m * self.bundle).below(i).pick(lost, gained);
                height.masked(taken.at(m))
            });
            others.then([this.own].into())
        })
    }

    /// The sums of a long side, which is cut into stretches. All positions of one share three sums
    /// over the others: the rises further in, what else its first ring has further in, and what its
    /// last ring has further out.
    fn sums_by_stretches(self) -> Array<Sum> {
        let (positions, len) = (self.positions, self.positions.len());
        let bundles = Size::power(2, self.heights.len().log2_ceil().div_ceil(2));
        let size = bundles * self.bundle;
        let of_rises = self.bundles_where(|j| positions.at(j).in_rise);
        let sums = Array::new(positions.chunks(size).len(), |number| {
            let (start, end) = (number * size, (number + 1) * size);
            let inwards = Array::new(len, |j| {
                j.below(start).pick(positions.at(j).joins, Bit::ONE)
            });
            let outwards = Array::new(len, |j| {
                j.above(end).pick(positions.get(j - 1).joins, Bit::ONE)
            });
            let (inwards, outwards) = (
                prefix_all(inwards.reversed()).reversed(),
                prefix_all(outwards),
            );
            let in_ring = self.bundles_where(|j| {
                (j.below(start)).pick(inwards.at(j) & !positions.at(j).in_rise, outwards.at(j))
            });
            let is_inner = |m: Index| m.below(number * bundles);
            let is_outer = |m: Index| m.at_least((number + 1) * bundles);
            let ring_rows = Array::new(in_ring.len(), |m| {
                let Height { gained, lost } = self.heights.at(m);
                is_inner(m).pick(lost, gained).masked(in_ring.at(m))
            });
            let total = |row: &dyn Fn(Index) -> Number| {
                count_columns(Array::new(in_ring.len(), row), Rounds::Two)
            };
            let nothing = self.heights.at(0).lost.zeroed();
            let rises = total(&|m| {
                is_inner(m).pick(self.heights.at(m).lost.masked(of_rises.at(m)), nothing)
            });
            let first_ring = total(&|m| is_inner(m).pick(ring_rows.at(m), nothing));
            let last_ring = total(&|m| is_outer(m).pick(ring_rows.at(m), nothing));

            let stretch = Stretch {
                positions: positions.slice(start, size),
                heights: self.heights.slice(number * bundles, bundles),
                ..self
            };
            let own = stretch.rows_within();
            Array::new(size, |i| {
                let this = stretch.positions.at(i);
                let joins = |from, to| each(from, to, |k| stretch.positions.at(k).joins);
                let loses = all(joins(0.into(), i) + this.moves_in);
                let gains = all(joins(i, size.into()) + this.moves_out);
                // No position does both.
                let of_ring =
                    (first_ring.masked(loses)).zip_bits(last_ring.masked(gains), &|x, y| x | y);
                add_in_rounds(own.at(i).then(rises).then(of_ring), Rounds::One)
            })
        });
        sums.flatten().slice(0, len)
    }

    /// The sum of each of h positions. O(h² W) gates on a short side, and O(h^1.5 W) on a long one.
    pub fn sums(self, rounds: Rounds) -> Array<Sum> {
        if self.heights.len().is_at_most(SHARED_FROM - 1) {
            self.rows_within().map(|rows| add_in_rounds(rows, rounds))
        } else {
            self.sums_by_stretches()
        }
    }
}
