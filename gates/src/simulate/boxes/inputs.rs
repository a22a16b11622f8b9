//! Reading the terms of a node, step after step.
//!
//! A *narrow* term has few inputs. Each has its own cursors, which move from one step to the next.
//! A *wide* term has one set of cursors, which moves along its last span and starts afresh at each
//! step.

use std::ops::Range;

use smallvec::SmallVec;

use super::accumulators::Accumulator;
use super::cursor::{Indices, Product, Workspace};
use super::prepared::PreparedTerm;
use crate::simulate::plan::Term;
use crate::simulate::plan::wire::{Window, Wire};

/// The position in a series of strips, each one step from the last.
pub struct Position<'a> {
    pub space: &'a Workspace<'a>,
    /// The number of the node's axes.
    pub axes: usize,
    /// The indices at the start of the strip, and what a step adds to them.
    pub at: &'a mut [i64],
    pub direction: &'a mut [i64],
    /// The axis of the strips, and their length in gates.
    pub axis: usize,
    pub len: i64,
    /// The part of this strip that has gates, in bytes from its start.
    pub bytes: Range<i64>,
    /// The number of this strip in its series, and how many the series has.
    pub step: i64,
    pub steps: i64,
}

impl Position<'_> {
    /// This step and those after it.
    #[inline(always)]
    fn window(&self) -> Window<'_> {
        Window {
            at: self.at,
            axis: self.axis,
            len: self.len,
            direction: self.direction,
            steps: self.steps - self.step,
        }
    }
}

/// One input of a narrow term.
struct Input<'a> {
    wires: &'a [Wire],
    /// Its index on each span.
    spans: SmallVec<[i64; 2]>,
    weight: u64,
    product: Product,
}

/// A term that is read a range of its last span at a time.
struct Wide<'a> {
    term: &'a Term,
    /// The wires that each input of the term stands for.
    copies: u64,
    wires: &'a [Wire],
    /// What a step along the last span adds to the indices.
    direction: Indices,
    product: Product,
    /// In a scan, how much of the term has been read.
    done: i64,
    /// If each step of a scan adds one input, the cursors of the latest.
    newest: Option<Product>,
}

/// The inputs of some terms.
#[derive(Default)]
pub struct Inputs<'a> {
    narrow: Vec<Input<'a>>,
    wide: Vec<Wide<'a>>,
}

impl<'a> Inputs<'a> {
    /// Adds a term whose spans have constant lengths, with cursors for each of its inputs.
    pub fn push_narrow(&mut self, prepared: &'a PreparedTerm) {
        let term = &prepared.term;
        let mut at = Indices::from_elem(0, term.spans.len().max(1));
        term.for_each_input(0, &mut at, &mut 0, |spans, weight| {
            self.narrow.push(Input {
                wires: &prepared.wires,
                spans: SmallVec::from_slice(spans),
                weight: weight.saturating_mul(prepared.copies),
                product: Product::default(),
            });
        });
    }

    /// Adds any term. With `grows_by_one` it has one span, which each step makes one longer.
    pub fn push_wide(&mut self, prepared: &'a PreparedTerm, axes: usize, grows_by_one: bool) {
        let last = prepared.term.last_index(axes);
        self.wide.push(Wide {
            term: &prepared.term,
            copies: prepared.copies,
            wires: &prepared.wires,
            direction: (0..=last).map(|index| i64::from(index == last)).collect(),
            product: Product::default(),
            done: 0,
            newest: grows_by_one.then(Product::default),
        });
    }

    pub fn is_empty(&self) -> bool {
        self.narrow.is_empty() && self.wide.is_empty()
    }

    /// Starts a new series of steps.
    #[inline]
    pub fn restart(&mut self) {
        for input in &mut self.narrow {
            input.product.until = 0;
        }
        for wide in &mut self.wide {
            wide.done = 0;
            if let Some(product) = &mut wide.newest {
                product.until = 0;
            }
        }
    }

    /// Adds all inputs of a step.
    #[inline(always)]
    pub fn read<A: Accumulator>(&mut self, position: &mut Position, accumulator: &mut A) {
        let Position { space, step, .. } = *position;
        for input in &mut self.narrow {
            if step >= input.product.until {
                input.resolve(position);
            }
            if !input.product.is_zero {
                input
                    .product
                    .add_to(accumulator, space, step, &position.bytes, input.weight);
            }
        }
        for wide in &mut self.wide {
            wide.done = 0;
            wide.read(position, accumulator);
        }
    }

    /// Adds the inputs that the earlier steps of a scan did not have. All terms must be wide.
    #[inline(always)]
    pub fn read_new<A: Accumulator>(&mut self, position: &mut Position, accumulator: &mut A) {
        let Position { space, step, .. } = *position;
        let span_index = position.axes;
        for wide in &mut self.wide {
            match &mut wide.newest {
                // The step adds one input, whose index on the span grows with the steps.
                Some(product) if wide.done > 0 => {
                    if step >= product.until {
                        position.at[span_index] = wide.done;
                        position.direction[span_index] = 1;
                        product.resolve(wide.wires, space, position.window(), step);
                        position.direction[span_index] = 0;
                    }
                    wide.done += 1;
                    if !product.is_zero {
                        product.add_to(accumulator, space, step, &position.bytes, 1);
                    }
                }
                // A term that does not grow is read at the first step only.
                None if wide.done > 0 && wide.term.varying_span().is_none() => {}
                _ => wide.read(position, accumulator),
            }
        }
    }
}

impl Input<'_> {
    #[inline(never)]
    fn resolve(&mut self, position: &mut Position) {
        for (index, value) in position.at[position.axes..].iter_mut().zip(&self.spans) {
            *index = *value;
        }
        self.product
            .resolve(self.wires, position.space, position.window(), position.step);
    }
}

impl Wide<'_> {
    /// Adds the inputs that `done` does not cover.
    #[inline(never)]
    fn read<A: Accumulator>(&mut self, position: &mut Position, accumulator: &mut A) {
        let Position {
            space, axis, len, ..
        } = *position;
        let bytes = &position.bytes;
        let last = self.term.last_index(position.axes);
        let growth = self.term.last_weight();
        let product = &mut self.product;
        let direction = &self.direction[..];
        let mut read_range = |at: &mut [i64], range: Range<i64>, weight: u64| {
            let mut weight = weight.saturating_mul(self.copies);
            let mut next = range.start;
            while next < range.end && !accumulator.is_full() {
                at[last] = next;
                let steps = range.end - next;
                let window = Window {
                    at,
                    axis,
                    len,
                    direction,
                    steps,
                };
                product.resolve(self.wires, space, window, next);
                // Inputs that are 0 can be skipped all at once, unless the weight has to keep pace.
                if !product.is_zero || growth != 1 {
                    for step in next..product.until {
                        if !product.is_zero {
                            product.add_to(accumulator, space, step, bytes, weight);
                        }
                        weight = weight.saturating_mul(growth);
                    }
                }
                next = product.until;
            }
        };
        self.term
            .for_each_run(position.axes, position.at, &mut self.done, &mut read_range);
    }
}
