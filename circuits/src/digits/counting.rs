//! Counting in base q with MAJORITY gates, which the paper takes for granted in TC⁰.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, at_least, block, each};

use super::coding::encode;
use super::table::rules_can_compute;
use super::{Digit, Number, digits_for};
use crate::logic::unary::Count;

/// Up to so many wires, a second round saves no gates.
const ONE_ROUND_UP_TO: i64 = 23;

/// Up to so many wires in base 2, the second round takes one digit more than half, which saves gates.
const LONGER_LOW_PART_UP_TO: i64 = 31;

/// Wires that stand for a number: it is how many of them are 1, less a constant.
struct WireCount {
    wires: Inputs,
    constant: Size,
    /// The greatest that the number can be.
    most: Size,
}

impl WireCount {
    fn new(wires: Inputs, most: Size) -> WireCount {
        WireCount {
            wires,
            constant: 0.into(),
            most,
        }
    }

    /// The quotient by `divisor` in unary, and the remainder. One MAJORITY gate for each multiple.
    fn divided_by(self, divisor: Size) -> (Count, WireCount) {
        let reached = Array::new(self.most / divisor, |k| {
            at_least((k + 1) * divisor + self.constant, self.wires.clone())
        });
        // Each multiple that the number does not reach is made up for by `divisor` wires.
        let remainder = WireCount {
            wires: self.wires + reached.each(|multiple| !multiple).times(divisor),
            constant: self.constant + divisor * reached.len(),
            most: self.most.min(divisor - 1),
        };
        (Count(reached), remainder)
    }

    /// The number, which is below the base.
    fn digit(self, base: Size) -> Digit {
        Digit(Array::new(base - 1, |wire| {
            at_least(wire + 1 + self.constant, self.wires)
        }))
    }
}

/// How many inputs are 1, modulo `base`, given that at most `total` are. O(total / base + base) gates,
/// and depth 3.
pub fn remainder(inputs: Inputs, total: impl Into<Size>, base: impl Into<Size>) -> Digit {
    let base = base.into();
    let (_, remainder) = WireCount::new(inputs, total.into()).divided_by(base);
    remainder.digit(base)
}

/// A count in unary, written in base `base`. One gate for each wire of the result.
fn in_base(Count(reached): Count, base: i64) -> Number {
    let most = reached.len();
    let width = digits_for(most, base);
    if !rules_can_compute(most, base) {
        return encode(Count(reached).one_hot(most + 1), base).low(width);
    }
    // As the count goes up, a wire of one of its digits turns on and off by turns. It is on if more
    // points where it turns on have been reached than points where it turns off.
    let lower = Array::new(width - 1, |place| {
        Digit(Array::new(base - 1, |wire| {
            let is_on = |value: Index| value.digit(base, place).above(wire);
            let turns = |from: Index, to: Index, bit: Bit, otherwise: Bit| {
                is_on(to).pick(is_on(from).pick(otherwise, bit), otherwise)
            };
            let on = each(0, most, |k| turns(k, k + 1, reached.at(k), Bit::ZERO));
            let off = each(0, most, |k| turns(k + 1, k, !reached.at(k), Bit::ONE));
            at_least(most + 1, on + off)
        }))
    });
    let step = Size::power(base, width - 1);
    let highest = Digit(Array::new(base - 1, |wire| {
        reached.get((wire + 1) * step - 1)
    }));
    Number(lower.then([highest].into())).low(width)
}

/// The digits in one round: the lowest is a remainder, and the others are those of the quotient.
fn digits_at_once(number: WireCount, base: i64) -> Number {
    let (quotient, lowest) = number.divided_by(base.into());
    Number([lowest.digit(base.into())].into()).below(in_base(quotient, base))
}

/// Two ways to count N wires.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounds {
    /// All digits at once: O(N) gates, O(N²) wires, and depth 3.
    One,
    /// The high digits and then the low ones, unless N is small: O(√N) gates, O(N^1.5) wires, and
    /// depth 5.
    Two,
}

impl Rounds {
    /// How many inputs are 1, in base `base`, given that at most `total` are.
    pub fn count(self, inputs: Inputs, total: Size, base: i64) -> Number {
        let width = digits_for(total, base).max(1);
        let has_longer_low_part = base == 2 && total.is_at_most(LONGER_LOW_PART_UP_TO);
        let low_digits = (width / 2 + i64::from(has_longer_low_part)).max(1);
        let takes_one_round = self == Rounds::One
            || total.is_few(ONE_ROUND_UP_TO)
            || low_digits.is_at_most(1)
            || !rules_can_compute(total, base);
        let number = WireCount::new(inputs, total);
        block("count", || {
            if takes_one_round {
                return digits_at_once(number, base).low(width);
            }
            let (high, low) = number.divided_by(Size::power(base, low_digits));
            let low = digits_at_once(low, base).low(low_digits);
            low.below(in_base(high, base)).low(width)
        })
    }
}

/// [`Rounds::count`] in the fewest gates.
pub fn count(inputs: Inputs, total: impl Into<Size>, base: i64) -> Number {
    Rounds::Two.count(inputs, total.into(), base)
}
