//! Conjugacy of two elements of BS(p,pq), in that group or in G(p,pq).
//!
//! Both are cyclically reduced with respect to t. Powers of a, and words whose exponents of a are all
//! multiples of p, go to [`solvable`]. Any other word is *mixed*. It is conjugate to no power of a or
//! t, so the letter b is of no use, and by Collins' lemma it is conjugate only to mixed words,
//! through a rotation and a power of aᵖ.
//!
//! Let the exponents of t add up to −n ≤ 0, and cut the circle at a highest point. A power a^(py) that
//! enters there passes through the whole normal form without changing it, and comes out as
//! a^(py·qⁿ). So the normal form without its last multiple of p is an invariant of the circle, and
//! that multiple is one modulo p·(qⁿ − 1).

use super::rotations::{Cycle, decide_by_signs, first_rotation, period};
use super::{Answer, Reducer, Syllables, TOO_LARGE, a, residues, solvable};
use crate::error::Result;
use crate::integer::Int;
use crate::word::{Letter, Syllable};

pub(super) fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Answer> {
    if reducer.group.p().abs() == 1 {
        return solvable::decide(reducer, u, v);
    }
    let (u, to_u) = cyclically_reduce(reducer, u)?;
    let (v, to_v) = cyclically_reduce(reducer, v)?;
    let answer = match [&u, &v].map(|word| mixed_cut(reducer, word).is_some()) {
        [true, true] => decide_mixed(reducer, &u, &v)?,
        [false, false] => solvable::decide(reducer, &u, &v)?,
        _ => Answer::NotConjugate,
    };
    Ok(answer.between(&to_u, &reducer.inverse(&to_v)))
}

/// A cyclically reduced word z⁻¹ w z that does not both start and end with a power of a, and z.
fn cyclically_reduce(reducer: &mut Reducer, word: &[Syllable]) -> Result<(Syllables, Syllables)> {
    let (mut word, mut z) = reducer.cyclically_reduce(word, Letter::T)?;
    if let [first, .., last] = word[..]
        && first.letter == Letter::A
        && last.letter == Letter::A
    {
        word = reducer.reduce(&[&word[1..], &[first]])?;
        z.push(first);
    }
    Ok((word, z))
}

/// If the word is mixed, the place after a power of a that is no power of aᵖ.
fn mixed_cut(reducer: &mut Reducer, word: &[Syllable]) -> Option<usize> {
    let found = word.iter().rposition(|syllable| {
        syllable.letter == Letter::A && !reducer.is_multiple_of_p(syllable.exponent)
    });
    found.filter(|_| word.len() > 1).map(|index| index + 1)
}

fn decide_mixed(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Answer> {
    let height = reducer.height(u)?;
    if height != reducer.height(v)? {
        return Ok(Answer::NotConjugate);
    }
    if height.signum() > 0 {
        let (u, v) = (reducer.inverse(u), reducer.inverse(v));
        return decide_mixed(reducer, &u, &v);
    }
    let (u, to_u) = from_highest_point(reducer, u)?;
    let (v, to_v) = from_highest_point(reducer, v)?;
    let answer = if reducer.group.q().abs() == 1 {
        decide_by_signs(reducer, &u, &v)?
    } else {
        let n = reducer.integers().negate(height);
        decide_by_excess(reducer, &u, &v, n)?
    };
    Ok(answer.between(&to_u, &reducer.inverse(&to_v)))
}

/// The cycle z⁻¹ w z that starts at a highest point of a mixed word, and z. The exponent of a before
/// that point is no multiple of p, so the cut falls between two syllables of the cyclic normal form.
fn from_highest_point(reducer: &mut Reducer, word: &[Syllable]) -> Result<(Cycle, Syllables)> {
    let start = mixed_cut(reducer, word).expect("the word is mixed") % word.len();
    let (integers, mut cut) = (reducer.integers(), start);
    let (mut height, mut highest) = (Int::ZERO, Int::ZERO);
    for index in (start..word.len()).chain(0..start) {
        if word[index].letter == Letter::T {
            if integers.compare(height, highest).is_gt() {
                (highest, cut) = (height, index);
            }
            height = integers.add(height, word[index].exponent);
            integers.check_room()?;
        }
    }
    let (front, back) = word.split_at(cut);
    let form = reducer.normal_form(&[back, front])?;
    Ok((Cycle::new(reducer, form), front.to_vec()))
}

/// Conjugacy of two cycles of height −n, for |q| > 1.
fn decide_by_excess(reducer: &mut Reducer, u: &Cycle, v: &Cycle, n: Int) -> Result<Answer> {
    let Some(rotation) = first_rotation(&u.signature, &v.signature) else {
        return Ok(Answer::NotConjugate);
    };
    let (p, q) = (reducer.group.p().abs(), reducer.group.q());
    // A rotation takes the excess through a word of height −h, which multiplies it by q^h.
    let (front, root) = (
        &u.signature[..rotation],
        &v.signature[..period(&v.signature)],
    );
    let heights = [reducer.height(front)?, reducer.height(root)?];
    let [descent, step] = heights.map(|height| reducer.integers().negate(height));
    let excess = reducer.integers().scale(u.excess, q, descent);
    if excess == v.excess {
        return Ok(Answer::by(front.to_vec()));
    }
    if n == Int::ZERO {
        return Ok(Answer::NotConjugate);
    }
    let Some(quotients) = reducer.divide_by_p(excess, v.excess) else {
        return Ok(Answer::Unknown(TOO_LARGE));
    };
    let (integers, count) = (reducer.integers(), v.signature.len() / root.len());
    let solution = residues::solve_in_steps(integers, q, quotients, n, (count, step));
    integers.check_room()?;
    Ok(solution
        .map(|(periods, y)| [front, &root.repeat(periods), &[a(integers.times(y, -p))]].concat()))
}
