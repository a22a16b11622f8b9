//! Small schemas for the tests, and the value of a printed bound.

mod accepted;
mod intervals;
pub(super) mod random;
mod refused;
mod sampled;

use serde_json::{Value, json};

use super::Bounds;
use crate::schema::Schema;

pub(super) const USUAL_L: &str = "len(n - 1)";

pub(super) fn text(logarithm: &str, stages: Value) -> String {
    json!({"schema": 1, "circuit": "test", "L": logarithm, "inputs": "n", "stages": stages})
        .to_string()
}

pub(super) fn schema(logarithm: &str, stages: Value) -> Schema {
    Schema::from_json(&text(logarithm, stages)).unwrap()
}

/// A stage whose port `x` is its last family, which has one axis.
fn stage(repeat: &str, families: Value) -> Value {
    let last = families.as_array().unwrap().len() - 1;
    let port = json!({"shape": families[last]["shape"], "source": ["gate", last, "i0"]});
    stage_with_ports(repeat, families, json!({"x": port}))
}

pub(super) fn stage_with_ports(repeat: &str, families: Value, ports: Value) -> Value {
    json!({"name": "only", "repeat": repeat, "parameters": {}, "sizes": [],
        "families": families, "ports": ports})
}

pub(super) fn family(kind: &str, shape: Value, rules: Value) -> Value {
    json!({"type": kind, "block": "", "shape": shape, "triangle": null, "rules": rules})
}

/// The spans are lengths and weights.
pub(super) fn rule(spans: &[(&str, u32)], source: Value) -> Value {
    let span = |(length, weight): &(&str, u32)| json!({"length": length, "weight": weight});
    json!({"spans": Vec::from_iter(spans.iter().map(span)), "source": source})
}

/// What Python makes of a bound on the depth.
fn value_of_line(text: &str, logarithm: f64) -> f64 {
    let terms = text.replace(" - ", " + -");
    let term = |term: &str| match term.strip_suffix('L') {
        Some("") => logarithm,
        Some(factor) => factor.trim_end_matches('*').parse::<f64>().unwrap() * logarithm,
        None => term.parse().unwrap(),
    };
    terms.split(" + ").map(term).sum()
}

/// What Python makes of a bound on the gates or the wires.
fn value_of_product(text: &str, logarithm: f64) -> f64 {
    let number = |text: &str| match text.trim_matches(['(', ')']) {
        "P" => logarithm.exp2(),
        "L" => logarithm,
        "L + 1" => logarithm + 1.0,
        literal => {
            let (above, below) = literal.split_once('/').unwrap_or((literal, "1"));
            above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
        }
    };
    let power = |factor: &str| {
        let (base, exponent) = factor.split_once("**").unwrap_or((factor, "1"));
        number(base).powf(number(exponent))
    };
    text.split(" * ").map(power).product()
}

/// Tests the bounds against the circuit for n. Returns false if the expander makes none.
fn holds_at(schema: &Schema, bounds: &Bounds, n: u64) -> bool {
    let context = || format!("{bounds:?} at n = {n} for {}", schema.to_json());
    let circuit = match schema.expand(n) {
        Ok(circuit) => circuit,
        Err(error) => {
            let is_undefined = error.cause.contains("exponent is negative");
            assert!(!is_undefined, "{error}: {}", context());
            return false;
        }
    };
    let size = circuit.size();
    let float = |number: &dyn ToString| number.to_string().parse::<f64>().unwrap();
    let values = crate::schema::evaluate::Values::new(n.into());
    let logarithm = float(&values.of(&schema.logarithm).unwrap());
    let depth = value_of_line(&bounds.depth, logarithm);
    let gates = value_of_product(&bounds.gates, logarithm);
    let wires = value_of_product(&bounds.wires, logarithm);
    let numbers = bounds.at(n);
    assert_eq!(numbers.depth, depth, "{}", context());
    for (log, printed) in [(numbers.log_gates, gates), (numbers.log_wires, wires)] {
        let excess = printed / 10f64.powf(log);
        let agrees = !printed.is_normal() || (0.999..1.001).contains(&excess);
        assert!(agrees, "{excess}: {}", context());
    }
    assert!(float(&size.depth) <= depth, "the depth of {}", context());
    assert!(float(&size.gates) <= gates, "the gates of {}", context());
    assert!(float(&size.wires) <= wires, "the wires of {}", context());
    true
}
