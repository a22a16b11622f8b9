//! The word as a path through heights (Definition 30), and its t-alignment (Lemmas 33 and 50).
//!
//! The a-syllables among two neighbours stand at one height. So n syllables are read as
//! t^x₀ a^k₀ t^x₁ … a^k_(m−1) t^x_m with m = ⌈n/2⌉, which quarters the cost of all that follows.
//! Each power of t is a *leg* of the path. Two consecutive heights in sorted order bound a *band*,
//! and cutting every leg at every band makes the word t-aligned.

use britton_gates::formula::{Array, Bit, Index, Size, Wires, all, any, block, each};

use crate::digits::Number;
use crate::digits::compaction::Marking;
use crate::digits::comparison::equal;
use crate::digits::iterated_addition::add_many;
use crate::digits::sorting::sort;
use crate::power::input::{Extended, read_marking};

/// a^exponent or t^exponent, on the given nodes.
#[derive(Clone, Copy, Debug)]
pub struct Syllable {
    pub is_t: Bit,
    pub exponent: Marking,
}
britton_gates::wires!(Syllable { is_t, exponent });

impl Syllable {
    /// The syllable on these wires: 1 for t, then the exponent.
    pub fn read(wires: Array<Bit>, base: i64) -> Syllable {
        Syllable {
            is_t: wires.at(0),
            exponent: read_marking(wires.slice(1, wires.len() - 1), base),
        }
    }

    /// The exponent of a, which is 0 in a power of t.
    pub fn of_a(self) -> Marking {
        self.exponent.masked(!self.is_t)
    }

    /// The exponent of t, which is 0 in a power of a.
    pub fn of_t(self) -> Marking {
        self.exponent.masked(self.is_t)
    }
}

/// The first `len` elements, and zeros in place of the others.
pub fn prefix<T: Wires>(row: Array<T>, len: Index) -> Array<T> {
    Array::new(row.len(), |i| {
        i.below(len).pick(row.at(i), row.at(i).zeroed())
    })
}

/// `count` heights: 0, and then the height after every `step` syllables, starting with the first.
/// One iterated addition for each: O(n² W) gates, in constant depth.
pub fn heights(word: Array<Syllable>, nodes: Extended, step: i64, count: Size) -> Array<Number> {
    block("heights", || {
        let moves = word.map(|syllable| nodes.number(syllable.of_t()));
        let after = |j: Index| add_many(prefix(moves, j * step + 1)).total();
        Array::new(count - 1, after).slice(-1, count)
    })
}

/// How a leg crosses a band. At most one of the two is 1.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub up: Bit,
    pub down: Bit,
}
britton_gates::wires!(Piece { up, down });

impl Piece {
    pub fn exists(self) -> Bit {
        self.up | self.down
    }
}

/// A t-aligned word.
#[derive(Clone, Copy, Debug)]
pub struct Aligned {
    /// The heights in ascending order. Band `b` lies between levels `b` and `b + 1`.
    pub levels: Array<Number>,
    /// The piece of each leg in each band. A band between equal levels has none.
    pub pieces: Array<Array<Piece>>,
}

/// Cuts the legs between n + 1 heights, of which the first is 0. O(n² W) gates, in constant depth.
pub fn align(heights: Array<Number>) -> Aligned {
    block("t-align", || {
        let sorted = sort(heights.map(Number::biased));
        let legs = heights.len() - 1;
        let levels = sorted.ascending.map(Number::unbiased);
        let is_wide = Array::new(legs, |band| !equal(levels.at(band), levels.at(band + 1)));
        // By height and band, whether the height lies above the band.
        let is_above = sorted.rank.map(|rank| {
            Array::new(legs, |band| {
                any(each(band + 1, legs + 1, |level| rank.at(level)))
            })
        });
        let pieces = Array::new(legs, |leg| {
            Array::new(legs, |band| {
                let (from, to) = (is_above.at(leg).at(band), is_above.at(leg + 1).at(band));
                Piece {
                    up: all([is_wide.at(band), !from, to]),
                    down: all([is_wide.at(band), from, !to]),
                }
            })
        });
        Aligned { levels, pieces }
    })
}
