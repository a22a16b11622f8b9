//! `britton family`: the rules that wire the gates.

use std::io::{self, BufWriter, Write};

use super::failure::{Failure, Outcome};
use super::one_circuit::OneCircuit;
use super::options::help;
use crate::Family;

/// Print the families of gates as formulas
///
/// Prints one line per family: its general gate, its level, its block and the ranges of its
/// indices, which all count from 0.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton family -n 8 332",
    "britton family -n 1024 --level 8 --within sort",
    "britton family -n 32 -g 'G(1,3)' --logspace-only",
    "britton family --block count -n 100 --json",
]))]
pub(super) struct Arguments {
    /// The families' numbers [default: all]
    #[arg(value_name = "FAMILY")]
    numbers: Vec<u32>,
    /// Only the families of this level
    #[arg(long, value_name = "L")]
    level: Option<u32>,
    /// Only those within this block or path, as `measure --by path` names them
    #[arg(long, value_name = "BLOCK")]
    within: Option<String>,
    /// Only those that fail the test for DLOGTIME, each with the parts that fail
    #[arg(long)]
    logspace_only: bool,
    /// Print one JSON object a line, with the rules as Python expressions
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    circuit: OneCircuit,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let circuit = arguments.circuit.choose()?.build()?;
    let gates = circuit.numbering();
    let refuse = |what| Err(Failure::Refused(format!("{circuit} has no {what}")));
    let mut families: Vec<Family> = match &arguments.numbers[..] {
        [] => gates.families().collect(),
        numbers => {
            (numbers.iter().map(|&number| gates.family(number))).collect::<Result<_, _>>()?
        }
    };
    if let Some(level) = arguments.level {
        if gates.families().all(|family| family.level() != level) {
            return refuse(format!("level {level}; `measure --by level` lists them"));
        }
        families.retain(|family| family.level() == level);
    }
    if let Some(block) = &arguments.within {
        if !gates.families().any(|family| family.is_within(block)) {
            return refuse(format!("block {block:?}; `measure --by path` lists them"));
        }
        families.retain(|family| family.is_within(block));
    }
    if arguments.logspace_only {
        families.retain(|family| !family.logspace_parts().is_empty());
    }
    let mut out = BufWriter::new(io::stdout().lock());
    for family in families {
        if arguments.json {
            writeln!(out, "{}", family.to_json())?;
        } else {
            writeln!(out, "{family}")?;
        }
    }
    Ok(out.flush()?)
}
