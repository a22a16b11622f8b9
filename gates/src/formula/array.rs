//! Arrays of wires. Slicing, shifting and joining them only rewrites indices, and costs no gate.

use super::{Bit, Index, Inputs, Size, each};

/// A bundle of bits: a bit, an array of bundles, or a structure of them (see [`wires!`](crate::wires)).
pub trait Wires: Copy {
    /// Combines the bits of two bundles of the same lengths, each with its counterpart.
    fn zip_bits(self, other: Self, combine: &dyn Fn(Bit, Bit) -> Bit) -> Self;

    /// The bundle with a value in place of a variable.
    fn substitute(self, variable: u32, value: Index) -> Self;

    /// Applies `change` to every bit.
    fn map_bits(self, change: impl Fn(Bit) -> Bit) -> Self {
        self.zip_bits(self, &|bit, _| change(bit))
    }

    /// A bundle of the same lengths whose bits are all 0.
    fn zeroed(self) -> Self {
        self.map_bits(|_| Bit::ZERO)
    }

    /// The bundle where `keep` is 1, and zeros elsewhere.
    fn masked(self, keep: Bit) -> Self {
        self.map_bits(|bit| bit & keep)
    }

    /// The OR of each bit with its counterpart. If one bundle is all zeros, that is the other.
    fn or(self, other: Self) -> Self {
        self.zip_bits(other, &|own, others| own | others)
    }
}

/// Implements [`Wires`](crate::formula::Wires) for a structure, given the names of its fields.
#[macro_export]
macro_rules! wires {
    ($name:ident { $($field:tt),+ $(,)? }) => {
        impl $crate::formula::Wires for $name {
            fn zip_bits(
                self,
                other: Self,
                combine: &dyn Fn($crate::formula::Bit, $crate::formula::Bit) -> $crate::formula::Bit,
            ) -> Self {
                Self { $($field: $crate::formula::Wires::zip_bits(self.$field, other.$field, combine)),+ }
            }

            fn substitute(self, variable: u32, value: $crate::formula::Index) -> Self {
                Self { $($field: $crate::formula::Wires::substitute(self.$field, variable, value)),+ }
            }
        }
    };
}

impl<A: Wires, B: Wires> Wires for (A, B) {
    fn zip_bits(self, other: Self, combine: &dyn Fn(Bit, Bit) -> Bit) -> Self {
        (
            self.0.zip_bits(other.0, combine),
            self.1.zip_bits(other.1, combine),
        )
    }

    fn substitute(self, variable: u32, value: Index) -> Self {
        (
            self.0.substitute(variable, value),
            self.1.substitute(variable, value),
        )
    }
}

impl<T: Wires> Wires for Option<T> {
    fn zip_bits(self, other: Self, combine: &dyn Fn(Bit, Bit) -> Bit) -> Self {
        self.zip(other).map(|(a, b)| a.zip_bits(b, combine))
    }

    fn substitute(self, variable: u32, value: Index) -> Self {
        self.map(|wires| wires.substitute(variable, value))
    }
}

/// A row of like bundles, held as its general element.
#[derive(Clone, Copy, Debug)]
pub struct Array<T> {
    len: Size,
    /// The index in terms of which `element` is written.
    variable: u32,
    element: T,
}

impl<T: Wires> Wires for Array<T> {
    fn zip_bits(self, other: Self, combine: &dyn Fn(Bit, Bit) -> Bit) -> Self {
        assert!(
            self.len == other.len || self.len.sample() == other.len.sample(),
            "arrays of {:?} and of {:?} elements were combined",
            self.len,
            other.len
        );
        Array::new(self.len, |i| self.at(i).zip_bits(other.at(i), combine))
    }

    fn substitute(self, variable: u32, value: Index) -> Self {
        Array {
            element: self.element.substitute(variable, value),
            ..self
        }
    }
}

impl<T: Wires> Array<T> {
    /// The array whose element `i` is `element(i)`. A negative length counts as 0.
    pub fn new(len: impl Into<Size>, element: impl FnOnce(Index) -> T) -> Self {
        let len = len.into().max(0);
        let (variable, index) = Index::fresh(len);
        Array {
            len,
            variable,
            element: element(index),
        }
    }

    /// Like [`Array::new`], but zero outside `start..end`. Where these bounds follow an outer
    /// index, gates are made for the triangle only.
    pub fn between(
        len: impl Into<Size>,
        start: impl Into<Index>,
        end: impl Into<Index>,
        element: impl FnOnce(Index) -> T,
    ) -> Self {
        let (start, end) = (start.into(), end.into());
        let (variable, index) = Index::fresh_between(start, end);
        let element = element(index);
        let zero = element.zeroed();
        Array::new(len, |i| {
            let inside = element.substitute(variable, i - start.lowest());
            let from_start_on = i.below(end).pick(inside, zero);
            i.at_least(start).pick(from_start_on, zero)
        })
    }

    /// The number of elements.
    pub fn len(&self) -> Size {
        self.len
    }

    /// Whether it is seen to have no element at any size.
    pub fn is_empty(&self) -> bool {
        self.len.is_at_most(0)
    }

    /// Element `i`. Outside the array the value is unspecified.
    pub fn at(&self, i: impl Into<Index>) -> T {
        self.element.substitute(self.variable, i.into())
    }

    /// Element `i`, or `outside` where there is none.
    pub fn at_or(&self, i: impl Into<Index>, outside: T) -> T {
        let i = i.into();
        let from_zero_on = i.below(self.len).pick(self.at(i), outside);
        i.at_least(0).pick(from_zero_on, outside)
    }

    /// Element `i`, or zeros where there is none.
    pub fn get(&self, i: impl Into<Index>) -> T {
        self.at_or(i, self.element.zeroed())
    }

    /// The last element.
    pub fn last(&self) -> T {
        self.at(self.len - 1)
    }

    /// The `len` elements from `start` on, with zeros where there are none.
    pub fn slice(&self, start: impl Into<Index>, len: impl Into<Size>) -> Self {
        let start = start.into();
        Array::new(len, |i| self.get(i + start))
    }

    /// This array, then the other.
    pub fn then(&self, other: Self) -> Self {
        Array::new(self.len + other.len, |i| {
            i.below(self.len).pick(self.at(i), other.at(i - self.len))
        })
    }

    /// The elements in the opposite order.
    pub fn reversed(&self) -> Self {
        Array::new(self.len, |i| self.at(-i + (self.len - 1)))
    }

    /// Consecutive runs of `size` elements; the last is filled with zeros. A size with no value
    /// must be a constant times a power of two.
    pub fn chunks(&self, size: impl Into<Size>) -> Array<Self> {
        let size = size.into();
        Array::new(self.len.div_ceil(size), |chunk| {
            self.slice(chunk * size, size)
        })
    }

    /// Applies a formula to every element.
    pub fn map<U: Wires>(&self, formula: impl FnOnce(T) -> U) -> Array<U> {
        Array::new(self.len, |i| formula(self.at(i)))
    }

    /// Reduces the array to one bundle, each of whose bits is made from that bit of all elements.
    pub fn columns(&self, reduce: impl Fn(Array<Bit>) -> Bit) -> T {
        let Array { len, variable, .. } = *self;
        self.element.map_bits(|element| {
            reduce(Array {
                len,
                variable,
                element,
            })
        })
    }

    /// The wires that `wires` takes from each element, as inputs of one gate.
    pub fn each<I: Into<Inputs>>(&self, wires: impl FnOnce(T) -> I) -> Inputs {
        each(0, self.len, |i| wires(self.at(i)))
    }
}

impl<T: Wires> Array<Array<T>> {
    /// The rows, one after the other. If their length has no value, it must be a constant times a
    /// power of two.
    pub fn flatten(&self) -> Array<T> {
        let row = self.element.len;
        Array::new(self.len * row, |i| {
            self.at(i / row.max(1)).at(i % row.max(1))
        })
    }

    /// Rows and columns exchanged.
    pub fn transposed(&self) -> Self {
        Array::new(self.element.len, |column| self.map(|row| row.at(column)))
    }
}

impl<T: Wires, const N: usize> From<[T; N]> for Array<T> {
    fn from(elements: [T; N]) -> Self {
        Array::of(&elements)
    }
}

impl<T: Wires> Array<T> {
    /// An array of a few given elements, at least one.
    pub fn of(elements: &[T]) -> Self {
        let (last, others) = elements
            .split_last()
            .expect("an array of no elements has no type");
        Array::new(elements.len() as i64, |i| {
            let earlier = others.iter().enumerate().rev();
            earlier.fold(*last, |rest, (at, element)| {
                i.below(at as i64 + 1).pick(*element, rest)
            })
        })
    }
}
