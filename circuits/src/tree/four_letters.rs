//! Four letters of G(1,q), reduced by direct formulas in place of two levels of merges.
//!
//! A pinch among four letters holds at most two tokens, so no exponent changes. A pair b, b⁻¹
//! pinches if the tokens inside are all powers of a, or cancel. The powers of a become powers of t,
//! and the rest dies. For b⁻¹, b the two kinds change roles. Shorter pinches come first.

use britton_gates::formula::{Array, all, any, block};

use super::token::Token;

/// The Britton-reduced form of four letters, in place. About 20 gates for each letter, and depth 10.
pub fn reduce_four(word: Array<Token>) -> Array<Token> {
    block("four-letters", || {
        let [w0, w1, w2, w3] = [0, 1, 2, 3].map(|i| word.at(i));
        let opposite = |x: Token, y: Token| (x.b & y.inverse_b) | (x.inverse_b & y.b);
        // Whether x is empty, or a token of the kind that a pinch after the letter `opener` keeps.
        let keeps = |opener: Token, x: Token| {
            !any([x.b, x.inverse_b, opener.b & x.t, opener.inverse_b & x.c])
        };
        let middle_cancels = ((w1.c & w2.c) | (w1.t & w2.t)) & (w1.negative ^ w2.negative);

        // Each of these says that the letters at its two positions pinch.
        let pinch01 = opposite(w0, w1);
        let pinch23 = opposite(w2, w3);
        let pinch12 = all([opposite(w1, w2), !pinch01, !pinch23]);
        let pinch02 = all([opposite(w0, w2), keeps(w0, w1), !pinch23]);
        let pinch13 = all([opposite(w1, w3), keeps(w1, w2), !pinch01]);
        let pinch03 =
            opposite(w0, w3) & any([pinch12, middle_cancels, keeps(w0, w1) & keeps(w0, w2)]);

        // Whether each position ends a pinch, or lies within one.
        let pinched = Array::from([
            any([pinch01, pinch02, pinch03]),
            any([pinch01, pinch12, pinch13, pinch02, pinch03]),
            any([pinch23, pinch12, pinch02, pinch13, pinch03]),
            any([pinch23, pinch13, pinch03]),
        ]);
        Array::new(4, |i| {
            let token = word.at(i);
            let pinched = pinched.at(i);
            // A pinch around position 1 starts at position 0, and one around 2 ends at 3.
            let gives_t = i.below(2).pick(w0.b, w3.inverse_b);
            let gives_c = i.below(2).pick(w0.inverse_b, w3.b);
            let c = (token.c & !pinched) | all([token.t, pinched, gives_c]);
            let t = (token.t & !pinched) | all([token.c, pinched, gives_t]);
            Token {
                inverse_b: token.inverse_b & !pinched,
                b: token.b & !pinched,
                negative: token.negative & (c | t),
                c,
                t,
                ..token
            }
        })
    })
}
