//! The one loop of the commands that answer line by line: a verdict, a tab and the input. A bad line
//! is answered too, so that output and input stay in step, and it decides the exit status at the end.
//!
//! The calling thread reads the input in batches. Each of the [`workers`] answers a whole batch at a
//! time into a [`Report`], and the [`printer`] puts the reports in order.

mod printer;
mod report;
#[cfg(test)]
mod tests;
mod workers;

use std::thread;

use self::printer::Printer;
pub(super) use self::report::Report;
use self::workers::Workers;
use super::failure::{Failure, Outcome};
use crate::cli::input::{Answerer, Batch, Reader};

/// The most lines that go to the circuits together.
pub(super) const BATCH_LINES: usize = 1 << 14;

/// Answers every line, on up to so many `threads`. With one, this thread does all the work.
///
/// If `answer` fails or the output cannot be written, the process ends at once, after the answers
/// to all earlier lines.
pub(super) fn answer_lines(
    reader: Reader,
    answerer: Answerer,
    threads: usize,
    answer: impl Fn(&Batch, &mut Report) -> Outcome + Sync,
) -> Outcome {
    let printer = Printer::of_standard_streams();
    thread::scope(|scope| {
        let mut workers = Workers::new(scope, threads, &printer, &answer);
        reader.read_unparsed(answerer, &mut |batch| {
            workers.answer(batch);
            true
        })
    })?;
    match printer.bad_lines() {
        0 => Ok(()),
        1 => Err(Failure::Refused("1 line was not answered".to_owned())),
        count => Err(Failure::Refused(format!("{count} lines were not answered"))),
    }
}

/// The verdict on a word.
pub(super) fn triviality(verdict: Option<bool>) -> &'static str {
    match verdict {
        Some(true) => "trivial",
        Some(false) => "nontrivial",
        None => "unknown",
    }
}
