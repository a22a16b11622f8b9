//! Quotients and remainders of towers by small numbers. Euler's theorem turns a power modulo m into
//! its exponent modulo φ(m), so a remainder looks only at the lowest few storeys of a tower.

use std::iter;

use super::{Int, Integers, Term};
use crate::error::Result;
use crate::limits;

impl Integers {
    /// x / divisor by long division, for a positive divisor of x up to [`limits::PARAMETER`]. `None`
    /// if the quotient fills more than [`limits::QUOTIENT_DIGITS`] places at which x has no digit,
    /// as (4^x − 1)/3 does. Adds the number of those places to `work`.
    pub fn divide_exactly(&mut self, x: Int, divisor: i64, work: &mut usize) -> Option<Int> {
        if divisor == 1 {
            return Some(x);
        }
        // The terms are taken from the top. The extra one makes the division go on to place 0.
        let mut terms: Vec<Term> = iter::once((0, Int::ZERO)).chain(self.terms(x)).collect();
        let mut quotient = Vec::new();
        // What is left over so far is rest · base^place.
        let mut rest = 0;
        let mut place = Int::ZERO;
        let mut filled = 0;
        while let Some(&(digit, exponent)) = terms.last() {
            if rest == 0 || place == exponent {
                rest += digit;
                place = exponent;
                terms.pop();
            } else {
                rest *= self.base;
                place = self.subtract(place, Int::ONE);
                filled += usize::from(place != exponent);
                if filled > limits::QUOTIENT_DIGITS {
                    return None;
                }
            }
            quotient.push((rest / divisor, place));
            rest %= divisor;
        }
        *work += filled;
        Some(self.sum(quotient))
    }

    /// The remainder of x modulo `factor` · base^`places` that has the least absolute value. A tie
    /// goes to the positive one. The factor is positive and at most [`limits::PARAMETER`]. Fails if
    /// the store is full.
    pub fn least_remainder(&mut self, x: Int, factor: i64, places: Int) -> Result<Int> {
        let modulus = self.sum(vec![(factor, places)]);
        let positive = self.modulo(x, modulus);
        self.check_room()?;
        let positive = positive.expect("the modulus is a power of the base times a small number");
        let complement = self.subtract(modulus, positive);
        if self.compare(positive, complement).is_le() {
            Ok(positive)
        } else {
            Ok(self.negate(complement))
        }
    }

    /// x modulo a positive `modulus`, in `0..modulus`. The modulus is factored by trial division.
    pub fn remainder(&mut self, x: Int, modulus: u64) -> u64 {
        let low = i64::from(x.low).rem_euclid(modulus as i64) as u64;
        if x.high == 0 || modulus == 1 {
            return low;
        }
        let high = self.stored_remainder(x.high.unsigned_abs(), modulus);
        let signed_high = if x.high < 0 { modulus - high } else { high };
        (low + signed_high) % modulus
    }

    /// Likewise for a prime, which may be too large for trial division as long as prime − 1 is not.
    pub(crate) fn remainder_modulo_prime(&mut self, x: Int, prime: u64) -> u64 {
        self.totients.insert(prime, prime - 1);
        self.remainder(x, prime)
    }

    fn stored_remainder(&mut self, number: u32, modulus: u64) -> u64 {
        if let Some(&known) = self.remainders.get(&(number, modulus)) {
            return known;
        }
        let period = *self
            .totients
            .entry(modulus)
            .or_insert_with(|| totient(modulus));
        let mut total = 0;
        let terms: Vec<Term> = self.terms(Int::stored(number)).collect();
        for (digit, exponent) in terms {
            // A stored exponent exceeds log₂ of any modulus, so the powers have become periodic.
            let exponent = if exponent.high == 0 {
                exponent.low as u64
            } else {
                self.remainder(exponent, period) + period
            };
            let power = power_modulo(self.base as u64, exponent, modulus);
            total = (total + i128::from(digit) * i128::from(power)).rem_euclid(modulus.into());
        }
        self.remainders.insert((number, modulus), total as u64);
        total as u64
    }
}

/// By repeated squaring, from the highest bit of the exponent down.
fn power_modulo(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |x: u64, y: u64| (u128::from(x) * u128::from(y) % u128::from(modulus)) as u64;
    let bits = u64::BITS - exponent.leading_zeros();
    let mut power = 1;
    for bit in (0..bits).rev() {
        power = times(power, power);
        if exponent >> bit & 1 == 1 {
            power = times(power, base);
        }
    }
    power
}

/// Euler's φ, by trial division.
fn totient(mut n: u64) -> u64 {
    let mut result = n;
    let mut divisor = 2;
    while n > 1 {
        if divisor * divisor > n {
            // What is left of n is a prime.
            divisor = n;
        }
        if n.is_multiple_of(divisor) {
            result -= result / divisor;
            while n.is_multiple_of(divisor) {
                n /= divisor;
            }
        }
        divisor += 1;
    }
    result
}
