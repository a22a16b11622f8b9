//! Words as bare lists of syllables, whose exponents are in the store of one `Reducer`.

use std::cmp::Ordering;

use super::rotations::least_rotation;
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable};

pub(super) type Syllables = Vec<Syllable>;

/// A conjugate z⁻¹ w z of some word w, with the z that leads to it.
pub(super) struct Conjugated<W = Syllables> {
    pub(super) word: W,
    pub(super) z: Syllables,
}

pub(super) fn a(exponent: Int) -> Syllable {
    Syllable::new(Letter::A, exponent)
}

pub(super) fn b(exponent: Int) -> Syllable {
    Syllable::new(Letter::B, exponent)
}

pub(super) fn t(exponent: Int) -> Syllable {
    Syllable::new(Letter::T, exponent)
}

/// The exponent of a at the start of a word.
pub(super) fn leading_a(word: &[Syllable]) -> Int {
    word.first()
        .filter(|first| first.letter == Letter::A)
        .map_or(Int::ZERO, |first| first.exponent)
}

/// An order of syllables that depends only on their values, and not on their handles. Powers of t
/// come first, since a [`Cycle`](super::cycle::Cycle) must start with one.
fn compare_syllables(integers: &Integers, x: &Syllable, y: &Syllable) -> Ordering {
    let rank = |syllable: &Syllable| match syllable.letter {
        Letter::T => 0,
        Letter::B => 1,
        Letter::A | Letter::Blank => 2,
    };
    let by_letter = rank(x).cmp(&rank(y));
    by_letter.then_with(|| integers.compare(x.exponent, y.exponent))
}

/// The lexicographic order of words.
pub(super) fn compare_words(integers: &Integers, u: &[Syllable], v: &[Syllable]) -> Ordering {
    match u.iter().zip(v).find(|(x, y)| x != y) {
        Some((x, y)) => compare_syllables(integers, x, y),
        None => u.len().cmp(&v.len()),
    }
}

/// The index at which the least rotation of a word starts. It is that of a power of t, if there is one.
pub(super) fn least_start(integers: &Integers, word: &[Syllable]) -> usize {
    least_rotation(word, |x, y| compare_syllables(integers, x, y))
}
