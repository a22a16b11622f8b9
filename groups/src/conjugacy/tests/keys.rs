//! Keys against the pairwise solver, against conjugates by construction, and against known verdicts.

use std::collections::{BTreeMap, HashSet};

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::search::{WITH_B, WITHOUT_B, ball};
use crate::conjugacy::rotations::{least_rotation, rotated};
use crate::conjugacy::{Conjugacy, conjugacy, conjugacy_key};
use crate::solver::tests::{TOWER_RARITIES, random_word};
use crate::{ErrorKind, Group, Notation, Word};

/// Both kinds of group, with p odd and even, and with q = ±1 and larger ones of both signs.
fn groups() -> impl Iterator<Item = Group> {
    let names = [
        "1,2", "1,-2", "1,3", "1,1", "1,-1", "2,4", "3,6", "2,-6", "-3,6", "2,8", "2,2", "2,-2",
        "3,-3", "BS(1,2)", "BS(1,-3)", "BS(1,-1)", "BS(2,-4)", "BS(3,-3)",
    ];
    names.into_iter().map(|name| name.parse().unwrap())
}

fn key(group: Group, text: &str) -> String {
    conjugacy_key(&group.parse(text).unwrap()).unwrap_or_else(|e| panic!("{text} in {group}: {e}"))
}

fn word_of(key: &str) -> Word {
    let (group, word) = key.split_once(": ").unwrap();
    group.parse::<Group>().unwrap().parse(word).unwrap()
}

fn are_conjugate(u: &Word, v: &Word) -> bool {
    match conjugacy(u.group(), u, v).unwrap() {
        Conjugacy::Conjugate(_) => true,
        Conjugacy::NotConjugate => false,
        Conjugacy::Unknown(reason) => panic!("{u} ~ {v:?}: {reason}"),
    }
}

/// By the solver, each word is conjugate to the word of its key, and no two keys are conjugate.
fn check_against_the_solver(words: &[Word]) {
    let mut classes = BTreeMap::new();
    for word in words {
        let key = conjugacy_key(word).unwrap();
        let chosen = classes.entry(key).or_insert_with_key(|key| word_of(key));
        assert!(are_conjugate(word, chosen), "{word:?} has the key {chosen}");
    }
    let chosen: Vec<&Word> = classes.values().collect();
    for (index, u) in chosen.iter().enumerate() {
        for v in &chosen[..index] {
            assert!(!are_conjugate(u, v), "{u} and {v:?} are two keys");
        }
    }
}

/// The conjugate is put in normal form, which hides z among its letters.
fn check_conjugate(group: Group, u: &str, z: &str) {
    let v = group.parse(&format!("({u})^({z})")).unwrap();
    let v = v.normal_form().unwrap().to_string();
    assert_eq!(key(group, u), key(group, &v), "{u} by {z}");
}

#[test]
fn the_ball_of_radius_six_has_181_classes() {
    let elements = ball(Group::default(), &["a", "A", "b", "B"], 6);
    assert_eq!(elements.len(), 1343);
    let keys: HashSet<_> = elements.iter().map(|w| conjugacy_key(w).unwrap()).collect();
    assert_eq!(keys.len(), 181);
}

fn check_balls(radius_without_b: usize, radius_with_b: usize) {
    for group in groups() {
        let mut words = ball(group, &WITHOUT_B, radius_without_b);
        if !group.is_baumslag_solitar() {
            words.extend(ball(group, &WITH_B, radius_with_b));
        }
        check_against_the_solver(&words);
    }
}

#[test]
fn keys_of_short_words_agree_with_the_solver() {
    check_balls(3, 2);
}

#[test]
#[ignore = "slow: compares every two classes of larger balls"]
fn keys_of_longer_words_agree_with_the_solver() {
    check_balls(6, 4);
}

#[test]
fn keys_agree_with_the_vectors() {
    let table = include_str!("../../../../tests/vectors/conjugates.tsv");
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let [answer, group, u, v] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let group = group.parse().unwrap();
        assert_eq!(key(group, u) == key(group, v), answer == "1", "{row}");
    }
}

#[test]
fn periodic_words_with_every_excess_agree_with_the_solver() {
    for group in groups().filter(|group| group.q().abs() <= 2) {
        for root in ["t", "a T", "a t^2", "a t B a^6 b"] {
            if root.contains('b') && group.is_baumslag_solitar() {
                continue;
            }
            for count in [2, 3] {
                let word = |k: i64| format!("({root})^{count} a^{}", k * group.p());
                let words = (-3..5).map(|k| group.parse(&word(k)).unwrap());
                check_against_the_solver(&Vec::from_iter(words));
            }
        }
    }
}

/// A power of a short word, times a power of aᵖ, has many rotations that match.
fn check_periodic_conjugates(rounds: usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(8);
    for group in groups() {
        let p = group.p();
        for round in 0..rounds {
            let has_valleys = round % 2 == 0 && !group.is_baumslag_solitar();
            let mut piece = || {
                let k = rng.random_range(-3..4);
                let m = [-3, -2, -1, 1, 2].choose(&mut rng).unwrap();
                let valley = format!("B a^{} b", p * [-2, -1, 1, 2].choose(&mut rng).unwrap());
                let is_added = has_valleys && rng.random_ratio(3, 4);
                format!("a^{k} t^{m} {} ", if is_added { &valley } else { "" })
            };
            let first = piece();
            let root = first.clone() + &String::from_iter((0..round % 3).map(|_| piece()));
            let count = rng.random_range(1..6);
            let u = format!("({root})^{count} a^{}", p * rng.random_range(-300..300));
            let turns = rng.random_range(0..count);
            let z = format!("({root})^{turns} {first} a^{}", rng.random_range(-9..9));
            check_conjugate(group, &u, &z);
            let chosen = word_of(&key(group, &u));
            assert!(are_conjugate(&group.parse(&u).unwrap(), &chosen), "{u}");
        }
    }
}

#[test]
fn periodic_words_have_the_keys_of_their_conjugates() {
    check_periodic_conjugates(24);
}

/// Returns the share of the pairs in which a word is undecided.
fn check_random_conjugates(rounds: usize) -> f64 {
    let mut rng = ChaCha8Rng::seed_from_u64(9);
    let mut undecided = 0;
    for group in groups() {
        let alphabets: [&[char]; 2] = if group.is_baumslag_solitar() {
            [&['a', 't']; 2]
        } else {
            [&['a', 't'], &['a', 't', 'b']]
        };
        for round in 0..rounds {
            let rarity = TOWER_RARITIES[round % TOWER_RARITIES.len()];
            let u = random_word(&mut rng, group, alphabets[round % 2], 8, rarity);
            let z = random_word(&mut rng, group, alphabets[1], 6, rarity);
            let v = group.parse(&format!("({u})^({z})")).unwrap();
            let u = group.parse(&u).unwrap();
            match [&u, &v.reduce().unwrap()].map(conjugacy_key) {
                [Ok(of_u), Ok(of_v)] => {
                    assert_eq!(of_u, of_v, "{u} by {z}");
                    let verdict = conjugacy(group, &u, &word_of(&of_u)).unwrap();
                    assert!(!matches!(verdict, Conjugacy::NotConjugate), "{u:?}");
                }
                [Err(error), _] | [_, Err(error)] => {
                    assert_eq!(error.kind(), ErrorKind::Undecided, "{u:?} by {z}");
                    undecided += 1;
                }
            }
        }
    }
    undecided as f64 / (rounds * groups().count()) as f64
}

#[test]
fn random_words_have_the_keys_of_their_conjugates() {
    assert!(check_random_conjugates(18) < 0.05);
}

#[test]
#[ignore = "slow: many more random words"]
fn many_words_have_the_keys_of_their_conjugates() {
    check_periodic_conjugates(600);
    assert!(check_random_conjugates(120) < 0.05);
}

#[test]
fn circles_as_long_as_towers_have_keys() {
    for (group, u, z) in [
        ("1,2", "a^(2^(2^98) - 5) t^(2^99 + 1)", "t^(2^97) a^7 t^-3"),
        ("1,2", "a^-1 t^-(2^(2^99))", "a^(2^(2^70)) b t"),
        ("1,-3", "a^(3^(3^50) - 7) t^(3^60)", "a t^-(3^55) a^2"),
        ("1,-2", "a^(2^(2^70) - 7) t^(2^80)", "a t^-(2^75 + 1)"),
        ("1,2", "a^(3^300) t^900", "a t^500 a"),
        // Seven periods, whose height is no small multiple of a power of 2.
        (
            "2,-4",
            "(a T^(2^(2^99) + 1))^7 a^(2^(5*2^(2^99)) - 6)",
            "(a T^(2^(2^99) + 1))^3 a^10",
        ),
        // A third of this exponent has no short form, but the modulus is small.
        ("3,6", "a^(2^(2^80) - 1) t^2", "t a^3"),
        ("3,-3", "(a^3 t^(2^99 + 1) B a^3 b)^3", "a^(2^(2^70)) t"),
    ] {
        check_conjugate(group.parse().unwrap(), u, z);
    }
}

#[test]
fn a_word_can_be_undecided_although_a_conjugate_has_a_key() {
    let group = Group::default();
    let u = "a t^(2^(2^99) + 1)";
    assert_eq!(key(group, u), format!("G(1,2): {u}"));
    let v = group.parse(&format!("({u})^(a^(2^(2^(2^100)) + 1))"));
    let error = conjugacy_key(&v.unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Undecided);
    assert!(error.to_string().contains("too large to reduce modulo"));
}

#[test]
#[ignore = "slow: the quotient is worked out to half a million digits before it is given up"]
fn a_quotient_that_is_too_long_costs_the_key() {
    let group: Group = "3,6".parse().unwrap();
    let error = conjugacy_key(&group.parse("a^(2^(2^80) - 1) t^(2^90)").unwrap()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Undecided);
    assert!(error.to_string().contains("no short quotient by p"));
}

/// Turning the circle would give each of 10,000 digits a place of 100,000 digits.
#[test]
#[ignore = "slow: fills the store of integers"]
fn turning_a_circle_stops_when_the_store_is_full() {
    let text = "(a t^(2^40))^10000 t^(3^200000)";
    let word = Group::default().parse(text).unwrap();
    assert_eq!(conjugacy_key(&word).unwrap_err().kind(), ErrorKind::Limit);

    // For q < 0 the solver of pairs doubles a circle of odd length, which is such a turn.
    let group: Group = "1,-2".parse().unwrap();
    let [u, v] = [text, "a t^(10000*2^40 + 3^200000)"].map(|text| group.parse(text).unwrap());
    let error = conjugacy(group, &u, &v).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

/// A remainder modulo m shifts both numbers down by the lowest place of m, which is 3^200000 here.
/// That would give each of the 10,000 digits of x a place of 100,000 digits.
#[test]
#[ignore = "slow: fills the store of integers"]
fn a_remainder_stops_when_the_store_is_full() {
    let t_to_the_x = "(b t^(2^400000) (a t^(2^40))^10000 T^(10000*2^40 + 2^400000) B)";
    let x_in_a_place = format!("a {t_to_the_x} a {t_to_the_x}^-1 t^(2^(3^200000))");
    let x_in_the_modulus = format!("a^(1 + 2^(2^(2^500000))) {t_to_the_x} t^(2^(3^200000))");
    for text in [x_in_a_place, x_in_the_modulus] {
        let word = Group::default().parse(&text).unwrap();
        assert_eq!(conjugacy_key(&word).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_key_depends_on_the_group_and_the_class_alone() {
    let of_identity: HashSet<_> = groups().map(|group| key(group, "1")).collect();
    assert_eq!(of_identity.len(), groups().count());

    let group = Group::default();
    let expected = key(group, "b^(2^70) t^(2^80) b^(2^90) t^(2^99)");
    // The store of this word meets the large numbers in another order.
    let other_history = "a^(2^99) a^(2^90) a^(-2^90 - 2^99) b^(2^90) t^(2^99) b^(2^70) t^(2^80)";
    assert_eq!(key(group, other_history), expected);
    let notation = Notation::default().with_mirror(true);
    let notation = notation.with_names("a=x,t=y,b=z").unwrap();
    let mirrored = notation.parse(group, "z^-(2^70) y^-(2^80) z^-(2^90) y^-(2^99)");
    assert_eq!(conjugacy_key(&mirrored.unwrap()).unwrap(), expected);
}

#[test]
fn the_least_rotation_is_the_first_of_the_least() {
    for length in 1..=7 {
        for number in 0..3_u32.pow(length) {
            let word = Vec::from_iter((0..length).map(|place| number / 3_u32.pow(place) % 3));
            let expected = (0..word.len()).min_by_key(|&count| rotated(&word, count));
            assert_eq!(Some(least_rotation(&word, u32::cmp)), expected, "{word:?}");
        }
    }
}
