//! A valid schema, with every one of its sums turned into steps of a [`Program`].

use foldhash::HashMap;

use super::program::{Id, Operation, Origin, Program, Role, Step};
use crate::schema::{self, Atom, Place, Schema, Source, Sum};

pub(super) struct Outline<'a> {
    /// Its last step is the number of inputs.
    pub(super) inputs: Program<'a>,
    pub(super) stages: Vec<Stage<'a>>,
}

pub(super) struct Stage<'a> {
    pub(super) place: Place<'a>,
    /// Its last step is the number of rounds.
    pub(super) repeat: Program<'a>,
    /// All sums of one round. The families refer to its steps.
    pub(super) round: Program<'a>,
    pub(super) families: Vec<Family<'a>>,
}

pub(super) struct Family<'a> {
    pub(super) place: Place<'a>,
    pub(super) shape: Vec<Id>,
    pub(super) triangle: Option<Triangle>,
    /// The spans of each rule.
    pub(super) rules: Vec<Vec<Span<'a>>>,
}

pub(super) struct Triangle {
    pub(super) row: usize,
    pub(super) column: usize,
    pub(super) offset: Id,
}

pub(super) struct Span<'a> {
    pub(super) origin: Origin<'a>,
    pub(super) weight: u32,
    pub(super) length: Id,
    /// The sum of weight^x over the values x of its index, or the length if the weight is 1.
    pub(super) count: Id,
}

impl<'a> Outline<'a> {
    pub(super) fn of(schema: &'a Schema) -> Self {
        let stage = |(position, stage): (usize, &'a schema::Stage)| {
            Stage::of(stage, Place::stage(position, &stage.name))
        };
        let inputs = Place::default().key("inputs");
        Outline {
            inputs: lone_amount(Role::Inputs, &schema.inputs, inputs),
            stages: schema.stages.iter().enumerate().map(stage).collect(),
        }
    }
}

impl<'a> Stage<'a> {
    fn of(stage: &'a schema::Stage, place: Place<'a>) -> Self {
        let mut writer = Writer::default();
        for definition in stage.parameters.iter().chain(&stage.sizes) {
            let value = writer.whole(&definition.value, place.definition(&definition.name));
            writer.names.insert(&definition.name, value);
        }
        let families = (stage.families.iter().enumerate())
            .map(|(position, family)| writer.family(family, place.family(position)))
            .collect();
        for port in &stage.ports {
            writer.enter_box(&port.shape, place.port(&port.name));
            writer.source(&port.source, place.port(&port.name));
        }
        Stage {
            place,
            repeat: lone_amount(Role::Rounds, &stage.repeat, place.key("repeat")),
            round: writer.program,
            families,
        }
    }
}

/// A program that ends in this amount. No other step has its role, so it is the last.
fn lone_amount<'a>(role: Role, sum: &'a Sum, place: Place<'a>) -> Program<'a> {
    let mut writer = Writer::default();
    writer.amount(role, sum, origin(sum, place));
    writer.program
}

fn origin<'a>(sum: &'a Sum, place: Place<'a>) -> Origin<'a> {
    let part = sum;
    Origin { place, sum, part }
}

#[derive(Default)]
struct Writer<'a> {
    program: Program<'a>,
    listed: HashMap<Operation, Id>,
    names: HashMap<&'a str, Id>,
    /// The lengths of the axes that are in scope.
    axes: Vec<Id>,
    /// Likewise of the spans.
    spans: Vec<Id>,
}

impl<'a> Writer<'a> {
    fn family(&mut self, family: &'a schema::Family, place: Place<'a>) -> Family<'a> {
        self.enter_box(&family.shape, place);
        let triangle = family.triangle.as_ref().map(|triangle| Triangle {
            row: triangle.row as usize,
            column: triangle.column as usize,
            offset: self.whole(&triangle.offset, place),
        });
        let rules = (family.rules.iter().enumerate())
            .map(|(position, rule)| self.rule(rule, place.rule(position)))
            .collect();
        Family {
            place,
            shape: self.axes.clone(),
            triangle,
            rules,
        }
    }

    fn enter_box(&mut self, shape: &'a [Sum], place: Place<'a>) {
        self.axes = shape
            .iter()
            .map(|length| self.whole(length, place))
            .collect();
    }

    fn rule(&mut self, rule: &'a schema::Rule, place: Place<'a>) -> Vec<Span<'a>> {
        let spans: Vec<Span> = rule
            .spans
            .iter()
            .map(|span| self.span(span, place))
            .collect();
        self.spans = spans.iter().map(|span| span.length).collect();
        self.source(&rule.source, place);
        spans
    }

    fn span(&mut self, span: &'a schema::Span, place: Place<'a>) -> Span<'a> {
        let origin = origin(&span.length, place);
        let weight = span.weight;
        let length = self.sum(&span.length, origin);
        let count = if weight == 1 {
            length
        } else {
            self.geometric_sum(weight.into(), length, origin)
        };
        Span {
            origin,
            weight,
            length,
            count,
        }
    }

    /// (weight^max(length, 0) − 1) / (weight − 1).
    fn geometric_sum(&mut self, weight: i64, length: Id, origin: Origin<'a>) -> Id {
        let zero = self.list(Operation::Sum(0, Vec::new()), origin);
        let values = self.list(Operation::Max(length, zero), origin);
        let exponent = self.list(Operation::Amount(Role::WeightedSpan, values), origin);
        let power = self.list(Operation::Power(weight, exponent), origin);
        let numerator = self.list(Operation::Sum(-1, vec![(1, power)]), origin);
        self.list(Operation::Quotient(numerator, weight - 1), origin)
    }

    fn source(&mut self, source: &'a Source, place: Place<'a>) {
        for sum in source.sums() {
            self.whole(sum, place);
        }
    }

    fn whole(&mut self, sum: &'a Sum, place: Place<'a>) -> Id {
        self.sum(sum, origin(sum, place))
    }

    fn sum(&mut self, sum: &'a Sum, within: Origin<'a>) -> Id {
        if let Some(atom) = sum.as_atom() {
            return self.atom(atom, within);
        }
        let terms = (sum.terms.iter())
            .map(|term| (term.factor, self.atom(&term.atom, within)))
            .collect();
        self.list(
            Operation::Sum(sum.constant, terms),
            Origin {
                part: sum,
                ..within
            },
        )
    }

    fn amount(&mut self, role: Role, sum: &'a Sum, within: Origin<'a>) -> Id {
        let value = self.sum(sum, within);
        self.list(
            Operation::Amount(role, value),
            Origin {
                part: sum,
                ..within
            },
        )
    }

    fn atom(&mut self, atom: &'a Atom, within: Origin<'a>) -> Id {
        use Operation::*;
        let at = Origin {
            part: atom,
            ..within
        };
        let operation = match atom {
            Atom::Name(name) => match name.as_str() {
                "n" => Length,
                "L" => Logarithm,
                "r" => Round,
                defined => return self.names[defined],
            },
            Atom::Axis(axis) => Index(self.axes[*axis as usize]),
            Atom::Span(span) => Index(self.spans[*span as usize]),
            Atom::Quotient(x, by) => Quotient(self.sum(x, at), *by),
            Atom::Remainder(x, by) => Remainder(self.sum(x, at), *by),
            Atom::ShiftLeft(x, s) => ShiftLeft(self.sum(x, at), self.amount(Role::Shift, s, at)),
            Atom::ShiftRight(x, s) => ShiftRight(self.sum(x, at), self.amount(Role::Shift, s, at)),
            Atom::Low(x, s) => Low(self.sum(x, at), self.amount(Role::Width, s, at)),
            Atom::Min(x, y) => Min(self.sum(x, at), self.sum(y, at)),
            Atom::Max(x, y) => Max(self.sum(x, at), self.sum(y, at)),
            Atom::Len(x) => Len(self.sum(x, at)),
            Atom::Bit(x, place) => Digit(self.sum(x, at), 2, self.sum(place, at)),
            Atom::Digit(x, base, place) => Digit(self.sum(x, at), *base, self.sum(place, at)),
            Atom::Product(x, y) => self.product(x, y, at),
            Atom::Power(base, x) => Power(*base, self.amount(Role::Exponent, x, at)),
        };
        self.list(operation, at)
    }

    /// A product with a literal, or with the name of one, is a multiple.
    fn product(&mut self, x: &'a Sum, y: &'a Sum, within: Origin<'a>) -> Operation {
        let (x, y) = (self.sum(x, within), self.sum(y, within));
        let literal = |id: Id| match &self.program[id].operation {
            Operation::Sum(constant, terms) if terms.is_empty() => Some(*constant),
            _ => None,
        };
        match (literal(x), literal(y)) {
            (Some(factor), _) => Operation::Sum(0, vec![(factor, y)]),
            (_, Some(factor)) => Operation::Sum(0, vec![(factor, x)]),
            _ => Operation::Product(x, y),
        }
    }

    fn list(&mut self, operation: Operation, origin: Origin<'a>) -> Id {
        *self
            .listed
            .entry(operation)
            .or_insert_with_key(|operation| {
                let operation = operation.clone();
                self.program.push(Step { operation, origin });
                self.program.len() - 1
            })
    }
}
