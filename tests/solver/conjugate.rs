//! `conjugate` from outside, with and without gates, and the other commands on its circuits.

use crate::common::{britton, rows_by_group};

fn in_words(are_conjugate: bool) -> &'static str {
    if are_conjugate {
        "conjugate"
    } else {
        "not-conjugate"
    }
}

/// A line for each pair. The factor 1 keeps an empty word from being an empty column.
fn as_lines(pairs: &[(&str, &str)]) -> String {
    pairs.iter().map(|(u, v)| format!("1{u}\t1{v}\n")).collect()
}

/// The verdicts on these pairs, after checking every conjugator with `solve`.
fn verdicts(options: &[&str], pairs: &[(&str, &str)]) -> Vec<String> {
    let lines = as_lines(pairs);
    let run = britton(&[&["conjugate", "--file", "-"], options].concat(), lines);
    assert_eq!(run.status, Some(0), "{run:?}");
    let answers = pairs
        .iter()
        .zip(run.column(0).into_iter().zip(run.column(1)));
    let equations: String = answers
        .filter(|(_, (verdict, _))| *verdict == "conjugate")
        .map(|((u, v), (_, z))| format!("({z})^-1 {u} {z} = 1{v}\n"))
        .collect();
    let checks = britton(&[&["solve", "-"], options].concat(), &equations);
    assert_eq!(checks.column(0), vec!["trivial"; equations.lines().count()]);
    run.column(0).into_iter().map(str::to_owned).collect()
}

#[test]
fn every_stored_pair_gets_its_verdict() {
    for (group, rows) in rows_by_group(include_str!("../vectors/conjugates.tsv")) {
        let pairs: Vec<_> = rows.iter().map(|&(_, u, v)| (u, v)).collect();
        let expected: Vec<_> = rows.iter().map(|&(answer, ..)| in_words(answer)).collect();
        assert_eq!(verdicts(&["-g", group], &pairs), expected, "{group}");
    }
}

#[test]
fn the_conjugates_of_a_are_recognised() {
    let pairs = ["t", "bttaTTB", "aaatt", "A", "aaa", "att", "bttaTTBt", ""].map(|v| ("a", v));
    let answers = verdicts(&[], &pairs);
    assert_eq!(answers[..3], ["conjugate"; 3]);
    assert_eq!(answers[3..], ["not-conjugate"; 5]);
    assert_eq!(verdicts(&["--mirror"], &[("a", "BTTattb")]), ["conjugate"]);
}

#[test]
fn pairs_come_from_arguments_or_lines() {
    assert_eq!(
        britton(&["conjugate", "a", "t"], "").stdout,
        "conjugate\tb^-1\n"
    );
    assert_eq!(
        britton(&["conjugate", "a", ""], "").stdout,
        "not-conjugate\ta ~ \n"
    );
    let run = britton(
        &["conjugate", "-g", "2,4", "-"],
        "a ~ b\r\nab\n# no pair\na\t\tt\na~b~t\na\tt?\n",
    );
    assert_eq!(
        run.column(0),
        ["not-conjugate", "error", "error", "error", "error"]
    );
    for message in [
        ":2:3: expected two words",
        ":4:3: expected two",
        ":5:5: expected two",
        ":6:4: expected a letter",
    ] {
        assert!(run.stderr.contains(message), "{run:?}");
    }
    assert_eq!(run.status, Some(2));
    assert_eq!(britton(&["conjugate", "a"], "").status, Some(2));
    assert_eq!(britton(&["conjugate", "a", "b", "t"], "").status, Some(2));
}

/// The verdicts of `--gates` on these pairs.
fn by_gates(options: &[&str], pairs: &[(&str, &str)]) -> Vec<String> {
    let lines = as_lines(pairs);
    let run = britton(
        &[&["conjugate", "--gates", "--file", "-"], options].concat(),
        lines,
    );
    assert_eq!(run.status, Some(0), "{run:?}");
    assert!(run.stderr.contains(" gates, "), "{run:?}");
    run.column(0).into_iter().map(str::to_owned).collect()
}

/// Checks the stored pairs whose words are within the length that `longest` gives their group.
fn check_stored_pairs(options: &[&str], longest: impl Fn(&str) -> usize) {
    for (group, mut rows) in rows_by_group(include_str!("../vectors/conjugates.tsv")) {
        rows.retain(|(_, u, v)| u.len().max(v.len()) <= longest(group));
        if rows.is_empty() {
            continue;
        }
        let pairs: Vec<_> = rows.iter().map(|&(_, u, v)| (u, v)).collect();
        let expected: Vec<_> = rows.iter().map(|&(answer, ..)| in_words(answer)).collect();
        assert_eq!(
            by_gates(&[&["-g", group], options].concat(), &pairs),
            expected,
            "{group}"
        );
    }
}

#[test]
fn the_gates_decide_the_short_stored_pairs() {
    check_stored_pairs(&[], |group| if group == "G(1,2)" { 16 } else { 8 });
}

#[test]
#[ignore = "slow: takes minutes"]
fn the_gates_decide_all_stored_pairs_up_to_32_letters() {
    check_stored_pairs(&[], |_| 32);
    check_stored_pairs(&["--exact"], |_| 16);
    check_stored_pairs(
        &["--fixed"],
        |group| if group.starts_with("G(1,") { 6 } else { 0 },
    );
}

#[test]
fn the_circuit_for_a_recognises_its_conjugates() {
    let pairs = ["t", "bttaTTB", "aaatt", "A", "aaa", "att", "bttaTTBt", ""].map(|v| ("a", v));
    let answers = by_gates(&["--fixed"], &pairs);
    assert_eq!(answers[..3], ["conjugate"; 3]);
    assert_eq!(answers[3..], ["not-conjugate"; 5]);
    assert_eq!(
        by_gates(&["--fixed", "--mirror"], &[("a", "BTTattb")]),
        ["conjugate"]
    );
}

#[test]
fn a_fixed_word_is_read_in_its_own_direction() {
    let pairs = ["tbbABab", "BAbbtba"].map(|v| ("abtbbAB", v));
    assert_eq!(
        by_gates(&["--fixed"], &pairs),
        ["conjugate", "not-conjugate"]
    );
}

#[test]
fn the_gates_answer_line_by_line_and_give_reasons() {
    let run = britton(
        &["conjugate", "--gates", "-n", "2", "-"],
        "ab ~ ba\na ~ t\nab\na^3 ~ b\nb ~ B\n",
    );
    assert_eq!(
        run.column(0),
        ["conjugate", "unknown", "error", "error", "not-conjugate"]
    );
    assert_eq!(run.column(1)[0], "ab ~ ba");
    for message in [
        ":2:1: both words",
        ":3:3: expected two",
        ":4:1: written out",
    ] {
        assert!(run.stderr.contains(message), "{run:?}");
    }
    assert_eq!(run.status, Some(2));
}

#[test]
fn circuits_that_do_not_exist_are_refused() {
    for (arguments, message) in [
        ("conjugate --fixed a t", "--gates"),
        ("conjugate --explicit a t", "--gates"),
        ("conjugate --gates --fixed -g 2,4 a t", "G(1,q)"),
        ("conjugate --gates --fixed a^1025 t", "1024"),
        ("conjugate --gates -n 0 a t", "between 1 and"),
        ("conjugate --gates -g BS(1,2) a t", "BS(1,2)"),
        ("measure -n 4 --conjugate-to b^2000", "1024 letters"),
        (
            "measure -n 4 --conjugate-to a^(2^(2^99)+1)",
            "too large to write out",
        ),
        ("measure -n 4 --conjugate-to x", "--conjugate-to"),
        (
            "measure -n 4 --conjugate-to a --conjugacy",
            "cannot be used with",
        ),
        ("run --conjugacy a", "conjugate --gates"),
    ] {
        let run = britton(&arguments.split(' ').collect::<Vec<_>>(), "");
        assert_eq!(run.status, Some(2), "{arguments}");
        assert!(run.stderr.contains(message), "{arguments}: {run:?}");
    }
}

#[test]
fn a_circuit_that_is_too_large_points_to_the_solver_for_pairs() {
    for arguments in [
        "conjugate --gates -n 100000 a t",
        "conjugate --gates -n 2 a^3 t",
        "conjugate --gates --fixed -n 2 t a^3",
        "conjugate --gates --memory 1k a t",
    ] {
        let run = britton(&arguments.split(' ').collect::<Vec<_>>(), "");
        assert_eq!(run.status, Some(2), "{arguments}");
        let advice = "`conjugate` without --gates needs no";
        assert!(run.stderr.contains(advice), "{arguments}: {run:?}");
    }
}

fn measure(options: &str) -> Vec<serde_json::Value> {
    let arguments = format!("measure --json {options}");
    let run = britton(&arguments.split(' ').collect::<Vec<_>>(), "");
    assert_eq!(run.status, Some(0), "{run:?}");
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
#[ignore = "slow: builds six circuits for words of up to 65,536 letters"]
fn each_doubling_adds_a_constant_depth() {
    for family in ["--conjugacy", "--conjugate-to aaa"] {
        let rows = measure(&format!("{family} -n 16384,32768,65536"));
        let [x, y, z] = [0, 1, 2].map(|row| rows[row]["depth"].as_u64().unwrap());
        assert_eq!(y - x, z - y, "{family}");
    }
}

#[test]
fn measure_gate_and_compile_describe_one_circuit() {
    for (family, inputs, outputs) in [("--conjugacy", 6, 2), ("--conjugate-to=att", 3, 1)] {
        let dump = britton(
            &["compile", family, "-n", "1", "--format", "jsonl", "-o", "-"],
            "",
        );
        let parse = |line| serde_json::from_str::<serde_json::Value>(line).unwrap();
        let header = parse(dump.stdout.lines().next().unwrap());
        let last = parse(dump.stdout.lines().last().unwrap());
        assert_eq!(header["inputs"], inputs);
        assert_eq!(header["outputs"].as_array().unwrap().len(), outputs);
        assert_eq!(
            measure(&format!("{family} -n 1"))[0]["gates"],
            dump.stdout.lines().count() - 1
        );
        let gate = britton(
            &[
                "gate",
                family,
                "-n",
                "1",
                "--json",
                "--input",
                "0",
                &last["id"].to_string(),
            ],
            "",
        );
        let gate = parse(&gate.stdout);
        assert_eq!(
            (&gate["type"], &gate["input"]),
            (&last["type"], &last["inputs"][0])
        );
    }
}
