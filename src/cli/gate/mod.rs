//! `britton gate`: the direct connection language, answered from the rules of one family.

mod named;

use std::io::{self, BufWriter, Write};
use std::mem::ManuallyDrop;
use std::str::FromStr;

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::failure::{Failure, Outcome, tell};
use super::one_circuit::OneCircuit;
use super::options::help;
use crate::circuit::GateName;
use crate::system::figures::exact;
use crate::{Circuit, Error, Gates, limits};

/// Describe gates of a circuit from their numbers, addresses or names alone
///
/// The numbers are those of a jsonl dump: the inputs from 0, then the gates. An address is a family
/// with an index for each axis; `britton family` prints its rules. No other gate is built, so the
/// circuit may be of any size.
///
/// With --uniform or --schema a gate also has the name STAGE.ROUND.FAMILY[i0,...], and there are
/// input[K] and output[K]. A name needs no family either, so N may have thousands of digits.
#[derive(clap::Args)]
#[command(after_help = help(&[
    "britton gate -n 8 30 31 5000",
    "britton gate -n 8 --inputs '0[5]' 500",
    "britton gate -n 8 --wire 1 26",
    "britton gate -n 1048576 --input 0 --json 20000000000000000000",
    "britton gate --uniform -n 2^1000 --input 0 'output[0]'",
]))]
pub(super) struct Arguments {
    /// The gates: numbers, addresses such as '332[0,1,5]', or names such as '1.0.17[3,2]'
    #[arg(value_name = "ID", required_unless_present = "wire")]
    ids: Vec<Query>,
    /// Also give the number or name of each gate's L-th input, counting from 0
    #[arg(long, value_name = "L")]
    input: Option<BigUint>,
    /// Also list the numbers or names of all its inputs
    #[arg(long)]
    inputs: bool,
    /// Print how many wires lead from gate U to gate V, and nothing else. Takes no names
    #[arg(long, value_names = ["U", "V"], num_args = 2, action = clap::ArgAction::Set)]
    #[arg(conflicts_with_all = ["ids", "input", "inputs"])]
    wire: Vec<GateName>,
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    circuit: OneCircuit,
}

/// One gate that is asked for.
#[derive(Clone)]
enum Query {
    InCircuit(GateName),
    InSchema(String),
}

impl FromStr for Query {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_name = |text: &str| text.parse::<britton_gates::schema::Name>().is_ok();
        match text.parse() {
            Ok(gate) => Ok(Self::InCircuit(gate)),
            Err(_) if is_name(text) => Ok(Self::InSchema(text.to_owned())),
            Err(error) => Err(Error::new(format!(
                "{error}, or in a schema a name such as 1.0.17[3,2], input[5] or output[0]"
            ))),
        }
    }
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
    let id = gate.id();
    let fan_in = gate.fan_in();
    let most = limits::LISTED_INPUTS;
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

/// The number or name and the type, then the other fields by name, all parted by tabs.
fn as_text(fields: &Value) -> String {
    let fields = fields.as_object().into_iter().flatten();
    let cells = fields.map(|(name, value)| match (&name[..], value.as_str()) {
        ("id", _) => value.to_string(),
        ("error", _) => name.clone(),
        ("name" | "type", Some(text)) => text.to_owned(),
        (_, Some(text)) => format!("{} {text}", name.replace('_', "-")),
        _ => format!("{} {value}", name.replace('_', "-")),
    });
    cells.collect::<Vec<_>>().join("\t")
}

/// The circuit. Freeing its families would take a tenth of the time, just before the process ends.
fn build(arguments: &Arguments) -> Result<ManuallyDrop<Circuit>, Failure> {
    Ok(ManuallyDrop::new(arguments.circuit.choose()?.build()?))
}

fn count_wires(from: &GateName, to: &GateName, arguments: &Arguments) -> Outcome {
    let circuit = build(arguments)?;
    let gates = circuit.numbering();
    let (from, to) = (gates.named(from)?, gates.named(to)?);
    let [from, to, wires] = [from.id(), to.id(), to.wires_from(&from)].map(|x| exact(&x));
    let answer = if arguments.json {
        json!({"from": from, "to": to, "wires": wires})
    } else {
        wires
    };
    Ok(writeln!(io::stdout(), "{answer}")?)
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    if let [from, to] = &arguments.wire[..] {
        return count_wires(from, to, &arguments);
    }
    // Each is made only if a query needs it, since no circuit is built at a huge n.
    let is_name = |query: &Query| matches!(query, Query::InSchema(_));
    let needs_schema = arguments.ids.iter().any(is_name);
    let needs_circuit = !arguments.ids.iter().all(is_name);
    let schema = needs_schema
        .then(|| arguments.circuit.schema())
        .transpose()?;
    let circuit = needs_circuit.then(|| build(&arguments)).transpose()?;
    let gates = circuit.as_ref().map(|circuit| circuit.numbering());
    let answers = arguments
        .ids
        .iter()
        .map(|query| match (query, &gates, &schema) {
            (Query::InCircuit(name), Some(gates), _) => describe(gates, name, &arguments),
            (Query::InSchema(name), _, Some((schema, n))) => {
                named::describe(schema, n, name, &arguments)
            }
            _ => unreachable!("what a query needs has been made"),
        });
    print(answers, &arguments)
}

fn print(answers: impl Iterator<Item = Value>, arguments: &Arguments) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    let mut unanswered = 0;
    for fields in answers {
        if arguments.json {
            writeln!(out, "{fields}")?;
        } else {
            writeln!(out, "{}", as_text(&fields))?;
        }
        if let Some(error) = fields["error"].as_str() {
            out.flush()?;
            tell(format_args!("error: {error}"));
            unanswered += 1;
        }
    }
    out.flush()?;
    if unanswered > 0 {
        let asked = arguments.ids.len();
        let reason = format!("{unanswered} of {asked} queries had no answer");
        return Err(Failure::Refused(reason));
    }
    Ok(())
}
