//! Heights, and the shifted exponent of every token.
//!
//! Let H_i be the height of the left blocks of the rings of row 1 inside ring i. The value that
//! enters ring i is y = q^H_i · z, and each token adds one term ±q^x to z, whose *shifted exponent*
//! x does not depend on i. Each side works from its own tokens, the right one with its heights
//! negated. They agree on H_i as long as the conditions of row 1 hold.

use britton_gates::formula::{Array, Bit, Wires, all, block, each};

use super::rings::Side;
use super::state::{Position, Token};
use crate::digits::Number;
use crate::digits::coding::{is_odd, shifted_pattern, signed_constant};
use crate::digits::digit_count;
use crate::digits::iterated_addition::add_many;
use crate::logic::select::{OneHot, choose};
use crate::{Group, Level};

/// The sign of `±q^exponent`, from the sign in front.
pub fn true_sign(group: Group, negative: Bit, exponent: Number) -> Bit {
    if group.q() < 0 {
        negative ^ is_odd(exponent)
    } else {
        negative
    }
}

/// The power of q in a token's value. For |q| = 1 the sign has taken that in.
pub fn shift_of(group: Group, token: Token) -> Number {
    if group.is_flat() {
        token.exponent.low(0)
    } else {
        token.exponent
    }
}

/// ±1 for a unit and ±p for any other token, in the few digits of a pattern.
pub fn token_pattern(group: Group, token: Token, negative: Bit) -> Number {
    let (base, p) = (group.base(), group.p());
    let constant = |magnitude| signed_constant(base, digit_count(p, base), magnitude, negative);
    if p == 1 {
        constant(1)
    } else {
        choose(token.unit, constant(1), constant(p))
    }
}

/// A token's height with the given sign, and with digits after the point.
pub fn height(group: Group, level: &Level, position: Position, negative: Bit) -> Number {
    let pattern = token_pattern(group, position.token, negative);
    let width = level.fraction_digits + level.nodes;
    shifted_pattern(position.power, pattern, negative, width)
}

/// 1/q, in the digits after the point.
pub fn rounding(group: Group, level: &Level) -> Number {
    Number::constant(group.base(), 1, 1).digits(1 - level.fraction_digits, level.fraction_digits)
}

/// Each token's outward height and its negation.
fn heights(
    group: Group,
    level: &Level,
    side: Side,
    powers: Array<OneHot>,
) -> Array<(Number, Number)> {
    Array::new(powers.len(), |i| {
        let (token, power) = (side.tokens.at(i), powers.at(i));
        let signed = |negative| height(group, level, Position { token, power }, negative);
        let downward = true_sign(group, side.roles.at(i).downward, shift_of(group, token));
        (signed(downward), signed(!downward))
    })
}

/// One iterated addition for each position of a side:
///
/// - Every position loses H_i. One in a ring of row 1 also loses the heights further in within its
///   ring, so that the ring's letter gets −H_(i+1).
/// - A c-token moves to the inner end of its block, where it meets y, and loses the height that it
///   passes.
/// - In row 3 it moves to the outer end instead and gains that height, since there y is a power of t.
///
/// The sums that matter are integers. So heights that are too small to show can be made up for by
/// adding 1/q and cutting off the fraction.
pub fn shifted_exponents(
    group: Group,
    level: &Level,
    side: Side,
    powers: Array<OneHot>,
) -> Array<Number> {
    block("heights", || {
        let Side { tokens, roles } = side;
        let (half, fraction) = (level.half, level.fraction_digits);
        let heights = heights(group, level, side, powers);
        let same_ring = Array::new(half, |outer| {
            Array::between(half, 0, outer, |inner| {
                all(each(inner, outer, |k| !tokens.at(k).b))
            })
        });
        let rounding = rounding(group, level);
        Array::new(half, |i| {
            let (token, role) = (tokens.at(i), roles.at(i));
            let (moves_in, moves_out) = (role.row1 | (token.c & !role.row3), token.c & role.row3);
            let lost = Array::between(half, 0, i, |j| {
                same_ring.at(i).at(j).choose(moves_in, roles.at(j).row1)
            });
            let gained = Array::between(half, i + 1, half, |j| same_ring.at(j).at(i) & moves_out);
            let others = Array::new(half - 1, |j| {
                let (inner, outer) = (
                    (lost.at(j), heights.at(j).1),
                    (gained.at(j + 1), heights.at(j + 1).0),
                );
                let (counts, height) = j.below(i).pick(inner, outer);
                height.masked(counts)
            });
            let own = rounding.below(shift_of(group, token).resized(level.nodes));
            add_many(others.then([own].into()))
                .total()
                .digits(fraction, level.nodes)
        })
    })
}
