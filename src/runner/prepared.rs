//! A circuit with all that it takes to run it.

use std::sync::Arc;

use britton_gates::BitTable;

use crate::circuit::Evaluator;
use crate::encoding::{Outputs, Question, Reading};
use crate::error::Result;
use crate::{Circuit, Settings};

/// A circuit that is within the limits, and ready to run.
pub(crate) struct PreparedCircuit {
    circuit: Circuit,
    evaluator: Arc<Evaluator>,
    reading: Reading,
    settings: Settings,
}

impl PreparedCircuit {
    pub(super) fn new(
        circuit: Circuit,
        evaluator: Arc<Evaluator>,
        reading: Reading,
        settings: Settings,
    ) -> Self {
        Self {
            circuit,
            evaluator,
            reading,
            settings,
        }
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// A rough estimate of the time that this many inputs take on one thread.
    pub(crate) fn seconds(&self, rows: u64) -> f64 {
        self.evaluator.seconds(rows as usize)
    }

    /// Whether one thread runs this many inputs in a moment, while others do the same.
    pub(super) fn is_quick(&self, rows: usize) -> bool {
        self.evaluator.is_quick(rows)
    }

    /// The most inputs that take no more time than this many.
    pub(super) fn rows_at_same_cost(&self, rows: usize) -> usize {
        self.evaluator.rows_at_same_cost(rows)
    }

    /// A row of outputs for each row of inputs.
    pub(crate) fn run(&self, inputs: &BitTable) -> Result<Outputs<'_>> {
        let table = self.evaluator.run(&self.circuit, inputs, &self.settings)?;
        Ok(self.circuit.label_outputs(table, self.reading))
    }

    /// Sends the questions through the circuit, which must cover their sizes. Each gets a row.
    pub(super) fn ask<'q, Q: Question + 'q>(
        &self,
        questions: impl Iterator<Item = &'q Q>,
    ) -> Result<Outputs<'_>> {
        self.evaluator
            .ask(&self.circuit, questions, self.reading, &self.settings)
    }

    /// Like [`Self::ask`], for the verdicts alone.
    pub(crate) fn verdicts<Q: Question>(&self, questions: &[Q]) -> Result<Vec<Option<bool>>> {
        self.ask(questions.iter())?.verdicts(questions)
    }

    /// The outputs on rows of bits.
    pub(super) fn evaluate(&self, rows: &[impl AsRef<[bool]>]) -> Result<Vec<Vec<bool>>> {
        self.evaluator.evaluate(&self.circuit, rows, &self.settings)
    }
}
