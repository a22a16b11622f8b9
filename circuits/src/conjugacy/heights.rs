//! Sums of the heights of some tokens of a word, each by one iterated addition (Lemma 21).
//!
//! As in a merge, every sum that matters takes whole runs of t-tokens, so it is an integer.

use britton_gates::formula::{Array, Bit, Index, Wires, block};

use crate::digits::Number;
use crate::digits::iterated_addition::add_many;
use crate::logic::select::choose;
use crate::tree::heights::{Height, height, rounding, true_sign};
use crate::tree::token::Position;
use crate::{Group, Level};

/// The height of each cell, and its negation.
#[derive(Clone, Copy, Debug)]
pub struct Heights {
    signed: Array<Height>,
    rounding: Number,
}
britton_gates::wires!(Heights { signed, rounding });

impl Heights {
    /// The heights of L cells as numbers of W digits. O(L W) gates, in constant depth.
    pub fn new(group: Group, level: &Level, cells: Array<Position>) -> Heights {
        let signed = |cell: Position| {
            let negative = true_sign(group, cell.token.negative, cell.token.exponent);
            Height {
                gained: height(group, level, cell, negative),
                lost: height(group, level, cell, !negative),
            }
        };
        Heights {
            signed: block("heights", || cells.map(signed)),
            rounding: rounding(group, level),
        }
    }

    /// `start` plus the heights of the cells for which `is_taken` gives 1, or minus them if
    /// `subtracts` is 1. O(L W) gates, in constant depth.
    pub fn add(self, start: Number, subtracts: Bit, is_taken: impl FnOnce(Index) -> Bit) -> Number {
        block("heights", || {
            let fraction = self.rounding.width();
            let width = self.signed.at(0).gained.width() - fraction;
            let rows = Array::new(self.signed.len(), |k| {
                let Height { gained, lost } = self.signed.at(k);
                choose(subtracts, lost, gained).masked(is_taken(k))
            });
            let own = self.rounding.below(start.resized(width));
            add_many(rows.then([own].into()))
                .total()
                .digits(fraction, width)
        })
    }

    /// The sum of the heights of the cells for which `is_taken` gives 1.
    pub fn sum(self, is_taken: impl FnOnce(Index) -> Bit) -> Number {
        self.add(self.rounding.low(0), Bit::ZERO, is_taken)
    }
}
