//! Measurements in rows and columns, aligned for a terminal, as CSV or for LaTeX.

use britton_gates::{Kind, Tally};
use num_bigint::BigUint;
use serde_json::Value;

use crate::measure::measurement::{Breakdown, KINDS, Measurement};
use crate::system::figures::{aligned, readable};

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

/// The last columns, which tell the series apart.
fn series(circuit: &Measurement) -> [(&'static str, Cell); 2] {
    let budget = circuit.budget.map_or("exact".to_owned(), |x| x.to_string());
    [
        (
            "group",
            Cell::Text(circuit.family.group_name().unwrap_or_default()),
        ),
        ("budget", Cell::Key(budget)),
    ]
}

/// Text that LaTeX prints as it is.
fn latex_text(text: &str) -> String {
    let escaped = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' | '>' | '|' => format!("${c}$"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escaped).collect()
}

/// A count as a formula: with thin spaces, or rounded with a power of ten.
fn latex_count(count: &BigUint) -> String {
    match readable(count).split_once('e') {
        Some((digits, exponent)) => format!("${digits} \\cdot 10^{{{exponent}}}$"),
        None => format!("${}$", readable(count).replace(',', "\\,")),
    }
}

impl Table {
    pub(super) fn of_totals(circuits: &[Measurement]) -> Table {
        let oracle = circuits
            .iter()
            .any(|x| x.kinds.contains_key(&Kind::FreeGroup));
        let kinds = KINDS
            .into_iter()
            .filter(|&x| oracle || x != Kind::FreeGroup);
        let has_nodes = circuits.iter().any(|x| x.nodes.is_some());
        let row = |circuit: &Measurement| {
            let mut row = start(circuit.n, None, &circuit.total);
            row.extend(kinds.clone().map(|x| count(x.name(), circuit.gates_of(x))));
            row.push(count("logspace_families", circuit.logspace_families));
            if has_nodes {
                row.extend([
                    count("nodes", circuit.nodes.unwrap_or(0)),
                    count("n_log3_n", circuit.paper_nodes()),
                ]);
            }
            row.extend(series(circuit));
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
                row.extend(series(circuit));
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

    /// For each column, whether it holds text and so is flush left.
    fn flush_left(&self) -> Vec<bool> {
        let cells = self.0.iter().take(1).flatten();
        cells.map(|x| matches!(x.1, Cell::Text(_))).collect()
    }

    pub(super) fn to_csv(&self) -> String {
        let mut csv = csv::Writer::from_writer(Vec::new());
        let names = self.names().map(str::to_owned).collect();
        for row in [names].into_iter().chain(self.texts(BigUint::to_string)) {
            csv.write_record(row).expect("all rows have one length");
        }
        let bytes = csv.into_inner().expect("writing to memory does not fail");
        String::from_utf8(bytes).expect("the cells are text")
    }

    pub(super) fn to_aligned(&self) -> String {
        let heading = |name| match name {
            "largest_fan_in" => "max fan-in",
            "logspace_families" => "logspace-only",
            "n_log3_n" => "n·log³ n",
            name => name,
        };
        let headings = self.names().map(|name| heading(name).to_owned()).collect();
        let lines: Vec<Vec<String>> = [headings].into_iter().chain(self.texts(readable)).collect();
        let lines = aligned(&lines, &self.flush_left());
        lines.into_iter().map(|line| line + "\n").collect()
    }

    /// Only the columns that fit a page, with a rule between the series.
    pub(super) fn to_latex(&self) -> String {
        let left_out = [
            "families",
            "largest_fan_in",
            "logspace_families",
            "n_log3_n",
        ];
        let is_shown = |name| !left_out.contains(&name) && KINDS.iter().all(|x| x.name() != name);
        let line = |row: &Row, text: &dyn Fn(&str, &Cell) -> String| -> Vec<String> {
            let cells = row.iter().filter(|(name, _)| is_shown(*name));
            cells.map(|(name, cell)| text(name, cell)).collect()
        };
        let no_row = Row::new();
        let first = self.0.first().unwrap_or(&no_row);
        let columns = line(first, &|_, cell| match cell {
            Cell::Text(_) => "l".to_owned(),
            _ => "r".to_owned(),
        });
        let headings = line(first, &|name, _| match name {
            "n" => "$n$".to_owned(),
            name => name.to_owned(),
        });
        let mut text = format!("\\begin{{tabular}}{{{}}}\n\\hline\n", columns.concat());
        text += &format!("{} \\\\\n", headings.join(" & "));
        let mut last_series = None;
        for row in &self.0 {
            let cells = line(row, &|name, cell| match cell {
                Cell::Count(count) => latex_count(count),
                Cell::Text(group) if name == "group" && !group.is_empty() => {
                    format!("$\\mathrm{{{}$", group.replacen('(', "}(", 1))
                }
                Cell::Key(text) | Cell::Text(text) => latex_text(text),
            });
            let series = cells[cells.len() - 2..].concat();
            if last_series.replace(series.clone()) != Some(series) {
                text += "\\hline\n";
            }
            text += &format!("{} \\\\\n", cells.join(" & "));
        }
        text + "\\hline\n\\end{tabular}\n"
    }
}
