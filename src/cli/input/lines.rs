//! Cuts a stream of bytes into logical lines, whatever program wrote it: any line ending, UTF-8 or
//! UTF-16 with a byte-order mark, and `#` comments. Only one logical line is held at a time.
//!
//! A backslash joins two physical lines with nothing between them. A line also goes on after `*` or
//! `^`, inside a list, and inside a quoted cell. There the line break stays in the text.

use std::io::{self, BufRead, BufReader, Read};

use super::supply::{BeforeRead, Supply};
use super::{Format, list, table};
use crate::limits;

const BUFFER_BYTES: usize = 1 << 16;

pub(super) struct Lines {
    reader: BufReader<Box<dyn Read + Send>>,
    supply: Supply,
    format: Format,
    /// The current line, without its comment and its wraps.
    pub(super) text: Vec<u8>,
    /// The number of the physical line on which `text` starts, from 1.
    pub(super) number: u64,
    /// The offsets in `text` at which its further physical lines start.
    pub(super) wraps: Vec<u32>,
    /// Whether the line passes the limit, so that `text` is only its start.
    pub(super) too_long: bool,
    /// Whether a comment follows `text`.
    pub(super) is_commented: bool,
    physical_lines: u64,
    after_carriage_return: bool,
}

impl Lines {
    pub(super) fn new(
        source: Box<dyn Read + Send>,
        supply: Supply,
        format: Format,
    ) -> io::Result<Self> {
        let mut reader = BufReader::with_capacity(BUFFER_BYTES, source);
        if matches!(reader.fill_buf()?, [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            let decoded = encoding_rs_io::DecodeReaderBytes::new(reader);
            reader = BufReader::with_capacity(BUFFER_BYTES, Box::new(decoded));
        }
        Ok(Self {
            reader,
            supply,
            format,
            text: Vec::new(),
            number: 0,
            wraps: Vec::new(),
            too_long: false,
            is_commented: false,
            physical_lines: 0,
            after_carriage_return: false,
        })
    }

    /// Moves to the next line that is not blank. Returns false at the end.
    pub(super) fn advance(&mut self, before_read: BeforeRead) -> io::Result<bool> {
        loop {
            self.text.clear();
            self.wraps.clear();
            self.too_long = false;
            self.number = self.physical_lines + 1;
            if self.take_simple_line() {
                return Ok(true);
            }
            let Some(mut wrapped) = self.append_physical_line(before_read)? else {
                return Ok(false);
            };
            let mut brackets = list::OpenBrackets::default();
            while wrapped || self.goes_on(&mut brackets) {
                let end = self.text.len();
                if !wrapped {
                    self.text.push(b'\n');
                }
                let start = self.text.len() as u32;
                let Some(next) = self.append_physical_line(before_read)? else {
                    // The file was cut off. The parser objects to the backslash or the open end.
                    self.text.truncate(end);
                    self.text.extend(wrapped.then_some(b'\\'));
                    break;
                };
                if self.wraps.len() < limits::SYLLABLES {
                    self.wraps.push(start);
                }
                // A blank line adds nothing, so the end of the text is always found at once.
                if !wrapped && !next && self.text[end..].trim_ascii().is_empty() {
                    self.text.truncate(end);
                    self.wraps
                        .last_mut()
                        .into_iter()
                        .for_each(|start| *start = end as u32);
                }
                wrapped = next;
            }
            if self.too_long || !is_blank(&self.text) {
                return Ok(true);
            }
        }
    }

    /// Takes the next line if it is like most: all in the buffer, without a comment, and with a letter
    /// at each end, so that it is not blank and does not go on.
    #[inline]
    fn take_simple_line(&mut self) -> bool {
        let buffer = self.reader.buffer();
        if !matches!(self.format, Format::Lines)
            || !buffer.first().is_some_and(u8::is_ascii_alphabetic)
        {
            return false;
        }
        match memchr::memchr3(b'\n', b'\r', b'#', buffer) {
            Some(end) if buffer[end] == b'\n' && buffer[end - 1].is_ascii_alphabetic() => {
                self.text.extend_from_slice(&buffer[..end]);
                self.reader.consume(end + 1);
                self.physical_lines += 1;
                (self.after_carriage_return, self.is_commented) = (false, false);
                true
            }
            _ => false,
        }
    }

    /// Whether the text so far cannot be all of the logical line.
    #[inline]
    fn goes_on(&self, brackets: &mut list::OpenBrackets) -> bool {
        let ends_in_operator = || {
            matches!(
                self.text.trim_ascii_end(),
                [.., b'*' | b'^'] | [.., b'^', b'-']
            )
        };
        !self.too_long
            && match self.format {
                Format::Lines => ends_in_operator(),
                Format::Lists => brackets.remain_in(&self.text) || ends_in_operator(),
                Format::Table(_) => {
                    self.wraps.len() < limits::ROW_LINES && table::ends_in_quotes(&self.text)
                }
            }
    }

    /// Appends a physical line to `text`, and says whether it is wrapped. `None` at the end.
    fn append_physical_line(&mut self, before_read: BeforeRead) -> io::Result<Option<bool>> {
        let start = self.text.len();
        // In a table's other cells, `#` and `\` are ordinary text.
        let is_table = matches!(self.format, Format::Table(_));
        let comment = if is_table { b'\n' } else { b'#' };
        let (mut commented, mut any, mut last) = (false, false, 0);
        loop {
            if self.reader.buffer().is_empty() {
                before_read(&self.supply)?;
            }
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                break;
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            any = true;
            let stop = memchr::memchr3(b'\n', b'\r', comment, buffer);
            let content = &buffer[..stop.unwrap_or(buffer.len())];
            if !commented {
                last = content.trim_ascii_end().last().copied().unwrap_or(last);
                self.too_long |= self.text.len() + content.len() > limits::LINE_BYTES;
                if !self.too_long {
                    self.text.extend_from_slice(content);
                }
            }
            let (length, stop) = (content.len(), stop.map(|at| buffer[at]));
            self.reader.consume(length + usize::from(stop.is_some()));
            commented |= stop == Some(b'#');
            if let Some(ending @ (b'\n' | b'\r')) = stop {
                self.after_carriage_return = ending == b'\r';
                break;
            }
        }
        if self.text[start..].starts_with("\u{feff}".as_bytes()) {
            self.text.drain(start..start + 3);
        }
        self.physical_lines += 1;
        self.is_commented = commented;
        let ends_in_backslash = last == b'\\' && !commented && !is_table;
        Ok(any.then(|| ends_in_backslash && (self.too_long || self.unwrap_line(start))))
    }

    /// Removes the backslash that ends the physical line at `start`, unless it is LaTeX's `\\`.
    fn unwrap_line(&mut self, start: usize) -> bool {
        let line = self.text[start..].trim_ascii_end();
        let wrapped = line.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
        if wrapped {
            self.text.truncate(start + line.len() - 1);
        }
        wrapped
    }
}

fn is_blank(text: &[u8]) -> bool {
    let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
    !text.first().is_some_and(u8::is_ascii_graphic)
        && str::from_utf8(text).is_ok_and(|text| text.chars().all(invisible))
}
