//! `britton compile`: a circuit as a file. Whatever can be refused is refused before a byte is
//! written.

mod format;
mod watched;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use britton_gates::format::{aiger, blif, cnf, dot, jsonl, native, verilog};
use britton_gates::{Dag, Expansion, Family, Kind, Netlist, Size, TooLarge};

use super::choice::Chosen;
use super::failure::{Failure, Outcome, tell};
use super::figures::{approximate, bytes, readable};
use super::options::help;
use super::rig::Single;
use super::shard::Shard;
use super::target::Target;
use crate::limits;
use format::Format;
use watched::Watched;

/// Write a circuit to a file
///
/// An existing file is replaced only once the new one is complete.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton compile -n 1024 --nodes 64 -o c1024.circuit",
    "britton compile -n 12 --simplify -o c12.aig",
    "britton compile -n 128 --shard 3/100 -o part3.jsonl",
    "britton compile --block sort -n 2 --format dot -o - | dot -Tsvg > sort.svg",
]))]
pub(super) struct Arguments {
    /// The file to write; - is standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The format [default: the file's extension, or jsonl for standard output]
    #[arg(long)]
    format: Option<Format>,
    /// Fold constants, share equal gates and drop dead ones; holds all gates in memory
    #[arg(long)]
    simplify: bool,
    /// Write only part K of a jsonl dump in N parts, counting from 1
    #[arg(long, value_name = "K/N", conflicts_with = "simplify")]
    shard: Option<Shard>,
    /// What a dot file shows [default: the gates of a small circuit, else the blocks]
    #[arg(long, value_name = "WHAT")]
    draw: Option<Drawing>,
    /// Go ahead even if the file or the memory would pass the limit
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    single: Single,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Drawing {
    Gates,
    Blocks,
}

fn refuse<T>(reason: impl Into<String>) -> Result<T, Failure> {
    Err(Failure::Refused(reason.into()))
}

fn too_large(error: TooLarge) -> Failure {
    Failure::Refused(format!("{error}, so only the format `circuit` can hold it"))
}

impl Arguments {
    /// The format, if the other options go with it.
    fn format(&self) -> Result<Format, Failure> {
        let format = self.format.map_or_else(|| Format::of(&self.output), Ok)?;
        if self.shard.is_some() && format != Format::Jsonl {
            refuse("--shard is for the format jsonl only")
        } else if self.draw.is_some() && format != Format::Dot {
            refuse("--draw is for the format dot only")
        } else if self.simplify && (format == Format::Circuit || self.draw == Some(Drawing::Blocks))
        {
            refuse("--simplify leaves no families or blocks: choose a format that lists gates")
        } else {
            Ok(format)
        }
    }

    fn draws_blocks(&self, size: &Size) -> bool {
        let large = size.gates > limits::DRAWN_GATES.into();
        if self.draw.is_none() && large && !self.simplify {
            tell("too many gates to draw, so the picture shows blocks; --draw gates overrides");
            return true;
        }
        self.draw == Some(Drawing::Blocks)
    }

    /// Refuses a list of gates that the format cannot hold, or that would be too large.
    fn admit(&self, format: Format, chosen: &Chosen, size: &Size) -> Outcome {
        let digits = (&size.gates + chosen.circuit.inputs()).to_string().len() as f64;
        let mut file = format.estimate(approximate(&size.gates), approximate(&size.wires), digits);
        if let Some(shard) = self.shard {
            Expansion::new(&chosen.circuit).map_err(too_large)?;
            let line = approximate(&shard.largest_fan_in(&chosen.circuit));
            file = shard.share(file).max(format.estimate(1.0, line, digits));
        }
        let outputs = chosen.circuit.outputs().iter();
        let outputs: f64 = outputs.map(|port| port.len() as f64).sum();
        let ends = outputs + chosen.circuit.inputs() as f64;
        let lists_ends = self.shard.is_none_or(Shard::is_first);
        // The DAG, its simplified copy, and the table of the gates in that copy.
        let memory = 3.0 * approximate(&Dag::memory(&size.gates, &size.wires));
        if lists_ends && ends > limits::DUMPED_PORTS as f64 {
            refuse(format!(
                "a dump may list at most {} inputs and outputs, and this circuit has {ends:.2e}; \
                 the format `circuit` holds it, and so do the shards after the first",
                limits::DUMPED_PORTS
            ))
        } else if self.force {
            Ok(())
        } else if self.simplify && memory > limits::SIMPLIFY_BYTES {
            refuse(format!(
                "--simplify would take about {} of memory, and the limit is {}; --force overrides it",
                bytes(memory),
                bytes(limits::SIMPLIFY_BYTES)
            ))
        } else if file > limits::DUMP_BYTES {
            refuse(format!(
                "the dump of {} gates and {} wires would take about {}, and the limit is {}; \
                 --force overrides it. The format `circuit` is small at any size, and --shard K/N \
                 splits a jsonl dump",
                readable(&size.gates),
                readable(&size.wires),
                bytes(file),
                bytes(limits::DUMP_BYTES)
            ))
        } else {
            Ok(())
        }
    }

    /// `decides` says that output 0 answers a question, and is not a digit of a result.
    fn write_gates(
        &self,
        format: Format,
        chosen: &Chosen,
        decides: bool,
        out: &mut dyn Write,
    ) -> Outcome {
        let netlist: Box<dyn Netlist> = if self.simplify {
            let dag = Dag::new(&chosen.circuit).map_err(too_large)?.simplified();
            let (gates, wires) = (dag.gate_count().into(), dag.wire_count().into());
            let (gates, wires, depth) = (readable(&gates), readable(&wires), dag.layers().depth());
            tell(format_args!(
                "simplified: {gates} gates, {wires} wires, depth {depth}"
            ));
            Box::new(dag)
        } else {
            Box::new(Expansion::new(&chosen.circuit).map_err(too_large)?)
        };
        let (netlist, mut metadata) = (&Watched(&*netlist), chosen.metadata.clone());
        if self.simplify {
            metadata.insert("simplified".to_owned(), "true".to_owned());
        }
        if format.is_lowered() {
            tell(
                "this format has no MAJORITY gate: adder trees stand in, so the file's size and depth are not the circuit's",
            );
        }
        let written = match format {
            Format::Aig => aiger::write(netlist, &metadata, out),
            Format::Blif => blif::write(netlist, &metadata, out),
            Format::V => verilog::write(netlist, &metadata, out),
            Format::Cnf => cnf::write(netlist, &metadata, decides, out),
            Format::Dot => dot::write_gates(netlist, &metadata, out),
            Format::Jsonl | Format::Circuit => {
                if self.shard.is_none_or(Shard::is_first) {
                    jsonl::write_header(netlist, &metadata, out)?;
                }
                let gates = self.shard.map(|shard| shard.gates(&chosen.circuit));
                jsonl::write_gates(netlist, gates.unwrap_or(netlist.gates()), out)
            }
        };
        written.or_else(|error| match error.kind() {
            io::ErrorKind::Unsupported => refuse(error.to_string()),
            _ => Err(error.into()),
        })
    }
}

pub(super) fn run(mut arguments: Arguments) -> Outcome {
    let format = arguments.format()?;
    let typed = &mut arguments.single.selection.typed;
    if format.is_lowered() && typed.group.group.is_baumslag_solitar() && typed.block.is_none() {
        typed.solitar.expand_oracle = true;
    }
    let (options, chosen) = arguments.single.build()?;
    let is_oracle = |family: &Family| family.kind == Kind::FreeGroup;
    if format.is_lowered() && chosen.circuit.families().iter().any(is_oracle) {
        return refuse(format!(
            "this format has no free-group gate, and {} has one; save it with --expand-oracle",
            chosen.name
        ));
    }
    let (circuit, size) = (&chosen.circuit, chosen.circuit.size());
    let blocks = format == Format::Dot && arguments.draws_blocks(&size);
    if format != Format::Circuit && !blocks {
        arguments.admit(format, &chosen, &size)?;
    }
    let mut out = BufWriter::with_capacity(1 << 18, Target::open(&arguments.output)?);
    chosen.announce(&size);
    match format {
        Format::Circuit => native::write(circuit, &chosen.metadata, &mut out)?,
        _ if blocks => dot::write_blocks(circuit, &chosen.metadata, &mut out)?,
        _ => arguments.write_gates(format, &chosen, options.block.is_none(), &mut out)?,
    }
    Ok(out.into_inner().map_err(io::Error::from)?.commit()?)
}
