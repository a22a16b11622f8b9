//! The picture of the blocks: a row for each level, read like the lines of a page.

use std::io::{self, Write};

use num_bigint::BigUint;
use petgraph::graph::NodeIndex;

use super::picture::{Content, Part, Picture};
use super::{label, open};
use crate::Circuit;
use crate::format::Metadata;

/// A level with more boxes is broken into rows of about equal length.
const LONGEST_ROW: usize = 10;

/// With more rows the picture is *flat*: each box has one line, which keeps it wider than high.
const MOST_TALL_ROWS: usize = 10;

/// The inches between rows, in a flat picture and in any other.
const FLAT_GAP: f64 = 0.3;
const TALL_GAP: f64 = 0.55;

/// A count with more digits is shown with an exponent.
const MOST_DIGITS: usize = 7;

/// Draws the outermost blocks of each level with their sizes, and which of them read which. The
/// picture has no cycle, and no arrow that a longer path implies.
pub fn write_blocks(circuit: &Circuit, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let picture = Picture::new(circuit);
    let order = picture.reading_order();
    let levels = order.chunk_by(|&a, &b| picture.graph[a].level == picture.graph[b].level);
    let page = Page {
        picture: &picture,
        rows: levels.flat_map(rows_of_level).collect(),
    };

    open(metadata, out)?;
    let gap = if page.is_flat() { FLAT_GAP } else { TALL_GAP };
    writeln!(out, "  graph [nodesep=0.3, ranksep={gap}, pad=0.2];")?;
    writeln!(out, "  node [height=0.3];")?;
    writeln!(out, "  edge [color=gray35, arrowsize=0.7];")?;
    for number in 0..page.rows.len() {
        page.write_row(number, out)?;
        page.write_spacers(number, out)?;
    }
    page.write_arrows(out)?;
    writeln!(out, "}}")
}

fn rows_of_level(level: &[NodeIndex]) -> impl Iterator<Item = &[NodeIndex]> {
    let rows = level.len().div_ceil(LONGEST_ROW);
    level.chunks(level.len().div_ceil(rows))
}

/// A count in full, or else rounded down to two digits and an exponent.
fn brief(count: &BigUint) -> String {
    let digits = count.to_string();
    if digits.len() <= MOST_DIGITS {
        return digits;
    }
    format!("{}.{}e{}", &digits[..1], &digits[1..2], digits.len() - 1)
}

/// A picture whose boxes have been sorted into rows.
struct Page<'a> {
    picture: &'a Picture<'a>,
    rows: Vec<&'a [NodeIndex]>,
}

impl Page<'_> {
    fn is_flat(&self) -> bool {
        self.rows.len() > MOST_TALL_ROWS
    }

    fn id(&self, at: NodeIndex) -> &str {
        &self.picture.graph[at].id
    }

    /// Writes the title of a row, which is the node `r<number>`, and its boxes.
    fn write_row(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        let row = self.rows[number];
        let title = if self.picture.highest_level() > 0 {
            format!("level {}", self.picture.graph[row[0]].level)
        } else {
            String::new()
        };
        writeln!(out, "  subgraph row_{number} {{\n    rank=same;")?;
        writeln!(
            out,
            "    r{number} [label=\"{title}\", shape=plaintext, style=\"\"];"
        )?;
        for &at in row {
            let part = &self.picture.graph[at];
            writeln!(out, "    {} [{}];", part.id, self.attributes(part))?;
        }
        writeln!(out, "  }}")
    }

    fn attributes(&self, part: &Part) -> String {
        let port = |name: &str| format!("label={}, shape=oval, fillcolor=white", label(&[name]));
        match &part.content {
            Content::Inputs(count) => port(&format!("{count} inputs")),
            Content::Output(name) => port(name),
            Content::Block {
                name,
                number,
                gates,
            } => {
                let name = match number {
                    1 => name.to_string(),
                    _ => format!("{name} ({number})"),
                };
                let text = if self.is_flat() {
                    label(&[&format!("{name}: {}", brief(gates))])
                } else {
                    label(&[&name, &format!("{} gates", brief(gates))])
                };
                format!("label={text}, fillcolor=lightblue, tooltip=\"{gates} gates\"")
            }
        }
    }

    /// Invisible edges keep the rows in order and flush left, and the boxes in order within a row.
    /// Graphviz keeps an edge the shorter and straighter, the greater its weight is.
    fn write_spacers(&self, number: usize, out: &mut dyn Write) -> io::Result<()> {
        let row = self.rows[number];
        if let Some(above) = number.checked_sub(1) {
            writeln!(out, "  r{above} -> r{number} [style=invis, weight=1000];")?;
        }
        let first = self.id(row[0]);
        writeln!(out, "  r{number} -> {first} [style=invis, weight=100];")?;
        for pair in row.windows(2) {
            if !self.picture.is_direct(pair[0], pair[1]) {
                let (left, right) = (self.id(pair[0]), self.id(pair[1]));
                writeln!(out, "  {left} -> {right} [style=invis, weight=100];")?;
            }
        }
        Ok(())
    }

    /// An arrow within a row helps to order it. One between rows must not move any box.
    fn write_arrows(&self, out: &mut dyn Write) -> io::Result<()> {
        for row in &self.rows {
            for &from in *row {
                let readers = self.picture.graph.neighbors(from);
                for to in readers.filter(|&to| self.picture.is_direct(from, to)) {
                    let layout = if row.contains(&to) {
                        "weight=100"
                    } else {
                        "weight=0, constraint=false, tailport=s, headport=n"
                    };
                    writeln!(out, "  {} -> {} [{layout}];", self.id(from), self.id(to))?;
                }
            }
        }
        Ok(())
    }
}
