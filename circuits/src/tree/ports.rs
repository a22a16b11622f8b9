//! The ports through which the tree shows its segments. The readers are in `crate::wiring`.

use britton_gates::formula::{Array, Bit, block, output, probe};

use super::state::State;
use super::token::{Token, spelled_out};
use crate::digits::Number;
use crate::digits::compaction::compact;
use crate::power::input::write_marking;
use crate::{Group, Request};

/// The five flags of a position that holds one thing: b^±1, c, t, unit, and the sign.
fn flags(token: Token) -> Array<Bit> {
    let negative = token.negative | token.inverse_b;
    [token.has_letter(), token.c, token.t, token.unit, negative].into()
}

/// The same for a leaf, with b⁻¹ on a sixth wire, which takes no gate.
fn leaf_flags(token: Token) -> Array<Bit> {
    let Token { b, c, t, unit, .. } = token;
    [b, c, t, unit, token.negative, token.inverse_b].into()
}

/// Outputs the one segment, as [`decode_reduced_word`](crate::decode_reduced_word) reads it.
pub fn output_word(group: Group, state: State) {
    block("result", || {
        let word = state.tokens().at(0);
        let marking = |number: Number| write_marking(compact(number.resized(state.nodes.nodes())));
        let mut exponents = word.map(|token| marking(token.exponent));
        if group.shares_positions() {
            // Each position is spelled out in three, of which the middle one has the token.
            let spelled = |own| Array::from([own]).slice(-1, Token::PARTS);
            exponents = exponents.map(spelled).flatten();
        }
        output("tokens", spelled_out(group, word).map(flags));
        output("exponents", exponents);
        output("nodes", state.nodes.places.map(marking));
    })
}

/// Names the wires that [`decode_levels`](crate::decode_levels) reads. The leaves are level 0.
pub fn probe_level(request: Request, state: State, level: u32) {
    let group = request.group;
    let has_ring_budget = request.rings.is_some();
    let words = state.tokens().map(|word| spelled_out(group, word));
    let name = |port: &str| format!("level {level} {port}");
    let flags = if level == 0 { leaf_flags } else { flags };
    let flags = block("rewrite", || words.map(|word| word.map(flags)));
    probe(&name("tokens"), flags);
    let exponents = words.map(|word| word.map(|token| token.exponent.wires()));
    probe(&name("exponents"), exponents);
    if state.is_general {
        probe(&name("places"), state.nodes.places.map(Number::wires));
        probe(&name("marks"), state.marks);
    }
    if state.is_general || has_ring_budget {
        probe(&name("overflow"), state.overflow.any);
    }
}
