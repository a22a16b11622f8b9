//! Intervals of integers, with the operations of a sum. Each result contains all that the operation
//! can give on members of its operands.
//!
//! The ends are floats that hold integers. Below 2^53 their arithmetic is exact. Above it, a result
//! is moved outward to the next float, which may be infinite.

use std::ops::{Add, Mul, Neg, Sub};

/// Every integer of smaller magnitude is a float.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// Every finite float is below 2 to this power.
const MOST_BITS: f64 = f64::MAX_EXP as f64;

/// The integers from `least` to `most`. `least` is never +∞, and `most` never −∞.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub(super) least: f64,
    pub(super) most: f64,
}

/// At least the integer of which `x` is the nearest float.
fn up(x: f64) -> f64 {
    if x.abs() < EXACT { x } else { x.next_up() }
}

/// 2^`bits` for a natural number, exactly, or +∞ if no float is so large.
fn two_to(bits: f64) -> f64 {
    if bits >= MOST_BITS {
        return f64::INFINITY;
    }
    let biased_exponent = (bits + MOST_BITS - 1.0) as u64;
    f64::from_bits(biased_exponent << (f64::MANTISSA_DIGITS - 1))
}

/// ⌊x / 2^`bits`⌋, exactly. An infinite end stays infinite.
fn halved(x: f64, bits: f64) -> f64 {
    if x.is_infinite() {
        x
    } else if bits >= MOST_BITS {
        if x < 0.0 { -1.0 } else { 0.0 }
    } else {
        (x / two_to(bits)).floor()
    }
}

/// `len(x)`, exactly.
fn bit_length(x: f64) -> f64 {
    if x < 1.0 {
        0.0
    } else if x.is_infinite() {
        x
    } else {
        let biased_exponent = x.to_bits() >> (f64::MANTISSA_DIGITS - 1);
        biased_exponent as f64 - MOST_BITS + 2.0
    }
}

/// A product of two ends. An infinite end stands for integers, so 0 times it is 0.
fn times(x: f64, y: f64) -> f64 {
    if x == 0.0 || y == 0.0 { 0.0 } else { x * y }
}

/// An interval around ⌊x / by⌋, for a positive divisor.
fn divided(x: f64, by: i64) -> Interval {
    if x.abs() < EXACT {
        return (x as i64).div_euclid(by).into();
    }
    // The divisor and the quotient are each rounded once, which moves it by at most two floats.
    let near = x / by as f64;
    Interval {
        least: near.next_down().next_down().next_down().floor(),
        most: near.next_up().next_up().next_up().floor(),
    }
}

impl From<i64> for Interval {
    fn from(value: i64) -> Self {
        Interval::rounded(value as f64, value as f64)
    }
}

impl Interval {
    /// From the nearest floats to the two ends.
    fn rounded(least: f64, most: f64) -> Self {
        Interval {
            least: -up(-least),
            most: up(most),
        }
    }

    pub(super) fn from_least(least: f64) -> Self {
        let most = f64::INFINITY;
        Interval { least, most }
    }

    /// The one integer at the upper end. If that is infinite, all from the largest float on.
    pub(super) fn top(self) -> Self {
        let least = self.most.min(f64::MAX);
        Interval { least, ..self }
    }

    /// The values of an index whose length lies in the interval, unless it can have none.
    pub(super) fn indices(self) -> Option<Self> {
        let most = up(self.most - 1.0);
        (most >= 0.0).then_some(Interval { least: 0.0, most })
    }

    pub(super) fn is_bounded(self) -> bool {
        self.least.is_finite() && self.most.is_finite()
    }

    fn is_point(self) -> bool {
        self.least == self.most
    }

    /// The least interval that contains both.
    pub(super) fn hull(self, other: Self) -> Self {
        Interval {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
        }
    }

    /// What the two have in common, if anything.
    pub(super) fn meet(self, other: Self) -> Option<Self> {
        let least = self.least.max(other.least);
        let most = self.most.min(other.most);
        (least <= most).then_some(Interval { least, most })
    }

    pub(super) fn max(self, other: Self) -> Self {
        Interval {
            least: self.least.max(other.least),
            most: self.most.max(other.most),
        }
    }

    pub(super) fn min(self, other: Self) -> Self {
        -(-self).max(-other)
    }

    /// `max(x, 0)`, which is how many values an index of length x takes.
    pub(super) fn natural(self) -> Self {
        self.max(0.into())
    }

    pub(super) fn len(self) -> Self {
        Interval {
            least: bit_length(self.least),
            most: bit_length(self.most),
        }
    }

    /// `x // by`, for a positive divisor.
    pub(super) fn quotient(self, by: i64) -> Self {
        Interval {
            least: divided(self.least, by).least,
            most: divided(self.most, by).most,
        }
    }

    /// `x % by`, for a positive divisor.
    pub(super) fn remainder(self, by: i64) -> Self {
        self.modulo(by.into(), self.quotient(by))
    }

    /// `low(x, bits)`, where `bits` has no negative member.
    pub(super) fn low(self, bits: Self) -> Self {
        let modulus = Interval::from(1).shift_left(bits);
        self.modulo(modulus, self.shift_right(bits))
    }

    /// A remainder lies below the modulus, and is x less a multiple of it.
    fn modulo(self, modulus: Self, quotient: Self) -> Self {
        let below = Interval::from(0).hull(modulus - 1.into());
        below.meet(self - quotient * modulus).unwrap_or(below)
    }

    /// `x << bits`, where `bits` has no negative member.
    pub(super) fn shift_left(self, bits: Self) -> Self {
        let least = two_to(bits.least).min(f64::MAX);
        let most = two_to(bits.most);
        self * Interval { least, most }
    }

    /// `x >> bits`, where `bits` has no negative member. It is monotone in each operand while the
    /// other is fixed, so its extremes lie at the corners.
    pub(super) fn shift_right(self, bits: Self) -> Self {
        Interval {
            least: halved(self.least, bits.least).min(halved(self.least, bits.most)),
            most: halved(self.most, bits.least).max(halved(self.most, bits.most)),
        }
    }

    /// `base ** x`, where the interval has no negative member and the base is at least 2.
    pub(super) fn power_of(self, base: i64) -> Self {
        if self.is_point() {
            return power(base, self.least);
        }
        power(base, self.least).hull(power(base, self.most))
    }
}

/// By repeated squaring. From the exponent [`MOST_BITS`] on, all powers lie beyond the floats, and
/// so in one interval.
fn power(base: i64, exponent: f64) -> Interval {
    let mut exponent = exponent.min(MOST_BITS) as u32;
    let mut square = Interval::from(base);
    let mut result = Interval::from(1);
    while exponent > 0 {
        if exponent % 2 == 1 {
            result = result * square;
        }
        square = square * square;
        exponent /= 2;
    }
    result
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Interval {
            least: -self.most,
            most: -self.least,
        }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Interval::rounded(self.least + other.least, self.most + other.most)
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    /// The extremes of a product lie at the corners.
    fn mul(self, other: Self) -> Self {
        let a = times(self.least, other.least);
        let b = times(self.least, other.most);
        let c = times(self.most, other.least);
        let d = times(self.most, other.most);
        Interval::rounded(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}

#[cfg(test)]
impl Interval {
    pub(super) fn contains(self, value: &num_bigint::BigInt) -> bool {
        // An infinite end has no integer, and bounds nothing.
        let end = <num_bigint::BigInt as num_traits::FromPrimitive>::from_f64;
        end(self.least).is_none_or(|least| least <= *value)
            && end(self.most).is_none_or(|most| *value <= most)
    }
}
