//! The circuits that `run` tries on words of one length, cheapest first.
//!
//! The exact C_n is soon far larger than any real word needs. A budgeted circuit is never wrong, so
//! words start on a small one, and those that it calls unknown climb to the next. The last rung is
//! the exact circuit.

use crate::cli::figures::approximate;

use crate::cli::choice::{Chosen, CircuitOptions};
use crate::cli::failure::Failure;
use crate::cli::machine::{Machine, SimulationOptions};

/// The gates up to which the exact circuit is taken without trying a budget.
const QUICK: f64 = 3e7;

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

pub(in crate::cli) struct Ladder {
    pub(in crate::cli) n: usize,
    rungs: Vec<Machine>,
    next: Next,
    /// The gates of the exact circuit, where there is a choice.
    exact_gates: f64,
}

fn gates(chosen: &Chosen) -> f64 {
    chosen
        .circuit
        .families()
        .iter()
        .map(|family| approximate(&family.gates()))
        .sum()
}

impl Ladder {
    pub(in crate::cli) fn new(policy: &Policy, n: usize) -> Result<Ladder, Failure> {
        let mut ladder = Ladder {
            n,
            rungs: Vec::new(),
            next: Next::Last,
            exact_gates: 0.0,
        };
        if policy.exact || policy.circuit.nodes.is_some() {
            return Ok(ladder);
        }
        let exact = policy.circuit.build(n as u64)?;
        ladder.exact_gates = gates(&exact);
        if ladder.exact_gates > QUICK {
            // Room for about three chains, each with its guards.
            ladder.next = Next::Budget((3 * u64::from(n.max(16).ilog2())).next_multiple_of(8));
        } else {
            ladder.add(policy, exact, Next::Nothing);
        }
        Ok(ladder)
    }

    /// A ladder of one given circuit.
    pub(in crate::cli) fn of(policy: &Policy, chosen: Chosen) -> Ladder {
        let mut ladder = Ladder {
            n: chosen.circuit.inputs() as usize / 3,
            rungs: Vec::new(),
            next: Next::Nothing,
            exact_gates: 0.0,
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
                    if 1.5 * gates(&chosen) < self.exact_gates {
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

    /// Why the ladder ends below its last rung, if it does.
    pub(in crate::cli) fn refusal(&self) -> Option<&str> {
        match &self.next {
            Next::Refusal(reason) => Some(reason),
            _ => None,
        }
    }
}
