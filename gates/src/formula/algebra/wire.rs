//! Where a wire comes from, as a function of the variables.

use smallvec::SmallVec;

use super::{Algebra, Mentions, Sum};

/// A box of wires that can be read: the inputs, a port or a family, numbered by the build's target.
pub type Origin = u32;

/// A constant, or the position of a [`Node`] in the [`Algebra`]. Unlike sums, nodes are not looked
/// up when they are made, which would take longer than all else that happens to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wire {
    Constant(bool),
    Node(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    /// One wire of an origin, with an index for each axis.
    Read(Origin, SmallVec<[Sum; 3]>),
    /// The first wire where the sum is at least 0, and the second elsewhere.
    Choice(Sum, Wire, Wire),
}

pub(super) struct StoredNode {
    node: Node,
    mentions: Mentions,
}

impl Algebra {
    pub fn node(&self, at: u32) -> &Node {
        &self.nodes[at as usize].node
    }

    fn wire_mentions(&self, wire: Wire) -> Mentions {
        match wire {
            Wire::Constant(_) => Mentions::default(),
            Wire::Node(at) => self.nodes[at as usize].mentions,
        }
    }

    /// The wire for a node. A choice between two equal wires is that wire.
    pub fn of_node(&mut self, node: Node) -> Wire {
        let mentions = match node {
            Node::Read(_, ref index) => self.mentions_in(index),
            Node::Choice(_, yes, no) if self.are_same(yes, no) => return yes,
            Node::Choice(test, yes, no) => {
                let sides = self.wire_mentions(yes).union(self.wire_mentions(no));
                sides.union(self.mentions(test))
            }
        };
        self.nodes.push(StoredNode { node, mentions });
        Wire::Node(self.nodes.len() as u32 - 1)
    }

    /// Whether two wires are the same formula.
    fn are_same(&self, a: Wire, b: Wire) -> bool {
        let (Wire::Node(a), Wire::Node(b)) = (a, b) else {
            return a == b;
        };
        match (self.node(a), self.node(b)) {
            (&Node::Choice(test, yes, no), &Node::Choice(other_test, other_yes, other_no)) => {
                test == other_test && self.are_same(yes, other_yes) && self.are_same(no, other_no)
            }
            (a, b) => a == b,
        }
    }

    /// The wire of an origin whose indices are these variables.
    pub fn read_at(&mut self, origin: Origin, variables: &[u32]) -> Wire {
        let index = variables.iter().map(|&variable| Sum::of_variable(variable));
        self.of_node(Node::Read(origin, index.collect()))
    }

    /// The wire with a value in place of a variable, and without the choices that this decides.
    pub fn substitute_wire(&mut self, wire: Wire, variable: u32, value: Sum) -> Wire {
        let at = match wire {
            Wire::Node(at) if self.wire_mentions(wire).may_include(variable) => at,
            _ => return wire,
        };
        let node = match self.node(at).clone() {
            Node::Read(origin, mut index) => {
                for sum in &mut index {
                    *sum = self.substitute(*sum, variable, value);
                }
                Node::Read(origin, index)
            }
            Node::Choice(test, yes, no) => {
                let test = self.substitute(test, variable, value);
                let outcome = self.decide(test);
                let mut side = |side| self.substitute_wire(side, variable, value);
                match outcome {
                    Some(true) => return side(yes),
                    Some(false) => return side(no),
                    None => Node::Choice(test, side(yes), side(no)),
                }
            }
        };
        self.of_node(node)
    }

    /// The wire without the choices that one of the facts decides. Each fact is a sum that is at
    /// least 0 wherever the wire is used.
    pub fn assuming(&mut self, wire: Wire, facts: &[Sum]) -> Wire {
        let Wire::Node(at) = wire else {
            return wire;
        };
        let &Node::Choice(test, yes, no) = self.node(at) else {
            return wire;
        };
        let opposite = self.opposite(test);
        if self.follows(test, facts) {
            self.assuming(yes, facts)
        } else if self.follows(opposite, facts) {
            self.assuming(no, facts)
        } else {
            let yes = self.assuming(yes, &[facts, &[test]].concat());
            let no = self.assuming(no, &[facts, &[opposite]].concat());
            self.of_node(Node::Choice(test, yes, no))
        }
    }

    /// Whether the claim is seen to be no less than one of the facts, and thus at least 0.
    fn follows(&mut self, claim: Sum, facts: &[Sum]) -> bool {
        facts.iter().any(|&fact| {
            let excess = self.subtract(claim, fact);
            self.is_never_negative(excess)
        })
    }

    /// The opposite wire, given the origin that negates each one that it reads.
    pub fn negated(&mut self, wire: Wire, negation: &dyn Fn(Origin) -> Origin) -> Wire {
        let node = match wire {
            Wire::Constant(value) => return Wire::Constant(!value),
            Wire::Node(at) => match self.node(at).clone() {
                Node::Read(origin, index) => Node::Read(negation(origin), index),
                Node::Choice(test, yes, no) => {
                    let [yes, no] = [yes, no].map(|side| self.negated(side, negation));
                    Node::Choice(test, yes, no)
                }
            },
        };
        self.of_node(node)
    }

    fn for_each_node(&self, wire: Wire, visit: &mut dyn FnMut(&Node)) {
        let Wire::Node(at) = wire else {
            return;
        };
        let node = self.node(at);
        visit(node);
        if let &Node::Choice(_, yes, no) = node {
            self.for_each_node(yes, visit);
            self.for_each_node(no, visit);
        }
    }

    /// Calls `visit` on every origin that the wire may read.
    pub fn for_each_origin(&self, wire: Wire, visit: &mut dyn FnMut(Origin)) {
        self.for_each_node(wire, &mut |node| {
            if let Node::Read(origin, _) = node {
                visit(*origin);
            }
        });
    }

    /// Calls `visit` on every sum of the wire, tests included.
    pub fn for_each_sum(&self, wire: Wire, visit: &mut dyn FnMut(Sum)) {
        self.for_each_node(wire, &mut |node| match node {
            Node::Read(_, index) => index.iter().copied().for_each(&mut *visit),
            Node::Choice(test, ..) => visit(*test),
        });
    }
}
