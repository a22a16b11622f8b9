//! The gates of a schema, which are asked for by name and need no circuit.

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::Arguments;
use crate::system::figures::exact;
use crate::{Error, NamedGate, Schema, limits};

/// What is known of one gate, with the field `error` if the query has no answer.
pub(super) fn describe(schema: &Schema, n: &BigUint, name: &str, arguments: &Arguments) -> Value {
    let gate = match schema.gate(n, name) {
        Ok(gate) => gate,
        Err(error) => return json!({"name": name, "error": error.to_string()}),
    };
    let mut fields = json!({
        "name": gate.name(),
        "type": gate.kind(),
        "fan_in": exact(&gate.fan_in()),
        "block": gate.block(),
    });
    let mut record = |key: &str, value: Result<Value, Error>| match value {
        Ok(value) => fields[key] = value,
        Err(error) => {
            fields[key] = Value::Null;
            fields["error"] = error.to_string().into();
        }
    };
    if let Some(wire) = &arguments.input {
        record("input_name", gate.input(wire).map(Value::from));
    }
    if arguments.inputs {
        record("input_names", all_inputs(&gate));
    }
    fields
}

fn all_inputs(gate: &NamedGate) -> Result<Value, Error> {
    let fan_in = gate.fan_in();
    let most = limits::LISTED_NAMES;
    let count = u32::try_from(&fan_in).ok().filter(|&count| count <= most);
    let count = count.ok_or_else(|| {
        Error::limit(format!(
            "gate {} has {fan_in} inputs, and --inputs names up to {most}; --input takes any fan-in",
            gate.name()
        ))
    })?;
    (0..count).map(|wire| gate.input(&wire.into())).collect()
}
