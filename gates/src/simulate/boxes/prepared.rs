//! A term of a stage, once the layout has given addresses to what it reads.

use super::bends::term_bends;
use super::cursor::Workspace;
use crate::model::table::in_all_lanes;
use crate::simulate::plan::wire::Wire;
use crate::simulate::plan::{Node, Term};

/// Reading a term along its last span is taken to need so many resolutions for each pass along it:
/// one at the start, and one where a guard against the edge of a box changes.
const RESOLUTIONS_PER_RUN: f64 = 2.0;

/// A term, ready to be read.
pub struct PreparedTerm {
    /// It has no repeats. Each of its inputs stands for so many `copies` instead.
    pub term: Term,
    pub copies: u64,
    /// One for each factor.
    pub wires: Vec<Wire>,
    pub width: f64,
    /// How often an input is resolved if the term is read along its last span.
    pub wide_rate: f64,
}

impl PreparedTerm {
    /// `strides` tells how far apart each stage's gates are stored along each axis.
    pub fn new<'a>(term: &Term, node: &Node, strides: &impl Fn(usize) -> &'a [i64]) -> Self {
        let axes = node.shape.len();
        let (term, copies) = term.without_repeats(axes);
        let run_len = term.spans.last().and_then(|span| span.len.as_constant());
        let bends = term_bends(&term, term.last_index(axes), 1);
        let wires = term.factors.iter().map(|factor| Wire::new(factor, strides));
        PreparedTerm {
            wires: wires.collect(),
            width: term.width(&node.shape),
            wide_rate: RESOLUTIONS_PER_RUN / run_len.unwrap_or(1) as f64 + bends,
            term,
            copies,
        }
    }

    /// The input at these indices, for a single gate.
    pub fn read(&self, space: &Workspace, at: &[i64]) -> u64 {
        self.wires.iter().fold(!0, |product, wire| {
            let read = wire.read(at);
            let address = read
                .node
                .map_or(0, |node| space.origins[node] + read.offset);
            product & (space.view.get(address as usize) ^ in_all_lanes(read.negated))
        })
    }
}
