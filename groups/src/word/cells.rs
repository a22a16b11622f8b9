//! Finds the tabs and line breaks that stand between two words. The parser takes them for spaces, so
//! it would multiply two cells of a table, or two lines of a text, without a remark.

use std::ops::Range;

/// The tab, and every character that ends a line in Unicode.
const BREAKS: [&str; 8] = [
    "\t", "\n", "\x0b", "\x0c", "\r", "\u{85}", "\u{2028}", "\u{2029}",
];

/// A word cannot end with one of these.
const UNFINISHED_ENDS: &[u8] = b"*^/([{,=+-";

/// A word cannot start with one of these.
const CONTINUING_STARTS: &[u8] = b"*^/)]},=;";

/// The stretches of white space with a tab or a line break that stand between two words. Next to an
/// operator, or at an end of the text, such a stretch parts nothing.
pub fn breaks(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut searched = 0;
    let gaps = std::iter::from_fn(move || {
        let first_break = (searched..text.len()).find(|&at| break_length(&text[at..]).is_some())?;
        let start = text[..first_break].trim_ascii_end().len();
        searched = text.len() - skip_gap(&text[first_break..]).len();
        Some(start..searched)
    });
    gaps.filter(|gap| may_end_word(&text[..gap.start]) && may_start_word(&text[gap.end..]))
}

/// The length of the tab or line break that the text starts with.
#[inline]
fn break_length(text: &[u8]) -> Option<usize> {
    // Nearly every byte is printable, and needs no search.
    if matches!(text.first()?, b' '..=b'~') {
        return None;
    }
    let found = BREAKS.iter().find(|x| text.starts_with(x.as_bytes()));
    found.map(|found| found.len())
}

/// The text without the spaces, tabs and line breaks at its start.
fn skip_gap(mut text: &[u8]) -> &[u8] {
    while let Some(length) = break_length(text) {
        text = text[length..].trim_ascii_start();
    }
    text
}

fn may_end_word(text: &[u8]) -> bool {
    text.last()
        .is_some_and(|last| !UNFINISHED_ENDS.contains(last))
}

fn may_start_word(text: &[u8]) -> bool {
    match text {
        [] => false,
        // LaTeX's `\\` ends a row.
        [b'\\', b'\\', rest @ ..] => !skip_gap(rest.trim_ascii_start()).is_empty(),
        [first, ..] => !CONTINUING_STARTS.contains(first),
    }
}
