//! Pairs of words, for the conjugacy problem. A line has exactly one separator, a `~` or else a tab.
//! Anything more is an empty cell, a third column or Sage's inverse, and none may be dropped.

use std::ops::Range;

use britton_groups::word::cells::breaks;

use super::complaint::Complaint;
use super::line::Line;
use super::list::{self, ListItem};

pub(super) const EXPECTED: &str = "expected two words, parted by a tab or `~`; the empty word is 1";

/// The two words of a line.
pub(super) fn split(mut line: Line) -> Result<[Line; 2], Complaint> {
    // A spreadsheet may have quoted the whole line as one cell.
    if line.text().trim_ascii().starts_with(b"\"") {
        line = line.unquoted();
    }
    let separator = match memchr::memchr(b'~', line.text()) {
        Some(tilde) => separating_tilde(line, tilde)?,
        None => separating_tab(line)?,
    };
    let first = line.part(0..separator.start);
    let second = line.part(separator.end..line.text().len());
    if first.is_blank() || second.is_blank() {
        return Err(line.complaint(separator.start, EXPECTED));
    }
    Ok([first, second])
}

/// The two words of an item of a list: `[U, V]`, `(U, V)` or `U ~ V`.
pub(super) fn split_item(item: Line) -> Result<[Line; 2], Complaint> {
    match list::two_items(item) {
        Some(pair) => Ok(pair),
        None if item.text().contains(&b'~') => split(item),
        None => Err(item.complaint(0, "expected a pair: [U, V], (U, V) or U ~ V")),
    }
}

/// The items of a list that is itself a pair: it has two items, and they are not pairs.
pub(super) fn as_one_pair<'a>(items: &[ListItem<'a>]) -> Option<[Line<'a>; 2]> {
    let is_word = |item: &ListItem| {
        let is_pair = list::two_items(item.text).is_some() || item.text.text().contains(&b'~');
        item.fault.is_none() && !is_pair
    };
    match items {
        [first, second] if is_word(first) && is_word(second) => Some([first.text, second.text]),
        _ => None,
    }
}

/// The bytes of the line's first `~`, unless that or another one is Sage's inverse `~x`.
fn separating_tilde(line: Line, tilde: usize) -> Result<Range<usize>, Complaint> {
    let before = &line.text()[..tilde];
    let after = &line.text()[tilde + 1..];
    let follows_tab = before[before.trim_ascii_end().len()..].contains(&b'\t');
    let touches_word = after.first().is_some_and(|x| !x.is_ascii_whitespace());
    let inverse = match memchr::memchr(b'~', after) {
        Some(distance) => tilde + 1 + distance,
        None if follows_tab && touches_word => tilde,
        None => return Ok(tilde..tilde + 1),
    };
    let cause = "This is a second separator; write an inverse as x^-1, not ~x";
    Err(refusal(line, inverse + 1, cause))
}

/// The white space round the one tab that stands between two words.
fn separating_tab(line: Line) -> Result<Range<usize>, Complaint> {
    let text = line.text();
    let tabs_in = |bytes: Range<usize>| bytes.filter(|&at| text[at] == b'\t');
    let mut gaps = breaks(text).filter(|gap| text[gap.clone()].contains(&b'\t'));
    let Some(gap) = gaps.next() else {
        if text.contains(&b',') || text.contains(&b';') {
            let cause = "For a table, use --column twice, and for a list, --list";
            return Err(refusal(line, text.len(), cause));
        }
        return Err(line.complaint(text.len(), EXPECTED));
    };
    let doubled = tabs_in(gap.clone()).nth(1);
    let further = gaps.next().map(|gap| gap.start);
    let at_end = tabs_in(text.trim_ascii_end().len()..text.len()).next();
    // A tab before a comment only aligns it.
    let at_end = at_end.filter(|_| !line.whole.has_comment);
    if let Some(tab) = doubled.or(further).or(at_end) {
        let cause = "This tab starts a third cell; choose two with --column";
        return Err(refusal(line, tab, cause));
    }
    Ok(gap)
}

fn refusal(line: Line, offset: usize, cause: &str) -> Complaint {
    line.complaint(offset, format_args!("{EXPECTED}. {cause}"))
}
