//! The lines of several sources, one after another.

use std::collections::VecDeque;
use std::io;
use std::sync::Arc;

use super::buffered::BufferedLines;
use super::complaint::Complaint;
use super::format::Format;
use super::line::Line;
use super::logical_lines::LogicalLines;
use super::progress::Progress;
use super::readiness::BeforeRead;
use super::source::Source;

/// A source that cannot be read costs only its own lines, and is reported by [`Input::finish`].
pub(crate) struct Input {
    pub(super) format: Format,
    pub(super) progress: Progress,
    unopened: VecDeque<Source>,
    /// The name of the source being read.
    name: Arc<str>,
    /// Its lines.
    lines: Option<LogicalLines>,
    /// Whether it is an argument that has not given a line yet. Even a blank one has to give one.
    owes_line: bool,
    failures: Vec<String>,
}

impl Input {
    pub(crate) fn new(sources: impl IntoIterator<Item = Source>, format: Format) -> Self {
        let unopened: VecDeque<_> = sources.into_iter().collect();
        Self {
            format,
            progress: Progress::new(&unopened),
            unopened,
            name: "".into(),
            lines: None,
            owes_line: false,
            failures: Vec::new(),
        }
    }

    /// All lines as one text, which ends soon after `most` bytes.
    pub(crate) fn text(mut self, most: usize) -> Result<String, Complaint> {
        if self.format != Format::Lines {
            return Err(Complaint::new(
                "--list and --column are for words, not numbers",
            ));
        }
        let mut text = String::new();
        while text.len() <= most
            && let Some(line) = self.next_line(&mut |_| Ok(()))
        {
            text.push_str(&String::from_utf8_lossy(line.text()));
            text.push('\n');
        }
        self.finish()?;
        Ok(text)
    }

    /// The next logical line that is not blank.
    pub(super) fn next_line(&mut self, before_read: BeforeRead) -> Option<Line<'_>> {
        while let Err(cause) = self.advance(before_read) {
            self.lines = None;
            self.add_failure(format!("cannot read {}: {cause}", self.name));
        }
        let lines = self.lines.as_ref()?;
        Some(Line::new(&self.name, lines.current()))
    }

    /// Lets `take` take some of the lines after the last one, if they have been read already.
    pub(super) fn offer_buffer(&mut self, take: impl FnOnce(&mut BufferedLines)) {
        if let Some(lines) = &mut self.lines {
            lines.offer_buffer(&self.name, take);
        }
    }

    /// Notes that a source has not given all its words.
    pub(super) fn add_failure(&mut self, message: String) {
        self.failures.push(message);
    }

    /// Fails if a source has not given all its words.
    pub(super) fn finish(self) -> Result<(), Complaint> {
        if self.failures.is_empty() {
            return Ok(());
        }
        Err(Complaint::new(self.failures.join("; ")))
    }

    /// Moves to the next line. At the end of the last source, `lines` becomes `None`.
    fn advance(&mut self, before_read: BeforeRead) -> io::Result<()> {
        loop {
            if let Some(lines) = &mut self.lines {
                let owed_line = std::mem::take(&mut self.owes_line);
                if lines.advance(before_read)? || owed_line {
                    return Ok(());
                }
            }
            self.lines = None;
            let Some(source) = self.unopened.pop_front() else {
                return Ok(());
            };
            self.open(source, before_read)?;
        }
    }

    fn open(&mut self, source: Source, before_read: BeforeRead) -> io::Result<()> {
        self.name = source.name().into();
        self.owes_line = matches!(source, Source::Argument(..));
        let (bytes, readiness) = source.open(before_read)?;
        // The first bytes are read at once, to find the encoding.
        before_read(&readiness)?;
        let bytes = self.progress.counting(bytes);
        self.lines = Some(LogicalLines::new(bytes, readiness, self.format.clone())?);
        Ok(())
    }
}
