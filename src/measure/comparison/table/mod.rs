//! Measurements in rows and columns: aligned, as CSV or for LaTeX.

mod latex;

use std::iter::once;

use britton_gates::{Kind, Tally};
use num_bigint::BigUint;

use crate::measure::breakdown::{Part, PartKey};
use crate::measure::measurement::KINDS;
use crate::system::figures::{aligned, readable};
use crate::{Breakdown, Measurement};

#[derive(PartialEq)]
enum Content {
    Count(BigUint),
    /// A number that names its row, and is never rounded.
    Key(String),
    Text(String),
}

#[derive(PartialEq)]
struct Cell {
    /// The name of its column in CSV.
    column: &'static str,
    content: Content,
}

type Row = Vec<Cell>;

/// All rows have the same columns.
pub(super) struct Table {
    rows: Vec<Row>,
}

impl Cell {
    fn count(column: &'static str, count: impl Into<BigUint>) -> Cell {
        let content = Content::Count(count.into());
        Cell { column, content }
    }

    fn key(column: &'static str, key: impl ToString) -> Cell {
        let content = Content::Key(key.to_string());
        Cell { column, content }
    }

    fn text(column: &'static str, text: impl Into<String>) -> Cell {
        let content = Content::Text(text.into());
        Cell { column, content }
    }

    /// The name of its column for people.
    fn heading(&self) -> &'static str {
        match self.column {
            "largest_fan_in" => "max fan-in",
            "logspace_families" => "logspace-only",
            "n_log3_n" => "n·log³ n",
            column => column,
        }
    }

    fn is_flush_left(&self) -> bool {
        matches!(self.content, Content::Text(_))
    }

    fn written(&self, write_count: fn(&BigUint) -> String) -> String {
        match &self.content {
            Content::Count(count) => write_count(count),
            Content::Key(text) | Content::Text(text) => text.clone(),
        }
    }
}

fn tally_cells(tally: &Tally) -> Vec<Cell> {
    vec![
        Cell::count("gates", tally.gates.clone()),
        Cell::count("wires", tally.wires.clone()),
        Cell::count("depth", tally.depth),
        Cell::count("families", tally.families),
        Cell::count("largest_fan_in", tally.largest_fan_in.clone()),
    ]
}

/// The cells that tell the series apart.
fn series_cells(circuit: &Measurement) -> [Cell; 2] {
    let group = circuit.family.group_name().unwrap_or_default();
    let budget = circuit.budget.map_or("exact".to_owned(), |x| x.to_string());
    [Cell::text("group", group), Cell::key("budget", budget)]
}

fn total_row(circuit: &Measurement, kinds: &[Kind], has_nodes: bool) -> Row {
    let mut row = vec![Cell::key("n", circuit.n)];
    row.extend(tally_cells(&circuit.total));
    for &kind in kinds {
        row.push(Cell::count(kind.name(), circuit.gates_of(kind)));
    }
    row.push(Cell::count("logspace_families", circuit.logspace_families));
    if has_nodes {
        row.push(Cell::count("nodes", circuit.nodes.unwrap_or(0)));
        row.push(Cell::count("n_log3_n", circuit.paper_nodes()));
    }
    row.extend(series_cells(circuit));
    row
}

fn part_row(circuit: &Measurement, part: &Part, by: Breakdown) -> Row {
    let key = match &part.key {
        PartKey::Name(name) => Cell::text(by.name(), name),
        PartKey::Number(number) => Cell::key(by.name(), number),
    };
    let mut row = vec![Cell::key("n", circuit.n), key];
    row.extend(tally_cells(&part.tally));
    // Only the depths of levels add up to the circuit's.
    if by != Breakdown::Level {
        row.retain(|cell| cell.column != "depth");
    }
    row.extend(series_cells(circuit));
    row
}

impl Table {
    /// A row for each circuit. The oracle and the nodes have columns only if some circuit has them.
    pub(super) fn of_totals(circuits: &[Measurement]) -> Table {
        let is_used = |kind: &Kind| circuits.iter().any(|x| x.kinds.contains_key(kind));
        let mut kinds = KINDS.to_vec();
        kinds.retain(|kind| *kind != Kind::FreeGroup || is_used(kind));
        let has_nodes = circuits.iter().any(|circuit| circuit.nodes.is_some());
        let row = |circuit| total_row(circuit, &kinds, has_nodes);
        let rows = circuits.iter().map(row).collect();
        Table { rows }
    }

    /// A row for each part of each circuit.
    pub(super) fn of_parts(circuits: &[Measurement], by: Breakdown) -> Table {
        let mut rows = Vec::new();
        for circuit in circuits {
            rows.extend(circuit.parts.iter().map(|part| part_row(circuit, part, by)));
        }
        Table { rows }
    }

    /// The cells of the first row, which stand for their columns.
    fn columns(&self) -> &[Cell] {
        self.rows.first().map_or(&[], |row| row)
    }

    /// The headings, and then the rows.
    fn texts(
        &self,
        heading: fn(&Cell) -> &'static str,
        write_count: fn(&BigUint) -> String,
    ) -> Vec<Vec<String>> {
        let headings = self.columns().iter().map(|cell| heading(cell).to_owned());
        let written = |row: &Row| row.iter().map(|cell| cell.written(write_count)).collect();
        let rows = self.rows.iter().map(written);
        once(headings.collect()).chain(rows).collect()
    }

    pub(super) fn to_csv(&self) -> String {
        let mut csv = csv::Writer::from_writer(Vec::new());
        for row in self.texts(|cell| cell.column, BigUint::to_string) {
            csv.write_record(row).expect("all rows have one length");
        }
        let bytes = csv.into_inner().expect("writing to memory does not fail");
        String::from_utf8(bytes).expect("the cells are text")
    }

    pub(super) fn to_aligned(&self) -> String {
        let flush_left: Vec<bool> = self.columns().iter().map(Cell::is_flush_left).collect();
        let lines = aligned(&self.texts(Cell::heading, readable), &flush_left);
        lines.into_iter().map(|line| line + "\n").collect()
    }
}
