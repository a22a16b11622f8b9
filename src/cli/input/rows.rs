//! The syntax of one row of a table. Nothing here depends on the rows before it.
//!
//! The cells are cut here and not by a CSV library, because a complaint must point at a byte, the
//! separator is not known in advance, and a quote may follow a space.

use std::ops::Range;

/// The separators, in the order in which they are tried.
pub(super) const SEPARATORS: [u8; 3] = [b'\t', b';', b','];

/// Whether the row ends inside a quoted cell, whichever separator it has.
pub(super) fn goes_on(text: &[u8]) -> bool {
    let mut is_quoted = false;
    let mut may_open = true;
    for &byte in text {
        if byte == b'"' {
            // A doubled quote closes the cell and opens it again.
            let was_quoted = is_quoted;
            is_quoted = may_open && !was_quoted;
            may_open = was_quoted;
        } else if byte != b' ' && !is_quoted {
            may_open = SEPARATORS.contains(&byte);
        }
    }
    // A quote in a comment must not swallow the rows below it.
    is_quoted && !is_comment(text, None)
}

/// The cells of a row with their quotes, or the offset of a quote that spoils the row.
pub(super) fn cells(text: &[u8], separator: Option<u8>) -> Result<Vec<Range<usize>>, usize> {
    let find = |byte: u8, from: usize| memchr::memchr(byte, &text[from..]).map(|at| from + at);
    let mut cells = Vec::new();
    let mut start = 0;
    loop {
        let spaces = text[start..].iter().take_while(|&&byte| byte == b' ');
        let first_visible = start + spaces.count();
        let mut after_quotes = first_visible;
        while text.get(after_quotes) == Some(&b'"') {
            after_quotes = find(b'"', after_quotes + 1).ok_or(first_visible)? + 1;
        }
        let end = separator
            .and_then(|separator| find(separator, after_quotes))
            .unwrap_or(text.len());
        // Only a cell that is quoted as a whole may span lines. Otherwise rows were swallowed.
        if text[start..end].contains(&b'\n') && !text[after_quotes..end].trim_ascii().is_empty() {
            return Err(first_visible);
        }
        cells.push(start..end);
        if end == text.len() {
            return Ok(cells);
        }
        start = end + 1;
    }
}

/// The number of cells in the row, if all are empty.
pub(super) fn count_if_empty(text: &[u8], separator: u8) -> Option<usize> {
    let mut count = 0;
    for cell in text.split(|&byte| byte == separator) {
        let visible = cell.iter().filter(|&&byte| byte != b' ');
        if visible.clone().next().is_some() && !visible.eq(b"\"\"") {
            return None;
        }
        count += 1;
    }
    Some(count)
}

/// Whether the line is `#` alone, or starts with `# ` or `##`. But `# 7,ab` is a row whose first cell
/// is a label: a single token follows the `#`, and then a separator with no space after it.
pub(super) fn is_comment(text: &[u8], declared: Option<u8>) -> bool {
    if !matches!(text, [b'#'] | [b'#', b' ' | b'#', ..]) {
        return false;
    }
    let is_separator = |byte: &u8| is_separator(*byte, declared);
    let after_hashes = text.iter().skip_while(|&&byte| byte == b'#');
    let mut after_token = after_hashes
        .skip_while(|&&byte| byte == b' ')
        .skip_while(|&byte| *byte != b' ' && !is_separator(byte));
    let is_label =
        after_token.next().is_some_and(is_separator) && after_token.next() != Some(&b' ');
    !is_label
}

/// Whether the line is one of those between which Markdown sets a block of code. With a separator it
/// is a row.
pub(super) fn is_fence(text: &[u8], declared: Option<u8>) -> bool {
    text.starts_with(b"```") && !text.iter().any(|&byte| is_separator(byte, declared))
}

fn is_separator(byte: u8, declared: Option<u8>) -> bool {
    SEPARATORS.contains(&byte) || Some(byte) == declared
}

/// The separator that a line such as Excel's `sep=;` declares. The line may stand in quotes.
pub(super) fn declared_separator(text: &[u8]) -> Option<u8> {
    let text = text.strip_prefix(b"\"").unwrap_or(text);
    let (key, value) = text.split_at_checked("sep=".len())?;
    let separator = value.first().copied();
    separator.filter(|_| key.eq_ignore_ascii_case(b"sep="))
}
