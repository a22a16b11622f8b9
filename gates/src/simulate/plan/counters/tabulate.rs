//! Decides whether a node's gates are functions of one count, and lists those functions.
//!
//! A *count* is the number of 1s among the inputs that some thresholds of an earlier node share. That
//! node is its [`Counter`].
//!
//! A threshold gate is a function of a count c if each of its inputs is a constant or a known function
//! of c. It may also read all the counted inputs again, which adds c itself to its sum; that is how
//! a circuit takes a remainder. Either way the gate's sum depends on c alone, so its value can be
//! listed for every c.
//!
//! Only the first factor of a term is looked at, since a node is tabulated before any AND moves into it.

use super::counter::{Counter, Counters, Flips, Functions, LARGEST_TABULATED};
use crate::simulate::plan::node::sources::{Literal, mentions};
use crate::simulate::plan::node::term::Term;
use crate::simulate::plan::node::threshold::{Outcome, Threshold};
use crate::simulate::plan::node::{Node, Operation};
use crate::{Expr, Source};

/// The most functions in the table of one node, which bounds the time that planning takes.
const MOST_FUNCTIONS: i64 = 256;

/// What the gates of a node are, as functions of a count.
pub struct Tabulated {
    /// The number of the counter's node.
    pub counter: usize,
    /// Which of its counts is behind a gate, in terms of the gate's axes.
    pub count_index: Vec<Expr>,
    /// The axis that picks the function, if there are several.
    pub function_axis: Option<usize>,
    /// The function for each index on that axis.
    pub table: Vec<Flips>,
}

/// The ways in which a node's gates are functions of a count, the oldest counter first.
///
/// Every node that it reads would have to be a function of that count, so any one of them names
/// the counts that are worth trying. The latest is used.
pub fn tabulate(known: &Counters, node: &Node) -> Vec<Tabulated> {
    let Operation::Count(threshold) = &node.operation else {
        return Vec::new();
    };
    let Some((read, index)) = latest_known_read(known, node) else {
        return Vec::new();
    };
    let attempts = known.functions[&read].iter().map(|functions| Attempt {
        known,
        node,
        threshold,
        counter_id: functions.counter,
        counter: &known.counters[&functions.counter],
        count_index: functions.count_index(&index).cloned().collect(),
    });
    attempts.filter_map(Attempt::tabulate).collect()
}

/// Of the nodes that `node` reads and that are functions of a count, the latest, with the indices of
/// its first read.
fn latest_known_read(known: &Counters, node: &Node) -> Option<(usize, Vec<Expr>)> {
    let mut latest = None;
    node.for_each_read(&mut |read, index| {
        let is_later = latest.as_ref().is_none_or(|(other, _)| read > *other);
        if is_later && known.functions.contains_key(&read) {
            latest = Some((read, index.to_vec()));
        }
    });
    latest
}

/// An attempt to show that a node's gates are functions of one particular count.
struct Attempt<'a> {
    known: &'a Counters,
    node: &'a Node,
    threshold: &'a Threshold,
    counter_id: usize,
    counter: &'a Counter,
    /// Which of the counter's counts is tried for a gate, in terms of the gate's axes.
    count_index: Vec<Expr>,
}

/// All inputs of a node's gates, if they depend on the count alone.
struct KnownInputs<'a> {
    /// The terms that read only constants and known functions of the count.
    terms: Vec<&'a Term>,
    /// Whether the node has further terms, which read exactly the counted inputs.
    adds_count: bool,
}

impl Attempt<'_> {
    /// None if the gates are not shown to be functions of the count, or are not worth a table.
    fn tabulate(self) -> Option<Tabulated> {
        if !self.treats_all_counts_alike() {
            return None;
        }
        // A table has one dimension, so at most one axis may be left to pick the function.
        let other_axes = self.axes().filter(|&axis| !self.picks_count(axis));
        let function_axis = match other_axes.collect::<Vec<_>>()[..] {
            [] => None,
            [axis] => Some(axis),
            _ => return None,
        };
        let table_len = function_axis.map_or(1, |axis| self.node.shape[axis]);
        if table_len > MOST_FUNCTIONS {
            return None;
        }
        let inputs = self.known_inputs()?;
        // More functions than digits cannot all be digits. They are worth a table only if they are
        // the thresholds of a remainder, from which a later node may take digits.
        if !inputs.adds_count && table_len > self.counter.threshold.digits as i64 {
            return None;
        }

        let function_at = |number| {
            let mut at = self.room_for_indices();
            if let Some(axis) = function_axis {
                at[axis] = number;
            }
            let sum = self.sum_of_inputs(&inputs, &mut at)?;
            Some(sum.flips(self.threshold.at(&at)))
        };
        let table = (0..table_len).map(function_at).collect::<Option<_>>()?;
        Some(Tabulated {
            counter: self.counter_id,
            count_index: self.count_index,
            function_axis,
            table,
        })
    }

    /// Sorts the node's terms. None if some input does not depend on the count alone.
    fn known_inputs(&self) -> Option<KnownInputs<'_>> {
        let all_terms = self.node.terms.iter();
        let (terms, others): (Vec<_>, Vec<_>) =
            all_terms.partition(|term| self.reads_functions(term));
        let adds_count = !others.is_empty();
        let shape = &self.node.shape;
        if adds_count
            && !self
                .counter
                .is_counted_by(&others, &self.count_index, shape)
        {
            return None;
        }
        Some(KnownInputs { terms, adds_count })
    }

    fn axes(&self) -> std::ops::Range<usize> {
        0..self.node.shape.len()
    }

    /// Zeros for the node's axes, and for the spans of any of its terms.
    fn room_for_indices(&self) -> Vec<i64> {
        let spans: usize = self.node.terms.iter().map(|term| term.spans.len()).sum();
        vec![0; self.node.shape.len() + spans.max(1)]
    }

    /// Whether an axis of the node has a part in picking the count.
    fn picks_count(&self, axis: usize) -> bool {
        self.count_index.iter().any(|x| mentions(x, axis))
    }

    /// Whether an expression may differ between gates that have different counts.
    fn varies_with_count(&self, expr: &Expr) -> bool {
        self.axes()
            .any(|axis| self.picks_count(axis) && mentions(expr, axis))
    }

    /// Whether each gate has a single count, and its threshold does not depend on which that is.
    fn treats_all_counts_alike(&self) -> bool {
        let mut uses_a_span = false;
        for x in &self.count_index {
            x.for_each_index(&mut |at| uses_a_span |= !self.axes().contains(&(at as usize)));
        }
        let moves_threshold = |axis| self.picks_count(axis) && self.threshold.involves(axis);
        !uses_a_span && !self.axes().any(moves_threshold)
    }

    /// What is known of a node as functions of this counter.
    fn functions_of(&self, node: usize) -> Option<&Functions> {
        let mut all = self.known.functions.get(&node)?.iter();
        all.find(|functions| functions.counter == self.counter_id)
    }

    /// Whether a term is short enough to list, and all its inputs are constants or known functions
    /// of the count.
    fn reads_functions(&self, term: &Term) -> bool {
        term.width(&self.node.shape) <= LARGEST_TABULATED as f64
            && self.is_function(&term.factors[0])
    }

    /// Whether a source is a function of the count, and the same function for every count.
    fn is_function(&self, source: &Source) -> bool {
        match source {
            Source::Constant(_) => true,
            Source::Choice(test, yes, no) => {
                !self.varies_with_count(test) && self.is_function(yes) && self.is_function(no)
            }
            Source::Gate(code, index) => {
                let Some(functions) = self.functions_of(Literal::decode(*code).node) else {
                    return false;
                };
                let varies = |axis: usize| self.varies_with_count(&index[axis]);
                functions.count_index(index).eq(&self.count_index)
                    && !functions.function_axis.is_some_and(varies)
            }
        }
    }

    /// The function that is read at the indices `at`, by a read of `node` with the expressions `index`.
    fn function_read(&self, node: usize, index: &[Expr], at: &[i64]) -> Option<Flips> {
        let functions = self.functions_of(node)?;
        let number = functions
            .function_axis
            .map_or(0, |axis| index[axis].eval(at));
        functions.get(self.counter, number)
    }

    /// The number of 1s among the inputs of the gate at `at`, for each count.
    ///
    /// None if a function is missing from its table. Also none if the terms give only constants,
    /// since only a read proves that the counter has a gate at these indices.
    fn sum_of_inputs(&self, inputs: &KnownInputs, at: &mut [i64]) -> Option<Sum> {
        let mut sum = Sum::new(self.counter.threshold.most, inputs.adds_count);
        let mut reads_a_gate = false;
        let mut all_are_known = true;
        for term in &inputs.terms {
            term.for_each_input(self.node.shape.len(), at, &mut 0, |at, weight| {
                match term.factors[0].resolve(at) {
                    Source::Gate(code, index) => {
                        reads_a_gate = true;
                        let literal = Literal::decode(*code);
                        match self.function_read(literal.node, index, at) {
                            Some(flips) => sum.add(&flips, literal.negated, weight),
                            None => all_are_known = false,
                        }
                    }
                    // A constant is the function that is always 0, or its negation.
                    constant => sum.add(&[], *constant == Source::Constant(true), weight),
                }
            });
        }
        (reads_a_gate && all_are_known).then_some(sum)
    }
}

/// A whole number that depends on the count.
struct Sum {
    /// For each count, how much greater the number is there than at the count before. The first
    /// entry is the number at 0.
    changes: Vec<i128>,
}

impl Sum {
    /// For the counts up to `most`: the count itself if `is_count` is set, and otherwise 0.
    fn new(most: u64, is_count: bool) -> Sum {
        let mut changes = vec![i128::from(is_count); most as usize + 1];
        changes[0] = 0;
        Sum { changes }
    }

    /// Adds `weight` at the counts at which a function, or its negation, is 1.
    fn add(&mut self, flips: &[u32], negated: bool, weight: u64) {
        let weight = i128::from(weight);
        let mut is_one = negated;
        if is_one {
            self.changes[0] += weight;
        }
        for &count in flips {
            is_one = !is_one;
            self.changes[count as usize] += if is_one { weight } else { -weight };
        }
    }

    /// The function of the count that a gate is, if it asks `outcome` of this number.
    fn flips(self, outcome: Outcome) -> Flips {
        let mut flips = Vec::new();
        let mut number = 0;
        let mut value = false;
        for (count, change) in (0..).zip(self.changes) {
            number += change;
            if outcome.holds(number as u64) != value {
                value = !value;
                flips.push(count);
            }
        }
        flips
    }
}
