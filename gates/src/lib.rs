//! Uniform threshold circuits, described as families of gates.
//!
//! A [`Circuit`] is a DAG of [`Family`]s. A family is one gate type, a box of indices and a few
//! [`Rule`]s that compute each input's address from the gate's indices. Generators write
//! circuits as formulas (see [`formula`]); everything else reads the one description.
//!
//! This crate is a part of `britton` and has no stable interface of its own.

mod dag;
pub mod format;
pub mod formula;
mod model;
mod query;
#[cfg(test)]
mod samples;
pub mod schema;
mod shallow;
mod simulate;

pub use dag::{Dag, Layers};
pub use model::{
    Atom, BitTable, Circuit, Expr, Family, FamilyId, Kind, Malformed, Port, Readout, Rule, Source,
    Span, Triangle,
};
pub use query::{
    Address, Bundle, Expansion, Expiry, Gate, Netlist, Numbering, Size, Tally, TooLarge, Visitor,
};
pub use simulate::{Engine, EngineUsed, InstructionSet, Settings, Simulator, Warning, evaluate};
