//! The blocks against integer arithmetic.

mod marked;
mod plain;
mod reference;

use std::ops::Range;

use bitvec::vec::BitVec;
use britton_circuits::{Block, Operand, Shape};
use britton_gates::{BitTable, Circuit, Readout};
use rayon::prelude::*;

use super::Mismatch;
use super::cases::{Cases, Finding, Subject};
use crate::Group;
use crate::error::{Error, Result};

/// One circuit of a block.
#[derive(Clone, Copy)]
struct Instance {
    block: &'static Block,
    group: britton_circuits::Group,
    shape: Shape,
}

/// What the outputs are, on one list of operands.
enum Outcome {
    Right,
    /// The operands are not of the kind that the block asks for.
    Unspecified,
    /// With the name of an output that is wrong.
    Wrong(String),
}

/// The operands of one type of block.
trait Operands: Sync {
    type List: Send + Sync;

    fn listed(&self) -> Option<u64>;

    /// The list with this number, and its wires.
    fn list(&self, number: u64) -> Result<(Self::List, BitVec)>;

    fn judge(&self, list: &mut Self::List, circuit: &Circuit, wires: &Readout) -> Result<Outcome>;

    /// The list as `run` reads it.
    fn text(&self, list: &mut Self::List) -> String;
}

impl<T: Operands> Cases for T {
    fn listed(&self) -> Option<u64> {
        Operands::listed(self)
    }

    fn check(&self, numbers: Range<u64>, subject: &Subject) -> Result<Vec<Finding>> {
        let lists = numbers.into_par_iter().map(|number| self.list(number));
        let lists = lists.collect::<Result<Vec<_>>>()?;
        let (circuit, families) = (subject.circuit, subject.circuit.families());
        let mut inputs = BitTable::new(circuit.inputs() as usize);
        lists.iter().for_each(|(_, wires)| inputs.push(wires));
        let outputs = subject.evaluator.run(circuit, &inputs, subject.settings)?;
        let judge = |(row, (mut list, _))| {
            Ok(
                match self.judge(&mut list, families, &outputs.readout(families, row))? {
                    Outcome::Right => Finding::Right(false),
                    Outcome::Unspecified => Finding::Open,
                    Outcome::Wrong(output) => {
                        let numbers = self.text(&mut list);
                        Finding::Wrong(Box::new(Mismatch::Numbers { numbers, output }))
                    }
                },
            )
        };
        lists.into_par_iter().enumerate().map(judge).collect()
    }
}

pub(super) fn cases(
    block: &'static Block,
    group: Group,
    n: u64,
    width: Option<u64>,
    seed: Option<u64>,
) -> Result<Box<dyn Cases>> {
    let instance = Instance {
        block,
        group: group.for_circuits()?,
        shape: block.shape(n, width).map_err(Error::of_generator)?,
    };
    Ok(match block.operand() {
        Operand::Bit | Operand::Number => Box::new(plain::Plain::new(instance, seed)?),
        Operand::Marking => Box::new(marked::Marked::new(instance, seed)?),
    })
}
