//! The solver against the stored answers and against rewriting with ordinary big integers.

mod limits;
mod normal_form;

use num_bigint::BigInt;
use num_traits::Zero;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Solver;
use crate::Group;
use crate::word::{Letter, Word};

#[test]
fn counts_of_trivial_words_are_reproduced() {
    let mut checked = 0;
    for row in include_str!("../../../../tests/vectors/counts.tsv")
        .lines()
        .skip(1)
    {
        let [group, n, count] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let (mut solver, n) = (
            Solver::new(group.parse().unwrap()),
            n.parse::<u32>().unwrap(),
        );
        if n <= 6 {
            let word = |index: u32| (0..n).map(move |i| (index / 6_u32.pow(i) % 6) as u8 + 2);
            let trivial =
                |&index: &u32| solver.is_trivial(&word(index).collect::<Vec<_>>()).unwrap();
            assert_eq!(
                (0..6_u32.pow(n)).filter(trivial).count().to_string(),
                count,
                "{row}"
            );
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

/// Reduces a word of BS(p,pq) one letter t at a time. Returns how many letters t are left, and
/// whether the word is trivial.
fn rewrite(p: i64, q: i64, word: &Word) -> (usize, bool) {
    let mut stack = vec![(0, BigInt::zero())];
    for syllable in word.syllables() {
        let exponent = word.integers().to_big(syllable.exponent).unwrap();
        if syllable.letter == Letter::A {
            stack.last_mut().unwrap().1 += exponent;
            continue;
        }
        let count = i64::try_from(exponent).unwrap();
        for _ in 0..count.abs() {
            let (sign, k) = stack.last().unwrap().clone();
            let freed = match sign * count {
                ..0 if sign > 0 && (&k % p).is_zero() => k * q,
                ..0 if sign < 0 && (&k % (p * q)).is_zero() => k / q,
                _ => {
                    stack.push((count.signum(), BigInt::zero()));
                    continue;
                }
            };
            stack.pop();
            stack.last_mut().unwrap().1 += freed;
        }
    }
    (stack.len() - 1, stack.len() == 1 && stack[0].1.is_zero())
}

#[test]
fn long_numbers_agree_with_letter_by_letter_rewriting() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let large = [(1 << 19, 2), (1_000_000, 10), (999_983, -1_000_000)];
    let small = [1, 2, 3, 12]
        .into_iter()
        .flat_map(|p| [1, -1, 2, -2, 3, 4, -6].map(|q| (p, q)));
    for (p, q) in small.chain(large) {
        let group = Group::baumslag_solitar(p, q).unwrap();
        for _ in 0..60 {
            let mut text = String::new();
            for _ in 0..rng.random_range(1..25) {
                let factor = if rng.random_ratio(9, 10) { p } else { 1 } * rng.random_range(-3..4);
                let (place, near) = (
                    rng.random_range(0..2) * rng.random_range(0..90),
                    rng.random_range(-1..2),
                );
                let height = rng.random_range(-70..70);
                text += &format!("a^({factor} * (({q})^{place} + {near} * {p})) t^{height} ");
            }
            let word = group.parse(&text).unwrap();
            let short = word.reduce().unwrap();
            let is_t = |syllable: &&crate::word::Syllable| syllable.letter == Letter::T;
            let exponents = short
                .syllables()
                .iter()
                .filter(is_t)
                .map(|syllable| syllable.exponent);
            let letters: i64 = exponents
                .map(|x| short.integers().to_i64(x).unwrap().abs())
                .sum();
            assert_eq!(
                rewrite(p, q, &word),
                (letters as usize, word.is_trivial().unwrap()),
                "{word:?}"
            );
            let equation = group.parse(&format!("{text} = {short}")).unwrap();
            assert!(
                rewrite(p, q, &equation).1 && equation.is_trivial().unwrap(),
                "{word:?}"
            );
        }
    }
}

/// A product of up to `most` syllables over `letters`. One exponent in `rarity` is a tower.
pub(crate) fn random_word(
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
