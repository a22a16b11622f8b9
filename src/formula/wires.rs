//! Single wires and arrays of them.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitXor, Not};

use britton_gates::formula as inner;

use super::Index;
use crate::limits;

/// A wire that may depend on indices. `!`, `&`, `|` and `^` make gates.
#[derive(Clone, Copy, Debug)]
pub struct Bit(pub(super) inner::Bit);

/// A row of bits, or of arrays of one length. Rearranging it costs no gate.
#[derive(Clone, Copy)]
pub struct Array<T: Wires>(pub(super) inner::Array<T::Inner>);

/// A [`Bit`], or an [`Array`] of such values. No other type can implement this.
pub trait Wires: sealed::Wraps {}

mod sealed {
    pub trait Wraps: Copy {
        type Inner: britton_gates::formula::Rectangular;
        fn wrap(inner: Self::Inner) -> Self;
        fn unwrap(self) -> Self::Inner;
    }
}

impl Wires for Bit {}

impl sealed::Wraps for Bit {
    type Inner = inner::Bit;

    fn wrap(inner: inner::Bit) -> Self {
        Self(inner)
    }

    fn unwrap(self) -> inner::Bit {
        self.0
    }
}

impl<T: Wires> Wires for Array<T> {}

impl<T: Wires> sealed::Wraps for Array<T> {
    type Inner = inner::Array<T::Inner>;

    fn wrap(inner: Self::Inner) -> Self {
        Self(inner)
    }

    fn unwrap(self) -> Self::Inner {
        self.0
    }
}

impl From<bool> for Bit {
    fn from(value: bool) -> Bit {
        Bit(value.into())
    }
}

impl Not for Bit {
    type Output = Bit;
    fn not(self) -> Bit {
        Bit(!self.0)
    }
}

macro_rules! of_two_bits {
    ($($operator:ident $method:ident),+) => {$(
        impl $operator for Bit {
            type Output = Bit;
            fn $method(self, other: Bit) -> Bit {
                Bit(self.0.$method(other.0))
            }
        }
    )+};
}
of_two_bits!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<T: Wires> Array<T> {
    /// The array whose element `i` is `element(i)`. The length lies between 0 and 2⁴⁰.
    pub fn new(len: i64, element: impl FnOnce(Index) -> T) -> Self {
        let most = limits::FORMULA_LENGTH;
        assert!(
            (0..=most).contains(&len),
            "an array has from 0 to {most} elements, not {len}"
        );
        Self(inner::Array::new(len, |i| element(Index(i)).unwrap()))
    }

    /// The number of elements.
    pub fn len(self) -> i64 {
        self.0.len().value()
    }

    /// Whether there is no element.
    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// Element `i`, or zeros where there is none.
    pub fn at(self, i: impl Into<Index>) -> T {
        T::wrap(self.0.get(i.into().0))
    }

    /// The `len` elements from `start` on, with zeros where there are none. This also widens and
    /// shifts numbers.
    pub fn slice(self, start: impl Into<Index>, len: i64) -> Self {
        let start = start.into();
        Self::new(len, |i| self.at(i + start))
    }

    /// This array, then the other.
    pub fn then(self, other: Self) -> Self {
        Self(self.0.then(other.0))
    }

    /// Applies a formula to every element.
    pub fn map<U: Wires>(self, formula: impl FnOnce(T) -> U) -> Array<U> {
        Array::new(self.len(), |i| formula(self.at(i)))
    }

    /// Consecutive runs of `size` elements, for a positive size. The last is filled with zeros.
    pub fn chunks(self, size: i64) -> Array<Self> {
        assert!(size > 0, "chunks have a positive size, not {size}");
        Array::new(num_integer::div_ceil(self.len(), size), |chunk| {
            self.slice(chunk * size, size)
        })
    }
}

impl<T: Wires> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Array of {}", self.len())
    }
}
