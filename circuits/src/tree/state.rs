//! What passes from one level to the next: tokens, and the power circuit of their exponents.

use britton_gates::formula::{Array, Bit, Size, any, block};

use super::handover::Handover;
use super::merge::Reduced;
use super::overflow::Overflow;
use super::token::{Position, Token};
use crate::digits::coding::decode_signed;
use crate::logic::select::OneHot;
use crate::power::PowerCircuit;
use crate::{Group, Level};

/// Reduced segments that are ready for a level.
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub segments: Array<Array<Position>>,
    pub nodes: PowerCircuit,
    /// For the probes: the node of each mark. All other nodes of a general level are guards.
    pub marks: Array<OneHot>,
    /// If a budget has run out, the rest is nonsense.
    pub overflow: Overflow,
    /// The nodes are not the constant chain.
    pub is_general: bool,
}

/// For a token with a height, where its exponent lies in `-fraction_digits..end`, if it does.
pub(super) fn small_power(token: Token, level: &Level, end: Size) -> OneHot {
    let start = -level.fraction_digits;
    decode_signed(token.exponent, start, end, token.has_height())
}

impl State {
    /// Segments whose exponents are plain numbers, for a level on the constant chain.
    pub fn on_chain(group: Group, segments: Array<Array<Token>>, level: &Level) -> State {
        let position = |token| Position {
            token,
            power: small_power(token, level, level.powers),
        };
        State {
            segments: block("heights", || segments.map(|segment| segment.map(position))),
            nodes: PowerCircuit::chain(group.base(), level.nodes),
            marks: Array::new(0, |_| Array::new(0, |_| Bit::ZERO)),
            overflow: Overflow::NONE,
            is_general: false,
        }
    }

    /// Segments whose exponents lie on `nodes`, for a general level.
    pub fn on_new_nodes(
        segments: Array<Array<Token>>,
        nodes: PowerCircuit,
        level: &Level,
    ) -> State {
        let (handover, rebuilt) = Handover::new(segments, nodes, level);
        State {
            segments: handover.segments(level),
            nodes: rebuilt.nodes,
            marks: rebuilt.marks,
            overflow: Overflow::of_nodes(rebuilt.overflow & level.may_overflow.into()),
            is_general: true,
        }
    }

    /// The state for the level `next`, from the segments that this state's level has made.
    pub fn advance(self, group: Group, merged: Array<Reduced>, next: &Level) -> State {
        let segments = merged.map(|merge| merge.tokens.slice(0, next.segment_len));
        let out_of_rings = block("rings", || any(merged.each(|merge| merge.out_of_rings)));
        let state = if next.is_general() {
            State::on_new_nodes(segments, self.nodes, next)
        } else {
            State::on_chain(group, segments, next)
        };
        state.after(self.overflow.then(Overflow::of_rings(out_of_rings)))
    }

    /// The same state, if it was made from wires with this overflow.
    pub fn after(self, earlier: Overflow) -> State {
        State {
            overflow: earlier.then(self.overflow),
            ..self
        }
    }

    /// The tokens of each segment.
    pub fn tokens(self) -> Array<Array<Token>> {
        let tokens = |segment: Array<Position>| segment.map(|position| position.token);
        self.segments.map(tokens)
    }
}
