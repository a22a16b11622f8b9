//! Conjugacy of two elements of the solvable group BS(1,q), in that group or in G(1,q).
//!
//! Each element is conjugate to some a^r t^m. Inside BS(1,q), m is invariant and r matters only up
//! to factors q and modulo q^m − 1. The letter b adds one thing: t^m is conjugate to a^m.

use super::residues::{self, Solution};
use super::{Conjugacy, Desk, Found, Syllables, a, b, leading_a, t};
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::word::{Letter, Syllable};

/// z⁻¹ w z = a^r t^m, where r is 0 or no multiple of q if |q| > 1.
pub(super) struct Affine {
    pub(super) r: Int,
    pub(super) m: Int,
    z: Syllables,
}

impl Affine {
    pub(super) fn new(desk: &mut Desk, word: &[Syllable]) -> Result<Self> {
        let (mut m, mut lowest) = (Int::ZERO, Int::ZERO);
        for syllable in word.iter().filter(|syllable| syllable.letter == Letter::T) {
            let z = desk.integers();
            m = z.add(m, syllable.exponent);
            lowest = z.min(lowest, m);
            z.check_room()?;
        }
        // With every a lifted to a height of at least 0, all letters t cancel.
        desk.divide(&[t(lowest)])?;
        let undo_m = desk.inverse(&[t(m)]);
        let r = leading_a(&desk.reduce(&[word, &[t(lowest)], &undo_m])?);
        let (q, z) = (desk.group.q(), desk.integers());
        let factors = z
            .digits(r)
            .first()
            .filter(|_| q.abs() > 1)
            .map_or(Int::ZERO, |term| term.1);
        let down = z.negate(factors);
        Ok(Self {
            r: z.scale(r, q, down),
            m,
            z: vec![t(lowest), t(factors)],
        })
    }

    /// The k for which the element can be conjugate to a^k in G(1,q).
    pub(super) fn as_power_of_a(&self) -> Int {
        if self.m == Int::ZERO { self.r } else { self.m }
    }
}

pub(super) fn decide(desk: &mut Desk, u: &[Syllable], v: &[Syllable]) -> Result<Found> {
    let (u, v) = (Affine::new(desk, u)?, Affine::new(desk, v)?);
    let found = if u.m == v.m {
        same_height(desk, u.r, v.r, u.m)?
    } else if desk.group.is_baumslag_solitar() {
        Found::NotConjugate
    } else {
        through_powers_of_a(desk, &u, &v)?
    };
    Ok(found.between(&u.z, &desk.inverse(&v.z)))
}

/// Elements of different heights are conjugate only if both are conjugate to one power of a.
fn through_powers_of_a(desk: &mut Desk, u: &Affine, v: &Affine) -> Result<Found> {
    let [i, j] = [u, v].map(|element| [a(element.as_power_of_a())]);
    let middle = decide(desk, &i, &j)?;
    if matches!(middle, Found::NotConjugate) {
        return Ok(middle);
    }
    Ok(
        match [to_power_of_a(desk, u)?, middle, to_power_of_a(desk, v)?] {
            [Found::Conjugate(Some(x)), middle, Found::Conjugate(Some(y))] => {
                middle.between(&x, &desk.inverse(&y))
            }
            [Found::NotConjugate, ..] | [.., Found::NotConjugate] => Found::NotConjugate,
            [Found::Unknown(reason), ..] | [.., Found::Unknown(reason)] => Found::Unknown(reason),
            _ => Found::Conjugate(None),
        },
    )
}

pub(super) fn to_power_of_a(desk: &mut Desk, element: &Affine) -> Result<Found> {
    if element.m == Int::ZERO {
        return Ok(Found::by(Vec::new()));
    }
    Ok(same_height(desk, element.r, Int::ZERO, element.m)?.between(&[], &[b(Int::ONE)]))
}

/// Conjugacy of a^r t^m and a^s t^m in BS(1,q).
fn same_height(desk: &mut Desk, r: Int, s: Int, m: Int) -> Result<Found> {
    let (q, z) = (desk.group.q(), desk.integers());
    let n = z.abs(m);
    let solution = if q.abs() > 1 && n != Int::ZERO {
        residues::solve(z, q, (r, s), n)
    } else {
        solve_without_carries(z, q, (r, s), n)
    };
    z.check_room()?;
    Ok(match solution {
        Conjugacy::Conjugate(Some(Solution { i, j, y })) => {
            // Conjugating by a^y adds y (q^m − 1), and q^(−n) − 1 = −q^(−n) (q^n − 1).
            let (lift, y) = if m.signum() < 0 {
                (n, z.negate(y))
            } else {
                (Int::ZERO, y)
            };
            Found::by(vec![t(z.subtract(lift, i)), a(y), t(z.subtract(j, lift))])
        }
        Conjugacy::Conjugate(None) => Found::Conjugate(None),
        Conjugacy::NotConjugate => Found::NotConjugate,
        Conjugacy::Unknown(reason) => Found::Unknown(reason),
    })
}

/// As [`residues::solve`], where the modulus q^n − 1 is 0 or −2.
fn solve_without_carries(
    z: &mut Integers,
    q: i64,
    (r, s): (Int, Int),
    n: Int,
) -> Conjugacy<Solution> {
    let difference = z.subtract(r, s);
    let (i, y) = if difference == Int::ZERO {
        (Int::ZERO, Int::ZERO)
    } else if q == -1 && z.negate(r) == s {
        (Int::ONE, Int::ZERO)
    } else if q == -1 && z.is_odd(n) && !z.is_odd(difference) {
        (Int::ZERO, z.shift(difference, Int::MINUS_ONE))
    } else {
        return Conjugacy::NotConjugate;
    };
    Conjugacy::Conjugate(Some(Solution { i, j: Int::ZERO, y }))
}
