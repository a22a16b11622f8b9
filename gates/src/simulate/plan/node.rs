//! The nodes of a plan: boxes of ORs or of thresholds, over products of literals.

use std::ops::Range;
use std::sync::Arc;

use super::{FACTORS, depends, mentions, split};
use crate::{Expr, Family, Source, Span, Triangle};

/// One input for each value of the spans: the AND of the factors.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::simulate) struct Term {
    pub spans: Vec<Span>,
    /// Shared, since each way to run a node has a copy of its terms.
    pub factors: Arc<[Source]>,
}

impl Term {
    /// The extent of every index: the node's shape, then each span's greatest length.
    pub fn extents(&self, shape: &[i64]) -> Vec<i64> {
        let longest = |span: &Span| span.len.range(&|axis| shape[axis as usize]).1.max(0) as i64;
        let spans = self.spans.iter().map(longest);
        shape.iter().copied().chain(spans).collect()
    }

    /// Roughly how many values the spans take for an average gate.
    pub fn width(&self, shape: &[i64]) -> f64 {
        let mean = |span: &Span| {
            if let Some(len) = span.len.as_constant() {
                return len.max(0) as f64;
            }
            let (low, high) = span.len.range(&|axis| shape[axis as usize]);
            (low.max(0) as f64 + high.max(0) as f64) / 2.0
        };
        self.spans.iter().map(mean).product()
    }

    /// The span whose length is not constant.
    pub fn varying(&self) -> Option<usize> {
        self.spans
            .iter()
            .position(|span| !span.len.terms.is_empty())
    }

    pub fn involves(&self, axis: usize) -> bool {
        self.spans.iter().any(|span| mentions(&span.len, axis))
            || self.factors.iter().any(|factor| depends(factor, axis))
    }
}

/// The number of wires of a rule, as a multiple of a length that counts as 0 where negative.
fn fan_in(spans: &[Span]) -> (i64, Expr) {
    let (mut factor, mut len) = (1i64, Expr::from(1));
    for span in spans {
        let copies = |x| i64::from(span.weight).saturating_pow(x as u32);
        match span.len.as_constant() {
            None => len = span.len.clone(),
            Some(n) if span.weight == 1 => factor = factor.saturating_mul(n.max(0)),
            Some(n) => {
                factor = factor.saturating_mul((0..n).map(copies).fold(0, i64::saturating_add))
            }
        }
    }
    (factor, len)
}

/// What a gate asks about the number of its inputs that are 1.
#[derive(Clone, Copy)]
pub(in crate::simulate) enum Outcome {
    Constant(bool),
    /// The bound is positive, and has no more digits than the greatest count.
    AtLeast(u64),
    Digit(usize),
}

impl Outcome {
    pub fn holds(self, count: u64) -> bool {
        match self {
            Outcome::Constant(value) => value,
            Outcome::AtLeast(least) => count >= least,
            Outcome::Digit(digit) => count >> digit & 1 == 1,
        }
    }
}

/// The [`Outcome`] of each gate of a node.
#[derive(Clone, Debug)]
pub(in crate::simulate) struct Threshold {
    /// The fan-in of the rules of a MAJORITY, negated for constant 1s: the sum of those that are
    /// the same for all gates, and each of the others.
    fixed: i64,
    balance: Vec<(i64, Expr)>,
    /// The axis that picks a digit, in a node that holds digits in place of thresholds.
    digit: Option<usize>,
    /// The greatest count, constant rules aside, and the number of its binary digits.
    pub most: u64,
    pub digits: usize,
}

impl Threshold {
    pub(super) fn of(family: &Family) -> Threshold {
        let mut most = 0i128;
        let balance = family.rules.iter().map(|rule| {
            let (factor, len) = fan_in(&rule.spans);
            if !matches!(rule.source, Source::Constant(_)) {
                let longest = len.range(&|axis| family.shape[axis as usize]).1.max(0);
                most = most.saturating_add(longest.saturating_mul(factor.into()));
            }
            let ones = rule.source == Source::Constant(true);
            (if ones { -factor } else { factor }, len)
        });
        let (fixed, balance): (Vec<_>, _) = balance.partition(|part| part.1.terms.is_empty());
        let fixed = fixed.iter().map(|(k, len)| k.saturating_mul(len.constant));
        let most = most.min(i64::MAX.into()) as u64;
        Threshold {
            fixed: fixed.fold(0, i64::saturating_add),
            balance,
            digit: None,
            most,
            digits: (u64::BITS - most.leading_zeros()) as usize,
        }
    }

    /// The digits of the same count, along an axis.
    pub(super) fn digit_at(&self, axis: usize) -> Threshold {
        Threshold {
            balance: Vec::new(),
            digit: Some(axis),
            ..*self
        }
    }

    #[inline]
    pub fn at(&self, at: &[i64]) -> Outcome {
        match self.digit {
            Some(axis) => Outcome::Digit(at[axis] as usize),
            None => self.outcome(self.balance(at)),
        }
    }

    /// Calls `visit` with each index in a range of one axis, and the outcome there.
    #[inline(always)]
    pub fn for_each(
        &self,
        at: &mut [i64],
        axis: usize,
        range: Range<i64>,
        mut visit: impl FnMut(i64, Outcome),
    ) {
        let Some(slope) = self.slope(at, axis, &range) else {
            for index in range {
                at[axis] = index;
                visit(index, self.at(at));
            }
            return;
        };
        at[axis] = range.start;
        let first = self.balance(at);
        for (steps, index) in (0..).zip(range) {
            visit(index, self.outcome(first + slope * steps));
        }
    }

    /// By how much the balance grows in a step through a long range, if it does so evenly.
    fn slope(&self, at: &mut [i64], axis: usize, range: &Range<i64>) -> Option<i64> {
        if self.digit.is_some() || range.end - range.start < 4 {
            return None;
        }
        self.balance.iter().try_fold(0, |slope, (k, len)| {
            let [first, second, last] =
                [range.start, range.start + 1, range.end - 1].map(|index| {
                    at[axis] = index;
                    len.eval(at)
                });
            (first.min(last) >= 0 || first == last).then(|| slope + k * (second - first))
        })
    }

    /// The wires that are not constant 1s, less those that are.
    #[inline]
    fn balance(&self, at: &[i64]) -> i64 {
        let parts = self.balance.iter();
        let parts = parts.map(|(k, len)| k.saturating_mul(len.eval(at).max(0)));
        parts.fold(self.fixed, i64::saturating_add)
    }

    #[inline(always)]
    fn outcome(&self, balance: i64) -> Outcome {
        match (balance >> 1) + 1 {
            ..=0 => Outcome::Constant(true),
            least if least >> self.digits != 0 => Outcome::Constant(false),
            least => Outcome::AtLeast(least as u64),
        }
    }

    pub fn involves(&self, axis: usize) -> bool {
        self.digit == Some(axis) || self.balance.iter().any(|(_, len)| mentions(len, axis))
    }
}

#[derive(Clone, Debug)]
pub(in crate::simulate) enum Operation {
    Input,
    Or,
    Count(Threshold),
    FreeGroup,
}

#[derive(Clone, Debug)]
pub(in crate::simulate) struct Node {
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

    /// Roughly the number of gates.
    pub fn gates(&self) -> f64 {
        let share = if self.triangle.is_some() { 0.55 } else { 1.0 };
        share * self.shape.iter().map(|&len| len as f64).product::<f64>()
    }

    /// Whether gates that differ only along this axis have the same inputs, constants aside.
    pub fn shares_inputs(&self, axis: usize) -> bool {
        matches!(self.operation, Operation::Count(_))
            && !self.terms.iter().any(|term| term.involves(axis))
    }

    pub fn for_each_read(&self, visit: &mut dyn FnMut(usize, &[Expr])) {
        for factor in self.terms.iter().flat_map(|term| term.factors.iter()) {
            factor.for_each_read(&mut |literal, index| visit(split(literal).0, index));
        }
    }

    /// Whether the negation of a gate is a product of a few literals.
    pub(super) fn is_narrow(&self) -> bool {
        let plain = |term: &Term| term.spans.is_empty() && term.factors.len() == 1;
        matches!(self.operation, Operation::Or)
            && self.terms.len() <= FACTORS
            && self.terms.iter().all(plain)
    }
}
