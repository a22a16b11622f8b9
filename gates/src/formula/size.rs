//! Lengths, widths and all other numbers that depend on no index.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::Index;
use super::algebra::Sum;
use super::builder::{Builder, Handle, with};

/// A known number, or in a [stage](super::build_stage) a formula in its parameters.
///
/// A size has arithmetic but no order, so a generator cannot branch on one by accident. It asks
/// what holds for all parameters, as with [`Size::is_at_most`], and takes a shortcut only if the
/// answer is yes. Its general branch must therefore be right at every size. Two sizes are equal if
/// they are the same formula. `/` rounds down, and `%` is never negative.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Size(Handle<Sum>);

impl From<i64> for Size {
    fn from(value: i64) -> Size {
        Size::of(value.into())
    }
}

impl From<Size> for Index {
    fn from(size: Size) -> Index {
        Index(size.0)
    }
}

impl Size {
    /// For an index that has no variable.
    pub(super) fn of(index: Index) -> Size {
        Size(index.0)
    }

    pub(super) fn parameter(number: usize) -> Size {
        with(|builder| {
            let sum = builder.algebra.parameter(number);
            Size(builder.handle(sum))
        })
    }

    pub(super) fn sum(self, builder: &Builder) -> Sum {
        builder.open(self.0)
    }

    /// The number, if it is known.
    pub fn known(self) -> Option<i64> {
        self.0.value.known()
    }

    /// The number, in a generator that is only ever run on known sizes.
    pub fn value(self) -> i64 {
        self.known().expect("this generator needs known sizes")
    }

    /// Whether it is seen to be at most `other` for all parameters.
    pub fn is_at_most(self, other: impl Into<Size>) -> bool {
        let other = other.into();
        match (self.known(), other.known()) {
            (Some(own), Some(other)) => own <= other,
            _ => Index::from(other).at_least(self).outcome() == Some(true),
        }
    }

    /// Whether it is known, or polylogarithmic in n by its form.
    pub fn is_small(self) -> bool {
        Index::inspect([self.into()], |algebra, [size]| algebra.is_small(size))
    }

    /// Whether a construction for few elements suits it: it is known and at most `limit`, or it has
    /// no value and is polylogarithmic.
    pub fn is_few(self, limit: i64) -> bool {
        self.known().map_or_else(|| self.is_small(), |x| x <= limit)
    }

    /// For assertions: its value for typical parameters. Different formulas may have equal values,
    /// and this is how far that can be tested.
    pub fn sample(self) -> i64 {
        Index::inspect([self.into()], |algebra, [size]| algebra.sample(size))
    }

    /// The lesser of two sizes.
    pub fn min(self, other: impl Into<Size>) -> Size {
        let operands = [self.into(), other.into().into()];
        Size::of(Index::compute(operands, |algebra, [a, b]| {
            algebra.min(a, b)
        }))
    }

    /// The greater of two sizes.
    pub fn max(self, other: impl Into<Size>) -> Size {
        let other = other.into();
        if other.is_at_most(self) {
            return self;
        }
        let operands = [self.into(), other.into()];
        Size::of(Index::compute(operands, |algebra, [a, b]| {
            algebra.max(a, b)
        }))
    }

    /// The quotient, rounded up.
    pub fn div_ceil(self, by: impl Into<Size>) -> Size {
        let operands = [self.into(), by.into().into()];
        Size::of(Index::compute(operands, |algebra, [size, by]| {
            algebra.divide_rounding_up(size, by)
        }))
    }

    /// `base^exponent`, for a base of at least 2. A negative exponent counts as 0.
    pub fn power(base: i64, exponent: impl Into<Size>) -> Size {
        Size::of(Index::compute([exponent.into().into()], |algebra, [x]| {
            algebra.power(base, x)
        }))
    }

    /// The number of its bits, or 0 if it is not positive.
    pub fn bit_length(self) -> Size {
        Size::of(Index::compute([self.into()], |algebra, [x]| algebra.len(x)))
    }

    /// The least `k ≥ 0` with `2^k ≥ self`.
    pub fn log2_ceil(self) -> Size {
        (self - 1).bit_length()
    }

    /// The least power of two that is no smaller.
    pub fn next_power_of_two(self) -> Size {
        Size::power(2, self.log2_ceil())
    }
}

impl fmt::Debug for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.known() {
            Some(value) => write!(f, "{value}"),
            None => f.write_str("a size with no value"),
        }
    }
}

impl Neg for Size {
    type Output = Size;
    fn neg(self) -> Size {
        self * -1
    }
}

/// Sizes have the arithmetic of indices, with a plain number on either side.
macro_rules! arithmetic {
    ($($operator:ident $method:ident),+) => {$(
        impl<T: Into<Size>> $operator<T> for Size {
            type Output = Size;
            fn $method(self, other: T) -> Size {
                Size::of(Index::from(self).$method(other.into()))
            }
        }

        impl $operator<Size> for i64 {
            type Output = Size;
            fn $method(self, other: Size) -> Size {
                Size::from(self).$method(other)
            }
        }
    )+};
}
arithmetic!(Add add, Sub sub, Mul mul, Div div, Rem rem);
