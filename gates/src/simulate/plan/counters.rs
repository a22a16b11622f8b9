//! Finds the gates that are binary digits of a count.
//!
//! A threshold circuit counts in unary, and gets each binary digit from the unary wires by another
//! MAJORITY. The engines count in binary anyway, so that detour is most of their work. A gate that
//! reads only the thresholds of one count, and perhaps the counted inputs again, is a function of
//! that count. The function is tabulated, and if it is a digit, the gate becomes a read of the digit.

use std::collections::HashMap;

use super::node::{Node, Operation, Outcome, Term, Threshold};
use super::{index, literal, mentions, split};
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

/// The counters of a plan, by the number of their node.
#[derive(Default)]
pub(super) struct Counters(HashMap<usize, Counter>);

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

fn for_each_test(source: &Source, visit: &mut impl FnMut(&Expr)) {
    if let Source::Choice(test, yes, no) = source {
        visit(test);
        for_each_test(yes, visit);
        for_each_test(no, visit);
    }
}

impl Counter {
    /// The least count that sets the gate at this step, or one above the greatest.
    fn least(&self, step: i64) -> usize {
        let mut at = vec![0; self.node.shape.len()];
        self.step.into_iter().for_each(|axis| at[axis] = step);
        match self.threshold.at(&at) {
            Outcome::Constant(true) => 0,
            Outcome::AtLeast(least) => least.min(self.threshold.most + 1) as usize,
            _ => self.threshold.most as usize + 1,
        }
    }

    /// Which digit of counter `id` the gates of `node` are, given a read of the counter by it.
    fn digit(&self, id: usize, node: &Node, read: &[Expr]) -> Option<Expr> {
        let (Operation::Count(threshold), axes) = (&node.operation, node.shape.len()) else {
            return None;
        };
        let mut outside = false;
        let data = || self.data.iter().map(|&axis| &read[axis]);
        data().for_each(|x| x.for_each_index(&mut |at| outside |= at as usize >= axes));
        // The function may differ along one axis, which then picks the digit. That axis must not be
        // one that picks the count.
        let is_data = |axis: usize| data().any(|x| mentions(x, axis));
        let mut free = (0..axes).filter(|&axis| !is_data(axis));
        let choice = free.next();
        let choices = choice.map_or(1, |axis| node.shape[axis]);
        if outside
            || free.next().is_some()
            || choices > self.threshold.digits as i64
            || (0..axes).any(|axis| is_data(axis) && threshold.involves(axis))
        {
            return None;
        }

        let on_data = |x: &Expr| (0..axes).any(|axis| is_data(axis) && mentions(x, axis));
        let (unary, again): (Vec<&Term>, Vec<&Term>) = node.terms.iter().partition(|term| {
            let mut fits = term.width(&node.shape) <= TABULATED;
            for_each_test(&term.factors[0], &mut |test| fits &= !on_data(test));
            term.factors[0].for_each_read(&mut |other, at| {
                fits &= split(other).0 == id
                    && self.data.iter().all(|&axis| at[axis] == read[axis])
                    && self.step.is_none_or(|axis| !on_data(&at[axis]));
            });
            fits
        });
        let mut fixed = read.to_vec();
        self.step
            .into_iter()
            .for_each(|axis| fixed[axis] = 0.into());
        let counted = self
            .node
            .terms
            .iter()
            .map(|term| with_axes(term, &fixed, &node.shape));
        if !again.is_empty() && !counted.eq(again.iter().copied().cloned()) {
            return None;
        }

        let table = |choice_value: i64| -> Option<Vec<bool>> {
            // Only a read that takes place proves that the counter has a gate at these indices.
            let mut reached = false;
            let mut at =
                vec![0; axes + 1 + unary.iter().map(|term| term.spans.len()).sum::<usize>()];
            choice.into_iter().for_each(|axis| at[axis] = choice_value);
            // By how much the number of 1s grows when the count reaches each value.
            let mut changes = vec![i128::from(!again.is_empty()); self.threshold.most as usize + 2];
            changes[0] = 0;
            for term in &unary {
                term.for_each_input(axes, &mut at, &mut 0, |at, weight| {
                    let (negated, least) = match term.factors[0].resolve(at) {
                        Source::Gate(other, index) => {
                            reached = true;
                            let step = self.step.map_or(0, |axis| index[axis].eval(at));
                            (split(*other).1, self.least(step))
                        }
                        constant => (*constant == Source::Constant(false), 0),
                    };
                    changes[0] += i128::from(weight) * i128::from(negated);
                    changes[least] += i128::from(weight) * if negated { -1 } else { 1 };
                });
            }
            changes.pop();
            let (outcome, mut ones) = (threshold.at(&at), 0);
            let values = changes.into_iter().map(|change| {
                ones += change;
                outcome.holds(ones as u64)
            });
            reached.then(|| values.collect())
        };
        let is_digit = |table: &[bool], digit: i64| {
            (0u64..)
                .zip(table)
                .all(|(count, &value)| value == (count >> digit & 1 == 1))
        };
        let (first, last) = (table(0)?, self.threshold.digits as i64 - choices);
        let lowest = (0..=last).find(|&digit| is_digit(&first, digit))?;
        let all = (1..choices)
            .all(|value| table(value).is_some_and(|table| is_digit(&table, lowest + value)));
        all.then(|| choice.map_or(0.into(), index) + lowest.into())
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

    fn read_digit(&self, read: &[Expr], digit: Expr, negated: bool) -> Option<Source> {
        let index = self
            .data
            .iter()
            .map(|&axis| read[axis].clone())
            .chain([digit]);
        Some(Source::Gate(
            literal(self.digits?, negated),
            index.collect(),
        ))
    }
}

impl Counters {
    /// Notes a node, if it is a counter whose thresholds do not depend on what is counted.
    pub fn note(&mut self, id: usize, node: &Node) {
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
            self.0.insert(id, counter);
        }
    }

    /// The digit that a node's gates equal. `add` appends a node to the plan and gives its number.
    pub fn as_digit(&mut self, node: &Node, add: impl FnOnce(Node) -> usize) -> Option<Source> {
        let mut latest = None;
        node.for_each_read(&mut |id, index| {
            if latest.as_ref().is_none_or(|(other, _)| id > *other) && self.0.contains_key(&id) {
                latest = Some((id, index.to_vec()));
            }
        });
        let (id, read) = latest?;
        let counter = self.0.get_mut(&id)?;
        let digit = counter.digit(id, node, &read)?;
        if counter.digits.is_none() {
            counter.digits = Some(add(counter.digits_node()));
        }
        counter.read_digit(&read, digit, false)
    }

    /// A read of the threshold that is a count's highest digit, as a read of the digit.
    pub fn as_highest_digit(&self, read: u32, index: &[Expr]) -> Option<Source> {
        let (id, negated) = split(read);
        let counter = self.0.get(&id).filter(|counter| counter.digits.is_some())?;
        let step = counter
            .step
            .map_or(Some(0), |axis| index[axis].as_constant())?;
        let highest = counter.threshold.digits.checked_sub(1)?;
        let digit = (counter.least(step) == 1 << highest).then_some(highest as i64)?;
        counter.read_digit(index, digit.into(), negated)
    }
}
