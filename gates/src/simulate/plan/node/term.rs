//! A term is to a node what a rule is to a family, except that each input is a product of wires.

use std::ops::Range;
use std::sync::Arc;

use super::sources::{depends, mentions};
use crate::{Source, Span};

/// One input for each value of the spans: the AND of the factors.
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub spans: Vec<Span>,
    /// Shared, since each way to run a node has a copy of its terms.
    pub factors: Arc<[Source]>,
}

impl Term {
    /// The extent of every index: the node's shape, then each span's greatest length.
    pub fn extents(&self, shape: &[i64]) -> Vec<i64> {
        let spans = self.spans.iter().map(|span| span.longest(shape));
        shape.iter().copied().chain(spans).collect()
    }

    /// Roughly how many inputs the term gives to an average gate.
    pub fn width(&self, shape: &[i64]) -> f64 {
        let mean_len = |span: &Span| {
            if let Some(len) = span.len.as_constant() {
                return len.max(0) as f64;
            }
            let (low, high) = span.len.range(&|axis| shape[axis as usize]);
            (low.max(0) as f64 + high.max(0) as f64) / 2.0
        };
        self.spans.iter().map(mean_len).product()
    }

    /// The span whose length is not constant, if there is one.
    pub fn varying_span(&self) -> Option<usize> {
        self.spans
            .iter()
            .position(|span| !span.len.terms.is_empty())
    }

    /// Whether the number of inputs depends on an axis.
    pub fn length_involves(&self, axis: usize) -> bool {
        self.spans.iter().any(|span| mentions(&span.len, axis))
    }

    /// Whether the wires that are read depend on an axis.
    pub fn factors_involve(&self, axis: usize) -> bool {
        self.factors.iter().any(|factor| depends(factor, axis))
    }

    pub fn involves(&self, axis: usize) -> bool {
        self.length_involves(axis) || self.factors_involve(axis)
    }

    /// The term without the repeats that come from spans which no factor mentions, and the number of
    /// times that it then has to be taken. Those spans stay, with length 1.
    pub fn without_repeats(&self, axes: usize) -> (Term, u64) {
        let mut term = self.clone();
        let mut copies = 1u64;
        for (index, span) in (axes..).zip(&mut term.spans) {
            if let Some(len @ 2..) = span.len.as_constant()
                && span.weight == 1
                && !self.factors_involve(index)
            {
                copies = copies.saturating_mul(len as u64);
                span.len = 1.into();
            }
        }
        (term, copies)
    }

    /// The number of the last span's index, in a node of so many axes. A term without spans is
    /// treated as if it had one of length 1, so the lists of indices have a spare place for that.
    pub fn last_index(&self, axes: usize) -> usize {
        axes + self.spans.len().max(1) - 1
    }

    /// The factor by which the weight of an input grows with each step of the last span.
    pub fn last_weight(&self) -> u64 {
        self.spans.last().map_or(1, |span| span.weight.into())
    }

    /// Visits the inputs of one gate in *runs*: ranges of the last span, with the others fixed.
    ///
    /// `at` starts with the gate's `axes` indices, and has room for those of the spans. `visit` gets
    /// it with the other spans' indices filled in, the range, and the weight that those spans give.
    ///
    /// `done` is how much of the varying span has been read for earlier gates of a scan. That part
    /// is skipped, and `done` is brought up to date. With 0, all inputs are visited.
    pub fn for_each_run(
        &self,
        axes: usize,
        at: &mut [i64],
        done: &mut i64,
        visit: &mut impl FnMut(&mut [i64], Range<i64>, u64),
    ) {
        let varying = self.varying_span();
        let len = varying.map_or(1, |span| self.spans[span].len.eval(at));
        if len > *done {
            self.runs_from(0, axes, at, *done..len, 1, visit);
            *done = len;
        }
    }

    /// Loops over the spans from number `depth` on. The varying one takes only the values `unread`.
    fn runs_from(
        &self,
        depth: usize,
        axes: usize,
        at: &mut [i64],
        unread: Range<i64>,
        mut weight: u64,
        visit: &mut impl FnMut(&mut [i64], Range<i64>, u64),
    ) {
        let Some(span) = self.spans.get(depth) else {
            return visit(at, 0..1, 1);
        };
        let range = span.len.as_constant().map_or(unread.clone(), |len| 0..len);
        if depth + 1 == self.spans.len() {
            return visit(at, range, weight);
        }
        for value in range {
            at[axes + depth] = value;
            self.runs_from(depth + 1, axes, at, unread.clone(), weight, visit);
            weight = weight.saturating_mul(span.weight.into());
        }
    }

    /// Like [`Term::for_each_run`], but with one call for each input and its weight.
    pub fn for_each_input(
        &self,
        axes: usize,
        at: &mut [i64],
        done: &mut i64,
        mut visit: impl FnMut(&[i64], u64),
    ) {
        let last = self.last_index(axes);
        let growth = self.last_weight();
        self.for_each_run(axes, at, done, &mut |at, range, mut weight| {
            for value in range {
                at[last] = value;
                visit(at, weight);
                weight = weight.saturating_mul(growth);
            }
        });
    }
}
