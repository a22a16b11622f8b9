//! Cyclic reduction, for which one more merge suffices (Lemma 67).
//!
//! A reduced word is cut directly after its middle letter b^±1, and the back is multiplied by the
//! front. Either a letter of each part outlasts the merge, and then the two letters around the cut
//! are still those of a reduced word, or at most one letter is left. Tokens stay where they are, so
//! from here on the positions of a word form a circle.

use britton_gates::formula::{Array, Bit, Wires, at_least, block, each};

use crate::power::PowerCircuit;
use crate::tree::merge::{Reduced, reduce};
use crate::tree::token::{Position, Token, spelled_out};
use crate::{Group, Level};

/// Which positions of the word spelled out come after its middle letter b^±1, so that at least half
/// of the letters lie before them. One MAJORITY gate for each position.
pub fn back_half(group: Group, word: Array<Position>) -> Array<Bit> {
    block("cyclic-reduction", || {
        let letters = spelled_out(group, word.map(|cell| cell.token)).map(Token::has_letter);
        let len = letters.len();
        Array::new(len, |i| {
            let ahead = each(i, len, |j| !letters.at(j));
            at_least(-i + len, each(0, i, |j| letters.at(j)) + ahead)
        })
    })
}

/// What is left of a position if only some of its parts are kept. It has one part, or three of
/// which the token is the middle one.
fn kept(position: Position, parts: Array<Bit>) -> Position {
    let mut kept = position.masked(parts.at(parts.len() / 2));
    kept.token.inverse_b = position.token.inverse_b & parts.at(0);
    kept.token.b = position.token.b & parts.last();
    kept
}

/// The cyclically reduced form of a reduced word that enters `level`, for the level `next`. It
/// costs one merge.
pub fn cyclically_reduce(
    group: Group,
    level: &Level,
    word: Array<Position>,
    nodes: PowerCircuit,
    next: &Level,
) -> Reduced {
    let len = word.len();
    let is_back = back_half(group, word);
    // Both factors keep all positions, with zeros in those of the other. The back comes first.
    let factors = block("cyclic-reduction", || {
        Array::new(2, |factor| {
            let keeps = is_back.map(|is_back| factor.above(0).pick(!is_back, is_back));
            let keeps_parts = keeps.chunks(keeps.len() / len);
            Array::new(len, |i| kept(word.at(i), keeps_parts.at(i)))
        })
    });
    let product = reduce(group, level, factors, nodes, next);
    let tokens = block("cyclic-reduction", || {
        Array::new(len, |i| product.tokens.at(i).or(product.tokens.at(i + len)))
    });
    Reduced { tokens, ..product }
}
