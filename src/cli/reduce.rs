//! `britton reduce`: Britton-reduced words by the sequential solver, or from a circuit's outputs.

use super::failure::Outcome;
use super::options::{MirrorOption, WordSources, help_with_conventions};
use super::report::Report;
use super::rig::Rig;
use super::run::Job;
use super::run::ladder::Policy;
use super::solitar;
use crate::solver::Solver;

/// Britton-reduce words, by the solver or by a circuit
///
/// Prints one line per word: a reduced word for the same element, a tab, and the input. The
/// reduced word may have towers as exponents, and parses back. The identity is 1.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton reduce 'b t^100 a t^-100 b^-1'",
    "britton reduce -g 'BS(2,4)' 't^-2 a^4 t^2'",
    "britton reduce --gates -g 'BS(2,4)' 't^-(2^99) a^(2^(2^80)) t^(2^99)'",
]))]
#[command(group = clap::ArgGroup::new("simulated").multiple(true).requires("gates").args([
    "n", "circuit", "nodes", "general", "reduced", "towers", "expand_oracle", "result_nodes", "explicit", "threads", "force",
]))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    mirror: MirrorOption,
    /// Send the words through a simulated circuit, and decode the reduced words from its outputs
    #[arg(long)]
    gates: bool,
    /// The input length; shorter words are padded [default: what the words need]
    #[arg(short, value_name = "N", help_heading = "Choosing a circuit")]
    n: Option<u64>,
    #[command(flatten)]
    rig: Rig,
}

fn by_gates(arguments: Arguments) -> Outcome {
    let (group, saved) = arguments.rig.start()?;
    let (options, simulation) = (arguments.rig.options, arguments.rig.simulation);
    if !group.is_baumslag_solitar() {
        let policy = Policy {
            circuit: options,
            simulation,
            exact: false,
            probes: false,
        };
        let (n, convention) = (
            arguments.n.map(|n| n as usize),
            arguments.mirror.convention(),
        );
        return Job {
            policy,
            n,
            saved,
            convention,
            reduces: true,
        }
        .run(arguments.sources);
    }
    let fleet = solitar::Fleet::new(
        options,
        arguments.n,
        saved.map(|saved| saved.0),
        simulation,
        true,
    )?;
    solitar::answer_lines(fleet, arguments.sources, arguments.mirror.convention())
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    if arguments.gates {
        return by_gates(arguments);
    }
    let (group, convention) = (
        arguments.rig.options.group.group,
        arguments.mirror.convention(),
    );
    let (mut input, mut report) = (arguments.sources.open(), Report::new());
    let (mut solver, mut echo) = (Solver::new(group), Vec::new());
    while let Some(line) = input.next_line() {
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
    report.finish(input)
}
