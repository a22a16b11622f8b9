//! Integers that are too large to write out.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;

use crate::error::{Error, Result};

/// An integer as a power circuit: a sum of digits times powers of a *base*, whose exponents are such
/// sums again. The exponents of a group's words are towers in its [base](crate::Group::base).
///
/// ```
/// use britton::{Group, Tower};
///
/// let x = Tower::parse(3, "3^(3^80)")?;
/// let y = x.multiply(&Tower::new(3, 9)?)?.subtract(&Tower::new(3, 1)?)?;
/// assert_eq!(y.to_string(), "3^(3^80 + 2) - 1");
/// assert!(x.compare(&y)?.is_lt());
///
/// let a = Group::baumslag(1, 3)?.parse("a")?;
/// assert_eq!(a.pow_tower(&x)?.to_string(), "a^(3^(3^80))");
/// # Ok::<(), britton::Error>(())
/// ```
///
/// Two towers of different bases mix if one has at most 100,000 decimal digits, or if both bases are
/// powers of one number, as 4 and 8 are. An operation on any other pair fails, which is why this type
/// has methods in place of operators. An operation also fails if its result is too large to print.
///
/// A result has the base of `self`, unless the bases differ and the other operand has more than
/// 100,000 decimal digits. Then it has that operand's base, or if both are so long, the least number
/// of which both bases are powers.
#[derive(Clone)]
pub struct Tower {
    pub(super) inner: britton_groups::Tower,
}

impl Tower {
    /// The `value` of any integer type, or a `BigInt` of num-bigint. Fails unless the base is from 2
    /// to 1,000,000.
    pub fn new(base: i64, value: impl Into<BigInt>) -> Result<Self> {
        Self::wrap_result(britton_groups::Tower::new(base, &value.into()))
    }

    /// Reads one number that is written like an exponent, with `+`, `-`, `*`, `^` and brackets. It
    /// reads back what a tower prints.
    pub fn parse(base: i64, text: &str) -> Result<Self> {
        Self::wrap_result(britton_groups::Tower::parse(base, text))
    }

    /// The base of all its powers.
    pub fn base(&self) -> i64 {
        self.inner.base()
    }

    /// The same number in another base. Fails if it has no short form there.
    pub fn in_base(&self, base: i64) -> Result<Self> {
        Self::wrap_result(self.inner.in_base(base))
    }

    /// The value, if it has at most about 100,000 decimal digits.
    pub fn to_bigint(&self) -> Option<BigInt> {
        self.inner.to_big()
    }

    /// −1, 0 or 1.
    pub fn signum(&self) -> i32 {
        self.inner.signum()
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self> {
        Self::wrap_result(self.inner.add(&other.inner))
    }

    /// The difference.
    pub fn subtract(&self, other: &Self) -> Result<Self> {
        Self::wrap_result(self.inner.subtract(&other.inner))
    }

    /// The product. Every pair of digits is multiplied, so this fails if both numbers have many.
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        Self::wrap_result(self.inner.multiply(&other.inner))
    }

    /// The power. If `self` is a power of the result's base, the exponent may be of any size. Fails
    /// if the power is no integer, or has no short form.
    pub fn pow(&self, exponent: &Self) -> Result<Self> {
        Self::wrap_result(self.inner.pow(&exponent.inner))
    }

    /// The order of the two numbers. Fails if they have one sign and do not mix.
    pub fn compare(&self, other: &Self) -> Result<Ordering> {
        self.inner.compare(&other.inner).map_err(Error::of_groups)
    }

    /// Whether the numbers are equal. Fails only if they do not mix and have one
    /// [fingerprint](Self::fingerprint).
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.inner.equals(&other.inner).map_err(Error::of_groups)
    }

    /// A hash that depends on the value and not on the base. It is the remainder of the absolute
    /// value modulo 2⁶¹ − 1, with the sign of the number. On a 32-bit system the modulus is 2³¹ − 1.
    pub fn fingerprint(&self) -> isize {
        self.inner.fingerprint()
    }

    pub(super) fn wrap(inner: britton_groups::Tower) -> Self {
        Self { inner }
    }

    pub(super) fn wrap_result(
        result: Result<britton_groups::Tower, britton_groups::Error>,
    ) -> Result<Self> {
        result.map(Self::wrap).map_err(Error::of_groups)
    }
}

impl fmt::Display for Tower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.inner, f)
    }
}

impl fmt::Debug for Tower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.inner, f)
    }
}
