//! The shortcut for long files: most lines are taken straight from the buffer that they were read into.
//! The steps from [physical](super::physical_lines) to [logical lines](super::logical_lines) would give
//! the same lines, and take over at any that is unusual.

use std::sync::Arc;

use super::line::BareLine;

/// A table has no branch on whether a letter is a capital, which would often be mispredicted.
const IS_LETTER_OR_DIGIT: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    table
};

/// The bytes that have been read and not yet taken. They start with a line, and may end within one.
pub(super) struct BufferedLines<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) source: &'a Arc<str>,
    /// The number of the first line.
    pub(super) number: u64,
}

impl BufferedLines<'_> {
    /// Offers each next line, for as long as it is like most and `take` takes it. Such a line is whole,
    /// has no comment, and starts and ends with a letter or a digit. The line after it starts with one
    /// too, so the two are never joined.
    #[inline]
    pub(super) fn offer_simple(&mut self, mut take: impl FnMut(BareLine) -> bool) {
        while let Some((text, after)) = split_simple(self.bytes) {
            let line = BareLine {
                text,
                source: self.source,
                number: self.number,
            };
            if !take(line) {
                return;
            }
            self.bytes = after;
            self.number += 1;
        }
    }
}

/// The first line and what follows its ending, if [`BufferedLines::offer_simple`] may offer it.
#[inline]
fn split_simple(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (line, ending) = bytes.split_at(memchr::memchr3(b'\n', b'\r', b'#', bytes)?);
    let ([b'\n', after @ ..] | [b'\r', b'\n', after @ ..]) = ending else {
        return None;
    };
    let edges = [line.first()?, line.last()?, after.first()?];
    let is_simple = edges
        .into_iter()
        .all(|&byte| IS_LETTER_OR_DIGIT[usize::from(byte)]);
    is_simple.then_some((line, after))
}
