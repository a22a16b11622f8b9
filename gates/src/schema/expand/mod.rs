//! From a schema and a value of n to a [`Circuit`], by substitution alone.
//!
//! Nothing is pruned, merged or reordered, so the gates are numbered by stage, round, family and
//! index, and anyone who has the schema can number them alike. Only what is empty is left out: a
//! family with no gates, and a rule with no wires.

mod cases;
mod sources;
mod sums;

use num_bigint::BigInt;

use self::cases::Cases;
use self::sources::{Frame, Reads};
use self::sums::small;
use super::round::{Extent, Instance, Round};
use super::{Place, Schema, Stage, limits};
use crate::model::bounds::Facts;
use crate::model::check::{Checked, check_family, check_port, check_spans};
use crate::{Circuit, Expr, Family, FamilyId, Malformed, Port, Rule, Source, Span, Triangle};

/// A round whose families are in the circuit, as far as they have been reached.
struct LaidRound<'a> {
    round: Round<'a>,
    /// The number that each family has in the circuit, unless it has no gates.
    ids: Vec<Option<FamilyId>>,
}

/// The circuit so far.
struct Expander {
    families: Vec<Family>,
    /// How many rounds are complete.
    level: u32,
}

impl Schema {
    /// The circuit for this n, which passes [`Circuit::check`]. The schema must be
    /// [valid](Schema::validate). A family's level is the number of rounds before its own.
    pub fn expand(&self, n: u64) -> Result<Circuit, Malformed> {
        let instance = Instance::new(self, &n.into())?;
        self.check_total(&instance.rounds)?;
        let inputs =
            small(&instance.inputs).map_err(|x| Place::default().key("inputs").error(x))?;
        let mut expander = Expander {
            families: Circuit::fixed_families(inputs),
            level: 0,
        };
        let mut last = None;
        for (position, &rounds) in instance.rounds.iter().enumerate() {
            for number in 0..rounds {
                let round = instance.round(position, number)?;
                last = Some(expander.lay(round, last.as_ref())?);
            }
        }
        let last = last.ok_or_else(Instance::no_output)?;
        Ok(Circuit {
            outputs: expander.outputs(&last)?,
            families: expander.families,
            probes: Vec::new(),
        })
    }

    /// Refuses a circuit of too many parts before any is made.
    fn check_total(&self, rounds: &[u64]) -> Result<(), Malformed> {
        let mut total = 0;
        for (position, (stage, &rounds)) in self.stages.iter().zip(rounds).enumerate() {
            total = parts(stage).saturating_mul(rounds).saturating_add(total);
            if total > limits::PARTS {
                return Err(Place::stage(position, &stage.name).error(format!(
                    "its {rounds} rounds bring the circuit to over {} sizes, families and rules",
                    limits::PARTS
                )));
            }
        }
        Ok(())
    }
}

/// The sizes, families and rules of one round. Its number `r` counts as a size.
fn parts(stage: &Stage) -> u64 {
    let sizes = 1 + stage.parameters.len() + stage.sizes.len();
    let rules: usize = stage.families.iter().map(|x| x.rules.len()).sum();
    (sizes + stage.families.len() + rules) as u64
}

impl Expander {
    /// Appends the families of a round.
    fn lay<'a>(
        &mut self,
        round: Round<'a>,
        before: Option<&LaidRound>,
    ) -> Result<LaidRound<'a>, Malformed> {
        let stage = round.stage;
        let ids = Vec::with_capacity(stage.families.len());
        let mut laid = LaidRound { round, ids };
        for (position, family) in stage.families.iter().enumerate() {
            let place = laid.round.place().family(position);
            let outline = self.outline(family, &laid.round);
            let Some(mut expanded) = outline.map_err(|x| place.error(x))? else {
                laid.ids.push(None);
                continue;
            };
            for (at, rule) in family.rules.iter().enumerate() {
                let rule = self.rule(rule, &expanded, &laid, before);
                (expanded.rules).extend(rule.map_err(|x| place.rule(at).error(x))?);
            }
            check_family(&expanded, &self.families).map_err(|x| place.error(x))?;
            laid.ids.push(Some(self.families.len() as FamilyId));
            self.families.push(expanded);
        }
        self.level += 1;
        Ok(laid)
    }

    /// The family without its rules, if it has gates.
    fn outline(&self, family: &super::Family, round: &Round) -> Checked<Option<Family>> {
        let Some(Extent { shape, offset }) = round.extent(family)? else {
            return Ok(None);
        };
        // Every round keeps its own copy of the name of the block.
        let name_bits = family.block.len() as u64 * u64::from(u8::BITS);
        round.values.work().spend_on_value(name_bits)?;
        let triangle = family.triangle.as_ref().map(|triangle| -> Checked<_> {
            // Any offset from this one on leaves the box whole.
            let widest = &shape[triangle.column as usize];
            Ok(Triangle {
                row: triangle.row,
                column: triangle.column,
                offset: small(widest.min(&offset))?,
            })
        });
        Ok(Some(Family {
            kind: family.kind,
            shape: small_shape(&shape)?,
            triangle: triangle.transpose()?,
            rules: Vec::with_capacity(family.rules.len()),
            level: self.level,
            block: family.block.clone(),
        }))
    }

    /// The rule, if it lays a wire.
    fn rule(
        &self,
        rule: &super::Rule,
        family: &Family,
        laid: &LaidRound,
        before: Option<&LaidRound>,
    ) -> Checked<Option<Rule>> {
        let spans = self.spans(rule, family, laid)?;
        let is_empty = |span: &Span| family.maximum(|index| span.len.eval(index)) <= Some(0);
        if spans.iter().any(is_empty) {
            return Ok(None);
        }
        let source = Source::Constant(false);
        let mut expanded = Rule { spans, source };
        check_spans(family, &expanded)?;

        let indices = Expr::indices(family.shape.len() + rule.spans.len());
        let (axes, spans) = indices.split_at(family.shape.len());
        let frame = Frame { laid, axes, spans };
        let reads = Reads {
            families: &self.families,
            before,
        };
        let mut cases = Cases::new(Facts::of_rule(family, &expanded), laid.round.values.work());
        expanded.source = reads.source(&rule.source, frame, &mut cases)?;
        Ok(Some(expanded))
    }

    fn spans(&self, rule: &super::Rule, family: &Family, laid: &LaidRound) -> Checked<Vec<Span>> {
        if rule.spans.is_empty() {
            return Ok(Vec::new());
        }
        // An axis of length 1 does not make a length vary.
        let axis = |(axis, &len)| if len == 1 { Expr::from(0) } else { axis };
        let axes = Vec::from_iter(family.axes().into_iter().zip(&family.shape).map(axis));
        let frame = Frame::of_axes(laid, &axes);
        let facts = Facts::of_rule(family, &Rule::single(Source::Constant(false)));
        let mut cases = Cases::new(facts, laid.round.values.work());
        let span = |span: &super::Span| {
            Ok(Span {
                len: frame.affine(&span.length, &mut cases)?,
                weight: span.weight,
            })
        };
        rule.spans.iter().map(span).collect()
    }

    fn outputs(&self, last: &LaidRound) -> Result<Vec<Port>, Malformed> {
        let output = |port: &super::Port| {
            let place = last.round.place().port(&port.name);
            self.output(port, last).map_err(|x| place.error(x))
        };
        last.round.stage.ports.iter().map(output).collect()
    }

    fn output(&self, port: &super::Port, laid: &LaidRound) -> Checked<Port> {
        let mut output = Port {
            name: port.name.clone(),
            shape: small_shape(&laid.round.shape(&port.shape)?)?,
            source: Source::Constant(false),
        };
        if !output.is_empty() {
            let axes = Expr::indices(output.shape.len());
            let reads = Reads {
                families: &self.families,
                before: None,
            };
            let mut cases = Cases::new(Facts::of_box(&output.shape), laid.round.values.work());
            output.source = reads.source(&port.source, Frame::of_axes(laid, &axes), &mut cases)?;
        }
        check_port(&output, &self.families)?;
        Ok(output)
    }
}

fn small_shape(shape: &[BigInt]) -> Checked<Vec<i64>> {
    shape.iter().map(small).collect()
}
