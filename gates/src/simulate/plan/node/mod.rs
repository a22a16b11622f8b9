//! The nodes of a plan: boxes of ORs or of thresholds, over products of literals.

pub mod products;
pub mod sources;
pub mod term;
pub mod threshold;

use self::sources::Literal;
use self::term::Term;
use self::threshold::Threshold;
use crate::{Expr, Source, Triangle};

/// The share of its box that a triangle is taken to fill: a half, and a little for the diagonal.
pub const TRIANGLE_SHARE: f64 = 0.55;

/// What each gate of a node does with its inputs.
#[derive(Clone, Debug)]
pub enum Operation {
    Input,
    Or,
    Count(Threshold),
    FreeGroup,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub operation: Operation,
    pub shape: Vec<i64>,
    pub triangle: Option<Triangle>,
    pub terms: Vec<Term>,
}

impl Node {
    /// A box of plain wires.
    pub fn copy(shape: Vec<i64>, source: Source) -> Node {
        Node {
            operation: Operation::Or,
            shape,
            triangle: None,
            terms: vec![Term {
                spans: Vec::new(),
                factors: [source].into(),
            }],
        }
    }

    /// The product of the lengths of some axes.
    pub fn points(&self, axes: impl Iterator<Item = usize>) -> f64 {
        axes.map(|axis| self.shape[axis] as f64).product()
    }

    /// Roughly the number of gates.
    pub fn gates(&self) -> f64 {
        let whole_box = self.points(0..self.shape.len());
        if self.triangle.is_some() {
            TRIANGLE_SHARE * whole_box
        } else {
            whole_box
        }
    }

    /// The share of the box that is left if each axis is cut to the length that `len` gives.
    pub fn share_of_box(&self, len: impl Fn(usize) -> i64) -> f64 {
        let sides = self.shape.iter().enumerate();
        sides
            .map(|(axis, &whole)| len(axis) as f64 / whole as f64)
            .product()
    }

    /// Whether this is one of the two axes of a triangle.
    pub fn is_triangle_axis(&self, axis: usize) -> bool {
        self.triangle
            .is_some_and(|triangle| triangle.has_axis(axis))
    }

    /// Whether the gates are thresholds, and those that differ only along this axis count the same
    /// inputs.
    pub fn shares_inputs(&self, axis: usize) -> bool {
        matches!(self.operation, Operation::Count(_))
            && !self.terms.iter().any(|term| term.involves(axis))
    }

    /// Calls `visit` on every node that may be read, with the indices of the read.
    pub fn for_each_read(&self, visit: &mut dyn FnMut(usize, &[Expr])) {
        for factor in self.terms.iter().flat_map(|term| term.factors.iter()) {
            factor.for_each_read(&mut |code, index| visit(Literal::decode(code).node, index));
        }
    }
}
