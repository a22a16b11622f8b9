//! `britton run`: the word problem by simulated gates. Words reach the inputs as they were typed,
//! and every verdict is the value of an output wire.

use std::io::{self, Write};

use super::choice::{Chosen, CircuitOptions, HEADING, SimulationOptions, hide};
use super::failure::{Failure, Outcome, tell};
use super::lines::{BATCH_LINES, answer_lines, triviality};
use super::options::{NotationOptions, WordSources, help_with_conventions};
use crate::cli::input::{Answerer, Layout};
use crate::encoding::Reading;
use crate::{Circuit, limits};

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
    #[arg(long, conflicts_with_all = ["nodes", "towers", "circuit"], help_heading = HEADING)]
    exact: bool,
    #[command(flatten)]
    circuit: CircuitOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let (notation, simulation) = (&arguments.notation.get(), &arguments.simulation);
    let chosen = arguments.circuit.choose(arguments.n)?;
    if arguments.bits {
        return run_bits(chosen.build()?, arguments);
    }
    let chosen = chosen.without_conjugacy()?;
    let (spec, settings) = (chosen.spec().clone(), simulation.settings());
    if arguments.trace && spec.is_solitar() {
        return Err(Failure::Refused(format!(
            "{spec} has no levels for --trace to show"
        )));
    }
    let mut runner = chosen.runner(settings.with_exact(arguments.exact), notation)?;
    let (reading, answerer) = match arguments.trace {
        true => (Reading::Levels, Answerer::Gates(TRACED_LINES)),
        false => (Reading::Verdict, Answerer::Gates(BATCH_LINES)),
    };
    if spec.is_block() {
        let numbers = arguments.sources.open().text(limits::OPERAND_BYTES)?;
        let outputs = runner.read_block(&numbers, reading)?;
        for (name, digits) in outputs.stages {
            let digits: String = digits.iter().map(|digit| format!(" {digit:>2}")).collect();
            tell(format_args!("{name}{digits}"));
        }
        for (name, values) in outputs.results {
            writeln!(io::stdout(), "{name}\t{}", values.join(" "))?;
        }
        return Ok(());
    }
    // What is wrong with the options is refused before any line is read.
    runner.ask_words(std::iter::empty(), reading)?;
    let reader = arguments.sources.reader(spec.group(), notation);
    answer_lines(
        reader,
        answerer,
        simulation.reads_ahead(),
        |batch, report| {
            let answers = runner.ask_words(batch.words(), reading)?;
            report.print_schedule(batch, answers, |report, item, answer| {
                report.line(triviality(answer.verdict()), item.echo())?;
                let text = answer.trace(notation).unwrap_or_default();
                text.lines().try_for_each(|line| report.tell(line))
            })
        },
    )
}

fn run_bits(circuit: Circuit, arguments: Arguments) -> Outcome {
    let (notation, simulation) = (&arguments.notation.get(), &arguments.simulation);
    let mut reader = arguments.sources.reader(circuit.spec().group(), notation);
    reader.layout = Layout::Bits(circuit.inputs());
    let mut runner = Chosen::Saved(circuit).runner(simulation.settings(), notation)?;
    // A circuit that is too large is refused before any line is read.
    runner.evaluate(&[[false]; 0])?;
    let answerer = Answerer::Gates(BATCH_LINES);
    answer_lines(
        reader,
        answerer,
        simulation.reads_ahead(),
        |batch, report| {
            let mut rows = runner
                .evaluate(&batch.rows().collect::<Vec<_>>())?
                .into_iter();
            report.print(
                batch,
                |_| Ok(rows.next().map(Ok)),
                |report, item, row| {
                    let row: String = row
                        .into_iter()
                        .map(|bit| if bit { '1' } else { '0' })
                        .collect();
                    report.line(&row, item.echo())
                },
            )
        },
    )
}
