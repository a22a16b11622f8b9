//! All that a check may ask of a runner.

use super::cache::CircuitCache;
use super::job::Job;
use super::prepared::PreparedCircuit;
use super::questions::Runner;
use super::schedule::Schedule;
use crate::encoding::{InputSpec, Question, Reading, WordQuestion, WordRef};
use crate::error::{ErrorKind, Result};
use crate::{Settings, Spec};

/// A runner that gives the verdicts of just the circuit that its spec describes. It tries no budget
/// of its own, which would be another circuit than the one to be checked.
pub(crate) struct ExactRunner<'a> {
    cache: &'a mut CircuitCache,
    job: Job,
}

impl Runner {
    pub(crate) fn spec(&self) -> &Spec {
        &self.spec
    }

    pub(crate) fn settings(&self) -> &Settings {
        self.cache.settings()
    }

    /// Fails if the spec's length is too large to simulate.
    pub(crate) fn exact(&mut self) -> Result<ExactRunner<'_>> {
        let mut job = self.job(Reading::Verdict)?;
        job.exact = true;
        let cache = &mut self.cache;
        Ok(ExactRunner { cache, job })
    }
}

impl ExactRunner<'_> {
    pub(crate) fn settings(&self) -> &Settings {
        self.cache.settings()
    }

    pub(crate) fn input_spec(&self) -> InputSpec {
        self.job.input_spec()
    }

    /// The circuit of the spec. It is built once, and kept.
    pub(crate) fn circuit(&mut self) -> Result<PreparedCircuit> {
        self.cache.prepare(&self.job.spec, Reading::Verdict)
    }

    /// Like [`Self::circuit`]. If the spec leaves the nodes on the inputs open, this word decides.
    pub(crate) fn circuit_for(&mut self, word: WordRef) -> Result<PreparedCircuit> {
        let input = self.input_spec();
        let size = match input.only_size() {
            Some(size) => size,
            None => WordQuestion::new(word, &input)?.size(),
        };
        let spec = self.job.spec_of_size(size);
        self.cache.prepare(&spec, Reading::Verdict)
    }

    /// The verdict on each word. A word with more nodes than the circuit takes has none.
    pub(crate) fn verdicts(&mut self, words: &[WordRef]) -> Result<Vec<Option<bool>>> {
        let answers = Schedule::of_words(self.cache, self.job.clone(), words.iter().copied());
        let verdicts = answers.map(|answer| match answer {
            Ok(answer) => Ok(answer.verdict()),
            Err(error) if error.kind() == ErrorKind::Invalid => Ok(None),
            Err(error) => Err(error),
        });
        verdicts.collect()
    }
}
