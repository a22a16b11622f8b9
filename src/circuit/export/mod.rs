//! A circuit as a file. Whatever can be refused is refused before a byte is written.

mod format;
mod refusals;
mod watched;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use britton_gates::format::{aiger, blif, cnf, dot, jsonl, native, verilog};
use britton_gates::{Dag, Expansion, Netlist, TooLarge};

pub use self::format::Format;
use self::watched::Watched;
use crate::error::{Error, Result, Term, message};
use crate::system::figures::readable;
use crate::{Circuit, OutputFile, Settings, Shard, limits};

/// The buffer between the writers of the formats and the file.
const BUFFER_BYTES: usize = 1 << 18;

/// How a circuit is written.
///
/// ```
/// use britton::{Export, Format, Group, Settings};
///
/// let circuit = Group::default().circuit(4)?;
/// let mut aiger = Vec::new();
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
            settings.note(format!("warning: {warning}"));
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
        self.check_options(circuit)?;
        let mut checked = self.clone();
        let may_choose = self.format == Format::Dot && self.drawing.is_none() && !self.simplify;
        if may_choose && circuit.gates() > limits::DRAWN_GATES.into() {
            settings.note(message!(
                "too many gates to draw, so the picture shows blocks; {} gates overrides",
                Term::Drawing
            ));
            checked.drawing = Some(Drawing::Blocks);
        }
        if checked.lists_gates() {
            self.check_limits(circuit, settings)?;
        }
        Ok(checked)
    }

    fn lists_gates(&self) -> bool {
        self.format != Format::Circuit && self.drawing != Some(Drawing::Blocks)
    }

    fn write_checked(
        &self,
        circuit: &Circuit,
        out: &mut dyn Write,
        settings: &Settings,
    ) -> Result<()> {
        settings.observer().announce(circuit);
        let families = circuit.families();
        let metadata = &circuit.shared.metadata;
        let out = &mut BufWriter::with_capacity(BUFFER_BYTES, out);
        let written = if self.format == Format::Circuit {
            native::write(families, metadata, out)
        } else if !self.lists_gates() {
            dot::write_blocks(families, metadata, out)
        } else if self.simplify {
            let dag = Dag::new(families).map_err(too_large)?.simplified();
            let gates = readable(&dag.gate_count().into());
            let wires = readable(&dag.wire_count().into());
            let depth = dag.layers().depth();
            settings.note(format!(
                "simplified: {gates} gates, {wires} wires, depth {depth}"
            ));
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
        let netlist = &Watched { netlist, settings };
        let mut metadata = circuit.shared.metadata.clone();
        if self.simplify {
            metadata.insert("simplified".to_owned(), "true".to_owned());
        }
        if self.format.is_lowered() {
            settings.note(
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
