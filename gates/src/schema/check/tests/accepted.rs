//! Natural schemas get sensible bounds, which hold.

use serde_json::{Value, json};

use super::{USUAL_L, family, holds_at, rule, schema, stage, stage_with_ports};

/// The three bounds, after a test against some circuits.
fn bounds(logarithm: &str, stages: Value) -> [String; 3] {
    let schema = schema(logarithm, stages);
    let bounds = schema.check().unwrap();
    for n in [1, 2, 3, 4, 5, 8, 9, 31, 32, 33, 1000, 1 << 20] {
        assert!(holds_at(&schema, &bounds, n), "no circuit for n = {n}");
    }
    [bounds.depth, bounds.gates, bounds.wires]
}

/// A stage that makes the inputs its port.
fn leaves() -> Value {
    let port = json!({"shape": ["n"], "source": ["input", "i0"]});
    stage_with_ports("1", json!([]), json!({"x": port}))
}

fn one_family(shape: &str, spans: &[(&str, u32)]) -> Value {
    let rules = json!([rule(spans, json!(["input", "j0"]))]);
    json!([stage(
        "1",
        json!([family("majority", json!([shape]), rules)])
    )])
}

/// A stage of one layer, in which each gate reads two wires of the round before.
fn pairs(repeat: &str, shape: &str) -> Value {
    let rules = json!([rule(&[("2", 1)], json!(["port", "x", "2*i0 + j0"]))]);
    stage(repeat, json!([family("and", json!([shape]), rules)]))
}

#[test]
fn one_majority_gate() {
    assert_eq!(
        bounds(USUAL_L, one_family("1", &[("n", 1)])),
        ["2", "3", "1.01 * P"]
    );
}

#[test]
fn prefix_sums() {
    let found = bounds(USUAL_L, one_family("n", &[("i0 + 1", 1)]));
    assert_eq!(found, ["2", "3 * P", "P**2"]);
}

#[test]
fn trees_lose_no_factor_l() {
    let tree = |shape| bounds(USUAL_L, json!([leaves(), pairs("L", shape)]));
    assert_eq!(tree("1 << (L - 1 - r)"), ["L + 1", "2 * P", "2.01 * P"]);
    assert_eq!(tree("n >> r"), ["L + 1", "2.01 * P", "4.01 * P"]);
    assert_eq!(
        tree("((n - 1) >> (r + 1)) + 1"),
        ["L + 1", "2 * P", "2.01 * P"]
    );
    assert_eq!(tree("2 ** r"), ["L + 1", "2 * P", "2.01 * P"]);
}

#[test]
fn the_definition_of_l_is_known_again() {
    let stages = json!([leaves(), pairs(USUAL_L, "1 << (L - 1 - r)")]);
    assert_eq!(bounds(USUAL_L, stages)[0], "L + 1");
}

#[test]
fn opposite_gates_share_a_span() {
    // Up to L = 3 there are 10 gates, with 0, 1, …, 9 wires.
    let stages = one_family("10*max(4 - L, 0)", &[("i0", 1)]);
    assert_eq!(bounds("max(len(n - 1), 3)", stages)[2], "45");
}

#[test]
fn a_bound_does_not_vanish_where_l_is_zero() {
    let layers = || json!([leaves(), pairs("L", "n")]);
    assert_eq!(bounds(USUAL_L, layers())[1], "2 * P * (L + 1)");
    assert_eq!(bounds("max(len(n - 1), 3)", layers())[1], "1.09 * P * L");
}

#[test]
fn other_logarithms() {
    let wires = |logarithm| bounds(logarithm, one_family("1", &[("n", 1)]))[2].clone();
    assert_eq!(wires("len(n)"), "1.01 * P");
    assert_eq!(wires("len(n - 1) + 1"), "0.51 * P");
    assert_eq!(wires("max(0, len(n - 1) - 2)"), "4.01 * P");
}

#[test]
fn roots_and_logarithms_keep_their_exponents() {
    let gates = |shape| bounds("max(len(n - 1), 1)", one_family(shape, &[("1", 1)]))[1].clone();
    assert!(gates("n >> (len(n) // 3)").ends_with(" * P**(2/3)"));
    assert!(gates("1 << len(L + 4)").ends_with(" * L"));
    assert!(gates("mul(L, L + 1)").ends_with(" * L**2"));
    assert!(gates("3 ** ((2*len(L) + 2) // 3)").ends_with(" * L**2"));
    assert!(gates("len(L)").ends_with(" * L"));
    assert_eq!(gates("min(n, (n - 2) % 8 + 2)"), "11");
}

#[test]
fn what_grows_only_on_long_inputs_is_counted() {
    let found = bounds("max(len(n - 1), 1)", one_family("n >> 100", &[("n", 1)]));
    assert_eq!(found[2], "0.01 * P**2");
}

#[test]
fn any_power_of_n_is_enough_inputs() {
    for inputs in ["3*n", "(n + 1) // 2", "1 << (L // 5)", "max(n - 100, 1)"] {
        let mut schema = schema(USUAL_L, one_family("1", &[("n", 1)]));
        schema.inputs = inputs.parse().unwrap();
        assert_eq!(schema.check().unwrap().gates, "3", "{inputs}");
    }
}

/// The exact sum of these coefficients would have a denominator of 100,000 bits.
#[test]
fn many_divisors_leave_the_constant_short() {
    let shape = |at: i64| json!([format!("n // {}", (1 << 62) + 2 * at + 1)]);
    let families = Value::from_iter((0..2000).map(|at| family("or", shape(at), json!([]))));
    let bounds = schema(USUAL_L, json!([stage("1", families)])).check();
    assert_eq!(bounds.unwrap().gates, "2 * P");
}

#[test]
fn spans_that_are_quick_to_divide_by() {
    for spans in [
        &[("n", 1), ("3 << L", 1)][..],
        &[("L + 1", 2), ("max(1 << L, 4)", 1)],
        &[("n", 1), ("4", 3)],
        &[("L", 1), ("len(L)", 3), ("L + 1", 1)],
    ] {
        bounds(USUAL_L, one_family("1", spans));
    }
}

#[test]
fn operations_that_are_quick_on_any_number() {
    for index in [
        "mul(3, i0)",
        "digit(L, 3, i0)",
        "bit(n, i0)",
        "digit(i0, 8, n)",
        "i0 // 1000003",
        "low(i0, L)",
    ] {
        let rules = json!([rule(&[], json!(["input", index]))]);
        let stages = json!([stage("1", json!([family("or", json!(["n"]), rules)]))]);
        schema(USUAL_L, stages).check().unwrap();
    }
}

/// The port `table` is copied through one gate a round, and `x` passes through three.
fn level(repeat: &str) -> Value {
    let reading = |sources: &[Value]| {
        let rules = Vec::from_iter(sources.iter().map(|source| rule(&[], source.clone())));
        family("or", json!([]), json!(rules))
    };
    let families = json!([
        reading(&[json!(["port", "table"])]),
        reading(&[json!(["port", "x", "0"]), json!(["port", "table"])]),
        reading(&[json!(["gate", 1])]),
        reading(&[json!(["gate", 2])]),
    ]);
    let table = json!({"shape": [], "source": ["gate", 0]});
    let x = json!({"shape": ["1"], "source": ["gate", 3]});
    stage_with_ports(repeat, families, json!({"table": table, "x": x}))
}

#[test]
fn a_table_delays_what_reads_it() {
    let copy = json!([family(
        "or",
        json!([]),
        json!([rule(&[], json!(["port", "table"]))])
    )]);
    let port = json!({"table": {"shape": [], "source": ["gate", 0]}});
    let table = || stage_with_ports("5*L", copy.clone(), port.clone());
    assert_eq!(
        bounds(USUAL_L, json!([leaves(), table(), level("L")]))[0],
        "8*L + 1"
    );
}

#[test]
fn a_stage_may_have_no_rounds() {
    let depth = |repeat| {
        let stages = json!([leaves(), pairs("7", "1"), level(repeat), pairs("1", "1")]);
        bounds("max(len(n - 1), 3)", stages)[0].clone()
    };
    assert_eq!(depth("L - 3"), "3*L");
    assert_eq!(depth("0"), "9");
    assert_eq!(depth("max(5 - L, 0)"), "15");
    assert_eq!(depth("L // 2"), "1.5*L + 10.5");
}

/// `x` becomes `y` through one gate, and `y` becomes `x` through three.
#[test]
fn a_round_gains_the_average_over_a_cycle() {
    let copy = |source| family("or", json!([]), json!([rule(&[], source)]));
    let sources = [
        json!(["port", "x"]),
        json!(["port", "y"]),
        json!(["gate", 1]),
        json!(["gate", 2]),
    ];
    let port = |family| json!({"shape": [], "source": ["gate", family]});
    let ports = json!({"x": port(3), "y": port(0)});
    let stages = json!([stage_with_ports("L + 1", json!(sources.map(copy)), ports)]);
    assert_eq!(bounds(USUAL_L, stages)[0], "2*L + 4");
}
