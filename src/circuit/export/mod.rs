//! A circuit as a file. Whatever can be refused is refused before a byte is written.

mod format;
mod watched;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use britton_gates::format::{aiger, blif, cnf, dot, jsonl, native, verilog};
use britton_gates::{Dag, Expansion, Kind, Netlist, TooLarge};

pub use self::format::Format;
use self::watched::Watched;
use crate::error::{Error, Result};
use crate::system::figures::{approximate, bytes, readable};
use crate::{Circuit, OutputFile, Settings, Shard, limits};

/// So little memory is never refused.
const SMALL_BYTES: f64 = 1e6;

/// How a circuit is written.
///
/// ```
/// use britton::{Export, Format, Group, Settings};
///
/// let (circuit, mut aiger) = (Group::default().circuit(4)?, Vec::new());
/// let export = Export::new(Format::Aiger).with_simplify(true);
/// export.write(&circuit, &mut aiger, &Settings::default())?;
/// assert!(aiger.starts_with(b"aig "));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Export {
    format: Format,
    simplify: bool,
    shard: Option<Shard>,
    drawing: Option<Drawing>,
}

/// What a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drawing {
    /// Every gate.
    Gates,
    /// The blocks, and which of them feed which.
    Blocks,
}

fn too_large(error: TooLarge) -> Error {
    Error::limit(format!("{error}, so only the format `circuit` can hold it"))
}

impl Circuit {
    /// Writes the circuit in the format that the file's extension names. [`Export`] has options.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Export::new(Format::of_path(&path)?).save(self, path, &Settings::default())
    }
}

impl Export {
    /// The whole circuit, gate for gate, in this format.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            simplify: false,
            shard: None,
            drawing: None,
        }
    }

    /// Folds constants, shares equal gates and drops dead ones. This holds all gates in memory.
    pub fn with_simplify(mut self, simplify: bool) -> Self {
        self.simplify = simplify;
        self
    }

    /// Writes only one part of a jsonl dump.
    pub fn with_shard(mut self, shard: impl Into<Option<Shard>>) -> Self {
        self.shard = shard.into();
        self
    }

    /// What a dot file shows. By default that is the gates of a small circuit, and else the blocks.
    pub fn with_drawing(mut self, drawing: impl Into<Option<Drawing>>) -> Self {
        self.drawing = drawing.into();
        self
    }

    /// Writes to an [`OutputFile`], which takes its place only when it is complete.
    pub fn save(
        &self,
        circuit: &Circuit,
        path: impl AsRef<Path>,
        settings: &Settings,
    ) -> Result<()> {
        let checked = self.check(circuit, settings)?;
        let mut file = OutputFile::create(&path)?;
        if let Some(warning) = self.format.misnaming(path.as_ref()) {
            settings.observer().note(&format!("warning: {warning}"));
        }
        checked.write_checked(circuit, &mut file, settings)?;
        file.commit()
    }

    /// Writes to a stream, which needs no buffer of its own.
    pub fn write(&self, circuit: &Circuit, mut out: impl Write, settings: &Settings) -> Result<()> {
        (self.check(circuit, settings)?).write_checked(circuit, &mut out, settings)
    }

    /// The same export with its drawing settled, unless it must be refused.
    fn check(&self, circuit: &Circuit, settings: &Settings) -> Result<Self> {
        let (format, mut checked) = (self.format, self.clone());
        let mut families = circuit.families().families().iter();
        let refusal = if self.shard.is_some() && format != Format::Jsonl {
            "`shard` is for the format jsonl only".to_owned()
        } else if self.shard.is_some() && self.simplify {
            "`simplify` needs all gates, so it cannot go with `shard`".to_owned()
        } else if self.drawing.is_some() && format != Format::Dot {
            "`drawing` is for the format dot only".to_owned()
        } else if self.simplify && !self.lists_gates() {
            "`simplify` leaves no families or blocks: choose a format that lists gates".to_owned()
        } else if format.is_lowered() && families.any(|family| family.kind == Kind::FreeGroup) {
            format!(
                "this format has no free-group gate, and {circuit} has one; save it with `expand_oracle`"
            )
        } else {
            let is_open = format == Format::Dot && self.drawing.is_none() && !self.simplify;
            if is_open && circuit.gates() > limits::DRAWN_GATES.into() {
                let note = "too many gates to draw, so the picture shows blocks; `drawing` gates overrides";
                settings.observer().note(note);
                checked.drawing = Some(Drawing::Blocks);
            }
            if checked.lists_gates() {
                self.check_limits(circuit, settings)?;
            }
            return Ok(checked);
        };
        Err(Error::new(refusal))
    }

    fn lists_gates(&self) -> bool {
        self.format != Format::Circuit && self.drawing != Some(Drawing::Blocks)
    }

    /// Refuses a list of gates that the format cannot hold, or that would be too large.
    fn check_limits(&self, circuit: &Circuit, settings: &Settings) -> Result<()> {
        let (format, gates, wires) = (self.format, circuit.gates(), circuit.wires());
        let digits = (&gates + circuit.inputs()).to_string().len() as f64;
        let mut file = format.estimate(approximate(&gates), approximate(&wires), digits);
        if let Some(shard) = self.shard {
            Expansion::new(circuit.families()).map_err(too_large)?;
            let line = approximate(&shard.largest_fan_in(circuit.families()));
            file = shard.share(file).max(format.estimate(1.0, line, digits));
        }
        let outputs: f64 = circuit.outputs().map(|(_, wires)| wires as f64).sum();
        let ends = outputs + circuit.inputs() as f64;
        let lists_ends = self.shard.is_none_or(Shard::is_first);
        // The list of inputs and outputs is held, and so are the DAG, its simplified copy, and the
        // table of the gates in that copy.
        let dag = approximate(&Dag::memory(&gates, &wires));
        let memory = f64::from(lists_ends) * 32.0 * ends + f64::from(self.simplify) * 3.0 * dag;
        let room = settings.memory_limit().map(|limit| limit as f64);
        Err(Error::limit(
            if lists_ends && ends > limits::DUMPED_PORTS as f64 {
                format!(
                    "a dump may list at most {} inputs and outputs, and this circuit has {ends:.2e}; \
                 the format `circuit` holds it, and so do the shards after the first",
                    limits::DUMPED_PORTS
                )
            } else if let Some(room) = room.filter(|&room| memory > room.max(SMALL_BYTES)) {
                format!(
                    "{} would take about {} of memory, and the limit is {}; `memory` sets it; `force` overrides it",
                    if self.simplify {
                        "`simplify`"
                    } else {
                        "the dump"
                    },
                    bytes(memory),
                    bytes(room)
                )
            } else if !settings.force && file > limits::DUMP_BYTES {
                format!(
                    "the dump of {} gates and {} wires would take about {}, and the limit is {}; \
                 `force` overrides it. The format `circuit` is small at any size, and `shard` \
                 splits a jsonl dump",
                    readable(&gates),
                    readable(&wires),
                    bytes(file),
                    bytes(limits::DUMP_BYTES)
                )
            } else {
                return Ok(());
            },
        ))
    }

    fn write_checked(
        &self,
        circuit: &Circuit,
        out: &mut dyn Write,
        settings: &Settings,
    ) -> Result<()> {
        settings.observer().announce(circuit);
        let (families, metadata) = (circuit.families(), &circuit.shared.metadata);
        let out = &mut BufWriter::with_capacity(1 << 18, out);
        let written = if self.format == Format::Circuit {
            native::write(families, metadata, out)
        } else if !self.lists_gates() {
            dot::write_blocks(families, metadata, out)
        } else if self.simplify {
            let dag = Dag::new(families).map_err(too_large)?.simplified();
            let (gates, wires) = (dag.gate_count().into(), dag.wire_count().into());
            let (gates, wires, depth) = (readable(&gates), readable(&wires), dag.layers().depth());
            let note = format!("simplified: {gates} gates, {wires} wires, depth {depth}");
            settings.observer().note(&note);
            self.write_gates(circuit, &dag, out, settings)
        } else {
            let gates = Expansion::new(families).map_err(too_large)?;
            self.write_gates(circuit, &gates, out, settings)
        };
        written
            .and_then(|()| out.flush())
            .map_err(Error::of_writing)
    }

    fn write_gates(
        &self,
        circuit: &Circuit,
        netlist: &dyn Netlist,
        out: &mut dyn Write,
        settings: &Settings,
    ) -> io::Result<()> {
        let (netlist, mut metadata) =
            (&Watched(netlist, settings), circuit.shared.metadata.clone());
        if self.simplify {
            metadata.insert("simplified".to_owned(), "true".to_owned());
        }
        if self.format.is_lowered() {
            settings.observer().note(
                "this format has no MAJORITY gate: adder trees stand in, so the file's size and depth are not the circuit's",
            );
        }
        // Output 0 of a block is a digit of a result, and answers no question.
        let decides = !circuit.spec.is_block();
        match self.format {
            Format::Aiger => aiger::write(netlist, &metadata, out),
            Format::Blif => blif::write(netlist, &metadata, out),
            Format::Verilog => verilog::write(netlist, &metadata, out),
            Format::Cnf => cnf::write(netlist, &metadata, decides, out),
            Format::Dot => {
                let families = (!self.simplify).then(|| circuit.families());
                dot::write_gates(netlist, families, &metadata, out)
            }
            Format::Jsonl | Format::Circuit => {
                if self.shard.is_none_or(Shard::is_first) {
                    jsonl::write_header(netlist, &metadata, out)?;
                }
                let gates = self.shard.map(|shard| shard.gates(circuit.families()));
                jsonl::write_gates(netlist, gates.unwrap_or(netlist.gates()), out)
            }
        }
    }
}
