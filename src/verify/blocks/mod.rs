//! The blocks against integer arithmetic.

mod arithmetic;
mod marked;
mod operands;
mod plain;
mod reference;

use std::ops::Range;

use britton_circuits::{Block, Operand};
use britton_gates::BitTable;
use rayon::prelude::*;

use self::marked::MarkedOperands;
use self::operands::{Instance, OperandLists, Outcome};
use self::plain::PlainOperands;
use super::cases::Cases;
use super::check::Sample;
use super::findings::{Finding, Mismatch, Tally};
use crate::Group;
use crate::error::{Error, Result};
use crate::runner::ExactRunner;

/// A sample of the operands of a block of this size, or else all of them.
pub(super) fn cases(
    block: &'static Block,
    group: Group,
    size: u64,
    width: Option<u64>,
    sample: Option<Sample>,
) -> Result<Box<dyn Cases>> {
    let instance = Instance {
        block,
        group: group.for_circuits()?,
        shape: block.shape(size, width).map_err(Error::of_generator)?,
    };
    Ok(match block.operand() {
        Operand::Bit | Operand::Number => Box::new(PlainOperands::new(instance, sample)?),
        Operand::Marking => Box::new(MarkedOperands::new(instance, sample)?),
    })
}

impl<T: OperandLists> Cases for T {
    fn total(&self) -> u64 {
        self.lists()
    }

    fn check(&mut self, numbers: Range<u64>, runner: &mut ExactRunner) -> Result<Tally> {
        let mut lists: Vec<T::List> = numbers.into_par_iter().map(|x| self.list(x)).collect();
        let rows: Result<Vec<_>> = lists.par_iter_mut().map(|x| self.encode(x)).collect();
        let prepared = runner.circuit()?;
        let mut inputs = BitTable::new(prepared.circuit().inputs() as usize);
        for row in rows? {
            inputs.push(&row);
        }
        let outputs = prepared.run(&inputs)?;

        let judge = |(row, mut list)| {
            let outcome = self.judge(&mut list, outputs.families, &outputs.readout(row))?;
            Ok(match outcome {
                Outcome::Right => Finding::Right(false),
                Outcome::Unspecified => Finding::Open,
                Outcome::Wrong { output } => {
                    let numbers = self.text(&mut list);
                    Finding::Wrong(Box::new(Mismatch::Numbers { numbers, output }))
                }
            })
        };
        let findings: Result<_> = lists.into_par_iter().enumerate().map(judge).collect();
        findings.map(Tally::of)
    }
}
