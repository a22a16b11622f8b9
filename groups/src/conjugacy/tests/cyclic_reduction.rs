//! Cyclic reduction against its definition.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::verdict;
use crate::conjugacy::cyclically_reduced;
use crate::solver::tests::random_word;
use crate::word::Letter;
use crate::{Group, Word};

/// So rare that the words of this file have no towers, and can be written out.
const NO_TOWERS: u32 = u32::MAX;

/// How often b and t occur, with their inverses. Every pinch lowers the first count, or else the second.
fn counts(word: &Word) -> [i64; 2] {
    [Letter::B, Letter::T].map(|letter| {
        let powers = word.syllables().iter().filter(|x| x.letter == letter);
        let exponents = powers.map(|x| word.integers().to_i64(x.exponent).unwrap());
        exponents.map(i64::abs).sum()
    })
}

#[test]
fn the_result_is_a_conjugate_whose_square_has_no_pinch() {
    let mut rng = ChaCha8Rng::seed_from_u64(10);
    for name in ["1,2", "1,-1", "2,4", "3,-6", "2,2"] {
        let group: Group = name.parse().unwrap();
        for round in 0..100 {
            let letters = &['a', 't', 'b'][..2 + round % 2];
            let u = random_word(&mut rng, group, letters, 6, NO_TOWERS);
            let z = random_word(&mut rng, group, letters, 3, NO_TOWERS);
            let word = group.parse(&format!("({u})^({z})")).unwrap();
            let reduced = cyclically_reduced(&word).unwrap();
            assert_eq!(verdict(group, &u, &reduced.to_string()), "yes", "{word:?}");
            let square = reduced.multiply(&reduced).unwrap().reduce().unwrap();
            let doubled = counts(&reduced).map(|count| 2 * count);
            assert_eq!(counts(&square), doubled, "{word:?} gives {reduced}");
        }
    }
}

#[test]
fn letters_cancel_across_the_ends() {
    for (group, word, expected) in [
        ("1,2", "a A", "1"),
        ("1,2", "a b A", "b"),
        ("1,2", "T b t a", "b a^2"),
        ("1,2", "a b", "a b"),
        ("1,2", "B^(2^99) a t b^(2^99)", "a t"),
        ("BS(2,4)", "T^(2^99) a t^(2^99)", "a"),
    ] {
        let word = group.parse::<Group>().unwrap().parse(word).unwrap();
        assert_eq!(cyclically_reduced(&word).unwrap().to_string(), expected);
    }
}
