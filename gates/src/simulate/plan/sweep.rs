//! The order in which a node's gates are visited, chosen so that neighbours share their work.
//!
//! Each axis of the node gets one of four roles. From the outermost loop to the innermost:
//!
//! | axis | what its gates share |
//! | --- | --- |
//! | outer | nothing |
//! | vector | nothing, but the box engine computes a *strip* of them at once |
//! | scan | each has the inputs of the one before and some more, as in a prefix OR, so only the new inputs are read |
//! | shared | they are thresholds over the same inputs, so one count serves them all |
//!
//! There is at most one vector axis and one scan axis. The first two kinds are called *independent*,
//! and the last two *inner*.

use std::ops::Range;
use std::sync::Arc;

use super::node::sources::{coefficient, index};
use super::node::term::Term;
use super::node::{Node, Operation};
use crate::model::check::can_substitute;
use crate::{Expr, Source, Triangle};

/// A scan of an OR must itself read the result so far, which is one more input for each gate. So it
/// is used only if it spares a gate more inputs than this, on average.
const LEAST_SCAN_SAVING: f64 = 1.5;

/// The last gate of a scan has about this many times the inputs of the average one.
const LAST_TO_AVERAGE_WIDTH: f64 = 2.0;

/// An axis along which each gate has the inputs of the one before it, and perhaps more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scan {
    pub axis: usize,
    /// 1 if the axis is run upwards, and -1 if downwards.
    pub step: i64,
}

#[derive(Clone, Debug)]
pub struct Sweep {
    /// The axes, outermost first.
    pub order: Vec<usize>,
    /// How many of them are independent.
    independent: usize,
    pub vector: Option<usize>,
    pub scan: Option<Scan>,
    triangle: Option<Triangle>,
    /// Terms whose inputs are read once and kept while the inner axes move.
    pub kept: Vec<Term>,
    /// Terms that are read for every gate. A threshold has none.
    pub fresh: Vec<Term>,
}

/// A node's terms, sorted into those that are kept from gate to gate and those that are not.
struct Reuse {
    scan: Option<Scan>,
    kept: Vec<Term>,
    fresh: Vec<Term>,
}

impl Reuse {
    /// Without a scan, a count still keeps its inputs along the shared axes.
    fn without_scan(node: &Node, terms: Vec<Term>) -> Reuse {
        let (kept, fresh) = match node.operation {
            Operation::Count(_) => (terms, Vec::new()),
            _ => (Vec::new(), terms),
        };
        Reuse {
            scan: None,
            kept,
            fresh,
        }
    }

    /// A scan along `axis`, if one is possible and pays.
    fn with_scan(node: &Node, terms: &[Term], axis: usize) -> Option<Reuse> {
        // The scan runs in the direction in which the first span that changes gets longer.
        let spans = terms.iter().flat_map(|term| &term.spans);
        let mut slopes = spans.map(|span| coefficient(&span.len, axis));
        let step = slopes.find(|&slope| slope != 0)?.signum();
        let scan = Scan { axis, step };

        let mut reuse = Reuse {
            scan: Some(scan),
            kept: Vec::new(),
            fresh: Vec::new(),
        };
        for term in terms {
            match as_growing(term, &node.shape, scan) {
                Some(growing) => reuse.kept.push(growing),
                None => reuse.fresh.push(term.clone()),
            }
        }
        let is_useful = match node.operation {
            Operation::Or => reuse.saving(node) > LEAST_SCAN_SAVING,
            // An input cannot be taken out of a count again.
            Operation::Count(_) => reuse.fresh.is_empty(),
            Operation::Input | Operation::FreeGroup => false,
        };
        is_useful.then_some(reuse)
    }

    /// The inputs of an average gate that are kept, and so need not be read for it.
    fn saving(&self, node: &Node) -> f64 {
        self.kept.iter().map(|term| term.width(&node.shape)).sum()
    }
}

/// The term in a form in which a step of the scan only appends inputs, if it has one.
fn as_growing(term: &Term, shape: &[i64], scan: Scan) -> Option<Term> {
    let varying = term.varying_span();
    let shrinks = |span: usize| coefficient(&term.spans[span].len, scan.axis) * scan.step < 0;
    if varying.is_some_and(shrinks) {
        return None;
    }
    if !term.factors_involve(scan.axis) {
        return Some(term.clone());
    }
    // The inputs move with each step. That may be because new ones come in at the start of the span,
    // and then they stand still when the span is read from its end.
    let reversed = with_span_reversed(term, shape, varying?)?;
    (!reversed.factors_involve(scan.axis)).then_some(reversed)
}

/// The term with one span running backwards, unless that could make an index overflow.
fn with_span_reversed(term: &Term, shape: &[i64], span: usize) -> Option<Term> {
    let extents = term.extents(shape);
    let at = shape.len() + span;
    let mut indices = Expr::indices(extents.len());
    indices[at] = term.spans[span].len.clone() - 1.into() - index(at);
    let fits = |factor| can_substitute(factor, &indices, &extents);
    if !term.factors.iter().all(fits) {
        return None;
    }
    let value = |other| (other as usize == at).then(|| indices[at].clone());
    let reverse = |factor: &Source| factor.substitute(&value, &|other| extents[other as usize]);
    Some(Term {
        spans: term.spans.clone(),
        factors: term.factors.iter().map(reverse).collect(),
    })
}

/// The term with as many inputs for every gate along `axis`, as a strip needs. The varying span gets
/// the greatest length that it has on that axis, and the added inputs are 0.
fn padded_along(term: &Term, shape: &[i64], axis: usize) -> Term {
    let mut term = term.clone();
    let Some(span) = term.varying_span() else {
        return term;
    };
    let len = term.spans[span].len.clone();
    let slope = coefficient(&len, axis);
    if slope == 0 {
        return term;
    }
    let within_old_len = len.clone() - 1.into() - index(shape.len() + span);
    let greatest_growth = slope.max(0) * (shape[axis] - 1);
    term.spans[span].len = len - index(axis) * slope + greatest_growth.into();
    for factor in Arc::make_mut(&mut term.factors) {
        *factor = Source::choice(
            within_old_len.clone(),
            factor.clone(),
            Source::Constant(false),
        );
    }
    term
}

impl Sweep {
    /// Whether this axis can be the vector axis. The thresholds of a strip must all have one bound.
    pub fn allows_vector(node: &Node, axis: usize) -> bool {
        match &node.operation {
            Operation::Input | Operation::Or => true,
            Operation::Count(threshold) => !threshold.involves(axis),
            Operation::FreeGroup => false,
        }
    }

    /// The sweep that shares the most work, given the vector axis.
    pub fn new(node: &Node, vector: Option<usize>) -> Sweep {
        let for_strips = |term: &Term| match vector {
            Some(axis) => padded_along(term, &node.shape, axis),
            None => term.clone(),
        };
        let terms: Vec<Term> = node.terms.iter().map(for_strips).collect();
        let other_axes = (0..node.shape.len()).filter(|&axis| Some(axis) != vector);

        // A strip must keep its ends while the inner axes move. If it lies in a triangle, the
        // triangle's other axis would move them.
        let strips_in_triangle = vector.is_some_and(|axis| node.is_triangle_axis(axis));
        let may_be_inner = |&axis: &usize| !(strips_in_triangle && node.is_triangle_axis(axis));
        let candidates = other_axes.clone().filter(may_be_inner);
        let (shared, unshared): (Vec<_>, Vec<_>) =
            candidates.partition(|&axis| node.shares_inputs(axis));

        let scans = unshared
            .into_iter()
            .filter_map(|axis| Reuse::with_scan(node, &terms, axis));
        let best_scan = scans.max_by(|a, b| a.saving(node).total_cmp(&b.saving(node)));
        let Reuse { scan, kept, fresh } =
            best_scan.unwrap_or_else(|| Reuse::without_scan(node, terms));

        let inner: Vec<usize> = scan.iter().map(|scan| scan.axis).chain(shared).collect();
        let mut order: Vec<usize> = other_axes.filter(|axis| !inner.contains(axis)).collect();
        order.extend(vector);
        let independent = order.len();
        order.extend(inner);
        Sweep {
            order,
            independent,
            vector,
            scan,
            triangle: node.triangle,
            kept,
            fresh,
        }
    }

    /// The outer axes, and then the vector axis.
    pub fn independent(&self) -> &[usize] {
        &self.order[..self.independent]
    }

    /// The scan axis, and then the shared axes.
    pub fn inner(&self) -> &[usize] {
        &self.order[self.independent..]
    }

    /// The axes along which only the threshold changes.
    pub fn shared(&self) -> &[usize] {
        &self.inner()[usize::from(self.scan.is_some())..]
    }

    /// The kept terms, and then the fresh ones.
    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.kept.iter().chain(&self.fresh)
    }

    /// For each of the [terms](Self::terms), roughly how many inputs are read over all gates.
    pub fn reads(&self, node: &Node) -> impl Iterator<Item = f64> {
        let sharing_gates = node.points(self.inner().iter().copied());
        // A kept term is read once for all the gates that share it, as far as the widest needs.
        let kept_shares = self.kept.iter().map(move |term| {
            let grows = self.inner().iter().any(|&axis| term.length_involves(axis));
            let widest = if grows { LAST_TO_AVERAGE_WIDTH } else { 1.0 };
            widest / sharing_gates
        });
        let shares = kept_shares.chain(std::iter::repeat(1.0));
        let terms = self.terms().zip(shares);
        terms.map(|(term, share)| share * node.gates() * term.width(&node.shape))
    }

    /// The length of a list of indices that has room for the axes and for the spans of any term.
    pub fn indices(&self) -> usize {
        let most_spans = self.terms().map(|term| term.spans.len()).max();
        self.order.len() + most_spans.unwrap_or(0).max(1)
    }

    /// The part of a range of `axis` that has gates. `is_known` tells which indices in `at` are set.
    #[inline]
    pub fn clip(
        &self,
        axis: usize,
        mut range: Range<i64>,
        at: &[i64],
        is_known: impl Fn(usize) -> bool,
    ) -> Range<i64> {
        if let Some(triangle) = self.triangle {
            let (row, column) = (triangle.row as usize, triangle.column as usize);
            if axis == column && is_known(row) {
                range.end = range.end.min(at[row] + triangle.offset + 1);
            } else if axis == row && is_known(column) {
                range.start = range.start.max(at[column] - triangle.offset);
            }
        }
        range
    }

    /// Calls `visit` for each gate within `ranges`, one gate at a time. It gets the gate's indices,
    /// and whether an independent axis has moved, so that what was kept no longer holds.
    pub fn walk(&self, ranges: &[Range<i64>], visit: &mut impl FnMut(&mut [i64], bool)) {
        let mut at = vec![0; self.indices()];
        self.walk_from(0, ranges, &mut at, &mut true, visit);
    }

    /// Loops over the axes from position `depth` of the order on. `restarts` is set whenever an
    /// independent axis moves, and is cleared by the next gate.
    fn walk_from(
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
        let is_known = |other| self.order[..depth].contains(&other);
        let Range { start, end } = self.clip(axis, ranges[axis].clone(), at, is_known);
        let descends = self.scan == Some(Scan { axis, step: -1 });
        for i in start..end {
            at[axis] = if descends { start + end - 1 - i } else { i };
            *restarts |= depth < self.independent;
            self.walk_from(depth + 1, ranges, at, restarts, visit);
        }
    }
}
