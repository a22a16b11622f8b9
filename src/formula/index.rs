//! Symbolic indices and the tests on them.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use britton_gates::formula as inner;

use super::{Bit, Wires};

/// An integer that may depend on the indices of the closures around it. Indices can be added and
/// subtracted, and multiplied and divided by constants. `/` rounds down and `%` is never negative;
/// both need a positive divisor.
#[derive(Clone, Copy, Debug)]
pub struct Index(pub(super) inner::Index);

/// A condition on indices. The wiring decides it, so it costs no gate.
#[derive(Clone, Copy, Debug)]
pub struct Test(inner::Test);

impl Index {
    /// `self ≥ other`.
    pub fn at_least(self, other: impl Into<Index>) -> Test {
        Test(self.0.at_least(other.into().0))
    }

    /// `self < other`.
    pub fn below(self, other: impl Into<Index>) -> Test {
        Test(self.0.below(other.into().0))
    }

    /// ⌊self / base^place⌋ mod base, for a base of at least 2. A negative place counts as 0.
    pub fn digit(self, base: i64, place: impl Into<Index>) -> Index {
        Index(self.0.digit(base, place.into().0))
    }
}

impl Test {
    /// `yes` where the test holds, and `no` elsewhere. Arrays must have equal lengths.
    pub fn pick<T: Wires>(self, yes: T, no: T) -> T {
        T::wrap(self.0.pick(yes.unwrap(), no.unwrap()))
    }
}

impl From<Test> for Bit {
    fn from(test: Test) -> Bit {
        Bit(test.0.into())
    }
}

impl From<i64> for Index {
    fn from(value: i64) -> Index {
        Index(value.into())
    }
}

impl Neg for Index {
    type Output = Index;
    fn neg(self) -> Index {
        Index(-self.0)
    }
}

impl<T: Into<Index>> Add<T> for Index {
    type Output = Index;
    fn add(self, other: T) -> Index {
        Index(self.0 + other.into().0)
    }
}

impl<T: Into<Index>> Sub<T> for Index {
    type Output = Index;
    fn sub(self, other: T) -> Index {
        Index(self.0 - other.into().0)
    }
}

macro_rules! with_constant {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator<i64> for Index {
            type Output = Index;
            fn $method(self, constant: i64) -> Index {
                Index(self.0.$method(constant))
            }
        }
    )+};
}
with_constant!(Mul mul, Div div, Rem rem);
