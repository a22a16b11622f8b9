//! Chooses one number among the r·q^k modulo p·(q^n − 1), for the key of a class inside BS(p,pq).
//!
//! As in `residues.rs`, the digits of r/p lie on a circle, which a power of q turns. A residue has
//! only one form in ordinary digits, from 0 to |q| − 1. There can be a tower of those, but they fall
//! into few *runs* of equal digits. So the circle is turned to the least rotation of its runs, and is
//! never written out.

use std::cmp::Ordering;

use num_integer::Integer;

use super::reducer::Reducer;
use super::residues::on_longer_circle;
use super::rotations::least_rotation;
use super::verdict::undecided;
use crate::error::Result;
use crate::integer::{Int, Integers};

const LONG_QUOTIENT: &str =
    "the word is conjugate into BS(p,pq), where its exponent of a has no short quotient by p";

const NO_REMAINDER: &str = "the word is conjugate into BS(p,pq), where the places of the digits of \
    its exponent of a are too large to reduce modulo its sum of exponents of t";

/// The numbers r·q^k modulo p·(q^n − 1), for all multiples k of `step`. Here |q| ≥ 2, p divides r, and
/// `step` is a positive divisor of n.
pub(super) struct Orbit {
    pub(super) r: Int,
    pub(super) n: Int,
    pub(super) step: Int,
}

impl Orbit {
    /// A number of the orbit that depends only on the orbit. It is 0 for the orbit of 0.
    pub(super) fn representative(self, reducer: &mut Reducer) -> Result<Int> {
        let Self { r, n, step } = self;
        let (p, q) = (reducer.group.p().abs(), reducer.group.q());
        let integers = reducer.integers();
        let modulus = power_minus_one(integers, q, n)?;
        let quotient = divide_residue(integers, r, p, modulus)?;
        let ([x], places) = on_longer_circle(integers, q, [quotient], n)?;

        let mut circle = DigitCircle::new(integers, places)?;
        let x = circle.least_residue(x)?;
        let chosen = if q < 0 && circle.integers.is_odd(step) {
            // Only an even power of q is a plain rotation, so the orbit has two halves.
            let stride = circle.integers.add(step, step);
            let after_one_step = circle.integers.scale(x, q, step)?;
            let after_one_step = circle.least_residue(after_one_step)?;
            let of_even_steps = circle.chosen_rotation(x, stride)?;
            let of_odd_steps = circle.chosen_rotation(after_one_step, stride)?;
            circle.integers.min(of_even_steps, of_odd_steps)
        } else {
            circle.chosen_rotation(x, step)?
        };

        // The longer circle has multiplied each residue by (q^places − 1)/(q^n − 1). This undoes it.
        let raised = integers.scale(chosen, q, n)?;
        let product = integers.subtract(raised, chosen);
        let residue = integers.divide_by_circle(product, places, usize::MAX);
        integers.check_room()?;
        let residue = residue.expect("an exact division fails only if the store is full");
        Ok(integers.times(residue, p))
    }
}

/// q^n − 1.
fn power_minus_one(integers: &mut Integers, q: i64, n: Int) -> Result<Int> {
    let power = integers.scale(Int::ONE, q, n)?;
    Ok(integers.subtract(power, Int::ONE))
}

/// A number that is congruent to r/p modulo `modulus`.
fn divide_residue(integers: &mut Integers, r: Int, p: i64, modulus: Int) -> Result<Int> {
    if p == 1 {
        return Ok(r);
    }
    // A tower can have a quotient that is too long, so its remainder is taken where that is possible.
    let multiple = integers.times(modulus, p);
    let multiple = integers.abs(multiple);
    let r = integers.modulo(r, multiple).unwrap_or(r);
    // The limit on the length of a quotient bounds the work, so it need not be counted.
    let quotient = integers.divide_exactly(r, p, &mut 0);
    quotient.ok_or_else(|| undecided(LONG_QUOTIENT))
}

/// The residues modulo base^`places` − 1, as circles of ordinary digits.
struct DigitCircle<'a> {
    integers: &'a mut Integers,
    places: Int,
    modulus: Int,
}

/// The place from which on a number has this digit, up to the next such place.
#[derive(Clone, Copy)]
struct RunStart {
    place: Int,
    digit: i64,
}

/// A longest stretch of equal digits on the circle. A turn by whole strides changes only its `end`.
struct Run {
    digit: i64,
    length: Int,
    /// The place above its highest digit.
    end: Int,
    /// `end` modulo the stride.
    offset: Int,
}

impl Run {
    /// The longest run of zeros comes first. It is turned to the top, which keeps the number small.
    fn compare(&self, other: &Self, integers: &Integers) -> Ordering {
        let by_digit = self.digit.cmp(&other.digit);
        by_digit
            .then_with(|| integers.compare(other.length, self.length))
            .then_with(|| integers.compare(self.offset, other.offset))
    }
}

impl<'a> DigitCircle<'a> {
    fn new(integers: &'a mut Integers, places: Int) -> Result<Self> {
        let modulus = power_minus_one(integers, integers.base(), places)?;
        Ok(Self {
            integers,
            places,
            modulus,
        })
    }

    /// The least number that is congruent to x and not negative.
    fn least_residue(&mut self, x: Int) -> Result<Int> {
        let wrapped = self.integers.wrap_around(x, self.places);
        self.integers.check_room()?;
        let wrapped = wrapped.ok_or_else(|| undecided(NO_REMAINDER))?;
        let residue = self.integers.modulo(wrapped, self.modulus);
        Ok(residue.expect("a wrapped number is near its least residue"))
    }

    /// One of the rotations of a least residue by multiples of `stride`, which divides the number of
    /// places. All of them have the same runs in the same cyclic order, so all give the same choice.
    fn chosen_rotation(&mut self, x: Int, stride: Int) -> Result<Int> {
        let runs = self.runs(x, stride)?;
        if runs.is_empty() {
            // All digits are equal, so no turn changes them.
            return Ok(x);
        }
        let least = &runs[least_rotation(&runs, |x, y| x.compare(y, self.integers))];
        let whole_strides = self.integers.subtract(least.end, least.offset);
        let turn = self.integers.subtract(self.places, whole_strides);
        let turned = self.integers.shift(x, turn)?;
        self.least_residue(turned)
    }

    /// The runs of a least residue, lowest first. There are none if all digits are equal.
    fn runs(&mut self, x: Int, stride: Int) -> Result<Vec<Run>> {
        let starts = self.run_starts(x);
        let mut runs = Vec::with_capacity(starts.len());
        for (start, next) in starts.iter().zip(starts.iter().cycle().skip(1)) {
            let mut length = self.integers.subtract(next.place, start.place);
            if length.signum() < 0 {
                length = self.integers.add(length, self.places);
            }
            runs.push(Run {
                digit: start.digit,
                length,
                end: next.place,
                offset: self.offset(next.place, stride),
            });
            self.integers.check_room()?;
        }
        Ok(runs)
    }

    /// The places at which the ordinary digit of a least residue differs from the one below it. On
    /// the circle, the highest place lies below place 0.
    fn run_starts(&mut self, x: Int) -> Vec<RunStart> {
        let base = self.integers.base();
        let mut starts = vec![RunStart {
            place: Int::ZERO,
            digit: 0,
        }];
        let mut borrow = 0;
        for (signed_digit, place) in self.integers.digits(x) {
            let digit;
            (borrow, digit) = (signed_digit + borrow).div_mod_floor(&base);
            starts.pop_if(|last| last.place == place);
            starts.push(RunStart { place, digit });
            // A borrow turns the zeros up to the next signed digit into the largest digit.
            starts.push(RunStart {
                place: self.integers.add(place, Int::ONE),
                digit: if borrow == 0 { 0 } else { base - 1 },
            });
        }
        starts.retain(|start| self.integers.compare(start.place, self.places).is_lt());
        starts.dedup_by_key(|start| start.digit);
        if starts[0].digit == starts[starts.len() - 1].digit {
            starts.remove(0);
        }
        starts
    }

    /// A place of the circle modulo `stride`.
    fn offset(&mut self, mut place: Int, stride: Int) -> Int {
        if let Some(small) = self.integers.to_i64(stride)
            && small <= 2
        {
            let remainder = self.integers.remainder(place, small as u64);
            return self.integers.int(remainder as i64);
        }
        // A longer stride comes from the period of a word, so the circle holds few strides. Long
        // division by doubling is then quick, and works for any tower.
        let mut multiples = Vec::new();
        let mut multiple = stride;
        while self.integers.compare(multiple, place).is_le() {
            multiples.push(multiple);
            multiple = self.integers.add(multiple, multiple);
        }
        for multiple in multiples.into_iter().rev() {
            if self.integers.compare(multiple, place).is_le() {
                place = self.integers.subtract(place, multiple);
            }
        }
        place
    }
}
