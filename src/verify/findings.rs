//! What a check finds: on one case, in one round, and in all.

use crate::Word;
use crate::error::Result;

/// What [`Runner::verify`](crate::Runner::verify) has found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Verification {
    /// The words, pairs or lists of operands that were checked.
    pub words: u64,
    /// Those that the circuit or the solver left open, or that a block does not take.
    pub unknown: u64,
    /// Those that are trivial, or conjugate.
    pub trivial: u64,
    /// The words that were not reached, because the check was cancelled or found a mismatch.
    pub left: u64,
    /// An input on which circuit and solver differ. The check ends at the first.
    pub mismatch: Option<Mismatch>,
}

/// An input on which a circuit is wrong.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "a check finds at most one")]
pub enum Mismatch {
    /// A word, which has been shrunk.
    Word(Word),
    /// Two words, of which the first may be the circuit's fixed one.
    Pair(Box<[Word; 2]>),
    /// Operands of a block.
    #[non_exhaustive]
    Numbers {
        /// As [`Runner::run_block`](crate::Runner::run_block) reads them.
        numbers: String,
        /// The name of an output that is wrong.
        output: String,
    },
}

/// What one case has shown.
pub(super) enum Finding {
    /// The circuit has rightly given this verdict. A block's outputs count as `false`.
    Right(bool),
    /// The circuit or the solver has no answer.
    Open,
    Wrong(Box<Mismatch>),
}

impl Finding {
    /// The solver is asked only if the circuit has a verdict, and the mismatch is made only if the
    /// two differ.
    pub(super) fn of_verdicts(
        circuit: Option<bool>,
        solver: impl FnOnce() -> Result<Option<bool>>,
        mismatch: impl FnOnce() -> Mismatch,
    ) -> Result<Finding> {
        let Some(circuit) = circuit else {
            return Ok(Finding::Open);
        };
        Ok(match solver()? {
            None => Finding::Open,
            Some(solver) if solver == circuit => Finding::Right(solver),
            Some(_) => Finding::Wrong(Box::new(mismatch())),
        })
    }
}

/// The counts of one round. They end before its first mismatch.
#[derive(Default)]
pub(super) struct Tally {
    pub(super) cases: u64,
    pub(super) unknown: u64,
    pub(super) trivial: u64,
    pub(super) mismatch: Option<Box<Mismatch>>,
}

impl Tally {
    pub(super) fn of(findings: Vec<Finding>) -> Self {
        let mut tally = Self::default();
        for finding in findings {
            match finding {
                Finding::Right(verdict) => tally.count(Some(verdict)),
                Finding::Open => tally.count(None),
                Finding::Wrong(mismatch) => {
                    tally.mismatch = Some(mismatch);
                    break;
                }
            }
        }
        tally
    }

    /// Counts a case whose verdict is right, or missing.
    #[inline]
    pub(super) fn count(&mut self, verdict: Option<bool>) {
        self.cases += 1;
        self.unknown += u64::from(verdict.is_none());
        self.trivial += u64::from(verdict == Some(true));
    }
}

impl Verification {
    pub(super) fn add(&mut self, round: Tally) {
        self.words += round.cases;
        self.left -= round.cases;
        self.unknown += round.unknown;
        self.trivial += round.trivial;
        self.mismatch = round.mismatch.map(|mismatch| *mismatch);
    }
}
