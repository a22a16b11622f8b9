//! The dumps that are refused: those whose options contradict each other, and those that would be
//! too large.

use britton_gates::{Dag, Expansion, Kind};

use super::{Export, Format, too_large};
use crate::error::{Error, Message, Result, Term, message};
use crate::system::figures::{approximate, bytes, readable};
use crate::{Circuit, Settings, Shard, limits};

/// So little memory is never refused.
const SMALL_BYTES: f64 = 1e6;

/// The memory for one entry in the list of inputs and outputs.
const PORT_BYTES: f64 = 32.0;

/// Simplifying holds the DAG, its simplified copy, and the table of the gates in that copy.
const DAGS_WHILE_SIMPLIFYING: f64 = 3.0;

impl Export {
    pub(super) fn check_options(&self, circuit: &Circuit) -> Result<()> {
        let mut families = circuit.families().families().iter();
        let has_oracle = families.any(|family| family.kind == Kind::FreeGroup);
        let reason = if self.shard.is_some() && self.format != Format::Jsonl {
            message!("{} is for the format jsonl only", Term::Shard)
        } else if self.shard.is_some() && self.simplify {
            message!(
                "{} needs all gates, so it cannot go with {}",
                Term::Simplify,
                Term::Shard
            )
        } else if self.drawing.is_some() && self.format != Format::Dot {
            message!("{} is for the format dot only", Term::Drawing)
        } else if self.simplify && !self.lists_gates() {
            message!(
                "{} leaves no families or blocks: choose a format that lists gates",
                Term::Simplify
            )
        } else if self.format.is_lowered() && has_oracle {
            message!(
                "this format has no free-group gate, and {} has one; save it with {}",
                circuit,
                Term::ExpandOracle
            )
        } else {
            return Ok(());
        };
        Err(Error::new(reason))
    }

    /// Refuses a list of gates that the format cannot hold, or that would be too large.
    pub(super) fn check_limits(&self, circuit: &Circuit, settings: &Settings) -> Result<()> {
        let file_bytes = self.file_bytes(circuit)?;
        let ports = self.listed_ports(circuit);
        if ports > limits::DUMPED_PORTS as f64 {
            return Err(Error::limit(format!(
                "a dump may list at most {} inputs and outputs, and this circuit has {ports:.2e}; \
                 the format `circuit` holds it, and so do the shards after the first",
                limits::DUMPED_PORTS
            )));
        }
        self.check_memory(circuit, settings)?;
        if !settings.force && file_bytes > limits::DUMP_BYTES {
            return Err(Error::limit(message!(
                "the dump of {} gates and {} wires would take about {}, and the limit is {}; \
                 {} overrides it. The format `circuit` is small at any size, and {} splits a jsonl dump",
                readable(&circuit.gates()),
                readable(&circuit.wires()),
                bytes(file_bytes),
                bytes(limits::DUMP_BYTES),
                Term::Force,
                Term::Shard,
            )));
        }
        Ok(())
    }

    fn check_memory(&self, circuit: &Circuit, settings: &Settings) -> Result<()> {
        let Some(limit) = settings.memory_limit() else {
            return Ok(());
        };
        let mut need = PORT_BYTES * self.listed_ports(circuit);
        let mut work = Message::from("the dump");
        if self.simplify {
            let dag = Dag::memory(&circuit.gates(), &circuit.wires());
            need += DAGS_WHILE_SIMPLIFYING * approximate(&dag);
            work = Term::Simplify.into();
        }
        if need <= SMALL_BYTES.max(limit as f64) {
            return Ok(());
        }
        Err(Error::limit(message!(
            "{} would take about {} of memory, and the limit is {}; {} sets it; {} overrides it",
            work,
            bytes(need),
            bytes(limit as f64),
            Term::Memory,
            Term::Force,
        )))
    }

    /// The inputs and outputs that the header lists. Only the first shard has a header.
    fn listed_ports(&self, circuit: &Circuit) -> f64 {
        if !self.shard.is_none_or(Shard::is_first) {
            return 0.0;
        }
        let outputs: f64 = circuit.outputs().map(|(_, wires)| wires as f64).sum();
        outputs + circuit.inputs() as f64
    }

    /// The estimated size of the file. Fails for a shard of a circuit whose gates cannot be numbered.
    fn file_bytes(&self, circuit: &Circuit) -> Result<f64> {
        let gates = circuit.gates();
        let digits = (&gates + circuit.inputs()).to_string().len() as f64;
        let whole =
            self.format
                .estimate(approximate(&gates), approximate(&circuit.wires()), digits);
        let Some(shard) = self.shard else {
            return Ok(whole);
        };
        Expansion::new(circuit.families()).map_err(too_large)?;
        let fan_in = approximate(&shard.largest_fan_in(circuit.families()));
        let longest_line = self.format.estimate(1.0, fan_in, digits);
        Ok(shard.share(whole).max(longest_line))
    }
}
