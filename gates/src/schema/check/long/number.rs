//! Exact rationals, and the few places where they meet floats. There each result is rounded in a
//! stated direction.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

pub type Rational = num_rational::BigRational;

/// The checker gives up on a coefficient beyond 2 to this power.
pub const MOST_BITS: i64 = 256;
/// More than the error of the few float operations behind any one logarithm, whose operands are
/// below 2^25.
pub const MARGIN: f64 = 1e-6;
/// An irrational power of two is rounded to this many binary places after its leading digit.
const PLACES: i64 = 12;
/// A denominator is kept to about this many bits.
const DENOMINATOR_BITS: i64 = 128;

pub fn integer(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

pub fn two_to(bits: i64) -> Rational {
    let power = BigInt::one() << bits.unsigned_abs();
    if bits >= 0 {
        Rational::from_integer(power)
    } else {
        Rational::new_raw(BigInt::one(), power)
    }
}

pub fn nearest_float(x: &Rational) -> f64 {
    x.to_f64().expect("a rational is a number")
}

/// An integer as a float that is at least as large.
pub fn float_above(integer: &Rational) -> f64 {
    let near = nearest_float(integer);
    let is_exact = integer.numer().bits() <= f64::MANTISSA_DIGITS.into();
    if is_exact { near } else { near.next_up() }
}

/// At least `x`, with a short denominator.
pub fn shortened_up(x: Rational) -> Rational {
    if x.denom().bits() <= DENOMINATOR_BITS as u64 {
        x
    } else {
        (x * two_to(DENOMINATOR_BITS)).ceil() * two_to(-DENOMINATOR_BITS)
    }
}

pub fn is_too_large(x: &Rational) -> bool {
    x.numer().bits() > x.denom().bits() + MOST_BITS as u64
}

/// At least 2^`bits`, and exactly that for an integer that is not tiny. None if it is too large.
pub fn exp2_above(bits: f64) -> Option<Rational> {
    if bits > MOST_BITS as f64 {
        return None;
    }
    let bits = bits.max(-MOST_BITS as f64);
    let whole = bits.floor();
    if bits == whole {
        return Some(two_to(whole as i64));
    }
    let mantissa = (bits - whole + PLACES as f64 + MARGIN).exp2().ceil();
    Some(integer(mantissa as i64) * two_to(whole as i64 - PLACES))
}

/// [`exp2_above`] of a rational.
pub fn exp2_above_exact(bits: &Rational) -> Option<Rational> {
    let margin = if bits.is_integer() { 0.0 } else { MARGIN };
    exp2_above(nearest_float(bits) + margin)
}

/// At most 2^`bits`, for `bits` from 0 to a few million.
pub fn exp2_below_exact(bits: &Rational) -> Rational {
    let whole = bits.ceil();
    let excess = exp2_above_exact(&(&whole - bits)).expect("it is below 2");
    two_to(nearest_float(&whole) as i64) / excess
}

/// At least log₂ x, for a positive x, and exactly that for a power of two.
pub fn log2_above(x: &Rational) -> Rational {
    debug_assert!(x.is_positive());
    let whole = x.numer().bits() as i64 - x.denom().bits() as i64;
    // This lies between 1/2 and 2, so a float holds it well.
    let rest = x * two_to(-whole);
    if rest.is_one() {
        return integer(whole);
    }
    let fraction = ((nearest_float(&rest).log2() + MARGIN) * (1 << PLACES) as f64).ceil();
    integer(whole) + integer(fraction as i64) * two_to(-PLACES)
}

/// At most log₂ x, for a positive x.
pub fn log2_below(x: &Rational) -> Rational {
    -log2_above(&x.recip())
}

/// At least `x`, and a multiple of 1/64. Sums and products of a few such floats are exact.
pub fn dyadic_above(x: &Rational) -> f64 {
    const GRAIN: i64 = 64;
    float_above(&(x * integer(GRAIN)).ceil()) / GRAIN as f64
}
