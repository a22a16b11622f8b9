//! The evaluation of one node over a box of its gates.

use std::ops::Range;

use super::accumulators::{Accumulator, OrAccumulator, PRODUCT_SCRATCH, Sum};
use super::arena::Row;
use super::bends::{period, term_bends};
use super::count::{Count, WordCount};
use super::cursor::Workspace;
use super::inputs::{Inputs, Position};
use super::oracle::reduces_freely;
use super::prepared::PreparedTerm;
use super::route::{Route, Steps};
use super::stage::{SHORTEST_STRIP, STRIP_BYTES, Stage};
use super::tally::Tally;
use super::union::{UNION_SCRATCH, Union, WordUnion};
use crate::simulate::plan::sources::coefficient;
use crate::simulate::plan::{Node, Operation, Sweep, Threshold};

/// The most inputs of a *narrow* term: one whose inputs each get cursors of their own.
const MOST_NARROW_INPUTS: f64 = 128.0;

/// Steps along an outer axis jump further in memory. So each direction is charged this many more
/// resolutions for an input than the one before it, which is just enough to decide a near tie.
const OUTER_AXIS_PENALTY: f64 = 0.03;

/// A direction that the steps can take.
struct Direction {
    steps: Steps,
    /// For each term, how often it bends in a step.
    bends: Vec<f64>,
}

impl Direction {
    fn new(node: &Node, axis: usize, stride: i64) -> Direction {
        let bends = node.terms.iter().map(|term| term_bends(term, axis, stride));
        Direction {
            steps: Steps { axis, stride },
            bends: bends.collect(),
        }
    }

    /// All that are worth comparing, those along the innermost axis first. A scan leaves no choice.
    fn all(Stage { node, sweep, .. }: &Stage) -> Vec<Direction> {
        if let Some(scan) = sweep.scan {
            return vec![Direction::new(node, scan.axis, scan.step)];
        }
        let mut directions = Vec::new();
        let axes = sweep.independent().iter().rev();
        for &axis in axes.filter(|&&axis| node.shape[axis] > 1) {
            directions.push(Direction::new(node, axis, 1));
            let period = period(&node.terms, axis);
            if period > 1 {
                directions.push(Direction::new(node, axis, period));
            }
        }
        directions
    }

    /// How often an input of a term is resolved if its cursors follow the steps.
    fn narrow_rate(&self, term: usize, ranges: &[Range<i64>]) -> f64 {
        let Range { start, end } = ranges[self.steps.axis];
        let restarts = self.steps.stride.abs() as f64 / (end - start) as f64;
        (restarts + self.bends[term]).min(1.0)
    }
}

/// A node, ready to run.
pub struct Kernel {
    /// For the sweep's kept terms, then for its fresh ones.
    terms: Vec<PreparedTerm>,
    directions: Vec<Direction>,
}

/// Where a node's gates are stored.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    /// The address that the gate at indices 0 would have.
    pub origin: i64,
    pub strides: &'a [i64],
}

impl Target<'_> {
    #[inline(always)]
    fn address(&self, at: &[i64]) -> i64 {
        self.origin + at.iter().zip(self.strides).map(|(i, k)| i * k).sum::<i64>()
    }
}

impl Kernel {
    /// `strides` tells how far apart each stage's gates are stored along each axis.
    pub fn new<'a>(stage: &Stage, strides: &impl Fn(usize) -> &'a [i64]) -> Kernel {
        let prepare = |term| PreparedTerm::new(term, &stage.node, strides);
        Kernel {
            terms: stage.node.terms.iter().map(prepare).collect(),
            directions: Direction::all(stage),
        }
    }

    /// The direction in which inputs are resolved least often, for strips across the given axis.
    fn best_direction(&self, ranges: &[Range<i64>], across: Option<usize>) -> Option<&Direction> {
        let mut best = None;
        let mut least_cost = f64::INFINITY;
        let mut penalty = 0.0;
        for direction in &self.directions {
            if Some(direction.steps.axis) == across {
                continue;
            }
            let costs = self.terms.iter().enumerate().map(|(number, term)| {
                let rate = direction.narrow_rate(number, ranges).min(term.wide_rate);
                term.width.min(MOST_NARROW_INPUTS) * (rate + penalty)
            });
            let cost: f64 = costs.sum();
            if cost < least_cost {
                best = Some(direction);
                least_cost = cost;
            }
            penalty += OUTER_AXIS_PENALTY;
        }
        best
    }

    /// The inputs that a scan keeps, and those that are read at every step.
    fn inputs<'a>(
        &'a self,
        stage: &'a Stage,
        ranges: &[Range<i64>],
        direction: Option<&Direction>,
    ) -> [Inputs<'a>; 2] {
        let Stage { node, sweep, .. } = stage;
        let axes = node.shape.len();
        let mut kept = Inputs::default();
        let mut fresh = Inputs::default();
        for (number, prepared) in self.terms.iter().enumerate() {
            let term = &prepared.term;
            if let Some(scan) = sweep.scan
                && number < sweep.kept.len()
            {
                let grows_by_one = match &term.spans[..] {
                    [span] => coefficient(&span.len, scan.axis) == scan.step,
                    _ => false,
                };
                kept.push_wide(prepared, axes, grows_by_one);
                continue;
            }
            let narrow_rate =
                direction.map_or(1.0, |direction| direction.narrow_rate(number, ranges));
            let may_be_narrow =
                term.varying_span().is_none() && prepared.width <= MOST_NARROW_INPUTS;
            if may_be_narrow && narrow_rate < prepared.wide_rate {
                fresh.push_narrow(prepared);
            } else {
                fresh.push_wide(prepared, axes, false);
            }
        }
        [kept, fresh]
    }

    /// Computes the gates within `ranges` of the stage that the kernel was made for.
    pub fn run(&self, stage: &Stage, space: &Workspace, ranges: &[Range<i64>], target: Target) {
        let threshold = match &stage.node.operation {
            Operation::Input => return,
            Operation::FreeGroup => return self.run_oracle(stage, space, ranges, target),
            Operation::Or => None,
            Operation::Count(threshold) => Some(threshold),
        };
        let is_long = |&axis: &usize| ranges[axis].end - ranges[axis].start >= SHORTEST_STRIP;
        let across = stage.sweep.vector.filter(is_long);
        let direction = self.best_direction(ranges, across);
        let along = direction.map(|direction| direction.steps);
        let [kept, fresh] = self.inputs(stage, ranges, direction);
        let job = Job {
            route: Route::new(stage, ranges, across, along),
            space,
            sweep: &stage.sweep,
            ranges,
            target,
            along: along.map_or(0, |steps| target.strides[steps.axis] * steps.stride),
            kept,
            fresh,
        };

        let view = space.view;
        let scratch = space.scratch + PRODUCT_SCRATCH;
        let has_strips = across.is_some();
        match threshold {
            None if has_strips => {
                let scan = Union::new(view, scratch);
                job.unite(scan, Union::new(view, scratch + UNION_SCRATCH))
            }
            None => job.unite(WordUnion::new(view), WordUnion::new(view)),
            Some(threshold) if has_strips => {
                let is_used_once = stage.sweep.inner().is_empty();
                job.count(
                    threshold,
                    Count::new(view, scratch, threshold.digits, is_used_once),
                )
            }
            Some(threshold) => job.count(threshold, WordCount::new(view, threshold.digits)),
        }
    }

    fn run_oracle(&self, stage: &Stage, space: &Workspace, ranges: &[Range<i64>], target: Target) {
        let Stage { node, sweep, .. } = stage;
        sweep.walk(ranges, &mut |at, _| {
            let mut wires = Vec::new();
            for (term, prepared) in node.terms.iter().zip(&self.terms) {
                term.for_each_input(node.shape.len(), at, &mut 0, |at, copies| {
                    let word = prepared.read(space, at);
                    wires.extend((0..copies).map(|_| word));
                });
            }
            let address = target.address(at) as usize;
            space.view.set(address, reduces_freely(&wires));
        });
    }
}

/// One run of a kernel.
struct Job<'a> {
    route: Route<'a>,
    space: &'a Workspace<'a>,
    sweep: &'a Sweep,
    ranges: &'a [Range<i64>],
    target: Target<'a>,
    /// What a step adds to the address of the gates.
    along: i64,
    kept: Inputs<'a>,
    fresh: Inputs<'a>,
}

fn strip_len(position: &Position) -> usize {
    (position.bytes.end - position.bytes.start) as usize
}

/// Ends a series by storing 1 in all its gates from this step on. The strip of this step has the
/// address `to`, and each step adds `along` to that.
#[inline(never)]
fn end_with_ones(position: &mut Position, to: i64, along: i64) {
    let view = &position.space.view;
    let len = strip_len(position);
    let steps = position.steps - position.step;
    let address = |step: i64| (to + along * step) as usize;
    let ones = Row::splat(!0);
    if along.unsigned_abs() == len as u64 {
        let lowest = address(0).min(address(steps - 1));
        let end = lowest + steps as usize * len;
        for start in (lowest..end).step_by(STRIP_BYTES) {
            view.copy(ones, start, STRIP_BYTES.min(end - start));
        }
    } else if len == view.width().bytes() {
        (0..steps).for_each(|step| view.set(address(step), !0));
    } else {
        (0..steps).for_each(|step| view.copy(ones, address(step), len));
    }
    position.steps = 0;
}

impl Job<'_> {
    /// Computes ORs. `scan` gathers the kept inputs along a series, and `union` all those of one strip.
    fn unite<A: OrAccumulator>(mut self, mut scan: A, mut union: A) {
        // The address of the first strip of the series.
        let mut first = 0;
        self.route.walk(self.space, |position| {
            if position.step == 0 {
                first = self.target.address(position.at);
                scan.clear(strip_len(position));
                self.kept.restart();
                self.fresh.restart();
            }
            let to = first + self.along * position.step + position.bytes.start;
            union.clear(strip_len(position));
            if !self.kept.is_empty() {
                self.kept.read_new(position, &mut scan);
                if scan.is_full() {
                    return end_with_ones(position, to, self.along);
                }
                union.add(scan.row(), 0);
            }
            self.fresh.read(position, &mut union);
            union.store(to as usize);
        });
    }

    /// Computes thresholds or digits. In a scan, the count grows along each series.
    fn count(mut self, threshold: &Threshold, sum: impl Sum) {
        let mut count = Tally::new(sum);
        let sweep = self.sweep;
        let scans = sweep.scan.is_some();
        let shared = sweep.shared();
        // The address of the first strip of the series.
        let mut first = 0;
        self.route.walk(self.space, |position| {
            if position.step == 0 {
                for &axis in shared {
                    position.at[axis] = 0;
                }
                first = self.target.address(position.at);
                self.kept.restart();
                self.fresh.restart();
            }
            if position.step == 0 || !scans {
                count.clear(strip_len(position));
            }
            if scans {
                self.kept.read_new(position, &mut count);
            } else {
                self.fresh.read(position, &mut count);
            }
            let to = first + self.along * position.step + position.bytes.start;
            if !scans && shared.is_empty() {
                return count.store_once(threshold.at(position.at), to as usize);
            }
            if shared.is_empty() {
                return count.store(threshold.at(position.at), to as usize);
            }
            let gates = SharingGates {
                sweep,
                threshold,
                ranges: self.ranges,
                strides: self.target.strides,
            };
            gates.store(&mut count, shared, position.at, to);
        });
    }
}

/// The gates that share a count.
struct SharingGates<'a> {
    sweep: &'a Sweep,
    threshold: &'a Threshold,
    ranges: &'a [Range<i64>],
    strides: &'a [i64],
}

impl SharingGates<'_> {
    /// Stores the gates for all values of some shared axes. `to` is the address for zeros on them.
    fn store(&self, count: &mut Tally<impl Sum>, axes: &[usize], at: &mut [i64], to: i64) {
        let Some((&axis, rest)) = axes.split_first() else {
            return;
        };
        let known = |other| !rest.contains(&other);
        let range = self.sweep.clip(axis, self.ranges[axis].clone(), at, known);
        let address = |index: i64| to + index * self.strides[axis];
        if rest.is_empty() {
            return self.threshold.for_each(
                at,
                axis,
                range,
                #[inline(always)]
                |index, outcome| {
                    count.store(outcome, address(index) as usize);
                },
            );
        }
        for index in range {
            at[axis] = index;
            self.store(count, rest, at, address(index));
        }
    }
}
