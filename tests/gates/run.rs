//! `britton run` from outside: its choice of circuits, the order of its answers, its traces, and what
//! it refuses.

use crate::common::{Run, britton};

pub(super) fn run(options: &[&str], words: &str) -> Run {
    britton(&[&["run", "-"], options].concat(), words)
}

/// The lengths of the circuits that were named.
fn lengths(run: &Run) -> Vec<&str> {
    run.stderr
        .lines()
        .filter_map(|line| line.strip_prefix("C_")?.split(' ').next())
        .collect()
}

#[test]
fn short_words_share_a_long_word_s_circuit_only_in_spare_lanes() {
    let words = |short| "a^40\n".to_owned() + &"baBT\n".repeat(short);
    assert_eq!(lengths(&run(&[], &words(63))), ["40"]);
    let many = run(&[], &words(64));
    assert_eq!(lengths(&many), ["40", "4"]);
    assert_eq!(
        many.column(0),
        [&["nontrivial"][..], &["trivial"; 64]].concat()
    );
    assert_eq!(lengths(&run(&["-n", "41"], &words(64))), ["41"]);
}

#[test]
#[ignore = "slow: sends 40,000 words through `run` twice"]
fn a_long_stream_is_answered_in_order() {
    let words = britton(&["sample", "-n", "20", "--count", "40000"], "").stdout;
    let solved = britton(&["solve", "-"], &words).stdout;
    for threads in ["1", "2"] {
        assert!(run(&["--threads", threads], &words).stdout == solved);
    }
}

#[test]
fn a_bad_or_long_line_costs_only_itself() {
    let run = run(&["-n", "8"], "aA\nax\na^9\n1\nt^(2^99) b\nb\n");
    assert_eq!(
        run.column(0),
        [
            "trivial",
            "error",
            "error",
            "trivial",
            "error",
            "nontrivial"
        ]
    );
    assert!(
        run.stderr
            .contains("<stdin>:3:1: written out, the word has more than the 8")
    );
    assert_eq!(run.status, Some(2));
}

#[track_caller]
fn assert_past_a_limit(options: &[&str], need: &str) {
    let run = run(&[options, &["--memory", "3.5GB"]].concat(), "aA\n");
    assert_eq!((run.status, &run.stdout[..]), (Some(2), ""));
    let refusal = format!("{need}, and the limit is");
    assert!(run.stderr.contains(&refusal), "{}", run.stderr);
}

#[test]
fn a_circuit_past_the_limits_is_refused() {
    assert_past_a_limit(&["-n", "32768", "--exact"], "hours");
    assert_past_a_limit(&["-n", "256", "--nodes", "64", "--explicit"], "of memory");
}

#[test]
fn a_word_whose_circuit_is_refused_costs_only_itself() {
    let run = run(&["--memory", "1MB"], "aA\n(ab)^64\n");
    assert_eq!(run.status, Some(2));
    assert_eq!(run.column(0), ["trivial", "error"]);
}

#[test]
#[ignore = "slow: lays out simulations of 40,000 letters"]
fn very_long_circuits_are_refused_for_their_memory() {
    assert_past_a_limit(&["-n", "40000", "--nodes", "96"], "of memory");
    let run = run(&["--memory", "3.5GB"], "aA\n(ab)^20000\n");
    assert_eq!(
        (run.status, run.column(0)),
        (Some(2), vec!["trivial", "error"])
    );
}

#[test]
fn a_saved_circuit_brings_its_group() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c8.circuit");
    let path = path.to_str().unwrap();
    britton(&["compile", "-g", "1,3", "-n", "8", "-o", path], "");
    let words = "taTAAA\ntaTAA\n";
    assert_eq!(
        run(&["--circuit", path], words).column(0),
        ["trivial", "nontrivial"]
    );
    let other = run(&["--circuit", path, "-g", "1,2"], words);
    assert!(other.status == Some(2) && other.stderr.contains("for G(1,3), not for G(1,2)"));
    std::fs::write(path, "words").unwrap();
    assert_eq!(run(&["--circuit", path], words).status, Some(2));
}

#[test]
fn every_level_of_a_trace_multiplies_out_to_the_word() {
    let cases: [&[&str]; 6] = [
        &["-g", "1,2", "-n", "32"],
        &["-g", "1,2", "-n", "32", "--general", "--nodes", "32"],
        &["-g", "1,-2", "-n", "32", "--mirror"],
        &["-g", "2,-4", "-n", "16"],
        &["-g", "3,-3", "-n", "16"],
        &["-g", "1,3", "-n", "16", "--explicit"],
    ];
    for options in cases {
        let sample = britton(&[&["sample", "--count", "64"], &options[..4]].concat(), "").stdout;
        let trace = run(&[options, &["--trace"]].concat(), &sample).stderr;
        let mut equations = String::new();
        let mut words = sample.lines();
        let mut word = "";
        for line in trace
            .lines()
            .filter_map(|line| line.strip_prefix("  level "))
        {
            let (number, segments) = line.split_once(": ").unwrap();
            if number == "1" {
                word = words.next().unwrap();
            }
            equations += &format!("({}) = {word}\n", segments.replace(" | ", ")("));
        }
        let mirror = options
            .iter()
            .copied()
            .filter(|&option| option == "--mirror");
        let solve: Vec<_> = ["solve", "-", "-g", options[1]]
            .into_iter()
            .chain(mirror)
            .collect();
        let solved = britton(&solve, &equations);
        assert!(words.next().is_none() && solved.column(0).len() >= 128);
        assert_eq!(
            solved
                .stdout
                .lines()
                .find(|line| !line.starts_with("trivial")),
            None
        );
    }
}
