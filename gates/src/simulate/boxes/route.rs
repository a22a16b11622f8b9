//! The way through a box of one node's gates: strips across one axis, in steps along another.
//!
//! Resolving an input's address costs more than reading a strip of it, so the steps go along the
//! axis on which the addresses [stay linear](super::bends) for longest. Strips that follow each other
//! in this way are a *series*.

use std::ops::Range;

use smallvec::SmallVec;

use super::arena::GateWidth;
use super::cursor::{Indices, Workspace};
use super::inputs::Position;
use super::stage::{STRIP_BYTES, Stage};
use crate::simulate::plan::Sweep;
use crate::simulate::plan::wire::NO_AXIS;

/// The way from one strip of a series to the next.
#[derive(Clone, Copy)]
pub struct Steps {
    pub axis: usize,
    /// What a step adds to the index. It may be negative.
    pub stride: i64,
}

/// The length of the next strip, if so many gates are left.
fn next_strip_len(left: usize, width: GateWidth) -> usize {
    let longest = width.gates_in(STRIP_BYTES);
    if left <= longest {
        left
    } else if left < longest + longest / 2 {
        // The last two strips share what is left, so that neither is short.
        longest / 2
    } else {
        longest
    }
}

pub struct Route<'a> {
    sweep: &'a Sweep,
    ranges: &'a [Range<i64>],
    /// The axes that move neither across strips nor along steps, outermost first.
    outer: SmallVec<[usize; 8]>,
    /// The axis of the strips.
    across: Option<usize>,
    along: Option<Steps>,
    /// Whether those two axes are the triangle's, so that the ends of the strip move with each step.
    slanted: bool,
}

impl<'a> Route<'a> {
    pub fn new(
        stage: &'a Stage,
        ranges: &'a [Range<i64>],
        across: Option<usize>,
        along: Option<Steps>,
    ) -> Route<'a> {
        let moving = [across, along.map(|steps| steps.axis)];
        let independent = stage.sweep.independent().iter().copied();
        let in_triangle =
            |axis: &Option<usize>| axis.is_some_and(|axis| stage.node.is_triangle_axis(axis));
        Route {
            sweep: &stage.sweep,
            ranges,
            outer: independent
                .filter(|&axis| !moving.contains(&Some(axis)))
                .collect(),
            across,
            along,
            slanted: moving.iter().all(in_triangle),
        }
    }

    /// Calls `visit` on each strip. A position at step 0 starts a new series. To end the
    /// series early, `visit` may set its `steps` to 0.
    #[inline(always)]
    pub fn walk(&self, space: &Workspace, mut visit: impl FnMut(&mut Position)) {
        let mut at = Indices::from_elem(0, self.sweep.indices());
        let mut direction = at.clone();
        let gate_bytes = space.view.width().bytes() as i64;
        let mut position = Position {
            space,
            axes: self.sweep.order.len(),
            at: &mut at,
            direction: &mut direction,
            axis: self.across.unwrap_or(NO_AXIS),
            len: 1,
            bytes: 0..gate_bytes,
            step: 0,
            steps: 1,
        };
        // Without steps, each series is one strip, and its step adds 0 to the index of a span.
        let standing_still = Steps {
            axis: position.axes,
            stride: 0,
        };
        let Steps { axis, stride } = self.along.unwrap_or(standing_still);
        self.descend(0, &mut position, &mut |position| {
            position.direction[axis] = stride;
            position.step = 0;
            while position.step < position.steps {
                if self.slanted {
                    let start = position.at[position.axis];
                    let strip = start..start + position.len;
                    let gates = self.sweep.clip(position.axis, strip, position.at, |_| true);
                    position.bytes =
                        (gates.start - start) * gate_bytes..(gates.end - start) * gate_bytes;
                }
                visit(position);
                position.at[axis] += stride;
                position.step += 1;
            }
        });
    }

    /// The range of an axis that has gates, given the first so many outer axes.
    fn range(&self, axis: usize, depth: usize, at: &[i64]) -> Range<i64> {
        let known = |other| self.outer[..depth].contains(&other);
        self.sweep.clip(axis, self.ranges[axis].clone(), at, known)
    }

    /// Loops over the outer axes from number `depth` on and over the strips, and calls `series` at
    /// the start of each series.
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
        let width = position.space.view.width();
        while start < end {
            let len = next_strip_len((end - start) as usize, width) as i64;
            position.at[axis] = start;
            position.len = len;
            position.bytes = 0..len * width.bytes() as i64;
            self.start_series(position, series);
            start += len;
        }
    }

    /// Starts the series that cover the axis of the steps. A stride of k takes k of them.
    fn start_series(&self, position: &mut Position, series: &mut dyn FnMut(&mut Position)) {
        let Some(Steps { axis, stride }) = self.along else {
            position.steps = 1;
            return series(position);
        };
        let mut range = self.range(axis, self.outer.len(), position.at);
        if self.slanted {
            // A step has gates if either end of the strip has one. The start is tried last, so
            // that the position is left there.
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
