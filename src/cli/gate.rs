//! `britton gate`: the direct connection language, answered from the rules of one family.

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::choice::OneCircuit;
use super::failure::{Failure, Outcome, tell};
use super::options::help;
use crate::Gates;
use crate::figures::exact;

/// Describe gates of a circuit from their numbers alone
///
/// The numbers are those of a jsonl dump: the inputs from 0, then the gates. No other gate is
/// built, so the circuit may be of any size.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton gate -n 8 30 31 5000",
    "britton gate -n 1048576 --input 0 --json 100000000000000000000",
]))]
pub(super) struct Arguments {
    /// The gates' numbers
    #[arg(value_name = "ID", required = true)]
    ids: Vec<BigUint>,
    /// Also give the number of each gate's L-th input, counting from 0
    #[arg(long, value_name = "L")]
    input: Option<BigUint>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    circuit: OneCircuit,
}

/// What is known of one gate, with the field `error` if the query has no answer.
fn describe(gates: &Gates, id: &BigUint, wire: Option<&BigUint>) -> Value {
    let gate = match gates.get(id) {
        Ok(gate) => gate,
        Err(error) => return json!({"id": exact(id), "error": error.to_string()}),
    };
    let mut fields = json!({
        "id": exact(id),
        "type": gate.kind(),
        "fan_in": exact(&gate.fan_in()),
        "level": gate.level(),
        "block": gate.block(),
        "family": gate.family(),
        "indices": gate.indices(),
    });
    if let Some(input) = wire.map(|wire| gate.input(wire)) {
        fields["input"] = input.as_ref().ok().map(exact).into();
        if let Err(error) = input {
            fields["error"] = error.to_string().into();
        }
    }
    fields
}

/// The number and the type, then the other fields by name, all parted by tabs.
fn as_text(fields: &Value) -> String {
    let fields = fields.as_object().into_iter().flatten();
    let cells = fields.map(|(name, value)| match (&name[..], value.as_str()) {
        ("id", _) => value.to_string(),
        ("error", _) => name.clone(),
        ("type", Some(kind)) => kind.to_owned(),
        (_, Some(text)) => format!("{name} {text}"),
        _ => format!("{} {value}", name.replace('_', "-")),
    });
    cells.collect::<Vec<_>>().join("\t")
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    // Freeing the families would take a tenth of the time, just before the process ends.
    let circuit = ManuallyDrop::new(arguments.circuit.choose()?.build()?);
    let gates = circuit.numbering();
    let (mut out, mut unanswered) = (BufWriter::new(io::stdout().lock()), 0);
    for id in &arguments.ids {
        let fields = describe(&gates, id, arguments.input.as_ref());
        match arguments.json {
            true => writeln!(out, "{fields}")?,
            false => writeln!(out, "{}", as_text(&fields))?,
        }
        if let Some(error) = fields["error"].as_str() {
            out.flush()?;
            tell(format_args!("error: {error}"));
            unanswered += 1;
        }
    }
    out.flush()?;
    match unanswered {
        0 => Ok(()),
        _ => Err(Failure::Refused(format!(
            "{unanswered} of {} queries had no answer",
            arguments.ids.len()
        ))),
    }
}
