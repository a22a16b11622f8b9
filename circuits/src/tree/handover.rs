//! What a level leaves for a general level: tokens, and the new power circuit of their exponents.
//!
//! The exponents and the places of the nodes are still compact markings here. Turning them into
//! numbers runs beside the first steps of the next level, so this is where a schema parts two rounds.

use britton_gates::formula::{Array, Bit, Size, Wires, any, block, output, previous};

use super::state::small_power;
use super::token::{Position, Token};
use crate::digits::compaction::Marking;
use crate::digits::{Digit, Number};
use crate::logic::select::OneHot;
use crate::logic::unary::Count;
use crate::power::input::{marking_wires, read_digit, write_marking};
use crate::power::rebuild::{Rebuilt, rebuild};
use crate::power::{Outline, PowerCircuit};
use crate::{Group, Level};

/// Something for each segment and each of its positions.
type ByPosition<T> = Array<Array<T>>;

/// The segments that enter a general level, and its nodes.
#[derive(Clone, Copy, Debug)]
pub struct Handover {
    /// The tokens. Their own exponents are out of date.
    tokens: ByPosition<Token>,
    /// For a t-token that is a fraction, which digit after the point it is.
    fractions: ByPosition<OneHot>,
    /// The exponent of each bundle of the whole word.
    exponents: Array<Marking>,
    /// The node for the value of each bundle's t-tokens.
    node_of: Array<OneHot>,
    pub nodes: Outline,
}

/// What the tokens of one bundle ask of the new power circuit.
#[derive(Clone, Copy, Debug)]
struct Demand {
    /// Their one exponent.
    exponent: Number,
    /// How many of them need a node for their value.
    terms: Count,
}
britton_gates::wires!(Demand { exponent, terms });

impl Demand {
    fn of(bundle: Array<Token>, digits: Size) -> Demand {
        let exponent = bundle.map(|token| token.exponent).columns(any);
        let needs_node = bundle.map(|token| token.has_height() & !token.exponent.is_negative());
        Demand {
            exponent: exponent.resized(digits),
            terms: Count::of(needs_node, bundle.len()),
        }
    }
}

impl Handover {
    /// Moves segments whose exponents lie on `old` to new nodes, which are those of the level
    /// `next`. This is where the new t-tokens get their nodes. O((P + W)³) gates for P positions in
    /// all, in constant depth.
    pub fn new(tokens: ByPosition<Token>, old: PowerCircuit, next: &Level) -> (Handover, Rebuilt) {
        block("power-circuit", || {
            let bundles = tokens.map(|segment| segment.chunks(next.bundle));
            let in_one_merge = bundles.at(0).len() * tokens.len().min(2);
            let demands = bundles
                .flatten()
                .map(|bundle| Demand::of(bundle, old.nodes()));
            let rebuilt = rebuild(
                old,
                demands.map(|demand| demand.exponent),
                demands.map(|demand| demand.terms),
                in_one_merge,
                next.general_capacity(),
            );
            let fraction = |token| small_power(token, next, 0.into());
            let handover = Handover {
                tokens,
                fractions: tokens.map(|segment| segment.map(fraction)),
                exponents: rebuilt.markings,
                node_of: rebuilt.node_of,
                nodes: rebuilt.outline,
            };
            (handover, rebuilt)
        })
    }

    /// Segments whose exponents are all 0, on a constant chain that is as long as `next` has nodes.
    pub fn of_short_segments(group: Group, tokens: ByPosition<Token>, next: &Level) -> Handover {
        let nodes = Outline::chain(group.base(), next.nodes);
        let zero = nodes.firsts.at(0);
        let lowest_node = nodes.starts;
        let no_fraction = Array::new(next.fraction_digits, |_| Bit::ZERO);
        let bundles = tokens.len() * next.bundles();
        Handover {
            tokens,
            fractions: tokens.map(|segment| segment.map(|_| no_fraction)),
            exponents: Array::new(bundles, |_| zero),
            node_of: Array::new(bundles, |_| lowest_node),
            nodes,
        }
    }

    /// The segments, with each token's exponent and power, for the level that they enter.
    pub fn segments(self, level: &Level) -> ByPosition<Position> {
        // A bundle's wires go only to those of its positions that have a token.
        let own = |wire: Bit| if level.bundle > 1 { wire } else { Bit::ONE };
        block("power-circuit", || {
            let exponents = self.exponents.map(Marking::value);
            Array::new(self.tokens.len(), |segment| {
                Array::new(level.segment_len, |i| {
                    let token = self.tokens.at(segment).at(i);
                    let bundle = segment * level.bundles() + i / level.bundle;
                    let exponent = exponents.at(bundle).masked(own(token.c | token.t));
                    let node = self.node_of.at(bundle).masked(own(token.has_height()));
                    Position {
                        token: Token { exponent, ..token },
                        power: self.fractions.at(segment).at(i).then(node),
                    }
                })
            })
        })
    }

    /// Outputs it as the ports of a round.
    pub fn output(self, group: Group) {
        let output_flag = |name, flag: fn(Token) -> Bit| {
            output(name, self.tokens.map(|segment| segment.map(flag)));
        };
        output_flag("inverse-b", |token| token.inverse_b);
        output_flag("c", |token| token.c);
        output_flag("t", |token| token.t);
        output_flag("b", |token| token.b);
        output_flag("negative", |token| token.negative);
        if group.has_roots() {
            output_flag("unit", |token| token.unit);
        }
        output("fractions", self.fractions);
        output("exponents", self.exponents.map(write_marking));
        output("nodes-of-values", self.node_of);
        output("chain-starts", self.nodes.starts);
        output("first-places", self.nodes.firsts.map(write_marking));
    }

    /// What the round before has [output](Self::output) for a level with so many segments. Chains that
    /// it did not have read as zeros.
    pub fn previous(group: Group, segments: Size, level: &Level) -> Handover {
        let base = group.base();
        let markings = |name, count| {
            let shape = [count, level.nodes, marking_wires(base, 1.into())];
            let wires: Array<Array<Array<Bit>>> = previous(name, &shape);
            wires.map(|digits| Marking(digits.map(|digit| read_digit(digit, base))))
        };
        let bundles = segments * level.bundles();
        let fractions = [segments, level.segment_len, level.fraction_digits];
        Handover {
            tokens: previous_tokens(group, [segments, level.segment_len]),
            fractions: previous("fractions", &fractions),
            exponents: markings("exponents", bundles),
            node_of: previous("nodes-of-values", &[bundles, level.nodes]),
            nodes: Outline {
                starts: previous("chain-starts", &[level.nodes]),
                firsts: markings("first-places", level.general_capacity().chains()),
            },
        }
    }
}

fn previous_tokens(group: Group, shape: [Size; 2]) -> ByPosition<Token> {
    let token = |segment, i| {
        let flag = |name| previous::<ByPosition<Bit>>(name, &shape).at(segment).at(i);
        Token {
            inverse_b: flag("inverse-b"),
            c: flag("c"),
            t: flag("t"),
            unit: if group.has_roots() {
                flag("unit")
            } else {
                Bit::ZERO
            },
            b: flag("b"),
            negative: flag("negative"),
            exponent: Number::empty(group.base()),
            remainder: Digit::empty(),
        }
    };
    let [segments, len] = shape;
    Array::new(segments, |segment| Array::new(len, |i| token(segment, i)))
}
