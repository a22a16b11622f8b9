//! How large the input of a circuit is, and which inputs a family of circuits takes.

use crate::error::Term;
use crate::{Group, limits};

/// The size of a circuit's input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct InputSize {
    /// Letters or syllables.
    pub(crate) length: u64,
    /// The nodes of the power circuit on the inputs, or 0 if there is none.
    pub(crate) nodes: u64,
}

impl InputSize {
    /// The size of so many plain letters.
    pub(super) fn of_letters(length: u64) -> Self {
        Self { length, nodes: 0 }
    }

    /// Whether a circuit of this size takes an input of the other.
    pub(crate) fn covers(self, other: Self) -> bool {
        let same_form = (self.nodes == 0) == (other.nodes == 0);
        same_form && self.length >= other.length && self.nodes >= other.nodes
    }

    /// The least size that covers both, if they are of one form.
    pub(crate) fn join(self, other: Self) -> Self {
        Self {
            length: self.length.max(other.length),
            nodes: self.nodes.max(other.nodes),
        }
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

/// The inputs that a family of circuits takes. A size that is `None` is open: a circuit is built to
/// fit the input.
#[derive(Clone, Copy)]
pub(crate) struct InputSpec {
    pub(crate) group: Group,
    pub(crate) form: Form,
    pub(crate) length: Option<u64>,
    pub(crate) nodes: Option<u64>,
    /// What to offer for an input that no circuit of the family takes.
    pub(crate) solver: Term,
}

impl InputSpec {
    /// The size of every circuit of the family, unless a size is open.
    pub(crate) fn only_size(&self) -> Option<InputSize> {
        let length = self.length?;
        match self.nodes {
            Some(nodes) => Some(InputSize { length, nodes }),
            None if self.form == Form::Letters => Some(InputSize::of_letters(length)),
            None => None,
        }
    }

    /// The letters that the longest circuit of the family takes.
    pub(super) fn most_letters(&self) -> u64 {
        self.length.unwrap_or(limits::SIMULATED_LETTERS as u64)
    }

    /// The size of the family's circuit for so many plain letters, if it takes them as they are.
    #[inline]
    pub(crate) fn size_for_plain_letters(&self, letters: usize) -> Option<InputSize> {
        let takes_letters = matches!(self.form, Form::Letters | Form::LettersOrTowers);
        let fits = letters as u64 <= self.most_letters();
        (takes_letters && fits).then(|| self.size_for(InputSize::of_letters(letters as u64)))
    }

    /// The size of the family's circuit for an input of this size. Where a size is fixed, that
    /// circuit may be too small for it.
    pub(super) fn size_for(&self, needed: InputSize) -> InputSize {
        InputSize {
            length: self.length.unwrap_or(needed.length.max(1)),
            nodes: self.nodes.unwrap_or(needed.nodes),
        }
    }
}
