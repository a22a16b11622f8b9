//! One line of input, or a part of one. It knows its place, so that a complaint can point there.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::lines::Lines;
use crate::limits;

/// A logical line without its comment, or a part of it.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) name: &'a Arc<str>,
    pub(super) lines: &'a Lines,
    /// Where the part starts and ends in the text of `lines`.
    start: usize,
    end: usize,
}

/// The start of a line.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(super) name: &'a str,
    pub(super) number: u64,
}

/// A message about some input. One about a line starts with its file, line and column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Complaint(pub(super) String);

impl Place<'_> {
    /// A complaint about the line as a whole.
    pub(crate) fn complaint(self, message: impl fmt::Display) -> Complaint {
        Complaint(format!("{}:{}:1: {message}", self.name, self.number))
    }
}

/// Characters shown on each side of the place of an error.
const CONTEXT: usize = 36;

impl<'a> Line<'a> {
    pub(super) fn new(name: &'a Arc<str>, lines: &'a Lines) -> Self {
        let (start, end) = (0, lines.text.len());
        Self {
            name,
            lines,
            start,
            end,
        }
    }

    pub(super) fn text(self) -> &'a [u8] {
        &self.lines.text[self.start..self.end]
    }

    /// Some bytes of [`Self::text`].
    pub(super) fn part(self, bytes: Range<usize>) -> Self {
        let (start, end) = (self.start + bytes.start, self.start + bytes.end);
        Self { start, end, ..self }
    }

    /// Without spaces at either end, and then without a pair of quotes round it.
    pub(super) fn unquoted(self) -> Self {
        let start = self.text().len() - self.text().trim_ascii_start().len();
        let trimmed = self.part(start..start + self.text().trim_ascii().len());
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
    pub(super) fn is_wrapped_in(self, bytes: &Range<usize>) -> bool {
        let next = self
            .lines
            .wraps
            .partition_point(|&at| (at as usize) < self.start + bytes.start);
        (self.lines.wraps.get(next)).is_some_and(|&at| at as usize <= self.start + bytes.end)
    }

    /// How many further physical lines start up to the byte at `offset`.
    fn wraps_before(self, offset: usize) -> usize {
        self.lines
            .wraps
            .partition_point(|&at| at as usize <= self.start + offset)
    }

    /// The number of the physical line on which this starts.
    pub(super) fn number(self) -> u64 {
        self.lines.number + self.wraps_before(0) as u64
    }

    pub(super) fn place(self) -> Place<'a> {
        Place {
            name: self.name,
            number: self.number(),
        }
    }

    pub(super) fn check_length(self) -> Result<(), Complaint> {
        if self.lines.too_long {
            let limit = limits::LINE_BYTES;
            return Err(self
                .place()
                .complaint(format!("a line may have at most {limit} bytes; use powers")));
        }
        Ok(())
    }

    /// Reads the line as `width` bits, between which spaces may stand.
    pub(super) fn bits(self, width: u64) -> Result<Box<[bool]>, Complaint> {
        self.check_length()?;
        let (text, mut row) = (self.text().trim_ascii_end(), Vec::new());
        for (at, &byte) in text
            .iter()
            .enumerate()
            .skip(text.len() - text.trim_ascii_start().len())
        {
            match byte {
                b'0' | b'1' => row.push(byte == b'1'),
                b' ' => {}
                _ => return Err(self.complaint(at, "expected 0 or 1")),
            }
        }
        if row.len() as u64 != width {
            let message = format!(
                "the row has {} bits, and the circuit takes {width}",
                row.len()
            );
            return Err(self.place().complaint(message));
        }
        Ok(row.into())
    }

    /// A complaint about the byte at `offset`, with an excerpt that points at it.
    pub(super) fn complaint(self, offset: usize, message: impl fmt::Display) -> Complaint {
        let (text, wraps) = (&self.lines.text, &self.lines.wraps);
        let (wrapped, offset) = (self.wraps_before(offset), self.start + offset);
        let line_start = wraps[..wrapped].last().map_or(0, |&start| start as usize);
        let column = 1 + text[line_start..offset]
            .iter()
            .filter(|&&byte| starts_character(byte))
            .count();
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let from = (offset.saturating_sub(CONTEXT)..offset).find(|&at| starts_character(text[at]));
        if offset > CONTEXT {
            before.extend(b"...");
        }
        append_printable(
            &mut before,
            &text[from.unwrap_or(offset)..offset],
            usize::MAX,
        );
        append_printable(&mut after, &text[offset..], CONTEXT);
        let (before, after) = (
            String::from_utf8_lossy(&before),
            String::from_utf8_lossy(&after),
        );
        let (line, indent) = (self.lines.number + wrapped as u64, before.chars().count());
        Complaint(format!(
            "{}:{line}:{column}: {message}\n  {before}{after}\n  {:indent$}^",
            self.name, ""
        ))
    }

    /// Appends the line as it is repeated after its verdict.
    pub(super) fn echo(self, out: &mut Vec<u8>) {
        append_printable(out, self.text().trim_ascii(), ECHO_BYTES);
    }
}

/// Input longer than this is cut short when it is repeated.
pub(super) const ECHO_BYTES: usize = 200;

fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// Appends at most `limit` bytes of `text` as valid UTF-8 without control characters, and dots if
/// there is more.
pub(super) fn append_printable(out: &mut Vec<u8>, text: &[u8], limit: usize) {
    let cut = text.len() > limit;
    let end = if cut {
        (0..=limit)
            .rfind(|&at| starts_character(text[at]))
            .unwrap_or(0)
    } else {
        text.len()
    };
    let shown = String::from_utf8_lossy(&text[..end]).replace(char::is_control, " ");
    out.extend_from_slice(shown.as_bytes());
    if cut {
        out.extend_from_slice(b"...");
    }
}
