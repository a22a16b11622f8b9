//! `britton compile`: a circuit as a file.

use std::io;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::choice::{Chosen, LimitOptions};
use super::failure::Outcome;
use super::one_circuit::OneCircuit;
use super::options::{help, one_of};
use super::overwrite::check_is_no_input;
use crate::{Drawing, Export, Format, Shard};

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
    #[arg(long, value_parser = formats())]
    format: Option<Format>,
    /// Fold constants, share equal gates and drop dead ones; holds all gates in memory
    #[arg(long)]
    simplify: bool,
    /// Write only part K of a jsonl dump in N parts, counting from 1
    #[arg(long, value_name = "K/N", conflicts_with = "simplify")]
    shard: Option<Shard>,
    /// What a dot file shows [default: the gates of a small circuit, else the blocks]
    #[arg(long, value_name = "WHAT", value_parser = one_of(DRAWINGS))]
    draw: Option<Drawing>,
    #[command(flatten)]
    limits: LimitOptions,
    #[command(flatten)]
    circuit: OneCircuit,
}

const DRAWINGS: &[(&str, &str, Drawing)] = &[
    ("gates", "Every gate", Drawing::Gates),
    (
        "blocks",
        "The blocks, and which feed which",
        Drawing::Blocks,
    ),
];

fn formats() -> impl TypedValueParser<Value = Format> {
    let format = |name, help| PossibleValue::new(name).help(help);
    let formats = PossibleValuesParser::new([
        format("circuit", "The families, for --circuit; small at any n").alias("native"),
        format("jsonl", "One JSON object for each gate"),
        format("aig", "Binary AIGER").alias("aiger"),
        format("blif", "The Berkeley Logic Interchange Format"),
        format("v", "Structural Verilog").alias("verilog"),
        format(
            "cnf",
            "DIMACS CNF, satisfied by exactly the accepted inputs",
        )
        .alias("dimacs"),
        format("dot", "A picture for Graphviz").alias("gv"),
    ]);
    formats.try_map(|name| name.parse::<Format>())
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let path = &arguments.output;
    let settings = arguments.limits.settings();
    let format = match arguments.format {
        Some(format) => format,
        None if path == "-" || path == "/dev/stdout" => Format::Jsonl,
        None => Format::of_path(path)?,
    };
    let mut chosen = arguments.circuit.choose()?;
    // A saved circuit may be rewritten in place, as with `--shallow`: the file stays a saved circuit.
    let is_rewrite = matches!(chosen, Chosen::Saved(_)) && format == Format::Circuit;
    if !is_rewrite {
        check_is_no_input(path, arguments.circuit.file())?;
    }
    // A format of AND nodes has no free-group gate.
    if format.is_lowered() && chosen.spec().is_solitar() {
        chosen = chosen.map(|spec| spec.with_expand_oracle(true));
    }
    let circuit = chosen.build()?;
    let export = Export::new(format)
        .with_simplify(arguments.simplify)
        .with_shard(arguments.shard)
        .with_drawing(arguments.draw);
    if path == "-" {
        export.write(&circuit, io::stdout(), &settings)?;
    } else {
        export.save(&circuit, path, &settings)?;
    }
    Ok(())
}
