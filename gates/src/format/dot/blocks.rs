//! The picture of the blocks: a row for each level, read like the lines of a page.

use std::collections::BTreeSet;
use std::io::{self, Write};

use num_bigint::BigUint;
use petgraph::Direction::Incoming;
use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{label, open, place};
use crate::Circuit;
use crate::format::Metadata;

/// A longer row is broken.
const ROW: usize = 10;

/// With more rows, each box has one line, which keeps the picture wider than high.
const TALL_ROWS: usize = 10;

/// A box: some families of one block on one level, or a port.
struct Part<'a> {
    /// Its name in the file.
    id: String,
    level: u32,
    name: &'a str,
    /// Which box of its block and level this is, from 1.
    visit: usize,
    /// `None` for a port.
    gates: Option<BigUint>,
}

type Picture<'a> = DiGraph<Part<'a>, ()>;

fn port(id: String, level: u32, name: &str) -> Part<'_> {
    let (visit, gates) = (1, None);
    Part {
        id,
        level,
        name,
        visit,
        gates,
    }
}

/// Sorts the families into boxes. A family joins the first box of its block that closes no cycle, so
/// a block that feeds another and then reads it gets a second box.
fn gather<'a>(circuit: &'a Circuit, inputs: &'a str) -> Picture<'a> {
    let (graph, mut picture) = (circuit.graph(), Picture::new());
    // The constants have no box.
    let mut boxes = vec![
        Some(picture.add_node(port("inputs".to_owned(), 0, inputs))),
        None,
        None,
    ];
    for family in graph.node_indices().skip(boxes.len()) {
        let reads = graph.neighbors_directed(family, Incoming);
        let sources: BTreeSet<_> = reads.filter_map(|read| boxes[read.index()]).collect();
        let (level, name) = place(graph[family]);
        let is_own = |&at: &NodeIndex| (picture[at].level, picture[at].name) == (level, name);
        let own: Vec<_> = picture.node_indices().skip(1).filter(is_own).collect();
        let may_read = |at, source| {
            at == source
                || picture.contains_edge(source, at)
                || !has_path_connecting(&picture, at, source, None)
        };
        let found = own
            .iter()
            .find(|&&at| sources.iter().all(|&x| may_read(at, x)));
        let at = found.copied().unwrap_or_else(|| {
            let (id, visit) = (format!("b{}", picture.node_count() - 1), own.len() + 1);
            picture.add_node(Part {
                id,
                level,
                name,
                visit,
                gates: None,
            })
        });
        *picture[at].gates.get_or_insert_default() += graph[family].gates();
        for source in sources.into_iter().filter(|&source| source != at) {
            picture.update_edge(source, at, ());
        }
        boxes.push(Some(at));
    }
    let top = picture.node_weights().map(|part| part.level).max();
    for (j, output) in circuit.outputs().iter().enumerate() {
        let at = picture.add_node(port(format!("y{j}"), top.unwrap_or(0), &output.name));
        output.source.for_each_read(&mut |read, _| {
            if let Some(source) = boxes[read as usize] {
                picture.update_edge(source, at, ());
            }
        });
    }
    picture
}

/// The boxes by level, and within a level by the longest path that ends in them.
fn reading_order(picture: &Picture) -> Vec<NodeIndex> {
    let mut order = petgraph::algo::toposort(picture, None).expect("no box closes a cycle");
    let mut depths = vec![0; order.len()];
    for &at in &order {
        let sources = picture.neighbors_directed(at, Incoming);
        depths[at.index()] = sources.map(|x| depths[x.index()] + 1).max().unwrap_or(0);
    }
    let is_output = |at: NodeIndex| at.index() > 0 && picture[at].gates.is_none();
    order.sort_by_key(|&at| (picture[at].level, is_output(at), depths[at.index()], at));
    order
}

/// A count with at most seven digits, or else rounded down to two and an exponent.
fn brief(count: &BigUint) -> String {
    match count.to_string() {
        digits if digits.len() <= 7 => digits,
        digits => format!("{}.{}e{}", &digits[..1], &digits[1..2], digits.len() - 1),
    }
}

fn write_part(part: &Part, is_flat: bool, out: &mut dyn Write) -> io::Result<()> {
    let (id, Some(gates)) = (&part.id, &part.gates) else {
        let text = label(&[part.name]);
        return writeln!(
            out,
            "    {} [label={text}, shape=oval, fillcolor=white];",
            part.id
        );
    };
    let name = match part.visit {
        1 => part.name.to_owned(),
        visit => format!("{} ({visit})", part.name),
    };
    let text = match is_flat {
        true => label(&[&format!("{name}: {}", brief(gates))]),
        false => label(&[&name, &format!("{} gates", brief(gates))]),
    };
    writeln!(
        out,
        "    {id} [label={text}, fillcolor=lightblue, tooltip=\"{gates} gates\"];"
    )
}

/// Draws the outermost blocks of each level with their sizes, and which of them read which. The
/// picture has no cycle, and no arrow that a longer path implies.
pub fn write_blocks(circuit: &Circuit, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let inputs = format!("{} inputs", circuit.inputs());
    let picture = gather(circuit, &inputs);
    let order = reading_order(&picture);
    let levels = order.chunk_by(|&x, &y| picture[x].level == picture[y].level);
    let rows: Vec<_> = levels
        .flat_map(|x| x.chunks(x.len().div_ceil(x.len().div_ceil(ROW))))
        .collect();
    let has_levels = picture.node_weights().any(|part| part.level > 0);

    open(metadata, out)?;
    let is_flat = rows.len() > TALL_ROWS;
    let gap = if is_flat { 0.3 } else { 0.55 };
    writeln!(out, "  graph [nodesep=0.3, ranksep={gap}, pad=0.2];")?;
    writeln!(
        out,
        "  node [height=0.3];\n  edge [color=gray35, arrowsize=0.7];"
    )?;
    let mut row_of = vec![0; order.len()];
    for (number, row) in rows.iter().enumerate() {
        let level = picture[row[0]].level;
        let title = if has_levels {
            format!("level {level}")
        } else {
            String::new()
        };
        writeln!(out, "  subgraph row_{number} {{\n    rank=same;")?;
        writeln!(
            out,
            "    r{number} [label=\"{title}\", shape=plaintext, style=\"\"];"
        )?;
        for &at in *row {
            row_of[at.index()] = number;
            write_part(&picture[at], is_flat, out)?;
        }
        writeln!(out, "  }}")?;
        // Invisible edges keep the rows in order and flush left, and the boxes in their rows.
        if number > 0 {
            writeln!(
                out,
                "  r{} -> r{number} [style=invis, weight=1000];",
                number - 1
            )?;
        }
        writeln!(
            out,
            "  r{number} -> {} [style=invis, weight=100];",
            picture[row[0]].id
        )?;
        for pair in row.windows(2) {
            if !is_direct(&picture, pair[0], pair[1]) {
                let (left, right) = (&picture[pair[0]].id, &picture[pair[1]].id);
                writeln!(out, "  {left} -> {right} [style=invis, weight=100];")?;
            }
        }
    }
    for &from in &order {
        for to in picture
            .neighbors(from)
            .filter(|&to| is_direct(&picture, from, to))
        {
            let layout = match row_of[from.index()] == row_of[to.index()] {
                true => "weight=100",
                false => "weight=0, constraint=false, tailport=s, headport=n",
            };
            writeln!(
                out,
                "  {} -> {} [{layout}];",
                picture[from].id, picture[to].id
            )?;
        }
    }
    writeln!(out, "}}")
}

/// Whether one box reads the other, and no longer path joins them.
fn is_direct(picture: &Picture, from: NodeIndex, to: NodeIndex) -> bool {
    let mut others = picture.neighbors(from).filter(|&other| other != to);
    picture.contains_edge(from, to) && !others.any(|x| has_path_connecting(picture, x, to, None))
}
