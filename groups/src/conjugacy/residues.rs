//! Solves r·q^k ≡ s modulo q^n − 1 for k, where |q| ≥ 2: the arithmetic of conjugacy in BS(1,q).
//!
//! Modulo |q|^n − 1, multiplying by q turns a circle of n digits by one place. A short circle is
//! written out and searched for a rotation. On a long one the digits are few, and only turns that
//! bring a digit of r near a digit of s are tried.
//!
//! The conjugator needs the quotient as well, which can be far longer than r and s: (4^x − 1)/3 has
//! x non-zero digits.

use num_integer::Integer;

use super::rotations::first_rotation;
use super::{Conjugacy, TOO_LARGE};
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

pub(super) fn solve(
    integers: &mut Integers,
    q: i64,
    (r, s): (Int, Int),
    n: Int,
) -> Conjugacy<Solution> {
    let mut circle = Circle::new(integers, q, (r, s), n);
    match circle.turn() {
        None => Conjugacy::Unknown(TOO_LARGE),
        Some(None) => Conjugacy::NotConjugate,
        Some(Some(k)) => Conjugacy::Conjugate(circle.short_solution(k, n)),
    }
}

/// Finds k < `count` and y with r·q^(k·`step`) + y·(q^n − 1) = s, where n = `count` · `step`.
pub(super) fn solve_in_steps(
    integers: &mut Integers,
    q: i64,
    (r, s): (Int, Int),
    n: Int,
    (count, step): (usize, Int),
) -> Conjugacy<(usize, Int)> {
    let mut circle = Circle::new(integers, q, (r, s), n);
    match circle.turn_in_steps(count, step) {
        None => Conjugacy::Unknown(TOO_LARGE),
        Some(None) => Conjugacy::NotConjugate,
        Some(Some(k)) => {
            let turn = circle.integers.times(step, k as i64);
            let solution = circle.solution(turn, limits::PRINTED_DIGITS as usize / 2);
            Conjugacy::Conjugate(solution.map(|solution| (k, solution.y)))
        }
    }
}

/// The congruence r·q^k ≡ s modulo |q|^n − 1.
struct Circle<'a> {
    integers: &'a mut Integers,
    q: i64,
    r: Int,
    s: Int,
    n: Int,
}

impl<'a> Circle<'a> {
    /// Multiplying everything by 1 + q^n, once or twice, makes the modulus |q|^n − 1 with n ≥ 4.
    fn new(integers: &'a mut Integers, q: i64, (r, s): (Int, Int), n: Int) -> Self {
        let mut circle = Self {
            integers,
            q,
            r,
            s,
            n,
        };
        while circle.integers.compare(circle.n, Int::tiny(4)).is_lt()
            || (q < 0 && circle.integers.is_odd(circle.n))
        {
            circle.double();
        }
        circle
    }

    fn double(&mut self) {
        for x in [&mut self.r, &mut self.s] {
            let moved = self.integers.scale(*x, self.q, self.n);
            *x = self.integers.add(*x, moved);
        }
        self.n = self.integers.add(self.n, self.n);
    }

    /// A k ≥ 0 that solves the congruence, if there is one. The outer `None` means giving up.
    fn turn(&mut self) -> Option<Option<Int>> {
        let (r, s) = (
            self.integers.wrap_around(self.r, self.n)?,
            self.integers.wrap_around(self.s, self.n)?,
        );
        if r == Int::ZERO || s == Int::ZERO {
            return Some((r == s).then_some(Int::ZERO));
        }
        // The digit of r after its longest gap must come near a digit of s after a gap as long.
        let (of_r, mut of_s) = (self.gaps(r), self.gaps(s));
        let digits = of_r.len() + of_s.len();
        let (longest, start) = of_r
            .into_iter()
            .max_by(|x, y| self.integers.compare(x.0, y.0))?;
        let shortest = self.integers.subtract(longest, Int::tiny(2 * SLACK));
        of_s.retain(|&(gap, _)| self.integers.compare(gap, shortest).is_ge());
        let work = (2 * SLACK as usize + 1) * of_s.len() * digits;
        if let Some(places) = self.places_to_write(work) {
            let turn = self.written_turn(places, 1)?;
            return Some(turn.map(|k| self.integers.int(k as i64)));
        }
        if work > SPARSE_WORK {
            return None;
        }
        for (_, place) in of_s {
            let distance = self.integers.subtract(place, start);
            for slack in -SLACK..=SLACK {
                let k = self.integers.add(distance, Int::tiny(slack));
                let k = self.integers.modulo(k, self.n)?;
                if self.solves(r, s, k)? {
                    return Some(Some(k));
                }
            }
        }
        Some(None)
    }

    /// For each non-zero digit of x, its distance from the one before it on the circle, and its place.
    fn gaps(&mut self, x: Int) -> Vec<(Int, Int)> {
        let digits = self.integers.digits(x);
        let mut before = self.integers.subtract(digits[digits.len() - 1].1, self.n);
        let gap = |(_, place)| {
            (
                self.integers
                    .subtract(place, std::mem::replace(&mut before, place)),
                place,
            )
        };
        digits.into_iter().map(gap).collect()
    }

    /// As [`Self::turn`], for a k that is one of the first `count` multiples of `step`. Returns which.
    fn turn_in_steps(&mut self, count: usize, step: Int) -> Option<Option<usize>> {
        let work = count * (self.integers.length(self.r) + self.integers.length(self.s));
        if let Some(places) = self.places_to_write(work) {
            let step = self.integers.to_i64(step)? as usize;
            return Some(self.written_turn(places, step)?.map(|k| k / step % count));
        }
        if work > SPARSE_WORK {
            return None;
        }
        for k in 0..count {
            let turn = self.integers.times(step, k as i64);
            if self.solves(self.r, self.s, turn)? {
                return Some(Some(k));
            }
        }
        Some(None)
    }

    /// Whether r·q^k ≡ s.
    fn solves(&mut self, r: Int, s: Int, k: Int) -> Option<bool> {
        self.integers.check_room().ok()?;
        let turned = self.integers.scale(r, self.q, k);
        let difference = self.integers.subtract(s, turned);
        Some(self.integers.wrap_around(difference, self.n)? == Int::ZERO)
    }

    /// n, if the circle can be written out and that takes less than `other_work`.
    fn places_to_write(&self, other_work: usize) -> Option<usize> {
        let places = self.integers.to_i64(self.n)? as usize;
        (places <= other_work.min(limits::CIRCLE)).then_some(places)
    }

    /// As [`Self::turn`], for a multiple k of `step`, by rotating the digits of r onto those of s.
    fn written_turn(&mut self, places: usize, step: usize) -> Option<Option<usize>> {
        // For q < 0 only an even power of q is a plain rotation, so odd steps are taken in pairs.
        let width = if self.q < 0 { step.lcm(&2) } else { step };
        let sought = self.written(self.s, places)?;
        for first in (0..width).step_by(step) {
            let turn = self.integers.int(first as i64);
            let start = self.integers.scale(self.r, self.q, turn);
            let start = self.written(start, places)?;
            let [from, to] = [&start, &sought].map(|digits| Vec::from_iter(digits.rchunks(width)));
            if let Some(groups) = first_rotation(&from, &to) {
                return Some(Some(first + width * groups));
            }
        }
        Some(None)
    }

    /// The ordinary digits of the least residue of x, lowest first.
    fn written(&mut self, x: Int, places: usize) -> Option<Vec<i64>> {
        let x = self.integers.wrap_around(x, self.n)?;
        let mut digits = vec![0; places];
        for (digit, place) in self.integers.digits(x) {
            digits[self.integers.to_i64(place)? as usize] = digit;
        }
        // The borrow that a negative number leaves at the top comes round to the bottom.
        let (base, mut borrow) = (self.integers.base(), i64::from(x.signum().min(0)));
        for digit in &mut digits {
            (borrow, *digit) = (*digit + borrow).div_mod_floor(&base);
        }
        Some(digits)
    }

    /// A solution whose i − j is congruent to k modulo `period`, and whose y can be written down.
    /// If the digits of r and s lie far apart, y is short only for an i − j that aligns them.
    fn short_solution(&mut self, k: Int, period: Int) -> Option<Solution> {
        let (of_r, of_s) = (self.integers.digits(self.r), self.integers.digits(self.s));
        let most_digits = 4096 + 8 * (of_r.len() + of_s.len());
        let pairs = of_r.iter().flat_map(|x| of_s.iter().map(|y| (x.1, y.1)));
        for (from, to) in [(Int::ZERO, Int::ZERO)]
            .into_iter()
            .chain(pairs)
            .take(ALIGNMENTS)
        {
            let distance = self.integers.subtract(to, from);
            let excess = self.integers.subtract(k, distance);
            let Some(excess) = self.integers.modulo(excess, period) else {
                continue;
            };
            let above = self.integers.add(distance, excess);
            for turn in [above, self.integers.subtract(above, period)] {
                if let Some(solution) = self.solution(turn, most_digits) {
                    return Some(solution);
                }
            }
        }
        self.solution(k, limits::PRINTED_DIGITS as usize / 2)
    }

    /// The solution with i − j = `turn`, if its y has at most `most` non-zero digits.
    fn solution(&mut self, turn: Int, most: usize) -> Option<Solution> {
        self.integers.check_room().ok()?;
        let (i, j) = if turn.signum() < 0 {
            (Int::ZERO, self.integers.negate(turn))
        } else {
            (turn, Int::ZERO)
        };
        let (r, s) = (
            self.integers.scale(self.r, self.q, i),
            self.integers.scale(self.s, self.q, j),
        );
        let difference = self.integers.subtract(s, r);
        Some(Solution {
            i,
            j,
            y: self.integers.divide_by_circle(difference, self.n, most)?,
        })
    }
}
