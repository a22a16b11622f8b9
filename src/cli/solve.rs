//! `britton solve`: the word problem by the sequential solver.

use super::failure::Outcome;
use super::options::{Notation, WordSources, help_with_conventions};
use super::report::{Report, triviality};
use crate::input::{Batch, Content};
use crate::solver::Solver;

/// Lines read before any is answered, if they are there to be read.
const BATCH_LINES: usize = 4096;

/// Decide whether words are trivial, without gates
///
/// Prints one line per word: trivial or nontrivial, a tab, and the word.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton solve baBT '[a, a^t]'",
    "britton solve -g 'BS(2,4)' 't^(2^80) a^2 t^-(2^80) = a^(2^(2^80 + 1))'",
    "britton solve -g 'G(2,6)' --file words.txt",
]))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    notation: Notation,
}

pub(super) fn run(Arguments { sources, notation }: Arguments) -> Outcome {
    let (mut input, mut report) = (sources.open(), Report::new());
    let (group, convention) = notation.resolve();
    let mut solver = Solver::new(group);
    let mut batch = Batch::new(group, convention, 0);
    while batch.refill(&mut input, 1, BATCH_LINES) {
        for item in batch.items() {
            let solved = match item.content {
                Content::Codes(codes) => solver.is_trivial(codes),
                Content::Compressed(word) => solver.is_trivial_word(word),
                Content::Bad(complaint) => {
                    report.error(complaint, item.echo)?;
                    continue;
                }
            };
            match solved {
                Ok(trivial) => report.verdict(triviality(trivial), item.echo)?,
                Err(error) => report.error(&item.place.complaint(error), item.echo)?,
            }
        }
        report.flush()?;
    }
    report.finish(input)
}
