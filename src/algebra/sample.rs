//! Seeded hard words, about half of them trivial.

use super::{Group, Word};
use crate::error::{Error, Result};

impl Group {
    /// Endless hard words of at most `length` letters (for BS(p,pq), syllables), about half of them
    /// trivial. The same seed gives the same words.
    pub fn samples(self, length: usize, seed: u64) -> Result<impl Iterator<Item = Word>> {
        let mut sampler = Sampler::new(self, length, seed)?;
        Ok(std::iter::repeat_with(move || sampler.word()))
    }
}

/// An endless sequence of words that depends only on the group, the length and the seed. Each method
/// is that of [`britton_groups::sample::Sampler`].
pub(crate) struct Sampler {
    inner: britton_groups::sample::Sampler,
}

impl Sampler {
    pub(crate) fn new(group: Group, length: usize, seed: u64) -> Result<Self> {
        let inner = britton_groups::sample::Sampler::new(group.inner, length, seed)
            .map_err(Error::of_groups)?;
        Ok(Self { inner })
    }

    pub(crate) fn codes(&mut self) -> Vec<u8> {
        self.inner.codes()
    }

    pub(crate) fn word(&mut self) -> Word {
        Word::wrap(self.inner.word())
    }
}
