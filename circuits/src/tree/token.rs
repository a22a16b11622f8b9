//! What one position of a segment holds. This is our form of the paper's power circuit
//! representation of a word (Definition 58).

use britton_gates::formula::{Array, Bit, Wires};

use crate::Group;
use crate::digits::{Digit, Number};
use crate::logic::select::OneHot;

/// One position, which reads b⁻¹, a token and b, each if it is there. Only an a in a group with
/// p > 1 fills more than one of the three.
///
/// With v = ±q^exponent, where q keeps its sign, a token is c^v, t^(p·v) or the unit t^±1, which
/// only p > 1 has. For |q| = 1 the value is v = ±2^exponent, and only a tower on the input has an
/// exponent but 0.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub inverse_b: Bit,
    pub c: Bit,
    pub t: Bit,
    pub unit: Bit,
    pub b: Bit,
    /// The sign of v, or of the unit. It is 0 without a token.
    pub negative: Bit,
    /// 0 unless this is a c-token or a t-token. The t-tokens that one pinch leaves may be
    /// fractions, but their values v add up to an integer.
    pub exponent: Number,
    /// The height modulo [`Group::coprime`]. What a pinch leaves has the remainder 0 in all.
    pub remainder: Digit,
}
britton_gates::wires!(Token {
    inverse_b,
    c,
    t,
    unit,
    b,
    negative,
    exponent,
    remainder
});

impl Token {
    /// The positions that [`Token::parts`] makes of one.
    pub const PARTS: i64 = 3;

    /// Whether the position holds a letter b^±1.
    pub fn has_letter(self) -> Bit {
        self.inverse_b | self.b
    }

    /// Whether the token is a power of t.
    pub fn has_height(self) -> Bit {
        self.t | self.unit
    }

    /// The letter b⁻¹, the token and the letter b, each in a position of its own.
    pub fn parts(self) -> Array<Token> {
        let nothing = self.zeroed();
        let before = Token {
            inverse_b: self.inverse_b,
            ..nothing
        };
        let alone = Token {
            inverse_b: Bit::ZERO,
            b: Bit::ZERO,
            ..self
        };
        let after = Token {
            b: self.b,
            ..nothing
        };
        [before, alone, after].into()
    }
}

/// The same word, with at most one letter b^±1 or token in each position.
pub fn spelled_out(group: Group, word: Array<Token>) -> Array<Token> {
    if group.shares_positions() {
        word.map(Token::parts).flatten()
    } else {
        word
    }
}

/// A token that is ready for a level.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub token: Token,
    /// For a t-token or a unit, which digit of a sum of heights is |q|^exponent: first the digits
    /// after the point, then the nodes. None is hot for a smaller fraction.
    pub power: OneHot,
}
britton_gates::wires!(Position { token, power });
