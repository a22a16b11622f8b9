//! The sequential `conjugate` from outside.

mod common;

use common::{britton, rows_by_group};

/// The verdicts on these pairs, after checking every conjugator with `solve`.
fn verdicts(options: &[&str], pairs: &[(&str, &str)]) -> Vec<String> {
    let lines: String = pairs.iter().map(|(u, v)| format!("1{u}\t1{v}\n")).collect();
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
    for (group, rows) in rows_by_group(include_str!("vectors/conjugates.tsv")) {
        let pairs: Vec<_> = rows.iter().map(|&(_, u, v)| (u, v)).collect();
        let expected: Vec<_> = rows
            .iter()
            .map(|row| if row.0 { "conjugate" } else { "not-conjugate" })
            .collect();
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
        ["not-conjugate", "error", "unknown", "error", "error"]
    );
    for message in [
        ":2:3: expected two words",
        ":4:1: both words",
        ":5:5: expected two",
        ":6:4: expected a letter",
    ] {
        assert!(run.stderr.contains(message), "{run:?}");
    }
    assert_eq!(run.status, Some(2));
    assert_eq!(britton(&["conjugate", "a"], "").status, Some(2));
    assert_eq!(britton(&["conjugate", "a", "b", "t"], "").status, Some(2));
}
