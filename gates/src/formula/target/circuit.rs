//! The families of a circuit whose sizes are all known. An origin is the number of a family.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;

use super::Label;
use crate::formula::algebra::{self, Algebra, Node, Operation, Sum, Wire};
use crate::formula::draft;
use crate::model::bounds::Facts;
use crate::{Atom, Circuit, Expr, Family, FamilyId, Port, Rule, Source, Span, Triangle};

pub struct CircuitTarget {
    families: Vec<Family>,
    /// The families by a hash of all but their labels, so that equal ones are built once.
    by_wiring: HashMap<u64, Vec<FamilyId>>,
}

fn value(size: Sum) -> i64 {
    size.known().expect("the sizes of a circuit are known")
}

/// Turns the builder's sums and wires into those of a circuit.
pub struct Lowering<'a> {
    pub algebra: &'a Algebra,
    /// Index `k` of the result stands for `variables[k]`.
    pub variables: &'a [u32],
}

impl Lowering<'_> {
    fn extent(&self, index: u32) -> i64 {
        value(self.algebra.extent(self.variables[index as usize]))
    }

    pub fn extents(&self) -> Vec<i64> {
        let indices = 0..self.variables.len() as u32;
        indices.map(|index| self.extent(index)).collect()
    }

    pub fn expr(&self, sum: Sum) -> Expr {
        let terms = self.algebra.terms(sum).iter();
        terms.fold(sum.constant.into(), |total: Expr, term| {
            total + self.atom(term.atom) * term.factor
        })
    }

    fn atom(&self, atom: algebra::Atom) -> Expr {
        let quotient_and_remainder = |x, by| self.expr(x).divide(by, &|index| self.extent(index));
        match atom {
            algebra::Atom::Variable(variable) => {
                let index = self.variables.iter().position(|&own| own == variable);
                Atom::Index(index.expect("every variable is an axis or a span") as u32).into()
            }
            algebra::Atom::Operation(at) => match self.algebra.operation(at) {
                Operation::Quotient(x, by) => quotient_and_remainder(x, by).0,
                Operation::Remainder(x, by) => quotient_and_remainder(x, by).1,
                Operation::Digit(x, base, place) => self.expr(x).digit(base, self.expr(place)),
                _ => unreachable!("the sizes of a circuit are known"),
            },
        }
    }

    fn source(&self, wire: Wire) -> Source {
        match wire {
            Wire::Constant(value) => Source::Constant(value),
            Wire::Node(at) => match *self.algebra.node(at) {
                Node::Read(family, ref index) => {
                    Source::Gate(family, index.iter().map(|&x| self.expr(x)).collect())
                }
                Node::Choice(test, yes, no) => {
                    Source::choice(self.expr(test), self.source(yes), self.source(no))
                }
            },
        }
    }

    fn rule(&self, rule: &draft::Rule) -> Rule {
        let span = |span: &draft::Span| Span {
            len: self.expr(span.len),
            weight: span.weight,
        };
        Rule {
            spans: rule.spans.iter().map(span).collect(),
            source: self.source(rule.wire),
        }
    }
}

impl CircuitTarget {
    /// The inputs and the two constants.
    pub fn new(inputs: i64) -> CircuitTarget {
        CircuitTarget {
            families: Circuit::fixed_families(inputs),
            by_wiring: HashMap::default(),
        }
    }

    /// Lowers a draft, with every read confined to the gates that exist, and returns its number.
    pub(super) fn add(
        &mut self,
        algebra: &Algebra,
        draft: &draft::Family,
        label: Label,
    ) -> FamilyId {
        let axes = &draft.region.axes;
        let mut family = Family {
            kind: draft.kind,
            shape: axes.iter().map(|&x| value(algebra.extent(x))).collect(),
            triangle: draft.region.triangle.map(|triangle| Triangle {
                row: triangle.row,
                column: triangle.column,
                offset: value(triangle.offset),
            }),
            rules: Vec::new(),
            level: label.level,
            block: label.block,
        };
        for rule in &draft.rules {
            let variables = &rule.variables(axes);
            let mut rule = Lowering { algebra, variables }.rule(rule);
            rule.source = Facts::of_rule(&family, &rule).confine(&rule.source, &self.families);
            family.rules.push(rule);
        }
        self.intern(family)
    }

    /// The number of a family with the same wiring. If there is none, this one is added.
    fn intern(&mut self, family: Family) -> FamilyId {
        fn wiring(family: &Family) -> impl std::hash::Hash + Eq {
            (family.kind, &family.shape, family.triangle, &family.rules)
        }
        let hash = FixedState::default().hash_one(wiring(&family));
        let alike = self.by_wiring.entry(hash).or_default();
        let same = |id: &&FamilyId| wiring(&self.families[**id as usize]) == wiring(&family);
        if let Some(&id) = alike.iter().find(same) {
            return id;
        }
        let id = self.families.len() as FamilyId;
        alike.push(id);
        self.families.push(family);
        id
    }

    fn port(&self, algebra: &Algebra, port: draft::Port) -> Port {
        let variables = &port.axes;
        let source = Lowering { algebra, variables }.source(port.wire);
        let shape: Vec<i64> = port.shape.into_iter().map(value).collect();
        Port {
            name: port.name,
            source: Facts::of_box(&shape).confine(&source, &self.families),
            shape,
        }
    }

    /// The circuit, without the families that no port depends on.
    pub(in crate::formula) fn finish(
        self,
        algebra: &Algebra,
        outputs: Vec<draft::Port>,
        probes: Vec<draft::Port>,
    ) -> Circuit {
        let [outputs, probes] = [outputs, probes].map(|ports| {
            let lowered = ports.into_iter().map(|port| self.port(algebra, port));
            lowered.collect()
        });
        let circuit = Circuit {
            families: self.families,
            outputs,
            probes,
        };
        circuit.pruned()
    }
}
