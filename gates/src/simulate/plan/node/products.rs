//! Moves ANDs of a few wires into the nodes that read them, where they become products.
//!
//! Such an AND is then never stored. This is what keeps the gates of a multiplexer, the largest
//! families of all, out of memory.

use super::sources::{Literal, at_indices, negation};
use super::term::Term;
use super::{Node, Operation};
use crate::Source;
use crate::model::check::can_substitute;

/// The most factors in a product.
pub const MOST_FACTORS: usize = 3;

/// An AND that has moved is computed anew each time it is read. So it moves only into a term that
/// reads each of its gates at most this often, on average.
const MOST_REPEATS: f64 = 3.0;

/// The node, with the small ANDs that it reads among the `earlier` nodes moved into its terms.
pub fn inline_products(mut node: Node, earlier: &[Node]) -> Node {
    // Gates that share their inputs read them only once.
    let shared_axes = (0..node.shape.len()).filter(|&axis| node.shares_inputs(axis));
    let readers = node.gates() / node.points(shared_axes);
    for term in &mut node.terms {
        let reader = Reader {
            earlier,
            reads: readers * term.width(&node.shape),
            extents: term.extents(&node.shape),
        };
        let source = &term.factors[0];
        if let Some(count) = reader.factors_needed(source) {
            let factors = (0..count).map(|number| reader.factor(source, number));
            term.factors = factors.collect();
        }
    }
    node
}

/// Whether a node is an OR of a few single wires, so that its negation is a product.
fn is_small_or(node: &Node) -> bool {
    let is_wire = |term: &Term| term.spans.is_empty() && term.factors.len() == 1;
    matches!(node.operation, Operation::Or)
        && node.terms.len() <= MOST_FACTORS
        && node.terms.iter().all(is_wire)
}

/// A term into which ANDs may move.
struct Reader<'a> {
    earlier: &'a [Node],
    /// How many inputs it reads, over all gates.
    reads: f64,
    /// The extent of each of its indices.
    extents: Vec<i64>,
}

impl Reader<'_> {
    /// If a read is of an AND that should move: the terms of the OR that it negates.
    fn movable(&self, code: u32) -> Option<&[Term]> {
        let literal = Literal::decode(code);
        let node = &self.earlier[literal.node];
        let is_small_and = literal.negated && is_small_or(node);
        (is_small_and && self.reads <= MOST_REPEATS * node.gates()).then_some(&node.terms)
    }

    /// The most operands of any AND that the source reads and that should move. None if there is no
    /// such AND, or if moving one could make an index overflow.
    fn factors_needed(&self, source: &Source) -> Option<usize> {
        let mut most = 0;
        let mut fits = true;
        source.for_each_read(&mut |code, index| {
            let operands = self.movable(code).unwrap_or_default();
            most = most.max(operands.len());
            for operand in operands {
                fits &= can_substitute(&operand.factors[0], index, &self.extents);
            }
        });
        (most > 0 && fits).then_some(most)
    }

    /// One factor of the product that equals the source. Each AND gives its operand of this number.
    /// Any other leaf goes into factor 0, and a factor that a leaf does not need is 1 there.
    fn factor(&self, source: &Source, number: usize) -> Source {
        source.map_leaves(&mut |leaf| match leaf {
            Source::Gate(code, index) if let Some(operands) = self.movable(*code) => {
                match operands.get(number) {
                    Some(term) => negation(at_indices(&term.factors[0], index, &self.extents)),
                    None => Source::Constant(true),
                }
            }
            _ if number == 0 => leaf.clone(),
            _ => Source::Constant(true),
        })
    }
}
