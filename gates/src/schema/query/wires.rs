//! The wires that one rule lays into one gate: how many there are, and where each comes from.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Signed;

use super::Name;
use crate::model::check::Checked;
use crate::schema::evaluate::{Indices, saturated};
use crate::schema::round::{Instance, Round};
use crate::schema::{Rule, Source, Span, Sum};

const ZERO: Name = Name::Constant(false);

/// The spans of a rule at one gate.
pub(super) struct Wires(Vec<Run>);

/// One span at one gate.
struct Run {
    weight: u32,
    /// The sum of `weight^x` over the values `x` of its index.
    copies: BigUint,
}

impl Wires {
    pub(super) fn new(rule: &Rule, round: &Round, axes: &[BigInt]) -> Checked<Wires> {
        let run = |&Span { ref length, weight }: &Span| {
            let len = round.values.at(length, Indices { axes, spans: &[] })?;
            let copies = if weight == 1 {
                len.max(BigInt::ZERO)
            } else {
                (round.values.power(weight.into(), saturated(&len))? - 1) / (weight - 1)
            };
            let copies = natural(copies);
            Ok(Run { weight, copies })
        };
        rule.spans
            .iter()
            .map(run)
            .collect::<Checked<_>>()
            .map(Wires)
    }

    pub(super) fn count(&self) -> BigUint {
        self.0.iter().map(|run| &run.copies).product()
    }

    /// The indices of the spans at the wire with this number, which is below the count.
    pub(super) fn spans_of(&self, mut wire: BigUint) -> Vec<BigInt> {
        // The wires that share all indices chosen so far.
        let mut wires = self.count();
        let index = |run: &Run| {
            wires /= &run.copies;
            let mut index = BigUint::ZERO;
            if run.weight == 1 {
                (index, wire) = wire.div_rem(&wires);
            }
            while wire >= wires {
                wire -= &wires;
                wires *= run.weight;
                index += 1u8;
            }
            index.into()
        };
        self.0.iter().map(index).collect()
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
    match round.port(name, axes.len()) {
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
