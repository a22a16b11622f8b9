//! The solver against the stored answers and against rewriting with ordinary big integers.

mod limits;
mod memory;
mod normal_form;
mod subgroups;

use num_bigint::BigInt;
use num_traits::Zero;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Solver;
use crate::Group;
use crate::word::code::code;
use crate::word::{Letter, Word};

fn are_equal(u: &Word, v: &Word) -> bool {
    u.multiply(&v.inverse()).unwrap().is_trivial().unwrap()
}

/// Tries every word of this length.
fn count_trivial_words(group: Group, length: u32) -> usize {
    let letters =
        [Letter::A, Letter::B, Letter::T].map(|letter| [code(letter, false), code(letter, true)]);
    let letters = letters.as_flattened();
    let base = letters.len();
    // The digits of a word's index are its letters.
    let word =
        |index: usize| Vec::from_iter((0..length).map(|i| letters[index / base.pow(i) % base]));
    let mut solver = Solver::new(group);
    let is_trivial = |&index: &usize| solver.is_trivial(&word(index)).unwrap();
    (0..base.pow(length)).filter(is_trivial).count()
}

#[test]
fn counts_of_trivial_words_are_reproduced() {
    const LONGEST: u32 = 6;
    let table = include_str!("../../../../tests/vectors/counts.tsv");
    let mut checked = 0;
    for row in table.lines().skip(1) {
        let [group, length, count] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let length: u32 = length.parse().unwrap();
        if length <= LONGEST {
            let found = count_trivial_words(group.parse().unwrap(), length);
            assert_eq!(found.to_string(), count, "{row}");
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn pinches_are_made_in_bulk_and_stop_where_divisibility_does() {
    let table = "\
        BS(2,4) | t^-2 a^4 t^2 | t^-1 a^2 t
        BS(1,2) | T a t | t^-1 a t
        BS(1,2) | t A T | a^-2
        BS(4,8) | t^-(2^80) a^(2^(2^80)) t^(2^80) | t^-2 a^4 t^2
        BS(1,-2) | t^(2^80+1) a t^-(2^80+1) | a^-(2^(2^80 + 1))
        BS(3,-3) | t^(2^80+1) a^3 t^-(2^80+1) | a^-3
        G(1,2) | b^(2^80) a b^-(2^80) | b^(2^80 - 1) t b^-(2^80 - 1)
        G(1,2) | b^-(2^80) t b b^(2^70) b^-(2^70) A b^(2^80) | b
        G(2,4) | B a^-4 t a^2 b | a";
    for row in table.lines() {
        let [group, word, expected] = row.split(" | ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let word = group.parse::<Group>().unwrap().parse(word).unwrap();
        assert_eq!(word.reduce().unwrap().to_string(), expected, "{row}");
    }
}

/// What is left of a word of BS(p,pq) without pinches.
#[derive(Debug, PartialEq)]
struct Outcome {
    letters_t: usize,
    is_trivial: bool,
}

/// Reduces a word of BS(p,pq) one letter t at a time.
fn rewrite(word: &Word) -> Outcome {
    let (p, q) = (word.group().p(), word.group().q());
    // The word so far is a^k₀ t^±1 a^k₁ … t^±1 a^kₙ, with these signs and these exponents.
    let mut signs: Vec<i64> = Vec::new();
    let mut exponents = vec![BigInt::zero()];
    for syllable in word.syllables() {
        let exponent = word.integers().to_big(syllable.exponent).unwrap();
        if syllable.letter == Letter::A {
            *exponents.last_mut().unwrap() += exponent;
            continue;
        }
        let count = i64::try_from(exponent).unwrap();
        for _ in 0..count.abs() {
            let k = exponents.last().unwrap();
            let freed = match signs.last() {
                Some(1) if count < 0 && (k % p).is_zero() => k * q,
                Some(-1) if count > 0 && (k % (p * q)).is_zero() => k / q,
                _ => {
                    signs.push(count.signum());
                    exponents.push(BigInt::zero());
                    continue;
                }
            };
            signs.pop();
            exponents.pop();
            *exponents.last_mut().unwrap() += freed;
        }
    }
    Outcome {
        letters_t: signs.len(),
        is_trivial: signs.is_empty() && exponents[0].is_zero(),
    }
}

fn count_letters_t(word: &Word) -> usize {
    let powers = word
        .syllables()
        .iter()
        .filter(|syllable| syllable.letter == Letter::T);
    let exponents = powers.map(|power| word.integers().to_i64(power.exponent).unwrap());
    exponents
        .map(|exponent| exponent.unsigned_abs() as usize)
        .sum()
}

/// A word of BS(p,pq) whose exponents of a are mostly multiples of p near a large power of q.
fn word_with_long_numbers(rng: &mut ChaCha8Rng, p: i64, q: i64) -> String {
    let mut text = String::new();
    for _ in 0..rng.random_range(1..25) {
        let unit = if rng.random_ratio(9, 10) { p } else { 1 };
        let factor = unit * rng.random_range(-3..4);
        let place = rng.random_range(0..2) * rng.random_range(0..90);
        let offset = rng.random_range(-1..2);
        let height = rng.random_range(-70..70);
        text += &format!("a^({factor} * (({q})^{place} + {offset} * {p})) t^{height} ");
    }
    text
}

#[test]
#[ignore = "slow: rewrites long numbers letter by letter"]
fn long_numbers_agree_with_letter_by_letter_rewriting() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let large = [(1 << 19, 2), (1_000_000, 10), (999_983, -1_000_000)];
    let small = [1, 2, 3, 12]
        .into_iter()
        .flat_map(|p| [1, -1, 2, -2, 3, 4, -6].map(|q| (p, q)));
    for (p, q) in small.chain(large) {
        let group = Group::baumslag_solitar(p, q).unwrap();
        for _ in 0..60 {
            let text = word_with_long_numbers(&mut rng, p, q);
            let word = group.parse(&text).unwrap();
            let reduced = word.reduce().unwrap();
            let found = Outcome {
                letters_t: count_letters_t(&reduced),
                is_trivial: word.is_trivial().unwrap(),
            };
            assert_eq!(found, rewrite(&word), "{word:?}");
            let equation = group.parse(&format!("{text} = {reduced}")).unwrap();
            assert!(rewrite(&equation).is_trivial, "{word:?}");
            assert!(equation.is_trivial().unwrap(), "{word:?}");
        }
    }
}

/// Values for the `rarity` of [`random_word`].
pub(crate) const TOWER_RARITIES: [u32; 3] = [3, 10, VERY_RARE];
pub(crate) const VERY_RARE: u32 = 1000;

/// A product of up to `most` syllables over `letters`. One exponent in `rarity` is a tower.
pub(crate) fn random_word(
    rng: &mut ChaCha8Rng,
    group: Group,
    letters: &[char],
    most: usize,
    rarity: u32,
) -> String {
    let base = group.base();
    let p = group.p();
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
