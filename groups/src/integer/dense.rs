//! Conversion to and from ordinary big integers, for numbers short enough to write in decimal.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::{Int, Integers, LARGEST_DIGIT, Term};
use crate::limits;

impl Integers {
    /// About how many decimal digits `x` has, if it is within [`limits::DECIMAL_DIGITS`].
    pub fn decimal_length(&self, x: Int) -> Option<f64> {
        let Some((digit, exponent)) = self.terms(x).next_back() else {
            return Some(0.0);
        };
        let places = self.to_i64(exponent)? as f64;
        let length = places * (self.base as f64).log10() + (digit.abs() as f64).log10();
        (length <= limits::DECIMAL_DIGITS as f64 + 1.0).then_some(length)
    }

    /// The value, if it is within [`limits::DECIMAL_DIGITS`].
    pub fn to_big(&self, x: Int) -> Option<BigInt> {
        self.decimal_length(x)?;
        let with_plain_exponent =
            |(digit, exponent): Term| Some((digit, self.to_i64(exponent)? as u32));
        let terms: Vec<_> = self
            .terms(x)
            .map(with_plain_exponent)
            .collect::<Option<_>>()?;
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
                let (_, middle) = high[0];
                self.evaluate(low, lowest) + self.evaluate(high, middle) * power(middle)
            }
        }
    }

    /// The handle of a big integer.
    pub fn big(&mut self, value: &BigInt) -> Int {
        if let Some(small) = value.to_i32() {
            return self.int(small.into());
        }
        // Cut the number in halves, at ever smaller powers, until the pieces are machine words.
        let places_per_piece = LARGEST_DIGIT.ilog(self.base);
        let mut powers = vec![BigInt::from(self.base).pow(places_per_piece)];
        // A number of k bits has a square of more than 2k − 2.
        let square_is_needed = |power: &&BigInt| 2 * power.bits() - 2 < value.bits();
        while let Some(last) = powers.last().filter(square_is_needed) {
            powers.push(last * last);
        }
        let mut pieces = vec![value.clone()];
        for power in powers.iter().rev() {
            let halves = pieces.iter().map(|piece| piece.div_rem(power));
            pieces = halves.flat_map(|(high, low)| [low, high]).collect();
        }
        let terms = pieces.iter().zip(0..).map(|(piece, index)| {
            let digit = piece.to_i64().expect("a piece is below the smallest power");
            (digit, self.int(index * i64::from(places_per_piece)))
        });
        let terms = terms.collect();
        self.sum(terms)
    }
}
