//! Where words come from: arguments, files and standard input, read in order as one stream of
//! lines. [`lines`] joins physical lines into logical ones. The [`Reader`] cuts those into words, as
//! a [`list`], a [`table`] or [`pairs`] requires, and gathers the words in batches.

mod batch;
mod line;
mod lines;
mod list;
mod pairs;
mod progress;
mod reader;
mod supply;
mod table;
#[cfg(test)]
mod tests;
mod word;

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use batch::{Batch, Item};
pub(crate) use line::Complaint;
use line::Line;
use lines::Lines;
pub(crate) use progress::Forecast;
use progress::Progress;
pub(crate) use reader::{Layout, Pace, Reader};
use supply::{BeforeRead, Supply};
pub(crate) use table::Column;
pub(crate) use word::has_cells;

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
    format: Format,
    progress: Progress,
    name: Arc<str>,
    lines: Option<Lines>,
    /// Whether the current source is an argument that has not given a line yet.
    owes_line: bool,
    unreadable: Vec<String>,
}

impl Input {
    pub(crate) fn new(sources: impl IntoIterator<Item = Source>, format: Format) -> Self {
        let waiting: VecDeque<_> = sources.into_iter().collect();
        Self {
            format,
            progress: Progress::new(&waiting),
            waiting,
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
        self.lines.as_ref().map(|lines| Line::new(name, lines))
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
        if self.format != Format::Lines {
            return Err(Complaint(
                "--list and --column are for words, not numbers".to_owned(),
            ));
        }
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
            let source = self.progress.counting(source);
            self.lines = Some(Lines::new(source, supply, self.format.clone())?);
        }
    }
}
