//! Where a text holds several words, which the parser would multiply.

use std::ops::Range;

/// The stretches of white space with a tab or a line break that stand between two words. Next to an
/// operator, or at an end of the text, such a stretch parts nothing.
pub fn breaks(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        loop {
            let at = end + memchr::memchr2(b'\t', b'\n', &text[end..])?;
            let (before, after) = (text[..at].trim_ascii_end(), text[at..].trim_ascii_start());
            end = text.len() - after.len();
            let is_open = before
                .last()
                .is_none_or(|last| b"*^/([{,=+-".contains(last));
            let goes_on = after
                .first()
                .is_none_or(|first| b"*^/)]},=;".contains(first));
            // LaTeX's `\\` ends a row.
            if !is_open && !goes_on && after.trim_ascii_end() != br"\\" {
                return Some(before.len()..end);
            }
        }
    })
}
