//! `britton run` from outside: its verdicts on the test vectors, its choice of circuits, and what
//! it refuses. The ignored tests take every row; run them with `--release`.

use std::ops::RangeInclusive;

use crate::common::{Run, britton, rows_by_group};

const WORDS: &str = include_str!("../vectors/words.tsv");
const ALIGNED: &str = include_str!("../vectors/aligned.tsv");
const EXTREMAL: &str = include_str!("../vectors/extremal.tsv");

/// The verdicts and the words of a group's rows whose lengths lie in a range.
fn rows(table: &str, group: &str, lengths: RangeInclusive<usize>) -> (Vec<&'static str>, String) {
    let rows = rows_by_group(table).remove(group).unwrap_or_default();
    let rows = rows
        .into_iter()
        .filter(|row| lengths.contains(&row.2.len()));
    let verdict = |trivial| if trivial { "trivial" } else { "nontrivial" };
    rows.map(|(trivial, _, word)| (verdict(trivial), format!("{word}\n")))
        .unzip()
}

fn run(options: &[&str], words: &str) -> Run {
    britton(&[&["run", "-"], options].concat(), words)
}

#[track_caller]
fn check(table: &str, group: &str, lengths: RangeInclusive<usize>, options: &[&str]) {
    let (verdicts, words) = rows(table, group, lengths);
    let run = run(&[&["-g", group], options].concat(), &words);
    assert!(!verdicts.is_empty());
    assert_eq!(run.status, Some(0), "{group}: {}", run.stderr);
    assert_eq!(run.column(0), verdicts, "{group} {options:?}");
}

/// Checks that no answer under a budget is wrong, and says whether only some rows were answered.
fn is_partly_answered(lengths: RangeInclusive<usize>, options: &[&str]) -> bool {
    let mut seen = [false; 2];
    for table in [WORDS, ALIGNED, EXTREMAL] {
        let (verdicts, words) = rows(table, "G(1,2)", lengths.clone());
        let run = run(options, &words);
        assert_eq!((run.status, run.column(0).len()), (Some(0), verdicts.len()));
        for (given, right) in run.column(0).into_iter().zip(verdicts) {
            assert!(given == right || given == "unknown", "{options:?}");
            seen[usize::from(given == right)] = true;
        }
    }
    seen == [true; 2]
}

#[test]
fn short_rows_of_every_group_are_right() {
    for group in rows_by_group(WORDS).into_keys() {
        check(WORDS, group, 1..=16, &[]);
    }
}

#[test]
fn rows_up_to_64_letters_are_right_in_the_exact_circuit() {
    check(WORDS, "G(1,2)", 1..=64, &["--exact"]);
    check(ALIGNED, "G(1,2)", 32..=32, &["--exact"]);
    check(ALIGNED, "G(1,2)", 64..=64, &["--exact", "--threads", "3"]);
}

#[test]
fn the_words_with_the_tallest_heights_are_right_in_the_exact_circuit() {
    for group in rows_by_group(EXTREMAL).into_keys() {
        check(EXTREMAL, group, 1..=32, &["--exact"]);
    }
    check(EXTREMAL, "G(1,2)", 64..=128, &["--exact"]);
}

#[test]
fn the_explicit_dag_and_the_general_level_give_the_same_verdicts() {
    check(WORDS, "G(1,2)", 1..=16, &["--explicit", "-n", "16"]);
    check(WORDS, "G(1,2)", 1..=16, &["--general", "-n", "19"]);
}

#[test]
fn a_budget_is_never_wrong() {
    assert!(is_partly_answered(17..=64, &["--nodes", "12", "--general"]));
}

#[test]
fn long_words_take_a_budgeted_circuit() {
    let (verdicts, words) = rows(ALIGNED, "G(1,2)", 256..=256);
    let run = run(&[], &words);
    assert_eq!(run.column(0), verdicts);
    assert!(
        run.stderr.starts_with("C_256 of G(1,2) with"),
        "{}",
        run.stderr
    );
}

#[test]
#[ignore = "takes minutes"]
fn all_rows_are_right() {
    for group in rows_by_group(WORDS).into_keys() {
        check(WORDS, group, 1..=1024, &[]);
    }
    for n in [32, 64, 128, 256] {
        check(ALIGNED, "G(1,2)", n..=n, &[]);
    }
    for table in [WORDS, ALIGNED, EXTREMAL] {
        for group in rows_by_group(table).into_keys() {
            check(table, group, 1..=256, &["--exact"]);
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn no_budget_is_ever_wrong() {
    let budgets = ["4", "12", "16", "24", "32", "48"];
    assert!(
        budgets
            .map(|nodes| is_partly_answered(1..=256, &["--nodes", nodes]))
            .contains(&true)
    );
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

#[test]
fn a_circuit_past_the_limits_is_refused() {
    for (options, need) in [
        (&["-n", "32768", "--exact"][..], "hours"),
        (&["-n", "16384", "--nodes", "96"], "of memory"),
        (&["-n", "256", "--nodes", "64", "--explicit"], "of memory"),
    ] {
        let run = run(&[options, &["--memory", "3.5GB"]].concat(), "aA\n");
        assert_eq!((run.status, &run.stdout[..]), (Some(2), ""));
        assert!(
            run.stderr.contains(&format!("{need}, and the limit is")),
            "{}",
            run.stderr
        );
    }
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
        let (mut equations, mut words, mut word) = (String::new(), sample.lines(), "");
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
