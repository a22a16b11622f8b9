//! `britton solve`: the word problem by the sequential solver.

use super::failure::Outcome;
use super::lines::answer_lines;
use super::options::{
    GroupOption, NotationOptions, ThreadsOption, WordSources, help_with_conventions,
};
use crate::algebra::Solver;
use crate::cli::input::Answerer;

/// Decide whether words are trivial, without gates
///
/// Prints one line per word: trivial or nontrivial, a tab, and the word.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton solve baBT '[a, a^t]'",
    "britton solve -g 'BS(2,4)' 't^(2^80) a^2 t^-(2^80) = a^(2^(2^80 + 1))'",
    "britton solve -g 'G(2,6)' --file words.txt",
]))]
#[command(mut_arg("style", |flag| flag.hide(true)))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    group: GroupOption,
    #[command(flatten)]
    notation: NotationOptions,
    #[command(flatten)]
    threads: ThreadsOption,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let reader = (arguments.sources).reader(arguments.group.get(), &arguments.notation.get());
    let group = reader.group;
    let threads = arguments.threads.get();
    answer_lines(reader, Answerer::Solver, threads, |batch, report| {
        let mut solver = Solver::new(group);
        let verdicts = batch.words().map(|word| word.is_trivial(&mut solver));
        report.print_verdicts(batch, verdicts);
        Ok(())
    })
}
