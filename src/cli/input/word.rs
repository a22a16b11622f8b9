//! Reads a line, a cell or an item as one word. What the parser would silently multiply, such as two
//! cells of a table, is refused here, and an error names the option that would have helped.

use britton_groups::word::cells::breaks;

use super::brackets::{self, Bracket};
use super::complaint::Complaint;
use super::line::Line;
use crate::{ErrorKind, Group, Notation, Word};

/// Where the text of a word comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    /// A whole line or argument.
    Line,
    /// An item of a list.
    Item,
    /// A cell of a table, or one word of a pair.
    Cell,
}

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
    line.check_complete()?;
    let word = line.unquoted();
    // Blank lines are skipped, so this is a blank argument, which stands for the empty word.
    let is_blank_argument = origin == Origin::Line && line.is_blank();
    if !is_blank_argument {
        check_not_empty(word)?;
    }
    check_unbroken(word)?;
    let text = str::from_utf8(word.text()).map_err(|error| {
        let offset = error.valid_up_to();
        let hint = hint(word.text(), offset, origin);
        word.complaint(
            offset,
            format_args!("expected text; save the file as UTF-8{hint}"),
        )
    })?;
    notation.parse(group, text).map_err(|error| {
        let offset = error.offset().unwrap_or(0);
        let hint = match error.kind() {
            ErrorKind::Syntax => hint(word.text(), offset, origin),
            _ => "",
        };
        word.complaint(offset, format_args!("{error}{hint}"))
    })
}

/// An empty cell or item is more often a missing word than the identity.
pub(super) fn check_not_empty(word: Line) -> Result<(), Complaint> {
    if word.is_blank() {
        let message = "expected a word, but this place is empty; the empty word is 1";
        return Err(word.complaint(0, message));
    }
    Ok(())
}

/// Fails if a tab or a line break stands between two words.
fn check_unbroken(word: Line) -> Result<(), Complaint> {
    for gap in breaks(word.text()) {
        let white_space = &word.text()[gap.clone()];
        if white_space.iter().any(|byte| !b" \t".contains(byte)) {
            let message = "expected a comma or an operator at this line break";
            return Err(word.complaint(gap.start, message));
        }
        // After a backslash, a tab only indents the next line.
        if !word.is_wrapped_in(gap.clone()) {
            let message = "a tab parts two cells of a table here; choose one with --column";
            return Err(word.complaint(gap.start, message));
        }
    }
    Ok(())
}

/// The option that might make sense of a text with a syntax error at `offset`.
fn hint(text: &[u8], offset: usize, origin: Origin) -> &'static str {
    let is_list = |bracket: Bracket| bracket.is_square() || bracket.items.len() > 1;
    let is_at_letter = text.get(offset).is_some_and(u8::is_ascii_alphabetic);
    if origin == Origin::Line && Bracket::at_start_of(text).is_some_and(is_list) {
        "; for a list of words, use --list"
    } else if origin == Origin::Line && brackets::has_separator(text) {
        "; for a table, use --column, and for a list, --list"
    } else if is_at_letter && text.contains(&b'*') {
        "; for other generators, use --names"
    } else {
        ""
    }
}

/// Whether a word that is one commutator may have been meant as a list of two words. Programs print
/// their lists in round brackets, or with `*`, or with a space just inside; people write `[a, t]`.
pub(super) fn looks_like_list(line: Line, origin: Origin) -> bool {
    let text = line.unquoted().text();
    origin != Origin::Cell
        && Bracket::pair(text).is_some_and(|pair| {
            let inside = &text[pair.items[0].start..pair.end];
            !pair.is_square() || inside.contains(&b'*') || inside.trim_ascii() != inside
        })
}
