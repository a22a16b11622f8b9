//! The steps that the word problem and Britton reduction share, and the questions put to the free
//! group. A word lies in ⟨a⟩ exactly if the word C(w) of its pieces is trivial there (Lemma 45).

use britton_gates::formula::{Array, Bit, Index, Size, Wires, all, any, block, each};

use super::free_group::{FreeLetter, ask_oracle, cancel_pairs, reduce_freely};
use super::path::{Aligned, Piece, Syllable, align, heights};
use super::relations::{Congruence, congruence, letters, pieces};
use super::sums::Sums;
use crate::Group;
use crate::digits::compaction::Marking;
use crate::digits::counting::remainder;
use crate::digits::{Digit, Number};
use crate::power::Capacity;
use crate::power::input::{Extended, extend_input};

/// The pieces that free reduction leaves, by leg and band.
pub type Survivors = Array<Array<Piece>>;

/// A word of BS(p,pq), made t-aligned and with its relations computed.
#[derive(Clone, Copy, Debug)]
pub struct Analysis {
    pub group: Group,
    /// The given power circuit, with its guards.
    pub nodes: Extended,
    /// The height before each leg, and after the last.
    pub heights: Array<Number>,
    pub aligned: Aligned,
    pub sums: Sums,
    congruence: Congruence,
}

impl Analysis {
    /// Analyses n syllables on the K nodes with these successor markings, in constant depth.
    /// `capacity` must have room for sums of n heights.
    pub fn new(
        group: Group,
        successors: Array<Marking>,
        word: Array<Syllable>,
        capacity: Capacity,
    ) -> Analysis {
        // The syllables are taken in pairs, so an odd number of them gets an empty one.
        let word = word.slice(0, word.len() + word.len() % 2);
        let legs = word.len() / 2 + 1;
        let nodes = extend_input(successors, capacity);
        let heights = heights(word, nodes, 2, legs + 1);
        let aligned = align(heights);
        let sums = Sums::new(group, word, nodes, heights, aligned.levels.slice(1, legs));
        Analysis {
            group,
            nodes,
            heights,
            aligned,
            sums,
            congruence: congruence(sums),
        }
    }

    fn legs(self) -> Size {
        self.congruence.len()
    }

    fn piece(self, leg: Index, band: Index) -> Piece {
        self.aligned.pieces.at(leg).at(band)
    }

    /// The word C(w).
    fn letters(self) -> Array<FreeLetter> {
        letters(self.congruence, |leg, band| self.piece(leg, band))
    }

    /// Whether the word lies in ⟨a⟩, by one oracle gate.
    pub fn is_power_of_a(self) -> Bit {
        ask_oracle(self.letters())
    }

    /// Whether 𝒜 of the word is 0.
    pub fn sum_is_zero(self) -> Bit {
        !any(self.sums.prefixes.last().each(Digit::is_nonzero))
    }

    /// Free reduction in logarithmic depth.
    pub fn survivors_by_tree(self) -> Survivors {
        pieces(reduce_freely(self.letters()), self.legs())
    }

    /// Free reduction in constant depth, if each half of the legs is reduced already.
    pub fn survivors_of_product(self) -> Survivors {
        let word = self.letters();
        let is_left = block("free-reduction", || cancel_pairs(word, word.len() / 2));
        pieces(is_left, self.legs())
    }

    /// Whether the path returns from the foot of `band` on leg `from` to its foot on leg `to`.
    fn returns(self, from: Index, to: Index, band: Index) -> Bit {
        ask_oracle(letters(self.congruence, |leg, other| {
            let piece = self.piece(leg, other);
            let none = piece.zeroed();
            let only_up = Piece {
                up: piece.up,
                ..none
            };
            let only_down = Piece {
                down: piece.down,
                ..none
            };
            // Of the first leg only what comes after the foot counts, and of the last what comes before.
            let on_first_leg = other.at_least(band).pick(only_up, only_down);
            let on_last_leg = other.at_least(band).pick(only_down, only_up);
            let from_last_leg_on = leg.above(to).pick(none, on_last_leg);
            let after_first_leg = leg.below(to).pick(piece, from_last_leg_on);
            let up_to_first_leg = leg.below(from).pick(none, on_first_leg);
            leg.above(from).pick(after_first_leg, up_to_first_leg)
        }))
    }

    /// Whether the pieces of legs `later` and `earlier` in a band cross the same edge of the tree.
    fn cross_same_edge(self, later: Index, earlier: Index, band: Index) -> Bit {
        all([
            self.piece(later, band).exists(),
            self.piece(earlier, band).exists(),
            self.congruence.at(later).at(earlier).at(band),
            self.returns(earlier, later, band),
        ])
    }

    /// Free reduction in constant depth, by O(n³) oracle gates. C(w) is a walk in a tree, and the
    /// reduced word is the last crossing of each edge that the walk crosses an odd number of times.
    pub fn survivors_by_oracle(self) -> Survivors {
        block("free-reduction", || {
            let legs = self.legs();
            let same_edge = Array::new(legs, |i| {
                Array::between(legs, 0, i, |j| {
                    Array::new(legs, |band| self.cross_same_edge(i, j, band))
                })
            });
            Array::new(legs, |i| {
                Array::new(legs, |band| {
                    let earlier = each(0, legs, |j| same_edge.at(i).at(j).at(band));
                    let odd_before = remainder(earlier, legs, 2);
                    let later = each(i + 1, legs, |j| same_edge.at(j).at(i).at(band));
                    self.piece(i, band).masked(!any(later + odd_before))
                })
            })
        })
    }
}
