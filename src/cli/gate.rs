//! `britton gate`: the direct connection language, answered from the rules of one family.

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::choice::OneCircuit;
use super::failure::{Failure, Outcome, tell};
use super::options::help;
use crate::circuit::GateName;
use crate::figures::exact;
use crate::{Gates, limits};

/// Describe gates of a circuit from their numbers or addresses alone
///
/// The numbers are those of a jsonl dump: the inputs from 0, then the gates. An address is a family
/// with an index for each axis; `britton family` prints its rules. No other gate is built, so the
/// circuit may be of any size.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton gate -n 8 30 31 5000",
    "britton gate -n 8 --inputs '0[5]' 500",
    "britton gate -n 8 --wire 1 26",
    "britton gate -n 1048576 --input 0 --json 20000000000000000000",
]))]
pub(super) struct Arguments {
    /// The gates: numbers, or addresses such as '332[0,1,5]'
    #[arg(value_name = "ID", required_unless_present = "wire")]
    ids: Vec<GateName>,
    /// Also give the number of each gate's L-th input, counting from 0
    #[arg(long, value_name = "L")]
    input: Option<BigUint>,
    /// Also list the numbers of all its inputs
    #[arg(long)]
    inputs: bool,
    /// Print how many wires lead from gate U to gate V, and nothing else
    #[arg(long, value_names = ["U", "V"], num_args = 2, action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["ids", "input", "inputs"])]
    wire: Vec<GateName>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    circuit: OneCircuit,
}

/// What is known of one gate, with the field `error` if the query has no answer.
fn describe(gates: &Gates, name: &GateName, arguments: &Arguments) -> Value {
    let gate = match (gates.named(name), name) {
        (Ok(gate), _) => gate,
        (Err(error), GateName::Number(id)) => {
            return json!({"id": exact(id), "error": error.to_string()});
        }
        (Err(error), GateName::Address(family, indices)) => {
            let error = error.to_string();
            return json!({"id": null, "error": error, "family": family, "indices": indices});
        }
    };
    let (id, fan_in, most) = (gate.id(), gate.fan_in(), limits::LISTED_INPUTS);
    let mut fields = json!({
        "id": exact(&id),
        "type": gate.kind(),
        "fan_in": exact(&fan_in),
        "level": gate.level(),
        "block": gate.block(),
        "family": gate.family(),
        "indices": gate.indices(),
    });
    if let Some(input) = arguments.input.as_ref().map(|wire| gate.input(wire)) {
        fields["input"] = input.as_ref().ok().map(exact).into();
        if let Err(error) = input {
            fields["error"] = error.to_string().into();
        }
    }
    if arguments.inputs && fan_in > most.into() {
        let error = format!("gate {id} has {fan_in} inputs, and --inputs lists up to {most}");
        fields["error"] = format!("{error}; --input and --wire take any fan-in").into();
    } else if arguments.inputs {
        fields["inputs"] = gate.inputs().map(|input| exact(&input)).collect();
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
    if let [from, to] = &arguments.wire[..] {
        let (from, to) = (gates.named(from)?, gates.named(to)?);
        let [from, to, wires] = [from.id(), to.id(), to.wires_from(&from)].map(|x| exact(&x));
        match arguments.json {
            true => writeln!(out, "{}", json!({"from": from, "to": to, "wires": wires}))?,
            false => writeln!(out, "{wires}")?,
        }
    }
    for id in &arguments.ids {
        let fields = describe(&gates, id, &arguments);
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
