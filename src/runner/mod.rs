//! Questions through gates: the [`Runner`] groups them by size, builds the circuits that they need,
//! simulates those, and tries again on a larger budget where a circuit says *unknown*.
//!
//! `questions.rs` turns a call into a job and its questions, and `schedule.rs` answers them pass by
//! pass. For each pass `choice.rs` picks the size of the circuit, `job.rs` its budget, and `cache.rs`
//! builds it or finds it built. `one_pass.rs` is a shortcut for the batches that need no scheduling.

mod answer;
mod blocks;
mod budget;
mod cache;
mod choice;
mod exact;
mod explain;
mod job;
#[cfg(feature = "cli")]
mod one_pass;
mod prepared;
mod questions;
mod schedule;
mod solve;
#[cfg(test)]
mod tests;

pub use self::answer::Answer;
pub(crate) use self::exact::ExactRunner;
pub(crate) use self::prepared::PreparedCircuit;
pub use self::questions::Runner;
pub(crate) use self::schedule::Schedule;
