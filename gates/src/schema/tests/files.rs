//! Each fault of a file is refused, with its place.

use serde_json::{Value, json};

use super::{family, of_stages, read, stage};
use crate::schema::Schema;

const RULE: &str = "/stages/0/families/1/rules/0";

fn sound() -> Value {
    let spans = json!([{"length": "i0", "weight": 1}]);
    let families = json!([
        family(json!(["n"]), json!([]), json!(["input", "i0"])),
        family(json!(["n", "s"]), spans, json!(["gate", 0, "j0"])),
    ]);
    let ports = json!({"y": {"shape": ["n"], "source": ["gate", 1, "i0", "0"]}});
    let mut stage = stage(families, ports);
    stage["sizes"] = json!([["s", "1 << L"]]);
    of_stages(json!([stage]))
}

/// The sound schema, with one value replaced.
fn altered(path: &str, value: Value) -> Value {
    let mut schema = sound();
    *schema.pointer_mut(path).unwrap() = value;
    schema
}

fn assert_refused(path: &str, value: Value, place: &str, cause: &str) {
    let fault = Schema::from_json(&altered(path, value).to_string()).unwrap_err();
    assert_eq!(fault.place, place, "{fault}");
    assert!(fault.cause.contains(cause), "{fault}");
}

#[test]
fn faults_of_the_head() {
    for (path, value, place, cause) in [
        ("/schema", json!(2), "the schema", "version 1"),
        ("/circuit", json!("a\nb"), "the schema", "control character"),
        ("/stages", json!([]), "the schema", "no stage"),
        ("/inputs", json!(3), "the schema", "a sum in quotes"),
        ("/L", json!("L"), "key \"L\"", "\"L\" is not defined"),
        ("/stages/0", json!(1), "stage 0", "an object"),
        ("/stages/0", json!({}), "stage 0", "is missing"),
        ("/stages/0", json!({"zero": 1}), "stage 0", "unknown key"),
    ] {
        assert_refused(path, value, place, cause);
    }
    let place = "stage 0 \"main\", key \"repeat\"";
    assert_refused("/stages/0/repeat", json!("r"), place, "not defined");
}

#[test]
fn faults_of_the_json() {
    let text = sound().to_string();
    for (text, cause) in [
        (
            text.replace("\"ports\":{", "\"ports\":{\"y\":1,"),
            "repeated",
        ),
        (text[..100].to_owned(), "line 1 column 100"),
        ("[".repeat(100_000), "recursion limit"),
        (" ".repeat(17 << 20), "16 MiB"),
    ] {
        let fault = Schema::from_json(&text).unwrap_err();
        assert!(fault.cause.contains(cause), "{fault}");
    }
}

#[test]
fn faults_of_a_definition() {
    for name in ["n", "L", "r", "i0", "j12", "i01", "low", "lambda", "None"] {
        let place = format!("stage 0 \"main\", the definition of {name:?}");
        assert_refused("/stages/0/sizes/0/0", json!(name), &place, "reserved");
    }
    let place = "stage 0 \"main\", the definition of \"s\"";
    assert_refused("/stages/0/parameters", json!({"s": "1"}), place, "twice");
    assert_refused("/stages/0/sizes/0/1", json!("s"), place, "not defined");
    assert_refused("/stages/0/sizes/0/1", json!("i0"), place, "not defined");
    let place = "stage 0 \"main\", the definition of \"_s\"";
    assert_refused("/stages/0/sizes/0/0", json!("_s"), place, "ASCII letter");
    let long_name = altered("/stages/0/sizes/0/0", json!("s".repeat(1001)));
    let fault = Schema::from_json(&long_name.to_string()).unwrap_err();
    assert_eq!(fault.cause, "the name has more than 1000 bytes");
}

#[test]
fn faults_of_a_family() {
    let triangle = |column, offset| json!({"row": 0, "column": column, "offset": offset});
    for (key, value, cause) in [
        ("type", json!("input"), "\"majority\""),
        ("type", json!("not"), "one rule, with no spans"),
        ("shape", json!(["n", "i0"]), "not defined"),
        ("shape", json!(vec!["1"; 33]), "32 axes"),
        ("triangle", triangle(0, "0"), "two different axes"),
        ("triangle", triangle(2, "0"), "two different axes"),
        ("triangle", triangle(1, "i0"), "not defined"),
    ] {
        let path = format!("/stages/0/families/1/{key}");
        assert_refused(&path, value, "stage 0 \"main\", family 1", cause);
    }
}

#[test]
fn faults_of_a_rule_or_a_port() {
    let nested = (0..101).fold(json!(0), |inner, _| json!(["if", "0", inner, 1]));
    for (key, value, cause) in [
        ("spans/0/weight", json!(0), "weight 0"),
        ("spans/0/weight", json!(1.5), "an integer"),
        ("spans/0/length", json!("j0"), "not defined"),
        ("source", json!(["input", "i2"]), "not defined"),
        ("source", json!(["input", "j1"]), "not defined"),
        ("source", json!(["input", "i0 * i1"]), "\"i0 * i1\""),
        ("source", json!(["gate", 1, "0", "0"]), "not an earlier one"),
        ("source", json!(["gate", 0]), "0 indices"),
        ("source", json!(["port", "y"]), "\"y\" with 0 axes"),
        ("source", json!(["port", "z", "0"]), "\"z\" with 1 axes"),
        ("source", json!(["if", "0", 1]), "a list of 3"),
        ("source", json!(2), "not 2"),
        ("source", nested, "100 choices"),
    ] {
        let place = "stage 0 \"main\", family 1, rule 0";
        assert_refused(&format!("{RULE}/{key}"), value, place, cause);
    }
    let place = "stage 0 \"main\", port \"y\"";
    let source = json!(["port", "y", "0"]);
    assert_refused("/stages/0/ports/y/source", source, place, "cannot read");
}

#[test]
#[ignore = "slow: expands 15 faulty schemas at n = 2^20"]
fn faults_that_show_only_at_some_n() {
    let expand = |path: &str, sum: &str| {
        let fault = read(&altered(path, json!(sum))).expand(1 << 20);
        fault.unwrap_err().to_string()
    };
    for (path, sum, message) in [
        ("/inputs", "1 - n", "at least one input"),
        ("/inputs", "1 << 3*L", "key \"inputs\": a length"),
        ("/stages/0/repeat", "0", "no stage has a round"),
        ("/stages/0/repeat", "n", "its 1048576 rounds"),
        ("/stages/0/repeat", "1 << 64", "too many rounds"),
        ("/stages/0/sizes/0/1", "1 << n", "round 0, the definition"),
        ("/stages/0/sizes/0/1", "1 << 60", "family 1: a length"),
    ] {
        let fault = expand(path, sum);
        assert!(fault.contains(message), "{fault}");
    }
    for (key, sum, cause) in [
        ("spans/0/length", "i0 // 2", "affine"),
        ("spans/0/length", "min(i0, 3)", "affine"),
        ("spans/0/length", "i0 - i1", "the span j0 can be negative"),
        ("source/2", "j0 << 50", "2^59"),
        ("source/2", "1 << j0", "2^59"),
        ("source/2", "9223372036854775807 * j0", "2^59"),
        ("source/2", "i0 >> j0 - 1", "may be negative"),
        ("source/2", "mul(i0, j0)", "too many cases"),
    ] {
        let fault = expand(&format!("{RULE}/{key}"), sum);
        assert!(fault.starts_with("stage 0 \"main\", round 0, family 1, rule 0: "));
        assert!(fault.contains(cause), "{fault}");
    }
}
