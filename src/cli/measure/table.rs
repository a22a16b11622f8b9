//! Measurements in rows and columns, aligned for a terminal or as CSV.

use std::io::{self, Write};

use britton_gates::{Kind, Tally};
use num_bigint::BigUint;
use serde_json::Value;

use crate::circuit::measurement::{Breakdown, KINDS, Measurement};
use crate::figures::readable;

enum Cell {
    Count(BigUint),
    /// A number that names its row, and is never rounded.
    Key(String),
    Text(String),
}

/// Each cell under the name of its column. All rows have the same columns.
type Row = Vec<(&'static str, Cell)>;

pub(super) struct Table(Vec<Row>);

fn count(name: &'static str, count: impl Into<BigUint>) -> (&'static str, Cell) {
    (name, Cell::Count(count.into()))
}

fn start(n: u64, part: Option<(&'static str, Cell)>, tally: &Tally) -> Row {
    let keys = [("n", Cell::Key(n.to_string()))].into_iter().chain(part);
    keys.chain([
        count("gates", tally.gates.clone()),
        count("wires", tally.wires.clone()),
        count("depth", tally.depth),
        count("families", tally.families),
        count("largest_fan_in", tally.largest_fan_in.clone()),
    ])
    .collect()
}

impl Table {
    pub(super) fn of_totals(circuits: &[Measurement]) -> Table {
        let oracle = circuits
            .iter()
            .any(|x| x.kinds.contains_key(&Kind::FreeGroup));
        let kinds = KINDS
            .into_iter()
            .filter(|&x| oracle || x != Kind::FreeGroup);
        let row = |circuit: &Measurement| {
            let mut row = start(circuit.n, None, &circuit.total);
            row.extend(kinds.clone().map(|x| count(x.name(), circuit.gates_of(x))));
            row.push(count("logspace_families", circuit.logspace_families));
            if let Some(nodes) = circuit.nodes {
                row.extend([
                    count("nodes", nodes),
                    count("n_log3_n", circuit.paper_nodes()),
                ]);
            }
            row
        };
        Table(circuits.iter().map(row).collect())
    }

    pub(super) fn of_parts(circuits: &[Measurement], by: Breakdown) -> Table {
        let mut rows = Vec::new();
        for circuit in circuits {
            for (key, tally) in &circuit.parts {
                let key = match key {
                    Value::String(name) => Cell::Text(name.clone()),
                    number => Cell::Key(number.to_string()),
                };
                let mut row = start(circuit.n, Some((by.name(), key)), tally);
                row.retain(|(name, _)| *name != "depth" || by == Breakdown::Level);
                rows.push(row);
            }
        }
        Table(rows)
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().take(1).flatten().map(|(name, _)| *name)
    }

    fn texts(&self, show: fn(&BigUint) -> String) -> impl Iterator<Item = Vec<String>> {
        let text = move |(_, cell): &(_, Cell)| match cell {
            Cell::Count(count) => show(count),
            Cell::Key(text) | Cell::Text(text) => text.clone(),
        };
        self.0.iter().map(move |row| row.iter().map(text).collect())
    }

    pub(super) fn to_csv(&self) -> io::Result<Vec<u8>> {
        let mut csv = csv::Writer::from_writer(Vec::new());
        csv.write_record(self.names())?;
        self.texts(BigUint::to_string)
            .try_for_each(|row| csv.write_record(row))?;
        csv.into_inner().map_err(csv::IntoInnerError::into_error)
    }

    pub(super) fn write_aligned(&self, out: &mut impl Write) -> io::Result<()> {
        let heading = |name| match name {
            "largest_fan_in" => "max fan-in",
            "logspace_families" => "logspace-only",
            "n_log3_n" => "n·log³ n",
            name => name,
        };
        let headings = self.names().map(|name| heading(name).to_owned()).collect();
        let lines: Vec<Vec<String>> = [headings].into_iter().chain(self.texts(readable)).collect();
        let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
        let widths: Vec<usize> = (0..lines[0].len()).filter_map(width).collect();
        for line in &lines {
            let columns = line.iter().zip(&widths).zip(&self.0[0]);
            let cells = columns.map(|((text, width), (_, cell))| match cell {
                Cell::Text(_) => format!("{text:<width$}"),
                _ => format!("{text:>width$}"),
            });
            writeln!(out, "{}", cells.collect::<Vec<_>>().join("  "))?;
        }
        Ok(())
    }
}
