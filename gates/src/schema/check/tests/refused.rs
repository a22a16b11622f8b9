//! What is not DLOGTIME by its form is refused, with the place, the sum and the reason.

use serde_json::{Value, json};

use super::{USUAL_L, family, rule, stage_with_ports, text};
use crate::schema::Schema;

const STILL_UNIFORM: &str = "FO[<, BIT]-uniform all the same";

fn refusal(logarithm: &str, stage: Value) -> String {
    let schema = Schema::from_json(&text(logarithm, json!([stage])));
    schema
        .and_then(|schema| schema.check())
        .unwrap_err()
        .to_string()
}

/// A stage of one family of n × n gates.
fn stage(repeat: &str, spans: &[(&str, u32)], index: &str) -> Value {
    let rules = json!([rule(spans, json!(["input", index]))]);
    let families = json!([family("or", json!(["n", "n"]), rules)]);
    let mut stage = stage_with_ports(repeat, families, json!({}));
    stage["sizes"] = json!([["s1", "1 << L"]]);
    stage
}

fn of_index(index: &str) -> String {
    refusal(USUAL_L, stage("L", &[], index))
}

fn of_spans(spans: &[(&str, u32)]) -> String {
    refusal(USUAL_L, stage("1", spans, "0"))
}

fn of_parameter(value: &str) -> String {
    let mut stage = stage("1", &[], "0");
    stage["parameters"] = json!({"p": value});
    refusal(USUAL_L, stage)
}

#[track_caller]
fn assert_says(refusal: String, reason: &str) {
    assert!(refusal.contains(reason), "{refusal}");
    assert!(!refusal.contains(STILL_UNIFORM), "{refusal}");
}

#[track_caller]
fn assert_is_slow(refusal: String, reason: &str) {
    assert!(refusal.contains(reason), "{refusal}");
    assert!(refusal.ends_with(STILL_UNIFORM), "{refusal}");
}

#[test]
fn a_product_of_two_indices() {
    assert_eq!(
        of_index("mul(i0, i1) + 1"),
        "stage 0 \"only\", family 0, rule 0: in the sum \"mul(i0, i1) + 1\", the product \
         \"mul(i0, i1)\" has an operand that is not shown to be polylogarithmic, so it is not \
         known to take linear time. The schema is FO[<, BIT]-uniform all the same"
    );
    assert_says(of_index("i0*i1"), "\"i0*i1\"");
}

#[test]
fn a_division_by_a_size() {
    assert_says(of_index("i0 // s1"), "\"i0 // s1\"");
    assert_says(of_index("i0 % s1"), "\"i0 % s1\"");
}

#[test]
fn a_shift_by_a_large_number() {
    assert_eq!(
        of_index("1 << i0"),
        "stage 0 \"only\", family 0, rule 0: in the sum \"1 << i0\", the shift \"i0\" is not \
         shown to be O(log n)"
    );
    for index in [
        "1 << (0 - min(0 - i0, 0))",
        "1 << max(i0 - i1, 0)",
        "1 << (i0 >> (L // 2))",
        "1 << (1 << r)",
        "1 << (1 << 2*len(L))",
        "1 << (L << len(len(L)))",
        "1 << (n >> 200)",
        "1 << low(-1, L)",
        "i1 >> i0",
        "low(i1, i0)",
        "3 ** i0",
    ] {
        assert_says(of_index(index), "is not shown to be O(log n)");
    }
}

#[test]
fn a_name_hides_no_large_shift() {
    let mut stage = stage("1", &[], "1 << s1");
    stage["parameters"] = json!({"p": "min(0 - n, 0)"});
    stage["sizes"] = json!([["s1", "-p"]]);
    assert_says(
        refusal(USUAL_L, stage),
        "the shift \"s1\" is not shown to be O(log n)",
    );
}

#[test]
fn a_shift_that_may_be_negative() {
    assert_says(of_index("1 << (L - 2)"), "at least 0 if L = 1 and r = 0");
    for index in [
        "1 << (L - 2 - r)",
        "1 << (1000 - L)",
        "low(n, r - 1)",
        "3 ** -len(L)",
    ] {
        assert_says(of_index(index), "at least 0 for large n");
    }
}

#[test]
fn too_many_rounds() {
    let of_repeat = |repeat| refusal(USUAL_L, stage(repeat, &[], "0"));
    for repeat in ["1 << n", "n", "mul(L, L)", "L << len(L)", "mul(L, len(L))"] {
        assert_says(of_repeat(repeat), "is not shown to be O(log n)");
    }
    assert_says(
        of_repeat("L - 1"),
        "key \"repeat\": the number of rounds \"L - 1\"",
    );
    assert_says(of_repeat("1000000000"), "too large for the checker");
    assert_says(of_repeat("max(9 - L, 0) << 40"), "too many rounds");
}

#[test]
fn slow_arithmetic_on_large_numbers() {
    assert_is_slow(of_parameter("mul(n, n)"), "the definition of \"p\"");
    assert_is_slow(of_parameter("mul(-n, L)"), "the product");
    assert_is_slow(of_index("mul(1 << r, L)"), "the product");
    assert_is_slow(of_index("digit(i0, 3, L)"), "the digit");
    assert_is_slow(of_index("3 ** L"), "the power");
    assert_is_slow(of_index("3 ** (L // 1000)"), "the power");
}

#[test]
fn a_worse_fault_withdraws_the_weaker_uniformity() {
    assert_says(of_index("mul(i0, i1) + (1 << i0)"), "O(log n)");
    assert_says(of_index("mul(i0, i1) + (1 << (L - 2))"), "at least 0");
}

#[test]
fn spans_that_are_slow_to_divide_by() {
    const FORM: &str = "not of the form c·2^s";
    assert_is_slow(of_spans(&[("n", 1), ("n", 1)]), FORM);
    assert_is_slow(of_spans(&[("n", 1), ("L", 1)]), FORM);
    assert_is_slow(of_spans(&[("2", 1), ("s1 - 1", 1)]), FORM);
    assert_is_slow(of_spans(&[("n", 1), ("1 << len(len(L))", 2)]), FORM);
    assert_is_slow(of_spans(&[("L", 3)]), "the span of weight 3");
    assert_is_slow(
        of_spans(&[("len(L)", 3), ("s1", 1)]),
        "polylogarithmically many",
    );
}

#[test]
fn weights_that_count_too_much() {
    assert_says(of_spans(&[("n", 2)]), "the weighted span of length \"n\"");
    assert_says(of_spans(&[("2", 2), ("2", 2)]), "has one too");
}

#[test]
fn a_logarithm_that_is_none() {
    let of_logarithm = |logarithm| refusal(logarithm, stage("1", &[], "0"));
    for logarithm in [
        "n",
        "3",
        "len(len(n))",
        "2*len(n)",
        "min(len(n), 9)",
        "len(n + 1)",
    ] {
        assert_says(of_logarithm(logarithm), "is not shown to be log n");
    }
    assert_says(of_logarithm("len(n - 1) - 1"), "is negative for n = 1");
}

#[test]
fn the_number_of_inputs_is_checked_too() {
    let of_inputs = |inputs: &str| {
        let mut schema = super::schema(USUAL_L, json!([stage("1", &[], "0")]));
        schema.inputs = inputs.parse().unwrap();
        schema.check().unwrap_err().to_string()
    };
    assert_says(of_inputs("1 << n"), "key \"inputs\"");
    assert_says(of_inputs("n - 1"), "at least 1 if L = 0");
    for inputs in [
        "1",
        "L + 1",
        "1 << len(L)",
        "n % 8 + 1",
        "low(n, L // 2) + 1",
    ] {
        assert_says(of_inputs(inputs), "at least a positive power of n");
    }
}

#[test]
fn ports_and_triangles_are_checked_too() {
    let mut with_port = stage("1", &[], "0");
    with_port["ports"] = json!({"x": {"shape": ["n"], "source": ["if", "1 << i0", 0, 1]}});
    assert_says(refusal(USUAL_L, with_port), "port \"x\"");
    let mut with_triangle = stage("1", &[], "0");
    with_triangle["families"][0]["triangle"] = json!({"row": 0, "column": 1, "offset": "1 << n"});
    assert_says(refusal(USUAL_L, with_triangle), "family 0: ");
}

#[test]
fn huge_numbers_overflow_nothing() {
    for value in [
        "1 << 1000*L",
        "L << 9000000000000000000",
        "9000000000000000000 ** (9*len(L))",
    ] {
        assert_says(of_parameter(value), "too large for the checker");
    }
}
