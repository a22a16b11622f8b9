//! Where the words are in the rows of a table.

use crate::cli::input::complaint::Complaint;
use crate::cli::input::format::Column;
use crate::cli::input::line::Line;
use crate::cli::input::{brackets, rows, word};

pub(super) const STRAY_QUOTE: &str = "a quote in this cell does not end where the cell does";

/// Tells whether a cell holds a word of the group.
pub(in crate::cli::input) type IsWord<'a> = &'a dyn Fn(Line) -> bool;

#[derive(Clone)]
pub(super) struct Shape {
    /// `None` for a table of one column.
    pub(super) separator: Option<u8>,
    /// The wanted columns, counted from 0.
    pub(super) indices: Vec<usize>,
    /// The cells in the header, or in the first row.
    pub(super) width: usize,
    has_header: bool,
}

impl Shape {
    /// The shapes that a row can give the table, the likeliest first. A column with a name is where the
    /// row has that name.
    pub(super) fn candidates(
        row: Line,
        columns: &[Column],
        declared: Option<u8>,
    ) -> impl Iterator<Item = Self> {
        let mut separators = vec![declared];
        if declared.is_none() {
            separators.splice(..0, rows::SEPARATORS.map(Some));
        }
        separators.into_iter().filter_map(move |separator| {
            let cells = cells(row, separator).ok()?;
            // The row does not have this separator.
            if cells.len() == 1 && separator != declared {
                return None;
            }
            let index = |column: &Column| match column {
                Column::Name(name) => find_name(&cells, name),
                Column::Index(index) => Some(*index),
            };
            Some(Self {
                separator,
                indices: columns.iter().map(index).collect::<Option<_>>()?,
                width: cells.len(),
                has_header: columns.iter().any(|column| column.name().is_some()),
            })
        })
    }

    /// The wanted cells of a row, unless they may have slipped out of their columns.
    pub(super) fn pick<'a>(&self, row: Line<'a>) -> Result<Vec<Line<'a>>, Complaint> {
        let cells = cells(row, self.separator)?;
        let last_wanted = self.indices.iter().copied().max().unwrap_or(0);
        if last_wanted >= cells.len() {
            let message = format!(
                "expected a word in column {}, but the row ends with column {}",
                last_wanted + 1,
                cells.len()
            );
            return Err(row.complaint(row.text().len(), message));
        }
        if self.separator == Some(b',') {
            let before_commas = &cells[..cells.len() - 1];
            if let Some(cut) = before_commas
                .iter()
                .take(last_wanted + 1)
                .find(|&&x| is_cut(x))
            {
                let message = "a comma parts this bracket; put the cell in double quotes";
                return Err(cut.complaint(0, message));
            }
        }
        if self.has_header
            && let Some(extra) = cells.iter().skip(self.width).find(|&&x| is_filled(x))
        {
            let message = "the row has more cells than the header; put a cell that holds a \
                           separator in double quotes";
            return Err(extra.complaint(0, message));
        }
        let wanted = self.indices.iter().map(|&index| cells[index].unquoted());
        wanted
            .map(|cell| word::check_not_empty(cell).map(|()| cell))
            .collect()
    }

    /// Whether the row has a word in each wanted column.
    pub(super) fn finds_words(&self, row: Line, is_word: IsWord) -> bool {
        let cells = self.pick(row);
        cells.is_ok_and(|cells| cells.into_iter().all(is_word))
    }
}

/// The cells of a row, with their quotes.
pub(super) fn cells(row: Line, separator: Option<u8>) -> Result<Vec<Line>, Complaint> {
    match rows::cells(row.text(), separator) {
        Ok(cells) => Ok(cells.into_iter().map(|bytes| row.part(bytes)).collect()),
        Err(quote) => Err(row.complaint(quote, STRAY_QUOTE)),
    }
}

pub(super) fn is_filled(cell: Line) -> bool {
    !cell.unquoted().is_blank()
}

/// Whether the cell is the front of a word such as `[a,t]`, which should have been quoted.
pub(super) fn is_cut(cell: Line) -> bool {
    !cell.text().contains(&b'"') && brackets::leaves_open(cell.text())
}

/// The text of a cell of a header.
pub(super) fn name_in(cell: Line) -> String {
    let text = String::from_utf8_lossy(cell.unquoted().text());
    text.trim().to_owned()
}

/// The one cell that holds the name. Case is ignored if no cell has it exactly.
fn find_name(cells: &[Line], name: &str) -> Option<usize> {
    let names: Vec<String> = cells.iter().copied().map(name_in).collect();
    let has_exact = names.iter().any(|other| other == name);
    let is_match =
        |other: &str| other == name || (!has_exact && other.to_lowercase() == name.to_lowercase());
    let mut matches = (0..names.len()).filter(|&index| is_match(&names[index]));
    matches.next().filter(|_| matches.next().is_none())
}
