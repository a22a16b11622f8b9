//! The table as a `tabular` that needs no package.

use num_bigint::BigUint;

use super::{Cell, Content, SERIES_COLUMNS, Table};
use crate::system::figures::readable;

/// The columns that fit a page, besides those that name the series.
const SHOWN: [&str; 9] = [
    "n", "level", "block", "path", "layer", "gates", "wires", "depth", "nodes",
];

const RULE: &str = "\\hline\n";

impl Table {
    /// A rule stands wherever the columns that name the series change.
    pub(in crate::measure) fn to_latex(&self) -> String {
        let columns = self.shown(self.columns());
        let alignment = |cell: &&Cell| if cell.is_flush_left() { 'l' } else { 'r' };
        let alignments: String = columns.iter().map(alignment).collect();
        let mut text = format!("\\begin{{tabular}}{{{alignments}}}\n{RULE}");
        text += &line(&columns, heading);

        let rows = Vec::from_iter(self.rows.iter().map(|row| self.shown(&row.cells)));
        for series in rows.chunk_by(|upper, lower| name_same_series(upper, lower)) {
            text += RULE;
            text.extend(series.iter().map(|row| line(row, content)));
        }
        text + RULE + "\\end{tabular}\n"
    }

    fn shown<'a>(&self, cells: &'a [Cell]) -> Vec<&'a Cell> {
        let is_shown = |cell: &&Cell| match cell.column {
            "series" => self.latex_names_series,
            column => SHOWN.contains(&column) || SERIES_COLUMNS.contains(&column),
        };
        cells.iter().filter(is_shown).collect()
    }
}

fn name_same_series(upper: &[&Cell], lower: &[&Cell]) -> bool {
    let mut pairs = upper.iter().zip(lower);
    pairs.all(|(above, below)| above == below || !SERIES_COLUMNS.contains(&above.column))
}

fn line(cells: &[&Cell], write: fn(&Cell) -> String) -> String {
    let texts: Vec<String> = cells.iter().copied().map(write).collect();
    format!("{} \\\\\n", texts.join(" & "))
}

fn heading(cell: &Cell) -> String {
    match cell.column {
        "n" => "$n$".to_owned(),
        column => column.to_owned(),
    }
}

fn content(cell: &Cell) -> String {
    match &cell.content {
        Content::Count(count) => formula(count),
        Content::Text(group) if cell.column == "group" => group_formula(group),
        Content::Key(text) | Content::Text(text) => escaped(text),
    }
}

/// A count with thin spaces, or rounded with a power of ten.
fn formula(count: &BigUint) -> String {
    let text = readable(count);
    match text.split_once('e') {
        Some((digits, exponent)) => format!("${digits} \\cdot 10^{{{exponent}}}$"),
        None => format!("${}$", text.replace(',', "\\,")),
    }
}

/// A name such as `BS(2,4)`, with upright letters. A user's own circuit has none.
fn group_formula(group: &str) -> String {
    match group.split_once('(') {
        Some((letters, numbers)) => format!("$\\mathrm{{{letters}}}({numbers}$"),
        None => String::new(),
    }
}

/// Text that LaTeX prints as it is.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' | '>' | '|' => format!("${c}$"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
