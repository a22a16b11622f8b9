//! From numbers to one-hot rows and back, and from an exponent to its power.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, all, any, at_least, each};

use super::comparison::equal;
use super::table::{rules_can_compute, table_for};
use super::{Digit, Number, digits_for};
use crate::digits::counting::remainder;
use crate::logic::scan::prefix_any;
use crate::logic::select::{OneHot, select};

/// Wires that are all 1 exactly if the number is `value` modulo q^W.
fn matches(number: Number, value: Index) -> Inputs {
    let base = number.base();
    if let Some(table) = table_for(value.highest(), base) {
        return equal(number, table.at(value).low(number.width())).into();
    }
    let negated = number.map(|digit| digit.0.map(|wire| !wire));
    each(0, number.width(), |place| {
        let wires = number.at(place).0;
        let negated = negated.at(place);
        let digit = value.digit(base, place);
        // A digit d needs its wire d − 1 on and its wire d off. If d is 0, the first of the two
        // conditions takes the place of the second, so that base 2 needs only one.
        let nonzero = digit.above(0);
        let not_less = nonzero.pick(wires.at(digit - 1), negated.at(0));
        let not_more = if base == 2 {
            Bit::ONE
        } else {
            nonzero.pick(negated.at_or(digit, Bit::ONE), Bit::ONE)
        };
        [not_less, not_more]
    })
}

/// The value of an unsigned number, if it is below `len ≤ q^W` and `enable` is 1. One AND for each
/// value, and depth 2; with a table of digits, one test for equality more.
pub fn decode(number: Number, len: impl Into<Size>, enable: Bit) -> OneHot {
    Array::new(len, |value| all(matches(number, value) + enable))
}

/// A signed number's place in `start..end`, if `enable` is 1. Above the digits of these small
/// values a number must repeat its sign, and that test is shared. One AND for each value, and depth 3.
pub fn decode_signed(
    number: Number,
    start: impl Into<Size>,
    end: impl Into<Size>,
    enable: Bit,
) -> OneHot {
    let (start, end) = (start.into(), end.into());
    let low = digits_for((end - 1).max(-start - 1), number.base());
    let number = number.resized(number.width().max(low + 1));
    let high = number.slice(low, number.width() - low);
    let all_highest = all(high.each(Digit::is_highest) + enable);
    let all_zero = all(high.each(|digit| !digit.is_nonzero()) + enable);
    Array::new(end - start, |k| {
        let value = k + start;
        all(matches(number.low(low), value) + value.below(0).pick(all_highest, all_zero))
    })
}

/// The index of the 1, as a number with just enough digits; 0 if there is none. One OR for each wire
/// of the result; with a table of digits, a multiplexer.
pub fn encode(hot: OneHot, base: i64) -> Number {
    let width = digits_for(hot.len() - 1, base).max(1);
    if let Some(table) = table_for(hot.len() - 1, base) {
        return select(hot.len(), |k| (hot.at(k), table.at(k).low(width)));
    }
    Number::new(width, |place| {
        Digit(Array::new(base - 1, |wire| {
            any(each(0, hot.len(), |k| {
                k.digit(base, place).above(wire).pick(hot.at(k), Bit::ZERO)
            }))
        }))
    })
}

/// `pattern · q^k` in `width` digits, for the `k` that is hot, or 0. The pattern is a few digits
/// of a signed number, and `negative` is the sign that continues them. O(width) gates for each
/// wire of the pattern, and depth 5.
pub fn shifted_pattern(hot: OneHot, pattern: Number, negative: Bit, width: Size) -> Number {
    let reached = prefix_any(hot);
    Number::new(width, |place| {
        // The sign fills this place if the pattern starts no higher than here.
        let highest_start = place - pattern.width();
        let is_above_pattern = highest_start
            .below(hot.len())
            .pick(reached.get(highest_start), reached.last());
        let above = is_above_pattern & negative;
        Digit(Array::new(pattern.base() - 1, |wire| {
            any(each(0, pattern.width(), |d| {
                hot.get(place - d) & pattern.at(d).0.at(wire)
            }) + above)
        }))
    })
}

/// The lowest `width` digits of the constant `±magnitude`. Each wire is a constant, the sign or its
/// negation.
pub fn signed_constant(base: i64, width: i64, magnitude: i64, negative: Bit) -> Number {
    Number::new(width, |place| {
        Digit(Array::new(base - 1, |wire| {
            let is_set = |value: i64| Index::from(value).digit(base, place).above(wire);
            let if_set = is_set(-magnitude).pick(Bit::ONE, !negative);
            let if_clear = is_set(-magnitude).pick(negative, Bit::ZERO);
            is_set(magnitude).pick(if_set, if_clear)
        }))
    })
}

/// `±q^exponent` in `width` digits where `present` is 1, and 0 elsewhere.
///
/// The high half of the unsigned exponent picks a block of digits. That block gets the power of the
/// low half, and the blocks above it get the sign. About one gate for each wire of the result.
pub fn signed_power(exponent: Number, negative: Bit, present: Bit, width: Size) -> Number {
    let base = exponent.base();
    // Where rules cannot divide by a large power of the base, one digit is all the low half has.
    let low = if rules_can_compute(width, base) {
        exponent.width() / 2
    } else {
        1.into()
    };
    let size = Size::power(base, low);
    let high_half = exponent.digits(low, exponent.width() - low);
    let has_power = decode(high_half, width.div_ceil(size), present);
    let blocks = has_power.len();
    let has_sign = Array::new(blocks, |i| any(each(0, i, |j| has_power.at(j))) & negative);
    let has_either = Array::new(blocks, |i| has_power.at(i) | has_sign.at(i));
    let within = decode(exponent.low(low), size, Bit::ONE);
    let pattern = Array::new(size, |i| {
        let reached = any(each(0, i + 1, |j| within.at(j))) & negative;
        Digit(Array::new(base - 1, |wire| {
            wire.below(1).pick(within.at(i) | reached, reached)
        }))
    });
    Number::new(width, |place| {
        // A block with the sign has both of these wires, and one with the power only the second.
        let has_sign = has_sign.at(place / size);
        let has_either = has_either.at(place / size);
        let Digit(wires) = pattern.at(place % size);
        Digit(wires.map(|wire| at_least(2, [wire, has_either, has_sign])))
    })
}

/// Whether a signed number is odd. In an even base that is the parity of its lowest digit. In an odd
/// base it is the parity of all digits and the sign, which takes O(W) gates. Depth 3.
pub fn is_odd(number: Number) -> Bit {
    let base = number.base();
    if base % 2 == 0 {
        return remainder(number.get(0).into(), base - 1, 2).is_nonzero();
    }
    let wires = Inputs::from(number.0) + number.is_negative();
    remainder(wires, number.width() * (base - 1) + 1, 2).is_nonzero()
}
