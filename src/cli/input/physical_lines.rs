//! Cuts a stream of bytes into lines, whatever program wrote it: any line ending, UTF-8 or UTF-16
//! with a byte-order mark, and `#` comments.

use std::io::{self, BufRead, BufReader};
use std::sync::Arc;

use super::buffered::BufferedLines;
use super::readiness::{BeforeRead, Readiness};
use super::source::Bytes;
use crate::limits;

const BUFFER_BYTES: usize = 1 << 16;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What was found in a line besides its text.
#[derive(Clone, Copy, Default)]
pub(super) struct LineEnd {
    pub(super) has_comment: bool,
    /// Whether a backslash joins the line to the next. The backslash is not in the text.
    pub(super) has_backslash: bool,
    /// Whether the text has reached the limit, so that the rest of the line was left out.
    pub(super) is_too_long: bool,
}

pub(super) struct PhysicalLines {
    reader: BufReader<Bytes>,
    readiness: Readiness,
    /// In the cells of a table, `#` and `\` are ordinary text.
    is_table: bool,
    /// The lines that have been read to their end.
    count: u64,
    /// Whether the last line ended in CR, so that an LF is only the rest of that ending.
    is_after_carriage_return: bool,
    /// Whether the bytes that come next belong to a comment.
    is_in_comment: bool,
    /// The white space that [`Self::peek`] has taken from the start of the next line.
    indent: Vec<u8>,
    /// A terminal reports its end only once, so that has to be remembered.
    is_at_end: bool,
}

impl PhysicalLines {
    pub(super) fn new(bytes: Bytes, readiness: Readiness, is_table: bool) -> io::Result<Self> {
        let mut reader = BufReader::with_capacity(BUFFER_BYTES, bytes);
        let is_utf16 = matches!(reader.fill_buf()?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        if is_utf16 {
            let decoded = encoding_rs_io::DecodeReaderBytes::new(reader);
            reader = BufReader::with_capacity(BUFFER_BYTES, Box::new(decoded));
        }
        Ok(Self {
            reader,
            readiness,
            is_table,
            count: 0,
            is_after_carriage_return: false,
            is_in_comment: false,
            indent: Vec::new(),
            is_at_end: false,
        })
    }

    /// The lines that have been read or skipped.
    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// Lets `take` take whole lines from the buffer, unless that may start within a line or within a
    /// line's ending.
    pub(super) fn offer_buffer(
        &mut self,
        source: &Arc<str>,
        take: impl FnOnce(&mut BufferedLines),
    ) {
        if self.is_in_comment || self.is_after_carriage_return || !self.indent.is_empty() {
            return;
        }
        let buffer = self.reader.buffer();
        let mut lines = BufferedLines {
            bytes: buffer,
            source,
            number: self.count + 1,
        };
        take(&mut lines);
        self.count = lines.number - 1;
        self.reader.consume(buffer.len() - lines.bytes.len());
    }

    /// Appends the next line to `text`, without its comment. `None` at the end of the source.
    pub(super) fn append(
        &mut self,
        text: &mut Vec<u8>,
        before_read: BeforeRead,
    ) -> io::Result<Option<LineEnd>> {
        let start = text.len();
        text.append(&mut self.indent);
        let mut end = LineEnd::default();
        let mut has_line = false;
        let mut last_visible = None;
        while self.fill(before_read)? {
            if self.skip_rest_of_ending() {
                continue;
            }
            has_line = true;
            let buffer = self.reader.buffer();
            let stop = if self.is_table || self.is_in_comment {
                memchr::memchr2(b'\n', b'\r', buffer)
            } else {
                memchr::memchr3(b'\n', b'\r', b'#', buffer)
            };
            let piece = &buffer[..stop.unwrap_or(buffer.len())];
            if !self.is_in_comment {
                last_visible = piece.trim_ascii_end().last().copied().or(last_visible);
                end.is_too_long |= text.len() + piece.len() > limits::LINE_BYTES;
                if !end.is_too_long {
                    text.extend_from_slice(piece);
                }
            }
            let stop_byte = stop.map(|at| buffer[at]);
            self.reader.consume(stop.map_or(piece.len(), |at| at + 1));
            match stop_byte {
                Some(b'#') => self.is_in_comment = true,
                Some(ending) => {
                    self.is_after_carriage_return = ending == b'\r';
                    break;
                }
                None => {}
            }
        }
        self.count += 1;
        end.has_comment = std::mem::take(&mut self.is_in_comment);
        // Files that were joined have such marks in the middle too.
        if text[start..].starts_with(BYTE_ORDER_MARK) {
            text.drain(start..start + BYTE_ORDER_MARK.len());
        }
        if last_visible == Some(b'\\') && !end.has_comment && !self.is_table {
            end.has_backslash = end.is_too_long || remove_backslash(text, start);
        }
        Ok(has_line.then_some(end))
    }

    /// Skips blank lines and comments, and returns the first visible byte of the next line. `None` if
    /// that has not arrived: its writer may be waiting for an answer, so this never blocks.
    pub(super) fn peek(&mut self) -> io::Result<Option<u8>> {
        while self.indent.len() < BUFFER_BYTES {
            let would_block = self.reader.buffer().is_empty() && !self.readiness.is_ready();
            if would_block || !self.fill(&mut |_| Ok(()))? {
                break;
            }
            if self.skip_rest_of_ending() {
                continue;
            }
            match self.reader.buffer()[0] {
                ending @ (b'\n' | b'\r') => {
                    self.is_after_carriage_return = ending == b'\r';
                    self.is_in_comment = false;
                    self.indent.clear();
                    self.count += 1;
                }
                _ if self.is_in_comment => {}
                b'#' => self.is_in_comment = true,
                space @ (b' ' | b'\t') => self.indent.push(space),
                visible => return Ok(Some(visible)),
            }
            self.reader.consume(1);
        }
        Ok(None)
    }

    /// Reads more bytes if the buffer has none. Returns false at the end of the source.
    fn fill(&mut self, before_read: BeforeRead) -> io::Result<bool> {
        if self.reader.buffer().is_empty() && !self.is_at_end {
            before_read(&self.readiness)?;
            self.is_at_end = self.reader.fill_buf()?.is_empty();
        }
        Ok(!self.is_at_end)
    }

    /// Skips the LF of a CRLF, and says whether there was one.
    fn skip_rest_of_ending(&mut self) -> bool {
        let was_after_carriage_return = std::mem::take(&mut self.is_after_carriage_return);
        let is_rest = was_after_carriage_return && self.reader.buffer().starts_with(b"\n");
        if is_rest {
            self.reader.consume(1);
        }
        is_rest
    }
}

/// Removes the backslash that ends the line from `start` on, unless it is half of LaTeX's `\\`. Says
/// whether it did.
fn remove_backslash(text: &mut Vec<u8>, start: usize) -> bool {
    let line = text[start..].trim_ascii_end();
    let backslashes = line.iter().rev().take_while(|&&byte| byte == b'\\').count();
    let is_single = backslashes % 2 == 1;
    if is_single {
        text.truncate(start + line.len() - 1);
    }
    is_single
}
