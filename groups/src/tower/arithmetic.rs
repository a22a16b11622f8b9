//! Arithmetic and order. The two operands are first copied into one store, in a base that suits both.

use std::cmp::Ordering;

use super::{Tower, no_short_form};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers, least_root};
use crate::limits;

impl Tower {
    /// self + other.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.combine(other, |integers, x, y| Ok(integers.add(x, y)))
    }

    /// self − other.
    pub fn subtract(&self, other: &Self) -> Result<Self> {
        self.combine(other, |integers, x, y| Ok(integers.subtract(x, y)))
    }

    /// self · other. Fails if the product has no short form.
    pub fn multiply(&self, other: &Self) -> Result<Self> {
        self.combine(other, |integers, x, y| {
            let product = integers.multiply(x, y, &mut 0);
            product.ok_or_else(|| no_short_form("this product", integers.base()))
        })
    }

    /// self^exponent. Fails if the power is no integer, or has no short form.
    pub fn pow(&self, exponent: &Self) -> Result<Self> {
        self.combine(exponent, |integers, x, exponent| {
            if exponent.signum() < 0 && integers.abs(x) != Int::ONE {
                return Err(Error::new("a power with a negative exponent is no integer"));
            }
            let exponent = integers.abs(exponent);
            let power = integers.power(x, exponent, &mut 0);
            power.ok_or_else(|| no_short_form("this power", integers.base()))
        })
    }

    /// The order of the two numbers. Fails if they have one sign and no base suits both.
    pub fn compare(&self, other: &Self) -> Result<Ordering> {
        if self.signum() != other.signum() {
            return Ok(self.signum().cmp(&other.signum()));
        }
        let (integers, x, y) = self.in_one_store(other)?;
        Ok(integers.compare(x, y))
    }

    /// Whether the numbers are equal. Fails only if no base suits both and their fingerprints agree.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        if self.base() != other.base() && self.fingerprint() != other.fingerprint() {
            return Ok(false);
        }
        Ok(self.compare(other)?.is_eq())
    }

    fn combine(
        &self,
        other: &Self,
        operation: impl FnOnce(&mut Integers, Int, Int) -> Result<Int>,
    ) -> Result<Self> {
        let (mut integers, x, y) = self.in_one_store(other)?;
        let result = operation(&mut integers, x, y)?;
        integers.check_room()?;
        Self::copy_of(&integers, result)
    }

    fn in_one_store(&self, other: &Self) -> Result<(Integers, Int, Int)> {
        let mut integers = Integers::new(self.common_base(other)?);
        let x = self.copy_into(&mut integers)?;
        let y = other.copy_into(&mut integers)?;
        Ok((integers, x, y))
    }

    /// A base in which both have a short form: that of `self`, if possible without a long conversion.
    fn common_base(&self, other: &Self) -> Result<i64> {
        if self.base() == other.base() || other.fits_any_base() {
            return Ok(self.base());
        }
        if self.fits_any_base() {
            return Ok(other.base());
        }
        let root = least_root(self.base());
        if root == least_root(other.base()) {
            return Ok(root);
        }
        Err(Error::limit(format!(
            "numbers in the bases {} and {} mix only if one has at most {} decimal digits",
            self.base(),
            other.base(),
            limits::DECIMAL_DIGITS
        )))
    }

    fn fits_any_base(&self) -> bool {
        self.integers.decimal_length(self.value).is_some()
    }
}
