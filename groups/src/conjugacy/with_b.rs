//! Conjugacy of cyclically reduced words that contain b.
//!
//! By Collins' lemma two such words are conjugate exactly if, read as circles, they differ by powers
//! of a and t that move across the letters b. The normal form settles each of those moves by a block
//! next to the letter, so it can be taken round a circle as well. Then the words are conjugate exactly
//! if one normal form is a rotation of the other.
//!
//! For |q| = 1, powers of a pass through b⁻¹ a^(pk) b. If every letter b is in such a subword, a power
//! of a can travel round the circle for ever, and nothing settles it. We call that word *permeable*.

use super::cycle::{Cycle, decide_by_signs, representative_by_signs};
use super::reducer::Reducer;
use super::rotations::{first_rotation, rotated};
use super::syllables::{Conjugated, Syllables, a, b, least_start};
use super::verdict::Finding;
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable};

pub(super) fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Finding> {
    let [u_cut, v_cut] = match [u, v].map(after_last_positive_b) {
        [Some(u_cut), Some(v_cut)] => [u_cut, v_cut],
        [None, None] => {
            // The inverses have the same conjugators, and positive powers of b to cut at.
            let (u, v) = (reducer.inverse(u), reducer.inverse(v));
            return decide(reducer, &u, &v);
        }
        _ => return Ok(Finding::NotConjugate),
    };
    let u = cyclic_normal_form(reducer, u, u_cut)?;
    let v = cyclic_normal_form(reducer, v, v_cut)?;
    let finding = if is_permeable(reducer, &u.word) && is_permeable(reducer, &v.word) {
        decide_permeable(reducer, &u.word, &v.word)?
    } else {
        decide_by_rotation(reducer, &u.word, &v.word)
    };
    Ok(reducer.carry_back(finding, &u.z, &v.z))
}

/// The representative of the class of a cyclically reduced word with b. Unless the word is
/// permeable, that is the least rotation of its cyclic normal form.
pub(super) fn representative(reducer: &mut Reducer, word: &[Syllable]) -> Result<Syllables> {
    let Some(cut) = after_last_positive_b(word) else {
        let inverse = reducer.inverse(word);
        let of_inverse = representative(reducer, &inverse)?;
        return Ok(reducer.inverse(&of_inverse));
    };
    let form = cyclic_normal_form(reducer, word, cut)?.word;
    if is_permeable(reducer, &form) {
        let cycle = permeable_cycle(reducer, &form)?.word;
        representative_by_signs(reducer, &cycle)
    } else {
        Ok(rotated(&form, least_start(reducer.integers(), &form)))
    }
}

fn after_last_positive_b(word: &[Syllable]) -> Option<usize> {
    let last = word
        .iter()
        .rposition(|syllable| syllable.letter == Letter::B && syllable.exponent.signum() > 0)?;
    Some(last + 1)
}

/// Rotating one way or the other gives two conjugators. This takes the shorter.
fn decide_by_rotation(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Finding {
    let Some(rotation) = first_rotation(u, v) else {
        return Finding::NotConjugate;
    };
    let (front, back) = u.split_at(rotation);
    if front.len() <= back.len() {
        Finding::by(front.to_vec())
    } else {
        Finding::by(reducer.inverse(back))
    }
}

/// The normal form of a word that is read as a circle. The circle is opened at `cut`, after a
/// positive power of b. No block before that cut depends on what follows it, and only a power of a
/// crosses it.
fn cyclic_normal_form(reducer: &mut Reducer, word: &[Syllable], cut: usize) -> Result<Conjugated> {
    let (front, back) = word.split_at(cut);
    let mut form = reducer.normal_form(&[back, front])?;
    let mut moved_to_front = back.to_vec();
    // The power of a that has crossed the cut belongs to the first block.
    if let Some(last) = form.pop_if(|last| last.letter == Letter::A) {
        form = reducer.normal_form(&[&[last], &form])?;
        moved_to_front.insert(0, last);
    }
    // On the circle, powers of b at the two ends are one syllable.
    if let [first, .., last] = &mut form[..]
        && first.letter == Letter::B
        && last.letter == Letter::B
    {
        first.exponent = reducer.integers().add(first.exponent, last.exponent);
        moved_to_front.insert(0, *last);
        form.pop();
    }
    Ok(Conjugated {
        word: form,
        z: reducer.inverse(&moved_to_front),
    })
}

/// The indices of the middle syllables of the subwords b⁻¹ a^k b.
fn valleys(form: &[Syllable]) -> impl Iterator<Item = usize> {
    (1..form.len().saturating_sub(1)).filter(|&i| {
        form[i - 1] == b(Int::MINUS_ONE)
            && form[i].letter == Letter::A
            && form[i + 1] == b(Int::ONE)
    })
}

fn is_permeable(reducer: &mut Reducer, form: &[Syllable]) -> bool {
    let powers_of_b = form.iter().filter(|syllable| syllable.letter == Letter::B);
    reducer.group.q().abs() == 1
        && powers_of_b.count() == 2 * valleys(form).count()
        && valleys(form).all(|i| reducer.is_multiple_of_p(form[i].exponent))
}

fn decide_permeable(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Finding> {
    let u = permeable_cycle(reducer, u)?;
    let v = permeable_cycle(reducer, v)?;
    let finding = decide_by_signs(reducer, &u.word, &v.word)?;
    Ok(reducer.carry_back(finding, &u.z, &v.z))
}

/// The cycle that starts at the first letter t.
fn permeable_cycle(reducer: &mut Reducer, form: &[Syllable]) -> Result<Conjugated<Cycle>> {
    let starts_with_a = form[0].letter == Letter::A;
    let (front, back) = form.split_at(usize::from(starts_with_a));
    let word = reducer.normal_form(&[back, front])?;
    let mut cycle = Cycle::new(reducer, word)?;
    if reducer.group.q() == -1 && reducer.group.p() % 2 != 0 {
        make_signs_relative(reducer.integers(), &mut cycle);
    }
    Ok(Conjugated {
        word: cycle,
        z: front.to_vec(),
    })
}

/// For q = −1 and an odd p, aᵖ changes the sign of k in every b⁻¹ a^k b on its way round. So the
/// signature has to give each sign relative to the next one.
fn make_signs_relative(integers: &mut Integers, cycle: &mut Cycle) {
    let valleys: Vec<usize> = valleys(&cycle.word).collect();
    let is_negative = |i: usize| cycle.word[i].exponent.signum() < 0;
    // The last valley is compared with the first, after the excess has passed through that.
    let mut next_is_negative = is_negative(valleys[0]) != integers.is_odd(cycle.excess);
    for &i in valleys.iter().rev() {
        if next_is_negative {
            cycle.signature[i] = a(integers.negate(cycle.word[i].exponent));
        }
        next_is_negative = is_negative(i);
    }
}
