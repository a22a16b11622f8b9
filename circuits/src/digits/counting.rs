//! Counting in base q with MAJORITY gates, which the paper takes for granted in TC⁰.

use britton_gates::formula::{Array, Bit, Index, Inputs, at_least, block, each};

use super::{Digit, Number, digit_count};
use crate::logic::unary::Count;

/// From so many wires on, a second round saves gates.
const TWO_ROUNDS_FROM: i64 = 24;

/// Wires that stand for a number: it is how many of them are 1, less a constant.
struct Wired {
    wires: Inputs,
    constant: i64,
    /// The greatest that the number can be.
    most: i64,
}

impl Wired {
    fn new(wires: Inputs, most: i64) -> Wired {
        Wired {
            wires,
            constant: 0,
            most,
        }
    }

    /// The quotient by `divisor` in unary, and the remainder. One MAJORITY gate for each multiple.
    fn divided_by(self, divisor: i64) -> (Count, Wired) {
        let reached = Array::new(self.most / divisor, |k| {
            at_least((k + 1) * divisor + self.constant, self.wires.clone())
        });
        // Each multiple that the number does not reach is made up for by `divisor` wires.
        let remainder = Wired {
            wires: self.wires + reached.each(|multiple| !multiple).times(divisor),
            constant: self.constant + divisor * reached.len(),
            most: self.most.min(divisor - 1),
        };
        (Count(reached), remainder)
    }

    /// The number, which is below the base.
    fn digit(self, base: i64) -> Digit {
        Digit(Array::new(base - 1, |wire| {
            at_least(wire + 1 + self.constant, self.wires)
        }))
    }
}

/// How many inputs are 1, modulo `base`, given that at most `total` are. Depth 3.
pub fn remainder(inputs: Inputs, total: i64, base: i64) -> Digit {
    Wired::new(inputs, total).divided_by(base).1.digit(base)
}

/// A count in unary, written in base `base`. One gate for each wire of the result.
fn in_base(Count(reached): Count, base: i64) -> Number {
    let (points, width) = (reached.len(), digit_count(reached.len(), base));
    if width == 0 {
        return Number::constant(base, 0, 0);
    }
    // As the count goes up, a wire of one of its digits turns on and off by turns. It is on if more
    // points where it turns on have been reached than points where it turns off.
    let lower = Array::new(width - 1, |place| {
        Digit(Array::new(base - 1, |wire| {
            let is_on = |value: Index| value.digit(base, place).above(wire);
            let turns = |from: Index, to: Index, bit: Bit, otherwise: Bit| {
                is_on(to).pick(is_on(from).pick(otherwise, bit), otherwise)
            };
            let on = each(0, points, |k| turns(k, k + 1, reached.at(k), Bit::ZERO));
            let off = each(0, points, |k| turns(k + 1, k, !reached.at(k), Bit::ONE));
            at_least(points + 1, on + off)
        }))
    });
    let step = base.pow(width as u32 - 1);
    let highest = Digit(Array::new(base - 1, |wire| {
        reached.get((wire + 1) * step - 1)
    }));
    Number(lower.then([highest].into()))
}

fn digits_at_once(number: Wired, base: i64) -> Number {
    let (quotient, lowest) = number.divided_by(base);
    Number([lowest.digit(base)].into()).below(in_base(quotient, base))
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
    pub fn count(self, inputs: Inputs, total: i64, base: i64) -> Number {
        let low_digits = digit_count(total, base) / 2 + i64::from(base == 2 && total < 32);
        let number = Wired::new(inputs, total);
        block("count", || {
            if self == Rounds::One || total < TWO_ROUNDS_FROM || low_digits < 2 {
                return digits_at_once(number, base);
            }
            let (high, low) = number.divided_by(base.pow(low_digits as u32));
            digits_at_once(low, base).below(in_base(high, base))
        })
    }
}

/// [`Rounds::count`] in the fewest gates.
pub fn count(inputs: Inputs, total: i64, base: i64) -> Number {
    Rounds::Two.count(inputs, total, base)
}
