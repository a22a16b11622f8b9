//! The evaluation of one node over a box of its gates.

use std::ops::Range;

use super::accumulators::{Counter, Or, PITCH, UNION, Union, WordCount, WordUnion};
use super::arena::lanes;
use super::count::Count;
use super::cursor::Workspace;
use super::inputs::{Inputs, Position};
use super::route::{Route, SHORTEST_STRIP, period, term_bends};
use crate::simulate::plan::{FACTORS, Node, Operation, Term, Threshold};
use crate::simulate::sweep::{Sweep, coefficient};
use crate::simulate::wire::Wire;

/// The most inputs of a term that get cursors of their own.
const NARROW: f64 = 128.0;

/// A term, ready to be read.
struct Addresses {
    wires: Vec<Wire>,
    width: f64,
    /// How often an input is resolved if the term is read along its last span.
    wide_rate: f64,
}

/// A direction that the steps can take.
struct Direction {
    axis: usize,
    stride: i64,
    /// For each term, how often it bends in a step.
    bends: Vec<f64>,
}

/// A node, ready to run.
pub(super) struct Kernel {
    /// For the sweep's kept terms, then for its fresh ones.
    terms: Vec<Addresses>,
    /// The innermost axis comes first.
    directions: Vec<Direction>,
}

/// Where a node's gates are stored.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub origin: i64,
    pub strides: &'a [i64],
}

impl Target<'_> {
    #[inline(always)]
    fn address(&self, at: &[i64]) -> i64 {
        self.origin + at.iter().zip(self.strides).map(|(i, k)| i * k).sum::<i64>()
    }
}

/// The lanes in which the letters, three wires each, reduce freely to the empty word.
fn reduces_freely(wires: &[u64]) -> u64 {
    let mut stack = Vec::new();
    (0..64).fold(0, |result, lane| {
        stack.clear();
        for letter in wires.chunks_exact(3) {
            let bits = letter.iter().rev();
            let letter = bits.fold(0, |code, wire| code << 1 | wire >> lane & 1);
            if letter > 1 && stack.pop_if(|last| *last == letter ^ 1).is_none() {
                stack.push(letter);
            }
        }
        result | u64::from(stack.is_empty()) << lane
    })
}

impl Kernel {
    /// The node's terms must be the sweep's kept ones and then its fresh ones.
    pub fn new<'a>(node: &Node, sweep: &Sweep, strides: &impl Fn(usize) -> &'a [i64]) -> Kernel {
        let addresses = |term: &Term| {
            let last = term.last_span(node.shape.len()).0;
            let len = term.spans.last().and_then(|span| span.len.as_constant());
            Addresses {
                wires: term.factors.iter().map(|f| Wire::new(f, strides)).collect(),
                width: term.width(&node.shape),
                wide_rate: 2.0 / len.unwrap_or(1) as f64 + term_bends(term, last, 1),
            }
        };
        let direction = |(axis, stride): (usize, i64)| Direction {
            axis,
            stride,
            bends: node
                .terms
                .iter()
                .map(|term| term_bends(term, axis, stride))
                .collect(),
        };
        let mut directions = Vec::from_iter(sweep.scan.map(direction));
        if sweep.scan.is_none() {
            let axes = sweep.order[..sweep.independent].iter().rev();
            for &axis in axes.filter(|&&axis| node.shape[axis] > 1) {
                directions.push(direction((axis, 1)));
                if let stride @ 2.. = period(&node.terms, axis) {
                    directions.push(direction((axis, stride)));
                }
            }
        }
        Kernel {
            terms: node.terms.iter().map(addresses).collect(),
            directions,
        }
    }

    /// How often an input of a term is resolved if its cursors follow the steps.
    fn narrow_rate(direction: &Direction, term: usize, ranges: &[Range<i64>]) -> f64 {
        let Range { start, end } = ranges[direction.axis];
        let restarts = direction.stride.abs() as f64 / (end - start) as f64;
        (restarts + direction.bends[term]).min(1.0)
    }

    /// The direction in which inputs are resolved least often.
    fn direction(&self, ranges: &[Range<i64>], across: Option<usize>) -> Option<&Direction> {
        let (mut best, mut penalty) = ((f64::INFINITY, None), 0.0);
        for direction in self.directions.iter().filter(|d| Some(d.axis) != across) {
            let cost = self.terms.iter().enumerate().map(|(number, term)| {
                let rate = Kernel::narrow_rate(direction, number, ranges);
                term.width.min(NARROW) * (rate.min(term.wide_rate) + penalty)
            });
            let cost: f64 = cost.sum();
            if cost < best.0 {
                best = (cost, Some(direction));
            }
            // Steps along an outer axis jump further in memory.
            penalty += 0.03;
        }
        best.1
    }

    /// The inputs that a scan keeps, and those that are read at every step.
    fn inputs<'a>(
        &'a self,
        (node, sweep): (&'a Node, &Sweep),
        ranges: &[Range<i64>],
        direction: Option<&Direction>,
    ) -> [Inputs<'a>; 2] {
        let (mut kept, mut fresh, axes) = (Inputs::default(), Inputs::default(), node.shape.len());
        for (number, (term, addresses)) in node.terms.iter().zip(&self.terms).enumerate() {
            let rate = direction.map_or(1.0, |d| Kernel::narrow_rate(d, number, ranges));
            if let Some((axis, step)) = sweep.scan.filter(|_| number < sweep.kept.len()) {
                let by_one =
                    matches!(&term.spans[..], [span] if coefficient(&span.len, axis) == step);
                kept.push_wide(term, &addresses.wires, axes, by_one);
            } else if term.varying().is_none()
                && addresses.width <= NARROW
                && rate < addresses.wide_rate
            {
                fresh.push_narrow(term, &addresses.wires);
            } else {
                fresh.push_wide(term, &addresses.wires, axes, false);
            }
        }
        [kept, fresh]
    }

    /// Computes the gates within `ranges`.
    pub fn run(
        &self,
        (node, sweep): (&Node, &Sweep),
        space: &Workspace,
        ranges: &[Range<i64>],
        target: Target,
    ) {
        let threshold = match &node.operation {
            Operation::Input => return,
            Operation::FreeGroup => return self.run_oracle((node, sweep), space, ranges, target),
            Operation::Or => None,
            Operation::Count(threshold) => Some(threshold),
        };
        let across = sweep
            .vector
            .filter(|&axis| ranges[axis].end - ranges[axis].start >= SHORTEST_STRIP);
        let direction = self.direction(ranges, across);
        let along = direction.map(|direction| (direction.axis, direction.stride));
        let [kept, fresh] = self.inputs((node, sweep), ranges, direction);
        let job = Job {
            route: Route::new((node, sweep), ranges, across, along),
            space,
            sweep,
            ranges,
            target,
            along: along.map_or(0, |(axis, stride)| target.strides[axis] * stride),
            kept,
            fresh,
        };
        let (view, scratch) = (space.view, space.scratch + FACTORS * PITCH);
        let once = sweep.inner().is_empty();
        match (threshold, across) {
            (None, None) => job.unite(WordUnion(view, 0), WordUnion(view, 0)),
            (None, _) => job.unite(Union::new(view, scratch), Union::new(view, scratch + UNION)),
            (Some(threshold), None) => job.count(threshold, WordCount::new(view, threshold.digits)),
            (Some(threshold), _) => {
                job.count(threshold, Count::new(view, scratch, threshold.digits, once))
            }
        }
    }

    fn run_oracle(
        &self,
        (node, sweep): (&Node, &Sweep),
        space: &Workspace,
        ranges: &[Range<i64>],
        target: Target,
    ) {
        sweep.walk(ranges, &mut |at, _| {
            let mut wires = Vec::new();
            for (term, addresses) in node.terms.iter().zip(&self.terms) {
                term.for_each_input(node.shape.len(), at, &mut 0, |at, copies| {
                    let word = addresses.wires.iter().fold(!0, |word, wire| {
                        let (read, negated) = wire.read(at);
                        let address = read.map_or(0, |(node, offset)| space.origins[node] + offset);
                        word & (space.view.get(address as usize) ^ lanes(negated))
                    });
                    wires.extend((0..copies).map(|_| word));
                });
            }
            space
                .view
                .set(target.address(at) as usize, reduces_freely(&wires));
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
    (position.places.end - position.places.start) as usize
}

impl Job<'_> {
    fn unite<A: Or>(mut self, mut scan: A, mut union: A) {
        let mut first = 0;
        self.route.walk(self.space, |position| {
            if position.step == 0 {
                first = self.target.address(position.at);
                scan.clear(strip_len(position));
                self.kept.restart();
                self.fresh.restart();
            }
            union.clear(strip_len(position));
            if !self.kept.is_empty() {
                self.kept.read_new(position, &mut scan);
                union.add(scan.row(), 0);
            }
            self.fresh.read(position, &mut union);
            union.store((first + self.along * position.step + position.places.start) as usize);
        });
    }

    fn count<A: Counter>(mut self, threshold: &Threshold, mut count: A) {
        let (sweep, mut first) = (self.sweep, 0);
        let (scans, shared) = (sweep.scan.is_some(), sweep.shared());
        self.route.walk(self.space, |position| {
            if position.step == 0 {
                shared.iter().for_each(|&axis| position.at[axis] = 0);
                first = self.target.address(position.at);
                self.kept.restart();
                self.fresh.restart();
            }
            if position.step == 0 || !scans {
                count.clear(strip_len(position));
            }
            match scans {
                true => self.kept.read_new(position, &mut count),
                false => self.fresh.read(position, &mut count),
            }
            let to = first + self.along * position.step + position.places.start;
            if !scans && shared.is_empty() {
                return count.store_once(threshold.at(position.at), to as usize);
            }
            count.settle();
            let outputs = Thresholds {
                sweep,
                threshold,
                ranges: self.ranges,
                strides: self.target.strides,
            };
            match shared {
                [] => count.store(threshold.at(position.at), to as usize),
                _ => outputs.store(&mut count, shared, position.at, to),
            }
        });
    }
}

/// The gates that share a count.
struct Thresholds<'a> {
    sweep: &'a Sweep,
    threshold: &'a Threshold,
    ranges: &'a [Range<i64>],
    strides: &'a [i64],
}

impl Thresholds<'_> {
    /// Stores the gates for all values of some shared axes. `to` is the address for zeros on them.
    fn store(&self, count: &mut impl Counter, axes: &[usize], at: &mut [i64], to: i64) {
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
