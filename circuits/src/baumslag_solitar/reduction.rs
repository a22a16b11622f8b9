//! The Britton-reduced word, from the pieces that free reduction leaves (Corollary 46).
//!
//! A *stop* lies before each leg that keeps a piece, and at the end. All powers of a since the stop
//! before it gather there. Whole pieces cancel no further, but where the path turns upwards the
//! power of a may still rise through part of a band.

use britton_gates::formula::{Array, Bit, Wires, all, any, block, each};

use super::analysis::{Analysis, Survivors};
use super::free_group::same;
use super::sums::{excess, signed};
use crate::digits::addition::{subtract, subtract_short};
use crate::digits::compaction::{Marking, compact};
use crate::digits::comparison::greater;
use crate::digits::{Digit, Number};
use crate::logic::scan::first_one;
use crate::logic::select::{choose, select, select_between};

/// t^rise a^power, where the power is `sum` divided by |q|^height, or by 1 if |q| = 1.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub rise: Number,
    pub height: Number,
    /// Compact, on the list of the sums.
    pub sum: Marking,
}
britton_gates::wires!(Stop { rise, height, sum });

/// For each position, the bundle at the last chosen position before it, or zeros.
fn last_before<T: Wires>(chosen: Array<Bit>, bundles: Array<T>) -> Array<T> {
    Array::new(chosen.len(), |i| {
        select_between(chosen.len(), 0, i, |j| {
            let none_since = each(j + 1, i, |k| !chosen.at(k));
            (all(none_since + chosen.at(j)), bundles.at(j))
        })
    })
}

/// The height at which the first piece of each leg starts, and then the final height.
fn starts(word: Analysis, survivors: Survivors) -> Array<Number> {
    let levels = word.aligned.levels;
    let starts = survivors.map(|pieces| {
        let lowest = first_one(pieces.map(|piece| piece.up));
        let highest = first_one(pieces.reversed().map(|piece| piece.down)).reversed();
        select(levels.len(), |level| {
            (lowest.get(level) | highest.get(level - 1), levels.at(level))
        })
    });
    starts.then([word.heights.last()].into())
}

/// The greatest h for which a sum that is not 0 lies in p₁ q^h ℤ.
fn highest_rise(word: Analysis, sum: Number) -> Number {
    let lowest = first_one(word.sums.scaled(sum).map(Digit::is_nonzero));
    subtract_short(word.sums.place(lowest), excess(word.group))
}

/// The legs that free reduction leaves, and the stops between them.
struct Path {
    /// By leg, whether it keeps an upward piece.
    goes_up: Array<Bit>,
    /// By leg, whether it keeps a downward piece.
    goes_down: Array<Bit>,
    /// For each leg and for the end, whether a stop lies before it.
    is_stop: Array<Bit>,
}

impl Path {
    fn new(survivors: Survivors) -> Path {
        let goes_up = survivors.map(|pieces| any(pieces.each(|piece| piece.up)));
        let goes_down = survivors.map(|pieces| any(pieces.each(|piece| piece.down)));
        Path {
            goes_up,
            goes_down,
            is_stop: Array::new(survivors.len() + 1, |i| {
                goes_up.at_or(i, Bit::ONE) | goes_down.get(i)
            }),
        }
    }

    /// 𝒜 of the powers of a that gather at each stop.
    fn sums(&self, word: Analysis) -> Array<Number> {
        let prefixes = word.sums.prefixes.then([word.sums.prefixes.last()].into());
        let earlier = last_before(self.is_stop, prefixes);
        Array::new(self.is_stop.len(), |i| {
            subtract(prefixes.at(i), earlier.at(i)).masked(self.is_stop.at(i))
        })
    }

    /// The heights of the stops. Where the path turns upwards and p divides the power of a, that
    /// rises as far as it can.
    fn raised(&self, word: Analysis, sums: Array<Number>, heights: Array<Number>) -> Array<Number> {
        let count = self.is_stop.len();
        let came_down = last_before(self.is_stop, self.goes_down.slice(0, count));
        let residues = word.sums.residues.map(|residues| residues.slice(0, count));
        let earlier_residues = residues.map(|residues| last_before(self.is_stop, residues));
        Array::new(count, |i| {
            let is_divisible = match residues.zip(earlier_residues) {
                Some((here, earlier)) => same(here.at(i).0, earlier.at(i).0),
                None => Bit::ONE,
            };
            let highest = highest_rise(word, sums.at(i));
            let is_higher = greater(highest.biased(), heights.at(i).biased());
            let rises = all([
                came_down.at(i),
                self.goes_up.get(i),
                is_divisible,
                is_higher,
            ]);
            choose(rises, highest, heights.at(i))
        })
    }
}

/// The stops of the reduced word, one for each leg and one more. Those that are not needed are the
/// identity. O(n² S) gates for n legs and S slots, in constant depth.
pub fn stops(word: Analysis, survivors: Survivors) -> Array<Stop> {
    block("britton-reduction", || {
        let count = survivors.len() + 1;
        let path = Path::new(survivors);
        let sums = path.sums(word);
        let mut heights = starts(word, survivors);
        if !word.group.is_flat() {
            heights = path.raised(word, sums, heights);
        }

        // The powers of t on both sides of a^0 have one sign, and become one syllable.
        let is_kept = Array::new(count, |i| {
            let has_power = any(sums.at(i).each(Digit::is_nonzero));
            i.below(count - 1).pick(has_power, Bit::ONE)
        });
        let earlier = last_before(is_kept, heights);
        Array::new(count, |i| Stop {
            rise: subtract(heights.at(i), earlier.at(i)).masked(is_kept.at(i)),
            height: heights.at(i),
            sum: signed(word.group, compact(sums.at(i)), heights.at(i)),
        })
    })
}
