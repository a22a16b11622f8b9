//! Joins the physical lines that belong together. Only one such logical line is held at a time.
//!
//! A backslash joins two lines with nothing between them. Lines are also joined at an operator, inside
//! a list and inside a quoted cell, and there the line break stays in the text.

use std::cell::Cell;
use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::brackets::OpenList;
use super::buffered::BufferedLines;
use super::complaint::count_characters;
use super::format::Format;
use super::physical_lines::{LineEnd, PhysicalLines};
use super::readiness::{BeforeRead, Readiness};
use super::rows;
use super::source::Bytes;
use crate::limits;

/// Magma wraps a long word before one of these, and no word starts with one.
const CONTINUING_STARTS: &[u8] = b"*=";

/// The most physical lines of one logical line whose numbers are kept. This bounds the memory.
const NUMBERED_LINES: usize = limits::SYLLABLES;

#[derive(Default)]
pub(super) struct LogicalLine {
    /// Without comments, and without the backslashes that join its lines.
    pub(super) text: Vec<u8>,
    /// Whether the line passes the limit, so that `text` is only its start.
    pub(super) is_too_long: bool,
    /// Whether a comment follows `text`.
    pub(super) has_comment: bool,
    /// Whether it belongs to the line before, but arrived too late to be joined to it.
    pub(super) is_late_part: bool,
    /// The number of its first physical line, from 1.
    first_number: u64,
    /// The offsets in `text` at which its further physical lines start.
    starts: Vec<u32>,
    /// The place that [`Self::column_at`] found last.
    last_counted: Cell<Counted>,
}

/// A byte of the text, with the number of characters before it in its physical line.
#[derive(Clone, Copy, Default)]
struct Counted {
    line_start: usize,
    offset: usize,
    characters: usize,
}

impl LogicalLine {
    /// Makes this one physical line with that number, which has no comment.
    pub(super) fn set(&mut self, text: &[u8], number: u64) {
        self.restart(number);
        self.text.extend_from_slice(text);
    }

    /// Whether [`Self::set`] would make it again from its text and its number.
    pub(super) fn is_only_text(&self) -> bool {
        self.starts.is_empty() && !self.is_too_long && !self.has_comment && !self.is_late_part
    }

    /// The number of the physical line that holds the byte at `offset`.
    pub(super) fn number_at(&self, offset: usize) -> u64 {
        self.first_number + self.starts_up_to(offset).len() as u64
    }

    /// The column of that byte, from 1. Counting goes on from the last place that was asked for,
    /// because one line may hold a list with a great many errors.
    pub(super) fn column_at(&self, offset: usize) -> usize {
        let last_start = self.starts_up_to(offset).last();
        let line_start = last_start.map_or(0, |&start| start as usize);
        let last = self.last_counted.get();
        let characters = if last.line_start != line_start {
            count_characters(&self.text[line_start..offset])
        } else if last.offset <= offset {
            last.characters + count_characters(&self.text[last.offset..offset])
        } else {
            last.characters - count_characters(&self.text[offset..last.offset])
        };
        self.last_counted.set(Counted {
            line_start,
            offset,
            characters,
        });
        characters + 1
    }

    /// Whether a further physical line starts within these bytes, or right after them.
    pub(super) fn is_wrapped_in(&self, bytes: Range<usize>) -> bool {
        let last_start = self.starts_up_to(bytes.end).last();
        last_start.is_some_and(|&start| start as usize >= bytes.start)
    }

    fn starts_up_to(&self, offset: usize) -> &[u32] {
        let count = self.starts.partition_point(|&at| at as usize <= offset);
        &self.starts[..count]
    }

    #[inline]
    fn restart(&mut self, first_number: u64) {
        self.text.clear();
        self.starts.clear();
        self.is_too_long = false;
        self.has_comment = false;
        self.is_late_part = false;
        self.first_number = first_number;
        self.last_counted.take();
    }

    /// Notes that the physical line with this number starts at `offset`. So do the blank lines that
    /// were left out before it.
    fn add_start(&mut self, number: u64, offset: usize) {
        let further_lines = (number - self.first_number) as usize;
        self.starts
            .resize(further_lines.min(NUMBERED_LINES), offset as u32);
    }
}

pub(super) struct LogicalLines {
    physical: PhysicalLines,
    format: Format,
    current: LogicalLine,
    has_given_line: bool,
}

impl LogicalLines {
    pub(super) fn new(bytes: Bytes, readiness: Readiness, format: Format) -> io::Result<Self> {
        let is_table = matches!(format, Format::Table(_));
        Ok(Self {
            physical: PhysicalLines::new(bytes, readiness, is_table)?,
            format,
            current: LogicalLine::default(),
            has_given_line: false,
        })
    }

    pub(super) fn current(&self) -> &LogicalLine {
        &self.current
    }

    /// Moves to the next line that is not blank. Returns false at the end.
    pub(super) fn advance(&mut self, before_read: BeforeRead) -> io::Result<bool> {
        loop {
            self.current.restart(self.physical.count() + 1);
            let Some(end) = self.append_physical_line(before_read)? else {
                return Ok(false);
            };
            if end.has_backslash || !is_blank(&self.current.text) {
                self.join_further_lines(end, before_read)?;
            }
            if self.current.is_too_long || !is_blank(&self.current.text) {
                self.current.is_late_part = self.has_given_line && self.starts_as_continuation();
                break;
            }
        }
        self.has_given_line = true;
        Ok(true)
    }

    /// Goes on from the current line as [`PhysicalLines::offer_buffer`] does.
    pub(super) fn offer_buffer(
        &mut self,
        source: &Arc<str>,
        take: impl FnOnce(&mut BufferedLines),
    ) {
        self.physical.offer_buffer(source, take);
    }

    fn append_physical_line(&mut self, before_read: BeforeRead) -> io::Result<Option<LineEnd>> {
        let end = self.physical.append(&mut self.current.text, before_read)?;
        if let Some(end) = end {
            self.current.is_too_long |= end.is_too_long;
            self.current.has_comment = end.has_comment;
        }
        Ok(end)
    }

    /// Appends the lines that belong to the one that ended so.
    fn join_further_lines(&mut self, mut end: LineEnd, before_read: BeforeRead) -> io::Result<()> {
        let mut list = OpenList::default();
        while end.has_backslash || self.goes_on(&mut list)? {
            let old_length = self.current.text.len();
            if !end.has_backslash {
                self.current.text.push(b'\n');
            }
            let start = self.current.text.len();
            let Some(next_end) = self.append_physical_line(before_read)? else {
                // The file was cut off. The parser will object to the backslash or the open end.
                self.current.text.truncate(old_length);
                if end.has_backslash {
                    self.current.text.push(b'\\');
                }
                break;
            };
            let is_blank = self.current.text[start..].trim_ascii().is_empty();
            if is_blank && !end.has_backslash && !next_end.has_backslash {
                // Blank lines are left out, or `goes_on` would search through them again and again.
                self.current.text.truncate(old_length);
            } else {
                self.current.add_start(self.physical.count(), start);
            }
            end = next_end;
        }
        Ok(())
    }

    /// Whether the next physical line belongs to the text so far.
    fn goes_on(&mut self, list: &mut OpenList) -> io::Result<bool> {
        let text = &self.current.text;
        if self.current.is_too_long {
            return Ok(false);
        }
        if let Format::Table(_) = self.format {
            let line_breaks = self.physical.count() - self.current.first_number;
            return Ok(line_breaks < limits::ROW_LINES as u64 && rows::goes_on(text));
        }
        if (self.format == Format::Lists && list.is_open_after(text)) || ends_in_operator(text) {
            return Ok(true);
        }
        let next = self.physical.peek()?;
        Ok(next.is_some_and(|first| CONTINUING_STARTS.contains(&first)))
    }

    fn starts_as_continuation(&self) -> bool {
        let first = self.current.text.trim_ascii_start().first();
        !matches!(self.format, Format::Table(_))
            && first.is_some_and(|first| CONTINUING_STARTS.contains(first))
    }
}

fn ends_in_operator(text: &[u8]) -> bool {
    matches!(
        text.trim_ascii_end(),
        [.., b'*' | b'^' | b'='] | [.., b'^', b'-']
    )
}

fn is_blank(text: &[u8]) -> bool {
    // Nearly every line shows at its first byte that it is not.
    if text.first().is_some_and(u8::is_ascii_graphic) {
        return false;
    }
    let is_invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    str::from_utf8(text).is_ok_and(|text| text.chars().all(is_invisible))
}
