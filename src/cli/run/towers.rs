//! Words of G(p,pq) whose exponents enter as a power circuit. Words of like size share a ladder of
//! circuits, whose budget doubles until there is an answer.

use std::collections::HashMap;

use britton_gates::{BitTable, Readout};

use super::fleet::Answer;
use super::ladder::{Ladder, Policy};
use crate::cli::choice::Chosen;
use crate::cli::classes::{Size, doubling, send_by_class};
use crate::cli::failure::Failure;
use crate::cli::machine::Machine;
use crate::error::Error;
use crate::simulation::verdict;
use crate::towers::TowerWord;

/// What has come of a word.
#[derive(Clone)]
pub(super) enum Reply {
    /// With the ports of the last circuit if they are read, and the unit of its tokens' values.
    Answered(Answer, Option<(Readout, i64)>),
    /// The word has passed a limit, before or after a circuit had tried it.
    Refused { tried: bool, reason: String },
}

pub(super) struct Towers {
    policy: Policy,
    /// The length, if it is given.
    n: Option<u64>,
    /// The latest circuits of each class, with their size.
    ladders: HashMap<Size, (Size, Ladder)>,
}

impl Towers {
    /// The saved circuit, or those that the options and the words call for.
    pub(super) fn new(
        policy: Policy,
        n: Option<u64>,
        saved: Option<Chosen>,
    ) -> Result<Towers, Failure> {
        let mut ladders = HashMap::new();
        if let Some(size) = n.zip(policy.circuit.towers) {
            let mut only = match saved {
                Some(chosen) => Ladder::of(&policy, chosen),
                None => Ladder::new(&policy, size.0 as usize)?,
            };
            only.admit(&policy)?;
            ladders.insert(doubling(size), (size, only));
        }
        Ok(Towers { policy, n, ladders })
    }

    /// The least circuit that the options allow for a word.
    fn size(&self, word: &TowerWord) -> Result<Size, String> {
        let (length, nodes) = (word.length() as u64, word.nodes());
        let given = self.policy.circuit.towers;
        let size = (self.n.unwrap_or(length), given.unwrap_or(nodes));
        if length > size.0 || nodes > size.1 {
            return Err(format!(
                "the word needs {length} positions and {nodes} nodes, and the circuit has {} and {}",
                size.0, size.1
            ));
        }
        Ok(size)
    }

    /// One reply for each word, or for the reason why it cannot be put on the wires.
    pub(super) fn answer(
        &mut self,
        words: &[Result<TowerWord, Error>],
        reads_wires: bool,
    ) -> Result<Vec<Reply>, Failure> {
        let mut replies = vec![Reply::Answered(Answer::Unknown, None); words.len()];
        let mut fitting = Vec::new();
        for (number, word) in words.iter().enumerate() {
            let word = word.as_ref().map_err(Error::to_string);
            match word.and_then(|word| Ok((number, word, self.size(word)?))) {
                Ok(found) => fitting.push(found),
                Err(reason) => {
                    replies[number] = Reply::Refused {
                        tried: false,
                        reason,
                    }
                }
            }
        }
        let sizes = fitting.iter().map(|found| found.2).enumerate();
        send_by_class(sizes, |least, members| {
            let class = doubling(least);
            let serves = |(size, ladder): &(Size, Ladder)| {
                *size == least
                    || (size.0 >= least.0 && size.1 >= least.1 && ladder.refusal().is_none())
            };
            let kept = self.ladders.remove(&class).filter(serves);
            let (size, mut policy) = (
                kept.as_ref().map_or(least, |kept| kept.0),
                self.policy.clone(),
            );
            policy.circuit.towers = Some(size.1);
            let mut ladder = match kept {
                Some((_, ladder)) => ladder,
                None => Ladder::new(&policy, size.0 as usize)?,
            };
            let push = |member: usize, inputs: &mut BitTable| {
                inputs.push(&fitting[member].1.inputs(size.0 as usize, size.1 as usize));
            };
            let settle = |member: usize, machine: &Machine, results: &BitTable, row| {
                let (number, word, _) = fitting[member];
                let known = verdict(results, row, &machine.chosen.circuit);
                let wires = reads_wires.then(|| (machine.readout(results, row), word.unit()));
                replies[number] =
                    Reply::Answered(known.map_or(Answer::Unknown, Answer::Known), wires);
                known.is_some()
            };
            let stranded = ladder.climb(&policy, members, push, settle)?;
            self.ladders.insert(class, (size, ladder));
            let Some(stranded) = stranded else {
                return Ok(true);
            };
            for &member in &stranded.numbers {
                let (tried, reason) = (stranded.tried, stranded.reason.clone());
                replies[fitting[member].0] = Reply::Refused { tried, reason };
            }
            Ok(false)
        })?;
        Ok(replies)
    }
}
