//! The wires that one rule lays into one gate: how many there are, and where each comes from.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Signed;

use super::Name;
use crate::model::check::Checked;
use crate::schema::evaluate::{Indices, saturated};
use crate::schema::round::{Instance, Round};
use crate::schema::work::Work;
use crate::schema::{Rule, Source, Span, Sum};

const ZERO: Name = Name::Constant(false);

/// The spans of a rule at one gate.
pub(super) struct Wires {
    spans: Vec<CountedSpan>,
    /// The product of the spans' counts.
    count: BigUint,
}

/// One span at one gate.
struct CountedSpan {
    weight: u32,
    /// The sum of `weight^x` over the values `x` of its index.
    count: BigUint,
}

impl Wires {
    pub(super) fn new(rule: &Rule, round: &Round, axes: &[BigInt]) -> Checked<Wires> {
        let count_of = |&Span { ref length, weight }: &Span| {
            let length = round.values.at(length, Indices { axes, spans: &[] })?;
            if weight == 1 {
                return Ok(length.max(BigInt::ZERO));
            }
            let power = round.values.power(weight.into(), saturated(&length))?;
            Ok((power - 1) / (weight - 1))
        };
        let counts: Vec<BigInt> = rule.spans.iter().map(count_of).collect::<Checked<_>>()?;
        let count = natural(round.values.product_of_all(&counts)?);
        let spans = (rule.spans.iter().zip(counts))
            .map(|(span, count)| CountedSpan {
                weight: span.weight,
                count: natural(count),
            })
            .collect();
        Ok(Wires { spans, count })
    }

    pub(super) fn count(&self) -> &BigUint {
        &self.count
    }

    /// The indices of the spans at the wire with this number, which is below the count.
    pub(super) fn spans_of(&self, mut wire: BigUint, work: &Work) -> Checked<Vec<BigInt>> {
        // The wires that share all indices chosen so far.
        let mut wires = self.count.clone();
        let mut indices = Vec::with_capacity(self.spans.len());
        for span in &self.spans {
            wires /= &span.count;
            let mut index = BigUint::ZERO;
            if span.weight == 1 {
                (index, wire) = wire.div_rem(&wires);
            }
            // In a weighted span, each index has `weight` times the wires of the one before.
            while wire >= wires {
                work.spend_on_value(wires.bits())?;
                wire -= &wires;
                wires *= span.weight;
                index += 1u8;
            }
            indices.push(index.into());
        }
        Ok(indices)
    }
}

/// What a source of this round reads at these indices.
pub(super) fn resolve(
    source: &Source,
    instance: &Instance,
    round: &Round,
    indices: Indices,
) -> Checked<Name> {
    let value = |sum: &Sum| round.values.at(sum, indices);
    let values = |sums: &[Sum]| sums.iter().map(value).collect::<Checked<Vec<_>>>();
    match source {
        Source::Constant(value) => Ok(Name::Constant(*value)),
        Source::Input(index) => {
            let index = value(index)?;
            let exists = is_below(&index, &instance.inputs);
            Ok(if exists {
                Name::Input(natural(index))
            } else {
                ZERO
            })
        }
        Source::Gate(family, index) => gate(round, *family, values(index)?),
        Source::Port(name, index) => match instance.round_before(round) {
            Ok(Some(before)) => port(name, &values(index)?, instance, &before),
            Ok(None) => Ok(ZERO),
            Err(fault) => Err(format!("it reads {fault}")),
        },
        Source::Choice(test, yes, no) => {
            let chosen = if value(test)?.is_negative() { no } else { yes };
            resolve(chosen, instance, round, indices)
        }
    }
}

fn gate(round: &Round, family: usize, index: Vec<BigInt>) -> Checked<Name> {
    if !round.has_gate(&round.stage.families[family], &index)? {
        return Ok(ZERO);
    }
    Ok(Name::Gate {
        stage: round.position,
        round: round.number,
        family,
        index: index.into_iter().map(natural).collect(),
    })
}

fn port(name: &str, axes: &[BigInt], instance: &Instance, round: &Round) -> Checked<Name> {
    match round.port(name, axes.len())? {
        Some(port) if is_in_box(axes, &round.shape(&port.shape)?) => {
            resolve(&port.source, instance, round, Indices { axes, spans: &[] })
        }
        _ => Ok(ZERO),
    }
}

pub(super) fn is_in_box(index: &[BigInt], shape: &[BigInt]) -> bool {
    index.len() == shape.len() && index.iter().zip(shape).all(|(x, len)| is_below(x, len))
}

fn is_below(index: &BigInt, len: &BigInt) -> bool {
    !index.is_negative() && index < len
}

/// A number that is known not to be negative.
fn natural(value: BigInt) -> BigUint {
    value.into_parts().1
}
