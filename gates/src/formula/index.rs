//! Symbolic indices, and comparisons between them.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::Size;
use super::algebra::{Algebra, Sum};
use super::builder::{Builder, Handle, with};
use super::target::Lowering;
use crate::model::bounds::Facts;

/// An integer that may depend on the indices of enclosing formulas.
#[derive(Clone, Copy, Debug)]
pub struct Index(pub(super) Handle<Sum>);

/// A condition on indices. It costs no gate: rules decide it.
#[derive(Clone, Copy, Debug)]
pub struct Test(pub(super) Index);

impl Test {
    /// Whether it holds, if that is the same for all indices and sizes.
    pub(super) fn outcome(self) -> Option<bool> {
        Index::inspect([self.0], |algebra, [test]| algebra.decide(test))
    }

    /// Whether the bounds of the indices prove that it always holds. All sizes must be known.
    pub fn is_certain(self) -> bool {
        Index::inspect([self.0], |algebra, [claim]| {
            let mut bounds = Vec::new();
            algebra.for_each_variable(claim, &mut |variable| {
                bounds.extend_from_slice(&algebra.variables[variable as usize].bounds);
            });
            let mut variables = Vec::new();
            for &sum in bounds.iter().chain([&claim]) {
                algebra.for_each_variable(sum, &mut |variable| variables.push(variable));
            }
            let lowering = Lowering {
                algebra,
                variables: &variables,
            };
            let bounds = bounds.into_iter().map(|bound| lowering.expr(bound));
            let facts = Facts::new(lowering.extents(), bounds.collect());
            facts.proves_not_negative(&lowering.expr(claim))
        })
    }
}

impl From<i64> for Index {
    fn from(value: i64) -> Index {
        Index(Handle::constant(value.into()))
    }
}

impl Index {
    pub(super) fn of_sum(builder: &Builder, sum: Sum) -> Index {
        sum.known().map_or(Index(builder.handle(sum)), Index::from)
    }

    pub(super) fn sum(self, builder: &Builder) -> Sum {
        builder.open(self.0)
    }

    /// Asks the algebra about some indices. Constants need no build, so known sizes can be worked
    /// out before there is one.
    pub(super) fn inspect<const N: usize, T>(
        operands: [Index; N],
        question: impl FnOnce(&mut Algebra, [Sum; N]) -> T,
    ) -> T {
        if operands.iter().all(|operand| operand.0.build.is_none()) {
            return question(&mut Algebra::default(), operands.map(|x| x.0.value));
        }
        with(|builder| {
            let sums = operands.map(|operand| operand.sum(builder));
            question(&mut builder.algebra, sums)
        })
    }

    /// The result of an operation of the algebra.
    pub(super) fn compute<const N: usize>(
        operands: [Index; N],
        operation: impl FnOnce(&mut Algebra, [Sum; N]) -> Sum,
    ) -> Index {
        let value = Index::inspect(operands, operation);
        let build = operands.iter().find_map(|operand| operand.0.build);
        value
            .known()
            .map_or(Index(Handle { value, build }), Index::from)
    }

    /// A new variable in `0..extent`, and its value. If it can only be 0, the value is that constant,
    /// so that no family gets an axis for it.
    pub(super) fn fresh(extent: Size) -> (u32, Index) {
        let has_one_value = extent.is_at_most(1);
        let extent = if has_one_value { 1.into() } else { extent };
        with(|builder| {
            let variable = builder.algebra.new_variable(extent.sum(builder));
            if has_one_value {
                return (variable, 0.into());
            }
            (variable, Index::of_sum(builder, Sum::of_variable(variable)))
        })
    }

    /// A new variable, and a value made from it that is used only within `start..end`.
    pub(super) fn fresh_between(start: Index, end: Index) -> (u32, Index) {
        let (variable, offset) = Index::fresh(end.highest() - start.lowest());
        let value = offset + start.lowest();
        let bounds = [value - start, end - 1 - value];
        with(|builder| {
            let bounds = bounds.map(|bound| bound.sum(builder));
            builder.algebra.variables[variable as usize].bounds = bounds.into();
        });
        (variable, value)
    }

    /// A lower bound on its values.
    pub fn lowest(self) -> Size {
        Size::of(Index::compute([self], |algebra, [x]| algebra.range(x).low))
    }

    /// An upper bound on its values.
    pub fn highest(self) -> Size {
        Size::of(Index::compute([self], |algebra, [x]| algebra.range(x).high))
    }

    /// The same number as a size, if it depends on no index.
    pub(super) fn as_size(self) -> Option<Size> {
        Index::inspect([self], |algebra, [x]| algebra.is_size(x)).then(|| Size::of(self))
    }

    /// Whether it depends on exactly one index.
    pub(super) fn has_one_variable(self) -> bool {
        Index::inspect([self], |algebra, [x]| algebra.only_variable(x).is_some())
    }

    /// Digit `place` of the value in the given base; negative values are in complement form. In a
    /// circuit a negative place counts as 0, and in a stage its digit is unspecified.
    pub fn digit(self, base: i64, place: impl Into<Index>) -> Index {
        assert!(
            base >= 2,
            "a digit was taken in base {base}, which is below 2"
        );
        Index::compute([self, place.into()], |algebra, [value, place]| {
            algebra.digit(value, base, place)
        })
    }

    /// `self ≥ other`.
    pub fn at_least(self, other: impl Into<Index>) -> Test {
        Test(self - other.into())
    }

    /// `self < other`.
    pub fn below(self, other: impl Into<Index>) -> Test {
        other.into().at_least(self + 1)
    }

    /// `self > other`.
    pub fn above(self, other: impl Into<Index>) -> Test {
        other.into().below(self)
    }
}

impl<T: Into<Index>> Add<T> for Index {
    type Output = Index;
    fn add(self, other: T) -> Index {
        Index::compute([self, other.into()], |algebra, [a, b]| algebra.add(a, b))
    }
}

impl<T: Into<Index>> Sub<T> for Index {
    type Output = Index;
    fn sub(self, other: T) -> Index {
        Index::compute([self, other.into()], |algebra, [a, b]| {
            algebra.subtract(a, b)
        })
    }
}

impl Neg for Index {
    type Output = Index;
    fn neg(self) -> Index {
        self * -1
    }
}

impl<T: Into<Size>> Mul<T> for Index {
    type Output = Index;
    fn mul(self, factor: T) -> Index {
        Index::compute([self, factor.into().into()], |algebra, [x, factor]| {
            algebra.multiply(x, factor)
        })
    }
}

/// Rounds down. The divisor is positive, and if it has no value, a constant times a power of two.
impl<T: Into<Size>> Div<T> for Index {
    type Output = Index;
    fn div(self, by: T) -> Index {
        Index::compute([self, by.into().into()], |algebra, [x, by]| {
            algebra.divide(x, by).quotient
        })
    }
}

/// The remainder that goes with that quotient, which is never negative.
impl<T: Into<Size>> Rem<T> for Index {
    type Output = Index;
    fn rem(self, by: T) -> Index {
        Index::compute([self, by.into().into()], |algebra, [x, by]| {
            algebra.divide(x, by).remainder
        })
    }
}
