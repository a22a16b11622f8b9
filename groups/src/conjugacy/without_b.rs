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

use super::cycle::{Cycle, decide_by_signs, representative_by_signs};
use super::orbit::Orbit;
use super::reducer::Reducer;
use super::residues::{self, Congruence, SteppedSolution};
use super::rotations::{first_rotation, period, rotated};
use super::solvable;
use super::syllables::{Conjugated, Syllables, a, least_start};
use super::verdict::{Finding, TOO_LARGE};
use crate::error::Result;
use crate::integer::Int;
use crate::word::{Letter, Syllable};

pub(super) fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Finding> {
    if reducer.group.p().abs() == 1 {
        return solvable::decide(reducer, u, v);
    }
    let u = cyclically_reduce(reducer, u)?;
    let v = cyclically_reduce(reducer, v)?;
    let u_is_mixed = mixed_cut(reducer, &u.word).is_some();
    let v_is_mixed = mixed_cut(reducer, &v.word).is_some();
    let finding = if u_is_mixed != v_is_mixed {
        Finding::NotConjugate
    } else if u_is_mixed {
        decide_mixed(reducer, &u.word, &v.word)?
    } else {
        solvable::decide(reducer, &u.word, &v.word)?
    };
    Ok(reducer.carry_back(finding, &u.z, &v.z))
}

/// The representative of the class of a word without b.
pub(super) fn representative(reducer: &mut Reducer, word: &[Syllable]) -> Result<Syllables> {
    if reducer.group.p().abs() == 1 {
        return solvable::representative(reducer, word);
    }
    let word = cyclically_reduce(reducer, word)?.word;
    if mixed_cut(reducer, &word).is_some() {
        mixed_representative(reducer, &word)
    } else {
        solvable::representative(reducer, &word)
    }
}

/// A cyclically reduced conjugate that does not both start and end with a power of a.
pub(super) fn cyclically_reduce(reducer: &mut Reducer, word: &[Syllable]) -> Result<Conjugated> {
    let Conjugated { mut word, mut z } = reducer.cyclically_reduce(word, Letter::T)?;
    if let [first, .., last] = word[..]
        && first.letter == Letter::A
        && last.letter == Letter::A
    {
        word = reducer.reduce(&[&word[1..], &[first]])?;
        z.push(first);
    }
    Ok(Conjugated { word, z })
}

/// If the word is mixed, the place after a power of a that is not a power of aᵖ.
fn mixed_cut(reducer: &mut Reducer, word: &[Syllable]) -> Option<usize> {
    let found = word.iter().rposition(|syllable| {
        syllable.letter == Letter::A && !reducer.is_multiple_of_p(syllable.exponent)
    });
    found.filter(|_| word.len() > 1).map(|index| index + 1)
}

fn decide_mixed(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Finding> {
    let height = reducer.height(u)?;
    if height != reducer.height(v)? {
        return Ok(Finding::NotConjugate);
    }
    if height.signum() > 0 {
        // The inverses have the same conjugators, and a negative height.
        let (u, v) = (reducer.inverse(u), reducer.inverse(v));
        return decide_mixed(reducer, &u, &v);
    }
    let u = from_highest_point(reducer, u)?;
    let v = from_highest_point(reducer, v)?;
    let finding = if reducer.group.q().abs() == 1 {
        decide_by_signs(reducer, &u.word, &v.word)?
    } else {
        let n = reducer.integers().negate(height);
        decide_by_excess(reducer, &u.word, &v.word, n)?
    };
    Ok(reducer.carry_back(finding, &u.z, &v.z))
}

fn mixed_representative(reducer: &mut Reducer, word: &[Syllable]) -> Result<Syllables> {
    let height = reducer.height(word)?;
    if height.signum() > 0 {
        let inverse = reducer.inverse(word);
        let of_inverse = mixed_representative(reducer, &inverse)?;
        return Ok(reducer.inverse(&of_inverse));
    }
    let cycle = from_highest_point(reducer, word)?.word;
    if reducer.group.q().abs() == 1 {
        representative_by_signs(reducer, &cycle)
    } else {
        let n = reducer.integers().negate(height);
        representative_by_excess(reducer, &cycle, n)
    }
}

/// The cycle that starts at a highest point of a mixed word. The exponent of a before that point is
/// not a multiple of p, so the cut falls between two syllables of the cyclic normal form.
fn from_highest_point(reducer: &mut Reducer, word: &[Syllable]) -> Result<Conjugated<Cycle>> {
    let start = mixed_cut(reducer, word).expect("the word is mixed") % word.len();
    let cut = highest_point(reducer, word, start)?;
    let (front, back) = word.split_at(cut);
    let form = reducer.normal_form(&[back, front])?;
    Ok(Conjugated {
        word: Cycle::new(reducer, form)?,
        z: front.to_vec(),
    })
}

/// The first highest point on the way round the circle from `start`, which is the index of a power
/// of t. The word's height is not positive.
fn highest_point(reducer: &mut Reducer, word: &[Syllable], start: usize) -> Result<usize> {
    let integers = reducer.integers();
    let mut height = Int::ZERO;
    let mut highest = Int::ZERO;
    let mut cut = start;
    for index in (start..word.len()).chain(0..start) {
        if word[index].letter == Letter::T {
            if integers.compare(height, highest).is_gt() {
                highest = height;
                cut = index;
            }
            height = integers.add(height, word[index].exponent);
            integers.check_room()?;
        }
    }
    Ok(cut)
}

/// Conjugacy of two cycles of height −n, for |q| > 1.
fn decide_by_excess(reducer: &mut Reducer, u: &Cycle, v: &Cycle, n: Int) -> Result<Finding> {
    let Some(rotation) = first_rotation(&u.signature, &v.signature) else {
        return Ok(Finding::NotConjugate);
    };
    let (p, q) = (reducer.group.p().abs(), reducer.group.q());
    // A rotation takes the excess through a word of height −h, which multiplies it by q^h.
    let front = &u.signature[..rotation];
    let front_descent = descent(reducer, front)?;
    let excess = reducer.integers().scale(u.excess, q, front_descent)?;
    if excess == v.excess {
        return Ok(Finding::by(front.to_vec()));
    }
    if n == Int::ZERO {
        return Ok(Finding::NotConjugate);
    }
    let Some((r, s)) = reducer.divide_by_p(excess, v.excess) else {
        return Ok(Finding::Unknown(TOO_LARGE));
    };
    // The other rotations that match lie whole periods further on.
    let root = &v.signature[..period(&v.signature)];
    let periods = v.signature.len() / root.len();
    let step = descent(reducer, root)?;
    let integers = reducer.integers();
    let solution = residues::solve_in_steps(integers, Congruence { q, r, s, n }, periods, step);
    integers.check_room()?;
    Ok(solution.map(|SteppedSolution { steps, y }| {
        [front, &root.repeat(steps), &[a(integers.times(y, -p))]].concat()
    }))
}

/// The representative of a class that [`decide_by_excess`] decides.
///
/// The signature is cut at the first highest point of its least rotation, which fixes the cut up to
/// whole periods. Those periods, and the powers of aᵖ, move the excess through its [`Orbit`].
fn representative_by_excess(reducer: &mut Reducer, cycle: &Cycle, n: Int) -> Result<Syllables> {
    let start = least_start(reducer.integers(), &cycle.signature);
    let cut = highest_point(reducer, &cycle.signature, start)?;
    let q = reducer.group.q();
    let front_descent = descent(reducer, &cycle.signature[..cut])?;
    let mut excess = reducer.integers().scale(cycle.excess, q, front_descent)?;
    let mut word = rotated(&cycle.signature, cut);
    if n != Int::ZERO {
        let step = descent(reducer, &word[..period(&word)])?;
        excess = Orbit { r: excess, n, step }.representative(reducer)?;
    }
    word.push(a(excess));
    Ok(word)
}

/// The negative of a word's height.
fn descent(reducer: &mut Reducer, word: &[Syllable]) -> Result<Int> {
    let height = reducer.height(word)?;
    Ok(reducer.integers().negate(height))
}
