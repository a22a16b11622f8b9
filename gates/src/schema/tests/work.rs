//! A small file cannot make an expansion or a query take unbounded time or memory.

use num_bigint::BigUint;
use serde_json::{Value, json};

use super::{family, of_stages, read, stage};
use crate::schema::{Name, Schema};

const TOO_MUCH: &str = "takes over 67108864 steps";

fn of_stage(repeat: &str, sizes: Value, families: Value) -> Schema {
    let mut stage = stage(families, json!({}));
    stage["repeat"] = json!(repeat);
    stage["sizes"] = sizes;
    read(&of_stages(json!([stage])))
}

fn reading(shape: Value, source: Value) -> Value {
    family(shape, json!([]), source)
}

#[track_caller]
fn assert_expansion_fails(schema: &Schema, cause: &str) {
    let fault = schema.expand(1 << 18).unwrap_err();
    assert!(fault.cause.contains(cause), "{fault}");
}

/// `i0 // 2 + i0 // 3 + …`, whose terms do not merge.
fn quotients(count: usize) -> String {
    Vec::from_iter((2..2 + count).map(|by| format!("i0 // {by}"))).join(" + ")
}

#[test]
#[ignore = "slow: works until the limit is reached"]
fn sums_without_an_index_are_paid_for_in_every_round() {
    let costly = ["digit(1 << 4000, 3, 0)"; 100].join(" + ");
    let in_size = of_stage("n", json!([["s", costly]]), json!([]));
    assert_expansion_fails(&in_size, TOO_MUCH);
    let families = json!([reading(json!([]), json!(["input", costly]))]);
    assert_expansion_fails(&of_stage("n", json!([]), families), TOO_MUCH);
}

#[test]
fn a_port_cannot_multiply_the_terms_of_two_sums() {
    let port = json!({"shape": ["1 << 40"], "source": ["input", quotients(50)]});
    let reader = reading(json!(["n"]), json!(["port", "x", quotients(50)]));
    let stages = [
        stage(json!([]), json!({"x": port})),
        stage(json!([reader]), json!({})),
    ];
    let schema = read(&of_stages(json!(stages)));
    assert_expansion_fails(&schema, "over 2000 terms");
}

#[test]
fn proofs_about_long_sums_are_paid_for() {
    let mut source = json!(["input", "i0"]);
    for place in 0..40 {
        source = json!(["if", format!("bit(i0, {place}) - 1"), source, 0]);
    }
    let source = json!(["if", quotients(500), source, 0]);
    let families = json!([reading(json!(["n"]), source)]);
    assert_expansion_fails(&of_stage("1", json!([]), families), TOO_MUCH);
}

#[test]
fn the_guards_of_a_read_are_paid_for() {
    // The first index always misses, so the prover stops at once and the test is quick.
    let mut read = vec![json!("gate"), json!(0), json!("-1")];
    read.extend((1..32).map(|axis| json!(format!("i{axis} - 1"))));
    let families = json!([
        reading(json!(vec!["2"; 32]), json!(0)),
        reading(json!(vec!["4"; 32]), read.into()),
    ]);
    assert_expansion_fails(&of_stage("100", json!([]), families), TOO_MUCH);
}

/// At this n a value may have a million bits.
fn longest() -> BigUint {
    BigUint::from(1u8) << 16383u32
}

fn only_gate() -> Name {
    "0.0.0[]".parse().unwrap()
}

#[test]
fn a_query_pays_for_the_length_of_its_values() {
    const HUGE: &str = "1 << 1000000";
    let plain = || json!([reading(json!([]), json!(0))]);
    let many = |sum: &str| Value::from_iter((0..3000).map(|at| json!([format!("s{at}"), sum])));
    let spans = json!(vec![json!({"length": HUGE, "weight": 1}); 32]);
    for schema in [
        of_stage("1", many(&format!("len({HUGE})")), plain()),
        of_stage("1", many(&format!("digit({HUGE}, 3, 0)")), plain()),
        of_stage("1", json!([]), json!([family(json!([]), spans, json!(0))])),
    ] {
        let fault = schema.gate(&longest(), &only_gate()).err().unwrap();
        assert!(fault.cause.contains(TOO_MUCH), "{fault}");
    }
}

#[test]
fn each_input_of_a_gate_is_a_query_of_its_own() {
    // Each digit takes over a twentieth of the limit.
    let source = json!(["input", "digit(1 << 1000000, 2, 0)"]);
    let schema = of_stage("1", json!([]), json!([reading(json!([]), source)]));
    let gate = schema.gate(&longest(), &only_gate()).unwrap();
    for _ in 0..20 {
        let input = gate.input(&BigUint::ZERO);
        assert_eq!(input, Ok(Some(Name::Input(BigUint::ZERO))));
    }
}
