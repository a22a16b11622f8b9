//! Solves r·q^k ≡ s modulo q^n − 1 for k, where |q| ≥ 2: the arithmetic of conjugacy in BS(1,q).
//!
//! Modulo |q|^n − 1, multiplying by q turns a circle of n digits by one place. A short circle is
//! written out and searched for a rotation. On a long one the digits are few, and only turns that
//! bring a digit of r near a digit of s are tried.
//!
//! The conjugator needs the quotient as well, which can be far longer than r and s: (4^x − 1)/3 has
//! x non-zero digits.

use std::iter;

use num_integer::Integer;

use super::rotations::first_rotation;
use super::verdict::{Conjugacy, TOO_LARGE};
use crate::error::Error;
use crate::integer::{Int, Integers, SHORTEST_CIRCLE};
use crate::limits;

/// r·q^k ≡ s modulo q^n − 1, where k is unknown.
#[derive(Clone, Copy)]
pub(super) struct Congruence {
    pub(super) q: i64,
    pub(super) r: Int,
    pub(super) s: Int,
    pub(super) n: Int,
}

/// r·q^i + y·(q^n − 1) = s·q^j.
#[derive(Debug)]
pub(super) struct Solution {
    pub(super) i: Int,
    pub(super) j: Int,
    pub(super) y: Int,
}

/// r·q^(`steps` · step) + y·(q^n − 1) = s, for a given step.
pub(super) struct SteppedSolution {
    pub(super) steps: usize,
    pub(super) y: Int,
}

/// A residue can be wrapped onto the circle in several ways. Any two of them have non-zero digits
/// within this many places of each other.
const SLACK: i8 = 4;

/// The most digits handled in trying turns of a long circle.
const SPARSE_WORK: usize = 1 << 22;

/// The most alignments of a digit of r with one of s that are tried for a short quotient.
const ALIGNMENTS: usize = 256;

/// A quotient counts as short with so many digits, plus so many for each digit of r and s.
const SHORT_QUOTIENT: usize = 4096;
const SHORT_QUOTIENT_PER_DIGIT: usize = 8;

/// The most digits of any quotient. The conjugator's other exponents have to be printed too.
const LONGEST_QUOTIENT: usize = limits::PRINTED_DIGITS as usize / 2;

/// The numbers are too large to tell whether the congruence has a solution.
struct TooLarge;

/// The result of a search that may be given up. `Ok(None)` says that there is nothing to find.
type Search<T> = Result<Option<T>, TooLarge>;

pub(super) fn solve(integers: &mut Integers, congruence: Congruence) -> Conjugacy<Solution> {
    let Ok(mut circle) = Circle::new(integers, congruence) else {
        return Conjugacy::Unknown(TOO_LARGE);
    };
    match circle.find_turn() {
        Err(TooLarge) => Conjugacy::Unknown(TOO_LARGE),
        Ok(None) => Conjugacy::NotConjugate,
        Ok(Some(turn)) => Conjugacy::Conjugate(circle.short_solution(turn, congruence.n)),
    }
}

/// Like [`solve`], for a k that is a multiple of `step`, where n = `count` · `step`.
pub(super) fn solve_in_steps(
    integers: &mut Integers,
    congruence: Congruence,
    count: usize,
    step: Int,
) -> Conjugacy<SteppedSolution> {
    let Ok(mut circle) = Circle::new(integers, congruence) else {
        return Conjugacy::Unknown(TOO_LARGE);
    };
    match circle.find_steps(count, step) {
        Err(TooLarge) => Conjugacy::Unknown(TOO_LARGE),
        Ok(None) => Conjugacy::NotConjugate,
        Ok(Some(steps)) => {
            let turn = circle.integers.times(step, steps as i64);
            let solution = circle.solution(turn, LONGEST_QUOTIENT);
            Conjugacy::Conjugate(solution.map(|Solution { y, .. }| SteppedSolution { steps, y }))
        }
    }
}

/// Some residues modulo q^n − 1, and n, after the circle has been doubled until it is long enough for
/// [`Integers::wrap_around`], and until q^n = |q|^n.
///
/// Doubling multiplies the residues and the modulus by 1 + q^n, which changes neither the turns nor
/// the quotients. Fails if the store is full.
pub(super) fn on_longer_circle<const COUNT: usize>(
    integers: &mut Integers,
    q: i64,
    mut residues: [Int; COUNT],
    mut n: Int,
) -> Result<([Int; COUNT], Int), Error> {
    while integers.compare(n, SHORTEST_CIRCLE).is_lt() || (q < 0 && integers.is_odd(n)) {
        for x in &mut residues {
            let moved = integers.scale(*x, q, n)?;
            *x = integers.add(*x, moved);
        }
        n = integers.add(n, n);
    }
    Ok((residues, n))
}

/// The congruence r·q^k ≡ s modulo |q|^n − 1. A solution k is called a *turn*.
struct Circle<'a> {
    integers: &'a mut Integers,
    q: i64,
    r: Int,
    s: Int,
    n: Int,
}

/// The stretch of the circle from one non-zero digit to the next.
struct Gap {
    length: Int,
    /// The place of the second digit.
    end: Int,
}

impl<'a> Circle<'a> {
    fn new(integers: &'a mut Integers, congruence: Congruence) -> Result<Self, Error> {
        let Congruence { q, r, s, n } = congruence;
        let ([r, s], n) = on_longer_circle(integers, q, [r, s], n)?;
        Ok(Self {
            integers,
            q,
            r,
            s,
            n,
        })
    }

    fn wrapped(&mut self, x: Int) -> Result<Int, TooLarge> {
        self.integers.wrap_around(x, self.n).ok_or(TooLarge)
    }

    /// A turn that is not negative.
    fn find_turn(&mut self) -> Search<Int> {
        let (r, s) = (self.wrapped(self.r)?, self.wrapped(self.s)?);
        if r == Int::ZERO || s == Int::ZERO {
            return Ok((r == s).then_some(Int::ZERO));
        }
        // A turn must bring the longest gap of r onto a gap of s that is about as long.
        let gaps_of_r = self.gaps(r);
        let mut targets = self.gaps(s);
        let digits = gaps_of_r.len() + targets.len();
        let longest = gaps_of_r
            .into_iter()
            .max_by(|x, y| self.integers.compare(x.length, y.length))
            .expect("r is not 0, so it has a digit");
        let least_length = self.integers.subtract(longest.length, Int::tiny(2 * SLACK));
        targets.retain(|gap| self.integers.compare(gap.length, least_length).is_ge());

        let slacks = -SLACK..=SLACK;
        let work = slacks.len() * targets.len() * digits;
        if let Some(places) = self.places_to_write(work) {
            let turn = self.find_turn_written_out(places, 1)?;
            return Ok(turn.map(|turn| self.integers.int(turn as i64)));
        }
        if work > SPARSE_WORK {
            return Err(TooLarge);
        }
        for target in targets {
            let distance = self.integers.subtract(target.end, longest.end);
            for slack in slacks.clone() {
                let turn = self.integers.add(distance, Int::tiny(slack));
                let turn = self.integers.modulo(turn, self.n).ok_or(TooLarge)?;
                if self.is_turn(r, s, turn)? {
                    return Ok(Some(turn));
                }
            }
        }
        Ok(None)
    }

    /// The gap before each non-zero digit of a wrapped number that is not 0.
    fn gaps(&mut self, x: Int) -> Vec<Gap> {
        let digits = self.integers.digits(x);
        let (_, highest) = digits[digits.len() - 1];
        // On the circle, the highest digit also comes before the lowest.
        let mut start = self.integers.subtract(highest, self.n);
        let mut gaps = Vec::with_capacity(digits.len());
        for (_, end) in digits {
            let length = self.integers.subtract(end, start);
            gaps.push(Gap { length, end });
            start = end;
        }
        gaps
    }

    /// A number below `count` whose product with `step` is a turn.
    fn find_steps(&mut self, count: usize, step: Int) -> Search<usize> {
        let work = count * (self.integers.length(self.r) + self.integers.length(self.s));
        if let Some(places) = self.places_to_write(work) {
            let step = self.integers.to_i64(step).ok_or(TooLarge)? as usize;
            let turn = self.find_turn_written_out(places, step)?;
            return Ok(turn.map(|turn| turn / step % count));
        }
        if work > SPARSE_WORK {
            return Err(TooLarge);
        }
        for steps in 0..count {
            let turn = self.integers.times(step, steps as i64);
            if self.is_turn(self.r, self.s, turn)? {
                return Ok(Some(steps));
            }
        }
        Ok(None)
    }

    /// Whether r·q^k ≡ s.
    fn is_turn(&mut self, r: Int, s: Int, k: Int) -> Result<bool, TooLarge> {
        self.integers.check_room().map_err(|_| TooLarge)?;
        let turned = self.integers.scale(r, self.q, k);
        let difference = self.integers.subtract(s, turned.map_err(|_| TooLarge)?);
        Ok(self.wrapped(difference)? == Int::ZERO)
    }

    /// n, if the circle can be written out and that takes less than `other_work`.
    fn places_to_write(&self, other_work: usize) -> Option<usize> {
        let places = self.integers.to_i64(self.n)? as usize;
        (places <= other_work.min(limits::CIRCLE)).then_some(places)
    }

    /// A turn that is a multiple of `step`, found by rotating the digits of r onto those of s.
    fn find_turn_written_out(&mut self, places: usize, step: usize) -> Search<usize> {
        // For q < 0 only an even power of q is a plain rotation, so odd steps are taken in pairs.
        let stride = if self.q < 0 { step.lcm(&2) } else { step };
        let target = self.written_out(self.s, places)?;
        let target: Vec<&[i64]> = target.rchunks(stride).collect();
        for first_turn in (0..stride).step_by(step) {
            let exponent = self.integers.int(first_turn as i64);
            let start = self.integers.scale(self.r, self.q, exponent);
            let start = self.written_out(start.map_err(|_| TooLarge)?, places)?;
            let start: Vec<&[i64]> = start.rchunks(stride).collect();
            if let Some(strides) = first_rotation(&start, &target) {
                return Ok(Some(first_turn + stride * strides));
            }
        }
        Ok(None)
    }

    /// The ordinary digits of the least residue of x, lowest first.
    fn written_out(&mut self, x: Int, places: usize) -> Result<Vec<i64>, TooLarge> {
        let x = self.wrapped(x)?;
        let mut digits = vec![0; places];
        for (digit, place) in self.integers.digits(x) {
            digits[self.integers.to_i64(place).ok_or(TooLarge)? as usize] = digit;
        }
        // The borrow that a negative number leaves at the top comes round to the bottom.
        let mut borrow = if x.signum() < 0 { -1 } else { 0 };
        let base = self.integers.base();
        for digit in &mut digits {
            (borrow, *digit) = (*digit + borrow).div_mod_floor(&base);
        }
        Ok(digits)
    }

    /// A solution whose i − j is congruent to `turn` modulo `period`, and whose y can be written
    /// down. If the digits of r and s lie far apart, y is short only for an i − j that aligns them.
    fn short_solution(&mut self, turn: Int, period: Int) -> Option<Solution> {
        let places_of_r = self.places(self.r);
        let places_of_s = self.places(self.s);
        let digits = places_of_r.len() + places_of_s.len();
        let most_digits = SHORT_QUOTIENT + SHORT_QUOTIENT_PER_DIGIT * digits;
        let pairs_of_places = places_of_r
            .iter()
            .flat_map(|&from| places_of_s.iter().map(move |&to| (from, to)));
        let alignments = iter::once((Int::ZERO, Int::ZERO)).chain(pairs_of_places);
        for (from, to) in alignments.take(ALIGNMENTS) {
            // Try the nearest turn on each side of the distance that would align the two places.
            let distance = self.integers.subtract(to, from);
            let excess = self.integers.subtract(turn, distance);
            let Some(excess) = self.integers.modulo(excess, period) else {
                continue;
            };
            let above = self.integers.add(distance, excess);
            let below = self.integers.subtract(above, period);
            for nearest in [above, below] {
                if let Some(solution) = self.solution(nearest, most_digits) {
                    return Some(solution);
                }
            }
        }
        self.solution(turn, LONGEST_QUOTIENT)
    }

    /// The places of the non-zero digits of x.
    fn places(&mut self, x: Int) -> Vec<Int> {
        let digits = self.integers.digits(x);
        digits.into_iter().map(|(_, place)| place).collect()
    }

    /// The solution with i − j = `turn`, if its y has at most `most_digits` non-zero digits.
    fn solution(&mut self, turn: Int, most_digits: usize) -> Option<Solution> {
        self.integers.check_room().ok()?;
        let (i, j) = if turn.signum() < 0 {
            (Int::ZERO, self.integers.negate(turn))
        } else {
            (turn, Int::ZERO)
        };
        let turned_r = self.integers.scale(self.r, self.q, i).ok()?;
        let turned_s = self.integers.scale(self.s, self.q, j).ok()?;
        let difference = self.integers.subtract(turned_s, turned_r);
        let y = self
            .integers
            .divide_by_circle(difference, self.n, most_digits)?;
        Some(Solution { i, j, y })
    }
}
