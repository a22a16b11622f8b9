//! The one checking loop.

use super::cases::{Cases, Rounds};
use super::check::Check;
use super::findings::{Mismatch, Verification};
use super::kinds::cases_for;
use super::words::shrink_word;
use crate::error::{ErrorKind, Result};
use crate::runner::ExactRunner;
use crate::{Runner, Settings};

impl Runner {
    /// Compares the circuit with the sequential solver or its arithmetic. The spec needs a length.
    /// If the observer cancels the check, the result has the counts so far.
    ///
    /// ```
    /// use britton::{Check, Group, Runner};
    ///
    /// let mut runner = Runner::of_circuit(Group::default().circuit(6)?, Default::default());
    /// let found = runner.verify(&Check::exhaustive())?;
    /// assert!(found.mismatch.is_none());
    /// assert_eq!((found.words, found.trivial), (46_656, 1128));
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn verify(&mut self, check: &Check) -> Result<Verification> {
        let settings = self.settings().clone();
        settings.on_threads(|| verify(self, check, &settings))
    }
}

fn verify(runner: &mut Runner, check: &Check, settings: &Settings) -> Result<Verification> {
    let mut cases = cases_for(runner.spec(), check.sample)?;
    let numbers = check.numbers(cases.total())?;
    let count = numbers.end - numbers.start;
    let mut runner = runner.exact()?;
    let rounds = cases.plan(numbers.clone(), &mut runner)?;
    let description = format!("{count} {}", rounds.noun);
    rounds.estimate.refuse_or_announce(&description, settings)?;

    let mut found = Verification {
        left: count,
        ..Verification::default()
    };
    let ended = check_rounds(&mut *cases, numbers.start, &rounds, &mut runner, &mut found);
    match ended {
        Err(error) if error.kind() != ErrorKind::Cancelled => Err(error),
        _ => Ok(found),
    }
}

/// Checks the cases from the number `first` on, until none is left or one is wrong. Whatever ends
/// this, the counts are those of the first `found.words` cases, so a check can go on from there.
fn check_rounds(
    cases: &mut dyn Cases,
    first: u64,
    rounds: &Rounds,
    runner: &mut ExactRunner,
    found: &mut Verification,
) -> Result<()> {
    let settings = runner.settings().clone();
    cases.skip(first, &settings)?;
    let _task = settings.task(rounds.noun, Some(found.left));
    while found.left > 0 && found.mismatch.is_none() {
        let start = first + found.words;
        let end = start + rounds.length.min(found.left);
        found.add(cases.check(start..end, runner)?);
        settings.observer().advance(found.words);
    }
    // If the shrinking is cancelled or fails, the word stands as it is.
    if let Some(Mismatch::Word(word)) = &mut found.mismatch
        && let Ok(shrunk) = shrink_word(word, runner)
    {
        *word = shrunk;
    }
    Ok(())
}
