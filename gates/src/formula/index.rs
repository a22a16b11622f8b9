//! Symbolic indices, and comparisons between them.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use super::builder::{Handle, Variable, with};
use crate::bounds::Facts;
use crate::{Atom, Expr};

/// An integer that may depend on the indices of enclosing formulas.
#[derive(Clone, Copy, Debug)]
pub struct Index(Repr);

#[derive(Clone, Copy, Debug)]
enum Repr {
    Constant(i64),
    Stored(Handle),
}

/// A condition on indices. It costs no gate: rules decide it.
#[derive(Clone, Copy, Debug)]
pub struct Test(pub(super) Index);

impl Test {
    /// Whether the ranges of the indices prove that it always holds.
    pub fn is_certain(self) -> bool {
        let claim = self.0.expr();
        with(|builder| {
            let mut bounds = Vec::new();
            claim.for_each_index(&mut |at| {
                bounds.extend_from_slice(&builder.variables[at as usize].bounds)
            });
            let extents = builder.variables.iter().map(|variable| variable.extent);
            Facts::new(extents.collect(), bounds).proves_not_negative(&claim)
        })
    }
}

impl From<i64> for Index {
    fn from(value: i64) -> Index {
        Index(Repr::Constant(value))
    }
}

impl Index {
    pub(super) fn new(expr: Expr) -> Index {
        match expr.as_constant() {
            Some(value) => value.into(),
            None => Index(Repr::Stored(with(|builder| {
                let at = builder.store.push_expr(&expr);
                builder.handle(at)
            }))),
        }
    }

    pub(super) fn expr(self) -> Expr {
        match self.0 {
            Repr::Constant(value) => value.into(),
            Repr::Stored(handle) => with(|builder| builder.store.expr(builder.open(handle))),
        }
    }

    /// A new variable in `0..extent`, and its value.
    pub(super) fn fresh(extent: i64) -> (u32, Index) {
        let variable = with(|builder| {
            builder.variables.push(Variable {
                extent: extent.max(1),
                bounds: Vec::new(),
            });
            builder.variables.len() as u32 - 1
        });
        let value = if extent > 1 {
            Index::new(Atom::Index(variable).into())
        } else {
            0.into()
        };
        (variable, value)
    }

    /// A new variable, and a value made from it that is used only within `start..end`.
    pub(super) fn fresh_between(start: Index, end: Index) -> (u32, Index) {
        let lowest = start.range().0;
        let (variable, offset) = Index::fresh(end.range().1 - lowest);
        let value = offset + lowest;
        let bounds = vec![(value - start).expr(), (end - 1 - value).expr()];
        with(|builder| builder.variables[variable as usize].bounds = bounds);
        (variable, value)
    }

    /// The least and the greatest value.
    pub(super) fn range(self) -> (i64, i64) {
        let expr = self.expr();
        let (low, high) = with(|builder| expr.range(&builder.extent()));
        (low as i64, high as i64)
    }

    /// Digit `place` of the value in the given base; negative values are in complement form.
    pub fn digit(self, base: i64, place: impl Into<Index>) -> Index {
        assert!(
            base >= 2,
            "a digit was taken in base {base}, which is below 2"
        );
        Index::new(self.expr().digit(base, place.into().expr()))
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

    fn divide(self, by: i64) -> (Expr, Expr) {
        assert!(
            by > 0,
            "an index was divided by {by}, which is not positive"
        );
        let expr = self.expr();
        with(|builder| expr.divide(by, &builder.extent()))
    }
}

impl<T: Into<Index>> Add<T> for Index {
    type Output = Index;
    fn add(self, other: T) -> Index {
        Index::new(self.expr() + other.into().expr())
    }
}

impl<T: Into<Index>> Sub<T> for Index {
    type Output = Index;
    fn sub(self, other: T) -> Index {
        Index::new(self.expr() - other.into().expr())
    }
}

impl Neg for Index {
    type Output = Index;
    fn neg(self) -> Index {
        Index::new(-self.expr())
    }
}

impl Mul<i64> for Index {
    type Output = Index;
    fn mul(self, factor: i64) -> Index {
        Index::new(self.expr() * factor)
    }
}

impl Div<i64> for Index {
    type Output = Index;
    fn div(self, by: i64) -> Index {
        Index::new(self.divide(by).0)
    }
}

impl Rem<i64> for Index {
    type Output = Index;
    fn rem(self, by: i64) -> Index {
        Index::new(self.divide(by).1)
    }
}
