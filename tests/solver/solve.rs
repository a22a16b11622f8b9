//! `solve` and `reduce` from outside, and the manners that all commands share.

use std::io::{BufRead, BufReader, Write};

use crate::common::{britton, command, rows_by_group};

#[test]
fn every_stored_word_gets_its_verdict() {
    for table in [
        include_str!("../vectors/words.tsv"),
        include_str!("../vectors/aligned.tsv"),
        include_str!("../vectors/extremal.tsv"),
        include_str!("../vectors/aimed.tsv"),
    ] {
        for (group, rows) in rows_by_group(table) {
            // With the factor 1 a line goes through the parser, and without it past the parser.
            let lines: String = rows
                .iter()
                .map(|(_, _, word)| format!("_{word}\n1*{word}_\n"))
                .collect();
            let run = britton(&["solve", "-g", group, "-"], lines);
            let expected = rows.iter().flat_map(|&(is_trivial, ..)| {
                [if is_trivial { "trivial" } else { "nontrivial" }; 2]
            });
            assert_eq!(run.column(0), expected.collect::<Vec<_>>(), "{group}");
            let words: String = rows
                .iter()
                .map(|(_, _, word)| format!("_{word}\n"))
                .collect();
            let run = britton(&["reduce", "-g", group, "--file", "-"], words);
            assert!(
                run.column(0)
                    .iter()
                    .map(|word| *word == "1")
                    .eq(rows.iter().map(|&(is_trivial, ..)| is_trivial))
            );
        }
    }
}

#[test]
fn answers_repeat_the_input_in_order() {
    let long = "a".repeat(300);
    let run = britton(
        &["solve", "tttBtbaBTTbTTT", "-", &long],
        " a t\t # comment\n",
    );
    let expected = format!(
        "trivial\ttttBtbaBTTbTTT\nnontrivial\ta t\nnontrivial\t{}...\n",
        &long[..200]
    );
    assert_eq!(
        (run.status, run.stdout, run.stderr),
        (Some(0), expected, String::new())
    );
}

#[test]
fn a_bad_line_costs_that_line_and_the_exit_status() {
    let run = britton(&["solve", "--file", "-"], "aA\n\nb a^ * t\nb\n");
    assert_eq!(run.stdout, "trivial\taA\nerror\tb a^ * t\nnontrivial\tb\n");
    assert!(
        run.stderr
            .starts_with("error: <stdin>:3:6: expected an exponent"),
        "{run:?}"
    );
    assert!(run.stderr.contains("\n  b a^ * t\n       ^\n"), "{run:?}");
    assert_eq!(run.status, Some(2));
}

#[test]
fn bad_requests_exit_with_2() {
    for (arguments, reason) in [
        (&["solve", "-g", "G(2,3)", "a"][..], "open problem"),
        (
            &["solve", "-g", "BS(2,3)", "a"],
            "decidable in logarithmic space",
        ),
        (&["solve", "-g", "BS(2,4)", "b"], "a or t"),
        (&["reduce", "--file", "no-such-file"], "no-such-file"),
        (&["solve"], "WORD"),
    ] {
        let run = britton(arguments, "");
        assert!(
            run.status == Some(2) && run.stderr.contains(reason),
            "{run:?}"
        );
    }
}

#[test]
fn the_group_that_a_refusal_suggests_has_the_relations_of_the_one_refused() {
    let refusal = britton(&["solve", "-g", "G(4,2)", "a"], "").stderr;
    assert!(refusal.contains("Inverting a and t turns this group into G(2,4)"));
    let inverted_relations = ["T A^4 t = A^2", "b A B = T"];
    let run = britton(
        &["solve", "-g", "G(2,4)", "-"],
        inverted_relations.join("\n"),
    );
    assert_eq!(run.column(0), ["trivial"; 2]);
}

#[test]
fn the_mirror_has_the_other_relations() {
    let words = ["BabT", "TaatA^4", "baBT", "taaTAAAA"];
    let run = britton(
        &[&["solve", "-g", "-2,-4", "--mirror"], &words[..]].concat(),
        "",
    );
    assert_eq!(
        run.column(0),
        ["trivial", "trivial", "nontrivial", "nontrivial"]
    );
    assert_eq!(
        britton(&["reduce", "--mirror", "B T a t b"], "").column(0),
        ["t^2"]
    );
}

#[test]
fn each_line_is_answered_at_once_and_a_closed_pipe_ends_quietly() {
    for (name, answer) in [("solve", "nontrivial\ta\n"), ("reduce", "a\ta\n")] {
        let mut child = command(&[name, "-"]).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let mut line = String::new();
        stdin.write_all(b"a\n").unwrap();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        assert_eq!(line, answer);
        while stdin.write_all(b"a\n").is_ok() {}
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
    }
}

#[test]
fn completions_name_the_commands() {
    let run = britton(&["completions", "bash"], "");
    assert!(
        run.status == Some(0) && run.stdout.contains("reduce") && run.stdout.contains("--mirror")
    );
}

fn assert_line_is_refused(command: &str, line: &str, reason: &str) {
    let run = britton(&[command, "-"], line);
    assert_eq!(run.status, Some(2), "{}", run.stderr);
    assert!(run.stderr.contains(reason), "{}", run.stderr);
}

#[test]
#[ignore = "slow: reads words up to their limits"]
fn requests_past_the_limits_are_refused() {
    let long_number = format!("a^{}", "9".repeat(100_001));
    assert_line_is_refused("solve", &long_number, "100000 digits");
    assert_line_is_refused("solve", &"a^(3^20000)".repeat(100), "to work out");
    assert_line_is_refused("conjugate", "(bt)^3000000 ~ a", "each word of a pair");
}

#[test]
#[ignore = "slow: reads 33 million letters, and works out a million digits"]
fn a_word_too_long_to_read_or_to_print_is_refused() {
    assert_line_is_refused("solve", &"a".repeat((1 << 25) + 1), "syllables");
    assert_line_is_refused("reduce", "(a^(3^20000) b)^200", "too large to print");
}

#[test]
fn equal_elements_print_alike_as_normal_forms() {
    let run = britton(&["reduce", "--normal", "t a", "a^2 t", "baBa", "aA"], "");
    assert_eq!(run.column(0), ["t a", "t a", "t a", "1"]);
    let run = britton(&["reduce", "--normal", "--mirror", "A^2 T"], "");
    assert_eq!(run.column(0), ["t^-1 a^-1"]);
    assert_eq!(
        britton(&["reduce", "--normal", "--gates", "a"], "").status,
        Some(2)
    );
}
