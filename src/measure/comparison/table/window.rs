//! The table within the width of a terminal.

use super::{Cell, SERIES_COLUMNS, Table};
use crate::system::figures::{aligned, readable};

/// The columns that come first, and so are the last to be left out.
const FIRST: [&str; 11] = [
    "n",
    "level",
    "block",
    "path",
    "layer",
    "gates",
    "wires",
    "depth",
    "majority_depth",
    "depth_without_not",
    "nodes",
];

/// With fewer columns a table says nothing, so these stay even if they do not fit.
const FEWEST_COLUMNS: usize = 2;

pub(in crate::measure) struct Window {
    pub(in crate::measure) table: String,
    /// Sentences on the columns that it lacks.
    pub(in crate::measure) remarks: Vec<String>,
}

impl Table {
    /// The series are named by headings between the rows, which saves their columns.
    pub(in crate::measure) fn to_window(&self, width: usize) -> Window {
        let mut shown = self.by_importance();
        let mut remarks = Vec::new();
        // In a single row nothing varies, and every column is of interest.
        if shown.iter().any(|&column| self.varies(column)) {
            let constant = shown.extract_if(.., |column| !self.varies(*column));
            let values: Vec<String> = constant.map(|column| self.first_value(column)).collect();
            if !values.is_empty() {
                remarks.push(format!("In every row: {}.", values.join("; ")));
            }
        }
        let left_out = shown.split_off(self.fitting(&shown, width));
        if !left_out.is_empty() {
            let headings = left_out
                .iter()
                .map(|&column| self.columns()[column].heading());
            let headings = headings.collect::<Vec<_>>().join(", ");
            remarks.push(format!(
                "No room for {headings}; --csv or a pipe gets every column."
            ));
        }
        let table = self.under_series_names(self.lines(&shown));
        Window { table, remarks }
    }

    /// The positions of all columns but those that name the series.
    fn by_importance(&self) -> Vec<usize> {
        let name = |column: &usize| self.columns()[*column].column;
        let mut columns: Vec<usize> = (0..self.columns().len()).collect();
        columns.retain(|column| !SERIES_COLUMNS.contains(&name(column)));
        columns.sort_by_key(|column| {
            let place = FIRST.iter().position(|first| *first == name(column));
            place.unwrap_or(FIRST.len())
        });
        columns
    }

    fn varies(&self, column: usize) -> bool {
        let first = &self.columns()[column];
        self.rows.iter().any(|row| row.cells[column] != *first)
    }

    fn first_value(&self, column: usize) -> String {
        let cell = &self.columns()[column];
        format!("{} {}", cell.heading(), cell.written(readable))
    }

    /// How many of the first of these columns fit the width.
    fn fitting(&self, columns: &[usize], width: usize) -> usize {
        let fits = |count: &usize| {
            let lines = self.lines(&columns[..*count]);
            lines.iter().all(|line| line.chars().count() <= width)
        };
        let fitting = (1..=columns.len()).take_while(fits).count();
        fitting.max(FEWEST_COLUMNS).min(columns.len())
    }

    /// The headings and the rows, in these columns only.
    fn lines(&self, columns: &[usize]) -> Vec<String> {
        let select = |row: Vec<String>| columns.iter().map(|&at| row[at].clone()).collect();
        let texts = self.texts(Cell::heading, readable).into_iter().map(select);
        let flush_left = columns.iter().map(|&at| self.columns()[at].is_flush_left());
        aligned(&Vec::from_iter(texts), &Vec::from_iter(flush_left))
    }

    /// Joins the lines. A single series is named by the title already.
    fn under_series_names(&self, lines: Vec<String>) -> String {
        let mut lines = lines.into_iter().map(|line| line + "\n");
        let mut text = lines.next().unwrap_or_default();
        for rows in self.runs_of_one_series() {
            if rows.len() < self.rows.len() {
                text += &format!("\n{}\n", rows[0].series);
            }
            text.extend(lines.by_ref().take(rows.len()));
        }
        text
    }
}
