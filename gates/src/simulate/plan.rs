//! The form of a circuit that both engines start from.
//!
//! Families become nodes of two main types, ORs and thresholds, whose inputs are products of
//! literals. An AND is kept as the OR that negates it and a NOT becomes a sign on its readers, so
//! neither needs code of its own. Constant inputs of a MAJORITY become part of its threshold.
//! A narrow AND moves into its readers, which is what keeps the gates of a multiplexer, the
//! largest families of all, out of memory.

use crate::{Atom, Circuit, Expr, Family, Kind, Port, Source, Span, Triangle};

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

pub(super) fn mentions(expr: &Expr, at: usize) -> bool {
    let mut found = false;
    expr.for_each_index(&mut |other| found |= other as usize == at);
    found
}

pub(super) fn depends(source: &Source, at: usize) -> bool {
    let mut found = false;
    source.for_each_expr(&mut |expr| found |= mentions(expr, at));
    found
}

fn negation(source: &Source) -> Source {
    source.map_leaves(&mut |leaf| match leaf {
        Source::Gate(literal, index) => Source::Gate(literal ^ 1, index.clone()),
        constant => Source::Constant(*constant == Source::Constant(false)),
    })
}

/// One input for each value of the spans: the AND of the factors.
#[derive(Clone, Debug)]
pub(super) struct Term {
    pub spans: Vec<Span>,
    pub factors: Vec<Source>,
}

impl Term {
    /// The extent of every index: the node's shape, then each span's greatest length.
    pub fn extents(&self, shape: &[i64]) -> Vec<i64> {
        let longest = |span: &Span| span.len.range(&|axis| shape[axis as usize]).1.max(0) as i64;
        let spans = self.spans.iter().map(longest);
        shape.iter().copied().chain(spans).collect()
    }

    /// Roughly how many values the spans take for an average gate.
    pub fn width(&self, shape: &[i64]) -> f64 {
        let mean = |span: &Span| {
            let (low, high) = span.len.range(&|axis| shape[axis as usize]);
            (low.max(0) as f64 + high.max(0) as f64) / 2.0
        };
        self.spans.iter().map(mean).product()
    }

    /// The span whose length is not constant.
    pub fn varying(&self) -> Option<usize> {
        self.spans
            .iter()
            .position(|span| !span.len.terms.is_empty())
    }

    pub fn involves(&self, axis: usize) -> bool {
        self.spans.iter().any(|span| mentions(&span.len, axis))
            || self.factors.iter().any(|factor| depends(factor, axis))
    }
}

/// The number of wires of a rule, as a multiple of a length that counts as 0 where negative.
fn fan_in(spans: &[Span]) -> (i64, Expr) {
    let (mut factor, mut len) = (1i64, Expr::from(1));
    for span in spans {
        let copies = |x| i64::from(span.weight).saturating_pow(x as u32);
        match span.len.as_constant() {
            None => len = span.len.clone(),
            Some(n) if span.weight == 1 => factor = factor.saturating_mul(n.max(0)),
            Some(n) => {
                factor = factor.saturating_mul((0..n).map(copies).fold(0, i64::saturating_add))
            }
        }
    }
    (factor, len)
}

/// How many of a MAJORITY's inputs, constants aside, must be 1.
#[derive(Clone, Debug)]
pub(super) struct Threshold {
    /// The fan-in of each rule, negated for constant 1s.
    balance: Vec<(i64, Expr)>,
    /// The number of binary digits of the greatest count.
    pub digits: usize,
}

impl Threshold {
    fn of(family: &Family) -> Threshold {
        let mut most = 0i128;
        let balance = family.rules.iter().map(|rule| {
            let (factor, len) = fan_in(&rule.spans);
            if !matches!(rule.source, Source::Constant(_)) {
                let longest = len.range(&|axis| family.shape[axis as usize]).1.max(0);
                most = most.saturating_add(longest.saturating_mul(factor.into()));
            }
            let ones = rule.source == Source::Constant(true);
            (if ones { -factor } else { factor }, len)
        });
        Threshold {
            balance: balance.collect(),
            digits: (i128::BITS - most.leading_zeros()).min(63) as usize,
        }
    }

    /// The least count at which the gate is 1, or the gate's value if no count changes it.
    pub fn at(&self, at: &[i64]) -> Result<u64, bool> {
        let parts = self.balance.iter();
        let balance: i64 = parts.map(|(k, len)| k * len.eval(at).max(0)).sum();
        match (balance >> 1) + 1 {
            ..=0 => Err(true),
            least if least >> self.digits != 0 => Err(false),
            least => Ok(least as u64),
        }
    }

    pub fn involves(&self, axis: usize) -> bool {
        self.balance.iter().any(|(_, len)| mentions(len, axis))
    }
}

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Input,
    Or,
    AtLeast(Threshold),
    FreeGroup,
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub operation: Operation,
    pub shape: Vec<i64>,
    pub triangle: Option<Triangle>,
    pub terms: Vec<Term>,
}

impl Node {
    /// A box of plain wires.
    pub fn copy(shape: Vec<i64>, source: Source) -> Node {
        Node {
            operation: Operation::Or,
            shape,
            triangle: None,
            terms: vec![Term {
                spans: Vec::new(),
                factors: vec![source],
            }],
        }
    }

    /// Roughly the number of gates.
    pub fn gates(&self) -> f64 {
        let share = if self.triangle.is_some() { 0.55 } else { 1.0 };
        share * self.shape.iter().map(|&len| len as f64).product::<f64>()
    }

    /// Whether gates that differ only along this axis have the same inputs, constants aside.
    pub fn shares_inputs(&self, axis: usize) -> bool {
        matches!(self.operation, Operation::AtLeast(_))
            && !self.terms.iter().any(|term| term.involves(axis))
    }

    pub fn for_each_read(&self, visit: &mut dyn FnMut(usize, &[Expr])) {
        for factor in self.terms.iter().flat_map(|term| &term.factors) {
            factor.for_each_read(&mut |literal, index| visit(split(literal).0, index));
        }
    }

    /// Whether the negation of a gate is a product of a few literals.
    fn is_narrow(&self) -> bool {
        let plain = |term: &Term| term.spans.is_empty() && term.factors.len() == 1;
        matches!(self.operation, Operation::Or)
            && self.terms.len() <= FACTORS
            && self.terms.iter().all(plain)
    }
}

/// Nodes in topological order. The first is the inputs, and the last are the ports, in order.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub nodes: Vec<Node>,
    pub ports: usize,
}

impl Plan {
    pub fn new(circuit: &Circuit, ports: &[&Port]) -> Plan {
        let (mut nodes, mut literals) = (Vec::new(), Vec::new());
        for family in circuit.families() {
            let literal = match negated_family(family, circuit) {
                Some(other) => literals[other] ^ 1,
                None => {
                    nodes.push(absorb(lower(family, &literals), &nodes));
                    literal(nodes.len() - 1, family.kind == Kind::And)
                }
            };
            literals.push(literal);
        }
        let copy = |port: &&Port| Node::copy(port.shape.clone(), rename(&port.source, &literals));
        nodes.extend(ports.iter().map(copy));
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
                for factor in node.terms.iter_mut().flat_map(|term| &mut term.factors) {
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

fn rename(source: &Source, literals: &[u32]) -> Source {
    source.map_leaves(&mut |leaf| match leaf {
        Source::Gate(family, index) => Source::Gate(literals[*family as usize], index.clone()),
        constant => constant.clone(),
    })
}

fn lower(family: &Family, literals: &[u32]) -> Node {
    let counted = family.kind == Kind::Majority;
    let rules = family.rules.iter();
    let terms = rules
        .filter(|rule| !(counted && matches!(rule.source, Source::Constant(_))))
        .map(|rule| {
            let source = rename(&rule.source, literals);
            Term {
                spans: rule.spans.clone(),
                factors: vec![match family.kind {
                    Kind::And | Kind::Not => negation(&source),
                    _ => source,
                }],
            }
        });
    Node {
        operation: match family.kind {
            Kind::Input => Operation::Input,
            Kind::Not | Kind::And | Kind::Or => Operation::Or,
            Kind::Majority => Operation::AtLeast(Threshold::of(family)),
            Kind::FreeGroup => Operation::FreeGroup,
        },
        shape: family.shape.clone(),
        triangle: family.triangle,
        terms: terms.collect(),
    }
}

/// Moves the narrow ANDs that a node reads into its terms.
fn absorb(mut node: Node, nodes: &[Node]) -> Node {
    let shared = (0..node.shape.len()).filter(|&axis| node.shares_inputs(axis));
    let readers = node.gates() / shared.map(|axis| node.shape[axis] as f64).product::<f64>();
    for term in &mut node.terms {
        let reads = readers * term.width(&node.shape);
        let product = |literal: u32| {
            let (read, negated) = split(literal);
            let read = &nodes[read];
            (negated && read.is_narrow() && reads <= REPEATS * read.gates()).then_some(&read.terms)
        };
        let (source, mut count) = (&term.factors[0], 0);
        source.for_each_read(&mut |read, _| count = count.max(product(read).map_or(0, Vec::len)));
        if count == 0 {
            continue;
        }
        let extents = term.extents(&node.shape);
        let factor = |which: usize| {
            source.map_leaves(&mut |leaf| match leaf {
                Source::Gate(read, index) if let Some(terms) = product(*read) => {
                    terms.get(which).map_or(Source::Constant(true), |term| {
                        let value = |axis: u32| Some(index[axis as usize].clone());
                        negation(&term.factors[0].substitute(&value, &|at| extents[at as usize]))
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
