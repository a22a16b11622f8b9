//! Turns the sums of a valid schema into the steps of a [`Program`].

use foldhash::HashMap;

use super::program::{Id, Operation, Origin, Program, Role, Step};
use crate::schema::{Atom, Definition, Place, Schema, Source, Sum};

#[derive(Default)]
pub(super) struct Writer<'a> {
    program: Program<'a>,
    listed: HashMap<Operation, Id>,
    /// Whether each step depends on an index.
    has_index: Vec<bool>,
    /// The definition of `L`. Where it is spelled out again, it is known to be `L`.
    logarithm: Option<&'a Atom>,
    names: HashMap<&'a str, Id>,
    /// The lengths of the axes that are in scope.
    axes: Vec<Id>,
    /// Likewise of the spans.
    spans: Vec<Id>,
}

impl<'a> Writer<'a> {
    pub(super) fn new(schema: &'a Schema) -> Self {
        Writer {
            logarithm: schema.logarithm.as_atom(),
            ..Writer::default()
        }
    }

    pub(super) fn finish(self) -> Program<'a> {
        self.program
    }

    pub(super) fn has_index(&self, id: Id) -> bool {
        self.has_index[id]
    }

    pub(super) fn define(&mut self, definition: &'a Definition, place: Place<'a>) {
        let value = self.whole(&definition.value, place);
        self.names.insert(&definition.name, value);
    }

    /// Returns the lengths of the axes, which are in scope from now on.
    pub(super) fn enter_box(&mut self, shape: &'a [Sum], place: Place<'a>) -> Vec<Id> {
        self.axes = Vec::from_iter(shape.iter().map(|length| self.whole(length, place)));
        self.axes.clone()
    }

    /// The sums of a source whose spans have these lengths.
    pub(super) fn source(&mut self, source: &'a Source, spans: Vec<Id>, place: Place<'a>) {
        self.spans = spans;
        for sum in source.sums() {
            self.whole(sum, place);
        }
    }

    /// A sum that is no part of another.
    pub(super) fn whole(&mut self, sum: &'a Sum, place: Place<'a>) -> Id {
        self.sum(sum, Origin::of(sum, place))
    }

    fn sum(&mut self, sum: &'a Sum, within: Origin<'a>) -> Id {
        if let Some(atom) = sum.as_atom() {
            return self.atom(atom, within);
        }
        let terms = (sum.terms.iter())
            .map(|term| (term.factor, self.atom(&term.atom, within)))
            .collect();
        self.list(Operation::Sum(sum.constant, terms), within.narrowed(sum))
    }

    pub(super) fn amount(&mut self, role: Role, sum: &'a Sum, within: Origin<'a>) -> Id {
        let value = self.sum(sum, within);
        self.list(Operation::Amount(role, value), within.narrowed(sum))
    }

    fn atom(&mut self, atom: &'a Atom, within: Origin<'a>) -> Id {
        use Operation::*;
        let at = within.narrowed(atom);
        let operation = match atom {
            _ if Some(atom) == self.logarithm => Logarithm,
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

    /// The value of a step at a gate plus its value at the opposite gate of the box, where every
    /// index counts from the other end. If the step is affine in the axes, this has no index.
    /// Otherwise there is no result.
    pub(super) fn with_opposite(&mut self, id: Id, origin: Origin<'a>) -> Option<Id> {
        let operation = match self.program[id].operation.clone() {
            _ if !self.has_index[id] => Operation::Sum(0, vec![(2, id)]),
            Operation::Index(length) => Operation::Sum(-1, vec![(1, length)]),
            Operation::Sum(constant, terms) => {
                let term = |(factor, x)| Some((factor, self.with_opposite(x, origin)?));
                let terms = terms.into_iter().map(term).collect::<Option<_>>()?;
                Operation::Sum(constant.checked_mul(2)?, terms)
            }
            Operation::ShiftLeft(x, bits) if !self.has_index[bits] => {
                Operation::ShiftLeft(self.with_opposite(x, origin)?, bits)
            }
            _ => return None,
        };
        Some(self.list(operation, origin))
    }

    /// Appends an operation, unless the program has it already.
    pub(super) fn list(&mut self, operation: Operation, origin: Origin<'a>) -> Id {
        if let Some(&id) = self.listed.get(&operation) {
            return id;
        }
        let id = self.program.len();
        let inherits_index = operation.operands().into_iter().any(|x| self.has_index[x]);
        let is_index = matches!(operation, Operation::Index(_));
        self.has_index.push(is_index || inherits_index);
        self.listed.insert(operation.clone(), id);
        self.program.push(Step { operation, origin });
        id
    }
}
