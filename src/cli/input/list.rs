//! Printed lists of words, such as GAP's `[ a*t, b ]` and Sage's `(a*t, b)`. A list of two looks like
//! a commutator, so only `--list` makes it a list.

use std::ops::Range;

use super::{Complaint, Line, word};

/// Each byte with its offset and the number of brackets open after it, starting from `open`. The byte
/// after a backslash is left out, because LaTeX's `\,` and `\(` are no commas or brackets.
fn nesting(text: &[u8], mut open: isize) -> impl Iterator<Item = (usize, u8, isize)> {
    let mut is_escaped = false;
    (0..).zip(text).filter_map(move |(offset, &byte)| {
        if std::mem::take(&mut is_escaped) {
            return None;
        }
        is_escaped = byte == b'\\';
        open += isize::from(b"([{".contains(&byte)) - isize::from(b")]}".contains(&byte));
        Some((offset, byte, open))
    })
}

/// Follows a growing logical line, and reads no byte twice.
#[derive(Default)]
pub(super) struct OpenBrackets {
    read: usize,
    open: isize,
}

impl OpenBrackets {
    /// Whether the text starts a list that has not ended.
    pub(super) fn remain_in(&mut self, text: &[u8]) -> bool {
        if !matches!(text.trim_ascii_start(), [b'[' | b'(', ..]) {
            return false;
        }
        let last = nesting(&text[self.read.min(text.len())..], self.open).last();
        (self.read, self.open) = (text.len(), last.map_or(self.open, |last| last.2));
        self.open > 0
    }
}

/// The bracket that a text starts with.
struct Bracket {
    is_square: bool,
    /// The stretches between its commas.
    items: Vec<Range<usize>>,
    /// Whether the matching bracket closes it.
    is_closed: bool,
    /// Whether only GAP's `;` follows.
    is_all: bool,
}

impl Bracket {
    fn new(text: &[u8]) -> Option<Self> {
        let (mut start, is_square) = match text.trim_ascii_start() {
            rest @ [first @ (b'[' | b'('), ..] => (text.len() - rest.len() + 1, *first == b'['),
            _ => return None,
        };
        let (mut items, mut end) = (Vec::new(), text.len());
        for (offset, byte, open) in nesting(text, 0) {
            if byte == b',' && open == 1 {
                items.push(std::mem::replace(&mut start, offset + 1)..offset);
            } else if open == 0 && offset >= start {
                end = offset;
                break;
            }
        }
        items.push(start..end);
        let rest = text.get(end + 1..).unwrap_or_default();
        Some(Self {
            is_square,
            items,
            is_closed: text.get(end) == Some(if is_square { &b']' } else { &b')' }),
            is_all: rest
                .iter()
                .all(|byte| *byte == b';' || byte.is_ascii_whitespace()),
        })
    }

    fn is_pair(&self) -> bool {
        self.is_closed && self.is_all && self.items.len() == 2
    }
}

/// The items of a list, each with what is wrong with it. `None` for a line that is a bare word.
pub(super) fn items(line: Line) -> Option<Vec<(Line, Option<Complaint>)>> {
    let mut list = Bracket::new(line.text())?;
    if !list.is_square && list.items.len() == 1 && !list.is_all {
        return None;
    }
    let end = list.items[list.items.len() - 1].end;
    if !list.is_all || line.lines.too_long {
        let complaint = line.complaint(end, "expected one list, and nothing after this bracket");
        return Some(vec![(line, Some(complaint))]);
    }
    // Python puts a comma after the only item of a tuple, and an empty list has no item.
    let is_blank = |item: &Range<usize>| line.text()[item.clone()].trim_ascii().is_empty();
    list.items.pop_if(|last| list.is_closed && is_blank(last));
    let items = list.items.into_iter().map(|bytes| {
        let is_cut_off = bytes.end == end && !list.is_closed;
        let item = line.part(bytes).unquoted();
        let fault = if is_cut_off {
            let closer = if list.is_square { ']' } else { ')' };
            Some(line.complaint(end, format_args!("expected `{closer}` to end the list")))
        } else {
            item.text()
                .trim_ascii()
                .is_empty()
                .then(|| item.complaint(0, word::EMPTY))
        };
        (item, fault)
    });
    Some(items.collect())
}

/// The two items, if the text is one bracket with two items.
pub(super) fn two_items(line: Line) -> Option<[Line; 2]> {
    let pair = Bracket::new(line.text()).filter(Bracket::is_pair)?;
    Some([0, 1].map(|index| line.part(pair.items[index].clone())))
}

/// Whether the text is one bracket with two items, spaced or spelled as programs print their lists.
pub(super) fn is_printed_pair(text: &[u8]) -> bool {
    Bracket::new(text)
        .filter(Bracket::is_pair)
        .is_some_and(|pair| {
            let inside = &text[pair.items[0].start..pair.items[1].end];
            !pair.is_square || inside.contains(&b'*') || inside.trim_ascii() != inside
        })
}

/// Whether a text that is no word starts like a list.
pub(super) fn is_unreadable_list(text: &[u8]) -> bool {
    Bracket::new(text).is_some_and(|list| list.is_square || list.items.len() > 1)
}

/// Whether a comma or a semicolon stands outside all brackets, or a list ends that did not start.
pub(super) fn has_separator(text: &[u8]) -> bool {
    nesting(text, 0).any(|(offset, byte, open)| match byte {
        b',' => open <= 0,
        b';' => offset + 1 < text.len(),
        b']' => open < 0,
        _ => false,
    })
}

/// Whether a bracket opens in the text and does not close.
pub(super) fn leaves_bracket_open(text: &[u8]) -> bool {
    nesting(text, 0).last().is_some_and(|last| last.2 > 0)
}
