//! What all kinds of question have in common, so that one runner can schedule them.

use britton_gates::{BitTable, Readout};

use super::budget::Budget;
use super::size::InputSize;
use crate::error::{Message, Result};
use crate::{Group, Word};

/// One input for a circuit. It alone knows the circuit's ports.
pub(crate) trait Question: Send + Sync {
    /// The size of the smallest circuit that takes it.
    fn size(&self) -> InputSize;

    /// The word that its circuit must be compiled for, if it brings one.
    fn fixed_word(&self) -> Option<&str> {
        None
    }

    /// Appends its row of inputs, for a circuit of at least its size.
    fn encode(&self, size: InputSize, inputs: &mut BitTable);

    /// A function that tells what the outputs say about a question, given its row of them.
    fn decoder(outputs: &Outputs) -> impl Fn(&Self, usize) -> Result<Decoded>;
}

/// What is read from the wires.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reading {
    Verdict,
    /// The verdict and the reduced word.
    Word,
    /// The verdict and the state after every level.
    Levels,
}

/// What a circuit has output on some rows of inputs.
pub(crate) struct Outputs<'a> {
    /// The gates, whose ports say what the columns mean.
    pub(crate) families: &'a britton_gates::Circuit,
    pub(crate) group: Group,
    pub(crate) reading: Reading,
    pub(crate) table: BitTable,
}

impl Outputs<'_> {
    /// The output of one wire with this name, row by row. A circuit without it says false.
    pub(super) fn flag(&self, name: &str) -> impl Fn(usize) -> bool {
        let ports = self.families.outputs();
        let position = ports.iter().position(|port| port.name == name);
        let column = position.map(|at| ports[..at].iter().map(|port| port.len()).sum());
        move |row| column.is_some_and(|column| self.table.get(row, column))
    }

    /// The verdicts on these questions, which are those of the rows.
    pub(crate) fn verdicts<Q: Question>(&self, questions: &[Q]) -> Result<Vec<Option<bool>>> {
        let decode = Q::decoder(self);
        let verdict = |(row, question)| Ok(decode(question, row)?.verdict);
        questions.iter().enumerate().map(verdict).collect()
    }

    /// All ports of one row.
    pub(crate) fn readout(&self, row: usize) -> Readout {
        self.table.readout(self.families, row)
    }
}

/// What the outputs say about one question.
pub(crate) struct Decoded {
    /// Yes or no, or `None` for *unknown*.
    pub(crate) verdict: Option<bool>,
    /// The budget that has run out, if that is why there is no verdict.
    pub(crate) exhausted: Option<Budget>,
    /// Boxed, because most questions have none, and there may be millions.
    pub(crate) extra: Option<Box<Extra>>,
}

/// What may be read besides a verdict.
#[expect(clippy::large_enum_variant, reason = "it is always boxed as a whole")]
pub(crate) enum Extra {
    /// Why no circuit of this kind has a verdict, whatever its budget.
    Reason(Message),
    /// For [`Reading::Word`].
    ReducedWord(Word),
    /// For [`Reading::Levels`].
    Probes {
        readout: Readout,
        /// What the values of the tokens are multiplied by.
        unit: i64,
    },
}

impl Decoded {
    pub(super) fn new(verdict: Option<bool>) -> Self {
        Self {
            verdict,
            exhausted: None,
            extra: None,
        }
    }

    /// No verdict, because a budget has run out: that of the rings, or else that of the nodes.
    pub(super) fn out_of_budget(out_of_rings: bool) -> Self {
        let budget = if out_of_rings {
            Budget::Rings
        } else {
            Budget::Nodes
        };
        Self {
            exhausted: Some(budget),
            ..Self::new(None)
        }
    }

    pub(super) fn with(mut self, extra: Extra) -> Self {
        self.extra = Some(Box::new(extra));
        self
    }
}
