//! Tells a header from the titles above it and from the data below it.
//!
//! A cell of data may well hold the name of a column. If such a row were taken for a header, it would
//! get no answer, and the later rows would be answered from the wrong column. So having the name is
//! never enough for a row to replace the header.

use std::ops::Range;

use super::shape::{self, IsWord, Shape};
use crate::cli::input::complaint::printable;
use crate::cli::input::line::{ECHO_BYTES, Line};
use crate::cli::input::rows::{self, SEPARATORS};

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
    has_data: bool,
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
        later.names.len() > self.names.len() && self.is_within(later) && !later.has_data
    }

    /// Whether this is only a title, such as `Word` or `Word, 2024`, above the true header. That shows
    /// in a later row that is laid out as no row under this one would be.
    pub(super) fn is_title_of(&self, later: &Self) -> bool {
        // A spreadsheet pads a title with empty cells. But `,word` is the header of a data frame.
        let is_name_alone = self.filled_cells() == 1
            && (self.names.len() == 1 || self.used_width() < self.names.len());
        let is_prose = self.is_spaced && !later.is_spaced;
        let has_other_separator =
            later.shape.separator != self.shape.separator && later.names.len() > 1;
        // Data is wider too where a cell lacks its quotes.
        let is_wider = later.used_width() > self.used_width() && !later.has_data;
        is_name_alone || is_prose || has_other_separator || is_wider
    }

    /// Whether `other` has each of these names, at least as often.
    fn is_within(&self, other: &Self) -> bool {
        let mut unmatched: Vec<&String> = other.names.iter().collect();
        let mut names: Vec<&String> = self.names.iter().collect();
        unmatched.sort();
        names.sort();
        // Both are sorted, so each search goes on where the last one ended.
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

/// The row with the most separators among those above the header. If the wanted name is misspelled,
/// then this probably is the true header.
#[derive(Default)]
pub(super) struct WidestRow {
    text: Vec<u8>,
    separators: usize,
}

impl WidestRow {
    pub(super) fn update(&mut self, row: Line) {
        let separators = row.text().iter().filter(|x| SEPARATORS.contains(x)).count();
        if self.text.is_empty() || separators > self.separators {
            self.text = row.text().to_vec();
            self.separators = separators;
        }
    }

    /// Whether a row with the wanted name is rather data below this one, which names all its columns.
    pub(super) fn is_header_of(&self, row: &Header) -> bool {
        let cells = rows::cells(&self.text, row.shape.separator).unwrap_or_default();
        let is_name = |cell: &Range<usize>| {
            let text = self.text[cell.clone()].trim_ascii();
            let text = text.strip_prefix(b"\"").unwrap_or(text);
            let text = text.strip_suffix(b"\"").unwrap_or(text);
            !text.is_empty() && !is_number(text)
        };
        row.has_data && cells.len() == row.shape.width && cells.iter().all(is_name)
    }

    /// `None` if there has been no row.
    pub(super) fn echo(&self) -> Option<String> {
        let text = self.text.trim_ascii();
        (!text.is_empty()).then(|| printable(text, ECHO_BYTES))
    }
}

fn is_number(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_digit)
}

/// Whether the cell is a number, a word or a part of one. A single letter is a likely name of a column.
fn looks_like_data(cell: Line, is_word: IsWord) -> bool {
    let text = cell.unquoted().text();
    is_number(text) || shape::is_cut(cell) || (text.len() > 1 && is_word(cell))
}
