//! `britton gate`: the direct connection language, answered from the rules of one family.

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;

use britton_gates::{Circuit, Numbering};
use num_bigint::BigUint;
use serde_json::{Value, json};

use super::failure::{Failure, Outcome, tell};
use super::figures::exact;
use super::options::help;
use super::rig::Single;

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
    single: Single,
}

/// What is known of one gate, with the field `error` if the query has no answer.
fn describe(
    circuit: &Circuit,
    numbering: &Numbering,
    id: &BigUint,
    wire: Option<&BigUint>,
) -> Value {
    let Some(gate) = numbering.address(id) else {
        let error = format!(
            "there is no gate {id}: the last is {}",
            numbering.end() - 1u8
        );
        return json!({"id": exact(id), "error": error});
    };
    let (family, fan_in) = (
        &circuit.families()[gate.family as usize],
        numbering.fan_in(&gate),
    );
    let mut fields = json!({
        "id": exact(id),
        "type": family.kind.name(),
        "fan_in": exact(&fan_in),
        "level": family.level,
        "block": family.block,
        "family": gate.family,
        "indices": gate.index,
    });
    if let Some(wire) = wire {
        let input = numbering.input(&gate, wire);
        fields["input"] = input.map(|input| exact(&numbering.number(&input))).into();
        if fields["input"].is_null() {
            let error = format!("gate {id} has fan-in {fan_in}, so it has no input {wire}");
            fields["error"] = error.into();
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
    let circuit = ManuallyDrop::new(arguments.single.build()?.1.circuit);
    let numbering = Numbering::new(&circuit);
    let (mut out, mut unanswered) = (BufWriter::new(io::stdout().lock()), 0);
    for id in &arguments.ids {
        let fields = describe(&circuit, &numbering, id, arguments.input.as_ref());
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
