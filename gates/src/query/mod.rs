//! What can be asked of a circuit without running it: its size, the numbers of gates, single wires,
//! and its rules as text.

mod connection;
mod netlist;
mod notation;
mod numbering;
mod size;
mod uniformity;

pub use netlist::{Bundle, Expansion, Expiry, Gate, Netlist, TooLarge, Visitor};
pub use numbering::{Address, Numbering};
pub use size::{Size, Tally};
