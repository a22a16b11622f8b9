//! The form of a circuit that both engines start from.
//!
//! Families become nodes of two main types, ORs and thresholds, whose inputs are products of
//! literals. An AND is kept as the OR that negates it and a NOT becomes a sign on its readers, so
//! neither needs code of its own. Constant inputs of a MAJORITY become part of its threshold.
//! A narrow AND moves into its readers, which is what keeps the gates of a multiplexer, the
//! largest families of all, out of memory.

mod counters;
mod node;

use std::sync::Arc;

use self::counters::Counters;
pub(super) use self::node::{Node, Operation, Outcome, Term, Threshold};
use crate::model::check::can_substitute;
use crate::{Atom, Circuit, Expr, Family, Kind, Port, Source};

/// The most factors in a product.
pub(super) const FACTORS: usize = 3;

/// How often, on average, a reader may compute again a gate that was moved into it.
const REPEATS: f64 = 3.0;

/// In a plan, [`Source::Gate`] holds twice a node's number, plus 1 for its negation.
pub(super) fn literal(node: usize, negated: bool) -> u32 {
    2 * node as u32 + u32::from(negated)
}

/// The node of a [`literal`], and whether it is negated.
pub(super) fn split(literal: u32) -> (usize, bool) {
    (literal as usize / 2, literal % 2 == 1)
}

pub(super) fn index(at: usize) -> Expr {
    Atom::Index(at as u32).into()
}

/// Whether an index occurs in an expression.
pub(super) fn mentions(expr: &Expr, at: usize) -> bool {
    expr.terms.iter().any(|(atom, _)| match atom {
        Atom::Index(other) => *other as usize == at,
        Atom::Quotient(x, _) | Atom::Remainder(x, _) => mentions(x, at),
        Atom::Digit { value, place, .. } => mentions(value, at) || mentions(place, at),
    })
}

/// Whether an index occurs in a source.
pub(super) fn depends(source: &Source, at: usize) -> bool {
    match source {
        Source::Constant(_) => false,
        Source::Gate(_, index) => index.iter().any(|x| mentions(x, at)),
        Source::Choice(test, yes, no) => mentions(test, at) || depends(yes, at) || depends(no, at),
    }
}

fn negation(mut source: Source) -> Source {
    fn negate(source: &mut Source) {
        match source {
            Source::Constant(value) => *value ^= true,
            Source::Gate(literal, _) => *literal ^= 1,
            Source::Choice(_, yes, no) => [yes, no].into_iter().for_each(|side| negate(side)),
        }
    }
    negate(&mut source);
    source
}

/// What has become of a family.
enum Image {
    /// The literal of a node with the same box.
    Node(u32),
    /// A read of another node, as a function of the family's axes.
    Wire(Source),
}

/// Nodes in topological order. The first is the inputs, and the last are the ports, in order.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub nodes: Vec<Node>,
    pub ports: usize,
}

impl Plan {
    pub fn new(circuit: &Circuit, ports: &[&Port]) -> Plan {
        let (mut nodes, mut counters) = (Vec::new(), Counters::default());
        let mut images: Vec<Image> = Vec::new();
        for family in circuit.families() {
            if let Some(other) = negated_family(family, circuit) {
                images.push(match &images[other] {
                    Image::Node(literal) => Image::Node(literal ^ 1),
                    Image::Wire(source) => Image::Wire(negation(source.clone())),
                });
                continue;
            }
            let node = lower(family, &images, &counters);
            let digit = counters.digit_or_note(&node, &mut nodes);
            images.push(digit.map(Image::Wire).unwrap_or_else(|| {
                nodes.push(inline_products(node, &nodes));
                Image::Node(literal(nodes.len() - 1, family.kind == Kind::And))
            }));
        }
        nodes.extend(ports.iter().map(|port| {
            let source = rename(&port.source, &port.shape, &images, &counters);
            Node::copy(port.shape.clone(), source)
        }));
        let ports = ports.len();
        Plan { nodes, ports }.pruned()
    }

    /// The number of the first port's node.
    pub fn first_port(&self) -> usize {
        self.nodes.len() - self.ports
    }

    /// The plan without the nodes that no port depends on.
    fn pruned(self) -> Plan {
        let first_port = self.first_port();
        let mut live: Vec<bool> = (0..self.nodes.len())
            .map(|id| id == 0 || id >= first_port)
            .collect();
        for (id, node) in self.nodes.iter().enumerate().rev() {
            if live[id] {
                node.for_each_read(&mut |read, _| live[read] = true);
            }
        }
        let (mut nodes, mut numbers) = (Vec::new(), Vec::new());
        for (mut node, live) in self.nodes.into_iter().zip(live) {
            numbers.push(nodes.len());
            if live {
                for factor in node
                    .terms
                    .iter_mut()
                    .flat_map(|term| Arc::make_mut(&mut term.factors))
                {
                    renumber(factor, &numbers);
                }
                nodes.push(node);
            }
        }
        Plan { nodes, ..self }
    }
}

/// Gives each node that is read its new number.
pub(super) fn renumber(source: &mut Source, numbers: &[usize]) {
    match source {
        Source::Constant(_) => {}
        Source::Gate(read, _) => *read = literal(numbers[split(*read).0], split(*read).1),
        Source::Choice(_, yes, no) => {
            renumber(yes, numbers);
            renumber(no, numbers);
        }
    }
}

/// The family that this one negates gate by gate.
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

/// A source with nodes in place of families.
fn rename(source: &Source, extents: &[i64], images: &[Image], counters: &Counters) -> Source {
    source.map_leaves(&mut |leaf| match leaf {
        Source::Gate(family, index) => match &images[*family as usize] {
            Image::Node(literal) => counters
                .as_read_of_digit(*literal, index)
                .unwrap_or_else(|| Source::Gate(*literal, index.clone())),
            Image::Wire(source) => {
                let value = |axis: u32| Some(index[axis as usize].clone());
                source.substitute(&value, &|at| extents[at as usize])
            }
        },
        constant => constant.clone(),
    })
}

fn lower(family: &Family, images: &[Image], counters: &Counters) -> Node {
    let counted = family.kind == Kind::Majority;
    let rules = family.rules.iter();
    let terms = rules
        .filter(|rule| !(counted && matches!(rule.source, Source::Constant(_))))
        .map(|rule| {
            let source = rename(&rule.source, &family.extents(rule), images, counters);
            Term {
                spans: rule.spans.clone(),
                factors: [match family.kind {
                    Kind::And | Kind::Not => negation(source),
                    _ => source,
                }]
                .into(),
            }
        });
    Node {
        operation: match family.kind {
            Kind::Input => Operation::Input,
            Kind::Not | Kind::And | Kind::Or => Operation::Or,
            Kind::Majority => Operation::Count(Threshold::of(family)),
            Kind::FreeGroup => Operation::FreeGroup,
        },
        shape: family.shape.clone(),
        triangle: family.triangle,
        terms: terms.collect(),
    }
}

/// Moves the narrow ANDs that a node reads into its terms.
fn inline_products(mut node: Node, nodes: &[Node]) -> Node {
    let shared = (0..node.shape.len()).filter(|&axis| node.shares_inputs(axis));
    let readers = node.gates() / shared.map(|axis| node.shape[axis] as f64).product::<f64>();
    for term in &mut node.terms {
        let reads = readers * term.width(&node.shape);
        let product = |literal: u32| {
            let (read, negated) = split(literal);
            let read = &nodes[read];
            (negated && read.is_narrow() && reads <= REPEATS * read.gates()).then_some(&read.terms)
        };
        let (source, extents) = (&term.factors[0], term.extents(&node.shape));
        let (mut count, mut fits) = (0, true);
        source.for_each_read(&mut |read, index| {
            let terms = product(read).map_or(&[][..], Vec::as_slice);
            count = count.max(terms.len());
            fits &= terms
                .iter()
                .all(|term| can_substitute(&term.factors[0], index, &extents));
        });
        if count == 0 || !fits {
            continue;
        }
        let factor = |which: usize| {
            source.map_leaves(&mut |leaf| match leaf {
                Source::Gate(read, index) if let Some(terms) = product(*read) => {
                    terms.get(which).map_or(Source::Constant(true), |term| {
                        let value = |axis: u32| Some(index[axis as usize].clone());
                        negation(term.factors[0].substitute(&value, &|at| extents[at as usize]))
                    })
                }
                _ if which == 0 => leaf.clone(),
                _ => Source::Constant(true),
            })
        };
        term.factors = (0..count).map(factor).collect();
    }
    node
}
