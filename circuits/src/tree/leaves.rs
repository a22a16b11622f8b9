//! From the letters of the input to the first tokens, in depth 3. A single letter is
//! Britton-reduced, which starts the induction of Theorem 61.

use britton_gates::formula::{Array, Bit, all, block};

use super::heights::{shift_of, true_sign};
use super::token::Token;
use crate::digits::{Digit, Number};
use crate::{Group, Plan};

/// One position of the input. The generator's number is 0 for none, 1 for a, 2 for b and 3 for t.
#[derive(Clone, Copy, Debug)]
pub struct Letter {
    pub(super) inverse: Bit,
    /// The low bit of the generator's number, which is 1 for a and for t.
    pub(super) low: Bit,
    /// Its high bit, which is 1 for b and for t.
    high: Bit,
}
britton_gates::wires!(Letter { inverse, low, high });

impl Letter {
    /// The input wires of one letter.
    pub const WIRES: i64 = 3;

    /// The letters that follow each other on these wires.
    pub fn read_all(wires: Array<Bit>) -> Array<Letter> {
        wires.chunks(Letter::WIRES).map(Letter::from)
    }
}

impl From<Array<Bit>> for Letter {
    fn from(bits: Array<Bit>) -> Letter {
        Letter {
            inverse: bits.at(0),
            low: bits.at(1),
            high: bits.at(2),
        }
    }
}

/// A letter as a reduced segment. It stands for its generator to the power ±p · |q|^exponent where
/// `is_scaled` is 1, and ±1 elsewhere. For p > 1 the letter a is read as b⁻¹ t b.
pub(super) fn tokens(
    group: Group,
    letter: Letter,
    is_scaled: Bit,
    exponent: Number,
    remainder: Digit,
) -> Array<Token> {
    let Letter { inverse, low, high } = letter;
    let mut token = Token {
        inverse_b: all([high, !low, inverse]),
        c: low & !high,
        t: low & high,
        unit: Bit::ZERO,
        b: all([high, !low, !inverse]),
        negative: low & inverse,
        exponent,
        remainder,
    };
    token.negative = true_sign(group, token.negative, shift_of(group, token));
    if !group.has_roots() {
        return [token].into();
    }
    // If p divides the exponent, b⁻¹ t b would not be reduced.
    let is_c = all([token.c, is_scaled, !remainder.0.get(0)]);
    let is_root = token.c & !is_c;
    let token = Token {
        inverse_b: token.inverse_b | is_root,
        c: is_c,
        t: all([low, is_scaled, !is_c]),
        unit: low & !is_scaled,
        b: token.b | is_root,
        ..token
    };
    if group.shares_positions() {
        [token].into()
    } else {
        token.parts()
    }
}

/// The letters' segments, with empty ones among them so that there is one for each leaf of the
/// tree.
pub(super) fn spread_out(plan: &Plan, segments: Array<Array<Token>>) -> Array<Array<Token>> {
    let eights = segments.chunks(plan.letters_in_eight_leaves);
    Array::new(plan.leaves, |leaf| eights.get(leaf / 8).get(leaf % 8))
}

/// Each letter as a segment.
pub(super) fn single_letters(group: Group, letters: Array<Letter>) -> Array<Array<Token>> {
    let exponent = Number::empty(group.base());
    let remainder = Digit::empty();
    block("leaves", || {
        letters.map(|letter| tokens(group, letter, Bit::ZERO, exponent, remainder))
    })
}

/// One segment for each leaf of the tree.
pub fn leaves(plan: &Plan, letters: Array<Letter>) -> Array<Array<Token>> {
    spread_out(plan, single_letters(plan.request().group, letters))
}
