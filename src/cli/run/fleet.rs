//! Which words go through which circuit.
//!
//! A circuit's cost grows with about the cube of its length, so short words should not travel with
//! long ones, except in lanes that would be empty. Circuits are kept, a few for each doubling of the
//! length, so a stream of any size needs only so many.

use britton_gates::Readout;

use super::ladder::{Ladder, Policy};
use crate::cli::failure::Failure;
use crate::limits;
use crate::simulation::{push_word, verdict};

/// The words that cost no more than one.
const LANES: usize = 64;

/// Words up to this length are all alike in cost.
const SHORT: usize = 8;

#[derive(Clone, Copy)]
pub(super) enum Answer {
    Known(bool),
    /// The circuit that was asked for ran out of nodes.
    Unknown,
    /// The ladder with this number ended at a limit, before or after it had tried the word.
    Refused {
        ladder: usize,
        tried: bool,
    },
    /// The word is longer than any circuit that may be used.
    TooLong,
}

pub(super) struct Fleet {
    policy: Policy,
    ladders: Vec<Ladder>,
    /// Whether the first ladder is the only one.
    pinned: bool,
}

impl Fleet {
    /// A fleet of one ladder, which must have a rung, or of as many as the words need.
    pub(super) fn new(policy: Policy, mut only: Option<Ladder>) -> Result<Fleet, Failure> {
        only.iter_mut().try_for_each(|only| only.admit(&policy))?;
        Ok(Fleet {
            policy,
            pinned: only.is_some(),
            ladders: only.into_iter().collect(),
        })
    }

    /// The most letters that a word may have.
    pub(super) fn longest(&self) -> usize {
        let only = self.ladders.first().filter(|_| self.pinned);
        only.map_or(limits::SIMULATED_LETTERS, |ladder| ladder.n)
    }

    /// The reason behind an [`Answer::Refused`].
    pub(super) fn refusal(&self, ladder: usize) -> &str {
        self.ladders[ladder].refusal().unwrap_or_default()
    }

    /// The ladder for a word of this length, and the length above which other words belong on it.
    fn ladder_for(&mut self, length: usize) -> Result<(usize, Option<usize>), Failure> {
        if self.pinned {
            return Ok((0, None));
        }
        let class = |n: usize| n.max(SHORT).next_power_of_two();
        let step = class(length) / 8;
        let rounded = length.max(1).next_multiple_of(step);
        let alike = || {
            self.ladders
                .iter()
                .enumerate()
                .filter(|(_, other)| class(other.n) == class(length))
        };
        let usable =
            |other: &Ladder| other.n >= length && (other.n <= rounded || other.refusal().is_none());
        let number = match alike()
            .filter(|(_, other)| usable(other))
            .min_by_key(|(_, other)| other.n)
        {
            Some((number, _)) => number,
            None => {
                let n = if alike().next().is_some() {
                    rounded
                } else {
                    length.max(1)
                };
                self.ladders.push(Ladder::new(&self.policy, n)?);
                self.ladders.len() - 1
            }
        };
        let above = match self.ladders[number].rung(&self.policy, 0)? {
            Some(_) => (length > SHORT).then_some(class(length) / 2),
            None => Some(rounded - step).filter(|&above| above > 0),
        };
        Ok((number, above))
    }

    /// Answers the words. If probes are wanted, `readouts` gets the last that each word produced.
    pub(super) fn answer(
        &mut self,
        words: &[&[u8]],
        readouts: &mut [Option<Readout>],
    ) -> Result<Vec<Answer>, Failure> {
        let mut answers = vec![Answer::TooLong; words.len()];
        let fits = |&word: &usize| words[word].len() <= self.longest();
        let mut waiting: Vec<usize> = (0..words.len()).filter(fits).collect();
        while let Some(length) = waiting.iter().map(|&word| words[word].len()).max() {
            let (number, above) = self.ladder_for(length)?;
            let ladder = &mut self.ladders[number];
            let belongs = |word: &mut usize| above.is_none_or(|above| words[*word].len() > above);
            let mut climbing: Vec<usize> = waiting.extract_if(.., belongs).collect();
            let spare =
                (climbing.len().next_multiple_of(LANES) - climbing.len()).min(waiting.len());
            let mut passengers = Vec::new();
            if spare > 0 && ladder.rung(&self.policy, 0)?.is_some() {
                passengers = waiting.split_off(waiting.len() - spare);
            }
            let mut rung = 0;
            while !climbing.is_empty()
                && let Some(machine) = ladder.rung(&self.policy, rung)?
            {
                let mut inputs = machine.table();
                let aboard = || climbing.iter().chain(&passengers).copied();
                aboard().for_each(|word| push_word(&mut inputs, words[word]));
                let results = machine.run(&inputs)?;
                for (row, word) in aboard().enumerate() {
                    answers[word] = verdict(&results, row, &machine.chosen.circuit)
                        .map_or(Answer::Unknown, Answer::Known);
                    if let Some(readout) = readouts.get_mut(word) {
                        *readout = Some(machine.readout(&results, row));
                    }
                }
                let open = |word: &usize| matches!(answers[*word], Answer::Unknown);
                climbing.retain(open);
                passengers.retain(open);
                rung += 1;
            }
            waiting.append(&mut passengers);
            if ladder.refusal().is_some() {
                for word in climbing {
                    answers[word] = Answer::Refused {
                        ladder: number,
                        tried: rung > 0,
                    };
                }
            }
        }
        Ok(answers)
    }
}
