//! The way through a box of one node's gates: strips across one axis, in steps along another.
//!
//! Resolving an input's address costs more than reading a strip of it, so the steps go along the
//! axis on which the addresses stay linear for longest. Where a rule divides an index by a small
//! number, steps of that size keep it linear.

use std::ops::Range;

use smallvec::SmallVec;

use super::cursor::Workspace;
use super::inputs::{Indices, Position};
use crate::simulate::plan::{Node, Term, mentions};
use crate::simulate::sweep::{STRIP, Sweep, coefficient};
use crate::simulate::wire::NO_AXIS;
use crate::{Atom, Expr};

/// Gates are computed one by one where strips would be shorter than this.
pub(super) const SHORTEST_STRIP: i64 = 4;

/// The longest stride of the steps.
const LONGEST_STRIDE: i64 = 8;

/// How often an expression bends in a step of `stride` along an axis, from 0 to 1.
pub(super) fn bends(expr: &Expr, axis: usize, stride: i64) -> f64 {
    let through = |x: &Expr, by: i64| {
        let slope = coefficient(x, axis).saturating_mul(stride);
        let own = if stride > 1 && slope % by == 0 {
            0.0
        } else {
            slope.unsigned_abs() as f64 / by as f64
        };
        bends(x, axis, stride) + own
    };
    let atoms = expr.terms.iter().map(|(atom, _)| match atom {
        Atom::Index(_) => 0.0,
        Atom::Quotient(x, by) | Atom::Remainder(x, by) => through(x, *by),
        Atom::Digit { place, .. } if mentions(place, axis) => 1.0,
        Atom::Digit { value, .. } => through(value, 5),
    });
    atoms.fold(0.0, f64::max).min(1.0)
}

/// How often the cursors of a term are resolved anew in a step of `stride` along an index.
pub(super) fn term_bends(term: &Term, index: usize, stride: i64) -> f64 {
    let mut most = 0.0f64;
    for factor in term.factors.iter() {
        factor.for_each_expr(&mut |expr| most = most.max(bends(expr, index, stride)));
    }
    most
}

/// The greatest small number by which some term divides an index, or 1.
pub(super) fn period(terms: &[Term], axis: usize) -> i64 {
    let mut period = 1;
    for factor in terms.iter().flat_map(|term| term.factors.iter()) {
        factor.for_each_expr(&mut |expr| {
            for (atom, _) in &expr.terms {
                if let Atom::Quotient(x, by) | Atom::Remainder(x, by) = atom
                    && *by <= LONGEST_STRIDE
                    && coefficient(x, axis) != 0
                {
                    period = period.max(*by);
                }
            }
        });
    }
    period
}

pub(super) struct Route<'a> {
    sweep: &'a Sweep,
    ranges: &'a [Range<i64>],
    /// The axes that move neither across strips nor along steps, outermost first.
    outer: SmallVec<[usize; 8]>,
    /// The axis of the strips.
    across: Option<usize>,
    /// The axis of the steps, and their stride, which may be negative.
    along: Option<(usize, i64)>,
    /// Whether the triangle gives each step other ends of the strip.
    slanted: bool,
}

impl<'a> Route<'a> {
    pub fn new(
        (node, sweep): (&Node, &'a Sweep),
        ranges: &'a [Range<i64>],
        across: Option<usize>,
        along: Option<(usize, i64)>,
    ) -> Route<'a> {
        let moving = [across, along.map(|along| along.0)];
        let axes = sweep.order[..sweep.independent].iter().copied();
        let is_cut = |axis: &Option<usize>| {
            node.triangle
                .zip(*axis)
                .is_some_and(|(cut, axis)| cut.has_axis(axis))
        };
        Route {
            sweep,
            ranges,
            outer: axes.filter(|&axis| !moving.contains(&Some(axis))).collect(),
            across,
            along,
            slanted: moving.iter().all(is_cut),
        }
    }

    /// Calls `visit` on each strip. A position at step 0 starts a new series.
    #[inline(always)]
    pub fn walk(&self, space: &Workspace, mut visit: impl FnMut(&mut Position)) {
        let mut at = Indices::from_elem(0, self.sweep.indices());
        let mut direction = at.clone();
        let mut position = Position {
            space,
            axes: self.sweep.order.len(),
            at: &mut at,
            direction: &mut direction,
            axis: self.across.unwrap_or(NO_AXIS),
            len: 1,
            places: 0..1,
            step: 0,
            steps: 1,
        };
        let (axis, stride) = self.along.unwrap_or((position.axes, 0));
        self.descend(0, &mut position, &mut |position| {
            position.direction[axis] = stride;
            for step in 0..position.steps {
                position.step = step;
                if self.slanted {
                    let start = position.at[position.axis];
                    let strip = start..start + position.len;
                    let gates = self.sweep.clip(position.axis, strip, position.at, |_| true);
                    position.places = gates.start - start..gates.end - start;
                }
                visit(position);
                position.at[axis] += stride;
            }
        });
    }

    /// The range of an axis that has gates, given the first so many outer axes.
    fn range(&self, axis: usize, depth: usize, at: &[i64]) -> Range<i64> {
        let known = |other| self.outer[..depth].contains(&other);
        self.sweep.clip(axis, self.ranges[axis].clone(), at, known)
    }

    /// Calls `series` at the start of each series of steps.
    fn descend(
        &self,
        depth: usize,
        position: &mut Position,
        series: &mut dyn FnMut(&mut Position),
    ) {
        if let Some(&axis) = self.outer.get(depth) {
            for index in self.range(axis, depth, position.at) {
                position.at[axis] = index;
                self.descend(depth + 1, position, series);
            }
            return;
        }
        let Some(axis) = self.across else {
            return self.start_series(position, series);
        };
        let Range { mut start, end } = self.range(axis, depth, position.at);
        while start < end {
            // The last two strips share what is left, so that neither is short.
            let len = match (end - start) as usize {
                left @ ..=STRIP => left,
                left if left < STRIP + STRIP / 2 => STRIP / 2,
                _ => STRIP,
            } as i64;
            (position.at[axis], position.len, position.places) = (start, len, 0..len);
            self.start_series(position, series);
            start += len;
        }
    }

    fn start_series(&self, position: &mut Position, series: &mut dyn FnMut(&mut Position)) {
        let Some((axis, stride)) = self.along else {
            return series(position);
        };
        let mut range = self.range(axis, self.outer.len(), position.at);
        if self.slanted {
            // A step has gates if either end of the strip has one.
            let start = position.at[position.axis];
            let [a, b] = [start + position.len - 1, start].map(|end| {
                position.at[position.axis] = end;
                self.sweep.clip(axis, range.clone(), position.at, |_| true)
            });
            range = a.start.min(b.start)..a.end.max(b.end);
        }
        let len = range.end - range.start;
        for skipped in 0..stride.abs().min(len) {
            position.at[axis] = if stride > 0 {
                range.start + skipped
            } else {
                range.end - 1 - skipped
            };
            position.steps = (len - skipped - 1) / stride.abs() + 1;
            series(position);
        }
    }
}
