//! What a circuit is: families of gates, the rules that wire them, their invariants, and the tables
//! of bits that go in and come out.

pub(crate) mod bounds;
pub(crate) mod check;
mod circuit;
mod count;
pub(crate) mod expr;
mod family;
mod region;
pub(crate) mod table;

pub use check::Malformed;
pub use circuit::{Circuit, Port, Readout};
pub use expr::{Atom, Expr};
pub use family::{Family, FamilyId, Kind, Rule, Source, Span, Triangle};
pub use table::BitTable;

/// The most bits in the fan-in of a gate whose wires are counted or listed. Twice such a number still
/// fits an `i64`.
pub(crate) const FAN_IN_BITS: u64 = 62;
