//! `britton verify`: a circuit against the sequential solver, with which it shares no code.

use std::io::{self, Write};

use super::choice::{CircuitOptions, HEADING, SimulationOptions};
use super::failure::{Failure, Outcome};
use super::lines::triviality;
use super::options::{NotationOptions, help_with_conventions};
use super::signals;
use crate::circuit::Problem;
use crate::{Check, Mismatch, Notation, Shard, Spec, Verification, Word};

/// Check a circuit against the solver
///
/// Prints how many words were checked, how many a budget left unknown, and how many are trivial.
/// If the two disagree on a word, it is shrunk and printed, and the exit status is 1. An
/// interrupted check prints its counts so far, and how to go on. A circuit for conjugacy is checked
/// on pairs of words, and a block on numbers, against integer arithmetic.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton verify -n 64 --count 10000",
    "britton verify -n 8 -g 'G(2,4)' --exhaustive",
    "britton verify -n 14 --exhaustive --shard 7/100",
    "britton verify -n 16 --conjugacy",
    "britton verify -n 4 --block sort --exhaustive",
]))]
pub(super) struct Arguments {
    /// Take all 6^N words of N letters (4^N in BS(p,pq)), or all inputs of another kind, and not a sample
    #[arg(long, conflicts_with_all = ["count", "seed"])]
    exhaustive: bool,
    /// How many hard inputs to take; plain words are those that `sample` prints
    #[arg(short, long, default_value_t = 1024)]
    count: u64,
    /// The same seed gives the same words
    #[arg(short, long, default_value_t = 0)]
    seed: u64,
    /// Check only part K of N, counting from 1; the parts' counts add up
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Leave out the first N words, to go on after an interruption
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    skip: u64,
    #[command(flatten)]
    notation: NotationOptions,
    /// The input length
    #[arg(
        short,
        value_name = "N",
        required_unless_present = "circuit",
        help_heading = HEADING
    )]
    n: Option<u64>,
    #[command(flatten)]
    circuit: CircuitOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let notation = &arguments.notation.get();
    let chosen = arguments.circuit.choose(arguments.n)?.read_in(notation)?;
    let spec = chosen.spec().clone();
    let mut runner = chosen.runner(arguments.simulation.settings(), notation)?;
    let check = if arguments.exhaustive {
        Check::exhaustive()
    } else {
        Check::sample(arguments.count, arguments.seed)
    };
    signals::stop_by_cancelling();
    let found = runner.verify(&check.with_shard(arguments.shard).with_skip(arguments.skip))?;
    if let Some(mismatch) = &found.mismatch {
        return report_mismatch(mismatch, &spec, notation);
    }
    print_counts(&found, &spec)?;
    if found.left == 0 {
        return Ok(());
    }
    writeln!(io::stdout(), "left: {}", found.left)?;
    Err(Failure::Failed(format!(
        "interrupted; to go on, give the same command --skip {}, and add up the counts",
        arguments.skip + found.words
    )))
}

fn print_counts(found: &Verification, spec: &Spec) -> io::Result<()> {
    let mut out = io::stdout();
    let inputs = match spec.problem {
        Problem::Block(_) => "inputs",
        Problem::Conjugacy => "pairs",
        _ => "words",
    };
    writeln!(out, "{inputs}: {}", found.words)?;
    writeln!(out, "unknown: {}", found.unknown)?;
    if spec.is_conjugacy() {
        writeln!(out, "conjugate: {}", found.trivial)?;
    } else if !spec.is_block() {
        writeln!(out, "trivial: {}", found.trivial)?;
    }
    Ok(())
}

fn report_mismatch(mismatch: &Mismatch, spec: &Spec, notation: &Notation) -> Outcome {
    let input = match mismatch {
        Mismatch::Word(word) => show_input(word, spec, notation),
        Mismatch::Pair(pair) => {
            let second = show_input(&pair[1], spec, notation);
            format!("{}\t{second}", notation.display(&pair[0]))
        }
        Mismatch::Numbers { numbers, .. } => numbers.clone(),
    };
    let fault = match mismatch {
        Mismatch::Word(word) => {
            let is_trivial = word.is_trivial()?;
            let circuit = triviality(Some(!is_trivial));
            let solver = triviality(Some(is_trivial));
            format!("the circuit says {circuit}, and the solver {solver},")
        }
        Mismatch::Pair(_) => "the circuit and the solver differ".to_owned(),
        Mismatch::Numbers { output, .. } => format!("the output {output} is wrong"),
    };
    writeln!(io::stdout(), "mismatch: {input}")?;
    Err(Failure::Failed(format!("{fault} on {input}")))
}

/// Plain words are spelt out, because a fault often depends on where each letter stands.
fn show_input(word: &Word, spec: &Spec, notation: &Notation) -> String {
    const ONE_BLANK: &[u8] = &[0];
    let takes_letters = !spec.is_solitar() && spec.towers.is_none();
    match word.codes().filter(|_| takes_letters) {
        Some(codes) if codes.is_empty() => notation.spell(word.group(), ONE_BLANK),
        Some(codes) => notation.spell(word.group(), &codes),
        None => notation.display(word).to_string(),
    }
}
