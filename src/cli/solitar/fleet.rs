//! Which circuit each word of BS(p,pq) goes through.
//!
//! A reduced word rarely needs the room that is proven to suffice, so it is first tried on a small
//! power circuit, and on larger ones if that answers unknown.

use std::collections::HashMap;

use britton_circuits::SolitarPlan;
use britton_gates::Readout;

use super::plan;
use crate::Group;
use crate::baumslag_solitar::Encoded;
use crate::cli::choice::{Chosen, CircuitOptions};
use crate::cli::classes::{Size, doubling, send_by_class};
use crate::cli::failure::Failure;
use crate::cli::machine::{Machine, SimulationOptions};
use crate::limits;
use crate::simulation::verdict;

/// Reduction by the oracle takes n⁶ wires, so longer words are reduced without it.
const ORACLE_REDUCES: u64 = 24;

/// The inputs that are simulated at once.
const LANES: usize = 64;

#[derive(Clone)]
pub(in crate::cli) enum Reply {
    Known(bool),
    /// The outputs, which hold the reduced word.
    Reduced(Readout),
    /// The budget that was asked for ran out.
    Unknown,
    /// The word is too large for the circuit that was asked for.
    DoesNotFit(String),
    /// The circuit that the word needs passes a limit.
    Refused(String),
}

pub(in crate::cli) struct Fleet {
    options: CircuitOptions,
    simulation: SimulationOptions,
    /// The syllables, if they are given.
    n: Option<u64>,
    /// Whether replies carry the reduced word.
    reads_words: bool,
    /// Whether the one circuit came from a file.
    is_saved: bool,
    /// The latest circuit for each doubling and each step of the budget.
    machines: HashMap<(Size, u32), (SolitarPlan, Machine)>,
}

impl Fleet {
    /// A fleet of the saved circuit, or of those that the options and the words call for.
    pub(in crate::cli) fn new(
        options: CircuitOptions,
        n: Option<u64>,
        saved: Option<Chosen>,
        simulation: SimulationOptions,
        reads_words: bool,
    ) -> Result<Fleet, Failure> {
        options.admit_words(n.unwrap_or(1))?;
        let mut fleet = Fleet {
            options,
            simulation,
            n,
            reads_words,
            is_saved: saved.is_some(),
            machines: HashMap::new(),
        };
        if let Some(chosen) = saved {
            let plan = plan(&fleet.options, chosen.n)?;
            let machine = fleet.prepare(chosen).map_err(Failure::Refused)?;
            fleet.options.nodes = Some(plan.nodes());
            let key = (doubling((plan.syllables(), plan.nodes())), 0);
            fleet.machines.insert(key, (plan, machine));
        }
        if let Some(size) = fleet.n.zip(fleet.options.nodes) {
            fleet.machine(size, 0)?.map_err(Failure::Refused)?;
        }
        Ok(fleet)
    }

    pub(in crate::cli) fn group(&self) -> Group {
        self.options.group.group
    }

    /// The syllables that were asked for, or those of the saved circuit.
    pub(in crate::cli) fn n(&self) -> Option<u64> {
        self.n
    }

    /// A rough estimate of the time that this many more words take on one thread.
    pub(in crate::cli) fn seconds(&self, words: usize) -> f64 {
        let estimates = self
            .machines
            .values()
            .map(|(_, machine)| machine.seconds(words));
        estimates.fold(0.0, f64::max)
    }

    fn prepare(&self, chosen: Chosen) -> Result<Machine, String> {
        let machine = self.simulation.prepare(chosen, false)?;
        machine.chosen.announce(&machine.chosen.circuit.size());
        Ok(machine)
    }

    fn grows_budget(&self) -> bool {
        self.reads_words && !self.is_saved && self.options.solitar.result_nodes.is_none()
    }

    /// A circuit of at least this size, or the limit that it passes.
    fn machine(
        &mut self,
        size: Size,
        step: u32,
    ) -> Result<Result<&(SolitarPlan, Machine), String>, Failure> {
        let key = (doubling(size), step);
        let fits = |plan: &SolitarPlan| plan.syllables() >= size.0 && plan.nodes() >= size.1;
        if !self.machines.get(&key).is_some_and(|(plan, _)| fits(plan)) {
            let mut options = self.options.clone();
            options.nodes = Some(size.1);
            options.solitar.expand_oracle |= self.reads_words && size.0 > ORACLE_REDUCES;
            if self.grows_budget() {
                options.solitar.result_nodes = Some((size.0 + size.1 + 16) << step);
            }
            match self.prepare(options.build(size.0)?) {
                Ok(machine) => self
                    .machines
                    .insert(key, (plan(&options, size.0)?, machine)),
                Err(reason) => return Ok(Err(reason)),
            };
        }
        Ok(Ok(&self.machines[&key]))
    }

    /// The least circuit that the options allow for a word.
    fn size(&self, word: &Encoded) -> Result<Size, Reply> {
        let (needs, most) = (
            (word.syllables(), word.nodes()),
            limits::SIMULATED_LETTERS as u64,
        );
        let size = (
            self.n.unwrap_or(needs.0.clamp(1, most)),
            self.options.nodes.unwrap_or(needs.1),
        );
        if needs.0 > size.0 || needs.1 > size.1 {
            return Err(Reply::DoesNotFit(format!(
                "the word has {} syllables on {} nodes, and the circuit takes {} on {}",
                needs.0, needs.1, size.0, size.1
            )));
        }
        Ok(size)
    }

    /// Sends the words with these numbers through circuits of one size. False if the first of these
    /// passes a limit.
    fn send(
        &mut self,
        size: Size,
        mut open: Vec<usize>,
        words: &[Encoded],
        replies: &mut [Reply],
    ) -> Result<bool, Failure> {
        let (reads_words, grows) = (self.reads_words, self.grows_budget());
        for step in 0.. {
            let (plan, machine) = match self.machine(size, step)? {
                Ok(found) => found,
                Err(reason) => {
                    open.iter()
                        .for_each(|&word| replies[word] = Reply::Refused(reason.clone()));
                    return Ok(step > 0);
                }
            };
            for aboard in open.chunks(if reads_words { LANES } else { 4 * LANES }) {
                let mut inputs = machine.table();
                aboard
                    .iter()
                    .for_each(|&word| inputs.push(&words[word].inputs(*plan)));
                let results = machine.run(&inputs)?;
                for (row, &word) in aboard.iter().enumerate() {
                    replies[word] = match verdict(&results, row, &machine.chosen.circuit) {
                        Some(_) if reads_words => Reply::Reduced(machine.readout(&results, row)),
                        Some(trivial) => Reply::Known(trivial),
                        None => Reply::Unknown,
                    };
                }
            }
            open.retain(|&word| matches!(replies[word], Reply::Unknown));
            if open.is_empty() || !grows {
                break;
            }
        }
        Ok(true)
    }

    /// One reply for each word.
    pub(in crate::cli) fn answer(&mut self, words: &[Encoded]) -> Result<Vec<Reply>, Failure> {
        let mut replies = vec![Reply::Unknown; words.len()];
        let mut sizes = Vec::new();
        for (number, word) in words.iter().enumerate() {
            match self.size(word) {
                Ok(size) => sizes.push((number, size)),
                Err(reply) => replies[number] = reply,
            }
        }
        send_by_class(sizes, |size, class| {
            self.send(size, class, words, &mut replies)
        })?;
        Ok(replies)
    }
}
