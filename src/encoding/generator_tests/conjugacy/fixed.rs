//! The circuits for a fixed element.

use rand::Rng;

use super::words::{Words, inverse, power};
use super::{Flags, Setup};
use crate::encoding::class_of;

/// The verdicts of the gates, each checked against the solver. Only a budget may leave one open.
fn verdicts(setup: Setup, fixed: &str, words: &[String]) -> Vec<Option<bool>> {
    let circuit = setup.build(Some(class_of(&setup.word(fixed)).unwrap()));
    assert_eq!(
        circuit.outputs().len(),
        1 + usize::from(setup.nodes.is_some())
    );
    let rows: Vec<_> = words.iter().map(|word| [word.clone()]).collect();
    let check = |(word, flags): (&String, Flags)| {
        let expected = setup.expected(fixed, word).unwrap();
        assert_eq!(
            flags.conjugate,
            expected && !flags.unknown,
            "{fixed} ~ {word} with {setup:?}"
        );
        (!flags.unknown).then_some(flags.conjugate)
    };
    words
        .iter()
        .zip(setup.outputs(&circuit, &rows))
        .map(check)
        .collect()
}

pub(super) fn decide(setup: Setup, fixed: &str, words: &[&str]) -> Vec<bool> {
    let words: Vec<String> = words.iter().map(|&word| word.to_owned()).collect();
    verdicts(setup, fixed, &words)
        .into_iter()
        .flatten()
        .collect()
}

/// Checks conjugates of the fixed word and of its relatives in BS(1,q), and near misses.
fn agree_with_solver(setup: Setup, fixed: &str, count: usize) {
    let mut words = Words::new(setup, 9);
    let swapped = fixed.replace('a', "t").replace('A', "T");
    let word = |_| loop {
        let shift = words.block(1);
        let depth = words.rng.random_range(0..3);
        let start = match words.rng.random_range(0..8) {
            0 => words.block(2),
            1 => power(&swapped, setup.group.q()),
            2 => swapped.clone(),
            3 => format!("b{shift}{fixed}{}B", inverse(&shift)),
            4 => words.tower(depth),
            _ => fixed.to_owned(),
        };
        let z = words.block(depth) + &words.block(0);
        let mut word = format!("{z}{start}{}", inverse(&z));
        word = words.disguise(&word);
        if words.rng.random_bool(0.4) {
            word = words.nudge(&word);
        }
        if word.len() <= setup.n {
            return word;
        }
    };
    let verdicts = verdicts(setup, fixed, &(0..count).map(word).collect::<Vec<_>>());
    for wanted in [true, false] {
        assert!(
            verdicts.contains(&Some(wanted)),
            "none is {wanted}: {fixed} with {setup:?}"
        );
    }
}

#[test]
fn seeded_words_get_the_solvers_verdict() {
    for (setup, fixed) in [
        (Setup::exact(1, 2, 16), "aaa"),
        (Setup::exact(1, -2, 16).general(), "A"),
        (Setup::exact(1, -2, 12), "aTTT"),
        (Setup::exact(1, 3, 8), ""),
        (Setup::exact(1, -1, 12), "ttt"),
        (Setup::exact(1, 2, 8), "Babt"),
    ] {
        agree_with_solver(setup, fixed, 256);
    }
}

#[test]
#[ignore = "slow: takes minutes"]
fn many_seeded_words_and_elements_get_the_solvers_verdict() {
    let elements = [
        "", "a", "A", "aa", "aaa", "AAAAA", "tttttt", "at", "att", "aTT", "aaattt", "Atttt", "Bat",
        "BabT",
    ];
    for q in [1, -1, 2, -2, 3, -3, 4, 6] {
        for fixed in elements {
            agree_with_solver(Setup::exact(1, q, 20), fixed, 1024);
            agree_with_solver(Setup::exact(1, q, 16).general(), fixed, 512);
        }
    }
    for (q, fixed) in [
        (2, "a"),
        (2, "aaa"),
        (-2, "aaa"),
        (3, "AA"),
        (2, "attt"),
        (-3, "aTT"),
    ] {
        agree_with_solver(Setup::exact(1, q, 64).budget(48), fixed, 1024);
    }
}

/// Modulo q^n − 1 a power of |q| depends on more than its exponent modulo n, if q < 0.
#[test]
fn a_negative_base_keeps_its_signs() {
    let words = ["aaaaaaat", "aaaaaat", "aaattt", "tttaTTTAt"];
    assert_eq!(
        decide(Setup::exact(1, -2, 10), "t", &words),
        [false, true, false, true]
    );
}

/// With its exponents reduced, 9 = 8 + 1 is 2 + 1: a multiple of 2² − 1 that is not 0.
#[test]
fn the_reduced_sum_may_be_a_multiple_of_the_modulus() {
    let words = ["tttaTTTatt", "ttaTTatt"];
    assert_eq!(decide(Setup::exact(1, 2, 10), "a", &words), [true, false]);
}

/// t² is conjugate to a², so to a and t. For |q| = 1 the modulus is 0, and nothing is divided by q.
#[test]
fn the_fixed_element_is_normalised_in_every_case() {
    assert_eq!(
        decide(Setup::exact(1, 2, 4), "tt", &["t", "a", "ttt"]),
        [true, true, false]
    );
    assert_eq!(
        decide(Setup::exact(1, 2, 4), "", &["", "aA", "a"]),
        [true, true, false]
    );
    assert_eq!(
        decide(Setup::exact(1, 1, 4), "tt", &["aa", "t", "att"]),
        [true, false, false]
    );
    assert_eq!(
        decide(Setup::exact(1, -1, 4), "at", &["aaat", "t", "At"]),
        [true, false, true]
    );
    assert_eq!(
        decide(Setup::exact(1, 2, 4), "t^(3*2^(2^100))", &["aaa", "a"]),
        [true, false]
    );
}

/// The height is 3·2^16, and the exponents of s are near multiples of it or of a third of it.
#[test]
fn the_modulus_may_be_a_tower() {
    let shift = "b bttaTTB a bttATTB B";
    let word = |times: usize, last: &str| {
        let up = shift.repeat(times);
        let down = inverse(&up.replace(' ', ""));
        format!("{up} a {down} {last} b bttaTTB aaa bttATTB B")
    };
    let words = [word(1, "A"), word(0, "A"), word(0, "a")];
    let verdicts = verdicts(Setup::exact(1, 2, 56).general().budget(48), "aaa", &words);
    assert_eq!(verdicts, [false, true, false].map(Some));
}
