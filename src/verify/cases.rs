//! What the checking loop needs of each kind of input.

use std::ops::Range;

use super::estimate::Estimate;
use super::findings::Tally;
use crate::Settings;
use crate::error::Result;
use crate::runner::ExactRunner;

/// The input wires, in all, of the cases of one round.
const ROUND_WIRES: u64 = 1 << 21;

/// A round fills the simulator's lanes, and is short enough to be cancelled.
const LEAST_CASES_IN_A_ROUND: u64 = 64;
const MOST_CASES_IN_A_ROUND: u64 = 1 << 14;

/// About what it takes to make a case and to find its right answer.
const SECONDS_A_CASE: f64 = 2e-5;

/// How a check will go.
pub(super) struct Rounds {
    /// What its cases are called in messages, in the plural.
    pub(super) noun: &'static str,
    /// The cases in a round.
    pub(super) length: u64,
    pub(super) estimate: Estimate,
}

/// The inputs of a check, numbered from 0.
///
/// The defaults suit cases of which each is made from its number alone. A shard of those costs only
/// its own cases, and they can be made on all threads.
pub(super) trait Cases {
    /// How many there are, in all shards together.
    fn total(&self) -> u64;

    /// Prepares the circuit, and plans the check of the cases with these numbers.
    fn plan(&self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Rounds> {
        let count = numbers.end - numbers.start;
        let prepared = runner.circuit()?;
        let fitting = ROUND_WIRES / prepared.circuit().inputs();
        Ok(Rounds {
            noun: "inputs",
            length: fitting.clamp(LEAST_CASES_IN_A_ROUND, MOST_CASES_IN_A_ROUND),
            estimate: Estimate {
                checking: prepared.seconds(count) + SECONDS_A_CASE * count as f64,
                ..Estimate::default()
            },
        })
    }

    /// Passes over so many cases. It is called once, before the first round.
    fn skip(&mut self, _count: u64, _settings: &Settings) -> Result<()> {
        Ok(())
    }

    /// Checks one round. Its numbers follow those that were skipped or checked before.
    fn check(&mut self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Tally>;
}
