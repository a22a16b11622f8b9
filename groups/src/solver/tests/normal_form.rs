//! Normal forms against their definition, against the word problem, and against known counts.

use std::collections::{HashMap, HashSet};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{TOWER_RARITIES, are_equal, random_word};
use crate::word::{Letter, Syllable};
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

/// Trivial words with random exponents.
fn relators(rng: &mut ChaCha8Rng, group: Group, rarity: u32) -> [String; 4] {
    let (p, q) = (group.p(), group.q());
    let power = random_word(rng, group, &['a'], 1, rarity);
    let k = power.strip_prefix("a^").unwrap();
    let height = ["1", "2", "70", "(2^70)"].choose(rng).unwrap();
    [
        format!("b a^{k} B t^-{k}"),
        format!("B t^{k} b a^-{k}"),
        format!("t a^({p} * {k}) T a^-({} * {k})", p * q),
        format!("t^{height} a^{p} t^-{height} a^-({p} * ({q})^{height})"),
    ]
}

fn check_normal_forms_of_random_words(rounds: usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for group in groups() {
        let mut first_words_by_form = HashMap::new();
        for round in 0..rounds {
            let rarity = TOWER_RARITIES[round % TOWER_RARITIES.len()];
            let letters: &[char] = if round % 4 == 0 {
                &['a', 't']
            } else {
                &['a', 't', 'a', 't', 'b']
            };
            let parts = [(); 4].map(|()| random_word(&mut rng, group, letters, 4, rarity));
            let word = parts.concat();
            let form = normal(group, &word);

            // Equal elements have one form.
            let relators = relators(&mut rng, group, rarity);
            let disguised =
                parts.map(|part| format!("{part} ({}) ", relators.choose(&mut rng).unwrap()));
            assert_eq!(
                normal(group, &disguised.concat()),
                form,
                "{word} in {group}"
            );
            assert_eq!(normal(group, &form), form, "{word} in {group}");

            // Words with one form are equal.
            let first = first_words_by_form
                .entry(form.clone())
                .or_insert(word.clone());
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

#[test]
fn equal_elements_and_only_those_have_equal_normal_forms() {
    check_normal_forms_of_random_words(48);
}

#[test]
#[ignore = "slow: many more random words"]
fn many_equal_elements_and_only_those_have_equal_normal_forms() {
    check_normal_forms_of_random_words(400);
}

/// A syllable with an ordinary big integer as its exponent.
struct Power {
    letter: Letter,
    exponent: BigInt,
}

/// The syllables of a word, if its exponents are small enough for [`assert_normal`].
fn written_out(word: &Word) -> Option<Vec<Power>> {
    // An exponent of t becomes one of q there.
    let bound_for_t_and_b = BigInt::from(9999);
    let power = |&Syllable { letter, exponent }| {
        let exponent = word.integers().to_big(exponent)?;
        let is_small = letter == Letter::A || exponent.abs() < bound_for_t_and_b;
        is_small.then_some(Power { letter, exponent })
    };
    word.syllables().iter().map(power).collect()
}

/// The exponent of a syllable if it is a power of a, and otherwise 0.
fn exponent_of_a(power: Option<&Power>) -> BigInt {
    let power = power.filter(|power| power.letter == Letter::A);
    power.map_or(BigInt::zero(), |power| power.exponent.clone())
}

/// The sum of the exponents of t up to the first b.
fn height_of_block<'a>(powers: impl Iterator<Item = &'a Power>) -> BigInt {
    powers
        .take_while(|power| power.letter != Letter::B)
        .filter(|power| power.letter == Letter::T)
        .map(|power| &power.exponent)
        .sum()
}

/// Rules 1 and 2 of `docs/manual/solver.md`, and that there is no pinch, at t^m between two words.
fn is_normal_at_t(group: Group, left: &[Power], m: &BigInt, right: &[Power]) -> bool {
    let (p, q) = (group.p().abs(), group.q().abs());
    let modulus = BigInt::from(q).pow(u32::try_from(m).unwrap_or(0)) * p;
    let twice_before = exponent_of_a(left.last()) * 2;
    let is_remainder = -&modulus < twice_before && twice_before <= modulus;

    let next = right.iter().find(|power| power.letter != Letter::A);
    let Some(next) = next.filter(|power| power.letter == Letter::T) else {
        return is_remainder;
    };
    let is_valley = m.is_negative() && next.exponent.is_positive();
    let divisor = if is_valley { p * q } else { p };
    is_remainder && !(exponent_of_a(right.first()) % divisor).is_zero()
}

/// Rules 3 and 4, at b^m between two words.
fn is_normal_at_b(group: Group, left: &[Power], m: &BigInt, right: &[Power]) -> bool {
    if m.is_positive() {
        return height_of_block(left.iter().rev()).is_zero();
    }
    if !height_of_block(right.iter()).is_zero() {
        return false;
    }
    let next_b = right.iter().position(|power| power.letter == Letter::B);
    let is_before_positive_b = next_b.is_some_and(|index| right[index].exponent.is_positive());
    let after = exponent_of_a(right.first());
    if !is_before_positive_b || !(&after % (group.p() * group.q())).is_zero() {
        return true;
    }
    // The exception of rule 4.
    let is_single_power_of_a = !after.is_zero() && next_b == Some(1);
    let follows_a = *m == BigInt::from(-1) && !exponent_of_a(left.last()).is_zero();
    group.q().abs() == 1 && is_single_power_of_a && !follows_a
}

fn assert_normal(form: &Word, powers: &[Power]) {
    for (index, Power { letter, exponent }) in powers.iter().enumerate() {
        let (left, right) = (&powers[..index], &powers[index + 1..]);
        assert!(
            right.first().is_none_or(|next| next.letter != *letter),
            "{form:?}"
        );
        let is_normal = match letter {
            Letter::T => is_normal_at_t(form.group(), left, exponent, right),
            Letter::B => is_normal_at_b(form.group(), left, exponent, right),
            Letter::A | Letter::Blank => true,
        };
        assert!(is_normal, "syllable {index} of {form:?}");
    }
}

/// A word in which no tower arises inside b, so that most normal forms can be written out. The round
/// chooses how large the exponents of t are, and how b occurs.
fn word_without_towers(rng: &mut ChaCha8Rng, group: Group, round: usize) -> String {
    let unit_of_t = [1, 30][round % 2];
    let with_b = ["b^2 a b ", "B a^3 b t ", "b t^999 ", "t^999 B t^999 ", ""][round % 5];
    let mut text = String::new();
    for _ in 0..rng.random_range(1..60) {
        text += &match rng.random_range(0..9) {
            0..4 => {
                let multiple = rng.random_range(-3..4);
                format!("a^{} ", multiple * [1, group.p()].choose(rng).unwrap())
            }
            4..8 => format!("t^{} ", rng.random_range(-2..3) * unit_of_t),
            _ => with_b.to_owned(),
        };
    }
    text
}

#[test]
fn normal_forms_meet_their_definition() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for group in groups() {
        for round in 0..60 {
            let word = group
                .parse(&word_without_towers(&mut rng, group, round))
                .unwrap();
            let form = word.normal_form().unwrap();
            assert!(are_equal(&form, &word), "{word:?}");
            if let Some(powers) = written_out(&form) {
                assert_normal(&form, &powers);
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
    let too_long = word("a b").pow(&huge).unwrap_err();
    assert!(too_long.to_string().contains("syllables"));
    let of_another_group = Group::baumslag(1, 3).unwrap().parse("a").unwrap();
    let refusal = word("a").multiply(&of_another_group).unwrap_err();
    assert!(refusal.to_string().contains("G(1,3)"));
}
