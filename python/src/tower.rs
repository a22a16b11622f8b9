//! Integers that are too large to write out.

use britton::Error;
use num_bigint::BigInt;
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::work::{long, sized};

/// Python refuses to print an `int` of over 4,300 decimal digits. One of so many bits has no more.
pub const PRINTABLE_BITS: u64 = 14_284;

#[pyclass(frozen, module = "britton._native")]
pub struct Tower(pub britton::Tower);

/// A result that is an `int` if Python can print it as one.
#[derive(IntoPyObject)]
pub enum Number {
    Short(BigInt),
    Long(Tower),
}

impl From<britton::Tower> for Number {
    fn from(tower: britton::Tower) -> Self {
        match tower.to_bigint() {
            Some(value) if value.bits() <= PRINTABLE_BITS => Self::Short(value),
            _ => Self::Long(Tower(tower)),
        }
    }
}

impl Tower {
    /// Work that takes one pass over the digits, unless a base has to be changed.
    fn in_one_pass<T: Send + 'static>(
        &self,
        py: Python<'_>,
        other: &Self,
        work: fn(&britton::Tower, &britton::Tower) -> Result<T, Error>,
    ) -> PyResult<T> {
        let (left, right) = (self.0.clone(), other.0.clone());
        let size = if left.base() == right.base() {
            0
        } else {
            usize::MAX
        };
        sized(py, size, move || Ok(work(&left, &right)?))
    }
}

#[pymethods]
impl Tower {
    #[new]
    fn new(py: Python<'_>, base: i64, value: BigInt) -> PyResult<Self> {
        let size = value.bits() as usize;
        sized(py, size, move || {
            Ok(Self(britton::Tower::new(base, value)?))
        })
    }

    #[staticmethod]
    fn parse(py: Python<'_>, base: i64, text: String) -> PyResult<Self> {
        long(py, move || match britton::Tower::parse(base, &text) {
            Ok(tower) => Ok(Self(tower)),
            Err(error) => Err(Failure::of_item(error, None, Some(&text))),
        })
    }

    fn base(&self) -> i64 {
        self.0.base()
    }

    fn in_base(&self, py: Python<'_>, base: i64) -> PyResult<Self> {
        let tower = self.0.clone();
        long(py, move || Ok(Self(tower.in_base(base)?)))
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn to_int(&self) -> Option<BigInt> {
        self.0.to_bigint()
    }

    fn signum(&self) -> i32 {
        self.0.signum()
    }

    fn fingerprint(&self) -> isize {
        self.0.fingerprint()
    }

    fn add(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.in_one_pass(py, other, britton::Tower::add).map(Self)
    }

    fn subtract(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        self.in_one_pass(py, other, britton::Tower::subtract)
            .map(Self)
    }

    fn equals(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        self.in_one_pass(py, other, britton::Tower::equals)
    }

    /// −1, 0 or 1.
    fn compare(&self, py: Python<'_>, other: &Self) -> PyResult<i8> {
        Ok(self.in_one_pass(py, other, britton::Tower::compare)? as i8)
    }

    fn multiply(&self, py: Python<'_>, other: &Self) -> PyResult<Self> {
        let (left, right) = (self.0.clone(), other.0.clone());
        long(py, move || Ok(Self(left.multiply(&right)?)))
    }

    fn power(&self, py: Python<'_>, exponent: &Self) -> PyResult<Self> {
        let (base, exponent) = (self.0.clone(), exponent.0.clone());
        long(py, move || Ok(Self(base.pow(&exponent)?)))
    }
}
