//! Seeded hard words. A random word is almost always non-trivial for a shallow reason, so it tests
//! nothing. These are built to be trivial for a deep one, and half of them are then spoilt by a
//! change of one or two letters.
//!
//! A seed is promised to give the same words in every release. So neither the number nor the order
//! of the random draws behind a [`Sampler`] may ever change, and nor may the odds and sizes they use.

mod identities;
mod letters;
mod nests;
mod pairs;
mod syllables;
#[cfg(test)]
mod tests;
mod towers;
mod writer;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub use self::pairs::pair;
pub use self::towers::{Size, on_towers};
use self::writer::Writer;
use crate::error::{Error, Result};
use crate::solver::Solver;
use crate::word::Word;
use crate::{Group, limits};

/// An endless sequence of words that depends only on the group, the length and the seed.
pub struct Sampler {
    group: Group,
    length: usize,
    rng: ChaCha8Rng,
    solver: Solver,
}

impl Sampler {
    /// Words of at most `length` letters, or for BS(p,pq) that many syllables.
    pub fn new(group: Group, length: usize, seed: u64) -> Result<Self> {
        let (limit, unit) = if group.is_baumslag_solitar() {
            (limits::SAMPLED_SYLLABLES, "syllables")
        } else {
            (limits::SYLLABLES, "letters")
        };
        if !(1..=limit).contains(&length) {
            return Err(Error::limit(format!(
                "a sample of {group} may have from 1 to {limit} {unit}"
            )));
        }
        Ok(Self {
            group,
            length,
            rng: ChaCha8Rng::seed_from_u64(seed),
            solver: Solver::new(group),
        })
    }

    /// The next word of G(p,pq), as position codes.
    pub fn codes(&mut self) -> Vec<u8> {
        assert!(
            !self.group.is_baumslag_solitar(),
            "words of BS(p,pq) have towers as exponents"
        );
        let mut writer = Writer::new(self.group, self.length, &mut self.rng);
        if writer.rng.random() {
            return writer.trivial_word(self.length);
        }
        loop {
            // A change can be harmless, as swapping a and t is in G(1,1).
            let word = writer.near_miss(self.length);
            if self.solver.is_trivial(&word) != Ok(true) {
                return word;
            }
        }
    }

    /// The next word of either kind of group.
    pub fn word(&mut self) -> Word {
        if !self.group.is_baumslag_solitar() {
            return Word::from_codes(self.group, &self.codes());
        }
        let spoilt = self.rng.random();
        loop {
            let word = syllables::word(self.group, self.length, spoilt, &mut self.rng);
            if !spoilt || self.solver.is_trivial_word(&word) != Ok(true) {
                return word;
            }
        }
    }
}
