//! Conversion to and from ordinary big integers, for numbers short enough to write in decimal.

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::{Int, Integers, LARGEST_DIGIT, Term};
use crate::limits;

impl Integers {
    /// About how many decimal digits `x` has, if it is within [`limits::DECIMAL_DIGITS`].
    pub(crate) fn decimal_length(&self, x: Int) -> Option<f64> {
        let Some((digit, exponent)) = self.terms(x).next_back() else {
            return Some(0.0);
        };
        let places = self.to_i64(exponent)? as f64;
        let length = places * (self.base as f64).log10() + (digit.abs() as f64).log10();
        (length <= limits::DECIMAL_DIGITS as f64 + 1.0).then_some(length)
    }

    /// The value, if it is within [`limits::DECIMAL_DIGITS`].
    pub(crate) fn to_big(&self, x: Int) -> Option<BigInt> {
        self.decimal_length(x)?;
        let place = |(digit, e): Term| Some((digit, self.to_i64(e)? as u32));
        let terms: Vec<_> = self.terms(x).map(place).collect::<Option<_>>()?;
        Some(self.evaluate(&terms, 0))
    }

    /// The sum of the sorted terms divided by base^`lowest`. Halving keeps this subquadratic.
    fn evaluate(&self, terms: &[(i64, u32)], lowest: u32) -> BigInt {
        let power = |exponent: u32| BigInt::from(self.base).pow(exponent - lowest);
        match *terms {
            [] => BigInt::zero(),
            [(digit, exponent)] => power(exponent) * digit,
            _ => {
                let (low, high) = terms.split_at(terms.len() / 2);
                self.evaluate(low, lowest) + self.evaluate(high, high[0].1) * power(high[0].1)
            }
        }
    }

    /// The handle of a big integer.
    pub(crate) fn big(&mut self, value: &BigInt) -> Int {
        let step = LARGEST_DIGIT.ilog(self.base);
        let divisor = self.base.pow(step).unsigned_abs().into();
        let sign = if value.sign() == Sign::Minus { -1 } else { 1 };
        let (mut rest, mut terms) = (value.magnitude().clone(), Vec::new());
        while !rest.is_zero() {
            let digit;
            (rest, digit) = rest.div_rem(&divisor);
            let digit = digit.to_i64().expect("a remainder is below the divisor");
            terms.push((sign * digit, self.int(terms.len() as i64 * i64::from(step))));
        }
        self.sum(terms)
    }
}
