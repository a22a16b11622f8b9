//! The tree as aligned text: the reason for the verdict, one line for each level, and then what
//! happened on each.

use britton_circuits::Digits;

use super::power_circuit::{PowerCircuit, distinct};
use super::rings::{Outcome, Ring};
use super::symbols::Symbols;
use super::tree::{Segment, Step, Tree, TreeLevel};
use super::writer::Piece;
use crate::system::figures::aligned;

/// Segments stand under each other only while a line stays within so many characters.
const WIDTH: usize = 160;

/// Stands between two segments.
const CUT: &str = " | ";

pub(super) fn write(tree: &Tree) -> String {
    let mut lines = reason(tree);
    lines.push(String::new());
    lines.extend(overview(tree));
    for index in 0..tree.levels.len() {
        lines.extend(section(tree, index));
    }
    lines.join("\n") + "\n"
}

/// The reason in one sentence, and below it what that leaves out.
fn reason(tree: &Tree) -> Vec<String> {
    let Tree {
        reason, symbols, ..
    } = tree;
    let mut lines = vec![reason.sentence(symbols).to_string()];
    let details = reason
        .details(symbols)
        .into_iter()
        .chain(reason.full_list());
    lines.extend(details.map(|detail| format!("  {detail}")));
    lines
}

/// The lines of a table whose columns are all aligned on the left.
fn indented_table(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.first().map_or(0, Vec::len);
    let table = aligned(rows, &vec![true; columns]);
    table.iter().map(|line| format!("    {line}")).collect()
}

/// For each leaf, a width such that every segment fits over its leaves and the cuts between them.
fn leaf_widths(tree: &Tree) -> Vec<usize> {
    let mut widths = vec![0; tree.leaves()];
    for level in &tree.levels {
        for segment in level.shown() {
            let word = level.word_of(segment).unwrap_or_default();
            let needed = word.chars().count() + CUT.len();
            let taken: usize = widths[segment.leaves.clone()].iter().sum();
            widths[segment.leaves.end - 1] += needed.saturating_sub(taken);
        }
    }
    widths
}

/// The words of a level, each padded to the width of its leaves unless the line would be too long.
fn segments_in_a_line(level: &TreeLevel, leaf_widths: &[usize]) -> String {
    let is_aligned = leaf_widths.iter().sum::<usize>() <= WIDTH;
    let cell = |segment: &Segment| {
        let width = if is_aligned {
            leaf_widths[segment.leaves.clone()].iter().sum::<usize>() - CUT.len()
        } else {
            0
        };
        format!("{:width$}", level.word_of(segment).unwrap_or_default())
    };
    Vec::from_iter(level.shown().map(cell)).join(CUT)
}

/// One line for each level, then the verdict and the notes.
fn overview(tree: &Tree) -> Vec<String> {
    let leaf_widths = leaf_widths(tree);
    let mut rows = Vec::new();
    for level in tree.levels.iter().filter(|level| level.has_words()) {
        rows.push((level.name() + ":", segments_in_a_line(level, &leaf_widths)));
    }
    rows.push(("verdict:".to_owned(), tree.verdict_in_words().to_owned()));

    let name_width = rows.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let mut lines = vec!["The tree, from the leaves to the root".to_owned()];
    for (name, content) in rows {
        let line = format!("  {name:name_width$} {content}");
        lines.push(line.trim_end().to_owned());
    }
    lines.extend(tree.notes().iter().map(|note| format!("  {note}")));
    lines
}

/// What happened on one level. Of leaves on the constant chain there is nothing to tell.
fn section(tree: &Tree, level_index: usize) -> Vec<String> {
    let level = &tree.levels[level_index];
    let circuit = level.power_circuit.as_ref();
    let heading = match level.step {
        Step::Leaves if circuit.is_some_and(|circuit| circuit.is_constant) => return Vec::new(),
        Step::Leaves => "The leaves".to_owned(),
        Step::Direct => format!("Level {}, four letters at once", level.number),
        Step::Merge => format!("Level {}", level.number),
    };
    let mut lines = vec![String::new(), heading];
    for segment in level.shown() {
        let factors = tree.factors(level_index, segment);
        if !segment.rings.is_empty() || factors.iter().any(|factor| factor.has_pinch()) {
            lines.push(product_line(level, segment, &factors));
            lines.extend(spelled_line(&tree.symbols, &factors));
            lines.extend(rings(&tree.symbols, &segment.rings));
        }
    }
    match circuit {
        Some(circuit) => lines.extend(power_circuit(level, circuit)),
        None => lines.push("  the root of this circuit gives the verdict, and no word".to_owned()),
    }
    lines
}

/// How a segment was made, as in `leaves 1-4: [b] a | [b^-1] t^-1  ->  1`.
fn product_line(level: &TreeLevel, segment: &Segment, factors: &[&Segment]) -> String {
    let separator = if level.step == Step::Direct { " " } else { CUT };
    let factors: Vec<String> = factors
        .iter()
        .map(|factor| bracketed(&factor.pieces))
        .collect();
    let mut line = format!("  {}: {}", segment.name(), factors.join(separator));
    if let Some(word) = level.word_of(segment) {
        line += &format!("  ->  {word}");
    }
    line
}

/// The factors again, if the product's line hides a letter of a ring in an a.
fn spelled_line(symbols: &Symbols, factors: &[&Segment]) -> Option<String> {
    if !factors.iter().any(|factor| factor.hides_ring_letters) {
        return None;
    }
    let factors = Vec::from_iter(factors.iter().map(|factor| bracketed(&factor.spelled)));
    Some(format!(
        "    with {}: {}",
        symbols.spelling_of_a(),
        factors.join(CUT)
    ))
}

/// A word with brackets around the letters that pinch.
fn bracketed(pieces: &[Piece]) -> String {
    let text = |piece: &Piece| {
        if piece.pinches() {
            format!("[{}]", piece.text)
        } else {
            piece.text.clone()
        }
    };
    Vec::from_iter(pieces.iter().map(text)).join(" ")
}

/// For each ring that is reached, its row of the table and what became of it. Then the number of the
/// others.
fn rings(symbols: &Symbols, rings: &[Ring]) -> Vec<String> {
    let reached = rings
        .iter()
        .filter(|ring| ring.outcome != Outcome::NotReached);
    let mut rows = Vec::new();
    for (number, ring) in (1..).zip(reached.clone()) {
        let [opening, closing] = &ring.letters;
        let [u, v] = &ring.blocks;
        rows.push(vec![
            format!("ring {number}"),
            format!("{opening} ... {closing}"),
            ring.row
                .map_or("no row".to_owned(), |row| format!("row {row}")),
            ring.condition(symbols),
            ring.outcome.in_words().to_owned(),
            format!("{} = {u}, {} = {v}", symbols.u, symbols.v),
        ]);
    }
    let mut lines = Vec::new();
    for (line, ring) in indented_table(&rows).into_iter().zip(reached) {
        lines.push(line);
        lines.extend(
            ring.account(symbols)
                .map(|account| format!("      {account}")),
        );
    }
    match rings.len() - rows.len() {
        0 => {}
        1 => lines.push("    one more ring is not reached".to_owned()),
        more => lines.push(format!("    {more} more rings are not reached")),
    }
    lines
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

/// A row for each node, but only one for each run of guards.
fn node_rows(circuit: &PowerCircuit) -> Vec<Vec<String>> {
    let nodes = &circuit.nodes;
    let mut rows = Vec::new();
    let mut first = 0;
    for run in nodes.chunk_by(|x, y| x.is_guard && y.is_guard && x.chain == y.chain) {
        let node = &nodes[first];
        let last = first + run.len() - 1;
        let starts_chain = first == 0 || nodes[first - 1].chain != node.chain;
        let chain = if starts_chain {
            format!("chain {}", node.chain + 1)
        } else {
            String::new()
        };
        let name = if last > first {
            format!("n{first}-n{last}")
        } else {
            format!("n{first}")
        };
        let remark = if last > first {
            format!("(guards, up to {})", nodes[last].value)
        } else if node.is_guard {
            "(guard)".to_owned()
        } else if node.edges.is_empty() {
            String::new()
        } else {
            format!("-> {}", marking(&node.edges))
        };
        rows.push(vec![chain, name, node.value.clone(), remark]);
        first = last + 1;
    }
    rows
}

/// A row for each different token whose marking is not empty.
fn token_rows(level: &TreeLevel) -> Vec<Vec<String>> {
    let tokens = distinct(level.tokens());
    let marked = tokens.iter().filter(|token| !token.marking.is_empty());
    let rows = marked.map(|token| {
        vec![
            format!("token {}", token.text),
            format!("e = {}", token.exponent),
            format!("marks {}", marking(&token.marking)),
        ]
    });
    rows.collect()
}

fn power_circuit(level: &TreeLevel, circuit: &PowerCircuit) -> Vec<String> {
    let mut lines = vec![format!("  power circuit: {}", circuit.summary())];
    if !circuit.is_constant {
        lines.extend(indented_table(&node_rows(circuit)));
    }
    lines.extend(indented_table(&token_rows(level)));
    lines
}
