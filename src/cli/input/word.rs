//! Reads a line, a cell or an item as one word. What the parser would silently multiply, such as two
//! cells of a table, is refused here, and an error names the option that would have helped.

use britton_groups::word::cells::breaks;

use super::{Complaint, Line, list};
use crate::{Error, ErrorKind, Group, Notation, Word};

/// Where the text of a word comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// A whole line or argument.
    Line,
    /// An item of a list.
    Item,
    /// A cell of a table, or one half of a pair.
    Cell,
}

pub(super) const EMPTY: &str = "expected a word, but this place is empty; the empty word is 1";

pub(super) const LIST_NOTE: &str =
    "this bracket was read as a commutator; --list reads the outermost bracket as a list of words";

/// Whether a tab or a line break cuts the text into several words.
pub(crate) fn has_cells(text: &[u8]) -> bool {
    breaks(text).next().is_some()
}

pub(super) fn read(
    line: Line,
    origin: Origin,
    group: Group,
    notation: &Notation,
) -> Result<Word, Complaint> {
    line.check_length()?;
    let (is_blank, line) = (line.text().trim_ascii().is_empty(), line.unquoted());
    let text = line.text();
    // Only a blank argument is the empty word.
    if text.trim_ascii().is_empty() && !(is_blank && origin == Origin::Line) {
        return Err(line.complaint(0, EMPTY));
    }
    for gap in breaks(text) {
        if text[gap.clone()].contains(&b'\n') {
            return Err(line.complaint(
                gap.start,
                "expected a comma or an operator at this line break",
            ));
        }
        // After a backslash, a tab only indents the next line.
        if !line.is_wrapped_in(&gap) {
            let message = "a tab parts two cells of a table here; choose one with --column";
            return Err(line.complaint(gap.start, message));
        }
    }
    str::from_utf8(text)
        .map_err(|error| {
            Error::new("expected text; save the file as UTF-8").at(error.valid_up_to())
        })
        .and_then(|text| notation.parse(group, text))
        .map_err(|error| {
            let offset = error.offset().unwrap_or(0);
            let hint = if error.kind() == ErrorKind::Syntax {
                hint(text, offset, origin)
            } else {
                ""
            };
            line.complaint(offset, format_args!("{error}{hint}"))
        })
}

/// The option that might make sense of a text with a syntax error at `offset`.
fn hint(text: &[u8], offset: usize, origin: Origin) -> &'static str {
    match origin {
        Origin::Line if list::is_unreadable_list(text) => "; for a list of words, use --list",
        Origin::Line if list::has_separator(text) => {
            "; for a table, use --column, and for a list, --list"
        }
        _ if text.get(offset).is_some_and(u8::is_ascii_alphabetic) && text.contains(&b'*') => {
            "; for other generators, use --names"
        }
        _ => "",
    }
}

/// Whether a word that is one commutator may have been meant as a list of two words.
pub(super) fn looks_like_list(line: Line, origin: Origin) -> bool {
    origin != Origin::Cell && list::is_printed_pair(line.unquoted().text())
}
