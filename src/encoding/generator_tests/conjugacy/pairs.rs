//! The circuit for two words.

use britton_circuits::Fixed;
use britton_gates::Family;
use britton_groups::word::Letter;

use super::words::{Words, inverse, power};
use super::{Flags, Setup};

/// Whether the cyclic reduction has no b. Each b that it keeps makes w² longer than w.
fn is_in_baumslag_solitar(setup: Setup, text: &str) -> bool {
    let letters_b = |text: &str| {
        let reduced = setup.word(text).reduce().unwrap();
        let powers = reduced.syllables().iter().filter(|x| x.letter == Letter::B);
        let exponents = powers.map(|x| reduced.integers().to_i64(x.exponent).unwrap());
        exponents.map(i64::abs).sum::<i64>()
    };
    letters_b(&format!("{text} {text}")) <= letters_b(text)
}

/// The verdicts of the gates, each checked against the solver.
fn verdicts(setup: Setup, pairs: &[[String; 2]]) -> Vec<Option<bool>> {
    let outputs = setup.outputs(&setup.build(None), pairs);
    let check = |([u, v], flags): (&[String; 2], Flags)| {
        let Flags {
            conjugate,
            unknown,
            out_of_nodes,
        } = flags;
        let context = format!("{u} ~ {v} with {setup:?}");
        let inside = is_in_baumslag_solitar(setup, u) && is_in_baumslag_solitar(setup, v);
        if unknown {
            assert!(!conjugate && (inside || out_of_nodes), "{context}");
            return None;
        }
        assert!(
            !out_of_nodes && (!inside || setup.group.q().abs() == 1),
            "{context}"
        );
        assert_eq!(
            conjugate,
            setup.expected(u, v).unwrap_or(conjugate),
            "{context}"
        );
        Some(conjugate)
    };
    pairs.iter().zip(outputs).map(check).collect()
}

pub(super) fn decide(setup: Setup, pairs: &[[&str; 2]]) -> Vec<Option<bool>> {
    let owned: Vec<_> = pairs.iter().map(|pair| pair.map(str::to_owned)).collect();
    verdicts(setup, &owned)
}

/// Checks seeded pairs, of which many must be conjugate and many not.
fn agree_with_solver(setup: Setup, count: usize) {
    let mut words = Words::new(setup, 7);
    let samples: Vec<_> = (0..count).map(|_| words.pair()).collect();
    let pairs: Vec<_> = samples.iter().map(|sample| sample.words.clone()).collect();
    let verdicts = verdicts(setup, &pairs);
    for (sample, verdict) in samples.iter().zip(&verdicts) {
        assert!(
            !sample.is_made_conjugate || *verdict != Some(false),
            "{:?} with {setup:?}",
            sample.words
        );
    }
    for wanted in [true, false] {
        let found = verdicts.iter().filter(|verdict| **verdict == Some(wanted));
        assert!(
            found.count() > count / 10,
            "few are {wanted} with {setup:?}"
        );
    }
}

#[test]
fn seeded_conjugates_and_near_misses_get_the_solvers_verdict() {
    agree_with_solver(Setup::exact(1, 2, 16), 512);
    agree_with_solver(Setup::exact(1, -1, 24), 512);
    agree_with_solver(Setup::exact(3, -1, 10), 512);
}

#[test]
#[ignore = "slow: 512 pairs through general levels"]
fn seeded_pairs_get_the_solvers_verdict_on_general_levels_and_under_a_budget() {
    agree_with_solver(Setup::exact(1, -3, 10).general(), 512);
    agree_with_solver(Setup::exact(2, -2, 10).budget(32), 512);
}

#[test]
#[ignore = "slow: takes minutes"]
fn many_seeded_pairs_in_many_groups_get_the_solvers_verdict() {
    for q in [1, -1, 2, -2, 3, -3, 4, 6] {
        agree_with_solver(Setup::exact(1, q, 10), 1024);
        agree_with_solver(Setup::exact(1, q, 24), 4096);
        agree_with_solver(Setup::exact(1, q, 16).general(), 2048);
        for p in [2, 3, 4] {
            let setup = Setup::exact(p, q, 16);
            agree_with_solver(setup.budget(40), if q.abs() == 1 { 8192 } else { 1024 });
        }
    }
    agree_with_solver(Setup::exact(2, 2, 12), 1024);
    agree_with_solver(Setup::exact(3, 2, 32).budget(40), 1024);
    for q in [2, -2, 3] {
        agree_with_solver(Setup::exact(1, q, 64).budget(32), 1024);
    }
}

/// A valley whose valuation is a tower, against conjugates by powers of a that are towers too.
#[test]
fn conjugating_powers_may_be_towers() {
    // Two spellings of t^4.
    let height = "bttaTTB";
    let other = "btaTBbtaTB";
    let valley = |up: &str, core: &str, down: &str| format!("B{up}{core}{}b", inverse(down));
    let k = "ttaTT";
    let pairs = [
        [
            valley(height, "a", height) + "t",
            format!("{k}Bab{}t", inverse(k)),
        ],
        [valley(height, "a", other) + "t", "BabAAAAtaaaa".to_owned()],
        [valley(height, "a", height) + "t", "BabAAAtaaa".to_owned()],
        [valley(height, "a", height), "Bab".to_owned() + "t"],
        ["Bt".to_owned(), format!("B{}{height}t", power("taT", -2))],
        ["Bt".to_owned(), format!("B{height}t{}", power("taT", -2))],
    ];
    let verdicts = verdicts(Setup::exact(1, 2, 24).general().budget(24), &pairs);
    assert_eq!(verdicts, [true, true, false, false, false, true].map(Some));
}

#[test]
#[ignore = "slow: builds circuits with general levels"]
fn a_small_budget_says_unknown_and_is_never_wrong() {
    let setup = Setup::exact(1, 2, 32).general().budget(1);
    let mut words = Words::new(setup, 8);
    let pairs: Vec<_> = (0..256).map(|_| words.pair().words).collect();
    let outputs = setup.outputs(&setup.build(None), &pairs);
    assert!(outputs.iter().any(|flags| flags.out_of_nodes));
    assert!(verdicts(setup, &pairs).iter().flatten().count() > 32);
}

/// Each valley has the valuation 3 = 4 − 1, and the budget has room for 16 digits.
#[test]
fn the_digits_of_the_valuations_have_a_budget_too() {
    let pairs = [8, 9].map(|valleys| ["Btttabt", "tBtttab"].map(|piece| piece.repeat(valleys)));
    let setup = Setup::exact(1, 2, 64).budget(16);
    assert_eq!(verdicts(setup, &pairs), [Some(true), None]);
}

/// The near misses solve their equations with a fraction: at a valley with r ≠ 0, at one with r =
/// 0, and at a falling gap.
#[test]
fn a_conjugator_must_be_an_integer() {
    let pairs = [
        ["Baabt", "BtaaTbTAAtt"],
        ["Baabt", "BttaaTTbAAt"],
        ["Bat", "BTaataTAAtt"],
        ["Bat", "BaaBtbAAt"],
        ["B", "BAAt"],
    ];
    let verdicts = decide(Setup::exact(2, 2, 12).budget(32), &pairs);
    assert_eq!(verdicts, [false, true, false, true, false].map(Some));
}

#[test]
#[ignore = "slow: five large circuits for p > 1"]
fn a_conjugator_must_be_an_integer_whatever_p_shares_with_q() {
    let pair = ["Baaabtt", "BtaaaTbAAAtt"];
    assert_eq!(decide(Setup::exact(3, 2, 12), &[pair]), [Some(false)]);
    for (p, q) in [(2, 4i64), (2, -6), (4, 2), (6, 2)] {
        // The letter a is conjugated by c^(j/q).
        let pair = |j: i64| {
            let c = format!("T{}t", power("a", p * j));
            ["Bat".to_owned(), format!("B{c}a{}t", inverse(&c))]
        };
        let pairs: Vec<_> = (0..=q.abs() / 2).map(pair).collect();
        let n = pairs.last().unwrap()[1].len();
        let verdicts = verdicts(Setup::exact(p, q, n).budget(24), &pairs);
        assert_eq!(verdicts[0], Some(true));
        assert!(verdicts[1..].iter().all(|verdict| *verdict == Some(false)));
    }
}

#[test]
fn peaks_keep_their_heights_and_valleys_follow_the_parity() {
    let pairs = [
        ["Babt", "Babtt"],
        ["BBabt", "BaBTabt"],
        ["BBabt", "BaBTAbt"],
    ];
    for q in [2, -1] {
        let verdicts = decide(Setup::exact(1, q, 7), &pairs);
        assert_eq!(verdicts, [false, true, false].map(Some));
    }
}

/// The paper's logarithm is log(0/0) when the translation part of a block is 0.
#[test]
fn a_block_without_translation_still_fixes_the_conjugator() {
    let verdicts = decide(
        Setup::exact(2, 2, 12).budget(32),
        &[["BaatAbt", "BtaatATbatA"]],
    );
    assert_eq!(verdicts, [Some(true)]);
}

/// For |q| = 1 the first block does not determine the conjugator.
#[test]
fn equal_first_blocks_may_need_a_conjugator() {
    let verdicts = decide(Setup::exact(1, 1, 6), &[["BabAbT", "BabTbT"]]);
    assert_eq!(verdicts, [Some(true)]);
}

/// The cut must come directly after the middle letter, and each rotation has its own conjugator.
#[test]
fn the_cut_and_the_rotation_are_the_right_ones() {
    let pairs = [
        ["aba", "baa"],
        ["aba", "ba"],
        ["BBaT", "BaTB"],
        ["a", "t"],
        ["", "b"],
    ];
    let verdicts = decide(Setup::exact(1, 2, 4), &pairs);
    assert_eq!(
        verdicts,
        [Some(true), Some(false), Some(true), None, Some(false)]
    );
}

#[test]
#[ignore = "slow: builds long circuits"]
fn long_circuits_are_well_formed_and_those_of_base_two_are_dlogtime() {
    Setup::exact(6, -4, 1000).build(None);
    for fixed in [None, Some(Fixed::PowerOfA(1.into()))] {
        let circuit = Setup::exact(1, 2, 1024).build(fixed);
        assert!(circuit.families().iter().all(Family::is_dlogtime));
    }
}

#[test]
fn the_shortest_circuits_agree_on_all_pairs() {
    let letters = ["_", "a", "A", "b", "B", "t", "T"];
    let squares = |words: &[String]| -> Vec<[String; 2]> {
        let with = |u: &String| {
            words
                .iter()
                .map(|v| [u.clone(), v.clone()])
                .collect::<Vec<_>>()
        };
        words.iter().flat_map(with).collect()
    };
    let single = squares(&letters.map(str::to_owned));
    let double = squares(&single.iter().map(|pair| pair.concat()).collect::<Vec<_>>());
    for (p, q) in [(1, 2), (2, 3), (2, -1)] {
        assert!(verdicts(Setup::exact(p, q, 1), &single).contains(&Some(true)));
        assert!(verdicts(Setup::exact(p, q, 2), &double).contains(&Some(true)));
    }
}
