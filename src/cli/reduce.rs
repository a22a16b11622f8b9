//! `britton reduce`: Britton-reduced words by the sequential solver, or from a circuit's outputs.

use super::failure::{Failure, Outcome};
use super::options::{MirrorOption, WordSources, help_with_conventions};
use super::report::Report;
use super::rig::Rig;
use super::run::Job;
use super::run::ladder::Policy;
use super::saved::Resolved;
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
    "n", "circuit", "nodes", "general", "reduced", "towers", "expand_oracle", "result_nodes",
    "conjugacy", "conjugate_to", "block", "explicit", "threads", "force",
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
    let Arguments { sources, rig, .. } = arguments;
    let Resolved {
        mut options,
        n,
        saved,
    } = rig.start(arguments.n)?;
    let convention = arguments.mirror.convention();
    if let Some(saved) = saved.as_ref().filter(|_| !options.reduced) {
        return Err(Failure::Refused(format!(
            "{} was compiled without --reduced",
            saved.name
        )));
    }
    options.reduced = true;
    if options.group.group.is_baumslag_solitar() {
        let fleet = solitar::Fleet::new(options, n, saved, rig.simulation, true)?;
        return solitar::answer_lines(fleet, sources, convention);
    }
    let policy = Policy {
        circuit: options,
        simulation: rig.simulation,
        exact: false,
        probes: false,
    };
    let job = Job {
        policy,
        n,
        saved,
        convention,
        reduces: true,
    };
    job.run(sources)
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    if arguments.gates {
        return by_gates(arguments);
    }
    let (group, convention) = (
        arguments.rig.selection.typed.group.group,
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
