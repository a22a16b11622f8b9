//! Tables as spreadsheets and data frames save them: parted by tabs, semicolons or commas, with
//! quoted cells, and perhaps with a `sep=` line and titles above the header.
//!
//! The cells are cut here and not by a CSV library, because a complaint must point at a byte, the
//! separator is found row by row, and a quote may follow a space.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use super::{Complaint, Line, list, word};

/// The separators in the order in which they are tried.
const SEPARATORS: [u8; 3] = [b'\t', b';', b','];

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Column {
    /// The column under this header.
    Name(String),
    /// Counted from 0.
    Index(usize),
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.trim().parse::<usize>() {
            Ok(0) => Err("columns are numbered from 1"),
            Ok(number) => Ok(Self::Index(number - 1)),
            Err(_) if text.trim().is_empty() => Err("expected the name or the number of a column"),
            Err(_) => Ok(Self::Name(text.trim().to_owned())),
        }
    }
}

/// Whether a row ends inside a quoted cell, whichever separator it has.
pub(super) fn ends_in_quotes(text: &[u8]) -> bool {
    let (mut is_quoted, mut may_open) = (false, true);
    for &byte in text {
        if byte == b'"' {
            // A doubled quote closes the cell and opens it again.
            (is_quoted, may_open) = (may_open && !is_quoted, is_quoted);
        } else if byte != b' ' && !is_quoted {
            may_open = SEPARATORS.contains(&byte);
        }
    }
    is_quoted
}

/// The cells of a row with their quotes, or the offset of a quote that spoils the row.
fn cells(text: &[u8], separator: Option<u8>) -> Result<Vec<Range<usize>>, usize> {
    let find = |byte: u8, from: usize| memchr::memchr(byte, &text[from..]).map(|at| from + at);
    let (mut cells, mut start) = (Vec::new(), 0);
    loop {
        let first = start
            + text[start..]
                .iter()
                .take_while(|&&byte| byte == b' ')
                .count();
        let mut unquoted = first;
        while text.get(unquoted) == Some(&b'"') {
            unquoted = find(b'"', unquoted + 1).ok_or(first)? + 1;
        }
        let end = separator
            .and_then(|byte| find(byte, unquoted))
            .unwrap_or(text.len());
        // Only a cell that is quoted as a whole may span lines. Otherwise rows were swallowed.
        if text[start..end].contains(&b'\n') && !text[unquoted..end].trim_ascii().is_empty() {
            return Err(first);
        }
        cells.push(start..end);
        if end == text.len() {
            return Ok(cells);
        }
        start = end + 1;
    }
}

/// Where the words are in each row.
struct Shape {
    /// `None` for a table of one column.
    separator: Option<u8>,
    indices: Vec<usize>,
    /// The cells in the header, or in the first row.
    width: usize,
}

/// What is known of the table in one source.
pub(super) struct Table {
    columns: Arc<[Column]>,
    source: Arc<str>,
    /// The separator of a `sep=` line.
    declared: Option<u8>,
    shape: Option<Shape>,
    /// The widest row above the header, with its number of separators.
    widest: Option<(usize, Vec<u8>)>,
    has_rows: bool,
}

impl Table {
    pub(super) fn new(columns: &Arc<[Column]>, first: Line) -> Self {
        Self {
            columns: columns.clone(),
            source: first.name.clone(),
            declared: None,
            shape: None,
            widest: None,
            has_rows: false,
        }
    }

    /// Whether the line comes from this table's source.
    pub(super) fn holds(&self, line: Line) -> bool {
        Arc::ptr_eq(&self.source, line.name)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().filter_map(|column| match column {
            Column::Name(name) => Some(&**name),
            Column::Index(_) => None,
        })
    }

    fn has_header(&self) -> bool {
        self.names().next().is_some()
    }

    /// At the end of the source: why nothing could be read, if its header was never found.
    pub(super) fn failure(self) -> Option<String> {
        let (_, widest) = self.widest.as_ref().filter(|_| self.shape.is_none())?;
        Some(format!(
            "{} has no row with exactly one header `{}`; its widest row is `{}`",
            self.source,
            Vec::from_iter(self.names()).join("` and one header `"),
            String::from_utf8_lossy(widest)
        ))
    }

    /// The wanted cells of a row. `None` for a title, a header, a comment or an empty row.
    pub(super) fn read_row<'a>(
        &mut self,
        line: Line<'a>,
        is_word: &dyn Fn(Line) -> bool,
    ) -> Option<Result<Vec<Line<'a>>, Complaint>> {
        let text = line.text();
        let is_filler = |byte: &u8| {
            b"\" ".contains(byte) || SEPARATORS.contains(byte) || Some(*byte) == self.declared
        };
        // The second is the fence round a table that was copied from Markdown.
        if text.iter().all(is_filler) || text.starts_with(b"```") || self.takes_separator(line) {
            return None;
        }
        if self.has_header() && (self.takes_header(line, is_word) || self.shape.is_none()) {
            return None;
        }
        if self.is_comment(text) {
            return None;
        }
        self.has_rows = true;
        if let Some(shape) = &self.shape {
            return Some(self.pick(line, shape));
        }
        Some(self.settle_separator(line, is_word))
    }

    /// The wanted cells of a row in a table without a header. The first row that has words in them,
    /// under only one separator, settles that separator.
    fn settle_separator<'a>(
        &mut self,
        line: Line<'a>,
        is_word: &dyn Fn(Line) -> bool,
    ) -> Result<Vec<Line<'a>>, Complaint> {
        let (mut fitting, others): (Vec<_>, Vec<_>) = self
            .shapes(line)
            .partition(|shape| self.holds_words(line, shape, is_word));
        // A word may end in `;` or a tab, and then fits without a separator too.
        if fitting.len() > 1 {
            fitting.retain(|shape| shape.separator.is_some());
        }
        match (&fitting[..], others.first()) {
            ([], None) => Err(line.complaint(0, UNCLOSED)),
            ([], Some(likeliest)) => self.pick(line, likeliest),
            ([only], _) => {
                let cells = self.pick(line, only);
                self.shape = fitting.pop().filter(|shape| shape.separator.is_some());
                cells
            }
            _ => Err(line.complaint(
                0,
                "two separators fit this row; name one in a first line such as `sep=,`",
            )),
        }
    }

    /// Takes Excel's `sep=;` at the top.
    fn takes_separator(&mut self, line: Line) -> bool {
        let text = if line.text().starts_with(b"\"") {
            line.unquoted().text()
        } else {
            line.text()
        };
        match text.split_at_checked(4) {
            Some((key, [separator, ..]))
                if key.eq_ignore_ascii_case(b"sep=") && self.shape.is_none() =>
            {
                self.declared = Some(*separator);
                true
            }
            _ => false,
        }
    }

    fn holds_words(&self, line: Line, shape: &Shape, is_word: &dyn Fn(Line) -> bool) -> bool {
        self.pick(line, shape)
            .is_ok_and(|cells| cells.into_iter().all(is_word))
    }

    /// Takes a row that names the columns. A title may look like a header, and a header comes again
    /// where files were joined. So a later one is taken too, but never a row that holds words.
    fn takes_header(&mut self, line: Line, is_word: &dyn Fn(Line) -> bool) -> bool {
        let text = line.text();
        let mentions = |name: &str| {
            text.windows(name.len())
                .any(|part| part.eq_ignore_ascii_case(name.as_bytes()))
        };
        if self.has_rows && !self.names().all(mentions) {
            return false;
        }
        let Some(header) = self.shapes(line).next() else {
            let separators = text.iter().filter(|byte| SEPARATORS.contains(byte)).count();
            if self
                .widest
                .as_ref()
                .is_none_or(|widest| separators > widest.0)
            {
                let mut shown = Vec::new();
                line.echo(&mut shown);
                self.widest = Some((separators, shown));
            }
            return false;
        };
        let is_header = self.shape.as_ref().is_none_or(|known| {
            let is_repeated = header.width == known.width && header.indices == known.indices;
            (!self.has_rows || is_repeated || header.width > known.width)
                && !self.holds_words(line, known, is_word)
        });
        if is_header {
            self.shape = Some(header);
        }
        is_header
    }

    /// A line that starts with `# ` is a comment, unless it is a full row whose first cell is a label.
    fn is_comment(&self, text: &[u8]) -> bool {
        let is_row = |shape: &Shape| {
            !shape.indices.contains(&0)
                && cells(text, shape.separator).is_ok_and(|cells| cells.len() == shape.width)
        };
        matches!(text, [b'#'] | [b'#', b' ' | b'#', ..]) && !self.shape.as_ref().is_some_and(is_row)
    }

    /// The shapes that a row can give the table, the likeliest first.
    fn shapes(&self, line: Line) -> impl Iterator<Item = Shape> {
        let separators = match self.declared {
            Some(declared) => vec![Some(declared)],
            None => SEPARATORS.map(Some).into_iter().chain([None]).collect(),
        };
        separators.into_iter().filter_map(move |separator| {
            let cells = cells(line.text(), separator).ok()?;
            if cells.len() == 1 && separator != self.declared {
                return None;
            }
            let index = |column: &Column| match column {
                Column::Name(name) => find_header(line, &cells, name),
                Column::Index(index) => Some(*index),
            };
            Some(Shape {
                separator,
                indices: self.columns.iter().map(index).collect::<Option<_>>()?,
                width: cells.len(),
            })
        })
    }

    /// The wanted cells of a row, unless they may have slipped out of their columns.
    fn pick<'a>(&self, line: Line<'a>, shape: &Shape) -> Result<Vec<Line<'a>>, Complaint> {
        let cells =
            cells(line.text(), shape.separator).map_err(|at| line.complaint(at, UNCLOSED))?;
        let cell = |index: usize| line.part(cells[index].clone());
        let is_empty = |cell: Line| cell.unquoted().text().trim_ascii().is_empty();
        let last = shape.indices.iter().copied().max().unwrap_or(0);
        if last >= cells.len() {
            let message = format!(
                "expected a word in column {}, but the row ends with column {}",
                last + 1,
                cells.len()
            );
            return Err(line.complaint(line.text().len(), message));
        }
        let is_cut =
            |cell: &Line| !cell.text().contains(&b'"') && list::leaves_bracket_open(cell.text());
        if shape.separator == Some(b',')
            && let Some(cut) = (0..=last).take(cells.len() - 1).map(cell).find(is_cut)
        {
            return Err(cut.complaint(
                0,
                "a comma parts this bracket; put the cell in double quotes",
            ));
        }
        if self.has_header()
            && let Some(extra) = (shape.width..cells.len())
                .map(cell)
                .find(|&cell| !is_empty(cell))
        {
            let message = "the row has more cells than the header; put a cell that holds a separator in double quotes";
            return Err(extra.complaint(0, message));
        }
        let wanted = |&index: &usize| match cell(index) {
            cell if is_empty(cell) => Err(cell.complaint(0, word::EMPTY)),
            cell => Ok(cell.unquoted()),
        };
        shape.indices.iter().map(wanted).collect()
    }
}

const UNCLOSED: &str = "a quote in this cell does not end where the cell does";

/// The one cell that holds the name. Case is ignored if no cell has it exactly.
fn find_header(line: Line, cells: &[Range<usize>], name: &str) -> Option<usize> {
    let header = |cell: &Range<usize>| {
        let text = String::from_utf8_lossy(line.part(cell.clone()).unquoted().text());
        text.trim().to_owned()
    };
    let headers = Vec::from_iter(cells.iter().map(header));
    let is_exact = headers.iter().any(|header| header == name);
    let matches =
        |header: &str| header == name || !is_exact && header.to_lowercase() == name.to_lowercase();
    let mut found = (0..headers.len()).filter(|&index| matches(&headers[index]));
    found.next().filter(|_| found.next().is_none())
}
