//! Where words come from: arguments, files and standard input, read in order as one stream of
//! lines. Each line knows its place, so that a complaint about it can point there.

mod batch;
mod lines;
mod pairs;
mod reader;
mod supply;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use batch::{Batch, Item};
use lines::Lines;
pub(crate) use reader::{Layout, Pace, Reader};
use supply::{BeforeRead, Supply};

use crate::error::{Error, Result};
use crate::word::{Notation, Word};
use crate::{Group, limits};

/// Something that holds lines.
pub(crate) enum Source {
    /// The argument with this number, from 1. A blank one is the empty word.
    Argument(usize, Vec<u8>),
    File(PathBuf),
    Stdin,
}

/// The lines of several sources, one after another. A source that cannot be read costs only its own
/// lines, and is reported by [`Input::finish`].
pub(crate) struct Input {
    waiting: VecDeque<Source>,
    name: Arc<str>,
    lines: Option<Lines>,
    /// Whether the current source is an argument that has not given a line yet.
    owes_line: bool,
    unreadable: Vec<String>,
}

impl Input {
    pub(crate) fn new(sources: impl IntoIterator<Item = Source>) -> Self {
        Self {
            waiting: sources.into_iter().collect(),
            name: "".into(),
            lines: None,
            owes_line: false,
            unreadable: Vec::new(),
        }
    }

    /// The next line that is neither blank nor a comment.
    fn next_line(&mut self, before_read: BeforeRead) -> Option<Line<'_>> {
        while let Err(cause) = self.advance(before_read) {
            self.lines = None;
            let failure = format!("cannot read {}: {cause}", self.name);
            self.unreadable.push(failure);
        }
        let name = &self.name;
        self.lines.as_ref().map(|lines| Line { name, lines })
    }

    /// Fails if a source could not be read to its end.
    fn finish(self) -> Result<(), Complaint> {
        if self.unreadable.is_empty() {
            return Ok(());
        }
        Err(Complaint(self.unreadable.join("; ")))
    }

    /// All lines as one text, which ends soon after `most` bytes.
    pub(crate) fn text(mut self, most: usize) -> Result<String, Complaint> {
        let mut text = String::new();
        while text.len() <= most
            && let Some(line) = self.next_line(&mut |_| Ok(()))
        {
            text.extend([&String::from_utf8_lossy(line.text()), "\n"]);
        }
        self.finish().map(|()| text)
    }

    fn advance(&mut self, before_read: BeforeRead) -> io::Result<()> {
        loop {
            if let Some(lines) = &mut self.lines
                && lines.advance(before_read)? | std::mem::take(&mut self.owes_line)
            {
                return Ok(());
            }
            self.lines = None;
            let (source, supply): (Box<dyn Read + Send>, _) = match self.waiting.pop_front() {
                None => return Ok(()),
                Some(Source::Argument(number, text)) => {
                    (self.name, self.owes_line) = (format!("<argument {number}>").into(), true);
                    (Box::new(Cursor::new(text)), Supply::Complete)
                }
                Some(Source::File(path)) => {
                    self.name = path.display().to_string().into();
                    // Opening a named pipe waits for its writer.
                    if path.metadata().is_ok_and(|found| !found.is_file()) {
                        before_read(&Supply::Unknown)?;
                    }
                    let file = File::open(path)?;
                    let supply = Supply::of_file(&file);
                    (Box::new(file), supply)
                }
                Some(Source::Stdin) => {
                    self.name = "<stdin>".into();
                    (Box::new(io::stdin()), Supply::of_stdin())
                }
            };
            before_read(&supply)?;
            self.lines = Some(Lines::new(source, supply)?);
        }
    }
}

/// One line of input, without its comment.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    name: &'a Arc<str>,
    lines: &'a Lines,
}

/// The start of a line.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    name: &'a str,
    number: u64,
}

/// A message about some input. One about a line starts with its file, line and column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Complaint(String);

impl Place<'_> {
    /// A complaint about the line as a whole.
    pub(crate) fn complaint(self, message: impl fmt::Display) -> Complaint {
        Complaint(format!("{}:{}:1: {message}", self.name, self.number))
    }
}

/// Characters shown on each side of the place of an error.
const CONTEXT: usize = 36;

impl<'a> Line<'a> {
    pub(crate) fn text(self) -> &'a [u8] {
        &self.lines.text
    }

    pub(crate) fn place(self) -> Place<'a> {
        Place {
            name: self.name,
            number: self.lines.number,
        }
    }

    fn check_length(self) -> Result<(), Complaint> {
        if self.lines.too_long {
            let limit = limits::LINE_BYTES;
            return Err(self
                .place()
                .complaint(format!("a line may have at most {limit} bytes; use powers")));
        }
        Ok(())
    }

    /// Reads the line as one word.
    pub(crate) fn word(self, group: Group, notation: &Notation) -> Result<Word, Complaint> {
        self.word_in(0..self.text().len(), group, notation)
    }

    /// Reads some bytes of the line as a word.
    pub(crate) fn word_in(
        self,
        bytes: Range<usize>,
        group: Group,
        notation: &Notation,
    ) -> Result<Word, Complaint> {
        self.check_length()?;
        str::from_utf8(&self.text()[bytes.clone()])
            .map_err(|error| {
                Error::new("expected text; save the file as UTF-8").at(error.valid_up_to())
            })
            .and_then(|text| notation.parse(group, text))
            .map_err(|error| self.complaint(bytes.start + error.offset().unwrap_or(0), error))
    }

    /// Reads the line as `width` bits, between which spaces may stand.
    fn bits(self, width: u64) -> Result<Box<[bool]>, Complaint> {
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
    pub(crate) fn complaint(self, offset: usize, message: impl fmt::Display) -> Complaint {
        let (text, wraps) = (self.text(), &self.lines.wraps);
        let wrapped = wraps.partition_point(|&start| start as usize <= offset);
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
    pub(crate) fn echo(self, out: &mut Vec<u8>) {
        append_printable(out, self.text().trim_ascii(), ECHO_BYTES);
    }
}

/// Input longer than this is cut short when it is repeated.
const ECHO_BYTES: usize = 200;

fn starts_character(byte: u8) -> bool {
    byte & 0xc0 != 0x80
}

/// Appends at most `limit` bytes of `text` as valid UTF-8 without control characters, and dots if
/// there is more.
fn append_printable(out: &mut Vec<u8>, text: &[u8], limit: usize) {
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
