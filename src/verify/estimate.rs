//! How long a check will take, and whether that is too long.

use crate::error::{Error, Result, Term, message};
use crate::system::figures::duration;
use crate::{Settings, limits};

/// The seconds of a check on one core, in three parts.
#[derive(Default)]
pub(super) struct Estimate {
    /// For drawing the samples that come before the first case, on one thread.
    pub(super) skipping: f64,
    /// For drawing the cases themselves, if that too takes one thread.
    pub(super) drawing: f64,
    /// For the rest, which all threads share.
    pub(super) checking: f64,
}

impl Estimate {
    /// Refuses a check that would take too long, and announces a long one. `cases` says how many
    /// there are, and of what.
    pub(super) fn refuse_or_announce(&self, cases: &str, settings: &Settings) -> Result<()> {
        let serial = self.skipping + self.drawing;
        let on_one_core = serial + self.checking;
        let on_all_threads = serial + self.checking / rayon::current_num_threads() as f64;
        let is_mostly_skipping = self.skipping > self.drawing + self.checking;

        let time = duration(on_one_core);
        let estimate = format!("checking {cases} would take about {time} on one core");
        let advice = if is_mostly_skipping {
            message!(
                "most of that time goes into drawing the earlier words again, so give each job its \
                 own {} instead",
                Term::Seed
            )
        } else {
            message!("{} splits the work", Term::Shard)
        };
        if on_one_core > limits::VERIFY_SECONDS && !settings.force {
            return Err(Error::limit(message!(
                "{}, and the limit is {}; {}, and {} overrides the limit",
                estimate,
                duration(limits::VERIFY_SECONDS),
                advice,
                Term::Force
            )));
        }
        if on_all_threads > limits::QUIET_SECONDS {
            settings.note(if is_mostly_skipping {
                message!("{}; {}", estimate, advice)
            } else {
                message!(
                    "checking {} will take about {}",
                    cases,
                    duration(on_all_threads)
                )
            });
        }
        Ok(())
    }
}
