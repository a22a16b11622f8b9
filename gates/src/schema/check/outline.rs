//! A valid schema, with every one of its sums turned into steps of a [`Program`].

use super::program::{Id, Operation, Origin, Program, Role};
use super::writer::Writer;
use crate::schema::{self, Place, Schema, Sum};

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
    /// The count at a gate plus that at the opposite gate of the box, if the count varies and this
    /// sum does not.
    pub(super) with_opposite: Option<Id>,
}

impl<'a> Outline<'a> {
    pub(super) fn of(schema: &'a Schema) -> Self {
        let stage = |(position, stage): (usize, &'a schema::Stage)| {
            Stage::of(schema, stage, Place::stage(position, &stage.name))
        };
        let inputs = Place::default().key("inputs");
        Outline {
            inputs: lone_amount(schema, Role::Inputs, &schema.inputs, inputs),
            stages: schema.stages.iter().enumerate().map(stage).collect(),
        }
    }
}

/// A program that ends in this amount. No other step has its role, so it is the last.
fn lone_amount<'a>(schema: &'a Schema, role: Role, sum: &'a Sum, place: Place<'a>) -> Program<'a> {
    let mut writer = Writer::new(schema);
    writer.amount(role, sum, Origin::of(sum, place));
    writer.finish()
}

impl<'a> Stage<'a> {
    fn of(schema: &'a Schema, stage: &'a schema::Stage, place: Place<'a>) -> Self {
        let mut writer = Writer::new(schema);
        for definition in stage.parameters.iter().chain(&stage.sizes) {
            writer.define(definition, place.definition(&definition.name));
        }
        let families = (stage.families.iter().enumerate())
            .map(|(position, family)| Family::of(family, place.family(position), &mut writer))
            .collect();
        for port in &stage.ports {
            writer.enter_box(&port.shape, place.port(&port.name));
            writer.source(&port.source, Vec::new(), place.port(&port.name));
        }
        Stage {
            place,
            repeat: lone_amount(schema, Role::Rounds, &stage.repeat, place.key("repeat")),
            round: writer.finish(),
            families,
        }
    }
}

impl<'a> Family<'a> {
    fn of(family: &'a schema::Family, place: Place<'a>, writer: &mut Writer<'a>) -> Self {
        let shape = writer.enter_box(&family.shape, place);
        let triangle = family.triangle.as_ref().map(|triangle| Triangle {
            row: triangle.row as usize,
            column: triangle.column as usize,
            offset: writer.whole(&triangle.offset, place),
        });
        let rules = (family.rules.iter().enumerate())
            .map(|(position, rule)| spans_of(rule, place.rule(position), writer))
            .collect();
        Family {
            place,
            shape,
            triangle,
            rules,
        }
    }
}

/// Also writes the sums of the rule's source.
fn spans_of<'a>(
    rule: &'a schema::Rule,
    place: Place<'a>,
    writer: &mut Writer<'a>,
) -> Vec<Span<'a>> {
    let spans = Vec::from_iter(rule.spans.iter().map(|span| Span::of(span, place, writer)));
    let lengths = spans.iter().map(|span| span.length).collect();
    writer.source(&rule.source, lengths, place);
    spans
}

impl<'a> Span<'a> {
    fn of(span: &'a schema::Span, place: Place<'a>, writer: &mut Writer<'a>) -> Self {
        let origin = Origin::of(&span.length, place);
        let length = writer.whole(&span.length, place);
        let count = if span.weight == 1 {
            length
        } else {
            geometric_sum(span.weight.into(), length, origin, writer)
        };
        let varies = writer.has_index(count);
        Span {
            origin,
            weight: span.weight,
            length,
            count,
            with_opposite: varies
                .then(|| writer.with_opposite(count, origin))
                .flatten(),
        }
    }
}

/// (weight^max(length, 0) − 1) / (weight − 1).
fn geometric_sum<'a>(weight: i64, length: Id, origin: Origin<'a>, writer: &mut Writer<'a>) -> Id {
    let mut list = |operation| writer.list(operation, origin);
    let zero = list(Operation::Sum(0, Vec::new()));
    let values = list(Operation::Max(length, zero));
    let exponent = list(Operation::Amount(Role::WeightedSpan, values));
    let power = list(Operation::Power(weight, exponent));
    let numerator = list(Operation::Sum(-1, vec![(1, power)]));
    list(Operation::Quotient(numerator, weight - 1))
}
