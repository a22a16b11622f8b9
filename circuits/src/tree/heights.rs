//! Heights, and the shifted exponent of every token (Lemma 57).
//!
//! Let H_i be the height of the left blocks of the rises inside ring i. The value that enters ring
//! i is y = q^H_i · z, and each token adds one term ±q^x to z, whose *shifted exponent* x does not
//! depend on i. Each side works from its own tokens, the right one with its heights negated. They
//! agree on H_i as long as the conditions of the rises hold.

use britton_gates::formula::{Array, Bit, Wires, any, block};

use super::height_sums::{Height, Stretch, Summand};
use super::rings::Role;
use super::token::{Position, Token};
use crate::digits::addition::add;
use crate::digits::coding::{is_odd, shifted_pattern, signed_constant};
use crate::digits::{Number, digit_count};
use crate::logic::select::choose;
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
    let width = level.fraction_digits + level.shifted_digits;
    shifted_pattern(position.power, pattern, negative, width)
}

/// 1/q, in the digits after the point.
pub fn rounding(group: Group, level: &Level) -> Number {
    Number::constant(group.base(), 1, 1).digits(1 - level.fraction_digits, level.fraction_digits)
}

/// The height of a bundle of one position or two, whose t-tokens have the given signs.
fn bundle_height(group: Group, level: &Level, bundle: Array<(Position, Bit)>) -> Number {
    let (first, negative) = bundle.at(0);
    if bundle.len().is_at_most(1) {
        return height(group, level, first, negative);
    }
    // The two tokens have one exponent, so their sum is that power times a number from −2 to 2.
    let (base, digits) = (group.base(), digit_count(2, group.base()));
    let signs = bundle.map(|(position, negative)| {
        signed_constant(base, digits + 1, 1, negative).masked(position.token.t)
    });
    let factor = add(signs.at(0), signs.at(1));
    let power = bundle.map(|(position, _)| position.power).columns(any);
    let width = level.fraction_digits + level.shifted_digits;
    shifted_pattern(power, factor.low(digits), factor.is_negative(), width)
}

/// One iterated addition for each position of a side:
///
/// - Every position loses H_i. One in a rise also loses the heights further in within its ring, so
///   that the ring's letter gets −H_(i+1).
/// - A c-token moves to the inner end of its block, where it meets y, and loses the height that it
///   passes.
/// - In a plus–plus ring it moves to the outer end instead and gains that height, since there y is a
///   power of t.
///
/// The sums that matter are integers. So heights that are too small to show can be made up for by
/// adding 1/q and cutting off the fraction.
pub fn shifted_exponents(
    group: Group,
    level: &Level,
    side: Array<Position>,
    roles: Array<Role>,
) -> Array<Number> {
    block("heights", || {
        // For p > 1 a letter may stand between the units of two neighbours.
        let bundle = if group.has_roots() { 1 } else { level.bundle };
        let heights = |negated: bool| {
            let signed = Array::new(side.len(), |i| {
                let (position, downward) = (side.at(i), roles.at(i).downward);
                let downward = true_sign(group, downward, shift_of(group, position.token));
                (position, if negated { !downward } else { downward })
            });
            (signed.chunks(bundle)).map(|bundle| bundle_height(group, level, bundle))
        };
        let (gained, lost) = (heights(false), heights(true));
        let (rounding, digits) = (rounding(group, level), level.shifted_digits);
        let positions = Array::new(side.len(), |i| {
            let (token, role) = (side.at(i).token, roles.at(i));
            Summand {
                has_height: token.has_height(),
                in_rise: role.minus_plus,
                joins: !role.minus & !roles.get(i + 1).plus,
                moves_in: token.c & !role.plus_plus,
                moves_out: token.c & role.plus_plus,
                own: rounding.below(shift_of(group, token).resized(digits)),
            }
        });
        let heights = Array::new(gained.len(), |m| Height {
            gained: gained.at(m),
            lost: lost.at(m),
        });
        let stretch = Stretch {
            positions,
            heights,
            bundle,
        };
        (stretch.sums(level.rounds())).map(|sum| sum.total().digits(level.fraction_digits, digits))
    })
}
