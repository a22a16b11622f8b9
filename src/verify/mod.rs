//! A circuit against the sequential solver, with which it shares no code.
//!
//! `rounds.rs` has the one loop, which takes numbered *cases* a round at a time. `cases.rs` says
//! what it needs of them, and `words.rs`, `towers.rs`, `pairs.rs` and `blocks/` have one kind each.

mod beginnings;
mod blocks;
mod cases;
mod check;
mod estimate;
mod findings;
mod kinds;
mod nodes;
mod numbering;
mod pairs;
mod rounds;
mod shrink;
mod towers;
mod words;

pub use self::check::Check;
pub use self::findings::{Mismatch, Verification};
