//! Nodes that count, and nodes whose gates are known to be functions of those counts.

use std::collections::HashMap;

use crate::simulate::plan::node::sources::index;
use crate::simulate::plan::node::term::Term;
use crate::simulate::plan::node::threshold::{Outcome, Threshold};
use crate::simulate::plan::node::{Node, Operation};
use crate::{Expr, Span, Triangle};

/// Tabulating takes time in proportion to the greatest count and to the inputs of a gate. Neither
/// may exceed this, so that planning stays quick for a circuit of any size.
pub const LARGEST_TABULATED: u64 = 20_000;

/// A Boolean function of a count, as the counts at which its value changes, in ascending order.
/// Below the first of them it is 0. So "at least 3" is `[3]`, and "is odd" is `[1, 2, 3, …]`.
pub type Flips = Vec<u32>;

/// The counters of a plan and the functions of their counts, both by the number of their node.
#[derive(Default)]
pub struct Counters {
    pub(super) counters: HashMap<usize, Counter>,
    pub(super) functions: HashMap<usize, Vec<Functions>>,
}

/// A node of thresholds, in which every count is compared with the same bounds.
pub struct Counter {
    /// The node before any AND was moved into it.
    node: Node,
    pub threshold: Threshold,
    /// The axes that pick a count.
    count_axes: Vec<usize>,
    /// The one other axis, which picks the bound, if there are several bounds.
    bound_axis: Option<usize>,
    /// The node that holds the binary digits of the counts, once a gate needs them.
    pub digits: Option<usize>,
}

/// Says that each gate of some node is a function of one count of a counter.
pub struct Functions {
    /// The number of the counter's node.
    pub counter: usize,
    /// The node's axes that pick the count, in the order of the counter's own.
    pub count_axes: Vec<usize>,
    /// The axis that picks the function, if there are several.
    pub function_axis: Option<usize>,
    /// The function for each index on that axis. The counter's own node needs no table.
    pub table: Option<Vec<Flips>>,
}

impl Functions {
    /// The indices of the count behind the gate at `index`.
    pub fn count_index<'a>(&'a self, index: &'a [Expr]) -> impl Iterator<Item = &'a Expr> {
        self.count_axes.iter().map(|&axis| &index[axis])
    }

    /// The function with this index on the function axis.
    pub fn get(&self, counter: &Counter, number: i64) -> Option<Flips> {
        match &self.table {
            None => Some(counter.comparison(number)),
            Some(table) => table.get(number as usize).cloned(),
        }
    }
}

impl Counter {
    /// The node as a counter, if it is one and its counts are small enough to tabulate.
    pub fn of(node: &Node) -> Option<Counter> {
        let Operation::Count(threshold) = &node.operation else {
            return None;
        };
        let axes = 0..node.shape.len();
        let (bound_axes, count_axes): (Vec<_>, _) =
            axes.partition(|&axis| threshold.involves(axis));
        let bound_axis = match bound_axes[..] {
            [] => None,
            [axis] if node.shares_inputs(axis) && !node.is_triangle_axis(axis) => Some(axis),
            _ => return None,
        };
        (threshold.most <= LARGEST_TABULATED).then(|| Counter {
            node: node.clone(),
            threshold: threshold.clone(),
            count_axes,
            bound_axis,
            digits: None,
        })
    }

    /// The counter's own gates as functions of its counts. `id` is the number of its node.
    pub fn own_functions(&self, id: usize) -> Functions {
        Functions {
            counter: id,
            count_axes: self.count_axes.clone(),
            function_axis: self.bound_axis,
            table: None,
        }
    }

    /// The function of the counter's own gate with this index on the axis of the bounds.
    fn comparison(&self, number: i64) -> Flips {
        let mut at = vec![0; self.node.shape.len()];
        if let Some(axis) = self.bound_axis {
            at[axis] = number;
        }
        match self.threshold.at(&at) {
            Outcome::Constant(true) => vec![0],
            Outcome::AtLeast(least) if least <= self.threshold.most => vec![least as u32],
            _ => Vec::new(),
        }
    }

    /// The binary digit at a place changes at every multiple of that place's value.
    fn digit_flips(&self, place: u32) -> impl Iterator<Item = u32> {
        (1 << place..=self.threshold.most as u32).step_by(1 << place)
    }

    /// The place of the binary digit of the count that a function is, if it is one.
    pub fn place_of_digit(&self, flips: &[u32]) -> Option<i64> {
        let place = flips.first()?.checked_ilog2()?;
        let is_digit = self.digit_flips(place).eq(flips.iter().copied());
        is_digit.then_some(place.into())
    }

    /// If the functions are consecutive digits of the count, the place of the first.
    pub fn lowest_of_digits(&self, table: &[Flips]) -> Option<i64> {
        let lowest = self.place_of_digit(&table[0])?;
        let is_at = |(place, flips): (i64, &Flips)| self.place_of_digit(flips) == Some(place);
        (lowest..).zip(table).all(is_at).then_some(lowest)
    }

    /// Whether some terms of a node of this shape are exactly the inputs of the count at `count_index`.
    pub fn is_counted_by(&self, terms: &[&Term], count_index: &[Expr], shape: &[i64]) -> bool {
        let mut axes = vec![Expr::from(0); self.node.shape.len()];
        for (&axis, value) in self.count_axes.iter().zip(count_index) {
            axes[axis] = value.clone();
        }
        self.terms_at(&axes, shape)
            .eq(terms.iter().copied().cloned())
    }

    /// The node of the digits. Its axes are those that pick a count, and then the digit's place.
    pub fn digits_node(&self) -> Node {
        let new_axis = |old: usize| self.count_axes.iter().position(|&axis| axis == old);
        let sides = self.count_axes.iter().map(|&axis| self.node.shape[axis]);
        let shape: Vec<i64> = sides.chain([self.threshold.digits as i64]).collect();
        let old_axes: Vec<Expr> = (0..self.node.shape.len())
            .map(|old| new_axis(old).map_or(0.into(), index))
            .collect();
        let triangle = self.node.triangle.and_then(|old| {
            Some(Triangle {
                row: new_axis(old.row as usize)? as u32,
                column: new_axis(old.column as usize)? as u32,
                offset: old.offset,
            })
        });
        Node {
            operation: Operation::Count(self.threshold.digits_along(self.count_axes.len())),
            triangle,
            terms: self.terms_at(&old_axes, &shape).collect(),
            shape,
        }
    }

    /// The gates of [`Counter::digits_node`] as functions. `id` is the number of the counter's node.
    pub fn digit_functions(&self, id: usize) -> Functions {
        let places = 0..self.threshold.digits as u32;
        Functions {
            counter: id,
            count_axes: (0..self.count_axes.len()).collect(),
            function_axis: Some(self.count_axes.len()),
            table: Some(
                places
                    .map(|place| self.digit_flips(place).collect())
                    .collect(),
            ),
        }
    }

    /// The counter's terms with these expressions for its axes, as terms of a node of this shape.
    fn terms_at(&self, axes: &[Expr], shape: &[i64]) -> impl Iterator<Item = Term> {
        self.node
            .terms
            .iter()
            .map(|term| with_axes(term, axes, shape))
    }
}

/// The term with the given expressions for its axes, as a term of a node of this shape.
fn with_axes(term: &Term, axes: &[Expr], shape: &[i64]) -> Term {
    // The indices of the spans follow those of the axes, so they get new numbers too.
    let value = |at: u32| match (at as usize).checked_sub(axes.len()) {
        None => Some(axes[at as usize].clone()),
        Some(span) => Some(index(shape.len() + span)),
    };
    let spans = term.spans.iter().map(|span| Span {
        len: span.len.substitute(&value, &|axis| shape[axis as usize]),
        weight: span.weight,
    });
    let mut moved = Term {
        spans: spans.collect(),
        factors: [].into(),
    };
    let extents = moved.extents(shape);
    let extent = |at: u32| extents[at as usize];
    let factors = term.factors.iter();
    moved.factors = factors
        .map(|factor| factor.substitute(&value, &extent))
        .collect();
    moved
}
