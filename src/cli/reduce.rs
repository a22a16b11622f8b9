//! `britton reduce`: Britton-reduced words by the sequential solver.

use super::failure::Outcome;
use super::options::{Notation, WordSources, help_with_conventions};
use super::report::Report;
use crate::solver::Solver;

/// Britton-reduce words, without gates
///
/// Prints one line per word: a reduced word for the same element, a tab, and the input. The
/// reduced word may have towers as exponents, and parses back. The identity is 1.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton reduce 'b t^100 a t^-100 b^-1'",
    "britton reduce -g 'BS(2,4)' 't^-2 a^4 t^2'",
]))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    notation: Notation,
}

pub(super) fn run(Arguments { sources, notation }: Arguments) -> Outcome {
    let (group, convention) = notation.resolve();
    let (mut input, mut report) = (sources.open(), Report::new());
    let (mut solver, mut echo) = (Solver::new(group), Vec::new());
    while let Some(line) = input.next_line()? {
        echo.clear();
        line.echo(&mut echo);
        let reduce = |word| {
            solver
                .reduce(&word)
                .map_err(|error| line.place().complaint(error))
        };
        match line.word(group, convention).and_then(reduce) {
            Ok(reduced) => report.answer(reduced.display(convention), &echo)?,
            Err(complaint) => report.error(&complaint, &echo)?,
        }
        if input.is_drained() {
            report.flush()?;
        }
    }
    report.finish()
}
