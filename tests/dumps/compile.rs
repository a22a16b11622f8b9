//! What `compile` refuses, and what it does to files that are already there.

use std::fs;
use std::io::{BufRead, BufReader};

use crate::common::{assert_refused, attempt, command, compile, output, text};

#[test]
fn a_refusal_gives_its_reason_and_touches_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (options, name, reason) in [
        ("-n 256", "c.jsonl", "--force"),
        ("-n 256", "c.aig", "would take about"),
        ("-n 256 --draw gates", "c.dot", "would take about"),
        ("-n 256 --simplify --memory 3GB", "c.blif", "of memory"),
        ("-n 4 --simplify", "c.circuit", "no families"),
        ("-n 4 --shard 1/2", "c.cnf", "jsonl only"),
        ("-n 4 --shard 0/2", "c.jsonl", "K from 1 to N"),
        ("-n 4 --draw blocks", "c.v", "dot only"),
        ("-n 4", "c.txt", "--format"),
        ("-n 0", "c.jsonl", "between 1 and"),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, "precious").unwrap();
        assert_refused(&format!("compile {options} -o"), &[text(&path)], reason);
        assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
    }
    let missing = folder.path().join("missing/c.jsonl");
    assert_refused("compile -n 4 -o", &[text(&missing)], "cannot write");
}

#[test]
fn a_killed_dump_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.cnf");
    fs::write(&path, "precious").unwrap();
    let mut child = command(&["compile", "-n", "128", "--force", "-o", text(&path)])
        .spawn()
        .unwrap();
    // The circuit is announced once the target is open.
    let mut messages = BufReader::new(child.stderr.take().unwrap()).lines();
    let first = messages.next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first.unwrap().unwrap().starts_with("C_128"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "precious");
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let real = folder.path().join("real");
    fs::write(&real, "old").unwrap();
    std::os::unix::fs::symlink(&real, folder.path().join("link.jsonl")).unwrap();
    assert!(compile(&folder, "-n 2", "link.jsonl").is_symlink());
    assert_eq!(
        fs::read_to_string(real).unwrap(),
        output("compile -n 2 -o -", &[])
    );
}

#[test]
fn a_closed_pipe_ends_the_dump_quietly() {
    let mut child = command(&["compile", "-n", "64", "-o", "-"])
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let ended = child.wait_with_output().unwrap();
    assert!(ended.status.success());
    assert_eq!(String::from_utf8_lossy(&ended.stderr).lines().count(), 1);
}

#[test]
fn simplifying_reports_both_sizes() {
    let summary = attempt("compile -n 4 --simplify -o -", &[]).stderr;
    assert!(summary.starts_with("C_4 of G(1,2): ") && summary.contains("\nsimplified: "));
}

#[test]
fn majority_is_lowered_to_at_most_two_nodes_a_wire() {
    let folder = tempfile::tempdir().unwrap();
    for options in ["-n 24", "-n 8 --general --nodes 24 -g G(1,3)"] {
        let aiger = fs::read(compile(&folder, options, "c.aig")).unwrap();
        let header = aiger.lines().next().unwrap().unwrap();
        let nodes: u64 = header.rsplit(' ').next().unwrap().parse().unwrap();
        assert!(
            nodes
                <= 2 * crate::common::measure(options)[0]["wires"]
                    .as_u64()
                    .unwrap()
        );
    }
}

/// The limit on address space is less than half of what the explicit DAG of this circuit takes.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow: writes a dump of 14 million wires"]
fn dumps_are_streamed() {
    let script = "ulimit -v 150000 && exec \"$0\" compile -n 64 --format jsonl -o -";
    let status = std::process::Command::new("sh")
        .args(["-c", script, env!("CARGO_BIN_EXE_britton")])
        .stdout(std::process::Stdio::null())
        .output();
    assert!(status.unwrap().status.success());
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "slow: builds a DAG of 14 million wires"]
fn c_64_is_evaluated_as_an_explicit_dag_within_4_gb() {
    let (words, verdicts) = crate::common::hard_words(64);
    let script = "ulimit -v 3900000 && exec \"$0\" run -n 64 --exact --explicit --threads 1 \"$@\"";
    let mut shell = std::process::Command::new("sh");
    let ended = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_britton")])
        .args(words)
        .output()
        .unwrap();
    let lines = ended
        .stdout
        .lines()
        .map(|line| line.unwrap().starts_with("trivial"));
    assert_eq!(lines.collect::<Vec<_>>(), verdicts);
}
