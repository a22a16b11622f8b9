//! One line of input, or a part of one. It knows its place, so that a complaint can point there.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::complaint::{Complaint, Place, excerpt, printable};
use super::logical_lines::LogicalLine;
use crate::limits;

/// Input longer than this is cut short when it is repeated.
pub(super) const ECHO_BYTES: usize = 200;

/// A text and where it stands. Most lines need no more than this, and so need not be copied.
#[derive(Clone, Copy)]
pub(super) struct BareLine<'a> {
    pub(super) text: &'a [u8],
    pub(super) source: &'a Arc<str>,
    pub(super) number: u64,
}

/// A logical line, or a part of it such as a cell.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    /// The name of its source. Each source has an allocation of its own, which tells it from others.
    pub(super) source: &'a Arc<str>,
    pub(super) whole: &'a LogicalLine,
    /// Where the part starts and ends in the text of the whole.
    start: usize,
    end: usize,
}

impl<'a> Line<'a> {
    pub(super) fn new(source: &'a Arc<str>, whole: &'a LogicalLine) -> Self {
        Self {
            source,
            whole,
            start: 0,
            end: whole.text.len(),
        }
    }

    pub(super) fn text(self) -> &'a [u8] {
        &self.whole.text[self.start..self.end]
    }

    pub(super) fn bare(self) -> BareLine<'a> {
        BareLine {
            text: self.text(),
            source: self.source,
            number: self.number(),
        }
    }

    pub(super) fn is_blank(self) -> bool {
        self.text().trim_ascii().is_empty()
    }

    /// Some bytes of [`Self::text`].
    pub(super) fn part(self, bytes: Range<usize>) -> Self {
        Self {
            start: self.start + bytes.start,
            end: self.start + bytes.end,
            ..self
        }
    }

    /// Without white space at either end.
    fn trimmed(self) -> Self {
        let text = self.text();
        let start = text.len() - text.trim_ascii_start().len();
        self.part(start..start + text.trim_ascii().len())
    }

    /// Without white space at either end, and then without a pair of quotes round it.
    pub(super) fn unquoted(self) -> Self {
        let trimmed = self.trimmed();
        match trimmed.text() {
            [quote @ (b'"' | b'\''), inside @ .., last]
                if last == quote && !inside.contains(quote) =>
            {
                trimmed.part(1..1 + inside.len())
            }
            _ => trimmed,
        }
    }

    /// Whether a further physical line starts within these bytes, or right after them.
    pub(super) fn is_wrapped_in(self, bytes: Range<usize>) -> bool {
        let part = self.part(bytes);
        self.whole.is_wrapped_in(part.start..part.end)
    }

    /// The number of the physical line on which this starts.
    pub(super) fn number(self) -> u64 {
        self.whole.number_at(self.start)
    }

    /// The physical line that holds the byte at `offset`.
    fn place_at(self, offset: usize) -> Place<'a> {
        Place {
            source: self.source,
            number: self.whole.number_at(self.start + offset),
        }
    }

    /// Fails if the start or the end of the logical line is missing.
    pub(super) fn check_complete(self) -> Result<(), Complaint> {
        if self.whole.is_too_long {
            let limit = limits::LINE_BYTES;
            let message = format!("a line may have at most {limit} bytes; use powers");
            return Err(self.place_at(0).complaint(message));
        }
        if self.whole.is_late_part {
            let message = "this line continues the one before, which had been answered when it \
                           came, so that answer was for a part of the word; read it from a file";
            return Err(self.trimmed().complaint(0, message));
        }
        Ok(())
    }

    /// Reads the line as `width` bits, between which spaces may stand.
    pub(super) fn bits(self, width: u64) -> Result<Box<[bool]>, Complaint> {
        self.check_complete()?;
        let line = self.trimmed();
        let mut row = Vec::new();
        for (offset, &byte) in line.text().iter().enumerate() {
            match byte {
                b'0' | b'1' => row.push(byte == b'1'),
                b' ' => {}
                _ => return Err(line.complaint(offset, "expected 0 or 1")),
            }
        }
        let found = row.len() as u64;
        if found != width {
            let message = format!("the row has {found} bits, and the circuit takes {width}");
            return Err(self.place_at(0).complaint(message));
        }
        Ok(row.into())
    }

    /// A complaint about the byte at `offset`, with an excerpt that points at it.
    pub(super) fn complaint(self, offset: usize, message: impl fmt::Display) -> Complaint {
        let column = self.whole.column_at(self.start + offset);
        let excerpt = excerpt(&self.whole.text, self.start + offset);
        self.place_at(offset)
            .complaint_at(column, format_args!("{message}\n{excerpt}"))
    }

    /// The line as it is repeated after its verdict.
    pub(super) fn echo(self) -> String {
        printable(self.text().trim_ascii(), ECHO_BYTES)
    }
}
