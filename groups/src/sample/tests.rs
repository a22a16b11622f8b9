//! The samples are as long, as varied and as often trivial as promised.

use std::collections::HashSet;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::Sampler;
use super::letters::Family;
use super::writer::Writer;
use crate::solver::Solver;
use crate::{Group, Word};

const PARAMETERS: [(i64, i64); 10] = [
    (1, 2),
    (1, -2),
    (1, 3),
    (1, 1),
    (1, -1),
    (2, 2),
    (-2, -3),
    (3, -1),
    (6, 10),
    (1_000_000, 1_000_000),
];

#[test]
fn every_family_is_trivial_and_fills_its_length() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for (p, q) in PARAMETERS {
        let group = Group::baumslag(p, q).unwrap();
        for family in Family::ALL {
            for length in (1..70).chain([255, 256, 1000, 5000]) {
                let word = Writer::new(group, length, &mut rng).fill(family, length);
                assert!(length - word.len() <= 1, "{family:?} in {group}");
                assert!(
                    Solver::new(group).is_trivial(&word).unwrap(),
                    "{family:?} in {group}"
                );
            }
        }
    }
}

/// A hundred words: about half are trivial, most fill their length, and long ones seldom repeat.
fn check_mixture(words: &[Word], length: usize) {
    let context = format!("in {} at length {length}", words[0].group());
    let trivial = words
        .iter()
        .filter(|word| word.is_trivial().unwrap())
        .count();
    assert!((30..=70).contains(&trivial), "{trivial} {context}");

    assert!(words.iter().all(|word| word.syllables().len() <= length));
    let total: usize = words.iter().map(|word| word.syllables().len()).sum();
    assert!(length < 8 || total >= 65 * length, "{total} {context}");

    let distinct: HashSet<_> = words.iter().map(ToString::to_string).collect();
    assert!(length < 33 || distinct.len() > 90, "{context}");
}

/// The front of a word equals its reduced form. Unlike the whole word, it reduces to large exponents.
fn check_reduction_of_the_front(word: &Word, length: usize) {
    let group = word.group();
    let text = word.to_string();
    let cut = text.rmatch_indices(" t").nth(length / 8);
    let front = &text[..cut.map_or(text.len(), |(index, _)| index)];
    let reduced = group.parse(front).unwrap().reduce().unwrap();
    let equation = group.parse(&format!("{front} = {reduced}")).unwrap();
    assert!(equation.is_trivial().unwrap(), "{equation:?}");
}

fn check_samples(lengths: &[usize]) {
    for (p, q) in PARAMETERS {
        for group in [Group::baumslag(p, q), Group::baumslag_solitar(p, q)].map(Result::unwrap) {
            for &length in lengths {
                let mut sampler = Sampler::new(group, length, 7).unwrap();
                let words: Vec<Word> = (0..100).map(|_| sampler.word()).collect();
                check_mixture(&words, length);
                for word in &words[..20] {
                    check_reduction_of_the_front(word, length);
                }
            }
        }
    }
}

#[test]
fn half_are_trivial_and_all_reduce_to_the_same_element() {
    check_samples(&[1, 2, 3, 4, 8, 33]);
}

#[test]
#[ignore = "slow: longer words"]
fn half_of_the_long_ones_are_trivial_too() {
    check_samples(&[100]);
}
