//! Writes the builder's drafts in the grammar of schemas. Each operation on sizes gets a name, so it
//! is written and evaluated once.

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use crate::formula::algebra::{self, Algebra, Node, Operation, Origin, Sum, Wire};
use crate::formula::draft;
use crate::schema::{self, Atom, Definition, Source, Term};

/// What an origin is in the schema.
pub enum Reading {
    Input,
    Port(String),
    Family(usize),
}

pub struct Writer {
    parameters: Vec<String>,
    /// The named sizes, by their operations. Each uses only those before it.
    sizes: IndexMap<Operation, Definition, FixedState>,
}

/// The indices that a sum may use.
#[derive(Clone, Copy)]
struct Scope<'a> {
    algebra: &'a Algebra,
    axes: &'a [u32],
    spans: &'a [draft::Span],
}

impl Scope<'_> {
    fn index(self, variable: u32) -> Atom {
        let axis = self.axes.iter().position(|&axis| axis == variable);
        let span = self.spans.iter().position(|x| x.variable == variable);
        match (axis, span) {
            (Some(axis), _) => Atom::Axis(axis as u32),
            (_, Some(span)) => Atom::Span(span as u32),
            _ => unreachable!("every variable is an axis or a span"),
        }
    }
}

fn scaled(sum: schema::Sum, by: i64) -> schema::Sum {
    let scale = |term: Term| Term {
        factor: term.factor * by,
        ..term
    };
    schema::Sum {
        constant: sum.constant * by,
        terms: sum.terms.into_iter().map(scale).collect(),
    }
}

/// A digit in the base 2^`bits`, as the sum of its bits.
fn digit_from_bits(value: &schema::Sum, bits: u32, place: schema::Sum) -> schema::Sum {
    let lowest = scaled(place, bits.into());
    let term = |bit: u32| {
        let mut place = lowest.clone();
        place.constant += i64::from(bit);
        Term {
            factor: 1 << bit,
            atom: Atom::Bit(value.clone(), place),
        }
    };
    schema::Sum {
        constant: 0,
        terms: (0..bits).map(term).collect(),
    }
}

impl Writer {
    pub fn new(parameters: Vec<String>) -> Writer {
        let sizes = IndexMap::default();
        Writer { parameters, sizes }
    }

    pub fn into_sizes(self) -> Vec<Definition> {
        self.sizes.into_values().collect()
    }

    fn sum(&mut self, scope: Scope, sum: Sum) -> schema::Sum {
        let mut terms = Vec::new();
        for term in scope.algebra.terms(sum) {
            terms.extend(scaled(self.atom(scope, term.atom), term.factor).terms);
        }
        // `i1 - i0` reads better than `-i0 + i1`.
        terms.sort_by_key(|term| term.factor < 0);
        schema::Sum {
            constant: sum.constant,
            terms,
        }
    }

    /// A sum with no constant.
    fn atom(&mut self, scope: Scope, atom: algebra::Atom) -> schema::Sum {
        let operation = match atom {
            algebra::Atom::Variable(variable) => return scope.index(variable).into(),
            algebra::Atom::Operation(at) => scope.algebra.operation(at),
        };
        if scope.algebra.has_variable(atom) || matches!(operation, Operation::Parameter(_)) {
            return self.operation(scope, operation);
        }
        if !self.sizes.contains_key(&operation) {
            let value = self.operation(scope, operation);
            let name = format!("s{}", self.sizes.len());
            self.sizes.insert(operation, Definition { name, value });
        }
        Atom::Name(self.sizes[&operation].name.clone()).into()
    }

    fn operation(&mut self, scope: Scope, operation: Operation) -> schema::Sum {
        let mut of = |sum| self.sum(scope, sum);
        let atom = match operation {
            Operation::Parameter(number) => Atom::Name(self.parameters[number].clone()),
            Operation::Quotient(x, by) => Atom::Quotient(of(x), by),
            Operation::Remainder(x, by) => Atom::Remainder(of(x), by),
            Operation::Digit(x, base, place) if base.count_ones() == 1 => {
                return digit_from_bits(&of(x), base.ilog2(), of(place));
            }
            Operation::Digit(x, base, place) => Atom::Digit(of(x), base, of(place)),
            Operation::ShiftLeft(x, shift) => Atom::ShiftLeft(of(x), of(shift)),
            Operation::ShiftRight(x, shift) => Atom::ShiftRight(of(x), of(shift)),
            Operation::Low(x, shift) => Atom::Low(of(x), of(shift)),
            Operation::Product(x, y) => Atom::Product(of(x), of(y)),
            Operation::Power(base, x) => Atom::Power(base, of(x)),
            Operation::Len(x) => Atom::Len(of(x)),
            Operation::Min(x, y) => Atom::Min(of(x), of(y)),
            Operation::Max(x, y) => Atom::Max(of(x), of(y)),
        };
        atom.into()
    }

    fn source(&mut self, scope: Scope, wire: Wire, reading: &dyn Fn(Origin) -> Reading) -> Source {
        let node = match wire {
            Wire::Constant(value) => return Source::Constant(value),
            Wire::Node(at) => scope.algebra.node(at),
        };
        match *node {
            Node::Read(origin, ref index) => {
                let mut index: Vec<_> = index.iter().map(|&x| self.sum(scope, x)).collect();
                match reading(origin) {
                    Reading::Input => Source::Input(index.remove(0)),
                    Reading::Port(name) => Source::Port(name, index),
                    Reading::Family(position) => Source::Gate(position, index),
                }
            }
            Node::Choice(test, yes, no) => {
                let test = self.sum(scope, test);
                let [yes, no] = [yes, no].map(|side| self.source(scope, side, reading));
                Source::Choice(test, yes.into(), no.into())
            }
        }
    }

    pub(super) fn family(
        &mut self,
        algebra: &Algebra,
        family: &draft::Family,
        block: &str,
        reading: &dyn Fn(Origin) -> Reading,
    ) -> schema::Family {
        let draft::Region { axes, triangle } = &family.region;
        let scope = Scope {
            algebra,
            axes,
            spans: &[],
        };
        let shape = axes.iter().map(|&x| self.sum(scope, algebra.extent(x)));
        let shape = shape.collect();
        let triangle = triangle.map(|triangle| schema::Triangle {
            row: triangle.row,
            column: triangle.column,
            offset: self.sum(scope, triangle.offset),
        });
        let rules = family.rules.iter().map(|x| self.rule(scope, x, reading));
        schema::Family {
            kind: family.kind,
            block: block.to_owned(),
            shape,
            triangle,
            rules: rules.collect(),
        }
    }

    fn rule(
        &mut self,
        scope: Scope,
        rule: &draft::Rule,
        reading: &dyn Fn(Origin) -> Reading,
    ) -> schema::Rule {
        let span = |span: &draft::Span| schema::Span {
            length: self.sum(scope, span.len),
            weight: span.weight,
        };
        let spans = rule.spans.iter().map(span).collect();
        let scope = Scope {
            spans: &rule.spans,
            ..scope
        };
        let source = self.source(scope, rule.wire, reading);
        schema::Rule { spans, source }
    }

    pub(super) fn port(
        &mut self,
        algebra: &Algebra,
        port: &draft::Port,
        reading: &dyn Fn(Origin) -> Reading,
    ) -> schema::Port {
        let scope = Scope {
            algebra,
            axes: &port.axes,
            spans: &[],
        };
        schema::Port {
            name: port.name.clone(),
            shape: port.shape.iter().map(|&x| self.sum(scope, x)).collect(),
            source: self.source(scope, port.wire, reading),
        }
    }
}
