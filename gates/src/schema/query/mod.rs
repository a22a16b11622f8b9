//! The direct connection language of a schema: one gate's type and inputs, from its name.
//!
//! No family is built. A query evaluates the sizes of the gate's round, and of the round before if
//! it reads a port, so n may have thousands of digits.

mod name;
mod wires;

use num_bigint::{BigInt, BigUint};

pub use self::name::Name;
use self::wires::{Wires, is_in_box, resolve};
use super::evaluate::Indices;
use super::round::{Instance, Round};
use super::{Family, Place, Schema};
use crate::model::check::Checked;
use crate::{Kind, Malformed};

/// A gate, an input or a constant that exists.
pub struct Gate<'a> {
    instance: Instance<'a>,
    name: Name,
    /// None for an input or a constant.
    wiring: Option<Wiring<'a>>,
}

/// Where a gate of a family lies, and what its rules lay.
struct Wiring<'a> {
    round: Round<'a>,
    family: &'a Family,
    place: Place<'a>,
    index: Vec<BigInt>,
    rules: Vec<Wires>,
}

impl Schema {
    /// The gate of this name in the circuit for n. The schema must be [valid](Schema::validate).
    pub fn gate(&self, n: &BigUint, name: &Name) -> Result<Gate<'_>, Malformed> {
        let instance = Instance::new(self, n)?;
        let name = match name {
            Name::Output(wire) => instance.output(wire)?,
            name => name.clone(),
        };
        let wiring = match &name {
            Name::Input(index) if index >= instance.inputs.magnitude() => {
                let cause = format!("there is no {name}: it has {} inputs", instance.inputs);
                return Err(Place::default().error(cause));
            }
            Name::Gate {
                stage,
                round,
                family,
                index,
            } => Some(Wiring::new(
                instance.existing_round(*stage, *round)?,
                *family,
                index,
            )?),
            _ => None,
        };
        Ok(Gate {
            instance,
            name,
            wiring,
        })
    }

    /// The number of inputs of the circuit for n.
    pub fn inputs_at(&self, n: &BigUint) -> Result<BigUint, Malformed> {
        Ok(Instance::new(self, n)?.inputs.into_parts().1)
    }
}

impl<'a> Instance<'a> {
    fn existing_round(&self, stage: usize, number: u64) -> Result<Round<'a>, Malformed> {
        let cause = match self.rounds.get(stage) {
            Some(&rounds) if number < rounds => return self.round(stage, number),
            Some(rounds) => {
                format!("there is no round {number}: stage {stage} has {rounds} rounds")
            }
            None => format!("there is no stage {stage}: it has {}", self.rounds.len()),
        };
        Err(Place::default().error(cause))
    }

    /// What feeds an output, counting through the ports of the last round.
    fn output(&self, wire: &BigUint) -> Result<Name, Malformed> {
        let round = self.last_round()?;
        let mut rest = BigInt::from(wire.clone());
        for port in &round.stage.ports {
            let here = |cause| round.place().port(&port.name).error(cause);
            let shape = round.shape(&port.shape).map_err(here)?;
            let wires = round.values.product_of_all(&shape).map_err(here)?;
            if rest < wires {
                let axes = &unrank(rest, &shape);
                let indices = Indices { axes, spans: &[] };
                return resolve(&port.source, self, &round, indices).map_err(here);
            }
            rest -= wires;
        }
        let outputs = wire - rest.magnitude();
        Err(Place::default().error(format!("there is no output[{wire}]: it has {outputs}")))
    }
}

/// The point of a box that has this number, the last axis running fastest.
fn unrank(mut rank: BigInt, shape: &[BigInt]) -> Vec<BigInt> {
    let mut index = vec![BigInt::ZERO; shape.len()];
    for (x, len) in index.iter_mut().zip(shape).rev() {
        *x = &rank % len;
        rank /= len;
    }
    index
}

impl<'a> Round<'a> {
    /// Whether the family has a gate at this index.
    fn has_gate(&self, family: &Family, index: &[BigInt]) -> Checked<bool> {
        let Some(extent) = self.extent(family)? else {
            return Ok(false);
        };
        let is_in_triangle = |cut: &super::Triangle| {
            index[cut.column as usize] <= &index[cut.row as usize] + &extent.offset
        };
        Ok(is_in_box(index, &extent.shape) && family.triangle.as_ref().is_none_or(is_in_triangle))
    }

    /// Which gates the family has, for a message.
    fn describe(&self, family: &Family) -> Checked<String> {
        let Some(extent) = self.extent(family)? else {
            return Ok("no gates".to_owned());
        };
        let axes = extent.shape.iter().enumerate();
        let mut ranges = Vec::from_iter(axes.map(|(axis, len)| format!("i{axis} < {len}")));
        if let Some(cut) = &family.triangle {
            ranges.push(format!(
                "i{} - i{} <= {}",
                cut.column, cut.row, extent.offset
            ));
        }
        if ranges.is_empty() {
            Ok("no indices".to_owned())
        } else {
            Ok(format!("the indices {}", ranges.join(", ")))
        }
    }
}

impl<'a> Wiring<'a> {
    fn new(round: Round<'a>, position: usize, index: &[BigUint]) -> Result<Self, Malformed> {
        let families = &round.stage.families;
        let family = families.get(position).ok_or_else(|| {
            let cause = format!("there is no family {position}: it has {}", families.len());
            round.place().error(cause)
        })?;
        let place = round.place().family(position);
        let here = |cause| place.error(cause);
        let index = Vec::from_iter(index.iter().cloned().map(BigInt::from));
        if !round.has_gate(family, &index).map_err(here)? {
            let has = round.describe(family).map_err(here)?;
            return Err(here(format!("there is no such gate: the family has {has}")));
        }
        let rules = family.rules.iter().enumerate().map(|(at, rule)| {
            Wires::new(rule, &round, &index).map_err(|cause| place.rule(at).error(cause))
        });
        Ok(Wiring {
            rules: rules.collect::<Result<_, _>>()?,
            round,
            family,
            place,
            index,
        })
    }
}

impl Gate<'_> {
    /// Its own name, which is never that of an output.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// Its type. As in a circuit, 0 is an OR and 1 an AND of nothing.
    pub fn kind(&self) -> Kind {
        match (&self.wiring, &self.name) {
            (Some(wiring), _) => wiring.family.kind,
            (None, Name::Constant(false)) => Kind::Or,
            (None, Name::Constant(true)) => Kind::And,
            (None, _) => Kind::Input,
        }
    }

    /// The nested blocks that it belongs to.
    pub fn block(&self) -> &str {
        match (&self.wiring, &self.name) {
            (Some(wiring), _) => &wiring.family.block,
            (None, Name::Constant(_)) => "constants",
            (None, _) => "inputs",
        }
    }

    /// The number of wires into it.
    pub fn fan_in(&self) -> BigUint {
        let rules = self.wiring.iter().flat_map(|wiring| &wiring.rules);
        rules.map(Wires::count).sum()
    }

    /// Where its input number `wire` comes from, counting from 0, if it has so many.
    pub fn input(&self, wire: &BigUint) -> Result<Option<Name>, Malformed> {
        let Some(wiring) = &self.wiring else {
            return Ok(None);
        };
        let work = wiring.round.values.work();
        work.restart();
        let mut wire = wire.clone();
        for (at, (rule, wires)) in wiring.family.rules.iter().zip(&wiring.rules).enumerate() {
            let count = wires.count();
            if wire < *count {
                let here = |cause| wiring.place.rule(at).error(cause);
                let indices = Indices {
                    axes: &wiring.index,
                    spans: &wires.spans_of(wire, work).map_err(here)?,
                };
                let name = resolve(&rule.source, &self.instance, &wiring.round, indices);
                return name.map(Some).map_err(here);
            }
            wire -= count;
        }
        Ok(None)
    }
}
