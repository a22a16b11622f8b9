//! One word through the circuit that also outputs its reduced form, with all probes read.

use super::questions::Runner;
use super::schedule::Schedule;
use crate::encoding::{Reading, WordRef};
use crate::error::{Error, Result};
use crate::{Explanation, Word};

impl Runner {
    /// Sends one word through the gates, and keeps what their wires say of the Britton tree. The
    /// circuit is [reducing](crate::Spec::with_reduced), unless the runner was given one that is not.
    ///
    /// Fails unless the circuit is for the word problem of a group G(p,pq), if the word does not fit
    /// it, and if a budget that it needs would pass a limit.
    pub fn explain(&mut self, word: &Word) -> Result<Explanation> {
        if !self.spec.has_tree() {
            return Err(Error::new(format!(
                "{} has no tree to explain; that takes a circuit for the word problem of G(p,pq)",
                self.name()
            )));
        }
        let mut job = self.job(Reading::Levels)?;
        job.spec.reduced = true;
        let words = std::iter::once(WordRef::Parsed(word));
        let answer = Schedule::of_words(&mut self.cache, job, words).next();
        let answer = answer.expect("a word has an answer")?;
        if let Some(limit) = answer.limit() {
            return Err(limit.clone());
        }
        let wires = answer.wires().expect("a circuit has been simulated");
        Ok(Explanation::new(word, answer.verdict(), wires.clone()))
    }
}
