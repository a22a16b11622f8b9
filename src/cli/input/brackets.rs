//! Follows the brackets of a text without parsing it, to tell lists and cells from words.

use std::ops::Range;

/// A byte of a text, with the number of brackets that are open after it.
struct Nested {
    offset: usize,
    byte: u8,
    depth: isize,
}

/// The bytes of a text at whose start `depth` brackets are open. The byte after a backslash is left
/// out, because LaTeX's `\,` and `\(` are no commas or brackets.
fn nesting(text: &[u8], mut depth: isize) -> impl Iterator<Item = Nested> {
    let mut is_escaped = false;
    (0..).zip(text).filter_map(move |(offset, &byte)| {
        if std::mem::take(&mut is_escaped) {
            return None;
        }
        match byte {
            b'\\' => is_escaped = true,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        Some(Nested {
            offset,
            byte,
            depth,
        })
    })
}

fn depth_after(text: &[u8], depth: isize) -> isize {
    nesting(text, depth).last().map_or(depth, |last| last.depth)
}

/// The character that closes the bracket with which the text starts, if it starts with one.
fn closer_of(text: &[u8]) -> Option<u8> {
    match text.trim_ascii_start().first()? {
        b'(' => Some(b')'),
        b'[' => Some(b']'),
        b'{' => Some(b'}'),
        _ => None,
    }
}

/// Whether a bracket opens in the text and does not close.
pub(super) fn leaves_open(text: &[u8]) -> bool {
    depth_after(text, 0) > 0
}

/// Whether a comma or a semicolon stands outside all brackets, or a list ends that did not start.
pub(super) fn has_separator(text: &[u8]) -> bool {
    nesting(text, 0).any(|nested| match nested.byte {
        b',' => nested.depth <= 0,
        b';' => nested.offset + 1 < text.len(),
        b']' => nested.depth < 0,
        _ => false,
    })
}

/// Follows a logical line as it grows, and reads no byte twice.
#[derive(Default)]
pub(super) struct OpenList {
    bytes_read: usize,
    depth: isize,
}

impl OpenList {
    /// Whether the text starts a list that has not ended.
    pub(super) fn is_open_after(&mut self, text: &[u8]) -> bool {
        if closer_of(text).is_none() {
            return false;
        }
        let unread = text.get(self.bytes_read..).unwrap_or_default();
        self.depth = depth_after(unread, self.depth);
        self.bytes_read = text.len();
        self.depth > 0
    }
}

/// The bracket that a text starts with.
pub(super) struct Bracket {
    /// The character that should close it.
    pub(super) closer: u8,
    /// The stretches between its commas. There is at least one.
    pub(super) items: Vec<Range<usize>>,
    /// The offset of the character that ends it, or else the length of the text.
    pub(super) end: usize,
    /// Whether that character is the `closer`.
    pub(super) is_closed: bool,
    /// Whether nothing follows it, except perhaps GAP's `;`.
    pub(super) is_whole_text: bool,
}

impl Bracket {
    pub(super) fn at_start_of(text: &[u8]) -> Option<Self> {
        let closer = closer_of(text)?;
        let opener = text.len() - text.trim_ascii_start().len();
        let mut items = Vec::new();
        let mut item_start = opener + 1;
        let mut end = text.len();
        for nested in nesting(text, 0).skip(opener) {
            if nested.depth == 0 {
                end = nested.offset;
                break;
            }
            if nested.depth == 1 && nested.byte == b',' {
                items.push(item_start..nested.offset);
                item_start = nested.offset + 1;
            }
        }
        items.push(item_start..end);
        let rest = text.get(end + 1..).unwrap_or_default();
        let is_filler = |byte: &u8| *byte == b';' || byte.is_ascii_whitespace();
        Some(Self {
            closer,
            items,
            end,
            is_closed: text.get(end) == Some(&closer),
            is_whole_text: rest.iter().all(is_filler),
        })
    }

    /// The text as one bracket with two items, if it is one.
    pub(super) fn pair(text: &[u8]) -> Option<Self> {
        let is_pair = |x: &Self| x.is_closed && x.is_whole_text && x.items.len() == 2;
        Self::at_start_of(text).filter(is_pair)
    }

    pub(super) fn is_square(&self) -> bool {
        self.closer == b']'
    }
}
