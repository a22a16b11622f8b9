//! What a circuit is: families of gates, the rules that wire them, and their invariants.

pub(crate) mod bounds;
pub(crate) mod check;
mod circuit;
pub(crate) mod expr;
mod family;
mod region;

pub use check::Malformed;
pub use circuit::{Circuit, Port, Readout};
pub use expr::{Atom, Expr};
pub use family::{Family, FamilyId, Kind, Rule, Source, Span, Triangle};
