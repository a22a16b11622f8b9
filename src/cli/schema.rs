//! `britton schema`: the one description of the circuits U_n, and the proof that it is uniform.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::choice::block_named;
use super::failure::{Failure, Outcome};
use super::options::{GroupOption, help};
use crate::{Block, Schema, Spec};

/// Print the one description of the circuits U_n for all n, or check one
///
/// A schema is JSON, in which sizes and wires are expressions in n. The other commands substitute
/// a value with --uniform, or with --schema FILE for a schema of your own.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton schema -g 'G(2,4)' > g24.json",
    "britton schema --block sort",
    "britton schema --check",
    "britton schema --check examples/parity.json --json",
]))]
pub(super) struct Arguments {
    #[command(flatten)]
    group: GroupOption,
    /// The schema of one building block, in place of that of the word problem
    #[arg(long, value_name = "NAME", value_parser = block_named)]
    block: Option<Block>,
    /// Prove that the schema is DLOGTIME-uniform, and print bounds for all n in L and P = 2^L.
    /// - is standard input [default: the schema that would be printed]
    #[arg(long, value_name = "FILE")]
    check: Option<Option<PathBuf>>,
    /// Print the bounds as a JSON object
    #[arg(long, requires = "check")]
    json: bool,
}

impl Arguments {
    fn schema(&self) -> Result<Schema, Failure> {
        let group = self.group.get();
        let is_chosen = self.group.group.is_some() || self.block.is_some();
        Ok(match (&self.check, self.block) {
            (Some(Some(_)), _) if is_chosen => {
                let reason =
                    "--group and --block choose a built-in schema, so --check takes no file";
                return Err(Failure::Refused(reason.to_owned()));
            }
            (Some(Some(path)), _) if path == Path::new("-") => {
                Schema::read(io::stdin().lock()).map_err(|error| error.within("standard input"))?
            }
            (Some(Some(path)), _) => Schema::load(path)?,
            (_, Some(block)) => Spec::block(group, block).schema()?,
            (_, None) => Spec::word_problem(group).schema()?,
        })
    }
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let schema = arguments.schema()?;
    let mut out = io::stdout();
    if arguments.check.is_none() {
        return Ok(out.write_all(schema.to_json().as_bytes())?);
    }
    let bounds = schema.check()?;
    if arguments.json {
        let object = json!({
            "depth": bounds.depth(),
            "gates": bounds.gates(),
            "wires": bounds.wires(),
        });
        writeln!(out, "{object}")?;
    } else {
        writeln!(out, "{schema} is DLOGTIME-uniform\n{bounds}")?;
    }
    Ok(())
}
