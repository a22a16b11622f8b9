//! Normal forms against their definition, against the word problem, and against known counts.

use std::collections::{HashMap, HashSet};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::random_word;
use crate::word::Letter;
use crate::{Group, Word};

fn groups() -> impl Iterator<Item = Group> {
    let qs = [1, -1, 2, -2, 3, -6];
    let small = [1, 2, 3, -12]
        .into_iter()
        .flat_map(move |p| qs.map(|q| (p, q)));
    let all = small.chain([(1 << 19, 2), (999_983, -1_000_000)]);
    all.map(|(p, q)| Group::baumslag(p, q).unwrap())
}

fn normal(group: Group, text: &str) -> String {
    group
        .parse(text)
        .unwrap()
        .normal_form()
        .unwrap()
        .to_string()
}

/// These texts are promised never to change.
#[test]
fn known_words_have_these_normal_forms() {
    let table = "\
        G(1,2) | a^2 t | t a
        G(1,2) | A t | a t a^-1
        G(1,2) | a T | t^-1 a^2
        G(1,2) | a t a t | a^-1 t^2 a
        G(1,2) | t b^3 | b a b^2
        G(1,2) | B^3 t | b^-2 a b^-1
        G(1,2) | B t^2 a^3 b | a^2 b^-1 a^3 b
        G(1,2) | a^(2^(2^80)) t^(2^80) | t^(2^80) a
        G(2,4) | A T | a t^-1 a^-4
        G(2,4) | t a t a^2 t | t a^-3 t^2 a^2
        G(3,6) | t^(2^(2^80)) b | b a^(2^(2^80))
        G(3,6) | a^(2^(2^80)) t^(2^70) | a^(2^(2^70)) t^(2^70) a^(2^(2^80 - 2^70) - 1)
        G(1,1) | t a^5 B a b | t b^-1 a b a^5
        G(1,-1) | t a^5 B a b | t b^-1 a^-1 b a^5
        BS(2,-6) | a^7 t | a t a^-2";
    for row in table.lines() {
        let [group, word, expected] = row.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        assert_eq!(normal(group.parse().unwrap(), word), expected, "{row}");
    }
}

#[test]
fn equal_elements_and_only_those_have_equal_normal_forms() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for group in groups() {
        let (p, q, mut seen) = (group.p(), group.q(), HashMap::new());
        for round in 0..200 {
            let rarity = [3, 10, 1000][round % 3];
            let letters = &['a', 't', 'a', 't', 'b'][..4 + usize::from(round % 4 > 0)];
            let mut part = |most| random_word(&mut rng, group, letters, most, rarity);
            let (parts, k) = ([(); 4].map(|()| part(4)), part(1)[1..].to_owned());
            let (k, level) = (
                &k[1..],
                ["1", "2", "70", "(2^70)"].choose(&mut rng).unwrap(),
            );
            let relators = [
                format!("b a^{k} B t^-{k}"),
                format!("B t^{k} b a^-{k}"),
                format!("t a^({p} * {k}) T a^-({} * {k})", p * q),
                format!("t^{level} a^{p} t^-{level} a^-({p} * ({q})^{level})"),
            ];
            let word = parts.concat();
            let form = normal(group, &word);
            let disguised =
                parts.map(|part| format!("{part} ({}) ", relators.choose(&mut rng).unwrap()));
            assert_eq!(
                normal(group, &disguised.concat()),
                form,
                "{word} in {group}"
            );
            assert_eq!(normal(group, &form), form, "{word} in {group}");
            let first = seen.entry(form.clone()).or_insert(word.clone());
            for other in [&form, &*first] {
                let equation = group.parse(&format!("{word} = {other}")).unwrap();
                assert!(
                    equation.is_trivial().unwrap(),
                    "{word} = {other} in {group}"
                );
            }
        }
    }
}

/// Checks the conditions of `docs/manual/solver.md` with ordinary big integers.
fn assert_normal(form: &Word) {
    let (p, q) = (form.group().p().abs(), form.group().q().abs());
    let value = |x| form.integers().to_big(x).unwrap();
    let word = Vec::from_iter(
        form.syllables()
            .iter()
            .map(|s| (s.letter, value(s.exponent))),
    );
    assert!(
        word.windows(2).all(|pair| pair[0].0 != pair[1].0),
        "{form:?}"
    );
    let power_of_a = |i: Option<usize>| match i.and_then(|i| word.get(i)) {
        Some((Letter::A, k)) => k.clone(),
        _ => BigInt::zero(),
    };
    for (i, (letter, m)) in word.iter().enumerate().filter(|(_, s)| s.0 != Letter::A) {
        let (before, after) = (power_of_a(i.checked_sub(1)), power_of_a(Some(i + 1)));
        let next = word[i + 1..].iter().find(|s| s.0 != Letter::A);
        if *letter == Letter::T {
            let modulus = BigInt::from(q).pow(u32::try_from(m).unwrap_or(0)) * p;
            assert!(
                -&modulus < &before * 2 && &before * 2 <= modulus,
                "{form:?}"
            );
            if let Some((Letter::T, n)) = next {
                let divisor = if m.is_negative() && n.is_positive() {
                    p * q
                } else {
                    p
                };
                assert!(!(after % divisor).is_zero(), "{form:?}");
            }
            continue;
        }
        let block = |side: &mut dyn Iterator<Item = &(Letter, BigInt)>| {
            let block = side.take_while(|s| s.0 != Letter::B);
            block
                .filter(|s| s.0 == Letter::T)
                .map(|s| &s.1)
                .sum::<BigInt>()
        };
        if m.is_positive() {
            assert!(block(&mut word[..i].iter().rev()).is_zero(), "{form:?}");
            continue;
        }
        assert!(block(&mut word[i + 1..].iter()).is_zero(), "{form:?}");
        let next_b = word[i + 1..].iter().find(|s| s.0 == Letter::B);
        if next_b.is_some_and(|s| s.1.is_positive()) && (&after % (p * q)).is_zero() {
            assert!(q == 1 && !after.is_zero() && next == next_b, "{form:?}");
            assert!(before.is_zero() || *m != BigInt::from(-1), "{form:?}");
        }
    }
}

#[test]
fn normal_forms_meet_their_definition() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for group in groups() {
        for round in 0..60 {
            // Without towers inside b, every exponent can be written in full.
            let syllable = |rng: &mut ChaCha8Rng| match rng.random_range(0..9) {
                0..4 => format!(
                    "a^{} ",
                    rng.random_range(-3..4) * [1, group.p()].choose(rng).unwrap()
                ),
                4..8 => format!("t^{} ", rng.random_range(-2..3) * [1, 30][round % 2]),
                _ => ["b^2 a b ", "B a^3 b t ", "b t^999 ", "t^999 B t^999 ", ""][round % 5]
                    .to_owned(),
            };
            let text = String::from_iter((0..rng.random_range(1..60)).map(|_| syllable(&mut rng)));
            let word = group.parse(&text).unwrap();
            let form = word.normal_form().unwrap();
            assert!(
                form.multiply(&word.inverse())
                    .unwrap()
                    .is_trivial()
                    .unwrap(),
                "{word:?}"
            );
            let is_small = |x| form.integers().to_i64(x).is_some_and(|x| x.abs() < 9999);
            if form
                .syllables()
                .iter()
                .all(|s| s.letter == Letter::A || is_small(s.exponent))
                && form
                    .syllables()
                    .iter()
                    .all(|s| form.integers().to_big(s.exponent).is_some())
            {
                assert_normal(&form);
            }
        }
    }
}

#[test]
fn hashing_normal_forms_counts_the_spheres() {
    for (group, letters, expected) in [
        (
            "G(1,2)",
            "aAbB",
            &[4, 12, 36, 108, 306, 876, 2498, 7114][..],
        ),
        ("G(2,4)", "aAtTbB", &[6, 26, 110, 458]),
    ] {
        let group: Group = group.parse().unwrap();
        let letters = Vec::from_iter(
            letters
                .chars()
                .map(|c| group.parse(&c.to_string()).unwrap()),
        );
        let mut seen = HashSet::from(["1".to_owned()]);
        let mut sphere = vec![group.parse("1").unwrap()];
        for &size in expected {
            let products = sphere
                .iter()
                .flat_map(|word| letters.iter().map(|x| word.multiply(x)));
            sphere = products
                .map(|product| product.unwrap().normal_form().unwrap())
                .filter(|form| seen.insert(form.to_string()))
                .collect();
            assert_eq!(sphere.len(), size, "{group}");
        }
    }
}

#[test]
fn products_inverses_and_powers_are_those_of_the_group() {
    let group = Group::default();
    let word = |text: &str| group.parse(text).unwrap();
    let huge = BigInt::from(2).pow(100);
    for (result, expected) in [
        (
            word("a^(2^80)").multiply(&word("t^(2^90) a^(2^80)")),
            "a^(2^80) t^(2^90) a^(2^80)",
        ),
        (Ok(word("a t^(2^80)").inverse()), "t^-(2^80) a^-1"),
        (word("a^3").pow(&-&huge), "a^-(2^102 - 2^100)"),
        (word("t t a T^2").pow(&huge), "a^(2^102)"),
        (word("b a t B").pow(&2.into()), "b a t a t b^-1"),
        (word("b a B").pow(&0.into()), "1"),
        (word("b B").pow(&huge), "1"),
    ] {
        assert_eq!(result.unwrap().to_string(), expected);
    }
    assert!(
        word("a b")
            .pow(&huge)
            .unwrap_err()
            .to_string()
            .contains("syllables")
    );
    let other = Group::baumslag(1, 3).unwrap().parse("a").unwrap();
    assert!(
        word("a")
            .multiply(&other)
            .unwrap_err()
            .to_string()
            .contains("G(1,3)")
    );
}
