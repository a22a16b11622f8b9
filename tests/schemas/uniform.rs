//! `--uniform` and `britton schema`: the built-in schemas through the commands.

use std::fs;

use tempfile::TempDir;

use crate::common::{
    assert_refused, attempt, britton, compile, hard_words, measure, objects, output, text,
};

#[test]
fn the_printed_schema_and_the_saved_circuit_are_the_built_in_one() {
    let folder = TempDir::new().unwrap();
    let schema = folder.path().join("g12.json");
    fs::write(&schema, output("schema", &[])).unwrap();
    let built_in = compile(&folder, "--uniform -n 11", "built-in.circuit");
    let choice = format!("--schema {} -n 11", text(&schema));
    let from_file = compile(&folder, &choice, "from-file.circuit");
    assert!(fs::read(&built_in).unwrap() == fs::read(from_file).unwrap());

    let (words, verdicts) = hard_words(11);
    for choice in [&["--uniform"][..], &["--circuit", text(&built_in)]] {
        let run = britton(&[&["run", "-"], choice].concat(), words.join("\n"));
        let answers = Vec::from_iter(run.column(0).iter().map(|&x| x == "trivial"));
        assert_eq!(answers, verdicts, "{}", run.stderr);
        assert!(run.stderr.starts_with("U_"), "{}", run.stderr);
    }
}

#[test]
fn a_run_takes_neither_a_budget_nor_towers() {
    let run = attempt("run --uniform", &["a^(2^80)", "a^60000"]);
    assert_eq!((run.status, run.column(0)), (Some(2), vec!["error"; 2]));
    assert!(run.stderr.contains("written out"), "{}", run.stderr);
    assert!(run.stderr.contains("simulating U_60000 of G(1,2) would"));
}

#[test]
fn a_block_has_the_size_of_the_next_power_of_two() {
    let folder = TempDir::new().unwrap();
    for block in "count iterated-addition sort compact compare update-nodes".split(' ') {
        let rounded = measure(&format!("--block {block} --uniform -n 3"));
        let known = measure(&format!("--block {block} -n 4"));
        assert_eq!(rounded[0]["inputs"], known[0]["inputs"], "{block}");
        let saved = compile(
            &folder,
            &format!("--block {block} --uniform -n 3"),
            "u.circuit",
        );
        let counts = output("verify --count 64 --circuit", &[text(&saved)]);
        assert!(counts.starts_with("inputs: 64"), "{block}: {counts}");
    }
    let line = "run --uniform --block iterated-addition";
    let run = attempt(line, &["13", "29", "7"]);
    assert_eq!(run.stdout, "sum\t49\n");
    assert!(
        run.stderr
            .starts_with("U_8 of iterated-addition for G(1,2)")
    );
    assert_refused(line, &["-n", "3", "13", "29"], "these need");
}

#[test]
fn the_output_has_a_name_at_2_to_the_1000() {
    let line = "gate --uniform -n 2^1000 --json --input 0";
    let root = &objects(&output(line, &["output[0]"]))[0];
    let name = root["input_name"].as_str().unwrap();
    assert_eq!(objects(&output(line, &[name]))[0]["name"], name);
}

#[test]
fn what_needs_known_sizes_is_refused() {
    for line in [
        "measure -n 8 --nodes 20",
        "measure -n 8 --towers 4",
        "measure -n 8 --reduced",
        "measure -n 8 --shallow",
        "measure -n 8 --conjugacy",
        "measure -n 8 --conjugate-to a",
        "measure -n 8 -g BS(2,4)",
        "measure -n 8 --block modulo",
        "measure -n 8 --block sort --nodes 3",
        "run --trace a",
        "explain a",
        "reduce --gates a",
        "conjugate --gates a b",
    ] {
        assert_refused(line, &["--uniform"], "needs known sizes");
    }
    assert_refused("measure -n 8 --uniform --general", &[], "means nothing");
    assert_refused("schema -g BS(2,4)", &[], "needs known sizes");
}
