//! Products of powers of P, 2^r, L, r, log L and log log L. All logarithms are to the base 2.
//!
//! For a long input no monomial is negative. That is why a polynomial can be bounded term by term.

use std::array;
use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_traits::ToPrimitive;

use super::number::{self, MARGIN, Rational};
use crate::schema::check::lengths::FIRST_LONG;

/// The common denominator of all exponents. Halves of thirds and the like divide it, so they are
/// exact. Other fractions are rounded up.
const GRAIN: i64 = (1 << 8) * 27 * 5 * 7 * 11 * 13;

/// A rational exponent, in units of 1 / [`GRAIN`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exponent(i64);

impl Exponent {
    pub const ZERO: Self = Exponent(0);
    pub const SMALLEST: Self = Exponent(1);
    pub const HALF: Self = Exponent(GRAIN / 2);
    pub const ONE: Self = Exponent(GRAIN);
    /// The checker gives up beyond this magnitude. Sums and products of a few such exponents cannot
    /// overflow.
    const LARGEST: Self = Exponent(256 * GRAIN);

    /// At least `x`, unless that is too large.
    pub fn above(x: &Rational) -> Option<Self> {
        let least = -Exponent::LARGEST.exact();
        let units = (x.max(&least) * number::integer(GRAIN)).ceil();
        Some(Exponent(units.to_integer().to_i64()?)).filter(|x| *x <= Exponent::LARGEST)
    }

    pub fn exact(self) -> Rational {
        Rational::new(self.0.into(), GRAIN.into())
    }

    pub fn to_f64(self) -> f64 {
        self.0 as f64 / GRAIN as f64
    }

    /// At least the product.
    pub fn times_up(self, other: Self) -> Self {
        Exponent(quotient_up(i128::from(self.0) * i128::from(other.0), GRAIN))
    }

    /// At least the quotient by a positive exponent, unless that is too large.
    pub fn over_up(self, other: Self) -> Option<Self> {
        Exponent::above(&Rational::new(self.0.into(), other.0.into()))
    }

    /// The denominator must divide [`GRAIN`].
    pub fn up_to_multiple_of_one_over(self, denominator: i64) -> Self {
        let unit = GRAIN / denominator;
        Exponent(quotient_up(self.0.into(), unit) * unit)
    }
}

fn quotient_up(x: i128, by: i64) -> i64 {
    -(-x).div_euclid(by.into()) as i64
}

impl Add for Exponent {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Exponent(self.0 + other.0)
    }
}

impl Sub for Exponent {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Exponent(self.0 - other.0)
    }
}

impl Neg for Exponent {
    type Output = Self;

    fn neg(self) -> Self {
        Exponent(-self.0)
    }
}

/// The exponent of each factor. In a polynomial, those of r and log log L are natural numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    pub p: Exponent,
    pub two_to_r: Exponent,
    pub l: Exponent,
    pub r: Exponent,
    pub log_l: Exponent,
    pub log_log_l: Exponent,
}

impl Monomial {
    pub const ONE: Self = Monomial {
        p: Exponent::ZERO,
        two_to_r: Exponent::ZERO,
        l: Exponent::ZERO,
        r: Exponent::ZERO,
        log_l: Exponent::ZERO,
        log_log_l: Exponent::ZERO,
    };
    pub const P: Self = Monomial {
        p: Exponent::ONE,
        ..Self::ONE
    };
    pub const L: Self = Monomial {
        l: Exponent::ONE,
        ..Self::ONE
    };
    pub const R: Self = Monomial {
        r: Exponent::ONE,
        ..Self::ONE
    };
    pub const LOG_L: Self = Monomial {
        log_l: Exponent::ONE,
        ..Self::ONE
    };
    pub const LOG_LOG_L: Self = Monomial {
        log_log_l: Exponent::ONE,
        ..Self::ONE
    };

    fn combine(self, other: Self, combine: fn(Exponent, Exponent) -> Exponent) -> Self {
        Monomial {
            p: combine(self.p, other.p),
            two_to_r: combine(self.two_to_r, other.two_to_r),
            l: combine(self.l, other.l),
            r: combine(self.r, other.r),
            log_l: combine(self.log_l, other.log_l),
            log_log_l: combine(self.log_log_l, other.log_log_l),
        }
    }

    pub fn is_too_large(self) -> bool {
        let all = [
            self.p,
            self.two_to_r,
            self.l,
            self.r,
            self.log_l,
            self.log_log_l,
        ];
        all.into_iter().any(|x| x.max(-x) > Exponent::LARGEST)
    }

    /// About the logarithm of its value at one point.
    pub fn log_at(self, l: f64, r: f64) -> f64 {
        let power_of_r = if self.r == Exponent::ZERO {
            0.0
        } else {
            self.r.to_f64() * r.log2()
        };
        let without_r = self.exponents_of_scales().into_iter().zip(scales(l));
        let without_r: f64 = without_r.map(|(exponent, scale)| exponent * scale).sum();
        without_r + self.two_to_r.to_f64() * r + power_of_r
    }

    /// Without r, the logarithm of a monomial is a combination of the [`scales`], with these factors.
    fn exponents_of_scales(self) -> [f64; SCALES] {
        [self.p, self.l, self.log_l, self.log_log_l].map(Exponent::to_f64)
    }

    /// At least the logarithm of a monomial without r, for all long inputs. None if it is unbounded.
    pub fn log_peak(self) -> Option<f64> {
        debug_assert!(self.r == Exponent::ZERO && self.two_to_r == Exponent::ZERO);
        let factors = self.exponents_of_scales();
        let Some(leading) = factors.iter().position(|&factor| factor != 0.0) else {
            return Some(0.0);
        };
        if factors[leading] > 0.0 {
            return None;
        }
        let first = scales(FIRST_LONG as f64);
        // The scales below the next one are replaced from the lowest up, each by a linear function
        // of the scale above it.
        let mut constant = 0.0;
        let mut carried = 0.0;
        for scale in (leading + 2..SCALES).rev() {
            let factor = factors[scale] + carried;
            if factor <= 0.0 {
                // The scale is at least its first value.
                constant += factor * first[scale];
                carried = 0.0;
            } else {
                // A logarithm lies below its tangent at the first value.
                constant += factor * (first[scale] - 1.0 / LN_2);
                carried = factor / (first[scale - 1] * LN_2);
            }
        }
        // What is left is a·x + b·log x with a < 0. It rises until x = b / (−a·ln 2), if at all.
        let a = factors[leading];
        let b = factors.get(leading + 1).unwrap_or(&0.0) + carried;
        let x = first[leading].max(b / (-a * LN_2));
        Some(a * x + b * x.log2() + constant + MARGIN)
    }
}

const SCALES: usize = 4;

/// L, log L, log log L and log log log L. For a long input all are above 1.
fn scales(l: f64) -> [f64; SCALES] {
    array::from_fn(|depth| (0..depth).fold(l, |x, _| x.log2()))
}

impl Mul for Monomial {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.combine(other, Exponent::add)
    }
}

impl Div for Monomial {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.combine(other, Exponent::sub)
    }
}
