//! `britton run`: the word problem by simulated gates. Words reach the inputs as they were typed,
//! and every verdict is the value of an output wire.

use std::io::{self, Write};

use super::choice::{Chosen, CircuitOptions, HEADING, SimulationOptions, hide};
use super::failure::{Failure, Outcome, tell};
use super::lines::{BATCH_LINES, answer_lines, triviality};
use super::options::{NotationOptions, WordSources, help_with_conventions};
use crate::cli::input::{Answerer, Layout};
use crate::encoding::Reading;
use crate::{Circuit, Group, Runner, limits};

/// The most lines whose wires are held for `--trace`.
const TRACED_LINES: usize = 1024;

/// Decide whether words are trivial, by sending them through a circuit
///
/// Prints one line per word: trivial, nontrivial or unknown, a tab, and the word. The exact circuit
/// C_n is used while it is quick. Longer words go through budgeted circuits, which grow until they
/// give an answer. Large exponents enter as a power circuit. Each circuit is named on standard
/// error, with its size and depth.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton run 'b a B a b A B A A'",
    "britton run --trace -g 'G(1,3)' '[a, a^t]'",
    "britton run 'b a^(2^(2^80)) B t^-(2^(2^80))'",
    "britton sample -n 256 --count 64 | britton run --nodes 32 -",
    "britton run --uniform '[a, a^t]'",
    "britton run --block iterated-addition 13 29 7",
    "britton run --block count -n 5 --bits 10111",
    "britton run -g 'BS(2,4)' 't^(2^80) a^2 t^-(2^80) a^-(2^(2^80+1))'",
]))]
#[command(mut_args(hide(&["conjugacy", "conjugate_to"])))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    notation: NotationOptions,
    /// Show each word's tree, rings and power circuits on standard error, as `explain` does.
    /// For the block `compact`, its rows a_i, e_i, b_i and f_i, highest digit first like its result
    #[arg(long)]
    trace: bool,
    /// Take rows of 0 and 1 in place of words, one bit for each input of any one circuit. Prints the
    /// outputs as such a row, a tab, and the input
    #[arg(long, conflicts_with_all = ["trace", "mirror", "names", "style"])]
    bits: bool,
    /// The input length; shorter words are padded [default: that of the longest word, with smaller
    /// circuits for much shorter ones]
    #[arg(short, value_name = "N", help_heading = HEADING)]
    n: Option<u64>,
    /// Use the exact C_n, however large
    #[arg(long, conflicts_with_all = ["nodes", "rings", "towers", "circuit"], help_heading = HEADING)]
    exact: bool,
    #[command(flatten)]
    circuit: CircuitOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
}

impl Arguments {
    fn reading(&self) -> Reading {
        if self.trace {
            Reading::Levels
        } else {
            Reading::Verdict
        }
    }
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let chosen = arguments.circuit.choose(arguments.n)?;
    if arguments.bits {
        return run_bits(chosen.build()?, arguments);
    }
    let chosen = chosen.without_conjugacy()?;
    let spec = chosen.spec().clone();
    if arguments.trace && spec.is_solitar() {
        return Err(Failure::Refused(format!(
            "{spec} has no levels for --trace to show"
        )));
    }
    let settings = arguments.simulation.settings().with_exact(arguments.exact);
    let mut runner = chosen.runner(settings, &arguments.notation.get())?;
    if spec.is_block() {
        run_block(&mut runner, arguments)
    } else {
        run_words(&mut runner, spec.group(), arguments)
    }
}

fn run_words(runner: &mut Runner, group: Group, arguments: Arguments) -> Outcome {
    let reading = arguments.reading();
    // What is wrong with the options is refused before any line is read.
    runner.ask_words(std::iter::empty(), reading)?;
    let notation = arguments.notation.get();
    let reader = arguments.sources.reader(group, &notation);
    let lines = if arguments.trace {
        TRACED_LINES
    } else {
        BATCH_LINES
    };
    let answerer = Answerer::Gates(lines);
    let threads = runner.settings().threads();
    answer_lines(reader, answerer, threads, |batch, report| {
        let mut runner = runner.share();
        if batch.is_full
            && reading == Reading::Verdict
            && let Some(words) = batch.as_plain_words()
            && let Some(verdicts) = runner.verdicts_if_quick(words)
        {
            report.print_verdicts(batch, verdicts.into_iter().map(Ok));
            return Ok(());
        }
        let answers = runner.ask_words(batch.words(), reading)?;
        report.print_schedule(batch, answers, |report, item, answer| {
            report.line(triviality(answer.verdict()), item.echo());
            if let Some(trace) = answer.trace(&notation) {
                trace.lines().for_each(|line| report.tell(line));
            }
        });
        Ok(())
    })
}

fn run_block(runner: &mut Runner, arguments: Arguments) -> Outcome {
    let reading = arguments.reading();
    let numbers = arguments.sources.open().text(limits::OPERAND_BYTES)?;
    let outputs = runner.read_block(&numbers, reading)?;
    for (name, digits) in outputs.stages {
        let digits: String = digits.iter().map(|digit| format!(" {digit:>2}")).collect();
        tell(format_args!("{name}{digits}"));
    }
    for (name, values) in outputs.results {
        writeln!(io::stdout(), "{name}\t{}", values.join(" "))?;
    }
    Ok(())
}

fn run_bits(circuit: Circuit, arguments: Arguments) -> Outcome {
    let notation = arguments.notation.get();
    let mut reader = arguments.sources.reader(circuit.spec().group(), &notation);
    reader.layout = Layout::Bits(circuit.inputs());
    let mut runner = Chosen::Saved(circuit).runner(arguments.simulation.settings(), &notation)?;
    // A circuit that is too large is refused before any line is read.
    runner.evaluate(&[[false]; 0])?;
    let answerer = Answerer::Gates(BATCH_LINES);
    let threads = runner.settings().threads();
    answer_lines(reader, answerer, threads, |batch, report| {
        let mut runner = runner.share();
        let inputs: Vec<_> = batch.rows().collect();
        let quickly = batch.is_full.then(|| runner.evaluate_if_quick(&inputs));
        let outputs = quickly.flatten().unwrap_or_else(|| {
            report.wait_for_turn();
            runner.evaluate(&inputs)
        });
        let outputs = outputs?.into_iter().map(Ok);
        report.print(batch, outputs, |report, item, row| {
            let digits = row.into_iter().map(|bit| if bit { '1' } else { '0' });
            report.line(&String::from_iter(digits), item.echo());
        });
        Ok(())
    })
}
