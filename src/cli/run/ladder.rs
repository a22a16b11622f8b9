//! The circuits that `run` tries on words of one length, cheapest first.
//!
//! The exact C_n is soon far larger than any real word needs. A budgeted circuit is never wrong, so
//! words start on a small one, and those that it calls unknown climb to the next. The last rung is
//! the exact circuit, if there is one.

use britton_gates::BitTable;

use crate::cli::choice::{Chosen, CircuitOptions};
use crate::cli::failure::{Failure, Outcome};
use crate::cli::machine::{Machine, SimulationOptions};

/// The gates up to which the exact circuit is taken without trying a budget.
const QUICK: f64 = 3e7;

/// Above this length the first budget is tried without a look at the exact circuit.
const LONG: usize = 512;

/// How circuits are chosen and prepared.
#[derive(Clone)]
pub(in crate::cli) struct Policy {
    pub(in crate::cli) circuit: CircuitOptions,
    pub(in crate::cli) simulation: SimulationOptions,
    pub(in crate::cli) exact: bool,
    pub(in crate::cli) probes: bool,
}

enum Next {
    Budget(u64),
    /// The options' own circuit: exact, unless they name a budget.
    Last,
    /// The last rung stands.
    Nothing,
    /// The next rung passes a limit.
    Refusal(String),
}

/// The inputs that were still open when a ladder ended at a limit.
pub(in crate::cli) struct Stranded {
    pub(in crate::cli) numbers: Vec<usize>,
    /// Whether any rung has seen them.
    pub(in crate::cli) tried: bool,
    pub(in crate::cli) reason: String,
}

pub(in crate::cli) struct Ladder {
    pub(in crate::cli) n: usize,
    rungs: Vec<Machine>,
    next: Next,
    /// The gates of the exact circuit, once a choice has depended on them.
    exact_gates: Option<f64>,
}

impl Ladder {
    pub(in crate::cli) fn new(policy: &Policy, n: usize) -> Result<Ladder, Failure> {
        let mut ladder = Ladder {
            n,
            rungs: Vec::new(),
            next: Next::Last,
            exact_gates: None,
        };
        if policy.exact || policy.circuit.nodes.is_some() {
            return Ok(ladder);
        }
        if let Some(given) = policy.circuit.towers {
            (ladder.next, ladder.exact_gates) = (Next::Budget(2 * given + 24), Some(f64::INFINITY));
            return Ok(ladder);
        }
        // Room for about six chains, each with its guards. Half as many would save only a quarter of
        // the time, and leave many hard words for a second pass.
        ladder.next = Next::Budget((6 * u64::from(n.max(16).ilog2())).next_multiple_of(8));
        if n <= LONG {
            let exact = policy.circuit.build(n as u64)?;
            if *ladder.exact_gates.insert(exact.gates()) <= QUICK {
                ladder.add(policy, exact, Next::Nothing);
            }
        }
        Ok(ladder)
    }

    /// A ladder of one given circuit.
    pub(in crate::cli) fn of(policy: &Policy, chosen: Chosen) -> Ladder {
        let mut ladder = Ladder {
            n: chosen.n as usize,
            rungs: Vec::new(),
            next: Next::Nothing,
            exact_gates: None,
        };
        ladder.add(policy, chosen, Next::Nothing);
        ladder
    }

    fn add(&mut self, policy: &Policy, chosen: Chosen, next: Next) {
        self.next = match policy.simulation.prepare(chosen, policy.probes) {
            Ok(machine) => {
                machine.chosen.announce(&machine.chosen.circuit.size());
                self.rungs.push(machine);
                next
            }
            Err(reason) => Next::Refusal(reason),
        };
    }

    /// The rung with this number, from 0, if there is one within the limits.
    pub(in crate::cli) fn rung(
        &mut self,
        policy: &Policy,
        number: usize,
    ) -> Result<Option<&Machine>, Failure> {
        while self.rungs.len() <= number {
            match self.next {
                Next::Budget(nodes) => {
                    let mut options = policy.circuit.clone();
                    options.nodes = Some(nodes);
                    let chosen = options.build(self.n as u64)?;
                    if self.exact_gates.is_none() && !self.rungs.is_empty() {
                        self.exact_gates = Some(policy.circuit.build(self.n as u64)?.gates());
                    }
                    if self
                        .exact_gates
                        .is_none_or(|exact| 1.5 * chosen.gates() < exact)
                    {
                        self.add(policy, chosen, Next::Budget(2 * nodes));
                    } else {
                        self.next = Next::Last;
                    }
                }
                Next::Last => self.add(policy, policy.circuit.build(self.n as u64)?, Next::Nothing),
                Next::Nothing | Next::Refusal(_) => break,
            }
        }
        Ok(self.rungs.get(number))
    }

    /// Sends the inputs with these numbers up the ladder. `push` appends one to a table, and `settle`
    /// reads its row of the results and says whether that is an answer.
    pub(in crate::cli) fn climb(
        &mut self,
        policy: &Policy,
        mut open: Vec<usize>,
        push: impl Fn(usize, &mut BitTable),
        mut settle: impl FnMut(usize, &Machine, &BitTable, usize) -> bool,
    ) -> Result<Option<Stranded>, Failure> {
        let mut rung = 0;
        while !open.is_empty()
            && let Some(machine) = self.rung(policy, rung)?
        {
            let mut inputs = machine.table();
            open.iter().for_each(|&number| push(number, &mut inputs));
            let results = machine.run(&inputs)?;
            let rows = open.into_iter().enumerate();
            let left = rows.filter(|&(row, number)| !settle(number, machine, &results, row));
            open = left.map(|(_, number)| number).collect();
            rung += 1;
        }
        let refusal = self.refusal().filter(|_| !open.is_empty());
        Ok(refusal.map(|reason| Stranded {
            numbers: open,
            tried: rung > 0,
            reason: reason.to_owned(),
        }))
    }

    /// Fails unless there is a first rung.
    pub(in crate::cli) fn admit(&mut self, policy: &Policy) -> Outcome {
        match self.rung(policy, 0)? {
            Some(_) => Ok(()),
            None => Err(Failure::Refused(
                self.refusal().unwrap_or_default().to_owned(),
            )),
        }
    }

    /// Why the ladder ends below its last rung, if it does.
    pub(in crate::cli) fn refusal(&self) -> Option<&str> {
        match &self.next {
            Next::Refusal(reason) => Some(reason),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::super::fleet::{Answer, Fleet};
    use super::*;
    use crate::Group;
    use crate::sample::Sampler;
    use crate::solver::Solver;

    #[derive(Parser)]
    struct Options {
        #[command(flatten)]
        circuit: CircuitOptions,
        #[command(flatten)]
        simulation: SimulationOptions,
    }

    #[test]
    fn words_climb_until_all_are_answered() {
        let Options {
            circuit,
            simulation,
        } = Options::parse_from(["run", "--general"]);
        let policy = Policy {
            circuit,
            simulation,
            exact: false,
            probes: false,
        };
        let mut sampler = Sampler::new(Group::default(), 64, 1).unwrap();
        let words: Vec<_> = (0..200).map(|_| sampler.codes()).collect();
        let words: Vec<_> = words.iter().map(Vec::as_slice).collect();
        let answers = |policy: Policy, next| {
            let ladder = Ladder {
                n: 64,
                rungs: Vec::new(),
                next,
                exact_gates: None,
            };
            let mut fleet = Fleet::new(policy, Some(ladder)).unwrap();
            fleet.answer(&words, &mut []).unwrap()
        };

        let mut pinned = policy.clone();
        pinned.circuit.nodes = Some(6);
        assert!(
            answers(pinned, Next::Last)
                .iter()
                .any(|answer| matches!(answer, Answer::Unknown))
        );
        let mut solver = Solver::new(Group::default());
        for (answer, word) in answers(policy, Next::Budget(6)).into_iter().zip(&words) {
            assert!(
                matches!(answer, Answer::Known(trivial) if Ok(trivial) == solver.is_trivial(word))
            );
        }
    }
}
