//! Solves r·q^k ≡ s modulo q^n − 1 for k, where |q| ≥ 2: the arithmetic of conjugacy in BS(1,q).
//!
//! Modulo |q|^n − 1, multiplying by q turns a circle of n digits by one place. A short circle is
//! written out and searched as a string. On a long one the digits are few, and only turns that
//! bring a digit of r near a digit of s are tried.
//!
//! The conjugator needs the quotient as well, which can be far
//! longer than r and s: (4^x − 1)/3 has x non-zero digits.

use num_integer::Integer;

use super::Conjugacy;
use crate::integer::{Int, Integers};
use crate::limits;

/// r·q^i + y·(q^n − 1) = s·q^j.
#[derive(Debug)]
pub(super) struct Solution {
    pub(super) i: Int,
    pub(super) j: Int,
    pub(super) y: Int,
}

/// Two wrapped forms of one residue have non-zero digits within this many places of each other.
const SLACK: i8 = 4;

/// The most digits handled in trying turns of a long circle.
const SPARSE_WORK: usize = 1 << 22;

/// The most alignments of a digit of r with one of s that are tried for a short quotient.
const ALIGNMENTS: usize = 256;

const TOO_LARGE: &str =
    "both words are conjugate into BS(1,q), and the numbers of both are too large";

pub(super) fn solve(z: &mut Integers, q: i64, (r, s): (Int, Int), n: Int) -> Conjugacy<Solution> {
    // Multiplying everything by 1 + q^n, once or twice, makes the modulus |q|^n − 1 with n ≥ 4.
    let mut circle = Circle { z, q, r, s, n };
    while circle.z.compare(circle.n, Int::tiny(4)).is_lt() || (q < 0 && circle.z.is_odd(circle.n)) {
        circle.double();
    }
    match circle.turn() {
        None => Conjugacy::Unknown(TOO_LARGE),
        Some(None) => Conjugacy::NotConjugate,
        Some(Some(k)) => Conjugacy::Conjugate(circle.short_solution(k, n)),
    }
}

struct Circle<'a> {
    z: &'a mut Integers,
    q: i64,
    r: Int,
    s: Int,
    n: Int,
}

impl Circle<'_> {
    fn double(&mut self) {
        for x in [&mut self.r, &mut self.s] {
            let moved = self.z.scale(*x, self.q, self.n);
            *x = self.z.add(*x, moved);
        }
        self.n = self.z.add(self.n, self.n);
    }

    /// A k ≥ 0 that solves the congruence, if there is one. The outer `None` means giving up.
    fn turn(&mut self) -> Option<Option<Int>> {
        let (r, s) = (self.z.wrap(self.r, self.n)?, self.z.wrap(self.s, self.n)?);
        if r == Int::ZERO || s == Int::ZERO {
            return Some((r == s).then_some(Int::ZERO));
        }
        let (of_r, of_s) = (self.z.digits(r), self.z.digits(s));
        let work = (2 * SLACK as usize + 1) * of_s.len() * (of_r.len() + of_s.len());
        if let Some(places) = self
            .z
            .to_i64(self.n)
            .filter(|&n| n as usize <= work.min(limits::CIRCLE))
        {
            return self.written_turn(r, s, places as usize);
        }
        if work > SPARSE_WORK {
            return None;
        }
        for (_, place) in of_s {
            let distance = self.z.subtract(place, of_r[0].1);
            for slack in -SLACK..=SLACK {
                let k = self.z.add(distance, Int::tiny(slack));
                let k = self.z.modulo(k, self.n)?;
                let turned = self.z.scale(r, self.q, k);
                let difference = self.z.subtract(s, turned);
                if self.z.wrap(difference, self.n)? == Int::ZERO {
                    return Some(Some(k));
                }
                self.z.check_room().ok()?;
            }
        }
        Some(None)
    }

    /// As [`Self::turn`], by looking for the digits of s in those of r written twice.
    fn written_turn(&mut self, r: Int, s: Int, places: usize) -> Option<Option<Int>> {
        // For q < 0 only an even power of q is a plain turn, so digits are taken in pairs.
        let width = if self.q < 0 { 2 } else { 1 };
        let sought = self.written(s, places, width)?;
        for first in 0..width {
            let start = self.z.scale(r, self.q, Int::tiny(first as i8));
            let twice = self.written(start, places, width)?.repeat(2);
            if let Some(at) = twice.find(&sought) {
                let k = first + width * twice[..at].matches('[').count();
                return Some(Some(self.z.int(k as i64)));
            }
        }
        Some(None)
    }

    /// The ordinary digits of the least residue of x, highest first, in bracketed groups of `width`.
    fn written(&mut self, x: Int, places: usize, width: usize) -> Option<String> {
        let x = self.z.wrap(x, self.n)?;
        let mut digits = vec![0; places];
        for (digit, place) in self.z.digits(x) {
            digits[self.z.to_i64(place)? as usize] = digit;
        }
        // The borrow that a negative number leaves at the top comes round to the bottom.
        let (base, mut borrow) = (self.z.base(), i64::from(x.signum().min(0)));
        for digit in &mut digits {
            (borrow, *digit) = (*digit + borrow).div_mod_floor(&base);
        }
        Some(
            digits
                .rchunks(width)
                .map(|group| format!("{group:?}"))
                .collect(),
        )
    }

    /// A solution whose i − j is congruent to k modulo `period`, and whose y can be written down.
    /// If the digits of r and s lie far apart, y is short only for an i − j that aligns them.
    fn short_solution(&mut self, k: Int, period: Int) -> Option<Solution> {
        let (of_r, of_s) = (self.z.digits(self.r), self.z.digits(self.s));
        let patience = 4096 + 8 * (of_r.len() + of_s.len());
        let pairs = of_r.iter().flat_map(|x| of_s.iter().map(|y| (x.1, y.1)));
        for (from, to) in [(Int::ZERO, Int::ZERO)]
            .into_iter()
            .chain(pairs)
            .take(ALIGNMENTS)
        {
            let distance = self.z.subtract(to, from);
            let excess = self.z.subtract(k, distance);
            let Some(excess) = self.z.modulo(excess, period) else {
                continue;
            };
            let above = self.z.add(distance, excess);
            for turn in [above, self.z.subtract(above, period)] {
                if let Some(solution) = self.solution(turn, patience) {
                    return Some(solution);
                }
            }
        }
        self.solution(k, limits::PRINTED_DIGITS as usize / 2)
    }

    /// The solution with i − j = `turn`, if its y has at most `most` non-zero digits.
    fn solution(&mut self, turn: Int, most: usize) -> Option<Solution> {
        self.z.check_room().ok()?;
        let (i, j) = if turn.signum() < 0 {
            (Int::ZERO, self.z.negate(turn))
        } else {
            (turn, Int::ZERO)
        };
        let (r, s) = (
            self.z.scale(self.r, self.q, i),
            self.z.scale(self.s, self.q, j),
        );
        let difference = self.z.subtract(s, r);
        Some(Solution {
            i,
            j,
            y: self.z.unwrap(difference, self.n, most)?,
        })
    }
}
