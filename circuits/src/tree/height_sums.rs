//! For each position of a side, the sum of the heights that shift it. It loses those of all rings of
//! row 1 further in, and may also lose or gain those on one side of it within its own ring.

use britton_gates::formula::{Array, Bit, Wires, all, each};

use crate::digits::Number;
use crate::digits::iterated_addition::{Sum, add_few, add_many, condense};
use crate::logic::log2_ceil;
use crate::logic::scan::prefix_all;

/// From this many positions on a side, the sums share their parts.
const SHARED_FROM: i64 = 64;

/// A position as the sums of heights see it.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    /// The position's own height and its negation, for the sums of the others.
    pub height: (Number, Number),
    pub row1: Bit,
    /// The next position lies in the same ring.
    pub joins: Bit,
    /// It loses the heights further in within its ring, or gains those further out.
    pub moves_in: Bit,
    pub moves_out: Bit,
    /// Its own exponent, and the rounding.
    pub own: Number,
}
britton_gates::wires!(Summand {
    height,
    row1,
    joins,
    moves_in,
    moves_out,
    own
});

/// For each position of a stretch, the rows that it takes from that stretch.
fn rows_within(stretch: Array<Summand>) -> Array<Array<Number>> {
    let len = stretch.len();
    let same_ring = Array::new(len, |outer| {
        Array::between(len, 0, outer, |inner| {
            all(each(inner, outer, |k| stretch.at(k).joins))
        })
    });
    Array::new(len, |i| {
        let Summand {
            moves_in,
            moves_out,
            own,
            ..
        } = stretch.at(i);
        let lost = Array::between(len, 0, i, |j| {
            stretch.at(j).row1 | (same_ring.at(i).at(j) & moves_in)
        });
        let gained = Array::between(len, i + 1, len, |j| same_ring.at(j).at(i) & moves_out);
        let others = Array::new(len - 1, |j| {
            let (inner, outer) = (
                (lost.at(j), stretch.at(j).height.1),
                (gained.at(j + 1), stretch.at(j + 1).height.0),
            );
            let (counts, height) = j.below(i).pick(inner, outer);
            height.masked(counts)
        });
        others.then([own].into())
    })
}

/// The sums of a long side. All positions of a stretch share three sums over the rest: the rings of
/// row 1 further in, what else its first ring has further in, and what its last has further out.
fn sums_by_stretches(side: Array<Summand>) -> Array<Sum> {
    let (half, size) = (side.len(), 1 << log2_ceil(side.len()).div_ceil(2));
    let stretches = side.chunks(size);
    let sums = Array::new(stretches.len(), |number| {
        let (start, end, stretch) = (number * size, (number + 1) * size, stretches.at(number));
        let before = Array::new(half, |j| j.below(start).pick(side.at(j).joins, Bit::ONE));
        let after = Array::new(half, |j| j.above(end).pick(side.get(j - 1).joins, Bit::ONE));
        let (before, after) = (prefix_all(before.reversed()).reversed(), prefix_all(after));
        let in_ring = Array::new(half, |j| {
            let Summand { height, row1, .. } = side.at(j);
            let inner = (before.at(j) & !row1, height.1);
            let (counts, height) = j.below(start).pick(inner, (after.at(j), height.0));
            height.masked(counts)
        });
        let of_row1 = side.map(|summand| summand.height.1.masked(summand.row1));
        let shared = Array::new(3, |part| {
            condense(Array::new(half, |j| {
                let nothing = in_ring.at(j).zeroed();
                let inner = part.below(1).pick(of_row1.at(j), in_ring.at(j));
                let (inner, outer) = (
                    j.below(start).pick(inner, nothing),
                    j.below(end).pick(nothing, in_ring.at(j)),
                );
                part.below(2).pick(inner, outer)
            }))
        });
        let own = rows_within(stretch);
        Array::new(size, |i| {
            let joins = |from, to| each(from, to, |k| stretch.at(k).joins);
            let loses = all(joins(0.into(), i) + stretch.at(i).moves_in);
            let gains = all(joins(i, size.into()) + stretch.at(i).moves_out);
            let taken = shared.at(1).masked(loses).then(shared.at(2).masked(gains));
            add_few(condense(own.at(i)).then(shared.at(0)).then(taken))
        })
    });
    sums.flatten().slice(0, half)
}

/// The sum of each of h positions. O(h² W) gates on a short side, and O(h^1.5 W) on a long one.
pub fn sums(side: Array<Summand>) -> Array<Sum> {
    if side.len() >= SHARED_FROM {
        sums_by_stretches(side)
    } else {
        rows_within(side).map(add_many)
    }
}
