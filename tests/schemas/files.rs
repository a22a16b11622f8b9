//! `--schema FILE`: a user's own family through every command, and files that are bad.

use std::fs;
use std::path::PathBuf;

use num_bigint::BigUint;
use serde_json::json;
use tempfile::TempDir;

use crate::common::{
    Dump, assert_refused, attempt, britton, compile, measure, objects, output, text,
};

const PARITY: &str = include_str!("../../examples/parity.json");
const CHOICE: &str = "--schema examples/parity.json";

fn save(folder: &TempDir, bytes: impl AsRef<[u8]>) -> PathBuf {
    let path = folder.path().join("schema.json");
    fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn a_family_runs_on_bits_and_is_saved_and_loaded() {
    let folder = TempDir::new().unwrap();
    let saved = compile(&folder, &format!("{CHOICE} -n 5"), "parity.circuit");
    let from_saved = format!("--circuit {}", text(&saved));
    let shallow = compile(&folder, &format!("{from_saved} --shallow"), "flat.circuit");
    let rows = Vec::from_iter((0..32u32).map(|row| format!("{row:05b}")));
    let expected = Vec::from_iter((0..32u32).map(|row| (row.count_ones() % 2).to_string()));
    for choice in [
        format!("{CHOICE} -n 5"),
        from_saved,
        format!("--circuit {}", text(&shallow)),
    ] {
        let run = attempt(&format!("run {choice} --bits {}", rows.join(" ")), &[]);
        assert_eq!(run.column(0), expected, "{}", run.stderr);
        assert!(run.stderr.starts_with("U_5 of parity"), "{}", run.stderr);
    }
    assert_refused(
        "gate 0.0.3[] --circuit",
        &[text(&saved)],
        "only in a schema",
    );
}

#[test]
fn a_family_is_measured_at_several_lengths() {
    let rows = measure(&format!("{CHOICE} -n 1,100,1099511627776"));
    for (row, n) in rows.iter().zip([1u64, 100, 1 << 40]) {
        assert_eq!(row["gates"], 2 + (n + 1) + 2 * n.div_ceil(2) + 1);
        assert_eq!((&row["inputs"], &row["group"]), (&json!(n), &json!(null)));
    }
    assert_eq!(rows.len(), 3);
    let family = output(&format!("family {CHOICE} -n 5 4"), &[]);
    assert!(family.starts_with("F4[i0] = NOT(F3[2*i0 + 1])"), "{family}");
}

#[test]
fn names_agree_with_the_dump() {
    let dump = Dump::of(&format!("{CHOICE} -n 3"));
    let names = "input[0] input[1] input[2] 0 1 0.0.0[0] 0.0.0[1] 0.0.0[2] 0.0.0[3] \
        0.0.1[0] 0.0.1[1] 0.0.2[0] 0.0.2[1] 0.0.3[]";
    let names = Vec::from_iter(names.split(' '));
    let asked = &names[5..];
    let answers = objects(&output(
        &format!("gate {CHOICE} -n 3 --json --inputs"),
        asked,
    ));
    assert_eq!(answers.len(), dump.gates[2..].len());
    for (answer, gate) in answers.iter().zip(&dump.gates[2..]) {
        let inputs = Vec::from_iter(gate.inputs.iter().map(|&id| names[id]));
        assert_eq!(answer["name"], names[gate.id]);
        assert_eq!(answer["type"], gate.kind);
        assert_eq!(answer["input_names"], json!(inputs));
    }
}

#[test]
fn names_work_where_no_circuit_can_be_built() {
    let n = (BigUint::from(1u8) << 1000u32) + 1u8;
    let last = &n - 1u8;
    let line = format!("gate {CHOICE} -n 2^1000+1 --json --input {last}");
    let run = attempt(&line, &["0.0.0[9]", "0.0.1[0]", "0.1.0[0]"]);
    let answers = objects(&run.stdout);
    assert_eq!(answers[0]["fan_in"].to_string(), (n * 2u8).to_string());
    assert_eq!(answers[0]["input_name"], format!("input[{last}]"));
    assert_eq!(answers[1]["input_name"], json!(null));
    assert!(run.stderr.contains("has fan-in 1") && run.stderr.contains("no round 1"));
    assert_eq!(run.status, Some(2));

    assert_refused(&line, &["5"], "by its name");
    assert_refused(&line, &["0.0[1]"], "a name such as");
    let line = format!("gate {CHOICE} output[0] -n");
    assert_refused(&line, &["2^(2^80)"], "below 2^16384");
}

#[test]
fn a_file_reads_alike_however_an_editor_saves_it() {
    let folder = TempDir::new().unwrap();
    let windows = format!("\u{feff}{}", PARITY.replace('\n', "\r\n"));
    let wide = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(windows.encode_utf16().flat_map(bytes));
    let clean = output(&format!("family -n 4 {CHOICE}"), &[]);
    for bytes in [
        windows.clone().into_bytes(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
    ] {
        let path = save(&folder, bytes);
        assert_eq!(output("family -n 4 --schema", &[text(&path)]), clean);
    }
}

#[test]
fn a_bad_file_is_refused_with_its_place() {
    let folder = TempDir::new().unwrap();
    let words = r#""word-problem", "group": "G(1,2)""#;
    let solitar = r#""word-problem", "group": "BS(2,4)""#;
    let count = r#""block", "block": "count""#;
    for (old, new, reason) in [
        ("2*i0 + 1", "n*i0", "family 1, rule 0: \"source\": in the"),
        ("\"ports\"", "\"port\"", "unknown key \"port\""),
        ("\"rules\": [\n", "\"rules\": [,", "line 13"),
        ("(n + 1) // 2", "1 << (1 << 40)", "definition of \"half\""),
        ("\"parity\"", "\"=1+1\"", "is no name"),
        ("\"odd\"", "\"<b>\"", r#"port "<b>": "<b>" is no name"#),
        ("\"any\"", "\"-any\"", "family 3: the name of a block"),
        (
            r#"{"shape": [],"#,
            r#"{"shape": [], "x": 0,"#,
            "port \"odd\"",
        ),
        ("\"parity\"", "\"word-problem\"", "needs the key \"group\""),
        ("\"parity\"", words, "has 3n inputs"),
        ("\"parity\"", solitar, "key \"group\": expected a group G"),
        ("\"parity\"", count, "axes of count[1, 4, 1]"),
        ("\"parity\"", r#""block", "block": "x""#, "no such block"),
        ("\"parity\"", r#""block", "block": "sort""#, "built-in one"),
    ] {
        assert!(PARITY.contains(old), "{old}");
        let path = save(&folder, PARITY.replace(old, new));
        assert_refused("measure -n 4 --schema", &[text(&path)], reason);
    }
    assert_refused("measure -n 4 --schema", &["missing.json"], "missing.json: ");
}

#[test]
fn a_block_from_a_file_needs_all_outputs_of_the_built_in_one() {
    let folder = TempDir::new().unwrap();
    let compare = output("schema --block compare", &[]);
    let path = save(&folder, &compare);
    let results = output("run 1 2 --schema", &[text(&path)]);
    assert_eq!(results, "less\tyes\nequal\tno\ngreater\tno\n");

    let path = save(&folder, compare.replace("\"less\"", "\"fewer\""));
    assert_refused("run 1 2 --schema", &[text(&path)], "of less equal greater");
}

#[test]
fn what_a_family_cannot_do_is_refused() {
    for (line, reason) in [
        ("run -n 4 ab", "`run --bits`"),
        ("run --bits 01", "needs a length"),
        ("verify -n 4", "nothing to check"),
        ("measure -n 0", "at least 1"),
        ("measure -n 4 -g 1,3", "a schema for no group"),
        ("measure -n 4 --block sort", "the schema of U_n of parity"),
        ("measure -n 4 --nodes 9", "--nodes needs known sizes"),
    ] {
        assert_refused(&format!("{line} {CHOICE}"), &[], reason);
    }
}

#[test]
fn the_check_prints_bounds_or_exits_with_2() {
    let bounds = output("schema --check examples/parity.json --json", &[]);
    let piped = britton(&["schema", "--json", "--check", "-"], PARITY);
    assert_eq!(piped.stdout, bounds);
    let plain = output("schema --check examples/parity.json", &[]);
    for key in ["depth", "gates", "wires"] {
        let bound = &objects(&bounds)[0][key];
        assert!(plain.contains(&format!("{key} <= {}\n", bound.as_str().unwrap())));
    }
    let product = PARITY.replace("2*i0 + 1", "mul(i0, i0)");
    let run = britton(&["schema", "--check", "-"], product);
    assert_eq!((run.status, &run.stdout[..]), (Some(2), ""));
    assert!(run.stderr.contains("mul(i0, i0)"), "{}", run.stderr);
    assert_refused("schema -g 1,3 --check examples/parity.json", &[], "no file");
}
