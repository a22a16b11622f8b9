//! What the options say about the form of the input.

use std::str::FromStr;
use std::sync::Arc;

/// How the words are arranged in the sources.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Format {
    /// One word or pair on each line.
    Lines,
    /// Printed lists.
    Lists,
    /// A table with the words in these columns.
    Table(Arc<[Column]>),
}

/// What one question looks like in the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A word on each line.
    Words,
    /// Two words on each line.
    Pairs,
    /// Two words on two lines, as two arguments are.
    PairsApart,
    /// On each line a row of so many bits, the inputs of a circuit.
    Bits(u64),
}

impl Layout {
    pub(super) fn is_for_pairs(self) -> bool {
        matches!(self, Self::Pairs | Self::PairsApart)
    }
}

/// A column of a table.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Column {
    /// The column with this name in the header.
    Name(String),
    /// Counted from 0.
    Index(usize),
}

impl Column {
    pub(super) fn name(&self) -> Option<&str> {
        match self {
            Self::Name(name) => Some(name),
            Self::Index(_) => None,
        }
    }
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim();
        match text.parse::<usize>() {
            Ok(0) => Err("columns are numbered from 1"),
            Ok(number) => Ok(Self::Index(number - 1)),
            Err(_) if text.is_empty() => Err("expected the name or the number of a column"),
            Err(_) => Ok(Self::Name(text.to_owned())),
        }
    }
}
