//! Counting with MAJORITY gates, in unary and in base q.

use britton_gates::formula::{Array, Bit, Index, Inputs, all, at_least, block, each};

use super::select::OneHot;
use crate::digits::{Digit, Number, digit_count};

/// A count in unary: wire `k` says that it exceeds `k`.
#[derive(Clone, Copy, Debug)]
pub struct Count(pub Array<Bit>);
britton_gates::wires!(Count { 0 });

impl Count {
    /// How many of the inputs are 1, up to `limit`. One layer of `limit` gates.
    pub fn of(inputs: impl Into<Inputs>, limit: i64) -> Count {
        Count(Array::new(limit, |k| at_least(k + 1, inputs)))
    }

    /// Whether the count exceeds `k`; no, from the limit on.
    pub fn exceeds(self, k: impl Into<Index>) -> Bit {
        let k = k.into();
        k.below(0).pick(Bit::ONE, self.0.get(k))
    }

    /// Wires that are all 1 exactly if the count is `k`, for an AND that has other inputs too.
    pub fn equals(self, k: Index) -> Inputs {
        [self.exceeds(k - 1), !self.exceeds(k)].into()
    }

    /// Whether the count is `k`. The limit stands for all counts from there on.
    pub fn is(self, k: Index) -> Bit {
        all(self.equals(k))
    }

    /// The count, if it is below `len`.
    pub fn one_hot(self, len: i64) -> OneHot {
        Array::new(len, |k| self.is(k))
    }
}

/// For each position and the end of the row, how many bits before it are 1, up to `limit`.
pub fn counts_before(bits: Array<Bit>, limit: i64) -> Array<Count> {
    Array::new(bits.len() + 1, |i| {
        Count::of(each(0, i, |j| bits.at(j)), limit)
    })
}

/// `floor(count / base)` in unary, for a count of at most `total`.
fn quotient(inputs: &Inputs, total: i64, base: i64) -> Count {
    Count(Array::new(total / base, |k| {
        at_least((k + 1) * base, inputs.clone())
    }))
}

/// How many inputs are 1, modulo `base`, given that at most `total` are. Depth 3.
pub fn remainder(inputs: Inputs, total: i64, base: i64) -> Digit {
    // Each multiple of the base that the count does not reach is made up for by `base` wires.
    let Count(reached) = quotient(&inputs, total, base);
    let filled = inputs + reached.each(|multiple| !multiple).times(base);
    Digit(Array::new(base - 1, |wire| {
        at_least(wire + 1 + base * reached.len(), filled)
    }))
}

/// How many inputs are 1, in base `base`, given that at most `total` are.
///
/// About `2 · total / base` gates, and depth 3.
pub fn count(inputs: Inputs, total: i64, base: i64) -> Number {
    block("count", || {
        let width = digit_count(total, base).max(1);
        let Count(reached) = quotient(&inputs, total, base);
        let lowest = Array::from([remainder(inputs, total, base)]);
        if width == 1 {
            return Number(lowest);
        }
        // As the quotient counts up, a wire of one of its digits turns on and off by turns. It is
        // on if more points where it turns on have been reached than points where it turns off.
        let middle = Array::new(width - 2, |place| {
            Digit(Array::new(base - 1, |wire| {
                let is_on = |value: Index| value.digit(base, place).above(wire);
                let turns = |from: Index, to: Index, bit: Bit, otherwise: Bit| {
                    is_on(to).pick(is_on(from).pick(otherwise, bit), otherwise)
                };
                let points = reached.len();
                let on = each(0, points, |k| turns(k, k + 1, reached.at(k), Bit::ZERO));
                let off = each(0, points, |k| turns(k + 1, k, !reached.at(k), Bit::ONE));
                at_least(points + 1, on + off)
            }))
        });
        let step = base.pow(width as u32 - 2);
        let highest = Digit(Array::new(base - 1, |wire| {
            reached.get((wire + 1) * step - 1)
        }));
        Number(lowest.then(middle).then([highest].into()))
    })
}
