//! Finds the rotations that turn one cyclic word into another, in linear time, by the string
//! matching of Knuth, Morris and Pratt.

use super::{Answer, Reducer, Syllables, a, leading_a};
use crate::error::Result;
use crate::integer::Int;
use crate::word::{Letter, Syllable};

/// For each prefix of `pattern`, the length of its longest proper prefix that is also its suffix.
fn borders<T: Eq>(pattern: &[T]) -> Vec<usize> {
    let mut borders = vec![0; pattern.len()];
    for end in 1..pattern.len() {
        borders[end] = extend(pattern, &borders, borders[end - 1], &pattern[end]);
    }
    borders
}

/// How much of `pattern` is matched after `next`, if `matched` items were before it.
fn extend<T: Eq>(pattern: &[T], borders: &[usize], mut matched: usize, next: &T) -> usize {
    while pattern[matched] != *next {
        if matched == 0 {
            return 0;
        }
        matched = borders[matched - 1];
    }
    matched + 1
}

/// The least k for which moving k items from the front of `from` to its end gives `to`. Neither is
/// empty.
pub(super) fn first_rotation<T: Eq>(from: &[T], to: &[T]) -> Option<usize> {
    if from.len() != to.len() {
        return None;
    }
    let (borders, mut matched) = (borders(to), 0);
    let end = from.iter().chain(from).position(|next| {
        matched = extend(to, &borders, matched, next);
        matched == to.len()
    })?;
    Some(end + 1 - to.len())
}

/// The least rotation, other than 0, that leaves a non-empty word as it is.
pub(super) fn period<T: Eq>(word: &[T]) -> usize {
    let shortest = word.len() - borders(word)[word.len() - 1];
    if word.len().is_multiple_of(shortest) {
        shortest
    } else {
        word.len()
    }
}

/// A normal form that starts with t, as `signature` · a^`excess`. The excess is a multiple of p, and
/// what is left of the last exponent is a remainder like those inside the word.
pub(super) struct Cycle {
    pub(super) word: Syllables,
    pub(super) signature: Syllables,
    pub(super) excess: Int,
}

impl Cycle {
    pub(super) fn new(reducer: &mut Reducer, word: Syllables) -> Self {
        let mut signature = word.clone();
        let last = signature.pop_if(|last| last.letter == Letter::A);
        let last = last.map_or(Int::ZERO, |last| last.exponent);
        let (p, integers) = (reducer.group.p().abs(), reducer.integers());
        let remainder = integers.least_remainder(last, p, Int::ZERO);
        signature.extend((remainder != Int::ZERO).then_some(a(remainder)));
        Self {
            word,
            signature,
            excess: integers.subtract(last, remainder),
        }
    }
}

/// Conjugacy for |q| = 1, of words through which a^(2p) passes unchanged or inverted, and whose
/// signatures must agree after a rotation. Each further period changes only signs, so two rotations
/// are all there is to try.
pub(super) fn decide_by_signs(reducer: &mut Reducer, u: &Cycle, v: &Cycle) -> Result<Answer> {
    let Some(first) = first_rotation(&u.signature, &v.signature) else {
        return Ok(Answer::NotConjugate);
    };
    for rotation in [first, (first + period(&v.signature)) % v.signature.len()] {
        let (front, back) = u.word.split_at(rotation);
        if let Some(k) = conjugating_power(reducer, &[back, front].concat(), &v.word)? {
            return Ok(Answer::by([front, &[a(k)]].concat()));
        }
    }
    Ok(Answer::NotConjugate)
}

/// A multiple k of p with a^-k u a^k = v, for |q| = 1.
///
/// Whether u⁻¹ a^k v is a power of a depends only on k modulo 2p. Within such a class it is a^(c + k)
/// or a^(c − k). So if the class has a solution, the mean of k and its image is one.
fn conjugating_power(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Option<Int>> {
    for k in [0, reducer.group.p()] {
        let k = reducer.integers().int(k);
        reducer.divide(u)?;
        let image = leading_a(&reducer.reduce(&[&[a(k)], v])?);
        let sum = reducer.integers().add(k, image);
        if !reducer.integers().is_odd(sum) {
            let mean = reducer.integers().shift(sum, Int::MINUS_ONE);
            if reducer.equal(&[u, &[a(mean)]], &[&[a(mean)], v])? {
                return Ok(Some(mean));
            }
        }
    }
    Ok(None)
}
