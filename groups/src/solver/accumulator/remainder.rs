//! Splits an exponent of a into what can move across a power of t and what has to stay. The normal
//! form does this at every power of t, so it must not read the whole of a long number.

use num_integer::Integer;

use super::{Accumulator, Accumulators};
use crate::error::Result;
use crate::integer::Int;

impl Accumulators {
    /// Takes an accumulator k at `height` past t^m: if a^k t^m = a^r t^m a^l, it returns r and leaves
    /// l at `height` + m. The r is the remainder of k of least absolute value modulo p·q^m, or
    /// modulo p if m is negative. A tie goes to the positive one.
    pub(crate) fn pass(
        &mut self,
        accumulator: &mut Accumulator,
        height: Int,
        m: Int,
    ) -> Result<Int> {
        let remainder = if m.signum() < 0 || self.q.abs() == 1 {
            let remainder = least_remainder(accumulator.residue.into(), self.p);
            self.add_small(accumulator, height, -remainder);
            self.integers.int(remainder)
        } else if accumulator.heap.is_empty() {
            self.take_small_remainder(accumulator, m)
        } else {
            self.take_heap_remainder(accumulator, height, m)?
        };
        accumulator.residue = 0;
        let steps = self.integers.negate(m);
        self.lower(accumulator, height, steps);
        Ok(remainder)
    }

    /// Subtracts the least remainder modulo p·q^m from an accumulator without a heap, and returns it.
    fn take_small_remainder(&mut self, accumulator: &mut Accumulator, m: Int) -> Int {
        let modulus = self.integers.to_i64(m).and_then(|m| {
            let power = self.q.abs().checked_pow(u32::try_from(m).ok()?)?;
            power.checked_mul(self.p)
        });
        let remainder = match modulus {
            Some(modulus) => least_remainder(accumulator.small, modulus),
            // A modulus that overflows is more than twice as large as any small part.
            None => accumulator.small,
        };
        accumulator.small -= remainder;
        self.integers.int(remainder)
    }

    /// Subtracts the least remainder modulo p·q^m, and looks at no term far above q^m. Those terms
    /// are multiples of q^m and of the part of p that divides a power of q. For the other part of
    /// p, the residue tells what they add up to, and one digit takes their place.
    fn take_heap_remainder(
        &mut self,
        accumulator: &mut Accumulator,
        height: Int,
        m: Int,
    ) -> Result<Int> {
        let boundary = self.integers.add(m, Int::tiny(self.shared.places as i8));
        let low = self.take_below(accumulator, height, Some(boundary))?;
        let congruent = self.with_residue(low, accumulator.residue, boundary);
        let remainder = self.integers.least_remainder(congruent, self.p, m)?;
        let rest = self.integers.subtract(low, remainder);
        self.add(accumulator, height, rest)?;
        Ok(remainder)
    }

    /// Adds a multiple of base^`place` to x, so that the sum is congruent to `residue` modulo the part
    /// of p that is coprime to q.
    fn with_residue(&mut self, x: Int, residue: u32, place: Int) -> Int {
        let coprime = self.p / self.shared.divisor;
        let integers = &mut self.integers;
        let missing = i64::from(residue) - integers.remainder(x, coprime as u64) as i64;
        if missing % coprime == 0 {
            return x;
        }
        let power = integers.sum(vec![(1, place)]);
        let power_residue = integers.remainder(power, coprime as u64) as i64;
        let inverse = power_residue.extended_gcd(&coprime).x;
        let correction = integers.times(power, missing * inverse % coprime);
        integers.add(x, correction)
    }
}

/// The remainder of least absolute value, and the positive one in a tie.
fn least_remainder(x: i64, modulus: i64) -> i64 {
    let positive = x.rem_euclid(modulus);
    if positive > modulus / 2 {
        positive - modulus
    } else {
        positive
    }
}
