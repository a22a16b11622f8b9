//! The picture of every gate. Nearly all MAJORITY gates read the two constants, whose wires would
//! hide the others. So a gate's label says what the constants do to it.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use super::{label, open, place};
use crate::format::Metadata;
use crate::{Bundle, Circuit, Kind, Netlist, Numbering};

/// What a gate makes of `wires` wires, if it also reads so many constants 0 and 1.
fn effect_of_constants(kind: Kind, wires: u64, [zeros, ones]: [u64; 2]) -> Option<String> {
    let constant = |value: u8| Some(format!("always {value}"));
    match kind {
        _ if zeros + ones == 0 => None,
        Kind::Majority => match ((wires + zeros + ones) / 2 + 1).saturating_sub(ones) {
            0 => constant(1),
            needed if needed > wires => constant(0),
            needed => Some(format!("≥ {needed} of {wires}")),
        },
        Kind::And if zeros > 0 => constant(0),
        Kind::Or if ones > 0 => constant(1),
        Kind::And | Kind::Not if wires == 0 && (kind == Kind::And || zeros > 0) => constant(1),
        Kind::Or | Kind::Not if wires == 0 => constant(0),
        Kind::FreeGroup => Some(format!("with {} constants", zeros + ones)),
        _ => None,
    }
}

/// Draws each gate. Consecutive wires from one gate share an edge, labelled with their number. If the
/// gates are numbered like those of `families`, they are grouped by level and outermost block.
pub fn write_gates(
    netlist: &dyn Netlist,
    families: Option<&Circuit>,
    metadata: &Metadata,
    out: &mut dyn Write,
) -> io::Result<()> {
    open(metadata, out)?;
    writeln!(
        out,
        "  graph [newrank=true, labeljust=l, style=rounded, color=gray50];"
    )?;
    writeln!(out, "  edge [fontname=Helvetica, color=gray40];")?;
    for i in 0..netlist.gates().start {
        writeln!(out, "  {i} [label=x{i}, shape=oval, fillcolor=white];")?;
    }
    let numbering = families.map(|circuit| (circuit.families(), Numbering::new(circuit)));
    let has_levels = families.is_some_and(|x| x.families().iter().any(|x| x.level > 0));
    let (mut constants, mut clusters) = (HashMap::new(), BTreeMap::new());
    netlist.walk(netlist.gates(), &mut |gate| {
        let id = gate.id;
        if gate.inputs.is_empty() && matches!(gate.kind, Kind::And | Kind::Or) {
            constants.insert(id, usize::from(gate.kind == Kind::And));
            return Ok(());
        }
        let (mut wires, mut fixed) = (0, [0; 2]);
        for &Bundle { source, copies } in gate.inputs {
            if let Some(&value) = constants.get(&source) {
                fixed[value] += copies;
                continue;
            }
            wires += copies;
            match copies {
                1 => writeln!(out, "  {source} -> {id};")?,
                _ => writeln!(out, "  {source} -> {id} [label={copies}];")?,
            }
        }
        let colour = match gate.kind {
            Kind::And => "lightblue",
            Kind::Or => "palegreen",
            Kind::Not => "gray90",
            _ => "orange",
        };
        let effect = effect_of_constants(gate.kind, wires, fixed);
        let lines = Vec::from_iter([gate.kind.name()].into_iter().chain(effect.as_deref()));
        let node = format!("{id} [label={}, fillcolor={colour}];", label(&lines));
        let family = numbering.as_ref().and_then(|(families, numbering)| {
            Some(&families[numbering.address(&id.into())?.family as usize])
        });
        let Some((level, block)) = family.map(place).filter(|place| !place.1.is_empty()) else {
            return writeln!(out, "  {node}");
        };
        // Graphviz joins the subgraphs of one name.
        let next = clusters.len();
        let cluster = *clusters.entry((level, block)).or_insert(next);
        let title = match has_levels {
            _ if cluster != next => String::new(),
            true => format!("label={}; ", label(&[&format!("level {level}: {block}")])),
            false => format!("label={}; ", label(&[block])),
        };
        writeln!(out, "  subgraph cluster_{cluster} {{ {title}{node} }}")
    })?;
    for (j, source) in netlist.outputs().into_iter().enumerate() {
        let style = "shape=oval, fillcolor=white";
        match constants.get(&source) {
            Some(value) => writeln!(out, "  y{j} [label=\"y{j} = {value}\", {style}];")?,
            None => writeln!(out, "  y{j} [{style}];\n  {source} -> y{j};")?,
        }
    }
    writeln!(out, "}}")
}
