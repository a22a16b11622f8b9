//! Pictures for Graphviz: every gate of a small circuit, or the blocks of any.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use super::{Metadata, write_comments};
use crate::{Circuit, Family, Kind, Netlist};

/// A DOT string that shows the lines as they are.
fn label(lines: &[&str]) -> String {
    let escape = |line: &&str| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        line.replace('&', "&amp;").replace(char::is_control, " ")
    };
    let lines: Vec<String> = lines.iter().map(escape).collect();
    format!("\"{}\"", lines.join("\\n"))
}

fn open(metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    write_comments(out, "// ", metadata)?;
    writeln!(out, "digraph britton {{")?;
    writeln!(out, "  graph [fontname=Helvetica];")?;
    writeln!(out, "  node [fontname=Helvetica, shape=box, style=filled];")
}

/// Draws each gate. Consecutive wires from one gate share an edge, labelled with their number.
pub fn write_gates(
    netlist: &dyn Netlist,
    metadata: &Metadata,
    out: &mut dyn Write,
) -> io::Result<()> {
    open(metadata, out)?;
    for i in 0..netlist.gates().start {
        writeln!(out, "  {i} [label=x{i}, shape=oval, fillcolor=white];")?;
    }
    netlist.walk(netlist.gates(), &mut |gate| {
        let (name, colour) = match (gate.kind, gate.inputs) {
            (Kind::Or, []) => ("0", "white"),
            (Kind::And, []) => ("1", "white"),
            (kind @ Kind::And, _) => (kind.name(), "lightblue"),
            (kind @ Kind::Or, _) => (kind.name(), "palegreen"),
            (kind @ Kind::Not, _) => (kind.name(), "gray90"),
            (kind, _) => (kind.name(), "orange"),
        };
        let id = gate.id;
        writeln!(out, "  {id} [label=\"{name}\", fillcolor={colour}];")?;
        gate.inputs.iter().try_for_each(|x| match x.copies {
            1 => writeln!(out, "  {} -> {id};", x.source),
            copies => writeln!(out, "  {} -> {id} [label={copies}];", x.source),
        })
    })?;
    for (j, source) in netlist.outputs().into_iter().enumerate() {
        writeln!(out, "  y{j} [shape=oval, fillcolor=white];")?;
        writeln!(out, "  {source} -> y{j};")?;
    }
    writeln!(out, "}}")
}

/// A family's level and its outermost block.
fn place(family: &Family) -> (u32, &str) {
    let block = family.block.split('/').next().unwrap_or_default();
    (family.level, block)
}

/// Draws the outermost blocks of each level with their sizes, and which of them read which.
pub fn write_blocks(circuit: &Circuit, metadata: &Metadata, out: &mut dyn Write) -> io::Result<()> {
    let families = circuit.families();
    let mut blocks = circuit.size().by(|family, _| place(family));
    blocks.remove(&place(&families[Circuit::ZERO as usize]));
    let names: BTreeMap<_, _> = blocks
        .keys()
        .zip(0..)
        .map(|(&key, k)| (key, format!("b{k}")))
        .collect();
    let name = |id: u32| match id {
        Circuit::INPUTS => Some("inputs"),
        _ => names.get(&place(&families[id as usize])).map(|x| &x[..]),
    };

    open(metadata, out)?;
    let inputs = label(&[&format!("{} inputs", circuit.inputs())]);
    writeln!(
        out,
        "  inputs [label={inputs}, shape=oval, fillcolor=white];"
    )?;
    let levels: BTreeSet<u32> = blocks.keys().map(|(level, _)| *level).collect();
    for level in levels {
        writeln!(out, "  subgraph cluster_{level} {{")?;
        writeln!(out, "    label=\"level {level}\"; labeljust=l;")?;
        for (key, tally) in blocks.range((level, "")..).take_while(|x| x.0.0 == level) {
            let (id, text) = (
                &names[key],
                label(&[key.1, &format!("{} gates", tally.gates)]),
            );
            writeln!(out, "    {id} [label={text}, fillcolor=lightblue];")?;
        }
        writeln!(out, "  }}")?;
    }
    let graph = circuit.graph();
    let ends = graph
        .raw_edges()
        .iter()
        .map(|edge| [edge.source(), edge.target()]);
    let edges =
        ends.filter_map(|[from, to]| name(from.index() as u32).zip(name(to.index() as u32)));
    for (from, to) in edges
        .filter(|(from, to)| from != to)
        .collect::<BTreeSet<_>>()
    {
        writeln!(out, "  {from} -> {to};")?;
    }
    for (j, port) in circuit.outputs().iter().enumerate() {
        let text = label(&[&port.name]);
        writeln!(out, "  y{j} [label={text}, shape=oval, fillcolor=white];")?;
        let mut sources = BTreeSet::new();
        port.source
            .for_each_read(&mut |id, _| sources.extend(name(id)));
        sources
            .iter()
            .try_for_each(|x| writeln!(out, "  {x} -> y{j};"))?;
    }
    writeln!(out, "}}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::{any, block, build, output};

    #[test]
    fn names_stay_text() {
        let circuit = build(3, |x| output("\\N &lt;", block("\"]; a -> b\n", || any(x))));
        let metadata = Metadata::from([("word".to_owned(), "a\n}\\".to_owned())]);
        let mut text = Vec::new();
        write_blocks(&circuit, &metadata, &mut text).unwrap();
        let text = String::from_utf8(text).unwrap();
        assert!(text.starts_with("// \"word\": \"a\\n}\\\\\"\ndigraph"));
        assert!(
            text.contains(r#"b0 [label="\"]; a -> b \n1 gates","#),
            "{text}"
        );
        assert!(text.contains(r#"y0 [label="\\N &amp;lt;","#), "{text}");
        assert!(text.ends_with("  b0 -> y0;\n}\n") && text.contains("inputs -> b0;"));
    }
}
