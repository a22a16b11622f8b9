//! Tests of the grammar, the expander and the queries.

mod agreement;
mod files;
pub(crate) mod random;
mod sums;
mod work;

use serde_json::{Value, json};

use super::Schema;

/// A stage of one round, as JSON.
fn stage(families: Value, ports: Value) -> Value {
    json!({
        "name": "main", "repeat": "1", "parameters": {}, "sizes": [],
        "families": families, "ports": ports,
    })
}

/// A schema of n inputs, as JSON.
fn of_stages(stages: Value) -> Value {
    json!({"schema": 1, "circuit": "test", "L": "len(n - 1)", "inputs": "n", "stages": stages})
}

/// An OR of one rule, as JSON.
fn family(shape: Value, spans: Value, source: Value) -> Value {
    json!({
        "type": "or", "block": "test", "shape": shape, "triangle": null,
        "rules": [{"spans": spans, "source": source}],
    })
}

fn read(json: &Value) -> Schema {
    Schema::from_json(&json.to_string()).unwrap()
}
