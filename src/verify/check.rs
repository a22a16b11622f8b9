//! Which inputs a check takes.

use std::ops::Range;

use crate::Shard;
use crate::error::{Error, Result};

/// The inputs on which [`Runner::verify`](crate::Runner::verify) checks a circuit: words, pairs of
/// words or numbers.
#[derive(Clone, Debug)]
pub struct Check {
    /// Without one, all inputs are taken.
    pub(super) sample: Option<Sample>,
    shard: Option<Shard>,
    skip: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub(super) count: u64,
    pub(super) seed: u64,
}

impl Check {
    /// So many of the [samples](crate::Group::samples) of the circuit's length, or so many hard
    /// inputs of another kind.
    pub fn sample(count: u64, seed: u64) -> Self {
        Self {
            sample: Some(Sample { count, seed }),
            shard: None,
            skip: 0,
        }
    }

    /// All 6ⁿ words of the circuit's length n, or all 4ⁿ in BS(p,pq). For other circuits all pairs
    /// of words, all words on every reduced power circuit, or all operands.
    pub fn exhaustive() -> Self {
        Self {
            sample: None,
            shard: None,
            skip: 0,
        }
    }

    /// Only one part of those words. The counts of all parts add up.
    pub fn with_shard(mut self, shard: impl Into<Option<Shard>>) -> Self {
        self.shard = shard.into();
        self
    }

    /// Leaves out the first words of the check or of its shard, to go on where one was cancelled.
    pub fn with_skip(mut self, words: u64) -> Self {
        self.skip = words;
        self
    }

    /// The numbers of the inputs to check, among so many in all.
    pub(super) fn numbers(&self, total: u64) -> Result<Range<u64>> {
        let part = self.shard.map_or(0..total, |shard| shard.part(total));
        let count = part.end - part.start;
        if self.skip > count {
            return Err(Error::new(format!(
                "cannot skip {} inputs of a check that has {count}",
                self.skip
            )));
        }
        Ok(part.start + self.skip..part.end)
    }
}
