//! Words as bare lists of syllables, whose exponents are in the store of one `Reducer`.

use crate::integer::Int;
use crate::word::{Letter, Syllable};

pub(super) type Syllables = Vec<Syllable>;

/// A conjugate z⁻¹ w z of some word w, with the z that leads to it.
pub(super) struct Conjugated<W = Syllables> {
    pub(super) word: W,
    pub(super) z: Syllables,
}

pub(super) fn has_b(word: &[Syllable]) -> bool {
    word.iter().any(|syllable| syllable.letter == Letter::B)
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
