//! Tables as spreadsheets and data frames save them: parted by tabs, semicolons or commas, with
//! quoted cells, and perhaps with a `sep=` line and titles above the header.
//!
//! Below the header, every row gets an answer or an error, unless it is blank, a comment or a header.

mod header;
mod shape;

use std::sync::Arc;

use self::header::{Header, WidestRow};
use self::shape::{IsWord, STRAY_QUOTE, Shape};
use super::batch::HeldRow;
use super::collector::Collector;
use super::complaint::Complaint;
use super::format::Column;
use super::line::Line;
use super::rows::{self, SEPARATORS};

/// The wanted cells of a row, or why it has none.
type Cells<'a> = Result<Vec<Line<'a>>, Complaint>;

const TAKEN_AS_HEADER: &str = "this row was taken for the header, and says in which column the \
                               words below it are; if it is a row of data, correct it";

const NO_HEADER_AFTER_ALL: &str = "this row has the name of the column, as a header does, but does \
                                   not fit the header above it, and no row like it follows";

/// A row that has the wanted names, but may be bad data. The next row decides.
struct Candidate {
    header: Header,
    row: HeldRow,
}

/// What is known of the table in one source.
pub(super) struct Table {
    columns: Arc<[Column]>,
    source: Arc<str>,
    /// The separator of a `sep=` line.
    declared: Option<u8>,
    /// Whether Markdown's fence has opened above the table.
    is_fenced: bool,
    /// Whether the `sep=` line, the header or a row of data has come.
    has_started: bool,
    /// Whether a row of data has held words. From then on, the header is known to be no title.
    has_words: bool,
    /// Known from the header, or without one from the first row that has words.
    shape: Option<Shape>,
    header: Option<Header>,
    candidate: Option<Candidate>,
    widest_title: WidestRow,
}

impl Table {
    pub(super) fn new(columns: &Arc<[Column]>, first: Line) -> Self {
        Self {
            columns: columns.clone(),
            source: first.source.clone(),
            declared: None,
            is_fenced: false,
            has_started: false,
            has_words: false,
            shape: None,
            header: None,
            candidate: None,
            widest_title: WidestRow::default(),
        }
    }

    /// Whether the line comes from this table's source.
    pub(super) fn holds(&self, line: Line) -> bool {
        Arc::ptr_eq(&self.source, line.source)
    }

    /// Gives the collector the wanted cells, if the line is a row of data.
    pub(super) fn read_row(&mut self, row: Line, is_word: IsWord, collector: &mut Collector) {
        let text = row.text();
        if rows::is_comment(text, self.declared) || self.is_blank(text) || self.takes_markup(text) {
            return;
        }
        if self.names().next().is_none() {
            self.has_started = true;
            return collector.push_row(row, self.read_without_header(row, is_word));
        }
        if let Some(candidate) = self.candidate.take() {
            if self.is_confirmed(&candidate.header, row, is_word) {
                collector.push_note(candidate.row.place().complaint(TAKEN_AS_HEADER));
                self.follow(candidate.header);
            } else {
                self.reject(&candidate, collector);
            }
        }
        if self.takes_header(row, is_word) {
            return;
        }
        let Some(shape) = &self.shape else {
            return self.widest_title.update(row);
        };
        self.has_words = self.has_words || shape.finds_words(row, is_word);
        collector.push_row(row, shape.pick(row));
    }

    /// Ends the source. Returns why nothing could be read, if its header was never found.
    pub(super) fn finish(self, collector: &mut Collector) -> Option<String> {
        if let Some(candidate) = &self.candidate {
            self.reject(candidate, collector);
        }
        let widest = self.widest_title.echo().filter(|_| self.header.is_none())?;
        let names = Vec::from_iter(self.names()).join("` and one header `");
        Some(format!(
            "{} has no row with exactly one header `{names}`; its widest row is `{widest}`",
            self.source,
        ))
    }

    /// The names of the wanted columns. If there are none, the table has no header.
    fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter_map(Column::name)
    }

    /// Whether all cells are empty. But in a table of one column, `""` is how a missing word is saved.
    fn is_blank(&self, text: &[u8]) -> bool {
        let is_wide = match &self.shape {
            Some(shape) => shape.width > 1,
            None => *self.columns != [Column::Index(0)],
        };
        let mut separators = SEPARATORS.into_iter().chain(self.declared);
        separators.any(|separator| {
            rows::count_if_empty(text, separator).is_some_and(|cells| cells > 1 || is_wide)
        })
    }

    /// Takes Excel's `sep=;` above the table, and the fence round one that was copied from Markdown.
    fn takes_markup(&mut self, text: &[u8]) -> bool {
        if rows::is_fence(text, self.declared) {
            self.is_fenced |= !self.has_started;
            return self.is_fenced;
        }
        if self.has_started {
            return false;
        }
        self.declared = rows::declared_separator(text);
        self.has_started = self.declared.is_some();
        self.has_started
    }

    /// Takes the row if it is the first header or that header again, or holds it as a candidate.
    fn takes_header(&mut self, row: Line, is_word: IsWord) -> bool {
        let Some(header) = self.as_header(row, is_word) else {
            return false;
        };
        let is_certain = match &self.header {
            None => !self.widest_title.is_header_of(&header),
            Some(current) => current.is_repeated_by(&header),
        };
        if is_certain {
            self.follow(header);
            return true;
        }
        let is_possible = self.header.as_ref().is_none_or(|current| {
            let may_follow_title = !self.has_words && current.may_be_title_of(&header);
            (may_follow_title || current.may_be_extended_by(&header))
                && !current.shape.finds_words(row, is_word)
        });
        if is_possible {
            let row = HeldRow::new(row);
            self.candidate = Some(Candidate { header, row });
        }
        is_possible
    }

    /// The row as a header, if it has the wanted names.
    fn as_header(&self, row: Line, is_word: IsWord) -> Option<Header> {
        let mut shapes = Shape::candidates(row, &self.columns, self.declared);
        let Some(current) = &self.header else {
            return Header::new(row, shapes.next()?, is_word);
        };
        // This quick test settles nearly every row.
        if self.has_words && !self.names().all(|name| mentions(row.text(), name)) {
            return None;
        }
        // In a row with the table's separator, the other separators are only text.
        let separator = current.shape.separator;
        let has_separator = rows::cells(row.text(), separator).is_ok_and(|cells| cells.len() > 1);
        let shape = shapes.find(|shape| !has_separator || shape.separator == separator)?;
        Header::new(row, shape, is_word)
    }

    /// Whether the `next` row shows that the candidate above it is a header.
    fn is_confirmed(&self, candidate: &Header, next: Line, is_word: IsWord) -> bool {
        let Some(current) = &self.header else {
            return candidate.shape.finds_words(next, is_word);
        };
        current.is_too_narrow_for(next, candidate)
            || (!self.has_words && current.is_title_of(candidate, next, is_word))
    }

    fn follow(&mut self, header: Header) {
        self.has_started = true;
        self.shape = Some(header.shape.clone());
        self.header = Some(header);
    }

    /// Gives a candidate that is no header its error. Rows above the first header get none.
    fn reject(&self, candidate: &Candidate, collector: &mut Collector) {
        if self.header.is_some() {
            collector.push_held(&candidate.row, NO_HEADER_AFTER_ALL);
        }
    }

    /// The first row that has words in the wanted columns, under only one separator, settles that
    /// separator.
    fn read_without_header<'a>(&mut self, row: Line<'a>, is_word: IsWord) -> Cells<'a> {
        if let Some(shape) = &self.shape {
            return shape.pick(row);
        }
        let shapes = Shape::candidates(row, &self.columns, self.declared);
        let (mut fitting, others): (Vec<_>, Vec<_>) =
            shapes.partition(|shape| shape.finds_words(row, is_word));
        // A word may end in `;` or a tab, and then fits without a separator too.
        if fitting.len() > 1 {
            fitting.retain(|shape| shape.separator.is_some());
        }
        if fitting.len() > 1 {
            let message = "two separators fit this row; name one in a first line such as `sep=,`";
            return Err(row.complaint(0, message));
        }
        let Some(likeliest) = fitting.first().or(others.first()) else {
            return Err(row.complaint(0, STRAY_QUOTE));
        };
        let cells = likeliest.pick(row);
        self.shape = fitting.pop().filter(|shape| shape.separator.is_some());
        cells
    }
}

/// Whether the name occurs anywhere in the text, in small letters or capitals.
fn mentions(text: &[u8], name: &str) -> bool {
    let mut parts = text.windows(name.len());
    parts.any(|part| part.eq_ignore_ascii_case(name.as_bytes()))
}
