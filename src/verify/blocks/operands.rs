//! What the check of a block needs of its operands, whatever their type.

use bitvec::vec::BitVec;
use britton_circuits::{Block, Group, Shape};
use britton_gates::{Circuit, Readout};

use crate::error::Result;

/// One circuit of a block.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    pub(super) block: &'static Block,
    pub(super) group: Group,
    pub(super) shape: Shape,
}

impl Instance {
    /// The number that the circuit is compiled for, if the block has one.
    pub(super) fn constant(self) -> Option<i64> {
        self.block.constant(self.shape)
    }
}

/// What the outputs are, on one list of operands.
pub(super) enum Outcome {
    Right,
    /// The operands are not of the kind that the block asks for.
    Unspecified,
    Wrong {
        /// The name of an output that is wrong.
        output: String,
    },
}

impl Outcome {
    pub(super) fn wrong(output: &str) -> Self {
        let output = output.to_owned();
        Self::Wrong { output }
    }
}

/// The numbered lists of operands for one block. A list is mutable wherever it is read, because
/// arithmetic on towers adds to the store that holds them.
pub(super) trait OperandLists: Sync {
    type List: Send + Sync;

    /// How many there are.
    fn lists(&self) -> u64;

    fn list(&self, number: u64) -> Self::List;

    /// The block's inputs.
    fn encode(&self, list: &mut Self::List) -> Result<BitVec>;

    fn judge(&self, list: &mut Self::List, circuit: &Circuit, wires: &Readout) -> Result<Outcome>;

    /// The list as `run` reads it.
    fn text(&self, list: &mut Self::List) -> String;
}
