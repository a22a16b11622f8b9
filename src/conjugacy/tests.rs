//! Conjugacy against words that are conjugate by construction, and against exhaustive searches.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Conjugacy, conjugacy};
use crate::Group;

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

/// A product of up to `most` syllables over `letters`. One exponent in `rarity` is a tower.
fn random_word(
    rng: &mut ChaCha8Rng,
    group: Group,
    letters: &[char],
    most: usize,
    rarity: u32,
) -> String {
    let (base, p) = (group.base(), group.p());
    let towers = [
        format!("{base}^70"),
        format!("{p}*{base}^({base}^70) + {p}"),
        format!("-{base}^90 - 1"),
    ];
    let syllable = |rng: &mut ChaCha8Rng| {
        let small = *[1, 1, -1, -1, 2, -2, p, -p, p * group.q()]
            .choose(rng)
            .unwrap();
        let tower = rng.random_ratio(1, rarity);
        let exponent = if tower {
            towers.choose(rng).unwrap().clone()
        } else {
            small.to_string()
        };
        format!("{}^({exponent}) ", letters.choose(rng).unwrap())
    };
    (0..rng.random_range(1..=most))
        .map(|_| syllable(rng))
        .collect()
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
            if group.p() == 1 && rarity == 1000 {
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
        ("2,4", "a", "t", "unknown"),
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
