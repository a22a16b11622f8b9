//! Quotients and remainders of towers by small numbers. Euler's theorem turns a power modulo m into
//! its exponent modulo φ(m), so a remainder looks only at the lowest few storeys of a tower.

use super::{Int, Integers};
use crate::limits;

impl Integers {
    /// x / divisor by long division, for a positive divisor of x up to [`limits::PARAMETER`]. `None`
    /// if the quotient fills more than [`limits::QUOTIENT_DIGITS`] places at which x has no digit,
    /// as (4^x − 1)/3 does. Adds the number of those places to `work`.
    pub fn divide_exactly(&mut self, x: Int, divisor: i64, work: &mut usize) -> Option<Int> {
        if divisor == 1 {
            return Some(x);
        }
        let mut terms: Vec<_> = [(0, Int::ZERO)].into_iter().chain(self.terms(x)).collect();
        let (mut quotient, mut rest, mut place, mut filled) = (Vec::new(), 0, Int::ZERO, 0);
        while let Some(&(digit, exponent)) = terms.last() {
            if rest == 0 || place == exponent {
                (rest, place) = (rest + digit, exponent);
                terms.pop();
            } else {
                (rest, place) = (rest * self.base, self.subtract(place, Int::ONE));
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
    /// goes to the positive one. The factor is positive and at most [`limits::PARAMETER`].
    pub fn least_remainder(&mut self, x: Int, factor: i64, places: Int) -> Int {
        let modulus = self.sum(vec![(factor, places)]);
        let positive = self
            .modulo(x, modulus)
            .expect("the modulus is a power of the base times a small number");
        let complement = self.subtract(modulus, positive);
        if self.compare(positive, complement).is_le() {
            positive
        } else {
            self.negate(complement)
        }
    }

    /// x modulo a positive `modulus`, in `0..modulus`. The modulus is factored by trial division.
    pub fn remainder(&mut self, x: Int, modulus: u64) -> u64 {
        let low = i64::from(x.low).rem_euclid(modulus as i64) as u64;
        if x.high == 0 || modulus == 1 {
            return low;
        }
        let high = self.stored_remainder(x.high.unsigned_abs(), modulus);
        (low + if x.high < 0 { modulus - high } else { high }) % modulus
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
        for (digit, exponent) in self
            .terms(Int {
                low: 0,
                high: number as i32,
            })
            .collect::<Vec<_>>()
        {
            // A stored exponent exceeds log₂ of any modulus, so the powers have become periodic.
            let exponent = match exponent.high {
                0 => exponent.low as u64,
                _ => self.remainder(exponent, period) + period,
            };
            let power = power_modulo(self.base as u64, exponent, modulus);
            total = (total + i128::from(digit) * i128::from(power)).rem_euclid(modulus.into());
        }
        self.remainders.insert((number, modulus), total as u64);
        total as u64
    }
}

fn power_modulo(base: u64, exponent: u64, modulus: u64) -> u64 {
    let times = |x: u64, y: u64| (u128::from(x) * u128::from(y) % u128::from(modulus)) as u64;
    (0..u64::BITS - exponent.leading_zeros())
        .rev()
        .fold(1, |power, bit| {
            let square = times(power, power);
            if exponent >> bit & 1 == 1 {
                times(square, base)
            } else {
                square
            }
        })
}

fn totient(mut n: u64) -> u64 {
    let (mut result, mut prime) = (n, 2);
    while n > 1 {
        if prime * prime > n {
            prime = n;
        }
        if n.is_multiple_of(prime) {
            result -= result / prime;
            while n.is_multiple_of(prime) {
                n /= prime;
            }
        }
        prime += 1;
    }
    result
}
