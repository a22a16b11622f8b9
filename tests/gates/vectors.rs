//! The verdicts of `britton run` on the test vectors. The ignored tests take every row; run them
//! with `--release`.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use britton::Group;

use super::run::run;
use crate::common::rows_by_group;

const WORDS: &str = include_str!("../vectors/words.tsv");
pub(super) const ALIGNED: &str = include_str!("../vectors/aligned.tsv");
const EXTREMAL: &str = include_str!("../vectors/extremal.tsv");
pub(super) const AIMED: &str = include_str!("../vectors/aimed.tsv");

/// The verdicts and the words of a group's rows whose lengths lie in a range.
fn rows(table: &str, group: &str, lengths: RangeInclusive<usize>) -> (Vec<&'static str>, String) {
    let mut verdicts = Vec::new();
    let mut words = String::new();
    for &(is_trivial, _, word) in &rows_by_group(table)[group] {
        if lengths.contains(&word.len()) {
            verdicts.push(if is_trivial { "trivial" } else { "nontrivial" });
            words += &format!("{word}\n");
        }
    }
    (verdicts, words)
}

#[track_caller]
fn check(table: &str, group: &str, lengths: RangeInclusive<usize>, options: &[&str]) {
    let (verdicts, words) = rows(table, group, lengths.clone());
    assert!(!verdicts.is_empty(), "{group} has no rows in {lengths:?}");
    let run = run(&[&["-g", group], options].concat(), &words);
    assert_eq!(run.status, Some(0), "{group}: {}", run.stderr);
    assert_eq!(run.column(0), verdicts, "{group} {options:?}");
}

/// Sends a group's rows of `n` letters through one circuit of that length, so that the cuts of the
/// tree fall where the rows expect them.
#[track_caller]
pub(super) fn check_at_length(table: &str, group: &str, n: usize, options: &[&str]) {
    let length = n.to_string();
    check(table, group, n..=n, &[&["-n", &length], options].concat());
}

/// Checks that no answer under a budget is wrong, and says whether only some rows were answered.
fn is_partly_answered(lengths: RangeInclusive<usize>, options: &[&str]) -> bool {
    let mut has_right = false;
    let mut has_unknown = false;
    for table in [WORDS, ALIGNED, EXTREMAL] {
        let (verdicts, words) = rows(table, "G(1,2)", lengths.clone());
        let run = run(options, &words);
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        assert_eq!(run.column(0).len(), verdicts.len());
        for (given, right) in run.column(0).into_iter().zip(verdicts) {
            assert!(given == right || given == "unknown", "{options:?}");
            has_right |= given == right;
            has_unknown |= given == "unknown";
        }
    }
    has_right && has_unknown
}

#[test]
fn short_rows_of_every_group_are_right() {
    for group in rows_by_group(WORDS).into_keys() {
        check(WORDS, group, 1..=8, &[]);
    }
}

#[test]
#[ignore = "slow: circuits of 16 letters in 15 groups"]
fn rows_up_to_16_letters_of_every_group_are_right() {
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
#[ignore = "slow: exact circuits in several groups"]
fn the_words_with_the_tallest_heights_are_right_in_the_exact_circuit() {
    for group in rows_by_group(EXTREMAL).into_keys() {
        check(EXTREMAL, group, 1..=16, &["--exact"]);
    }
    check(EXTREMAL, "G(1,2)", 32..=64, &["--exact"]);
}

#[test]
#[ignore = "slow: exact circuits of 32 letters in eight groups, and of 128"]
fn longer_words_with_the_tallest_heights_are_right_in_the_exact_circuit() {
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
    assert!(is_partly_answered(17..=32, &["--nodes", "12", "--general"]));
}

#[test]
#[ignore = "slow: general levels on 64 letters"]
fn a_budget_is_never_wrong_on_longer_words() {
    assert!(is_partly_answered(33..=64, &["--nodes", "12", "--general"]));
}

#[test]
#[ignore = "slow: words of 256 letters"]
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
#[ignore = "slow: every row, up to 1,024 letters"]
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
#[ignore = "slow: six budgets on every row up to 256 letters"]
fn no_budget_is_ever_wrong() {
    let budgets = ["4", "12", "16", "24", "32", "48"];
    assert!(
        budgets
            .map(|nodes| is_partly_answered(1..=256, &["--nodes", nodes]))
            .contains(&true)
    );
}

#[test]
#[ignore = "slow: the uniform circuits on every row up to 128 letters"]
fn rows_are_right_in_the_uniform_circuits() {
    let longest = |group: &str| match group.parse::<Group>().unwrap().p().abs() {
        1 => 128,
        _ => 64,
    };
    for group in rows_by_group(WORDS).into_keys() {
        check(WORDS, group, 1..=longest(group), &["--uniform"]);
    }
    for table in [ALIGNED, EXTREMAL, AIMED] {
        for (group, rows) in rows_by_group(table) {
            let lengths: BTreeSet<usize> = rows.iter().map(|(_, _, word)| word.len()).collect();
            for &n in lengths.range(..=longest(group)) {
                check_at_length(table, group, n, &["--uniform"]);
            }
        }
    }
}
