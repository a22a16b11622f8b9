//! Conjugacy of two elements that are powers of a, or lie in the solvable subgroup ⟨aᵖ, t⟩, a copy of
//! BS(1,q). For p = 1 those are all the words without b.
//!
//! Each element is conjugate to some a^r t^m. Inside BS(p,pq), m is invariant. A multiple r of p
//! matters only up to factors q and modulo p·(q^m − 1), and any other r is invariant. The letter b
//! adds one thing: t^m is conjugate to a^m.

use super::residues::{self, Solution};
use super::{Answer, Conjugacy, Reducer, Syllables, TOO_LARGE, a, b, leading_a, t};
use crate::error::Result;
use crate::integer::Int;
use crate::solver::Accumulator;
use crate::word::{Letter, Syllable};

/// z⁻¹ w z = a^r t^m, where r is 0 or no multiple of pq if |q| > 1.
pub(super) struct Affine {
    pub(super) r: Int,
    pub(super) m: Int,
    z: Syllables,
}

impl Affine {
    pub(super) fn new(reducer: &mut Reducer, word: &[Syllable]) -> Result<Self> {
        let (mut m, mut lowest) = (Int::ZERO, Int::ZERO);
        for syllable in word.iter().filter(|syllable| syllable.letter == Letter::T) {
            let integers = reducer.integers();
            m = integers.add(m, syllable.exponent);
            lowest = integers.min(lowest, m);
            integers.check_room()?;
        }
        // With every a lifted to a height of at least 0, all letters t cancel.
        reducer.divide(&[t(lowest)])?;
        let undo_m = reducer.inverse(&[t(m)]);
        let r = leading_a(&reducer.reduce(&[word, &[t(lowest)], &undo_m])?);
        let (q, accumulators) = (reducer.group.q(), reducer.stack.accumulators());
        let mut exponent = Accumulator::ZERO;
        accumulators.add(&mut exponent, Int::ZERO, r)?;
        let factors = if exponent.is_multiple_of_p() {
            accumulators
                .divisions(&mut exponent, Int::ZERO)
                .unwrap_or(Int::ZERO)
        } else {
            Int::ZERO
        };
        let down = accumulators.integers.negate(factors);
        Ok(Self {
            r: accumulators.integers.scale(r, q, down),
            m,
            z: vec![t(lowest), t(factors)],
        })
    }

    /// The k for which the element can be conjugate to a^k in G(p,pq).
    pub(super) fn as_power_of_a(&self) -> Int {
        if self.m == Int::ZERO { self.r } else { self.m }
    }
}

pub(super) fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Answer> {
    let (u, v) = (Affine::new(reducer, u)?, Affine::new(reducer, v)?);
    let found = if u.m == v.m {
        same_height(reducer, u.r, v.r, u.m)?
    } else if reducer.group.is_baumslag_solitar() {
        Answer::NotConjugate
    } else {
        through_powers_of_a(reducer, &u, &v)?
    };
    Ok(found.between(&u.z, &reducer.inverse(&v.z)))
}

/// Elements of different heights are conjugate only if both are conjugate to one power of a.
fn through_powers_of_a(reducer: &mut Reducer, u: &Affine, v: &Affine) -> Result<Answer> {
    let [i, j] = [u, v].map(|element| [a(element.as_power_of_a())]);
    let middle = decide(reducer, &i, &j)?;
    if matches!(middle, Answer::NotConjugate) {
        return Ok(middle);
    }
    Ok(
        match [
            to_power_of_a(reducer, u)?,
            middle,
            to_power_of_a(reducer, v)?,
        ] {
            [
                Answer::Conjugate(Some(x)),
                middle,
                Answer::Conjugate(Some(y)),
            ] => middle.between(&x, &reducer.inverse(&y)),
            [Answer::NotConjugate, ..] | [.., Answer::NotConjugate] => Answer::NotConjugate,
            [Answer::Unknown(reason), ..] | [.., Answer::Unknown(reason)] => {
                Answer::Unknown(reason)
            }
            _ => Answer::Conjugate(None),
        },
    )
}

pub(super) fn to_power_of_a(reducer: &mut Reducer, element: &Affine) -> Result<Answer> {
    if element.m == Int::ZERO {
        return Ok(Answer::by(Vec::new()));
    }
    Ok(same_height(reducer, element.r, Int::ZERO, element.m)?.between(&[], &[b(Int::ONE)]))
}

/// Conjugacy of a^r t^m and a^s t^m in BS(p,pq), with r and s as in [`Affine`].
fn same_height(reducer: &mut Reducer, r: Int, s: Int, m: Int) -> Result<Answer> {
    let (p, q) = (reducer.group.p().abs(), reducer.group.q());
    if r == s || q.abs() == 1 || m == Int::ZERO {
        return Ok(by_sign_or_parity(reducer, r, s, m));
    }
    let Some(quotients) = reducer.divide_by_p(r, s) else {
        return Ok(Answer::Unknown(TOO_LARGE));
    };
    let integers = reducer.integers();
    let n = integers.abs(m);
    let solution = residues::solve(integers, q, quotients, n);
    integers.check_room()?;
    Ok(solution.map(|Solution { i, j, y }| {
        // Conjugating by a^(py) adds py (q^m − 1), and q^(−n) − 1 = −q^(−n) (q^n − 1).
        let (lift, factor) = if m.signum() < 0 {
            (n, -p)
        } else {
            (Int::ZERO, p)
        };
        vec![
            t(integers.subtract(lift, i)),
            a(integers.times(y, factor)),
            t(integers.subtract(j, lift)),
        ]
    }))
}

/// As [`same_height`], where the modulus q^m − 1 is 0 or −2, or r = s.
fn by_sign_or_parity(reducer: &mut Reducer, r: Int, s: Int, m: Int) -> Answer {
    if r == s {
        return Answer::by(Vec::new());
    }
    if reducer.group.q() != -1 || !reducer.is_multiple_of_p(r) {
        return Conjugacy::NotConjugate;
    }
    let (p, integers) = (reducer.group.p().unsigned_abs(), reducer.integers());
    let difference = integers.subtract(r, s);
    if integers.negate(r) == s {
        Answer::by(vec![t(Int::MINUS_ONE)])
    } else if integers.is_odd(m) && integers.remainder(difference, 2 * p) == 0 {
        Answer::by(vec![a(integers.shift(difference, Int::MINUS_ONE))])
    } else {
        Conjugacy::NotConjugate
    }
}
