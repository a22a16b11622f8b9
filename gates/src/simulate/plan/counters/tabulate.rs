//! Decides whether a node's gates are functions of one count, and lists those functions.

use super::{Counters, Flips, Function, TABULATED};
use crate::simulate::plan::{Node, Operation, Term, mentions, split};
use crate::{Expr, Source};

/// The most functions in the table of one node.
const STEPS: i64 = 256;

/// What the gates of a node are, as functions of a count.
pub(super) struct Tabulated {
    pub counter: usize,
    /// The indices of the count, on the counter's data axes.
    pub data: Vec<Expr>,
    pub step: Option<usize>,
    pub table: Vec<Flips>,
}

fn for_each_test(source: &Source, visit: &mut impl FnMut(&Expr)) {
    if let Source::Choice(test, yes, no) = source {
        visit(test);
        for_each_test(yes, visit);
        for_each_test(no, visit);
    }
}

impl Counters {
    /// The node of a literal, as a function of this counter.
    fn function(&self, read: u32, counter: usize) -> Option<&Function> {
        let mut functions = self.functions.get(&split(read).0)?.iter();
        functions.find(|function| function.counter == counter)
    }

    /// The gates of a node as functions of the count of counter `id` at the indices `data`.
    fn tabulate(&self, node: &Node, id: usize, data: Vec<Expr>) -> Option<Tabulated> {
        let (Operation::Count(threshold), axes) = (&node.operation, node.shape.len()) else {
            return None;
        };
        let (counter, mut outside) = (&self.counters[&id], false);
        data.iter()
            .for_each(|x| x.for_each_index(&mut |at| outside |= at as usize >= axes));
        // The function may differ along one axis, which must not be one that picks the count.
        let is_data = |axis: usize| data.iter().any(|x| mentions(x, axis));
        let mut free = (0..axes).filter(|&axis| !is_data(axis));
        let step = free.next();
        let steps = step.map_or(1, |axis| node.shape[axis]);
        if outside
            || free.next().is_some()
            || steps > STEPS
            || (0..axes).any(|axis| is_data(axis) && threshold.involves(axis))
        {
            return None;
        }

        let on_data = |x: &Expr| (0..axes).any(|axis| is_data(axis) && mentions(x, axis));
        let (known, again): (Vec<&Term>, Vec<&Term>) = node.terms.iter().partition(|term| {
            let mut fits = term.width(&node.shape) <= TABULATED;
            for_each_test(&term.factors[0], &mut |test| fits &= !on_data(test));
            term.factors[0].for_each_read(&mut |read, at| {
                fits &= self.function(read, id).is_some_and(|function| {
                    function.data(at).eq(&data)
                        && function.step.is_none_or(|axis| !on_data(&at[axis]))
                });
            });
            fits
        });
        // Many steps are worth a table only for a remainder, which reads the inputs again.
        let fits = match again.is_empty() {
            true => steps <= counter.threshold.digits as i64,
            false => counter.is_counted_by(&again, &data, &node.shape),
        };
        if !fits {
            return None;
        }

        let flips = |step_value: i64| -> Option<Flips> {
            let spans = known.iter().map(|term| term.spans.len()).sum::<usize>();
            let mut at = vec![0; axes + 1 + spans];
            step.into_iter().for_each(|axis| at[axis] = step_value);
            // By how much the number of 1s grows when the count reaches each value.
            let mut changes =
                vec![i128::from(!again.is_empty()); counter.threshold.most as usize + 1];
            changes[0] = 0;
            // Only a read that takes place proves that the counter has a gate at these indices.
            let (mut reached, mut complete) = (false, true);
            for term in &known {
                term.for_each_input(axes, &mut at, &mut 0, |at, weight| {
                    let (negated, flips) = match term.factors[0].resolve(at) {
                        Source::Gate(read, index) => {
                            reached = true;
                            let flips = self.function(*read, id).and_then(|function| {
                                function.flips(
                                    counter,
                                    function.step.map_or(0, |axis| index[axis].eval(at)),
                                )
                            });
                            complete &= flips.is_some();
                            (split(*read).1, flips.unwrap_or_default())
                        }
                        constant => (*constant == Source::Constant(true), Vec::new()),
                    };
                    changes[0] += i128::from(weight) * i128::from(negated);
                    for (count, rises) in flips
                        .into_iter()
                        .zip([!negated, negated].into_iter().cycle())
                    {
                        changes[count as usize] += i128::from(weight) * if rises { 1 } else { -1 };
                    }
                });
            }
            let (outcome, mut ones, mut value) = (threshold.at(&at), 0, false);
            let flips = (0..).zip(changes).filter_map(|(count, change)| {
                ones += change;
                (std::mem::replace(&mut value, outcome.holds(ones as u64)) != value)
                    .then_some(count)
            });
            (reached && complete).then(|| flips.collect())
        };
        let table = (0..steps).map(flips).collect::<Option<_>>()?;
        Some(Tabulated {
            counter: id,
            data,
            step,
            table,
        })
    }

    /// A node's gates as functions of the counts behind the latest such node that it reads.
    pub(super) fn tabulate_all(&self, node: &Node) -> Vec<Tabulated> {
        let mut latest = None;
        if matches!(node.operation, Operation::Count(_)) {
            node.for_each_read(&mut |id, index| {
                if latest.as_ref().is_none_or(|(other, _)| id > *other)
                    && self.functions.contains_key(&id)
                {
                    latest = Some((id, index.to_vec()));
                }
            });
        }
        let Some((id, index)) = latest else {
            return Vec::new();
        };
        let tabulate = |function: &Function| {
            self.tabulate(
                node,
                function.counter,
                function.data(&index).cloned().collect(),
            )
        };
        self.functions[&id].iter().filter_map(tabulate).collect()
    }
}
