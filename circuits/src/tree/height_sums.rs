//! For each position of a side, the sum of the heights that shift it. It loses those of all rises
//! further in, and may also lose or gain those on one side of it within its own ring.
//!
//! The heights come in *bundles* of one or two positions. A bundle is one row of each sum, and its
//! t-tokens lie in one ring.

use britton_gates::formula::{Array, Bit, Index, Size, Wires, all, any, each};

use super::heights::Height;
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
    /// It loses the heights further in within its ring.
    pub moves_in: Bit,
    /// It gains the heights further out within its ring.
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

/// Some consecutive positions, and the heights of their bundles.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub positions: Array<Summand>,
    /// Outwards from the cut.
    pub heights: Array<Height>,
    /// The positions of a bundle.
    pub bundle: i64,
}

/// The sums over the rest of a side, which all positions of one stretch share. Each is a few rows
/// that are still to be added.
struct SharedSums {
    /// The rises further in, negated.
    rises: Array<Number>,
    /// What else the stretch's first ring has further in, negated.
    first_ring: Array<Number>,
    /// What its last ring has further out.
    last_ring: Array<Number>,
}

impl Stretch {
    /// For each bundle, whether `takes` holds at the positions that have its height.
    fn bundles_where(self, takes: impl FnOnce(Index) -> Bit) -> Array<Bit> {
        let positions = Array::new(self.positions.len(), |j| {
            if self.bundle == 1 {
                takes(j)
            } else {
                takes(j) & self.positions.at(j).has_height
            }
        });
        positions.chunks(self.bundle).map(any)
    }

    /// For each position, the rows that it takes from this stretch.
    fn rows_within(self) -> Array<Array<Number>> {
        let positions = self.positions;
        let len = self.positions.len();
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

    /// For each bundle outside the positions `start..end`, whether it lies in the ring of the nearer
    /// end. A rise further in is left out, as that has a sum of its own.
    fn bundles_in_end_rings(self, start: Index, end: Index) -> Array<Bit> {
        let positions = self.positions;
        let joins_inside = Array::new(positions.len(), |j| {
            j.below(start).pick(positions.at(j).joins, Bit::ONE)
        });
        let joins_outside = Array::new(positions.len(), |j| {
            j.above(end).pick(positions.get(j - 1).joins, Bit::ONE)
        });
        let in_first_ring = prefix_all(joins_inside.reversed()).reversed();
        let in_last_ring = prefix_all(joins_outside);
        self.bundles_where(|j| {
            let is_inner = j.below(start);
            is_inner.pick(
                in_first_ring.at(j) & !positions.at(j).in_rise,
                in_last_ring.at(j),
            )
        })
    }

    /// The shared sums of the stretch with this number, where each has so many `bundles`.
    fn shared_sums(self, number: Index, bundles: Size, in_rise: Array<Bit>) -> SharedSums {
        let size = bundles * self.bundle;
        let in_ring = self.bundles_in_end_rings(number * size, (number + 1) * size);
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
        let rise_row = |m: Index| self.heights.at(m).lost.masked(in_rise.at(m));
        SharedSums {
            rises: total(&|m| is_inner(m).pick(rise_row(m), nothing)),
            first_ring: total(&|m| is_inner(m).pick(ring_rows.at(m), nothing)),
            last_ring: total(&|m| is_outer(m).pick(ring_rows.at(m), nothing)),
        }
    }

    /// The sums of a stretch that is part of a longer side.
    fn sums_with(self, shared: SharedSums) -> Array<Sum> {
        let len = self.positions.len();
        let own_rows = self.rows_within();
        Array::new(len, |i| {
            let this = self.positions.at(i);
            let joins = |from, to| each(from, to, |k| self.positions.at(k).joins);
            let loses = all(joins(0.into(), i) + this.moves_in);
            let gains = all(joins(i, len.into()) + this.moves_out);
            // No position does both, so one set of rows serves for either.
            let of_ring = shared
                .first_ring
                .masked(loses)
                .or(shared.last_ring.masked(gains));
            let rows = own_rows.at(i).then(shared.rises).then(of_ring);
            add_in_rounds(rows, Rounds::One)
        })
    }

    /// The sums of a long side, which is cut into stretches of about √h positions.
    fn sums_by_stretches(self) -> Array<Sum> {
        let bundles = Size::power(2, self.heights.len().log2_ceil().div_ceil(2));
        let size = bundles * self.bundle;
        let in_rise = self.bundles_where(|j| self.positions.at(j).in_rise);
        let sums = Array::new(self.positions.chunks(size).len(), |number| {
            let shared = self.shared_sums(number, bundles, in_rise);
            let stretch = Stretch {
                positions: self.positions.slice(number * size, size),
                heights: self.heights.slice(number * bundles, bundles),
                bundle: self.bundle,
            };
            stretch.sums_with(shared)
        });
        sums.flatten().slice(0, self.positions.len())
    }

    /// The sum of each of h positions. O(h² W) gates on a short side, and O(h^1.5 W) on a long one,
    /// in constant depth.
    pub fn sums(self, rounds: Rounds) -> Array<Sum> {
        if self.heights.len().is_at_most(SHARED_FROM - 1) {
            self.rows_within().map(|rows| add_in_rounds(rows, rounds))
        } else {
            self.sums_by_stretches()
        }
    }
}
