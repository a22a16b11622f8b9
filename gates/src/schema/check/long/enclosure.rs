//! The rules of inference for long inputs: from polynomials around the operands of an operation to
//! polynomials around its value.
//!
//! A rule gives None if its numbers are too large for the checker.

use std::ops::Neg;

use num_traits::{One, Signed};

use super::monomial::{Exponent, Monomial};
use super::number::{self, Rational};
use super::polynomial::{Polynomial, Term};
use super::region::Region;
use crate::schema::check::interval::Interval;

/// lower ≤ value ≤ upper, wherever in the region the value is computed.
#[derive(Clone, Debug)]
pub struct Enclosure {
    pub lower: Polynomial,
    pub upper: Polynomial,
}

impl Neg for Enclosure {
    type Output = Self;

    fn neg(self) -> Self {
        Enclosure {
            lower: -self.upper,
            upper: -self.lower,
        }
    }
}

impl Enclosure {
    pub fn exactly(value: impl Into<Polynomial>) -> Self {
        let upper = value.into();
        let lower = upper.clone();
        Enclosure { lower, upper }
    }

    pub fn from_zero_to(upper: Polynomial) -> Self {
        let lower = 0.into();
        Enclosure { lower, upper }
    }

    /// None unless the interval is bounded.
    pub fn of_range(range: Interval) -> Option<Self> {
        Some(Enclosure {
            lower: Rational::from_float(range.least)?.into(),
            upper: Rational::from_float(range.most)?.into(),
        })
    }

    pub fn plus(self, other: Self) -> Self {
        Enclosure {
            lower: self.lower + other.lower,
            upper: self.upper + other.upper,
        }
    }

    /// A negative factor swaps the two bounds.
    pub fn scaled(&self, factor: &Rational) -> Self {
        let scaled = Enclosure {
            lower: self.lower.scaled(&factor.abs()),
            upper: self.upper.scaled(&factor.abs()),
        };
        if factor.is_negative() {
            -scaled
        } else {
            scaled
        }
    }

    /// Rounding down takes at most (by − 1) / by from the quotient of an integer.
    pub fn quotient(&self, by: i64) -> Self {
        let mut quotient = self.scaled(&number::integer(by).recip());
        quotient.lower = quotient.lower - Rational::new((by - 1).into(), by.into()).into();
        quotient
    }

    /// The product with a factor that is not negative. Each term of a bound is multiplied by that
    /// bound of the factor which moves it outward.
    pub fn times_natural(&self, factor: &Self) -> Self {
        let above = |x: &Polynomial| {
            &x.positive() * &factor.upper + &x.negative_terms().collect() * &factor.lower
        };
        Enclosure {
            lower: -above(&-self.lower.clone()),
            upper: above(&self.upper),
        }
    }

    /// The product with any factor, whose magnitude is at most the product of the magnitudes.
    pub fn times(&self, factor: &Self) -> Self {
        let upper = &self.magnitude() * &factor.magnitude();
        let lower = -upper.clone();
        Enclosure { lower, upper }
    }

    /// At least the absolute value, with positive terms only.
    pub fn magnitude(&self) -> Polynomial {
        self.upper.positive() + (-self.lower.clone()).positive()
    }
}

impl Region {
    /// 2^x. Its lower bound is one over an upper bound of 2^−x.
    pub fn exp2(&self, x: &Enclosure) -> Option<Enclosure> {
        let reciprocal = self.exp2_above(&-x.lower.clone());
        Some(Enclosure {
            lower: reciprocal.map_or(0.into(), |term| term.reciprocal().into()),
            upper: self.exp2_above(&x.upper)?.into(),
        })
    }

    /// base^x is 2^(x · log base). As x is not negative, rounding the logarithm moves it the same way.
    pub fn power(&self, base: i64, x: &Enclosure) -> Option<Enclosure> {
        let base = number::integer(base);
        self.exp2(&Enclosure {
            lower: x.lower.scaled(&number::log2_below(&base)),
            upper: x.upper.scaled(&number::log2_above(&base)),
        })
    }

    /// x · 2^−bits, from which rounding down takes less than 1. As `bits` is not negative, the
    /// factor is at most 1 if nothing better is known.
    pub fn shift_right(&self, x: &Enclosure, bits: &Enclosure) -> Enclosure {
        let factor = self.exp2(&-bits.clone());
        let mut shifted = x.times_natural(&factor.unwrap_or(Enclosure::from_zero_to(1.into())));
        shifted.lower = shifted.lower - 1.into();
        shifted
    }

    /// `low(x, bits)` is below 2^bits. It is also at most x, if x is not negative.
    pub fn low(&self, natural: Option<&Enclosure>, bits: &Enclosure) -> Option<Enclosure> {
        let mask = Polynomial::from(self.exp2_above(&bits.upper)?) - 1.into();
        Some(Enclosure::from_zero_to(match natural {
            Some(x) => self.min_above(&mask, &x.upper),
            None => mask,
        }))
    }

    /// A maximum is at least either operand, so either lower bound will do.
    pub fn max(&self, x: &Enclosure, y: &Enclosure) -> Enclosure {
        Enclosure {
            lower: -self.min_above(&-x.lower.clone(), &-y.lower.clone()),
            upper: self.max_above(&x.upper, &y.upper),
        }
    }

    /// min(x, y) is −max(−x, −y).
    pub fn min(&self, x: &Enclosure, y: &Enclosure) -> Enclosure {
        -self.max(&-x.clone(), &-y.clone())
    }

    pub fn len(&self, x: &Enclosure) -> Option<Enclosure> {
        Some(Enclosure {
            lower: self.len_below(&x.lower).unwrap_or_default(),
            upper: self.len_above(&x.upper)?,
        })
    }

    /// len(x) is at most 1 + log x if x is positive, and is 0 otherwise.
    fn len_above(&self, upper: &Polynomial) -> Option<Polynomial> {
        let terms: Vec<Term> = upper.positive_terms().collect();
        if terms.is_empty() {
            return Some(0.into());
        }
        let term = self.envelope(&terms)?;
        let log = term.log_of_monomial() + number::log2_above(&term.coefficient).into();
        Some(self.natural_above(&(log + 1.into())))
    }

    /// len(x) ≥ log y for y = max(x, 0) + 1. So a term t with x ≥ t − d is needed, and a share of t
    /// that y reaches.
    fn len_below(&self, lower: &Polynomial) -> Option<Polynomial> {
        let lower = self.offset_negative_terms(lower)?;
        let has_logarithm =
            |t: &Term| t.monomial.r == Exponent::ZERO && t.monomial.log_log_l == Exponent::ZERO;
        let by_size = |x: &Term, y: &Term| self.log_at_sample(x).total_cmp(&self.log_at_sample(y));
        let t = lower
            .positive_terms()
            .filter(has_logarithm)
            .max_by(by_size)?;
        let d = (-lower.coefficient(Monomial::ONE)).max(Rational::one());

        // d·y ≥ max(x, 0) + d ≥ t.
        let mut share = d.recip();
        let least = self.least_of_term(&t);
        if least.is_positive() {
            // y ≥ t − (d − 1), and d − 1 is a small part of t if t is large throughout.
            share = share.max(Rational::one() - (d - Rational::one()) / least);
        }
        Some(t.log_of_monomial() + number::log2_below(&(share * &t.coefficient)).into())
    }

    /// The same value between bounds that have few terms and short numbers.
    pub fn tidy(&self, x: Enclosure) -> Option<Enclosure> {
        Some(Enclosure {
            lower: -self.tidy_above(-x.lower)?,
            upper: self.tidy_above(x.upper)?,
        })
    }
}
