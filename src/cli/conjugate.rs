//! `britton conjugate`: the conjugacy problem, by the solver or by the circuits of Theorem C.

use std::ffi::OsString;
use std::path::PathBuf;

use super::choice::{
    Chosen, CircuitOptions, GroupAndBudget, HEADING, Kind, SimulationOptions, hide, needs_gates,
};
use super::failure::{Failure, Outcome, flag};
use super::lines::{BATCH_LINES, Report, answer_lines};
use super::options::{self, FormatOptions, NotationOptions, help_with_conventions};
use crate::circuit::Problem;
use crate::cli::input::{Answerer, Format, Item, Layout, Reader};
use crate::{Answer, Group, Notation, Runner, Spec};

/// Decide whether two words are conjugate
///
/// Prints one line per pair. `conjugate` is followed by a tab and a checked word z with
/// z^-1 U z = V, or by ? if z is too long to write down. `not-conjugate` and `unknown` are followed
/// by a tab and the pair. Only two words that are both conjugate into BS(p,pq) can be `unknown`, and
/// for the solver only if their exponents are towers.
///
/// With --gates a simulated circuit gives the verdict, and the pair follows it. Each circuit is
/// named on standard error, with its size and depth.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton conjugate a bttaTTB",
    "britton conjugate -g 'G(2,4)' --file pairs.txt",
    "britton conjugate --gates BBaT BaTB",
    "britton conjugate --gates --fixed a bttaTTB",
]))]
#[command(mut_args(needs_gates), mut_args(hide(&["uniform", "schema"])))]
#[command(mut_arg("nodes", |flag| flag.help("A budgeted circuit, whose power circuit holds K nodes; it may answer unknown")))]
#[command(mut_arg("general", |flag| flag.help("Make every level but the first the general one, node merging included")))]
pub(super) struct Arguments {
    /// The words U and V; a lone - reads pairs from standard input
    #[arg(value_names = ["U", "V"], num_args = 1..=2, action = clap::ArgAction::Set)]
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    words: Vec<OsString>,
    /// Read two words a line, parted by a tab or ~, from this file; - is standard input
    #[arg(short, long, value_name = "FILE")]
    file: Vec<PathBuf>,
    #[command(flatten)]
    format: FormatOptions,
    #[command(flatten)]
    notation: NotationOptions,
    /// Send the pairs through a simulated circuit; it prints no conjugator
    #[arg(long)]
    gates: bool,
    /// The length of each input word; shorter ones are padded [default: as the pairs need]
    #[arg(short, value_name = "N", help_heading = HEADING)]
    n: Option<u64>,
    /// Use the exact circuit, however large
    #[arg(long, conflicts_with_all = ["nodes", "rings", "circuit"], help_heading = HEADING)]
    exact: bool,
    #[command(flatten)]
    circuit: CircuitOptions<GroupAndBudget, FixedOption>,
    #[command(flatten)]
    simulation: SimulationOptions,
}

#[derive(clap::Args)]
struct FixedOption {
    /// Use the circuit compiled for U, which in G(1,q) answers for every V
    #[arg(long, help_heading = HEADING)]
    fixed: bool,
}

impl Kind for FixedOption {
    fn spec(&self, group: Group) -> Spec {
        if self.fixed {
            // The runner puts the first word of each pair in the place of this one.
            Spec::conjugate_to(group, "1")
        } else {
            Spec::conjugacy(group)
        }
    }
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let notation = arguments.notation.get();
    let chosen = arguments.circuit.choose(arguments.n)?;
    let format = arguments.format.get();
    let are_apart = arguments.words.len() == 2 && format == Format::Lines;
    let reader = Reader {
        input: options::open(arguments.words, arguments.file, format),
        group: chosen.spec().group(),
        notation: notation.clone(),
        layout: if are_apart {
            Layout::PairsApart
        } else {
            Layout::Pairs
        },
    };
    if !arguments.gates {
        return by_solver(reader, &notation, arguments.simulation.threads.get());
    }
    if let Chosen::Saved(circuit) = &chosen
        && arguments.circuit.kind.fixed
        && !matches!(circuit.spec().problem, Problem::ConjugateTo(_))
    {
        return Err(Failure::Refused(format!(
            "{circuit} was compiled without --conjugate-to"
        )));
    }
    let settings = arguments.simulation.settings().with_exact(arguments.exact);
    let mut runner = chosen.runner(settings, &notation)?;
    by_gates(reader, &mut runner)
}

fn by_solver(reader: Reader, notation: &Notation, threads: usize) -> Outcome {
    answer_lines(reader, Answerer::Solver, threads, |batch, report| {
        let mut pairs = batch.pairs();
        let next = |report: &mut Report| {
            // Even a short pair may be slow, and must not hold back the answers before it.
            report.flush();
            pairs.next().map(|[u, v]| u.conjugacy(v))
        };
        report.print_from(batch, next, |report, item, answer| {
            if answer.verdict() != Some(true) {
                return print(report, item, &answer, item.echo());
            }
            let conjugator = match answer.word() {
                Some(word) => notation.display(word).to_string(),
                None => "?".to_owned(),
            };
            print(report, item, &answer, conjugator.as_bytes());
        });
        Ok(())
    })
}

fn by_gates(reader: Reader, runner: &mut Runner) -> Outcome {
    // What is wrong with the options is refused before any line is read.
    runner.ask_pairs(std::iter::empty())?;
    let answerer = Answerer::Gates(BATCH_LINES);
    let threads = runner.settings().threads();
    answer_lines(reader, answerer, threads, |batch, report| {
        let mut runner = runner.share();
        let answers = runner.ask_pairs(batch.pairs())?;
        report.print_schedule(batch, answers, |report, item, answer| {
            print(report, item, &answer, item.echo());
        });
        Ok(())
    })
}

/// Prints a verdict and the rest of its line, and any reason on standard error.
fn print(report: &mut Report, item: Item, answer: &Answer, rest: &[u8]) {
    let verdict = match answer.verdict() {
        Some(true) => "conjugate",
        Some(false) => "not-conjugate",
        None => "unknown",
    };
    report.line(verdict, rest);
    if let Some(reason) = answer.spelled_reason(flag) {
        report.tell(format_args!("note: {}", item.place().complaint(reason)));
    }
}
