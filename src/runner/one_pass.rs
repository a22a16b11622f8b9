//! The most common batch of a long file: words of plain letters that all go through one exact circuit.
//!
//! A [`Schedule`](super::Schedule) would answer them in one pass too, but its records of each word
//! would take a tenth as long as the gates of C_32 do.

use super::budget::Failures;
use super::choice::{Request, choose_ready, class};
use super::prepared::PreparedCircuit;
use super::questions::Runner;
use crate::WordList;
use crate::encoding::{Reading, table_of_words, word_verdicts};
use crate::system::threads;

impl Runner {
    /// The verdicts of [`Self::run_list`], on this thread alone, if one quick pass through a circuit
    /// that is ready gives them all. The words must be of the runner's group.
    pub(crate) fn verdicts_if_quick(&mut self, words: &WordList) -> Option<Vec<bool>> {
        let codes = words.plain_words()?;
        let prepared = self.ready_exact_circuit(codes.clone().map(<[u8]>::len))?;
        if !prepared.is_quick(codes.len()) {
            return None;
        }
        let inputs = table_of_words(prepared.circuit().inputs() as usize, codes);
        let outputs = threads::on_this_thread(|| prepared.run(&inputs)).ok()?;
        (0..inputs.len()).map(word_verdicts(&outputs)).collect()
    }

    /// The circuit for plain words of these lengths, if they share one, and it is ready and has no
    /// budget that could run out.
    fn ready_exact_circuit(
        &mut self,
        lengths: impl Iterator<Item = usize> + Clone,
    ) -> Option<PreparedCircuit> {
        let job = self.job(Reading::Verdict).ok()?;
        let input = job.input_spec();
        let smallest = input.size_for_plain_letters(lengths.clone().min()?)?;
        let largest = input.size_for_plain_letters(lengths.max()?)?;
        if class(smallest) != class(largest) {
            return None;
        }
        let request = Request {
            fixed_word: None,
            size: largest,
            failures: Failures::default(),
        };
        let prepared = choose_ready(&mut self.cache, &job, &request, largest)?.prepared;
        let spec = prepared.circuit().spec();
        (spec.nodes.is_none() && spec.rings.is_none()).then_some(prepared)
    }
}
