//! Cyclic words round which a power of aᵖ can travel, and their conjugacy for |q| = 1.

use super::reducer::Reducer;
use super::rotations::{first_rotation, period, rotated};
use super::syllables::{Syllables, a, compare_words, leading_a, least_start};
use super::verdict::Finding;
use crate::error::Result;
use crate::integer::Int;
use crate::word::{Letter, Syllable};

/// A normal form that starts with t, split as `signature` · a^`excess`.
///
/// The excess is a multiple of p, chosen so that what is left of the last exponent is a remainder
/// like those inside the word. A power of aᵖ that travels round the word changes only the excess.
pub(super) struct Cycle {
    pub(super) word: Syllables,
    pub(super) signature: Syllables,
    pub(super) excess: Int,
}

impl Cycle {
    pub(super) fn new(reducer: &mut Reducer, word: Syllables) -> Result<Self> {
        let mut signature = word.clone();
        let last = signature.pop_if(|last| last.letter == Letter::A);
        let last = last.map_or(Int::ZERO, |last| last.exponent);
        let p = reducer.group.p().abs();
        let integers = reducer.integers();
        let remainder = integers.least_remainder(last, p, Int::ZERO)?;
        if remainder != Int::ZERO {
            signature.push(a(remainder));
        }
        Ok(Self {
            word,
            signature,
            excess: integers.subtract(last, remainder),
        })
    }
}

/// Conjugacy for |q| = 1, of words through which a^(2p) passes unchanged or inverted, and whose
/// signatures must agree after a rotation. Each further period changes only signs, so two rotations
/// are all there is to try.
pub(super) fn decide_by_signs(reducer: &mut Reducer, u: &Cycle, v: &Cycle) -> Result<Finding> {
    let Some(first) = first_rotation(&u.signature, &v.signature) else {
        return Ok(Finding::NotConjugate);
    };
    let second = (first + period(&v.signature)) % v.signature.len();
    for rotation in [first, second] {
        let (front, back) = u.word.split_at(rotation);
        if let Some(k) = conjugating_power(reducer, &[back, front].concat(), &v.word)? {
            return Ok(Finding::by([front, &[a(k)]].concat()));
        }
    }
    Ok(Finding::NotConjugate)
}

/// A multiple k of p with a^-k u a^k = v, for |q| = 1.
///
/// Whether u⁻¹ a^k v is a power of a depends only on k modulo 2p. Within such a class it is a^(c + k)
/// or a^(c − k). So if the class has a solution, the mean of k and its image is one.
fn conjugating_power(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Option<Int>> {
    for k in [0, reducer.group.p()] {
        let k = reducer.integers().int(k);
        let image = leading_a(&reducer.reduce_after_inverse(u, &[&[a(k)], v])?);
        let sum = reducer.integers().add(k, image);
        if !reducer.integers().is_odd(sum) {
            // For |q| = 1 the base is 2, so this shift halves.
            let mean = reducer.integers().shift(sum, Int::MINUS_ONE)?;
            if reducer.equal(&[u, &[a(mean)]], &[&[a(mean)], v])? {
                return Ok(Some(mean));
            }
        }
    }
    Ok(None)
}

/// The representative of a class that [`decide_by_signs`] decides.
///
/// The conjugates with the least signature come from two rotations and the powers of aᵖ. Conjugating
/// by a^(2p) changes nothing, or else only adds ±4p to the last exponent of a, which is then taken
/// modulo 4p. That leaves four words, the same for the whole class, and the least is chosen.
pub(super) fn representative_by_signs(reducer: &mut Reducer, cycle: &Cycle) -> Result<Syllables> {
    let first = least_start(reducer.integers(), &cycle.signature);
    let second = (first + period(&cycle.signature)) % cycle.signature.len();
    let p = reducer.group.p().abs();
    let height = reducer.height(&cycle.word)?;
    let inverts_powers_of_a = reducer.group.q() == -1 && reducer.integers().is_odd(height);

    let mut candidates = Vec::new();
    for rotation in [first, second] {
        let word = rotated(&cycle.word, rotation);
        for k in [0, p] {
            let [before, after] = [-k, k].map(|exponent| [a(reducer.integers().int(exponent))]);
            let mut form = reducer.normal_form(&[&before, &word, &after])?;
            if inverts_powers_of_a {
                reduce_last_exponent_of_a(reducer, &mut form, 4 * p);
            }
            candidates.push(form);
        }
    }
    let least = candidates
        .into_iter()
        .min_by(|u, v| compare_words(reducer.integers(), u, v));
    Ok(least.expect("there are four candidates"))
}

/// If the word ends in a power of a, replaces its exponent by the remainder modulo `modulus`.
fn reduce_last_exponent_of_a(reducer: &mut Reducer, word: &mut Syllables, modulus: i64) {
    if let Some(last) = word.pop_if(|last| last.letter == Letter::A) {
        let integers = reducer.integers();
        let remainder = integers.remainder(last.exponent, modulus as u64);
        if remainder != 0 {
            word.push(a(integers.int(remainder as i64)));
        }
    }
}
