//! Finds the gates that are binary digits of a count.
//!
//! A threshold circuit counts in unary, and gets each binary digit from the unary wires by another
//! MAJORITY. The engines count in binary anyway, so that detour is most of their work. A gate that
//! reads only the thresholds of one count, and perhaps the counted inputs again, is a function of
//! that count, and so is a gate that reads such functions. Each function is tabulated, and if it is
//! a digit, the gate becomes a read of the digit.

mod tabulate;

use std::collections::HashMap;

use self::tabulate::Tabulated;
use super::node::{Node, Operation, Outcome, Term, Threshold};
use super::{index, inline_products, literal, split};
use crate::{Expr, Source, Span, Triangle};

/// A function is tabulated only if neither the count nor the wires of a gate can exceed this.
const TABULATED: f64 = 20_000.0;

/// The thresholds of one count.
struct Counter {
    /// The node before any AND was moved into it.
    node: Node,
    threshold: Threshold,
    /// The axis along which only the threshold changes, if there is one, and the others.
    step: Option<usize>,
    data: Vec<usize>,
    /// The node that holds the digits, once a gate needs them.
    digits: Option<usize>,
}

/// A Boolean function of a count: the counts at which it changes, in ascending order. Below the
/// first it is 0.
type Flips = Vec<u32>;

/// A node whose gates are functions of one counter's counts.
struct Function {
    /// The number of the counter's node.
    counter: usize,
    /// The node's axes that stand for the counter's data axes, and the one that picks the function.
    data: Vec<usize>,
    step: Option<usize>,
    /// The function at each step. The counter's own node needs no table.
    table: Option<Vec<Flips>>,
}

/// The counters of a plan and the functions of their counts, both by the number of their node.
#[derive(Default)]
pub(super) struct Counters {
    counters: HashMap<usize, Counter>,
    functions: HashMap<usize, Vec<Function>>,
}

/// The term with the given expressions for its axes, as a term of a node of this shape.
fn with_axes(term: &Term, axes: &[Expr], shape: &[i64]) -> Term {
    let value = |at: u32| {
        let span = || index(at as usize - axes.len() + shape.len());
        Some(axes.get(at as usize).cloned().unwrap_or_else(span))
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
    let factors = term.factors.iter();
    moved.factors = factors
        .map(|f| f.substitute(&value, &|at| extents[at as usize]))
        .collect();
    moved
}

impl Counter {
    /// The function of the gate at this step.
    fn flips(&self, step: i64) -> Flips {
        let mut at = vec![0; self.node.shape.len()];
        self.step.into_iter().for_each(|axis| at[axis] = step);
        match self.threshold.at(&at) {
            Outcome::Constant(true) => vec![0],
            Outcome::AtLeast(least) if least <= self.threshold.most => vec![least as u32],
            _ => Vec::new(),
        }
    }

    /// The function that is this binary digit of the count.
    fn digit_flips(&self, place: u32) -> impl Iterator<Item = u32> {
        (1 << place..=self.threshold.most as u32).step_by(1 << place)
    }

    /// Which binary digit of the count a function is, if any.
    fn digit(&self, flips: &[u32]) -> Option<i64> {
        let place = flips.first()?.checked_ilog2()?;
        self.digit_flips(place)
            .eq(flips.iter().copied())
            .then_some(place.into())
    }

    /// Whether some terms of a node are the inputs of the count with these indices.
    fn is_counted_by(&self, terms: &[&Term], data: &[Expr], shape: &[i64]) -> bool {
        let mut axes = vec![Expr::from(0); self.node.shape.len()];
        (self.data.iter().zip(data)).for_each(|(&axis, x)| axes[axis] = x.clone());
        let counted = self
            .node
            .terms
            .iter()
            .map(|term| with_axes(term, &axes, shape));
        counted.eq(terms.iter().copied().cloned())
    }

    /// The node of the digits: the counter's data axes, and then the digit.
    fn digits_node(&self) -> Node {
        let local = |axis: usize| self.data.iter().position(|&other| other == axis);
        let sides = self.data.iter().map(|&axis| self.node.shape[axis]);
        let shape: Vec<i64> = sides.chain([self.threshold.digits as i64]).collect();
        let axes = 0..self.node.shape.len();
        let axes: Vec<Expr> = axes
            .map(|axis| local(axis).map_or(0.into(), index))
            .collect();
        Node {
            operation: Operation::Count(self.threshold.digit_at(self.data.len())),
            triangle: self.node.triangle.and_then(|cut| {
                Some(Triangle {
                    row: local(cut.row as usize)? as u32,
                    column: local(cut.column as usize)? as u32,
                    offset: cut.offset,
                })
            }),
            terms: self
                .node
                .terms
                .iter()
                .map(|term| with_axes(term, &axes, &shape))
                .collect(),
            shape,
        }
    }

    fn read_digit(&self, mut data: Vec<Expr>, digit: Expr, negated: bool) -> Option<Source> {
        data.push(digit);
        Some(Source::Gate(literal(self.digits?, negated), data))
    }
}

impl Function {
    /// The indices of the count behind the gate with these indices.
    fn data<'a>(&'a self, index: &'a [Expr]) -> impl Iterator<Item = &'a Expr> {
        self.data.iter().map(|&axis| &index[axis])
    }

    fn flips(&self, counter: &Counter, step: i64) -> Option<Flips> {
        match &self.table {
            None => Some(counter.flips(step)),
            Some(table) => table.get(step as usize).cloned(),
        }
    }
}

impl Counters {
    /// Notes a node, if it is a counter whose thresholds do not depend on what is counted.
    fn note_counter(&mut self, id: usize, node: &Node) {
        let Operation::Count(threshold) = &node.operation else {
            return;
        };
        let mut steps = (0..node.shape.len()).filter(|&axis| threshold.involves(axis));
        let step = steps.next();
        let on_triangle = |axis| {
            node.triangle
                .is_some_and(|cut| [cut.row, cut.column].contains(&(axis as u32)))
        };
        if steps.next().is_none()
            && step.is_none_or(|axis| node.shares_inputs(axis) && !on_triangle(axis))
            && threshold.most as f64 <= TABULATED
        {
            let counter = Counter {
                node: node.clone(),
                threshold: threshold.clone(),
                step,
                data: (0..node.shape.len())
                    .filter(|&axis| Some(axis) != step)
                    .collect(),
                digits: None,
            };
            let function = Function {
                counter: id,
                data: counter.data.clone(),
                step,
                table: None,
            };
            self.functions.entry(id).or_default().push(function);
            self.counters.insert(id, counter);
        }
    }

    /// The digit that a node's gates equal, if there is one. Otherwise the node is noted as the next
    /// of `nodes`. A node for the digits of a count is appended to those when it is first needed.
    pub fn digit_or_note(&mut self, node: &Node, nodes: &mut Vec<Node>) -> Option<Source> {
        let found = self.tabulate_all(node);
        for Tabulated {
            counter,
            data,
            step,
            table,
        } in &found
        {
            let (id, counter) = (*counter, self.counters.get_mut(counter)?);
            if let Some(lowest) = counter.digit(&table[0])
                && (lowest..)
                    .zip(table)
                    .all(|(digit, flips)| counter.digit(flips) == Some(digit))
            {
                if counter.digits.is_none() {
                    counter.digits = Some(nodes.len());
                    let axes = counter.data.len();
                    let places = 0..counter.threshold.digits as u32;
                    let function = Function {
                        counter: id,
                        data: (0..axes).collect(),
                        step: Some(axes),
                        table: Some(
                            places
                                .map(|place| counter.digit_flips(place).collect())
                                .collect(),
                        ),
                    };
                    self.functions.insert(nodes.len(), vec![function]);
                    nodes.push(inline_products(counter.digits_node(), nodes));
                }
                let digit = step.map_or(0.into(), index) + lowest.into();
                return counter.read_digit(data.clone(), digit, false);
            }
        }
        // The oldest counter is the one whose digits are wanted in the end.
        if let Some(Tabulated {
            counter,
            data,
            step,
            table,
        }) = found.into_iter().next()
        {
            let axis = |x: &Expr| (0..node.shape.len()).find(|&axis| *x == index(axis));
            if let Some(data) = data.iter().map(axis).collect() {
                let function = Function {
                    counter,
                    data,
                    step,
                    table: Some(table),
                };
                self.functions.insert(nodes.len(), vec![function]);
            }
        }
        self.note_counter(nodes.len(), node);
        None
    }

    /// A read of a gate that happens to be a digit, such as the highest, as a read of that digit.
    pub fn as_read_of_digit(&self, read: u32, index: &[Expr]) -> Option<Source> {
        let (id, negated) = split(read);
        self.functions.get(&id)?.iter().find_map(|function| {
            let counter = Some(&self.counters[&function.counter]).filter(|x| x.digits.is_some())?;
            let step = function
                .step
                .map_or(Some(0), |axis| index[axis].as_constant())?;
            let digit = counter.digit(&function.flips(counter, step)?)?;
            counter.read_digit(
                function.data(index).cloned().collect(),
                digit.into(),
                negated,
            )
        })
    }
}
