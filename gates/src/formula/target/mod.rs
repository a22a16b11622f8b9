//! What a build makes: a circuit if all sizes are known, or else one stage of a schema.

mod circuit;
mod stage;
mod writer;

pub(super) use circuit::{CircuitTarget, Lowering};
pub(super) use stage::StageTarget;

use super::algebra::{Algebra, Origin};
use super::draft::Family;

/// Where in the construction a family was first needed.
#[derive(Clone)]
pub(super) struct Label {
    pub level: u32,
    /// The enclosing blocks, joined by `/`.
    pub block: String,
}

pub(super) enum Target {
    Circuit(CircuitTarget),
    Stage(StageTarget),
}

impl Target {
    /// The origin of the inputs, in both kinds of target.
    pub const INPUTS: Origin = crate::Circuit::INPUTS;

    /// The origin of an equal family if there is one; else the family is added.
    pub fn add(&mut self, algebra: &mut Algebra, family: Family, label: Label) -> Origin {
        match self {
            Target::Circuit(circuit) => circuit.add(algebra, &family, label),
            Target::Stage(stage) => stage.add(algebra, family, label),
        }
    }
}
