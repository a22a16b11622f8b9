//! `britton verify`: a circuit against the sequential solver, with which it shares no code.

mod shrink;
mod solitar;

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::failure::{Failure, Outcome};
use super::machine::{Machine, duration};
use super::options::{MirrorOption, help_with_conventions};
use super::progress;
use super::report::triviality;
use super::rig::Rig;
use super::saved::Resolved;
use super::shard::Shard;
use super::solitar::Fleet;
use crate::sample::Sampler;
use crate::simulation::{push_word, verdict};
use crate::solver::Solver;
use crate::word::{Convention, code};
use crate::{Group, limits};

/// The letters, in all, of the words that are checked at once.
const ROUND_LETTERS: usize = 1 << 19;

/// Check a circuit against the solver
///
/// Prints how many words were checked, how many a budget left unknown, and how many are trivial.
/// If the two disagree on a word, it is shrunk and printed, and the exit status is 1.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton verify -n 64 --count 10000",
    "britton verify -n 8 -g 'G(2,4)' --exhaustive",
    "britton verify -n 14 --exhaustive --shard 7/100",
]))]
pub(super) struct Arguments {
    /// Take all 6^N words of N letters (4^N in BS(p,pq)), and not a sample
    #[arg(long, conflicts_with_all = ["count", "seed"])]
    exhaustive: bool,
    /// How many hard words to take: those that `sample` prints
    #[arg(short, long, default_value_t = 1024)]
    count: u64,
    /// The same seed gives the same words
    #[arg(short, long, default_value_t = 0)]
    seed: u64,
    /// Check only part K of N, counting from 1; the parts' counts add up
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    mirror: MirrorOption,
    /// The input length
    #[arg(
        short,
        value_name = "N",
        required_unless_present = "circuit",
        help_heading = "Choosing a circuit"
    )]
    n: Option<u64>,
    #[command(flatten)]
    rig: Rig,
}

impl Arguments {
    /// The numbers of the words to check, if they have `n` letters from so many.
    fn numbers(&self, n: usize, letters: u64) -> Result<Range<u64>, Failure> {
        let most = limits::EXHAUSTIVE_LETTERS;
        if self.exhaustive && n > most {
            return Err(Failure::Refused(format!(
                "--exhaustive takes -n up to {most}; sample longer words"
            )));
        }
        let total = if self.exhaustive {
            letters.pow(n as u32)
        } else {
            self.count
        };
        Ok(self.shard.map_or(0..total, |shard| shard.part(total)))
    }

    fn admit_time(&self, words: u64, seconds: f64) -> Outcome {
        if seconds > limits::VERIFY_SECONDS && !self.rig.simulation.force {
            return Err(Failure::Refused(format!(
                "checking {words} words would take about {} on one core, and the limit is {}; \
                 --shard K/N splits the work, and --force overrides the limit",
                duration(seconds),
                duration(limits::VERIFY_SECONDS)
            )));
        }
        Ok(())
    }
}

/// What the circuit and the solver say about one word.
#[derive(Clone, Copy)]
struct Verdicts {
    circuit: Option<bool>,
    solver: bool,
}

impl Verdicts {
    fn differ(&self) -> bool {
        self.circuit == Some(!self.solver)
    }
}

struct Checker {
    machine: Machine,
    group: Group,
}

impl Checker {
    fn check<W: AsRef<[u8]> + Sync>(&self, words: &[W]) -> Result<Vec<Verdicts>, Failure> {
        let mut inputs = self.machine.table();
        words
            .iter()
            .for_each(|word| push_word(&mut inputs, word.as_ref()));
        let results = self.machine.run(&inputs)?;
        let verdicts = words.par_iter().enumerate().map_init(
            || Solver::new(self.group),
            |solver, (row, word)| {
                Ok(Verdicts {
                    circuit: verdict(&results, row, &self.machine.chosen.circuit),
                    solver: solver.is_trivial(word.as_ref())?,
                })
            },
        );
        verdicts.collect()
    }

    /// Prints a shrunk form of a word on which the two differ.
    fn mismatch(&self, word: &[u8], convention: Convention) -> Outcome {
        let word = shrink::shrink(word.to_vec(), |words| {
            Ok::<_, Failure>(self.check(words)?.iter().position(Verdicts::differ))
        })?;
        let solver = self.check(&[&word])?[0].solver;
        let letters = code::spell(if word.is_empty() { &[0] } else { &word }, convention);
        writeln!(io::stdout(), "mismatch: {letters}")?;
        Err(Failure::Failed(format!(
            "{} says {}, and the solver {}, on {letters}",
            self.machine.chosen.name,
            triviality(!solver),
            triviality(solver)
        )))
    }
}

/// Appends the words with these numbers, whose digits in base 6 are their letters.
fn enumerate(n: usize, first: u64, count: usize, letters: &mut Vec<u8>) {
    let mut word: Vec<u8> = (0..n)
        .map(|at| 2 + (first / 6u64.pow(at as u32) % 6) as u8)
        .collect();
    for _ in 0..count {
        letters.extend_from_slice(&word);
        for code in &mut word {
            *code = if *code == 7 { 2 } else { *code + 1 };
            if *code != 2 {
                break;
            }
        }
    }
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Arguments {
        exhaustive, rig, ..
    } = &arguments;
    let (Resolved { options, n, saved }, simulation) = (rig.start(arguments.n)?, rig.simulation);
    let group = options.group.group;
    if group.is_baumslag_solitar() {
        let fleet = Fleet::new(options, n, saved, simulation, false)?;
        return solitar::run(&arguments, fleet);
    }
    let n = n.unwrap_or_default();
    options.admit_words(n)?;
    if options.towers.is_some() {
        return Err(Failure::Refused(
            "`verify` has no words for a circuit with --towers; compare `run` with `solve`"
                .to_owned(),
        ));
    }
    let (chosen, n) = (saved.map_or_else(|| options.build(n), Ok)?, n as usize);
    let numbers = arguments.numbers(n, 6)?;
    let words = numbers.end - numbers.start;
    let machine = simulation
        .prepare(chosen, false)
        .map_err(Failure::Refused)?;
    arguments.admit_time(words, machine.seconds(words as usize))?;
    machine.chosen.announce(&machine.chosen.circuit.size());

    let checker = Checker { machine, group };
    let mut sampler = Sampler::new(group, n, arguments.seed)?;
    if !exhaustive {
        (0..numbers.start).for_each(|_| drop(sampler.codes()));
    }
    let round = (ROUND_LETTERS / n).max(1).next_multiple_of(512);
    let (mut letters, mut unknown, mut trivial) = (Vec::new(), 0, 0);
    let bar = progress::bar(words, "words");
    for first in numbers.clone().step_by(round) {
        let count = (numbers.end - first).min(round as u64) as usize;
        letters.clear();
        if *exhaustive {
            enumerate(n, first, count, &mut letters);
        } else {
            for done in 1..=count {
                letters.extend(sampler.codes());
                letters.resize(done * n, 0);
            }
        }
        let words: Vec<&[u8]> = letters.chunks(n).collect();
        for (verdicts, word) in checker.check(&words)?.into_iter().zip(words) {
            if verdicts.differ() {
                drop(bar);
                return checker.mismatch(word, arguments.mirror.convention());
            }
            unknown += u64::from(verdicts.circuit.is_none());
            trivial += u64::from(verdicts.circuit == Some(true));
        }
        bar.inc(count as u64);
    }
    drop(bar);
    summarise(words, unknown, trivial)
}

fn summarise(words: u64, unknown: u64, trivial: u64) -> Outcome {
    Ok(writeln!(
        io::stdout(),
        "words: {words}\nunknown: {unknown}\ntrivial: {trivial}"
    )?)
}
