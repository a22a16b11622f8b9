//! Measurements in rows and columns: aligned, within a window, as CSV or for LaTeX.
//!
//! Programs read the columns by their places, so a new one goes at the end.

mod latex;
mod window;

use std::collections::HashMap;
use std::iter::once;

use britton_gates::{Kind, Tally};
use num_bigint::BigUint;

use crate::measure::breakdown::{Part, PartKey};
use crate::measure::measurement::KINDS;
use crate::system::figures::{aligned, readable};
use crate::{Breakdown, Measurement};

/// The columns that say to which series a row belongs.
const SERIES_COLUMNS: [&str; 3] = ["group", "budget", "series"];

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

struct Row {
    /// The name of its series.
    series: String,
    cells: Vec<Cell>,
}

/// All rows have the same columns.
pub(super) struct Table {
    rows: Vec<Row>,
    /// Whether the LaTeX has the column `series`, if the table has it.
    latex_names_series: bool,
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
            "majority_depth" => "majority depth",
            "depth_without_not" => "without NOT",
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

fn group_and_budget(circuit: &Measurement) -> [Cell; 2] {
    let group = circuit.family.group_name().unwrap_or_default();
    [
        Cell::text("group", group),
        Cell::key("budget", budget(circuit)),
    ]
}

/// A bare number is a budget of nodes.
fn budget(circuit: &Measurement) -> String {
    let spec = circuit.family.clone().with_nodes(circuit.budget);
    match (spec.nodes, spec.rings) {
        (Some(nodes), None) => nodes.to_string(),
        _ => spec.budgets_in_words().unwrap_or("exact".to_owned()),
    }
}

fn total_row(circuit: &Measurement, kinds: &[Kind], has_nodes: bool) -> Vec<Cell> {
    let mut row = vec![Cell::key("n", circuit.n)];
    row.extend(tally_cells(&circuit.total));
    for &kind in kinds {
        row.push(Cell::count(kind.name(), circuit.gates_of(kind)));
    }
    row.push(Cell::count("logspace_families", circuit.logspace_families));
    if has_nodes {
        row.push(match circuit.nodes {
            // U_n may have a power circuit, but its size is not recorded.
            None if circuit.family.is_uniform() => Cell::key("nodes", ""),
            nodes => Cell::count("nodes", nodes.unwrap_or(0)),
        });
        row.push(Cell::count("n_log3_n", circuit.paper_nodes()));
    }
    row.extend(group_and_budget(circuit));
    row.push(Cell::count("majority_depth", circuit.majority_depth));
    row.push(Cell::count("depth_without_not", circuit.depth_without_not));
    row
}

fn part_row(circuit: &Measurement, part: &Part, by: Breakdown) -> Vec<Cell> {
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
    row.extend(group_and_budget(circuit));
    row
}

/// Whether two series have the same group and budget, as C_n and U_n have.
fn needs_series_names(circuits: &[Measurement]) -> bool {
    let mut names = HashMap::new();
    circuits.iter().any(|circuit| {
        let key = (circuit.family.group_name(), budget(circuit));
        *names.entry(key).or_insert(&circuit.series) != &circuit.series
    })
}

impl Table {
    /// From the cells of each circuit's rows.
    fn new(circuits: &[Measurement], rows_of: impl Fn(&Measurement) -> Vec<Vec<Cell>>) -> Table {
        let names_series = needs_series_names(circuits);
        let mut rows = Vec::new();
        for circuit in circuits {
            for mut cells in rows_of(circuit) {
                if names_series {
                    cells.push(Cell::text("series", &circuit.series));
                }
                let series = circuit.series.clone();
                rows.push(Row { series, cells });
            }
        }
        // Papers include the LaTeX as it is, so it gets this column only where it would otherwise
        // not show at all which row is U_n, or which file a row is from.
        let needs_name = |x: &Measurement| x.family.is_uniform() || x.is_named_after_file;
        Table {
            rows,
            latex_names_series: circuits.iter().any(needs_name),
        }
    }

    /// A row for each circuit. The oracle and the nodes have columns only if some circuit has them.
    pub(super) fn of_totals(circuits: &[Measurement]) -> Table {
        let is_used = |kind: &Kind| circuits.iter().any(|x| x.kinds.contains_key(kind));
        let mut kinds = KINDS.to_vec();
        kinds.retain(|kind| *kind != Kind::FreeGroup || is_used(kind));
        let has_nodes = circuits.iter().any(|circuit| circuit.nodes.is_some());
        Table::new(circuits, |circuit| {
            vec![total_row(circuit, &kinds, has_nodes)]
        })
    }

    /// A row for each part of each circuit.
    pub(super) fn of_parts(circuits: &[Measurement], by: Breakdown) -> Table {
        Table::new(circuits, |circuit| {
            let parts = circuit.parts.iter();
            parts.map(|part| part_row(circuit, part, by)).collect()
        })
    }

    fn runs_of_one_series(&self) -> impl Iterator<Item = &[Row]> {
        self.rows
            .chunk_by(|upper, lower| upper.series == lower.series)
    }

    /// The cells of the first row, which stand for their columns.
    fn columns(&self) -> &[Cell] {
        self.rows.first().map_or(&[], |row| &row.cells)
    }

    /// The headings, and then the rows.
    fn texts(
        &self,
        heading: fn(&Cell) -> &'static str,
        write_count: fn(&BigUint) -> String,
    ) -> Vec<Vec<String>> {
        let headings = self.columns().iter().map(|cell| heading(cell).to_owned());
        let written = |row: &Row| {
            row.cells
                .iter()
                .map(|cell| cell.written(write_count))
                .collect()
        };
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
