//! Tells a header from the titles above it and from the data below it.
//!
//! A cell of data may well hold the name of a column. If such a row were taken for a header, it would
//! get no answer, and the later rows would be answered from the wrong column. So having the name is
//! never enough for a row to replace the header: it must be laid out otherwise, and the row below it
//! has a say.

use std::ops::Range;

use super::shape::{self, IsWord, Shape};
use crate::cli::input::complaint::printable;
use crate::cli::input::line::{ECHO_BYTES, Line};
use crate::cli::input::rows::{self, SEPARATORS};

/// A row that has the name of each wanted column in exactly one cell.
pub(super) struct Header {
    pub(super) shape: Shape,
    /// The text of its cells, in small letters, without the empty ones that pad its end.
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
        let mut names: Vec<String> = cells
            .iter()
            .map(|&cell| shape::name_in(cell).to_lowercase())
            .collect();
        while names.pop_if(|last| last.is_empty()).is_some() {}
        let mut others = (0..cells.len()).filter(|index| !shape.indices.contains(index));
        Some(Self {
            names,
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

    /// Whether a later row may be the header of a joined file with more columns.
    pub(super) fn may_be_extended_by(&self, later: &Self) -> bool {
        later.names.len() > self.shape.width && (self.is_within(later) || !later.has_data)
    }

    /// Whether this may be only a title, such as `Word` or `Word, 2024`, above the true header. That
    /// shows in a later row that is laid out as no row under this one would be.
    pub(super) fn may_be_title_of(&self, later: &Self) -> bool {
        let has_other_separator =
            later.shape.separator != self.shape.separator && later.shape.width > 1;
        // Data is wider too where a cell lacks its quotes.
        let is_wider = later.names.len() > self.names.len() && !later.has_data;
        self.is_name_alone() || self.is_prose_above(later) || has_other_separator || is_wider
    }

    /// Whether it is such a title, though the `next` row, below `later`, would fit under it too.
    pub(super) fn is_title_of(&self, later: &Self, next: Line, is_word: IsWord) -> bool {
        let is_next_ours =
            self.shape.finds_words(next, is_word) && !later.shape.finds_words(next, is_word);
        // Below a padded title, even a missing word may look like ours: `1,,` below `Word,,`.
        self.is_padded() || self.is_prose_above(later) || (self.is_name_alone() && !is_next_ours)
    }

    /// Whether the row, cut as `later` is, has more cells than a row under this header should.
    pub(super) fn is_too_narrow_for(&self, row: Line, later: &Self) -> bool {
        let cells = shape::cells(row, later.shape.separator).unwrap_or_default();
        let has_same_separator = later.shape.separator == self.shape.separator;
        let room = if has_same_separator {
            self.shape.width
        } else {
            1
        };
        cells.len() > room && !cells.into_iter().any(shape::is_cut)
    }

    /// `Word` or `Word,,`. But `,word` is the header of a data frame.
    fn is_name_alone(&self) -> bool {
        self.filled_cells() == 1 && (self.shape.width == 1 || self.is_padded())
    }

    /// A spreadsheet pads a title with empty cells.
    fn is_padded(&self) -> bool {
        self.names.len() < self.shape.width
    }

    fn is_prose_above(&self, later: &Self) -> bool {
        self.is_spaced && !later.is_spaced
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

    /// Whether a row with the wanted name may be data below this one, which names all its columns.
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
