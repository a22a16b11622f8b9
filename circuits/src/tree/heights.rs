//! Heights, and the shifted exponent of every token.
//!
//! Let H_i be the height of the left blocks of the rings of row 1 inside ring i. The value that
//! enters ring i is y = q^H_i · z, and each token adds one term ±q^x to z, whose *shifted exponent*
//! x does not depend on i. Each side works from its own tokens, the right one with its heights
//! negated. They agree on H_i as long as the conditions of row 1 hold.

use britton_gates::formula::{Array, Bit, block};

use super::height_sums::{Summand, sums};
use super::rings::Side;
use super::state::{Position, Token};
use crate::digits::Number;
use crate::digits::coding::{is_odd, shifted_pattern, signed_constant};
use crate::digits::digit_count;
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
        let rounding = rounding(group, level);
        let summands = Array::new(half, |i| {
            let (token, role) = (tokens.at(i), roles.at(i));
            Summand {
                height: heights.at(i),
                row1: role.row1,
                joins: !token.b,
                moves_in: token.c & !role.row3,
                moves_out: token.c & role.row3,
                own: rounding.below(shift_of(group, token).resized(level.nodes)),
            }
        });
        sums(summands).map(|sum| sum.total().digits(fraction, level.nodes))
    })
}
