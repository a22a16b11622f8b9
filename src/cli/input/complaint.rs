//! Messages about the input, and the form in which they repeat it.

use std::fmt;

/// The bytes that are shown on each side of the place of an error.
const CONTEXT_BYTES: usize = 36;

/// A message about some input. One about a line starts with its file, line and column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub(crate) struct Complaint(String);

impl Complaint {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

/// A line of a source.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(super) source: &'a str,
    pub(super) number: u64,
}

impl Place<'_> {
    /// A complaint about the line as a whole.
    pub(crate) fn complaint(self, message: impl fmt::Display) -> Complaint {
        self.complaint_at(1, message)
    }

    pub(super) fn complaint_at(self, column: usize, message: impl fmt::Display) -> Complaint {
        let Self { source, number } = self;
        Complaint(format!("{source}:{number}:{column}: {message}"))
    }
}

/// Two lines: the text round `offset`, and a `^` below that byte.
pub(super) fn excerpt(text: &[u8], offset: usize) -> String {
    let mut context = offset.saturating_sub(CONTEXT_BYTES)..offset;
    let start = context.find(|&at| starts_character(text[at]));
    let dots = if offset > CONTEXT_BYTES { "..." } else { "" };
    let before = printable(&text[start.unwrap_or(offset)..offset], CONTEXT_BYTES);
    let after = printable(&text[offset..], CONTEXT_BYTES);
    let indent = dots.len() + before.chars().count();
    format!("  {dots}{before}{after}\n  {:indent$}^", "")
}

/// At most `limit` bytes of the text as one line of valid UTF-8, and dots if there is more.
pub(super) fn printable(text: &[u8], limit: usize) -> String {
    let is_cut = text.len() > limit;
    let end = if is_cut {
        let end = (0..=limit).rfind(|&at| starts_character(text[at]));
        end.unwrap_or(0)
    } else {
        text.len()
    };
    let is_unprintable = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    let mut shown = String::from_utf8_lossy(&text[..end]).replace(is_unprintable, " ");
    if is_cut {
        shown.push_str("...");
    }
    shown
}

pub(super) fn count_characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| starts_character(byte)).count()
}

/// In UTF-8, the further bytes of a character start with the bits 10.
fn starts_character(byte: u8) -> bool {
    byte >> 6 != 0b10
}
