//! `britton reduce`: Britton-reduced words by the sequential solver, or from a circuit's outputs.

use super::choice::{Chosen, CircuitOptions, HEADING, SimulationOptions, hide, needs_gates};
use super::failure::Outcome;
use super::lines::{BATCH_LINES, answer_lines};
use super::options::{NotationOptions, WordSources, help_with_conventions};
use crate::Group;
use crate::algebra::Solver;
use crate::cli::input::Answerer;
use crate::encoding::Reading;

/// Britton-reduce words, by the solver or by a circuit
///
/// Prints one line per word: a reduced word for the same element, a tab, and the input. The
/// reduced word may have towers as exponents, and parses back. The identity is 1.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton reduce 'b t^100 a t^-100 b^-1'",
    "britton reduce --normal 't a' 'a^2 t'",
    "britton reduce -g 'BS(2,4)' 't^-2 a^4 t^2'",
    "britton reduce --gates -g 'BS(2,4)' 't^-(2^99) a^(2^(2^80)) t^(2^99)'",
]))]
#[command(mut_args(needs_gates), mut_args(hide(&["conjugacy", "conjugate_to", "block", "reduced", "uniform", "schema"])))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    notation: NotationOptions,
    /// Print normal forms, which are alike exactly for equal elements
    #[arg(long, conflicts_with = "gates")]
    normal: bool,
    /// Send the words through a simulated circuit, and decode the reduced words from its outputs
    #[arg(long)]
    gates: bool,
    /// The input length; shorter words are padded [default: what the words need]
    #[arg(short, value_name = "N", help_heading = HEADING)]
    n: Option<u64>,
    #[command(flatten)]
    circuit: CircuitOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let chosen = arguments.circuit.choose(arguments.n)?;
    if arguments.gates {
        by_gates(chosen, arguments)
    } else {
        by_solver(chosen.spec().group(), arguments)
    }
}

fn by_solver(group: Group, arguments: Arguments) -> Outcome {
    let notation = arguments.notation.get();
    let reader = arguments.sources.reader(group, &notation);
    let reduce = if arguments.normal {
        Solver::normal_form
    } else {
        Solver::reduce
    };
    let threads = arguments.simulation.threads.get();
    answer_lines(reader, Answerer::Solver, threads, |batch, report| {
        let mut solver = Solver::new(group);
        let words = batch.words().map(|word| word.to_word(group));
        let reduced = words.map(|word| reduce(&mut solver, &word));
        report.print(batch, reduced, |report, item, word| {
            report.line(&notation.display(&word).to_string(), item.echo());
        });
        Ok(())
    })
}

fn by_gates(chosen: Chosen, arguments: Arguments) -> Outcome {
    let notation = arguments.notation.get();
    let reader = arguments.sources.reader(chosen.spec().group(), &notation);
    let chosen = chosen.without_conjugacy()?;
    let reducing = chosen.map(|spec| spec.with_reduced(true));
    let mut runner = reducing.runner(arguments.simulation.settings(), &notation)?;
    // What is wrong with the options is refused before any line is read.
    runner.ask_words(std::iter::empty(), Reading::Word)?;
    let answerer = Answerer::Gates(BATCH_LINES);
    let threads = runner.settings().threads();
    answer_lines(reader, answerer, threads, |batch, report| {
        let mut runner = runner.share();
        let answers = runner.ask_words(batch.words(), Reading::Word)?;
        report.print_schedule(batch, answers, |report, item, answer| match answer.word() {
            Some(word) => report.line(&notation.display(word).to_string(), item.echo()),
            None => report.line("unknown", item.echo()),
        });
        Ok(())
    })
}
