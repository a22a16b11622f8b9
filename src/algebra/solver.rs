//! The sequential solver, for the commands that ask it about many words.

use super::{Group, Word};
use crate::error::{Error, Result};

/// Solves words of one group, reusing its memory from word to word. Each method is that of
/// [`britton_groups::solver::Solver`].
pub(crate) struct Solver {
    inner: britton_groups::solver::Solver,
}

impl Solver {
    pub(crate) fn new(group: Group) -> Self {
        let inner = britton_groups::solver::Solver::new(group.inner);
        Self { inner }
    }

    #[inline]
    pub(crate) fn is_trivial(&mut self, codes: &[u8]) -> Result<bool> {
        self.inner.is_trivial(codes).map_err(Error::of_groups)
    }

    #[inline]
    pub(crate) fn is_trivial_word(&mut self, word: &Word) -> Result<bool> {
        let verdict = self.inner.is_trivial_word(&word.inner);
        verdict.map_err(Error::of_groups)
    }

    pub(crate) fn reduce(&mut self, word: &Word) -> Result<Word> {
        Word::wrap_result(self.inner.reduce(&word.inner))
    }

    pub(crate) fn normal_form(&mut self, word: &Word) -> Result<Word> {
        Word::wrap_result(self.inner.normal_form(&word.inner))
    }
}
