//! Conjugacy against words that are conjugate by construction, and against exhaustive searches.

use std::collections::{HashMap, HashSet};

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Conjugacy, conjugacy};
use crate::solver::tests::random_word;
use crate::{Group, Word};

/// The verdict, after checking the conjugator through its printed form.
fn verdict(group: Group, u: &str, v: &str) -> &'static str {
    match conjugacy(group, &group.parse(u).unwrap(), &group.parse(v).unwrap()).unwrap() {
        Conjugacy::Conjugate(Some(z)) => {
            let equation = group
                .parse(&format!("(1 {u})^(IdWord {z}) = 1 {v}"))
                .unwrap();
            assert!(equation.is_trivial().unwrap(), "{u} ~ {v} by {z:?}");
            "yes"
        }
        Conjugacy::Conjugate(None) => "unwritten",
        Conjugacy::NotConjugate => "no",
        Conjugacy::Unknown(reason) => {
            assert!(
                reason.starts_with("both words"),
                "{u} ~ {v} in {group}: {reason}"
            );
            "unknown"
        }
    }
}

fn groups() -> impl Iterator<Item = Group> {
    let qs = [1, -1, 2, -2, 3, 4, -3];
    [1, 2, 3]
        .into_iter()
        .flat_map(move |p| qs.map(|q| Group::baumslag(p, q).unwrap()))
}

#[test]
fn a_word_is_conjugate_to_its_conjugates() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for group in groups() {
        for round in 0..400 {
            let rarity = [3, 10, 1000][round % 3];
            let letters = if round % 4 == 0 {
                &['a', 't'][..]
            } else {
                &['a', 't', 'b']
            };
            let u = random_word(&mut rng, group, letters, 8, rarity);
            let z = random_word(&mut rng, group, &['a', 't', 'a', 't', 'b'], 6, rarity);
            // Reducing hides the conjugator among the letters.
            let v = group
                .parse(&format!("({u})^({z})"))
                .unwrap()
                .reduce()
                .unwrap()
                .to_string();
            let answer = verdict(group, &u, &v);
            assert_ne!(answer, "no", "{u} ~ {v} in {group}");
            if rarity == 1000 {
                assert_eq!(answer, "yes", "{u} ~ {v} in {group}");
            }
        }
    }
}

#[test]
fn alternating_words_and_large_conjugating_powers_are_decided() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for group in groups() {
        let (p, base) = (group.p(), group.base());
        for _ in 0..150 {
            // Powers of aᵖ and t leave no anchor when |q| = 1.
            let unit = *[1, p].choose(&mut rng).unwrap();
            let mut block = |last: &str| {
                let [i, j, k] = [(); 3].map(|()| rng.random_range(-2..3));
                format!(
                    "t^{i} a^{} t^{j} a^{} {last}",
                    unit * (2 * k + 1),
                    unit * 2 * i
                )
            };
            let u = [block("b"), "a t B".to_owned(), block("b"), block("t^9 B")].join(" ");
            let z = format!("a^({base}^80 + {})", rng.random_range(0..6));
            let v = group
                .parse(&format!("({u})^(b {z})"))
                .unwrap()
                .reduce()
                .unwrap()
                .to_string();
            let solvable = group
                .parse(&format!("({u})^2"))
                .unwrap()
                .reduce()
                .unwrap()
                .to_string()
                .matches('b')
                .count()
                == group
                    .parse(&u)
                    .unwrap()
                    .reduce()
                    .unwrap()
                    .to_string()
                    .matches('b')
                    .count();
            assert!(
                solvable || verdict(group, &u, &v) == "yes",
                "{u} ~ {v} in {group}"
            );
        }
    }
}

#[test]
fn known_pairs_get_their_verdicts() {
    for (group, u, v, expected) in [
        // The translation part of the block is 0, so it has no logarithm.
        ("2,4", "BaatAbt", "BtaatATbatA", "yes"),
        // The first block does not determine the conjugator when |q| = 1.
        ("1,1", "BabAbT", "BabTbT", "yes"),
        // The conjugator depends on the rotation.
        ("1,2", "BBaT", "BaTB", "yes"),
        ("1,2", "aba", "baa", "yes"),
        // Powers of |q| are not powers of q.
        ("1,-2", "a^7 t", "t", "no"),
        // A wrapped sum that is a non-zero multiple of the modulus.
        ("1,2", "a^9 t^2", "t^2", "yes"),
        ("1,2", "t^2", "t", "yes"),
        ("BS(1,2)", "t^2", "t", "no"),
        ("1,2", "b^(2^99) t", "b^(2^98) a b^(2^98)", "yes"),
        ("1,2", "b^(2^99) t", "b^(2^98) a^2 b^(2^98)", "no"),
        ("1,2", "a", "a^(2^(2^99) - 1) t^(2^70)", "unwritten"),
        (
            "1,2",
            "a^3",
            "a^(2^(3*2^99) - 2^(3*2^99 - 3*2^70)) t^(3*2^70)",
            "yes",
        ),
        ("1,2", "a^3", "a^(2^(2^99) - 1) t^(3*2^70)", "no"),
        ("1,2", "a t^2", "a^(2^(2^99) + 3) t^2", "yes"),
        (
            "1,2",
            "a^5 t^(2^99 + 1)",
            "a^(2^(2^99) + 2) t^(2^99 + 1)",
            "yes",
        ),
        (
            "1,2",
            "t^(2^(2^99) + 1)",
            "a^(2^(2^(2^100)) + 1) t^(2^(2^99) + 1)",
            "unknown",
        ),
        (
            "1,2",
            "a^(3^3000) t^9000",
            "(a^(3^3000) t^9000)^(a t^5000 a)",
            "yes",
        ),
        ("1,2", "a^(3^3000) t^9000", "a^(3^3000 + 2) t^9000", "no"),
        (
            "1,-3",
            "a^(2^900) t^901",
            "(a^(2^900) t^901)^(a t^333 a)",
            "yes",
        ),
        ("1,-3", "a^(2^900) t^901", "a^(2^900 + 4) t^901", "no"),
        ("2,4", "a", "t", "yes"),
        ("BS(2,4)", "a", "t", "no"),
        ("2,4", "a^2", "a^4", "yes"),
        ("2,4", "a", "a^2", "no"),
        ("2,4", "a t", "t a", "yes"),
        ("2,4", "a", "t a T", "yes"),
        ("2,4", "a^6 t^2", "a^8", "yes"),
        ("2,4", "a^2 t^2", "a^8", "no"),
        // Neither exponent has a short quotient by p, and none is needed.
        ("3,6", "a^(2^(2^80) - 1)", "a^(2^(2^80 + 1) - 2)", "yes"),
        ("3,6", "a^(2^(2^80) - 1) t^2", "a^3 t^2", "unknown"),
        ("3,6", "a^(3*2^(2^80) + 1) t^2", "a^4 t^2", "unwritten"),
        (
            "2,4",
            "a^(2*3^9000) t^(10^9)",
            "(a^(2*3^9000) t^(10^9))^(t^-700 a)",
            "yes",
        ),
        (
            "2,4",
            "a^(2*3^9000) t^(10^9)",
            "a^(2*3^9000 + 4) t^(10^9)",
            "no",
        ),
        // Only a rotation by whole periods multiplies the excess by a power of q.
        ("BS(2,4)", "(a T^2)^3 a^2", "(a T^2)^3 a^8", "yes"),
        ("BS(2,4)", "(a T^2)^3 a^2", "(a T^2)^3 a^4", "no"),
        ("1,2", "(b t)^2000", "(b t)^2000 a", "no"),
        (
            "1,2",
            "b^1000000000 a (b t^2 a)^9",
            "(b t^2 a)^4 b^1000000000 a (b t^2 a)^5",
            "yes",
        ),
        ("2,4", "a", "1", "no"),
        ("2,4", "a", "b", "no"),
    ] {
        assert_eq!(
            verdict(group.parse().unwrap(), u, v),
            expected,
            "{u} ~ {v} in {group}"
        );
    }
}

#[test]
fn the_solvable_case_agrees_with_a_search_over_residues() {
    for q in [1_i64, -1, 2, -2, 3, -3, 4] {
        let group = Group::baumslag_solitar(1, q).unwrap();
        for (m, r) in (-5..=5_i32).flat_map(|m| [0, 1, 3, -5, 6, 11].map(|r| (m, r))) {
            let modulus = q.pow(m.unsigned_abs()) - 1;
            let divides = |x: i64| x.checked_rem(modulus).unwrap_or(x) == 0;
            for s in -18..=18 {
                let expected =
                    (0..6).any(|k| divides(r * q.pow(k) - s) || divides(s * q.pow(k) - r));
                let (u, v) = (format!("a^{r} t^{m}"), format!("a^{s} t^{m}"));
                assert_eq!(
                    verdict(group, &u, &v),
                    if expected { "yes" } else { "no" },
                    "{u} ~ {v} in {group}"
                );
            }
        }
    }
}

/// One word for each element within `radius` of the identity.
fn ball(group: Group, letters: &[&str], radius: usize) -> Vec<Word> {
    let letters = Vec::from_iter(letters.iter().map(|letter| group.parse(letter).unwrap()));
    let (mut ball, mut seen) = (
        vec![group.parse("1").unwrap()],
        HashSet::from(["1".to_owned()]),
    );
    let mut sphere = 0..1;
    for _ in 0..radius {
        for (index, letter) in sphere
            .clone()
            .flat_map(|i| letters.iter().map(move |x| (i, x)))
        {
            let word = ball[index].multiply(letter).unwrap();
            if seen.insert(word.normal_form().unwrap().to_string()) {
                ball.push(word);
            }
        }
        sphere = sphere.end..ball.len();
    }
    ball
}

/// Every pair of `words` is decided, and one that a word of `conjugators` links is conjugate.
fn check_against_search(group: Group, words: &[Word], conjugators: &[Word]) {
    let key = |word: &Word| word.normal_form().unwrap().to_string();
    let index: HashMap<String, usize> = words.iter().map(key).zip(0..).collect();
    for u in words {
        let conjugate = |z: &Word| key(&z.inverse().multiply(u).unwrap().multiply(z).unwrap());
        let found: HashSet<_> = conjugators
            .iter()
            .filter_map(|z| index.get(&conjugate(z)))
            .collect();
        for (j, v) in words.iter().enumerate() {
            match conjugacy(group, u, v).unwrap() {
                Conjugacy::Conjugate(Some(_)) => {}
                Conjugacy::NotConjugate if !found.contains(&j) => {}
                other => panic!("{u} ~ {v:?}: {other:?}"),
            }
        }
    }
}

fn search_short_pairs(radius: usize, conjugator_radius: usize) {
    for name in ["2,4", "3,6", "2,-6", "2,2", "3,-3", "2,-2"] {
        for (prefix, letters) in [
            ("BS", &["a", "A", "t", "T"][..]),
            ("G", &["a", "A", "t", "T", "b", "B"]),
        ] {
            let group = format!("{prefix}({name})").parse().unwrap();
            let conjugators = ball(group, letters, conjugator_radius + 4 / letters.len());
            check_against_search(group, &ball(group, &letters[..4], radius), &conjugators);
        }
    }
}

#[test]
fn no_search_refutes_a_verdict_on_short_pairs() {
    search_short_pairs(3, 3);
}

#[test]
#[ignore = "a minute"]
fn no_search_refutes_a_verdict_on_longer_pairs() {
    search_short_pairs(5, 4);
}

#[test]
fn long_words_without_b_are_decided() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    for name in [
        "2,4", "3,6", "2,-6", "2,2", "3,-3", "BS(2,4)", "BS(3,6)", "BS(2,-6)", "BS(2,-2)",
    ] {
        let group: Group = name.parse().unwrap();
        for round in 0..60 {
            let mut letters = |most| {
                let length = rng.random_range(1..most);
                String::from_iter(
                    (0..length).map(|_| *['a', 'A', 't', 'T'].choose(&mut rng).unwrap()),
                )
            };
            // Powers have many rotations that match, and the last letters decide among them.
            let root = letters([200, 12, 5][round % 3]);
            let power = root.repeat(200 / root.len());
            let (u, z) = (
                format!("{power} a^{}", group.p() * (round as i64 % 7)),
                letters(100),
            );
            let v = group
                .parse(&format!("({u})^({z})"))
                .unwrap()
                .normal_form()
                .unwrap();
            assert_eq!(verdict(group, &u, &v.to_string()), "yes", "{u} ~ {v:?}");
            let other = verdict(group, &power, &v.to_string());
            assert!(other == "yes" || other == "no", "{power} ~ {v:?}");
        }
    }
}

#[test]
fn periodic_words_that_powers_of_a_pass_through_are_conjugate_to_their_conjugates() {
    let mut rng = ChaCha8Rng::seed_from_u64(7);
    for group in groups().filter(|group| group.q().abs() == 1) {
        for _ in 0..300 {
            let p = group.p();
            let pieces = [(); 2].map(|()| {
                let [i, j] = [(); 2].map(|()| rng.random_range(-2..3));
                format!(
                    "a^{i} t^{} B a^{} b ",
                    [1, 2].choose(&mut rng).unwrap(),
                    p * (2 * j + 1)
                )
            });
            let root = String::from_iter(
                (0..rng.random_range(1..4)).map(|_| &**pieces.choose(&mut rng).unwrap()),
            );
            let u = format!(
                "({root})^{} a^{}",
                rng.random_range(1..5),
                p * rng.random_range(-2..3)
            );
            let z = format!(
                "({root})^{} {} a^{}",
                rng.random_range(0..4),
                pieces[0],
                rng.random_range(-9..9)
            );
            let v = group
                .parse(&format!("({u})^({z})"))
                .unwrap()
                .normal_form()
                .unwrap();
            assert_eq!(verdict(group, &u, &v.to_string()), "yes", "{u} ~ {v:?}");
        }
    }
}
