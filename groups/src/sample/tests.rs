//! The samples are as long, as varied and as often trivial as promised.

use std::collections::HashSet;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::Sampler;
use super::letters::Family;
use super::writer::Writer;
use crate::Group;
use crate::solver::Solver;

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

#[test]
fn half_are_trivial_and_all_reduce_to_the_same_element() {
    for (p, q) in PARAMETERS {
        for group in [Group::baumslag(p, q), Group::baumslag_solitar(p, q)].map(Result::unwrap) {
            for length in [1, 2, 3, 4, 8, 33, 100] {
                let mut sampler = Sampler::new(group, length, 7).unwrap();
                let words: Vec<_> = (0..100).map(|_| sampler.word()).collect();
                let trivial = words
                    .iter()
                    .filter(|word| word.is_trivial().unwrap())
                    .count();
                assert!(
                    (30..=70).contains(&trivial),
                    "{trivial} in {group} at {length}"
                );
                assert!(words.iter().all(|word| word.syllables().len() <= length));
                let total: usize = words.iter().map(|word| word.syllables().len()).sum();
                assert!(
                    length < 8 || total >= 65 * length,
                    "{total} in {group} at {length}"
                );
                let distinct: HashSet<_> = words.iter().map(ToString::to_string).collect();
                assert!(length < 33 || distinct.len() > 90);
                for word in &words[..20] {
                    // Cutting a word in two leaves large exponents in the reduced form.
                    let text = word.to_string();
                    let cut = text
                        .rmatch_indices(" t")
                        .nth(length / 8)
                        .map_or(text.len(), |found| found.0);
                    let short = group.parse(&text[..cut]).unwrap().reduce().unwrap();
                    let equation = group.parse(&format!("{} = {short}", &text[..cut])).unwrap();
                    assert!(equation.is_trivial().unwrap(), "{equation:?}");
                }
            }
        }
    }
}
