//! What all kinds of question have in common, so that one runner can schedule them.

use britton_gates::{BitTable, Readout};

use crate::error::Result;
use crate::{Answer, Circuit, Group};

/// One input for a circuit. It alone knows the circuit's ports.
pub(crate) trait Question: Send + Sync {
    /// The least circuit that takes it.
    fn size(&self) -> Size;

    /// The word that its circuit must be compiled for, if it brings one.
    fn fixed_word(&self) -> Option<&str> {
        None
    }

    /// Appends its row of inputs, for a circuit of at least its size.
    fn encode(&self, size: Size, inputs: &mut BitTable);

    /// The answers on the rows of `outputs`, which belong to these questions.
    fn decode(questions: &[&Self], outputs: &Outputs) -> Vec<Result<Answer>>;
}

/// The size of a circuit's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    /// Letters or syllables.
    pub(crate) length: u64,
    /// The nodes of the power circuit on the inputs, or 0 if there is none.
    pub(crate) nodes: u64,
}

impl Size {
    /// Whether a circuit of this size takes an input of the other.
    pub(crate) fn covers(self, other: Size) -> bool {
        let same_form = (self.nodes == 0) == (other.nodes == 0);
        same_form && self.length >= other.length && self.nodes >= other.nodes
    }
}

/// How a word is put on the inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// Letter by letter, with its powers written out.
    Letters,
    /// As letters whose exponents are nodes of a power circuit.
    Towers,
    /// In whichever of those two ways suits the word.
    LettersOrTowers,
    /// As powers of a and t with markings as exponents, for BS(p,pq).
    Syllables,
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

/// What the circuits on offer can take. A size that is `None` follows the input.
#[derive(Clone, Copy)]
pub(crate) struct Intake {
    pub(crate) group: Group,
    pub(crate) form: Form,
    pub(crate) length: Option<u64>,
    pub(crate) nodes: Option<u64>,
}

impl Intake {
    /// The size of every circuit on offer, if they have only one.
    pub(crate) fn only_size(&self) -> Option<Size> {
        let nodes = self.nodes.or((self.form == Form::Letters).then_some(0));
        let (length, nodes) = self.length.zip(nodes)?;
        Some(Size { length, nodes })
    }

    /// The size on offer that is nearest to this one.
    pub(super) fn nearest(&self, size: Size) -> Size {
        Size {
            length: self.length.unwrap_or(size.length.max(1)),
            nodes: self.nodes.unwrap_or(size.nodes),
        }
    }
}

/// What a circuit has output on some rows of inputs.
pub(crate) struct Outputs<'a> {
    pub(crate) circuit: &'a Circuit,
    pub(crate) group: Group,
    pub(crate) reading: Reading,
    pub(crate) table: BitTable,
}

impl Outputs<'_> {
    /// The output of one wire with this name, row by row. A circuit without it says false.
    pub(super) fn flag(&self, name: &str) -> impl Fn(usize) -> bool {
        let ports = self.circuit.families().outputs();
        let number = ports.iter().position(|port| port.name == name);
        let column = number.map(|number| ports[..number].iter().map(|port| port.len()).sum());
        move |row| column.is_some_and(|column| self.table.get(row, column))
    }

    /// All ports of one row.
    pub(super) fn readout(&self, row: usize) -> Readout {
        self.table.readout(self.circuit.families(), row)
    }
}
