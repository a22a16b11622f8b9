//! A schema at one n: how many rounds it has, and which gates exist in each. The expander and the
//! queries both start from here.

use num_bigint::{BigInt, BigUint};
use num_traits::Signed;

use super::evaluate::{Values, saturated};
use super::{Family, Place, Port, Schema, Stage, Sum};
use crate::Malformed;
use crate::model::check::Checked;

/// A schema and a value of n.
pub(super) struct Instance<'a> {
    schema: &'a Schema,
    /// `n` and `L`.
    values: Values<'a>,
    /// The number of inputs, which is positive.
    pub inputs: BigInt,
    /// The number of rounds of each stage.
    pub rounds: Vec<u64>,
}

/// One round, with the values of all its names.
pub(super) struct Round<'a> {
    pub stage: &'a Stage,
    /// The stage's position in the schema.
    pub position: usize,
    /// The value of `r`.
    pub number: u64,
    pub values: Values<'a>,
}

/// Where a family has gates.
pub(super) struct Extent {
    /// The length of each axis, which is positive.
    pub shape: Vec<BigInt>,
    /// The offset of the triangle, or 0 if there is none.
    pub offset: BigInt,
}

impl<'a> Instance<'a> {
    pub(super) fn new(schema: &'a Schema, n: &BigUint) -> Result<Self, Malformed> {
        let whole = Place::default();
        if *n == BigUint::ZERO {
            return Err(whole.error("n must be at least 1"));
        }
        let mut values = Values::new(n.clone().into());
        let logarithm = values.of(&schema.logarithm);
        values.define("L", logarithm.map_err(|x| whole.key("L").error(x))?);

        let place = whole.key("inputs");
        let inputs = values.of(&schema.inputs).map_err(|x| place.error(x))?;
        if !inputs.is_positive() {
            return Err(place.error("a circuit needs at least one input"));
        }
        let rounds = (schema.stages.iter().enumerate()).map(|(position, stage)| {
            let place = Place::stage(position, &stage.name).key("repeat");
            match saturated(&values.of(&stage.repeat).map_err(|x| place.error(x))?) {
                u64::MAX => Err(place.error("there are too many rounds to number")),
                rounds => Ok(rounds),
            }
        });
        Ok(Instance {
            rounds: rounds.collect::<Result<_, _>>()?,
            schema,
            values,
            inputs,
        })
    }

    /// Evaluates the parameters and the sizes of a round that exists.
    pub(super) fn round(&self, position: usize, number: u64) -> Result<Round<'a>, Malformed> {
        let stage = &self.schema.stages[position];
        let mut round = Round {
            stage,
            position,
            number,
            values: self.values.clone(),
        };
        round.values.define("r", number.into());
        for definition in stage.parameters.iter().chain(&stage.sizes) {
            let place = round.place().definition(&definition.name);
            let value = (round.values.of(&definition.value)).map_err(|x| place.error(x))?;
            round.values.define(&definition.name, value);
        }
        Ok(round)
    }

    /// The round whose ports this one reads, if there is one.
    pub(super) fn round_before(&self, round: &Round) -> Result<Option<Round<'a>>, Malformed> {
        match round.number.checked_sub(1) {
            Some(number) => self.round(round.position, number).map(Some),
            None => self.last_round_before(round.position),
        }
    }

    /// The round whose ports are the outputs.
    pub(super) fn last_round(&self) -> Result<Round<'a>, Malformed> {
        let last = self.last_round_before(self.rounds.len())?;
        last.ok_or_else(Self::no_output)
    }

    pub(super) fn no_output() -> Malformed {
        Place::default().error("no stage has a round, so there is no output")
    }

    fn last_round_before(&self, stage: usize) -> Result<Option<Round<'a>>, Malformed> {
        let position = self.rounds[..stage].iter().rposition(|&rounds| rounds > 0);
        let last = position.map(|position| self.round(position, self.rounds[position] - 1));
        last.transpose()
    }
}

impl<'a> Round<'a> {
    pub(super) fn place(&self) -> Place<'a> {
        Place::stage(self.position, &self.stage.name).round(self.number)
    }

    /// The lengths of some axes, a negative one counting as 0.
    pub(super) fn shape(&self, shape: &[Sum]) -> Checked<Vec<BigInt>> {
        let length = |sum| Ok(self.values.of(sum)?.max(BigInt::ZERO));
        shape.iter().map(length).collect()
    }

    /// None if the family has no gates in this round.
    pub(super) fn extent(&self, family: &Family) -> Checked<Option<Extent>> {
        let shape = self.shape(&family.shape)?;
        if shape.contains(&BigInt::ZERO) {
            return Ok(None);
        }
        let Some(triangle) = &family.triangle else {
            let offset = BigInt::ZERO;
            return Ok(Some(Extent { shape, offset }));
        };
        let offset = self.values.of(&triangle.offset)?;
        let has_gates = (&shape[triangle.row as usize] + &offset).is_positive();
        Ok(has_gates.then_some(Extent { shape, offset }))
    }

    /// The port that a read with this name and so many indices means.
    pub(super) fn port(&self, name: &str, axes: usize) -> Checked<Option<&'a Port>> {
        let mut ports = self.stage.ports.iter();
        self.values.work().spend(ports.len() as u64)?;
        Ok(ports.find(|port| port.name == name && port.shape.len() == axes))
    }
}
