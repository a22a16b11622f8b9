//! The picture of every gate. Nearly all MAJORITY gates read the two constants, whose wires would
//! hide the others. So a gate's label says what the constants do to it.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use super::{Place, label, open};
use crate::format::Metadata;
use crate::{Bundle, Circuit, Gate, Kind, Netlist, Numbering};

const PORT_STYLE: &str = "shape=oval, fillcolor=white";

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
        writeln!(out, "  {i} [label=x{i}, {PORT_STYLE}];")?;
    }
    let mut drawing = Drawing {
        constants: HashMap::new(),
        clusters: families.map(Clusters::new),
    };
    netlist.walk(netlist.gates(), &mut |gate| drawing.write_gate(gate, out))?;
    for (j, source) in netlist.outputs().into_iter().enumerate() {
        match drawing.constants.get(&source).copied().map(u8::from) {
            Some(value) => writeln!(out, "  y{j} [label=\"y{j} = {value}\", {PORT_STYLE}];")?,
            None => writeln!(out, "  y{j} [{PORT_STYLE}];\n  {source} -> y{j};")?,
        }
    }
    writeln!(out, "}}")
}

/// The wires into one gate.
#[derive(Default)]
struct FanIn {
    /// Those that do not come from a constant.
    wires: u64,
    zeros: u64,
    ones: u64,
}

impl FanIn {
    /// What the constants make of a gate of this type, if that needs saying.
    fn effect_of_constants(&self, kind: Kind) -> Option<String> {
        let FanIn { wires, zeros, ones } = *self;
        let always = |value: u8| Some(format!("always {value}"));
        match kind {
            _ if zeros + ones == 0 => None,
            Kind::Majority => match ((wires + zeros + ones) / 2 + 1).saturating_sub(ones) {
                0 => always(1),
                needed if needed > wires => always(0),
                needed => Some(format!("≥ {needed} of {wires}")),
            },
            Kind::And if zeros > 0 => always(0),
            Kind::And if wires == 0 => always(1),
            Kind::Or if ones > 0 => always(1),
            Kind::Or if wires == 0 => always(0),
            Kind::Not => always(u8::from(zeros > 0)),
            Kind::FreeGroup => Some(format!("with {} constants", zeros + ones)),
            Kind::And | Kind::Or | Kind::Input => None,
        }
    }
}

fn colour(kind: Kind) -> &'static str {
    match kind {
        Kind::And => "lightblue",
        Kind::Or => "palegreen",
        Kind::Not => "gray90",
        _ => "orange",
    }
}

/// What is known of the gates that have been drawn so far.
struct Drawing<'a> {
    /// The values of the gates that are constants. Those are not drawn.
    constants: HashMap<u128, bool>,
    clusters: Option<Clusters<'a>>,
}

impl Drawing<'_> {
    fn write_gate(&mut self, gate: Gate, out: &mut dyn Write) -> io::Result<()> {
        if gate.inputs.is_empty() && matches!(gate.kind, Kind::And | Kind::Or) {
            self.constants.insert(gate.id, gate.kind == Kind::And);
            return Ok(());
        }
        let effect = self.write_wires(gate, out)?.effect_of_constants(gate.kind);
        let mut lines = vec![gate.kind.name()];
        lines.extend(effect.as_deref());
        let node = format!(
            "{} [label={}, fillcolor={}];",
            gate.id,
            label(&lines),
            colour(gate.kind)
        );
        match self
            .clusters
            .as_mut()
            .and_then(|clusters| clusters.opening_for(gate.id))
        {
            Some(opening) => writeln!(out, "  {opening}{node} }}"),
            None => writeln!(out, "  {node}"),
        }
    }

    /// Draws the wires into a gate, except those from constants, and counts them all.
    fn write_wires(&self, gate: Gate, out: &mut dyn Write) -> io::Result<FanIn> {
        let id = gate.id;
        let mut fan_in = FanIn::default();
        for &Bundle { source, copies } in gate.inputs {
            match self.constants.get(&source) {
                Some(false) => fan_in.zeros += copies,
                Some(true) => fan_in.ones += copies,
                None => {
                    fan_in.wires += copies;
                    match copies {
                        1 => writeln!(out, "  {source} -> {id};")?,
                        _ => writeln!(out, "  {source} -> {id} [label={copies}];")?,
                    }
                }
            }
        }
        Ok(fan_in)
    }
}

/// The frames around the gates of each level and block.
struct Clusters<'a> {
    circuit: &'a Circuit,
    numbering: Numbering<'a>,
    has_levels: bool,
    /// The number of each cluster that has been opened.
    numbers: BTreeMap<Place<'a>, usize>,
}

impl<'a> Clusters<'a> {
    fn new(circuit: &'a Circuit) -> Clusters<'a> {
        Clusters {
            circuit,
            numbering: Numbering::new(circuit),
            has_levels: circuit.families().iter().any(|family| family.level > 0),
            numbers: BTreeMap::new(),
        }
    }

    /// The text that opens a gate's cluster, if the gate is in a block. Graphviz joins the subgraphs
    /// of one name, so a cluster is opened anew for each gate, and has its title only the first time.
    fn opening_for(&mut self, gate: u128) -> Option<String> {
        let family = self.numbering.address(&gate.into())?.family;
        let place = Place::of(&self.circuit.families()[family as usize]);
        if place.block.is_empty() {
            return None;
        }
        if let Some(number) = self.numbers.get(&place) {
            return Some(format!("subgraph cluster_{number} {{ "));
        }
        let number = self.numbers.len();
        self.numbers.insert(place, number);
        let title = if self.has_levels {
            format!("level {}: {}", place.level, place.block)
        } else {
            place.block.to_owned()
        };
        Some(format!(
            "subgraph cluster_{number} {{ label={}; ",
            label(&[&title])
        ))
    }
}
