//! One integer with a store of its own, as it is handed to users: an exponent taken out of a word,
//! or one that is to go into a word.

mod arithmetic;
#[cfg(test)]
mod tests;

use std::fmt::{self, Write};
use std::sync::Arc;

use hashbrown::HashMap;
use num_bigint::BigInt;

use crate::error::{Error, Result};
use crate::integer::{Bounded, ExponentStyle, Int, Integers, check_digit_count};
use crate::limits;

/// An integer as a sum of digits times powers of a base, whose exponents are such sums again. It is
/// always small enough to print.
#[derive(Clone)]
pub struct Tower {
    /// Holds nothing but the value. Numbers that differ only in their low parts may share it.
    integers: Arc<Integers>,
    value: Int,
}

impl Tower {
    /// Fails if the base is below 2 or above [`limits::PARAMETER`], or the value passes the limit on
    /// stored digits.
    pub fn new(base: i64, value: &BigInt) -> Result<Self> {
        check_base(base)?;
        let mut integers = Integers::new(base);
        let value = integers.big(value);
        integers.check_room()?;
        Self::copy_of(&integers, value)
    }

    /// A copy of one integer of a store. Fails if it is too large to print.
    pub(crate) fn copy_of(integers: &Integers, x: Int) -> Result<Self> {
        let mut own = Integers::new(integers.base());
        let value = own.import_only(integers, [x].into_iter()).of(x);
        let integers = Arc::new(own);
        let tower = Self { integers, value };
        tower.check_printable().map(|()| tower)
    }

    /// Copies of many integers of a store. Each stored sum is copied once, however often it occurs.
    pub(crate) fn copies_of(
        integers: &Integers,
        values: impl Iterator<Item = Int>,
    ) -> Result<Vec<Self>> {
        let mut copies = HashMap::<Int, Self>::new();
        let mut digits = 0;
        let copy = |x: Int| {
            let high = x.high_part();
            if !copies.contains_key(&high) {
                let copy = Self::copy_of(integers, high)?;
                digits += copy.integers.digit_count();
                check_digit_count(digits)?;
                copies.insert(high, copy);
            }
            let Self { integers, value } = copies[&high].clone();
            let value = x.with_high_part_of(value);
            Ok(Self { integers, value })
        };
        values.map(copy).collect()
    }

    /// Copies the number into a store. Fails if it has no short form in the base of that store.
    pub(crate) fn copy_into(&self, integers: &mut Integers) -> Result<Int> {
        let copy = integers.convert(&self.integers, self.value);
        copy.ok_or_else(|| no_short_form("this number", integers.base()))
    }

    /// The same number in another base. Fails if it has no short form there.
    pub fn in_base(&self, base: i64) -> Result<Self> {
        if base == self.base() {
            return Ok(self.clone());
        }
        check_base(base)?;
        let mut integers = Integers::new(base);
        let value = self.copy_into(&mut integers)?;
        Self::copy_of(&integers, value)
    }

    /// The base of all its powers.
    pub fn base(&self) -> i64 {
        self.integers.base()
    }

    /// −1, 0 or 1.
    pub fn signum(&self) -> i32 {
        self.value.signum()
    }

    /// The value, if it is within [`limits::DECIMAL_DIGITS`].
    pub fn to_big(&self) -> Option<BigInt> {
        let small = self.to_i64().map(BigInt::from);
        small.or_else(|| self.integers.to_big(self.value))
    }

    /// The value, if it is at most 2^60 in absolute value.
    pub(crate) fn to_i64(&self) -> Option<i64> {
        self.integers.to_i64(self.value)
    }

    /// The remainder of the absolute value modulo a Mersenne prime, with the sign of the number. The
    /// prime is the largest that fits an `isize`, which is the one that CPython hashes integers with.
    pub fn fingerprint(&self) -> isize {
        const PRIME: u64 = (1 << if isize::BITS == 64 { 61 } else { 31 }) - 1;
        let mut integers = Integers::clone(&self.integers);
        let magnitude = integers.abs(self.value);
        let remainder = integers.remainder_modulo_prime(magnitude, PRIME);
        remainder as isize * self.signum() as isize
    }

    /// Sums that share their exponents in memory can be far longer on paper.
    fn needs_factoring(&self) -> bool {
        let in_memory = self.integers.digit_count() as u64;
        u64::from(self.integers.weight(self.value)) > limits::PRINTED_DIGITS.max(in_memory)
    }

    fn check_printable(&self) -> Result<()> {
        if self.integers.height(self.value) > limits::TOWER_HEIGHT {
            let most = limits::TOWER_HEIGHT;
            return Err(Error::limit(format!(
                "a tower may have at most {most} storeys"
            )));
        }
        if self.needs_factoring() && !self.fits_when_factored() {
            return Err(Error::limit(format!(
                "this number is too large to print: it may have {} non-zero digits at all storeys",
                limits::PRINTED_DIGITS
            )));
        }
        Ok(())
    }

    fn fits_when_factored(&self) -> bool {
        let mut integers = Integers::clone(&self.integers);
        self.write(&mut integers, &mut Bounded::default()).is_ok() && integers.check_room().is_ok()
    }

    /// Writes the number so that it can follow a `^`. The arithmetic is done in `integers`, which is
    /// a copy of the number's own.
    fn write(&self, integers: &mut Integers, out: &mut impl Write) -> fmt::Result {
        let style = ExponentStyle {
            latex: false,
            factored: self.needs_factoring(),
        };
        integers.write_as(out, self.value, style)
    }
}

pub(crate) fn check_base(base: i64) -> Result<()> {
    if (2..=limits::PARAMETER).contains(&base) {
        return Ok(());
    }
    let most = limits::PARAMETER;
    Err(Error::new(format!(
        "the base of a tower must be from 2 to {most}"
    )))
}

pub(crate) fn no_short_form(subject: &str, base: i64) -> Error {
    Error::limit(format!(
        "{subject} has no short form in base {base}, and more than {} decimal digits",
        limits::DECIMAL_DIGITS
    ))
}

impl fmt::Display for Tower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write(&mut Integers::clone(&self.integers), &mut text)?;
        // A positive sum needs its brackets only as an exponent.
        let inside = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        f.write_str(inside.unwrap_or(&text))
    }
}

impl fmt::Debug for Tower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} in base {}", self.base())
    }
}
