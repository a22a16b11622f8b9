//! The record from which an explanation is read.

use britton_gates::Readout;

use crate::Circuit;

/// What one word has left on the outputs and probes of a circuit.
#[derive(Clone, Debug)]
pub(crate) struct Wires {
    pub(crate) circuit: Circuit,
    pub(crate) readout: Readout,
    /// What the values of its tokens are multiplied by.
    pub(crate) unit: i64,
    /// The first budget to run out was one of rings.
    pub(crate) out_of_rings: bool,
}

impl Wires {
    /// What the circuit had too few of, if it gave no verdict.
    pub(super) fn spent_budget(&self) -> &'static str {
        if self.out_of_rings { "rings" } else { "nodes" }
    }
}
