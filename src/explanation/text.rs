//! The tree as aligned text: one line for each level, and then what happened on each.

use britton_circuits::Digits;

use super::power_circuit::{PowerCircuit, distinct};
use super::rings::Outcome;
use super::tree::{Level, Segment, Step, Tree};
use crate::system::figures::aligned;

/// Segments stand under each other only while a line stays within so many characters.
const WIDTH: usize = 160;

const CUT: &str = " | ";

fn indented(lines: &mut Vec<String>, rows: &[Vec<String>]) {
    let table = aligned(rows, &[true; 6]);
    lines.extend(table.iter().map(|line| format!("    {line}")));
}

/// For each leaf, a width such that every segment fits over its leaves and the cuts between them.
fn leaf_widths(tree: &Tree) -> Vec<usize> {
    let mut widths = vec![0; tree.leaves()];
    for level in &tree.levels {
        for segment in level.shown() {
            let needed = level.word_of(segment).map_or(0, |x| x.chars().count()) + CUT.len();
            let taken: usize = widths[segment.leaves.clone()].iter().sum();
            widths[segment.leaves.end - 1] += needed.saturating_sub(taken);
        }
    }
    widths
}

fn overview(tree: &Tree, lines: &mut Vec<String>) {
    let widths = leaf_widths(tree);
    let fits = widths.iter().sum::<usize>() <= WIDTH;
    let mut rows = Vec::new();
    for level in tree.levels.iter().filter(|level| level.nodes.is_some()) {
        let cell = |segment: &Segment| {
            let room = widths[segment.leaves.clone()].iter().sum::<usize>() - CUT.len();
            let room = if fits { room } else { 0 };
            format!("{:room$}", level.word_of(segment).unwrap_or_default())
        };
        rows.push((
            level.name(),
            Vec::from_iter(level.shown().map(cell)).join(CUT),
        ));
    }
    rows.push(("verdict".to_owned(), tree.verdict_in_words().to_owned()));
    let width = rows.iter().map(|row| row.0.len() + 1).max().unwrap_or(0);
    lines.push("The tree, from the leaves to the root".to_owned());
    for (name, cells) in rows {
        lines.push(
            format!("  {:width$} {cells}", name + ":")
                .trim_end()
                .to_owned(),
        );
    }
    lines.extend(tree.notes().iter().map(|note| format!("  {note}")));
}

/// A segment with brackets around the letters that pinch.
fn bracketed(segment: &Segment) -> String {
    let pieces = segment.pieces.iter().map(|piece| match piece.pinches {
        true => format!("[{}]", piece.text),
        false => piece.text.clone(),
    });
    Vec::from_iter(pieces).join(" ")
}

fn rings(tree: &Tree, segment: &Segment, lines: &mut Vec<String>) {
    let reached = segment
        .rings
        .iter()
        .filter(|x| x.outcome != Outcome::NotReached);
    let rows = Vec::from_iter((1..).zip(reached).map(|(number, ring)| {
        let [opening, closing] = &ring.letters;
        vec![
            format!("ring {number}"),
            format!("{opening} ... {closing}"),
            ring.row
                .map_or("no row".to_owned(), |row| format!("row {row}")),
            ring.condition(tree.group),
            ring.outcome.in_words().to_owned(),
            format!("u = {}, v = {}", ring.blocks[0], ring.blocks[1]),
        ]
    }));
    indented(lines, &rows);
    match segment.rings.len() - rows.len() {
        0 => {}
        1 => lines.push("    one more ring is not reached".to_owned()),
        more => lines.push(format!("    {more} more rings are not reached")),
    }
}

/// A marking, with its highest node first: `+n6 -2·n0`.
fn marking(digits: &Digits) -> String {
    let terms = digits.iter().rev().map(|&(node, digit)| match digit {
        1 => format!("+n{node}"),
        -1 => format!("-n{node}"),
        _ => format!("{digit:+}·n{node}"),
    });
    Vec::from_iter(terms).join(" ")
}

/// A line for each node, but only one for each run of guards.
fn nodes(circuit: &PowerCircuit, lines: &mut Vec<String>) {
    let (mut rows, mut first) = (Vec::new(), 0);
    let runs = (circuit.nodes).chunk_by(|x, y| x.is_guard && y.is_guard && x.chain == y.chain);
    for run in runs {
        let (node, last) = (&run[0], first + run.len() - 1);
        let opens = first == 0 || circuit.nodes[first - 1].chain != node.chain;
        let chain = if opens {
            format!("chain {}", node.chain + 1)
        } else {
            String::new()
        };
        let edges = if node.edges.is_empty() {
            String::new()
        } else {
            format!("-> {}", marking(&node.edges))
        };
        let (names, rest) = match run.len() {
            1 if node.is_guard => (format!("n{first}"), "(guard)".to_owned()),
            1 => (format!("n{first}"), edges),
            _ => (
                format!("n{first}-n{last}"),
                format!("(guards, up to {})", circuit.nodes[last].value),
            ),
        };
        rows.push(vec![chain, names, node.value.clone(), rest]);
        first = last + 1;
    }
    indented(lines, &rows);
}

fn power_circuit(level: &Level, circuit: &PowerCircuit, lines: &mut Vec<String>) {
    lines.push(format!("  power circuit: {}", circuit.summary()));
    if !circuit.is_constant {
        nodes(circuit, lines);
    }
    let tokens = distinct(level.segments.iter().flat_map(|x| &x.tokens));
    let marked = tokens.iter().filter(|token| !token.marking.is_empty());
    let rows = Vec::from_iter(marked.map(|token| {
        let exponent = format!("e = {}", token.exponent);
        vec![
            format!("token {}", token.text),
            exponent,
            format!("marks {}", marking(&token.marking)),
        ]
    }));
    indented(lines, &rows);
}

pub(super) fn write(tree: &Tree) -> String {
    let mut lines = Vec::new();
    overview(tree, &mut lines);
    for (at, level) in tree.levels.iter().enumerate() {
        let heading = match level.step {
            Step::Leaves if level.nodes.as_ref().is_some_and(|x| x.is_constant) => continue,
            Step::Leaves => "The leaves".to_owned(),
            Step::Direct => format!("Level {}, four letters at once", level.number),
            Step::Merge => format!("Level {}", level.number),
        };
        lines.extend([String::new(), heading]);
        for segment in level.shown() {
            let factors = tree.factors(at, segment);
            if segment.rings.is_empty() && !factors.iter().any(|x| x.has_pinch()) {
                continue;
            }
            let cut = if level.step == Step::Direct { " " } else { CUT };
            let factors = Vec::from_iter(factors.into_iter().map(bracketed)).join(cut);
            let product = level.word_of(segment).map(|word| format!("  ->  {word}"));
            lines.push(format!(
                "  {}: {factors}{}",
                segment.name(),
                product.unwrap_or_default()
            ));
            rings(tree, segment, &mut lines);
        }
        match &level.nodes {
            Some(circuit) => power_circuit(level, circuit, &mut lines),
            None => {
                lines.push("  the root of this circuit gives the verdict, and no word".to_owned())
            }
        }
    }
    lines.join("\n") + "\n"
}
