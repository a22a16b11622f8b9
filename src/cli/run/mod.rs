//! `britton run`: the word problem by simulated gates. Words reach the inputs as they were typed,
//! and every verdict is the value of an output wire.

mod block;
mod desk;
mod fleet;
pub(super) mod ladder;
mod towers;
mod trace;

pub(super) use self::desk::Job;
use self::ladder::Policy;
use super::failure::{Failure, Outcome};
use super::options::{MirrorOption, WordSources, help_with_conventions};
use super::rig::Rig;
use super::saved::Resolved;
use super::solitar;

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
    "britton run --block iterated-addition 13 29 7",
    "britton run -g 'BS(2,4)' 't^(2^80) a^2 t^-(2^80) a^-(2^(2^80+1))'",
]))]
pub(super) struct Arguments {
    #[command(flatten)]
    sources: WordSources,
    #[command(flatten)]
    mirror: MirrorOption,
    /// Show each level's reduced segments and power circuit on standard error, read from the wires
    #[arg(long)]
    trace: bool,
    /// The input length; shorter words are padded [default: that of the longest word, with smaller
    /// circuits for much shorter ones]
    #[arg(short, value_name = "N", help_heading = "Choosing a circuit")]
    n: Option<u64>,
    /// Use the exact C_n, however large
    #[arg(long, conflicts_with_all = ["nodes", "towers"], help_heading = "Choosing a circuit")]
    exact: bool,
    #[command(flatten)]
    rig: Rig,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Arguments {
        sources,
        mirror,
        trace,
        n,
        exact,
        rig,
    } = arguments;
    let (Resolved { options, n, saved }, simulation) = (rig.start(n)?, rig.simulation);
    let named = options.group.group;
    if trace && (options.block.is_some() || named.is_baumslag_solitar()) {
        return Err(Failure::Refused(format!(
            "{} has no levels for --trace to show",
            options.name("n")
        )));
    }
    if let Some(block) = options.block {
        return block::run(block, sources.open(), n, &options, saved, simulation);
    }
    if named.is_baumslag_solitar() {
        let fleet = solitar::Fleet::new(options, n, saved, simulation, false)?;
        return solitar::answer_lines(fleet, sources, mirror.convention());
    }
    let policy = Policy {
        circuit: options,
        simulation,
        exact,
        probes: trace,
    };
    let convention = mirror.convention();
    Job {
        policy,
        n,
        saved,
        convention,
        reduces: false,
    }
    .run(sources)
}
