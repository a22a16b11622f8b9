//! Pairs of words, for the conjugacy problem. A line has exactly one separator, a `~` or else a tab.
//! Anything more is an empty cell, a third column or Sage's inverse, and none may be dropped.

use britton_groups::word::cells::breaks;

use super::{Complaint, Line, list};

pub(super) const EXPECTED: &str = "expected two words, parted by a tab or `~`; the empty word is 1";

pub(super) fn split(line: Line) -> Result<[Line; 2], Complaint> {
    // A spreadsheet may have quoted the whole line as one cell.
    let line = match line.unquoted() {
        inside if line.text().trim_ascii().starts_with(b"\"") => inside,
        _ => line,
    };
    let text = line.text();
    let refuse =
        |offset, cause: &str| Err(line.complaint(offset, format_args!("{EXPECTED}{cause}")));
    let mut tildes = memchr::memchr_iter(b'~', text);
    let separator = if let Some(at) = tildes.next() {
        let is_touching = text
            .get(at + 1)
            .is_some_and(|next| !next.is_ascii_whitespace());
        let starts_cell = text[text[..at].trim_ascii_end().len()..at].contains(&b'\t');
        if let Some(inverse) = tildes.next().or((is_touching && starts_cell).then_some(at)) {
            return refuse(
                inverse + 1,
                ". This is a second separator; write an inverse as x^-1, not ~x",
            );
        }
        at..at + 1
    } else {
        let mut gaps = breaks(text).filter(|gap| text[gap.clone()].contains(&b'\t'));
        let Some(gap) = gaps.next() else {
            let is_table = text.contains(&b',') || text.contains(&b';');
            let cause = if is_table {
                ". For a table, use --column twice, and for a list, --list"
            } else {
                ""
            };
            return refuse(text.len(), cause);
        };
        let tab = |from: usize| memchr::memchr(b'\t', &text[from..]).map(|at| from + at);
        let doubled = tab(gap.start)
            .and_then(|first| tab(first + 1))
            .filter(|&at| at < gap.end);
        let trailing = tab(text.trim_ascii_end().len()).filter(|_| !line.lines.is_commented);
        if let Some(at) = doubled.or(gaps.next().map(|gap| gap.start)).or(trailing) {
            return refuse(
                at,
                ". This tab starts a third cell; choose two with --column",
            );
        }
        gap
    };
    let words = [
        line.part(0..separator.start),
        line.part(separator.end..text.len()),
    ];
    if words.iter().any(|word| word.text().trim_ascii().is_empty()) {
        return refuse(separator.start, "");
    }
    Ok(words)
}

/// An item of a list of pairs: `[U, V]`, `(U, V)` or `U ~ V`.
pub(super) fn split_item(item: Line) -> Result<[Line; 2], Complaint> {
    match list::two_items(item) {
        Some(pair) => Ok(pair),
        None if item.text().contains(&b'~') => split(item),
        None => Err(item.complaint(0, "expected a pair: [U, V], (U, V) or U ~ V")),
    }
}

/// The items of a list that is itself a pair: it has two items, and they are not pairs.
pub(super) fn as_one_pair<'a>(items: &[(Line<'a>, Option<Complaint>)]) -> Option<[Line<'a>; 2]> {
    let is_word = |item: Line| list::two_items(item).is_none() && !item.text().contains(&b'~');
    match *items {
        [(u, None), (v, None)] if is_word(u) && is_word(v) => Some([u, v]),
        _ => None,
    }
}
