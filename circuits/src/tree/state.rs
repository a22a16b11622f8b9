//! What passes from one level to the next: tokens, and the power circuit of their exponents.

use britton_gates::formula::{Array, Bit, block, output, probe};

use crate::digits::coding::decode_signed;
use crate::digits::compaction::compact;
use crate::digits::{Digit, Number};
use crate::logic::select::OneHot;
use crate::power::PowerCircuit;
use crate::power::input::write_marking;
use crate::power::rebuild::rebuild;
use crate::{Group, Level};

/// One position. At most one kind is set, and none if it is dead. With v = ±q^exponent, where q
/// keeps its sign, the kinds are b^±1, c^v, t^(p·v) and the unit t^±1, which only p > 1 has. For
/// |q| = 1 the value is v = ±2^exponent, and only a tower on the input has an exponent but 0.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub b: Bit,
    pub c: Bit,
    pub t: Bit,
    pub unit: Bit,
    pub negative: Bit,
    /// 0 unless this is a c-token or a t-token. The t-tokens that one pinch leaves may be fractions,
    /// but their values v add up to an integer.
    pub exponent: Number,
    /// The height modulo [`Group::coprime`]. What a pinch leaves has the remainder 0 in all.
    pub remainder: Digit,
}
britton_gates::wires!(Token {
    b,
    c,
    t,
    unit,
    negative,
    exponent,
    remainder
});

impl Token {
    fn flags(self) -> Array<Bit> {
        [self.b, self.c, self.t, self.unit, self.negative].into()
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

/// Reduced segments that are ready for a level.
#[derive(Clone, Copy, Debug)]
pub struct State {
    pub segments: Array<Array<Position>>,
    pub nodes: PowerCircuit,
    /// A budget has run out, and the rest is nonsense.
    pub overflow: Bit,
    /// For the trace: the nodes are not the constant chain.
    is_general: bool,
}

/// The hot digit for the exponents in `-fraction_digits..end`.
fn small_power(token: Token, level: &Level, end: i64) -> OneHot {
    decode_signed(
        token.exponent,
        -level.fraction_digits,
        end,
        token.t | token.unit,
    )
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
            let tokens = segments.flatten();
            let numbers = tokens.map(|token| {
                let is_node = (token.t | token.unit) & !token.exponent.is_negative();
                (token.exponent.resized(nodes.nodes()), is_node)
            });
            let group_size = level.half * segments.len().min(2);
            let rebuilt = rebuild(nodes, numbers, group_size, capacity);
            let positions = Array::new(tokens.len(), |i| {
                let token = tokens.at(i);
                let power = small_power(token, level, 0);
                Position {
                    token: Token {
                        exponent: rebuilt.markings.at(i).value(),
                        ..token
                    },
                    power: power.then(rebuilt.node_of.at(i)),
                }
            });
            State {
                segments: positions.chunks(level.half),
                nodes: rebuilt.nodes,
                overflow: if level.may_overflow {
                    rebuilt.overflow
                } else {
                    Bit::ZERO
                },
                is_general: true,
            }
        })
    }

    /// The state for the level `next`, from the segments that this state's level has made.
    pub fn advance(self, group: Group, merged: Array<Array<Token>>, next: &Level) -> State {
        let segments = merged.map(|segment| segment.slice(0, next.half));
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

    /// Outputs the one segment, as [`decode_reduced_word`](crate::decode_reduced_word) reads it.
    pub fn output(self) {
        let tokens = self.segments.at(0).map(|position| position.token);
        let marking = |number: Number| write_marking(compact(number.resized(self.nodes.nodes())));
        output("tokens", tokens.map(Token::flags));
        output("exponents", tokens.map(|token| marking(token.exponent)));
        output("nodes", self.nodes.places.map(marking));
    }

    /// Names the wires that [`decode_levels`](crate::decode_levels) reads.
    pub fn probe(self, level: u32) {
        let tokens = self
            .segments
            .map(|segment| segment.map(|position| position.token));
        let wires = |number: Number| number.map(|digit| digit.0);

        probe(
            &format!("level {level} tokens"),
            tokens.map(|segment| segment.map(Token::flags)),
        );
        let exponents = tokens.map(|segment| segment.map(|token| wires(token.exponent)));
        probe(&format!("level {level} exponents"), exponents);
        if self.is_general {
            probe(
                &format!("level {level} places"),
                self.nodes.places.map(wires),
            );
            probe(&format!("level {level} overflow"), self.overflow);
        }
    }
}
