//! The form of a circuit that both engines start from.
//!
//! Each family becomes a *node*: a box of ORs or of thresholds, whose inputs are products of gates
//! and negated gates. An AND is kept as the OR that negates it, and a NOT becomes a sign on its
//! readers, so neither needs code of its own. Constant inputs of a MAJORITY become part of its
//! threshold.

mod counters;
mod node;
mod sweep;
pub mod wire;

use std::sync::Arc;

use self::counters::Counters;
pub use self::node::products::MOST_FACTORS;
use self::node::products::inline_products;
use self::node::sources::{Literal, at_indices, negation, renumber};
pub use self::node::term::Term;
pub use self::node::threshold::{Outcome, Threshold};
pub use self::node::{Node, Operation, TRIANGLE_SHARE, sources};
pub use self::sweep::Sweep;
use crate::{Circuit, Family, Kind, Port, Rule, Source};

/// Nodes in topological order. The first is the inputs, and the last are the ports, in order.
#[derive(Clone, Debug)]
pub struct Plan {
    pub nodes: Vec<Node>,
    /// How many of the nodes are ports.
    ports: usize,
}

impl Plan {
    pub fn new(circuit: &Circuit, ports: &[&Port]) -> Plan {
        let mut planner = Planner::default();
        for family in circuit.families() {
            let image = match negated_family(family, circuit) {
                Some(other) => planner.images[other].negated(),
                None => planner.add(family),
            };
            planner.images.push(image);
        }
        for port in ports {
            let source = planner.translate(&port.source, &port.shape);
            planner.nodes.push(Node::copy(port.shape.clone(), source));
        }
        let plan = Plan {
            nodes: planner.nodes,
            ports: ports.len(),
        };
        plan.pruned()
    }

    /// The number of the circuit's inputs.
    pub fn inputs(&self) -> usize {
        self.nodes[0].shape[0] as usize
    }

    /// The number of the first port's node.
    pub fn first_port(&self) -> usize {
        self.nodes.len() - self.ports
    }

    /// For each node, whether it is the inputs or some port depends on it.
    fn needed_nodes(&self) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        needed[0] = true;
        needed[self.first_port()..].fill(true);
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if needed[id] {
                node.for_each_read(&mut |read, _| needed[read] = true);
            }
        }
        needed
    }

    /// The plan without the nodes that no port depends on.
    fn pruned(self) -> Plan {
        let needed = self.needed_nodes();
        let mut nodes = Vec::new();
        let mut new_numbers = Vec::new();
        for (mut node, is_needed) in self.nodes.into_iter().zip(needed) {
            new_numbers.push(nodes.len());
            if !is_needed {
                continue;
            }
            for term in &mut node.terms {
                for factor in Arc::make_mut(&mut term.factors) {
                    renumber(factor, &new_numbers);
                }
            }
            nodes.push(node);
        }
        Plan { nodes, ..self }
    }
}

/// The family that this one negates gate by gate, if there is one.
fn negated_family(family: &Family, circuit: &Circuit) -> Option<usize> {
    let (Kind::Not, [rule]) = (family.kind, &family.rules[..]) else {
        return None;
    };
    let Source::Gate(other, index) = &rule.source else {
        return None;
    };
    let same_box = circuit.families()[*other as usize].shape == family.shape;
    (same_box && rule.spans.is_empty() && *index == family.axes()).then_some(*other as usize)
}

/// What has become of a family.
enum Image {
    /// A node with the same box, or its negation.
    Node(Literal),
    /// A read of another node, as a function of the family's axes.
    Wire(Source),
}

impl Image {
    fn negated(&self) -> Image {
        match self {
            Image::Node(literal) => Image::Node(!*literal),
            Image::Wire(source) => Image::Wire(negation(source.clone())),
        }
    }
}

/// A plan in the making.
#[derive(Default)]
struct Planner {
    nodes: Vec<Node>,
    /// One for each family so far.
    images: Vec<Image>,
    counters: Counters,
}

impl Planner {
    /// Gives a family a node, unless its gates are digits of a count that the plan already has.
    fn add(&mut self, family: &Family) -> Image {
        let node = self.lower(family);
        if let Some(digit) = self.counters.digit_or_note(&node, &mut self.nodes) {
            return Image::Wire(digit);
        }
        self.nodes.push(inline_products(node, &self.nodes));
        Image::Node(Literal {
            node: self.nodes.len() - 1,
            negated: family.kind == Kind::And,
        })
    }

    /// The node of a family. That of an AND holds the negations of its gates.
    fn lower(&self, family: &Family) -> Node {
        let is_in_threshold = |rule: &Rule| {
            family.kind == Kind::Majority && matches!(rule.source, Source::Constant(_))
        };
        let term = |rule: &Rule| {
            let source = self.translate(&rule.source, &family.extents(rule));
            let factor = match family.kind {
                Kind::And | Kind::Not => negation(source),
                _ => source,
            };
            Term {
                spans: rule.spans.clone(),
                factors: [factor].into(),
            }
        };
        let rules = family.rules.iter().filter(|rule| !is_in_threshold(rule));
        Node {
            operation: match family.kind {
                Kind::Input => Operation::Input,
                Kind::Not | Kind::And | Kind::Or => Operation::Or,
                Kind::Majority => Operation::Count(Threshold::of(family)),
                Kind::FreeGroup => Operation::FreeGroup,
            },
            shape: family.shape.clone(),
            triangle: family.triangle,
            terms: rules.map(term).collect(),
        }
    }

    /// A source with nodes in place of families. `extents` describes its indices.
    fn translate(&self, source: &Source, extents: &[i64]) -> Source {
        source.map_leaves(&mut |leaf| {
            let Source::Gate(family, index) = leaf else {
                return leaf.clone();
            };
            match &self.images[*family as usize] {
                Image::Node(literal) => {
                    let digit = self.counters.as_read_of_digit(*literal, index);
                    digit.unwrap_or_else(|| literal.at(index.clone()))
                }
                Image::Wire(source) => at_indices(source, index, extents),
            }
        })
    }
}
