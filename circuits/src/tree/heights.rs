//! Heights, and the shifted exponent of every token (Lemma 57).
//!
//! Let H_i be the height of the left blocks of the rises inside ring i. The value that enters ring
//! i is y = q^H_i · z, and each token adds one term ±q^x to z, whose *shifted exponent* x does not
//! depend on i. Each side works from its own tokens, the right one with its heights negated. They
//! agree on H_i as long as the conditions of the rises hold.

use britton_gates::formula::{Array, Bit, Wires, any, block};

use super::height_sums::{Stretch, Summand};
use super::rings::Role;
use super::token::{Position, Token};
use crate::digits::addition::add;
use crate::digits::coding::{is_odd, shifted_pattern, signed_constant};
use crate::digits::{Number, digit_count};
use crate::logic::select::choose;
use crate::{Group, Level};

/// The height of some tokens, and its negation.
#[derive(Clone, Copy, Debug)]
pub struct Height {
    pub gained: Number,
    pub lost: Number,
}
britton_gates::wires!(Height { gained, lost });

/// A position, and the sign with which its height is to count.
#[derive(Clone, Copy, Debug)]
struct SignedPosition {
    position: Position,
    negative: Bit,
}
britton_gates::wires!(SignedPosition { position, negative });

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
    let base = group.base();
    let p = group.p();
    let constant = |magnitude| signed_constant(base, digit_count(p, base), magnitude, negative);
    if p == 1 {
        constant(1)
    } else {
        choose(token.unit, constant(1), constant(p))
    }
}

/// A token's height with the given sign, and with digits after the point. O(W) gates, in constant
/// depth.
pub fn height(group: Group, level: &Level, position: Position, negative: Bit) -> Number {
    let pattern = token_pattern(group, position.token, negative);
    let width = level.fraction_digits + level.shifted_digits;
    shifted_pattern(position.power, pattern, negative, width)
}

/// 1/q, in the digits after the point.
pub fn rounding(group: Group, level: &Level) -> Number {
    Number::constant(group.base(), 1, 1).digits(1 - level.fraction_digits, level.fraction_digits)
}

/// The height of a bundle of one position or two.
fn bundle_height(group: Group, level: &Level, bundle: Array<SignedPosition>) -> Number {
    if bundle.len().is_at_most(1) {
        let only = bundle.at(0);
        return height(group, level, only.position, only.negative);
    }
    // The two tokens have one exponent, so their sum is that power times a number from −2 to 2.
    let base = group.base();
    let digits = digit_count(2, base);
    let signs = bundle.map(|SignedPosition { position, negative }| {
        signed_constant(base, digits + 1, 1, negative).masked(position.token.t)
    });
    let factor = add(signs.at(0), signs.at(1));
    let power = bundle.map(|signed| signed.position.power).columns(any);
    let width = level.fraction_digits + level.shifted_digits;
    shifted_pattern(power, factor.low(digits), factor.is_negative(), width)
}

/// The outward heights of a side, in bundles of `bundle` positions.
fn bundle_heights(
    group: Group,
    level: &Level,
    side: Array<Position>,
    roles: Array<Role>,
    bundle: i64,
) -> Array<Height> {
    let with_sign = |sign: fn(Bit) -> Bit| {
        let signed = Array::new(side.len(), |i| {
            let position = side.at(i);
            let shift = shift_of(group, position.token);
            let negative = sign(true_sign(group, roles.at(i).downward, shift));
            SignedPosition { position, negative }
        });
        let bundles = signed.chunks(bundle);
        bundles.map(|bundle| bundle_height(group, level, bundle))
    };
    let gained = with_sign(|downward| downward);
    let lost = with_sign(|downward| !downward);
    Array::new(gained.len(), |m| Height {
        gained: gained.at(m),
        lost: lost.at(m),
    })
}

/// The shifted exponent of each of the h positions of a side, in O(h^1.5 W) gates and constant depth.
/// Each is one iterated addition:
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
        let heights = bundle_heights(group, level, side, roles, bundle);
        let rounding = rounding(group, level);
        let digits = level.shifted_digits;
        let positions = Array::new(side.len(), |i| {
            let token = side.at(i).token;
            let role = roles.at(i);
            Summand {
                has_height: token.has_height(),
                in_rise: role.minus_plus,
                joins: !role.minus & !roles.get(i + 1).plus,
                moves_in: token.c & !role.plus_plus,
                moves_out: token.c & role.plus_plus,
                own: rounding.below(shift_of(group, token).resized(digits)),
            }
        });
        let stretch = Stretch {
            positions,
            heights,
            bundle,
        };
        let sums = stretch.sums(level.rounds());
        sums.map(|sum| sum.total().digits(level.fraction_digits, digits))
    })
}
