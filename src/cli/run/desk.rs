//! Lines of words of G(p,pq) in, lines of answers out: for `run`, and for `reduce --gates`.

use std::ops::Range;

use britton_gates::Readout;

use super::fleet::{Answer, Fleet};
use super::ladder::{Ladder, Policy};
use super::towers::{Reply, Towers};
use super::trace;
use crate::cli::choice::Chosen;
use crate::cli::failure::{Failure, Outcome, tell};
use crate::cli::options::WordSources;
use crate::cli::report::{Report, triviality};
use crate::input::{Batch, Content, Item};
use crate::towers::reduced_word;
use crate::word::Convention;
use crate::{Group, Word};

/// Lines that are read before any is answered, unless a person is typing them.
const BATCH_LINES: usize = 1 << 14;

/// Where a batch has a word above this length, or wires are read, answers appear after so many lines.
const LONG_WORD: usize = 128;
const FEW_LINES: usize = 1024;

/// What is asked about each word.
pub(in crate::cli) struct Job {
    pub(in crate::cli) policy: Policy,
    pub(in crate::cli) n: Option<usize>,
    pub(in crate::cli) saved: Option<(Chosen, Group)>,
    pub(in crate::cli) convention: Convention,
    /// The reduced word is printed in place of the verdict.
    pub(in crate::cli) reduces: bool,
}

/// What answers and prints the lines.
struct Desk {
    fleet: Fleet,
    /// For words with large powers, unless the options pin a circuit on letters.
    towers: Option<Towers>,
    report: Report,
    policy: Policy,
    group: Group,
    convention: Convention,
    reduces: bool,
}

impl Desk {
    fn reads_wires(&self) -> bool {
        self.policy.probes || self.reduces
    }

    fn answer_batch(&mut self, batch: &Batch) -> Outcome {
        let codes = |line| match batch.item(line).content {
            Content::Codes(codes) => Some(codes),
            _ => None,
        };
        let slow = self.reads_wires()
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
        let mut readouts = vec![None; if self.reads_wires() { words.len() } else { 0 }];
        let answers = self.fleet.answer(words, &mut readouts)?;
        let mut next = 0;
        for item in lines.map(|line| batch.item(line)) {
            match item.content {
                Content::Codes(_) => {
                    let wires = readouts.get(next).and_then(Option::as_ref);
                    self.print(
                        item,
                        answers[next],
                        wires.map(|wires| (wires, self.group.p().abs())),
                    )?;
                    next += 1;
                }
                Content::Compressed(word) => self.answer_unexpanded(item, word)?,
                Content::Bad(complaint) => self.report.error(complaint, item.echo)?,
            }
        }
        Ok(self.report.flush()?)
    }

    fn answer_unexpanded(&mut self, item: Item, word: &Word) -> Outcome {
        let Some(towers) = &mut self.towers else {
            return self.print(item, Answer::TooLong, None);
        };
        self.report.flush()?;
        match towers.answer(&self.policy, word)? {
            Reply::Outputs(wires, unit) => {
                let says = |port| wires.get(port).is_some_and(|(_, bits)| bits.any());
                let answer = if says("unknown") {
                    Answer::Unknown
                } else {
                    Answer::Known(says("trivial"))
                };
                self.print(item, answer, Some((&wires, unit)))
            }
            Reply::Refused(reason) => Ok(self
                .report
                .error(&item.place.complaint(reason), item.echo)?),
        }
    }

    /// `wires` are the circuit's ports, with what its tokens' values are multiplied by.
    #[inline]
    fn print(&mut self, item: Item, answer: Answer, wires: Option<(&Readout, i64)>) -> Outcome {
        match (answer, wires) {
            (Answer::Known(_), Some((wires, unit))) if self.reduces => {
                match reduced_word(self.group, unit, wires) {
                    Ok(word) => self
                        .report
                        .answer(word.display(self.convention), item.echo)?,
                    Err(error) => self.report.error(&item.place.complaint(error), item.echo)?,
                }
            }
            (Answer::Known(trivial), _) => self.report.verdict(triviality(trivial), item.echo)?,
            (Answer::Unknown, _) => self.report.verdict("unknown", item.echo)?,
            (Answer::Refused { ladder, tried }, _) => {
                let complaint = item.place.complaint(self.fleet.refusal(ladder));
                let verdict = if tried { "unknown" } else { "error" };
                self.report.unanswered(verdict, &complaint, item.echo)?
            }
            (Answer::TooLong, _) => {
                let complaint = item.place.complaint(format!(
                    "written out, the word has more than the {} letters that the circuit can take; \
                     `solve` needs no circuit",
                    self.fleet.longest()
                ));
                self.report.error(&complaint, item.echo)?
            }
        }
        if let Some((wires, unit)) = wires.filter(|_| self.policy.probes) {
            self.report.flush()?;
            trace::tree(wires, self.group, unit, self.convention)
                .lines()
                .for_each(tell);
        }
        Ok(())
    }
}

impl Job {
    /// Answers every line.
    pub(in crate::cli) fn run(self, sources: WordSources) -> Outcome {
        let Job {
            mut policy,
            n,
            saved,
            convention,
            reduces,
        } = self;
        policy.circuit.reduced |= reduces;
        let (group, only) = match saved {
            Some((chosen, _)) if reduces && chosen.circuit.outputs().len() <= 2 => {
                return Err(Failure::Refused(format!(
                    "{} was compiled without --reduced",
                    chosen.name
                )));
            }
            Some((chosen, group)) => (group, Some(Ladder::of(&policy, chosen))),
            None => {
                policy.circuit.admit_words(n.unwrap_or(1) as u64)?;
                (
                    policy.circuit.group.group,
                    n.map(|n| Ladder::new(&policy, n)).transpose()?,
                )
            }
        };
        let towers = (only.is_none() && !policy.exact).then(Towers::default);
        let fleet = Fleet::new(policy.clone(), only)?;
        let empty =
            || Batch::new(group, convention, fleet.longest()).keeping_powers(towers.is_some());
        let (mut batch, mut next) = (empty(), empty());
        let mut desk = Desk {
            fleet,
            towers,
            report: Report::new(),
            policy,
            group,
            convention,
            reduces,
        };

        let least = if sources.are_typed() { 1 } else { BATCH_LINES };
        let mut input = sources.open();
        let mut more = batch.refill(&mut input, least, BATCH_LINES);
        while more {
            let (answered, read) = rayon::join(
                || desk.answer_batch(&batch),
                || next.refill(&mut input, least, BATCH_LINES),
            );
            answered?;
            more = read;
            std::mem::swap(&mut batch, &mut next);
        }
        // Freeing the circuits, rule by rule, would be a sixth of a short run.
        std::mem::forget(desk.fleet);
        desk.report.finish(input)
    }
}
