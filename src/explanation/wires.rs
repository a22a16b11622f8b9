//! The record from which an explanation is read.

use britton_gates::Readout;

use crate::Circuit;
use crate::encoding::Budget;

/// What one word has left on the outputs and probes of a circuit.
#[derive(Clone, Debug)]
pub(crate) struct Wires {
    pub(crate) circuit: Circuit,
    pub(crate) readout: Readout,
    /// What the values of its tokens are multiplied by.
    pub(crate) unit: i64,
    /// The first budget to run out, if that has left the word without a verdict.
    pub(crate) exhausted: Option<Budget>,
}
