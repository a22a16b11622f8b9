//! Circuits with a budget of rings. They may say *unknown*, but only if a word needs more rings, and
//! they are never wrong.

use britton::{Group, Rings, Runner, Settings, Spec, Word};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::vectors::{AIMED, ALIGNED};
use crate::common::{assert_refused, compile, measure, output, rows_by_group, text};

fn inverse(word: &str) -> String {
    let flip = |letter: char| match letter {
        'a' | 'b' | 't' => letter.to_ascii_uppercase(),
        _ => letter.to_ascii_lowercase(),
    };
    word.chars().rev().map(flip).collect()
}

/// A word whose two halves, of `half` positions each, meet at a cut of the tree.
fn across_cut(left: &str, right: &str, half: usize) -> String {
    format!("{left:_>half$}{right:_<half$}")
}

/// The verdict of `britton run` in G(1,2).
fn verdict(options: &str, word: &str) -> String {
    let line = output(&format!("run {options}"), &[word]);
    line.split('\t').next().unwrap().to_owned()
}

/// Read outwards as a left side, this has so many rings of each kind.
fn side_with(rings: usize) -> String {
    "TBab".repeat(rings)
}

#[test]
fn a_word_is_unknown_just_if_it_pinches_beyond_the_budget() {
    let side = side_with(3);
    let at_root = across_cut(&side, &inverse(&side), 16);
    let below_root = across_cut(&at_root, "", 32);
    for (n, word) in [(32, &at_root), (64, &below_root)] {
        assert_eq!(verdict(&format!("-n {n} --rings 3"), word), "trivial");
        assert_eq!(verdict(&format!("-n {n} --rings 2"), word), "unknown");
    }

    // The second plus–minus ring fails, so the third is not needed.
    let spoilt = across_cut(&side, "BAbtBabtBAbt", 16);
    assert_eq!(verdict("-n 32 --rings 2", &spoilt), "nontrivial");
    assert_eq!(verdict("-n 64 --rings 2", &spoilt), "nontrivial");
}

#[test]
fn shallow_circuits_and_those_for_towers_keep_to_the_budget() {
    let side = side_with(2);
    let word = across_cut(&side, &inverse(&side), 8);
    for options in ["-n 16 --shallow", "-n 16 --towers 2 --nodes 12"] {
        assert_eq!(verdict(&format!("{options} --rings 2"), &word), "trivial");
        assert_eq!(verdict(&format!("{options} --rings 1"), &word), "unknown");
    }
}

/// How many rows of one length got a verdict, and how many got none. No verdict may be wrong.
fn check_rows(table: &str, group: &str, n: usize, options: &str) -> (usize, usize) {
    let mut rows = rows_by_group(table).remove(group).unwrap();
    rows.retain(|(_, _, word)| word.len() == n);
    let words: Vec<&str> = rows.iter().map(|&(_, _, word)| word).collect();
    let printed = output(&format!("run -g {group} -n {n} {options}"), &words);
    assert_eq!(printed.lines().count(), rows.len());
    let mut unknown = 0;
    for (line, (is_trivial, _, word)) in printed.lines().zip(&rows) {
        let right = if *is_trivial { "trivial" } else { "nontrivial" };
        match line.split('\t').next().unwrap() {
            "unknown" => unknown += 1,
            given => assert_eq!(given, right, "{group} {options}: {word}"),
        }
    }
    (rows.len() - unknown, unknown)
}

#[test]
fn aimed_words_get_no_wrong_verdict() {
    for options in ["--rings 1", "--rings 2"] {
        let (answered, unknown) = check_rows(AIMED, "G(1,2)", 64, options);
        assert!(answered > 0 && unknown > 0, "{answered} and {unknown}");
    }
}

#[test]
#[ignore = "slow: three budgets on every aimed row up to 256 letters"]
fn longer_aimed_words_get_no_wrong_verdict() {
    let mut unknown = 0;
    for table in [AIMED, ALIGNED] {
        for (group, rows) in rows_by_group(table) {
            for n in [32, 64, 128, 256] {
                if rows.iter().any(|(_, _, word)| word.len() == n) {
                    for options in ["--rings 1", "--rings 2", "--rings 3 --nodes 40"] {
                        unknown += check_rows(table, group, n, options).1;
                    }
                }
            }
        }
    }
    assert!(unknown > 0);
}

/// Words u·v in which u has many rings, and v cancels a random end of it and then goes its own way.
fn partly_cancelling(group: Group, half: usize) -> Vec<Word> {
    const PIECES: [&str; 8] = ["Bab", "BAb", "Baab", "btB", "t", "T", "a", "b"];
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let side = |random: &mut ChaCha8Rng| -> String {
        let pieces = (0..half).flat_map(|_| PIECES.choose(random).unwrap().chars());
        pieces.take(half).collect()
    };
    let word = |_| {
        let left = side(random);
        let cancelled = random.random_range(0..=half + half / 2).min(half);
        let right = inverse(&left[half - cancelled..]) + &side(random)[cancelled..];
        group.parse(&(left + &right)).unwrap()
    };
    (0..128).map(word).collect()
}

/// The gates reduce each word to the same text as they do without a budget of rings, or to none.
fn check_reduced_words(spec: Spec, n: usize) {
    let words = partly_cancelling(spec.group(), n / 2);
    let reduced = |rings: Option<Rings>| -> Vec<Option<String>> {
        let spec = spec.clone().with_length(n as u64).with_rings(rings);
        let mut runner = Runner::new(spec, Settings::default().with_exact(true)).unwrap();
        let answers = runner.reduce(&words).unwrap();
        let text = answers.map(|answer| answer.unwrap().word().map(Word::to_string));
        text.collect()
    };
    let wanted = reduced(None);
    for rings in [1, 2] {
        let given = reduced(Some(Rings::AtMost(rings)));
        for ((given, wanted), word) in given.iter().zip(&wanted).zip(&words) {
            assert!(given.is_none() || given == wanted, "{spec}: {word}");
        }
        assert!(given.iter().any(Option::is_some), "{spec}, {rings} rings");
        assert!(rings > 1 || given.contains(&None), "{spec}");
    }
}

#[test]
fn a_merge_that_is_not_out_of_rings_is_the_exact_merge() {
    check_reduced_words(Spec::word_problem(Group::default()), 32);
}

#[test]
#[ignore = "slow: general levels in six groups"]
fn so_it_is_in_other_groups_and_in_general_levels() {
    for group in ["1,2", "1,-3", "1,1", "1,-1", "2,4", "3,-6"] {
        let spec = Spec::word_problem(group.parse().unwrap());
        check_reduced_words(spec.clone(), 64);
        check_reduced_words(spec.with_general(true), 32);
    }
}

#[test]
fn pairs_run_out_of_rings_in_the_cyclic_reduction() {
    let group = Group::default();
    let around = side_with(2);
    let conjugate = format!("{}B{around}", inverse(&around));
    let pairs = [["B", &conjugate].map(|text| group.parse(text).unwrap())];
    let answer = |rings| {
        let spec = Spec::conjugacy(group).with_rings(Rings::AtMost(rings));
        let mut runner = Runner::new(spec, Settings::default()).unwrap();
        let answer = runner.run_pairs(&pairs).unwrap().next();
        answer.unwrap().unwrap()
    };
    assert_eq!(answer(1).reason(), Some("the budget of rings has run out"));
    assert_eq!(answer(2).verdict(), Some(true));
}

#[test]
fn a_saved_circuit_keeps_its_budget() {
    let folder = tempfile::tempdir().unwrap();
    let path = compile(&folder, "-n 16 --rings 1", "c.circuit");
    let side = side_with(2);
    let word = across_cut(&side, &inverse(&side), 8);
    let saved = format!("--circuit {}", text(&path));
    assert_eq!(verdict(&saved, &word), "unknown");
    assert_eq!(measure(&saved)[0]["series"], "C_n of G(1,2) with 1 ring");
}

#[test]
fn a_budget_of_rings_saves_gates() {
    let rows = measure("-n 256 --nodes 48 --rings exact,auto,2");
    let [exact, auto, two] = [0, 1, 2].map(|at| rows[at]["gates"].as_u64().unwrap());
    assert!(exact > auto && auto > two);
    assert_eq!(rows[1]["rings"], "auto");
}

#[test]
fn circuits_without_merges_have_no_rings() {
    assert_refused("measure -n 4 --rings 2 -g BS(2,4)", &[], "--rings");
    assert_refused("measure -n 4 --rings 2 --block sort", &[], "a block");
    assert_refused("measure -n 8 --rings 2 --uniform", &[], "--rings");
    assert_refused("run --rings 0 a", &[], "number of rings");
    assert_refused("run --rings many a", &[], "`auto`");
    assert_refused("run --rings 2 --exact a", &[], "--exact");
}
