//! Uniform threshold circuits, described as families of gates.
//!
//! A [`Circuit`] is a DAG of [`Family`]s. A family is one gate type, a box of indices and a few
//! [`Rule`]s that compute each input's address from the gate's indices. Generators write
//! circuits as formulas (see [`formula`]); everything else reads the one description.
//!
//! This crate is a part of `britton` and has no stable interface of its own.

mod bounds;
mod check;
mod circuit;
mod connection;
mod count;
mod dag;
mod expr;
mod family;
pub mod format;
pub mod formula;
mod netlist;
mod notation;
mod numbering;
mod region;
#[cfg(test)]
mod samples;
pub mod schema;
mod shallow;
mod simulate;
mod size;
mod uniformity;

pub use check::Malformed;
pub use circuit::{Circuit, Port, Readout};
pub use dag::{Dag, Layers};
pub use expr::{Atom, Expr};
pub use family::{Family, FamilyId, Kind, Rule, Source, Span, Triangle};
pub use netlist::{Bundle, Expansion, Gate, Netlist, TooLarge, Visitor};
pub use numbering::{Address, Numbering};
pub use simulate::{
    BitTable, Engine, EngineUsed, InstructionSet, Settings, Simulator, Warning, evaluate,
};
pub use size::{Size, Tally};
