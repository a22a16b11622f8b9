//! Tells a header from the titles above it and from the data below it.
//!
//! A cell of data may well hold the name of a column. If such a row were taken for a header, it would
//! get no answer, and the later rows would be answered from the wrong column. So having the name is
//! never enough for a row to replace the header.

use super::shape::{self, IsWord, Shape};
use crate::cli::input::line::Line;

/// A row that has the name of each wanted column in exactly one cell.
pub(super) struct Header {
    pub(super) shape: Shape,
    /// The text of all its cells, in small letters.
    names: Vec<String>,
    /// Whether a space follows its first separator, as in prose.
    is_spaced: bool,
    /// Whether every cell is a word, as in `a,b`. Such a row may be data.
    is_all_words: bool,
    /// Whether one of the cells that are not wanted looks like data.
    pub(super) has_data: bool,
}

impl Header {
    pub(super) fn new(row: Line, shape: Shape, is_word: IsWord) -> Option<Self> {
        let cells = shape::cells(row, shape.separator).ok()?;
        let names = cells
            .iter()
            .map(|&cell| shape::name_in(cell).to_lowercase());
        let mut others = (0..cells.len()).filter(|index| !shape.indices.contains(index));
        Some(Self {
            names: names.collect(),
            is_spaced: cells.get(1).is_some_and(|x| x.text().starts_with(b" ")),
            is_all_words: cells.iter().copied().all(is_word),
            has_data: others.any(|index| looks_like_data(cells[index], is_word)),
            shape,
        })
    }

    /// Whether a later row is this header again, in any order, as where files were joined.
    pub(super) fn is_repeated_by(&self, later: &Self) -> bool {
        later.names.len() == self.names.len() && self.is_within(later) && !later.is_all_words
    }

    /// Whether a later row has all these names, and more.
    pub(super) fn is_extended_by(&self, later: &Self) -> bool {
        later.names.len() > self.names.len() && self.is_within(later)
    }

    /// Whether this is only a title, such as `Word` or `Word, 2024`, above the true header. That shows
    /// in a later row that is laid out as no row under this one would be.
    pub(super) fn is_title_of(&self, later: &Self) -> bool {
        // A spreadsheet pads a title with empty cells.
        let is_padded_name = self.filled_cells() == 1 && self.used_width() < self.names.len();
        let is_laid_out_otherwise = later.shape.separator != self.shape.separator
            || later.used_width() > self.used_width()
            || (self.is_spaced && !later.is_spaced);
        later.filled_cells() > 1 && (is_padded_name || is_laid_out_otherwise)
    }

    /// Whether `other` has each of these names, at least as often.
    fn is_within(&self, other: &Self) -> bool {
        let mut unmatched: Vec<&String> = other.names.iter().collect();
        let mut names: Vec<&String> = self.names.iter().collect();
        unmatched.sort();
        names.sort();
        let mut unmatched = unmatched.into_iter();
        names.into_iter().all(|name| unmatched.any(|x| x == name))
    }

    fn filled_cells(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    /// The cells up to the last one that is not empty.
    fn used_width(&self) -> usize {
        let last = self.names.iter().rposition(|name| !name.is_empty());
        last.map_or(0, |last| last + 1)
    }
}

/// Whether the cell is a number, a word or a part of one. A single letter is a likely name of a column.
fn looks_like_data(cell: Line, is_word: IsWord) -> bool {
    let text = cell.unquoted().text();
    let is_number = !text.is_empty() && text.iter().all(u8::is_ascii_digit);
    is_number || shape::is_cut(cell) || (text.len() > 1 && is_word(cell))
}
