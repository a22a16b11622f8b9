//! `britton run`: the word problem by simulated gates. Words reach the inputs as they were typed,
//! and every verdict is the value of an output wire.

mod block;
mod fleet;
pub(super) mod ladder;
mod trace;

use std::ops::Range;

use self::fleet::{Answer, Fleet};
use self::ladder::{Ladder, Policy};
use super::choice::CircuitOptions;
use super::failure::{Failure, Outcome, tell};
use super::machine::SimulationOptions;
use super::options::{MirrorOption, WordSources, help_with_conventions};
use super::report::{Report, triviality};
use super::saved::SavedOption;
use super::solitar;
use crate::Group;
use crate::input::{Batch, Content};
use crate::word::Convention;

/// Lines that are read before any is answered, unless a person is typing them.
const BATCH_LINES: usize = 1 << 14;

/// Where a batch has a word above this length, or is traced, answers appear after so many lines.
const LONG_WORD: usize = 128;
const FEW_LINES: usize = 1024;

/// Decide whether words are trivial, by sending them through a circuit
///
/// Prints one line per word: trivial, nontrivial or unknown, a tab, and the word. The exact circuit
/// C_n is used while it is quick. Longer words go through budgeted circuits, which grow until they
/// give an answer. Each circuit is named on standard error, with its size and depth.
#[derive(clap::Args)]
#[command(after_help = help_with_conventions(&[
    "britton run 'b a B a b A B A A'",
    "britton run --trace -g 'G(1,3)' '[a, a^t]'",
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
    #[arg(long, conflicts_with = "block")]
    trace: bool,
    /// The input length; shorter words are padded [default: that of the longest word, with smaller
    /// circuits for much shorter ones]
    #[arg(short, value_name = "N", help_heading = "Choosing a circuit")]
    n: Option<usize>,
    /// Use the exact C_n, however large
    #[arg(long, conflicts_with_all = ["nodes", "circuit"], help_heading = "Choosing a circuit")]
    exact: bool,
    #[command(flatten)]
    saved: SavedOption,
    #[command(flatten)]
    options: CircuitOptions,
    #[command(flatten)]
    simulation: SimulationOptions,
}

/// What answers and prints the lines.
struct Desk {
    fleet: Fleet,
    report: Report,
    /// The group and the convention of the trees, if they are shown.
    trace: Option<(Group, Convention)>,
}

impl Desk {
    fn answer_batch(&mut self, batch: &Batch) -> Outcome {
        let codes = |line| match batch.item(line).content {
            Content::Codes(codes) => Some(codes),
            _ => None,
        };
        let slow = self.trace.is_some()
            || (0..batch.len())
                .filter_map(codes)
                .any(|word| word.len() > LONG_WORD);
        let step = if slow { FEW_LINES } else { BATCH_LINES };
        for start in (0..batch.len()).step_by(step) {
            let lines = start..batch.len().min(start + step);
            let words: Vec<&[u8]> = lines.clone().filter_map(codes).collect();
            self.answer_lines(batch, lines, &words)?;
        }
        Ok(())
    }

    /// `words` are the codes of those lines that have any.
    fn answer_lines(&mut self, batch: &Batch, lines: Range<usize>, words: &[&[u8]]) -> Outcome {
        let mut readouts = vec![None; self.trace.map_or(0, |_| words.len())];
        let mut answers = self
            .fleet
            .answer(words, &mut readouts)?
            .into_iter()
            .enumerate();
        for item in lines.map(|line| batch.item(line)) {
            let numbered = match item.content {
                Content::Codes(_) => answers.next(),
                Content::Compressed(_) => None,
                Content::Bad(complaint) => {
                    self.report.error(complaint, item.echo)?;
                    continue;
                }
            };
            match numbered.map_or(Answer::TooLong, |(_, answer)| answer) {
                Answer::Known(trivial) => self.report.verdict(triviality(trivial), item.echo)?,
                Answer::Unknown => self.report.verdict("unknown", item.echo)?,
                Answer::Refused { ladder, tried } => {
                    let complaint = item.place.complaint(self.fleet.refusal(ladder));
                    let verdict = if tried { "unknown" } else { "error" };
                    self.report.unanswered(verdict, &complaint, item.echo)?
                }
                Answer::TooLong => {
                    let complaint = item.place.complaint(format!(
                        "written out, the word has more than the {} letters that the circuit can \
                         take; `solve` needs no circuit",
                        self.fleet.longest()
                    ));
                    self.report.error(&complaint, item.echo)?
                }
            }
            if let (Some((group, convention)), Some((word, _))) = (self.trace, numbered)
                && let Some(readout) = &readouts[word]
            {
                self.report.flush()?;
                let tree = trace::tree(readout, group, convention);
                tree.lines().for_each(tell);
            }
        }
        Ok(self.report.flush()?)
    }
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Arguments {
        sources,
        mirror,
        trace,
        n,
        exact,
        saved,
        options,
        simulation,
    } = arguments;
    simulation.start()?;
    if let Some(block) = options.block {
        return block::run(block, sources.open(), n, &options, simulation);
    }
    let saved = saved.load()?;
    let named = saved.as_ref().map_or(options.group.group, |saved| saved.1);
    if named.is_baumslag_solitar() {
        if trace {
            return Err(Failure::Refused(format!(
                "the circuit for {named} has no levels to trace; `reduce --gates` shows its result"
            )));
        }
        let (n, saved) = (n.map(|n| n as u64), saved.map(|saved| saved.0));
        let fleet = solitar::Fleet::new(options, n, saved, simulation, false)?;
        return solitar::answer_lines(fleet, sources, mirror.convention());
    }
    let policy = Policy {
        circuit: options,
        simulation,
        exact,
        probes: trace,
    };
    let (group, only) = match saved {
        Some((chosen, group)) => (group, Some(Ladder::of(&policy, chosen))),
        None => {
            policy.circuit.admit_words(n.unwrap_or(1) as u64)?;
            let only = n.map(|n| Ladder::new(&policy, n)).transpose()?;
            (policy.circuit.group.group, only)
        }
    };
    let mut desk = Desk {
        fleet: Fleet::new(policy, only)?,
        report: Report::new(),
        trace: trace.then_some((group, mirror.convention())),
    };
    let least = if sources.are_typed() { 1 } else { BATCH_LINES };
    let mut input = sources.open();
    let longest = desk.fleet.longest();
    let [mut batch, mut next] = [(); 2].map(|()| Batch::new(group, mirror.convention(), longest));
    let mut more = batch.refill(&mut input, least, BATCH_LINES)?;
    while more {
        let (answered, read) = rayon::join(
            || desk.answer_batch(&batch),
            || {
                next.refill(&mut input, least, BATCH_LINES)
                    .map_err(Failure::from)
            },
        );
        answered?;
        more = read?;
        std::mem::swap(&mut batch, &mut next);
    }
    // Freeing the circuits, rule by rule, would be a sixth of a short run.
    std::mem::forget(desk.fleet);
    desk.report.finish()
}
