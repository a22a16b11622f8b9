//! Conjugacy of cyclically reduced words that contain b.
//!
//! By Collins' lemma two such words are conjugate exactly if, read as circles, they differ by powers
//! of a and t that move across the letters b. The normal form settles each of those moves by a block
//! next to the letter, so it can be taken round a circle as well. Then the words are conjugate exactly
//! if one normal form is a rotation of the other.
//!
//! For |q| = 1, powers of a pass through b⁻¹ a^(pk) b. If every letter b is in such a subword, a power
//! of a can travel round the circle for ever, and nothing settles it. We call that word *permeable*.

use super::rotations::{Cycle, decide_by_signs, first_rotation};
use super::{Answer, Reducer, Syllables, a, b};
use crate::error::Result;
use crate::integer::Int;
use crate::word::{Letter, Syllable};

pub(super) fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Answer> {
    let (u_end, v_end) = match [u, v].map(|word| word.iter().rposition(is_positive_b)) {
        [Some(i), Some(j)] => (i + 1, j + 1),
        [None, None] => {
            let (u, v) = (reducer.inverse(u), reducer.inverse(v));
            return decide(reducer, &u, &v);
        }
        _ => return Ok(Answer::NotConjugate),
    };
    let (u, to_u) = cyclic_normal_form(reducer, u, u_end)?;
    let (v, to_v) = cyclic_normal_form(reducer, v, v_end)?;
    let answer = if is_permeable(reducer, &u) && is_permeable(reducer, &v) {
        decide_permeable(reducer, &u, &v)?
    } else {
        match first_rotation(&u, &v).map(|rotation| u.split_at(rotation)) {
            Some((front, back)) if front.len() <= back.len() => Answer::by(front.to_vec()),
            Some((_, back)) => Answer::by(reducer.inverse(back)),
            None => Answer::NotConjugate,
        }
    };
    Ok(answer.between(&to_u, &reducer.inverse(&to_v)))
}

fn is_positive_b(syllable: &Syllable) -> bool {
    syllable.letter == Letter::B && syllable.exponent.signum() > 0
}

/// The normal form z⁻¹ w z of the circle w, and z. It is cut at `end`, after a positive power of b.
/// No block before that cut depends on what follows it, and only a power of a crosses it.
fn cyclic_normal_form(
    reducer: &mut Reducer,
    word: &[Syllable],
    end: usize,
) -> Result<(Syllables, Syllables)> {
    let (front, back) = word.split_at(end);
    let (mut form, mut moved) = (reducer.normal_form(&[back, front])?, back.to_vec());
    if let Some(last) = form.pop_if(|last| last.letter == Letter::A) {
        form = reducer.normal_form(&[&[last], &form])?;
        moved.insert(0, last);
    }
    if let [first, .., last] = &mut form[..]
        && first.letter == Letter::B
        && last.letter == Letter::B
    {
        first.exponent = reducer.integers().add(first.exponent, last.exponent);
        moved.insert(0, *last);
        form.pop();
    }
    Ok((form, reducer.inverse(&moved)))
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

fn decide_permeable(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Answer> {
    let ((u, to_u), (v, to_v)) = (permeable_cycle(reducer, u)?, permeable_cycle(reducer, v)?);
    Ok(decide_by_signs(reducer, &u, &v)?.between(to_u, &reducer.inverse(to_v)))
}

/// The cycle z⁻¹ w z that starts at the first letter t, and z.
fn permeable_cycle<'a>(
    reducer: &mut Reducer,
    form: &'a [Syllable],
) -> Result<(Cycle, &'a [Syllable])> {
    let (front, back) = form.split_at(usize::from(form[0].letter == Letter::A));
    let word = reducer.normal_form(&[back, front])?;
    let mut cycle = Cycle::new(reducer, word);
    if reducer.group.q() == -1 && reducer.group.p() % 2 != 0 {
        // On its way round, aᵖ changes the sign of k in every b⁻¹ a^k b. So the signature gives each
        // sign relative to the next one. The excess passes the first k before the last meets it.
        let integers = reducer.integers();
        let places: Vec<usize> = valleys(&cycle.word).collect();
        let is_negative = |i: usize| cycle.word[i].exponent.signum() < 0;
        let mut next_is_negative = is_negative(places[0]) != integers.is_odd(cycle.excess);
        for &i in places.iter().rev() {
            if next_is_negative {
                cycle.signature[i] = a(integers.negate(cycle.word[i].exponent));
            }
            next_is_negative = is_negative(i);
        }
    }
    Ok((cycle, front))
}
