//! What passes from one level to the next: tokens, and the power circuit of their exponents.

use britton_gates::formula::{Array, Bit, Size, Wires, any, block};

use super::token::{Position, Token};
use crate::digits::Number;
use crate::digits::coding::decode_signed;
use crate::logic::select::OneHot;
use crate::logic::unary::Count;
use crate::power::rebuild::rebuild;
use crate::power::{Outline, PowerCircuit};
use crate::{Group, Level};

/// Reduced segments that are ready for a level.
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub segments: Array<Array<Position>>,
    pub nodes: PowerCircuit,
    /// The same nodes, in the form in which a schema hands them to the next round.
    pub outline: Outline,
    /// For the probes: the node of each mark. All other nodes of a general level are guards.
    pub marks: Array<OneHot>,
    /// A budget has run out, and the rest is nonsense.
    pub overflow: Bit,
    /// The nodes are not the constant chain.
    pub is_general: bool,
}

/// The hot digit for the exponents in `-fraction_digits..end`.
fn small_power(token: Token, level: &Level, end: Size) -> OneHot {
    let start = -level.fraction_digits;
    decode_signed(token.exponent, start, end, token.has_height())
}

/// The one exponent of a bundle's tokens, and how many of them need a node for their value.
fn demand(bundle: Array<Token>, digits: Size) -> (Number, Count) {
    let exponent = bundle.map(|token| token.exponent).columns(any);
    let needs = bundle.map(|token| token.has_height() & !token.exponent.is_negative());
    (exponent.resized(digits), Count::of(needs, bundle.len()))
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
            outline: Outline::chain(group.base(), level.nodes),
            marks: Array::new(0, |_| Array::new(0, |_| Bit::ZERO)),
            overflow: Bit::ZERO,
            is_general: false,
        }
    }

    /// Segments whose exponents lie on `nodes`, for a general level. This is where the new
    /// t-tokens get their nodes.
    pub fn on_new_nodes(
        segments: Array<Array<Token>>,
        nodes: PowerCircuit,
        level: &Level,
    ) -> State {
        let capacity = level.capacity.expect("a general level has a capacity");
        block("power-circuit", || {
            let bundles = segments.map(|segment| segment.chunks(level.bundle));
            let in_segment = bundles.at(0).len();
            let demands = bundles.flatten().map(|x| demand(x, nodes.nodes()));
            let rebuilt = rebuild(
                nodes,
                demands.map(|(exponent, _)| exponent),
                demands.map(|(_, demand)| demand),
                in_segment * segments.len().min(2),
                capacity,
            );
            let exponents = rebuilt.markings.map(|marking| marking.value());
            let segments = Array::new(segments.len(), |s| {
                Array::new(level.segment_len, |i| {
                    let (token, bundle) = (segments.at(s).at(i), s * in_segment + i / level.bundle);
                    let own = |wires: Bit| if level.bundle > 1 { wires } else { Bit::ONE };
                    let exponent = exponents.at(bundle).masked(own(token.c | token.t));
                    let node = rebuilt.node_of.at(bundle).masked(own(token.has_height()));
                    Position {
                        token: Token { exponent, ..token },
                        power: small_power(token, level, 0.into()).then(node),
                    }
                })
            });
            State {
                segments,
                nodes: rebuilt.nodes,
                outline: rebuilt.outline,
                marks: rebuilt.marks,
                overflow: rebuilt.overflow & level.may_overflow.into(),
                is_general: true,
            }
        })
    }

    /// The state for the level `next`, from the segments that this state's level has made.
    pub fn advance(self, group: Group, merged: Array<Array<Token>>, next: &Level) -> State {
        let segments = merged.map(|segment| segment.slice(0, next.segment_len));
        if !next.is_general() {
            return State::on_chain(group, segments, next);
        }
        State::on_new_nodes(segments, self.nodes, next).or_overflow(self.overflow)
    }

    /// The same state, but nonsense also where the wire is 1.
    pub fn or_overflow(self, wire: Bit) -> State {
        State {
            overflow: block("power-circuit", || self.overflow | wire),
            ..self
        }
    }

    /// The tokens of each segment.
    pub fn tokens(self) -> Array<Array<Token>> {
        (self.segments).map(|segment| segment.map(|position| position.token))
    }
}
