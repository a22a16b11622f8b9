//! How lines of plain letters get into a batch: one at a time, or many together.

use super::{Batch, Content, Entry};
use crate::cli::input::buffered::BufferedLines;
use crate::cli::input::complaint::printable;
use crate::cli::input::line::{BareLine, ECHO_BYTES};

/// So many bytes are turned into codes together. More would be wasted when a line ends the run early.
const RUN_BYTES: usize = 1 << 12;

impl Batch {
    /// Adds the line if it holds only plain letters and spaces, and says whether it did.
    #[inline(always)]
    pub(in crate::cli::input) fn push_plain(&mut self, line: BareLine) -> bool {
        let Some(letters) = self.words.push_plain(line.text) else {
            return false;
        };
        self.word_bytes += letters;
        self.longest_word = self.longest_word.max(letters);
        let echo = line.text.trim_ascii();
        if echo.len() <= ECHO_BYTES {
            self.push_at(Content::Plain, echo, line.source, line.number);
        } else {
            let echo = printable(echo, ECHO_BYTES);
            self.push_at(Content::Plain, echo.as_bytes(), line.source, line.number);
        }
        true
    }

    /// Takes a run of short lines that are empty or hold only letters, and says whether there was
    /// one. It ends early once the batch has the `most` lines.
    pub(in crate::cli::input) fn push_plain_run(
        &mut self,
        lines: &mut BufferedLines,
        most: usize,
    ) -> bool {
        let text = &lines.bytes[..lines.bytes.len().min(RUN_BYTES)];
        let source = self.index_of(lines.source);
        let echo_at = |offset: usize| (self.echoes.len() + offset) as u32;
        let taken = self.words.push_lines(text, |line| {
            // The echo of a longer line has to be shortened.
            if line.len() > ECHO_BYTES || self.entries.len() >= most {
                return false;
            }
            if !line.is_empty() {
                self.longest_word = self.longest_word.max(line.len());
                self.entries.push(Entry {
                    content: Content::Plain,
                    echo: echo_at(line.start)..echo_at(line.end),
                    source,
                    line_number: lines.number,
                    looks_like_list: false,
                });
            }
            lines.number += 1;
            true
        });
        // One copy makes the echoes of all lines. No entry refers to the line feeds between them.
        self.echoes.extend_from_slice(&text[..taken]);
        self.word_bytes += taken;
        lines.bytes = &lines.bytes[taken..];
        taken > 0
    }
}
