//! What is printed about one line of a batch, besides its answer.

use std::ops::Range;

use super::{Batch, Entry, Parsed};
use crate::cli::input::complaint::{Complaint, Place};

const LIST_NOTE: &str =
    "this bracket was read as a commutator; --list reads the outermost bracket as a list of words";

/// One line of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(super) batch: &'a Batch,
    pub(super) entry: &'a Entry,
}

impl<'a> Item<'a> {
    /// Why the line holds no word or pair, if it does not.
    pub(crate) fn complaint(self) -> Option<&'a Complaint> {
        match self.batch.parsed_of(self.entry)? {
            Parsed::Bad(complaint) => Some(complaint),
            _ => None,
        }
    }

    /// A remark on a line that was read, but perhaps not as it was meant.
    pub(crate) fn note(self) -> Option<Complaint> {
        let has_note = self.entry.looks_like_list;
        has_note.then(|| self.place().complaint(LIST_NOTE))
    }

    /// The input as it is repeated after the verdict.
    pub(crate) fn echo(self) -> &'a [u8] {
        let Range { start, end } = self.entry.echo;
        &self.batch.echoes[start as usize..end as usize]
    }

    pub(crate) fn place(self) -> Place<'a> {
        Place {
            source: &self.batch.sources[self.entry.source as usize],
            number: self.entry.line_number,
        }
    }
}
