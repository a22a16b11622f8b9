//! The order in which a node's gates are visited, chosen so that neighbours share their work.
//!
//! Thresholds over the same inputs follow each other and use one count. Along a *scan* axis each
//! gate has the inputs of the one before it and some more, as in a prefix OR or a prefix count, so
//! only the new inputs are read.

use std::ops::Range;
use std::sync::Arc;

use super::plan::{Node, Operation, Term, depends, index, mentions};
use crate::model::check::can_substitute;
use crate::{Atom, Expr, Source, Triangle};

/// The most gates along the vector axis that are handled at once.
pub(super) const STRIP: usize = 512;

pub(super) fn coefficient(expr: &Expr, axis: usize) -> i64 {
    let mut terms = expr.terms.iter();
    let term = terms.find(|term| matches!(term.0, Atom::Index(i) if i as usize == axis));
    term.map_or(0, |term| term.1)
}

#[derive(Clone, Debug)]
pub(super) struct Sweep {
    /// The axes, outermost first: independent ones, the vector axis, the scan axis, and those
    /// along which only the threshold changes.
    pub order: Vec<usize>,
    /// How many of them are independent or the vector axis.
    pub independent: usize,
    /// The axis along which gates are handled in strips.
    pub vector: Option<usize>,
    /// The scan axis, and 1 or -1 for the direction in which it is run.
    pub scan: Option<(usize, i64)>,
    triangle: Option<Triangle>,
    /// Terms whose inputs are read once and kept while the inner axes move.
    pub kept: Vec<Term>,
    /// Terms that are read for every gate. A threshold has none.
    pub fresh: Vec<Term>,
}

/// The term in a form in which a step along `axis` only adds inputs, if it has one.
fn as_growing(term: &Term, shape: &[i64], axis: usize, step: i64) -> Option<Term> {
    let still = |term: &Term| !term.factors.iter().any(|factor| depends(factor, axis));
    let Some(span) = term.varying() else {
        return still(term).then(|| term.clone());
    };
    let len = &term.spans[span].len;
    if coefficient(len, axis) * step < 0 {
        return None;
    }
    if still(term) {
        return Some(term.clone());
    }
    // An interval that grows at its start is counted from its end.
    let (at, extents) = (shape.len() + span, term.extents(shape));
    let mut turned: Vec<Expr> = (0..extents.len()).map(index).collect();
    turned[at] = len.clone() - 1.into() - index(at);
    if !term
        .factors
        .iter()
        .all(|factor| can_substitute(factor, &turned, &extents))
    {
        return None;
    }
    let value = |other| (other as usize == at).then(|| turned[at].clone());
    let reverse = |factor: &Source| factor.substitute(&value, &|other| extents[other as usize]);
    let reversed = Term {
        spans: term.spans.clone(),
        factors: term.factors.iter().map(reverse).collect(),
    };
    still(&reversed).then_some(reversed)
}

/// The term of an OR with spans that are the same all along `axis`, and zeros in the added places.
fn with_even_spans(term: &Term, shape: &[i64], axis: usize) -> Term {
    let mut term = term.clone();
    if let Some(span) = term.varying()
        && let slope @ (..=-1 | 1..) = coefficient(&term.spans[span].len, axis)
    {
        let len = term.spans[span].len.clone();
        let inside = len.clone() - 1.into() - index(shape.len() + span);
        term.spans[span].len =
            len - index(axis) * slope + (slope.max(0) * (shape[axis] - 1)).into();
        for factor in Arc::make_mut(&mut term.factors) {
            *factor = Source::choice(inside.clone(), factor.clone(), Source::Constant(false));
        }
    }
    term
}

impl Sweep {
    /// Whether gates can be handled in strips along this axis.
    pub fn allows(node: &Node, axis: usize) -> bool {
        match &node.operation {
            Operation::Input | Operation::Or => true,
            Operation::Count(threshold) => !threshold.involves(axis),
            Operation::FreeGroup => false,
        }
    }

    pub fn new(node: &Node, vector: Option<usize>) -> Sweep {
        let shape = &node.shape[..];
        let terms: Vec<Term> = match vector {
            Some(axis) => node
                .terms
                .iter()
                .map(|t| with_even_spans(t, shape, axis))
                .collect(),
            None => node.terms.clone(),
        };
        // A strip must keep its ends while the inner axes move.
        let cut = node.triangle.map(|t| [t.row as usize, t.column as usize]);
        let cut = cut.filter(|cut| vector.is_some_and(|axis| cut.contains(&axis)));
        let free = (0..shape.len())
            .filter(|axis| Some(*axis) != vector && !cut.is_some_and(|cut| cut.contains(axis)));
        let (shared, others): (Vec<_>, Vec<_>) = free.partition(|&axis| node.shares_inputs(axis));

        let counted = matches!(node.operation, Operation::Count(_));
        let mut best: Option<(f64, usize, i64, Vec<Option<Term>>)> = None;
        for axis in others {
            let lengths = terms.iter().flat_map(|term| &term.spans);
            let mut slopes = lengths.map(|span| coefficient(&span.len, axis).signum());
            let Some(step) = slopes.find(|&slope| slope != 0) else {
                continue;
            };
            let grown: Vec<_> = terms
                .iter()
                .map(|t| as_growing(t, shape, axis, step))
                .collect();
            let saved: f64 = grown.iter().flatten().map(|term| term.width(shape)).sum();
            let possible = match node.operation {
                Operation::Or => saved > 1.5,
                _ => counted && grown.iter().all(Option::is_some),
            };
            if possible && best.as_ref().is_none_or(|best| saved >= best.0) {
                best = Some((saved, axis, step, grown));
            }
        }

        let scan = best.as_ref().map(|best| best.1);
        let inner: Vec<usize> = scan.into_iter().chain(shared).collect();
        let outer = (0..shape.len()).filter(|axis| Some(*axis) != vector && !inner.contains(axis));
        let order: Vec<usize> = outer.chain(vector).chain(inner.iter().copied()).collect();
        let scan = best.as_ref().map(|best| (best.1, best.2));
        let (kept, fresh) = match best {
            Some((.., grown)) => {
                let rest = terms
                    .into_iter()
                    .zip(&grown)
                    .filter(|pair| pair.1.is_none());
                let fresh = rest.map(|pair| pair.0).collect();
                (grown.into_iter().flatten().collect(), fresh)
            }
            None if counted => (terms, Vec::new()),
            None => (Vec::new(), terms),
        };
        Sweep {
            independent: order.len() - inner.len(),
            order,
            vector,
            scan,
            triangle: node.triangle,
            kept,
            fresh,
        }
    }

    /// The axes along which work is shared.
    pub fn inner(&self) -> &[usize] {
        &self.order[self.independent..]
    }

    /// Each term, kept ones first, with roughly the number of inputs that are read for it.
    pub fn reads<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = (&'a Term, f64)> {
        let inner = self.inner().iter();
        let sharing: f64 = inner.map(|&axis| node.shape[axis] as f64).product();
        let kept = self.kept.iter().map(move |term| {
            let mut scans = self.inner().iter();
            let grows = scans.any(|&axis| term.spans.iter().any(|span| mentions(&span.len, axis)));
            (term, if grows { 2.0 } else { 1.0 } / sharing)
        });
        let all = kept.chain(self.fresh.iter().map(|term| (term, 1.0)));
        all.map(|(term, share)| (term, share * node.gates() * term.width(&node.shape)))
    }

    /// How many indices the terms use, a spare one for terms without spans included.
    pub fn indices(&self) -> usize {
        let spans = self.kept.iter().chain(&self.fresh).map(|t| t.spans.len());
        self.order.len() + spans.max().unwrap_or(0).max(1)
    }

    /// The axes along which only the threshold changes.
    pub fn shared(&self) -> &[usize] {
        &self.inner()[usize::from(self.scan.is_some())..]
    }

    /// The part of a range of `axis` that has gates, given the indices that are `known`.
    #[inline]
    pub fn clip(
        &self,
        axis: usize,
        mut range: Range<i64>,
        at: &[i64],
        known: impl Fn(usize) -> bool,
    ) -> Range<i64> {
        if let Some(cut) = self.triangle {
            let (row, column) = (cut.row as usize, cut.column as usize);
            if axis == column && known(row) {
                range.end = range.end.min(at[row] + cut.offset + 1);
            } else if axis == row && known(column) {
                range.start = range.start.max(at[column] - cut.offset);
            }
        }
        range
    }

    /// Calls `visit` for each gate within `ranges`, with its indices and whether the kept terms
    /// start anew.
    pub fn walk(&self, ranges: &[Range<i64>], visit: &mut impl FnMut(&mut [i64], bool)) {
        let mut at = vec![0; self.indices()];
        self.descend(0, ranges, &mut at, &mut true, visit);
    }

    fn descend(
        &self,
        depth: usize,
        ranges: &[Range<i64>],
        at: &mut [i64],
        restarts: &mut bool,
        visit: &mut impl FnMut(&mut [i64], bool),
    ) {
        let Some(&axis) = self.order.get(depth) else {
            return visit(at, std::mem::take(restarts));
        };
        let known = |other| self.order[..depth].contains(&other);
        let Range { start, end } = self.clip(axis, ranges[axis].clone(), at, known);
        let descending = self.scan == Some((axis, -1));
        for i in start..end {
            at[axis] = if descending { start + end - 1 - i } else { i };
            *restarts |= depth < self.independent;
            self.descend(depth + 1, ranges, at, restarts, visit);
        }
    }
}

impl Term {
    /// Calls `visit` on the inputs that `done` does not cover yet, and updates it; 0 covers none.
    /// Each call is for a range of the last span, with the weight that the other spans give it.
    /// A term without spans has one call, for `0..1`.
    pub fn for_each_run(
        &self,
        axes: usize,
        at: &mut [i64],
        done: &mut i64,
        visit: &mut impl FnMut(&mut [i64], Range<i64>, u64),
    ) {
        let len = self
            .varying()
            .map_or(1, |span| self.spans[span].len.eval(at));
        if len > *done {
            self.runs(0, axes, at, *done..len, 1, visit);
            *done = len;
        }
    }

    fn runs(
        &self,
        depth: usize,
        axes: usize,
        at: &mut [i64],
        new: Range<i64>,
        mut weight: u64,
        visit: &mut impl FnMut(&mut [i64], Range<i64>, u64),
    ) {
        let Some(span) = self.spans.get(depth) else {
            return visit(at, 0..1, 1);
        };
        let range = span.len.as_constant().map_or(new.clone(), |len| 0..len);
        if depth + 1 == self.spans.len() {
            return visit(at, range, weight);
        }
        for x in range {
            at[axes + depth] = x;
            self.runs(depth + 1, axes, at, new.clone(), weight, visit);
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
        let (last, base) = self.last_span(axes);
        self.for_each_run(axes, at, done, &mut |at, range, mut weight| {
            for x in range {
                at[last] = x;
                visit(at, weight);
                weight = weight.saturating_mul(base);
            }
        });
    }

    /// The index of the last span, or the spare one, and the span's weight.
    pub fn last_span(&self, axes: usize) -> (usize, u64) {
        let weight = self.spans.last().map_or(1, |span| span.weight);
        (axes + self.spans.len().max(1) - 1, weight.into())
    }
}
