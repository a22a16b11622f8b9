//! Finds the gates that are binary digits of a count.
//!
//! A threshold circuit counts in unary, and gets each binary digit from the unary wires by another
//! MAJORITY. The engines count in binary anyway, so that detour is most of their work. A gate that
//! reads only the thresholds of one count, and perhaps the counted inputs again, is a function of
//! that count, and so is a gate that reads such functions. Each function is tabulated, and if it is
//! a digit, the gate becomes a read of the digit.

mod counter;
mod tabulate;

pub use self::counter::Counters;
use self::counter::{Counter, Functions};
use self::tabulate::{Tabulated, tabulate};
use super::node::Node;
use super::node::products::inline_products;
use super::node::sources::{Literal, index};
use crate::{Expr, Source};

impl Counters {
    /// If a node's gates are digits of a count, the source that reads those digits instead.
    /// Otherwise the caller must append the node to `nodes`, and what is known of it is noted under
    /// that number.
    pub fn digit_or_note(&mut self, node: &Node, nodes: &mut Vec<Node>) -> Option<Source> {
        let tables = tabulate(self, node);
        for found in &tables {
            if let Some(lowest) = self.counters[&found.counter].lowest_of_digits(&found.table) {
                let digits = Literal {
                    node: self.digits_of(found.counter, nodes),
                    negated: false,
                };
                let mut at = found.count_index.clone();
                at.push(found.function_axis.map_or(0.into(), index) + lowest.into());
                return Some(digits.at(at));
            }
        }
        // Only the table for the oldest counter is kept, since its digits are those wanted in the end.
        if let Some(oldest) = tables.into_iter().next() {
            self.note_functions(nodes.len(), node, oldest);
        }
        self.note_counter(nodes.len(), node);
        None
    }

    /// A read of a gate that happens to be a digit, as a read of that digit. The threshold at the
    /// greatest power of two, for example, is the highest digit.
    pub fn as_read_of_digit(&self, read: Literal, index: &[Expr]) -> Option<Source> {
        self.functions
            .get(&read.node)?
            .iter()
            .find_map(|functions| {
                let counter = &self.counters[&functions.counter];
                let digits = Literal {
                    node: counter.digits?,
                    negated: read.negated,
                };
                let number = match functions.function_axis {
                    Some(axis) => index[axis].as_constant()?,
                    None => 0,
                };
                let place = counter.place_of_digit(&functions.get(counter, number)?)?;
                let count_index = functions.count_index(index).cloned();
                Some(digits.at(count_index.chain([place.into()]).collect()))
            })
    }

    /// The node that holds the digits of counter `id`. It is appended to `nodes` when first needed.
    fn digits_of(&mut self, id: usize, nodes: &mut Vec<Node>) -> usize {
        let counter = self
            .counters
            .get_mut(&id)
            .expect("tables are of noted counters");
        if let Some(digits) = counter.digits {
            return digits;
        }
        let digits = nodes.len();
        nodes.push(inline_products(counter.digits_node(), nodes));
        self.functions
            .insert(digits, vec![counter.digit_functions(id)]);
        counter.digits = Some(digits);
        digits
    }

    /// Notes the table of node `id`, provided that each index of its count is simply one of its axes.
    fn note_functions(&mut self, id: usize, node: &Node, found: Tabulated) {
        let as_axis = |x: &Expr| (0..node.shape.len()).find(|&axis| *x == index(axis));
        if let Some(count_axes) = found.count_index.iter().map(as_axis).collect() {
            let functions = Functions {
                counter: found.counter,
                count_axes,
                function_axis: found.function_axis,
                table: Some(found.table),
            };
            self.functions.insert(id, vec![functions]);
        }
    }

    /// Notes node `id` as a counter, if it is one.
    fn note_counter(&mut self, id: usize, node: &Node) {
        if let Some(counter) = Counter::of(node) {
            self.functions
                .entry(id)
                .or_default()
                .push(counter.own_functions(id));
            self.counters.insert(id, counter);
        }
    }
}
