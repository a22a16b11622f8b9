//! Words of G(p,pq) whose exponents are too large to write out. Each goes through the smallest circuit
//! that takes its power circuit, with a budget that doubles until there is an answer.

use britton_gates::Readout;

use super::ladder::Policy;
use crate::Word;
use crate::cli::failure::Failure;
use crate::cli::machine::Machine;
use crate::towers::TowerWord;

/// What has come of a word.
pub(super) enum Reply {
    /// The ports of the last circuit that was tried, and what its tokens' values are multiplied by.
    Outputs(Readout, i64),
    Refused(String),
}

/// The circuits for the latest size of word, by budget.
#[derive(Default)]
pub(super) struct Towers {
    size: (usize, u64),
    machines: Vec<Machine>,
}

impl Towers {
    pub(super) fn answer(&mut self, policy: &Policy, word: &Word) -> Result<Reply, Failure> {
        let word = match TowerWord::new(word) {
            Ok(word) => word,
            Err(error) => return Ok(Reply::Refused(error.to_string())),
        };
        let size = (word.length(), word.nodes());
        if self.size != size {
            *self = Towers {
                size,
                machines: Vec::new(),
            };
        }
        let mut step = 0;
        loop {
            if self.machines.len() == step {
                let mut options = policy.circuit.clone();
                options.towers = Some(word.nodes());
                options.nodes = options.nodes.or(Some((2 * word.nodes() + 24) << step));
                match policy
                    .simulation
                    .prepare(options.build(word.length() as u64)?, policy.probes)
                {
                    Ok(machine) => self.machines.push(machine),
                    Err(reason) => return Ok(Reply::Refused(reason)),
                }
                let chosen = &self.machines[step].chosen;
                chosen.announce(&chosen.circuit.size());
            }
            let machine = &self.machines[step];
            let mut inputs = machine.table();
            inputs.push(&word.inputs());
            let results = machine.run(&inputs)?;
            if !results.get(0, 1) || policy.circuit.nodes.is_some() {
                return Ok(Reply::Outputs(machine.readout(&results, 0), word.unit()));
            }
            step += 1;
        }
    }
}
