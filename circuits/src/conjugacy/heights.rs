//! Sums of the heights of some tokens of a word, each by one iterated addition (Lemma 21).
//!
//! As in a merge, every sum that matters takes whole runs of t-tokens, so it is an integer.

use britton_gates::formula::{Array, Bit, Index, Wires, block};

use crate::digits::Number;
use crate::digits::iterated_addition::add_many;
use crate::logic::select::choose;
use crate::tree::heights::{height, rounding, true_sign};
use crate::tree::token::Position;
use crate::{Group, Level};

/// The height of each cell, and its negation.
#[derive(Clone, Copy, Debug)]
pub struct Heights {
    signed: Array<(Number, Number)>,
    rounding: Number,
}
britton_gates::wires!(Heights { signed, rounding });

impl Heights {
    pub fn new(group: Group, level: &Level, cells: Array<Position>) -> Heights {
        let signed = |cell: Position| {
            let down = true_sign(group, cell.token.negative, cell.token.exponent);
            let of = |negative| height(group, level, cell, negative);
            (of(down), of(!down))
        };
        Heights {
            signed: block("heights", || cells.map(signed)),
            rounding: rounding(group, level),
        }
    }

    /// `start` plus the heights of the cells that `takes` picks, or minus them if `subtracts` is 1.
    pub fn add(self, start: Number, subtracts: Bit, takes: impl FnOnce(Index) -> Bit) -> Number {
        block("heights", || {
            let fraction = self.rounding.width();
            let width = self.signed.at(0).0.width() - fraction;
            let rows = Array::new(self.signed.len(), |k| {
                let (up, down) = self.signed.at(k);
                choose(subtracts, down, up).masked(takes(k))
            });
            let own = self.rounding.below(start.resized(width));
            add_many(rows.then([own].into()))
                .total()
                .digits(fraction, width)
        })
    }

    /// The heights of the cells that `takes` picks.
    pub fn sum(self, takes: impl FnOnce(Index) -> Bit) -> Number {
        self.add(self.rounding.low(0), Bit::ZERO, takes)
    }
}
