//! From the letters of the input to the first tokens.

use britton_gates::formula::{Array, Bit, Wires, block};

use super::state::Token;
use crate::digits::{Digit, Number};
use crate::{Group, Plan};

/// One position of the input. The generator's number is 0 for none, 1 for a, 2 for b and 3 for t.
#[derive(Clone, Copy, Debug)]
pub struct Letter {
    inverse: Bit,
    low: Bit,
    high: Bit,
}
britton_gates::wires!(Letter { inverse, low, high });

impl From<Array<Bit>> for Letter {
    fn from(bits: Array<Bit>) -> Letter {
        Letter {
            inverse: bits.at(0),
            low: bits.at(1),
            high: bits.at(2),
        }
    }
}

/// A letter as a reduced segment. For p > 1 it has three positions, since a = b⁻¹ t b.
pub fn tokens(group: Group, Letter { inverse, low, high }: Letter) -> Array<Token> {
    let (is_a, is_b) = (low & !high, high & !low);
    let exponent = Number::constant(group.base(), 0, 0);
    let bare = Token {
        b: is_b,
        c: Bit::ZERO,
        t: Bit::ZERO,
        unit: Bit::ZERO,
        negative: inverse,
        exponent,
        remainder: Digit::constant(1, 0),
    };
    if group.p() == 1 {
        return [Token {
            c: is_a,
            t: low & high,
            ..bare
        }]
        .into();
    }
    let conjugator = |negative: bool| Token {
        b: is_a,
        negative: negative.into(),
        ..bare.zeroed()
    };
    [
        conjugator(true),
        Token { unit: low, ..bare },
        conjugator(false),
    ]
    .into()
}

/// One segment for each leaf of the tree.
pub fn leaves(plan: &Plan, letters: Array<Letter>) -> Array<Array<Token>> {
    let segments = block("leaves", || {
        letters.map(|letter| tokens(plan.request().group, letter))
    });
    let octets = segments.chunks(plan.octet);
    Array::new(1 << plan.levels().len(), |leaf| {
        octets.get(leaf / 8).get(leaf % 8)
    })
}
