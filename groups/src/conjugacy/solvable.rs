//! Conjugacy of two elements that are powers of a, or lie in the solvable subgroup ⟨aᵖ, t⟩, a copy of
//! BS(1,q). For p = 1 those are all the words without b.
//!
//! Each element is conjugate to some a^r t^m. Inside BS(p,pq), m is invariant. A multiple r of p
//! matters only up to factors q and modulo p·(q^m − 1), and any other r is invariant. The letter b
//! adds one thing: t^m is conjugate to a^m.

use super::orbit::Orbit;
use super::reducer::Reducer;
use super::residues::{self, Congruence, Solution};
use super::syllables::{Syllables, a, b, leading_a, t};
use super::verdict::{Finding, TOO_LARGE};
use crate::error::Result;
use crate::integer::Int;
use crate::solver::Accumulator;
use crate::word::{Letter, Syllable};

/// A conjugate z⁻¹ w z = a^r t^m of a word w. If |q| > 1, then r is 0 or not a multiple of pq.
pub(super) struct Affine {
    pub(super) r: Int,
    pub(super) m: Int,
    z: Syllables,
}

impl Affine {
    pub(super) fn new(reducer: &mut Reducer, word: &[Syllable]) -> Result<Self> {
        let mut m = Int::ZERO;
        let mut lowest = Int::ZERO;
        for syllable in word.iter().filter(|syllable| syllable.letter == Letter::T) {
            let integers = reducer.integers();
            m = integers.add(m, syllable.exponent);
            lowest = integers.min(lowest, m);
            integers.check_room()?;
        }
        // With every a lifted to a height of at least 0, all letters t cancel.
        let undo_m = reducer.inverse(&[t(m)]);
        let lifted = reducer.reduce_after_inverse(&[t(lowest)], &[word, &[t(lowest)], &undo_m])?;
        let r = leading_a(&lifted);

        // Each further conjugation by t takes a factor q out of r.
        let factors = removable_factors(reducer, r)?;
        let q = reducer.group.q();
        let down = reducer.integers().negate(factors);
        Ok(Self {
            r: reducer.integers().scale(r, q, down)?,
            m,
            z: vec![t(lowest), t(factors)],
        })
    }

    /// The k for which the element can be conjugate to a^k in G(p,pq).
    pub(super) fn as_power_of_a(&self) -> Int {
        if self.m == Int::ZERO { self.r } else { self.m }
    }
}

/// The largest s for which p·q^s divides r, or 0 if there is no such s or no largest.
fn removable_factors(reducer: &mut Reducer, r: Int) -> Result<Int> {
    let accumulators = reducer.accumulators();
    let mut exponent = Accumulator::ZERO;
    accumulators.add(&mut exponent, Int::ZERO, r)?;
    if !exponent.is_multiple_of_p() {
        return Ok(Int::ZERO);
    }
    let factors = accumulators.divisions(&mut exponent, Int::ZERO);
    Ok(factors.unwrap_or(Int::ZERO))
}

pub(super) fn decide(reducer: &mut Reducer, u: &[Syllable], v: &[Syllable]) -> Result<Finding> {
    let (u, v) = (Affine::new(reducer, u)?, Affine::new(reducer, v)?);
    let finding = if u.m == v.m {
        same_height(reducer, u.r, v.r, u.m)?
    } else if reducer.group.is_baumslag_solitar() {
        Finding::NotConjugate
    } else {
        through_powers_of_a(reducer, &u, &v)?
    };
    Ok(reducer.carry_back(finding, &u.z, &v.z))
}

/// Elements of different heights are conjugate only if both are conjugate to one power of a.
fn through_powers_of_a(reducer: &mut Reducer, u: &Affine, v: &Affine) -> Result<Finding> {
    let [power_of_u, power_of_v] = [u, v].map(|element| [a(element.as_power_of_a())]);
    let of_powers = decide(reducer, &power_of_u, &power_of_v)?;
    if matches!(of_powers, Finding::NotConjugate) {
        return Ok(Finding::NotConjugate);
    }
    let from_u = to_power_of_a(reducer, u)?;
    let from_v = to_power_of_a(reducer, v)?;
    Ok(match (from_u, from_v) {
        (Finding::Conjugate(Some(z)), Finding::Conjugate(Some(y))) => {
            reducer.carry_back(of_powers, &z, &y)
        }
        (Finding::NotConjugate, _) | (_, Finding::NotConjugate) => Finding::NotConjugate,
        (Finding::Unknown(reason), _) | (_, Finding::Unknown(reason)) => Finding::Unknown(reason),
        _ => Finding::Conjugate(None),
    })
}

/// Whether the element is conjugate to the power of a that [`Affine::as_power_of_a`] names.
pub(super) fn to_power_of_a(reducer: &mut Reducer, element: &Affine) -> Result<Finding> {
    if element.m == Int::ZERO {
        return Ok(Finding::by(Vec::new()));
    }
    // First to t^m, and then b⁻¹ t^m b = a^m.
    let to_power_of_t = same_height(reducer, element.r, Int::ZERO, element.m)?;
    Ok(to_power_of_t.between(&[], &[b(Int::ONE)]))
}

/// Conjugacy of a^r t^m and a^s t^m in BS(p,pq), with r and s as in [`Affine`].
fn same_height(reducer: &mut Reducer, r: Int, s: Int, m: Int) -> Result<Finding> {
    let (p, q) = (reducer.group.p().abs(), reducer.group.q());
    if r == s || q.abs() == 1 || m == Int::ZERO {
        return by_sign_or_parity(reducer, r, s, m);
    }
    let Some((r, s)) = reducer.divide_by_p(r, s) else {
        return Ok(Finding::Unknown(TOO_LARGE));
    };
    let integers = reducer.integers();
    let n = integers.abs(m);
    let solution = residues::solve(integers, Congruence { q, r, s, n });
    integers.check_room()?;
    Ok(solution.map(|Solution { i, j, y }| {
        // Conjugating by a^(py) adds py (q^m − 1), and q^(−n) − 1 = −q^(−n) (q^n − 1).
        let descends = m.signum() < 0;
        let lift = if descends { n } else { Int::ZERO };
        let factor = if descends { -p } else { p };
        vec![
            t(integers.subtract(lift, i)),
            a(integers.times(y, factor)),
            t(integers.subtract(j, lift)),
        ]
    }))
}

/// As [`same_height`], where the modulus q^m − 1 is 0 or −2, or r = s.
fn by_sign_or_parity(reducer: &mut Reducer, r: Int, s: Int, m: Int) -> Result<Finding> {
    if r == s {
        return Ok(Finding::by(Vec::new()));
    }
    if reducer.group.q() != -1 || !reducer.is_multiple_of_p(r) {
        return Ok(Finding::NotConjugate);
    }
    let p = reducer.group.p().unsigned_abs();
    let integers = reducer.integers();
    let difference = integers.subtract(r, s);
    Ok(if integers.negate(r) == s {
        // With q = −1, conjugating by t inverts aᵖ.
        Finding::by(vec![t(Int::MINUS_ONE)])
    } else if integers.is_odd(m) && integers.remainder(difference, 2 * p) == 0 {
        // Conjugating by a^k subtracts 2k from r. The base is 2, so this shift halves.
        Finding::by(vec![a(integers.shift(difference, Int::MINUS_ONE)?)])
    } else {
        Finding::NotConjugate
    })
}

/// The representative a^r t^m of the class of a word. In G(p,pq), a class that holds t^m is
/// represented by a power of a.
pub(super) fn representative(reducer: &mut Reducer, word: &[Syllable]) -> Result<Syllables> {
    let Affine { r, m, .. } = Affine::new(reducer, word)?;
    let r = if reducer.group.q().abs() == 1 || m == Int::ZERO {
        exponent_by_sign_or_parity(reducer, r, m)
    } else {
        let n = reducer.integers().abs(m);
        let step = Int::ONE;
        Orbit { r, n, step }.representative(reducer)?
    };
    let is_power_of_t = r == Int::ZERO && m != Int::ZERO;
    if is_power_of_t && !reducer.group.is_baumslag_solitar() {
        return representative(reducer, &[a(m)]);
    }
    Ok(vec![a(r), t(m)])
}

/// The least exponent that is not negative among those that [`by_sign_or_parity`] links to r, or r
/// itself if it is linked to no other.
fn exponent_by_sign_or_parity(reducer: &mut Reducer, r: Int, m: Int) -> Int {
    if reducer.group.q() != -1 || !reducer.is_multiple_of_p(r) {
        return r;
    }
    let p = reducer.group.p().unsigned_abs();
    let integers = reducer.integers();
    if integers.is_odd(m) {
        let remainder = integers.remainder(r, 2 * p);
        integers.int(remainder as i64)
    } else {
        integers.abs(r)
    }
}
