//! Lines of words of G(p,pq) in, lines of answers out: for `run`, and for `reduce --gates`.

use std::ops::Range;

use britton_gates::Readout;

use super::fleet::{Answer, Fleet};
use super::ladder::{Ladder, Policy};
use super::towers::{Reply, Towers};
use super::trace;
use crate::cli::choice::Chosen;
use crate::cli::failure::{Outcome, tell};
use crate::cli::options::WordSources;
use crate::cli::report::{Report, triviality};
use crate::input::{Batch, Content, Item};
use crate::towers::{TowerWord, reduced_word};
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
    pub(in crate::cli) n: Option<u64>,
    pub(in crate::cli) saved: Option<Chosen>,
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
        let is_slow = |item: Item| match item.content {
            Content::Codes(codes) => codes.len() > LONG_WORD,
            content => matches!(content, Content::Compressed(_)),
        };
        let slow = self.reads_wires() || batch.items().any(is_slow);
        let step = if slow { FEW_LINES } else { BATCH_LINES };
        (0..batch.len())
            .step_by(step)
            .try_for_each(|start| self.answer_lines(batch, start..batch.len().min(start + step)))
    }

    fn answer_lines(&mut self, batch: &Batch, lines: Range<usize>) -> Outcome {
        let (items, reads_wires) = (lines.map(|line| batch.item(line)), self.reads_wires());
        let takes_letters = self.policy.circuit.towers.is_none();
        let (mut words, mut large) = (Vec::new(), Vec::new());
        for item in items.clone() {
            match item.content {
                Content::Codes(codes) if takes_letters => words.push(codes),
                Content::Codes(codes) => {
                    large.push(TowerWord::new(&Word::from_codes(self.group, codes)))
                }
                Content::Compressed(word) if self.towers.is_some() => {
                    large.push(TowerWord::new(word))
                }
                Content::Compressed(_) | Content::Bad(_) => {}
            }
        }
        let mut readouts = vec![None; if reads_wires { words.len() } else { 0 }];
        let mut answers = self.fleet.answer(&words, &mut readouts)?.into_iter();
        let mut readouts = readouts.iter().map(Option::as_ref);
        let replies = self
            .towers
            .as_mut()
            .map(|towers| towers.answer(&large, reads_wires));
        let mut replies = replies.transpose()?.into_iter().flatten();
        for item in items {
            match item.content {
                Content::Bad(complaint) => self.report.error(complaint, item.echo)?,
                Content::Codes(_) if takes_letters => {
                    let answer = answers.next().expect("an answer for each word");
                    let wires = readouts.next().flatten();
                    self.print(
                        item,
                        answer,
                        wires.map(|wires| (wires, self.group.p().abs())),
                    )?;
                }
                _ => match replies.next() {
                    None => self.print(item, Answer::TooLong, None)?,
                    Some(Reply::Answered(answer, wires)) => self.print(
                        item,
                        answer,
                        wires.as_ref().map(|(wires, unit)| (wires, *unit)),
                    )?,
                    Some(Reply::Refused { tried, reason }) => {
                        self.report
                            .unanswered(tried, &item.place.complaint(reason), item.echo)?
                    }
                },
            }
        }
        Ok(self.report.flush()?)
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
                self.report.unanswered(tried, &complaint, item.echo)?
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
            policy,
            n,
            saved,
            convention,
            reduces,
        } = self;
        let group = policy.circuit.group.group;
        policy.circuit.admit_words(n.unwrap_or(1))?;
        let (only, towers) = match (saved, n) {
            (saved, n) if policy.circuit.towers.is_some() => {
                (None, Some(Towers::new(policy.clone(), n, saved)?))
            }
            (Some(chosen), _) => (Some(Ladder::of(&policy, chosen)), None),
            (None, Some(n)) => (Some(Ladder::new(&policy, n as usize)?), None),
            (None, None) if policy.exact => (None, None),
            (None, None) => (None, Some(Towers::new(policy.clone(), None, None)?)),
        };
        let fleet = Fleet::new(policy.clone(), only)?;
        let longest = policy.circuit.towers.map_or(fleet.longest(), |_| 0);
        let empty = || Batch::new(group, convention, longest).keeping_powers(towers.is_some());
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
