//! Products and powers. Power circuits cannot multiply in general, so these return `None` when the
//! result has no short form in the store's base.

use std::collections::BTreeMap;

use super::{Int, Integers, Term, check_digit_count};
use crate::error::Result;
use crate::limits;

/// The most pairs of terms that one product multiplies out.
const PAIRS: usize = 1 << 18;

/// The work that a decimal digit of a big integer counts as. One term of a sum counts as 1.
const WORK_PER_DECIMAL_DIGIT: usize = 16;

impl Integers {
    /// x · base^places, which must be an integer.
    ///
    /// Each digit of x may need a new place as long as `places`. This fails as soon as the new places
    /// alone pass [`limits::STORED_DIGITS`], and the store is then full. So it never fails on short
    /// numbers, whatever else the store holds.
    pub fn shift(&mut self, x: Int, places: Int) -> Result<Int> {
        let digits = self.digits(x);
        self.shift_terms(digits, places)
    }

    /// Likewise for the sum of some terms.
    pub(super) fn shift_terms(&mut self, mut terms: Vec<Term>, places: Int) -> Result<Int> {
        let digits_before = self.digit_count();
        for (_, exponent) in &mut terms {
            *exponent = self.add(*exponent, places);
            check_digit_count(self.digit_count() - digits_before)?;
        }
        Ok(self.sum(terms))
    }

    /// x · q^exponent, which must be an integer, where |q| is the base or 1. Fails as
    /// [`Self::shift`] does.
    pub fn scale(&mut self, x: Int, q: i64, exponent: Int) -> Result<Int> {
        let x = if q < 0 && self.is_odd(exponent) {
            self.negate(x)
        } else {
            x
        };
        if q.abs() == 1 {
            Ok(x)
        } else {
            self.shift(x, exponent)
        }
    }

    /// x · y. Adds the number of digits handled to `work`.
    pub fn multiply(&mut self, x: Int, y: Int, work: &mut usize) -> Option<Int> {
        match x {
            Int::ONE => return Some(y),
            Int::MINUS_ONE => return Some(self.negate(y)),
            _ => {}
        }
        if x.high == 0 && y.high == 0 {
            return Some(self.int(i64::from(x.low) * i64::from(y.low)));
        }
        if self.length(x).saturating_mul(self.length(y)) > PAIRS {
            let length = self.decimal_length(x)? + self.decimal_length(y)?;
            if !self.charge_dense(length, work) {
                return None;
            }
            return Some(self.big(&(self.to_big(x)? * self.to_big(y)?)));
        }
        let x_terms: Vec<Term> = self.terms(x).collect();
        let y_terms: Vec<Term> = self.terms(y).collect();
        let mut terms = Vec::with_capacity(x_terms.len() * y_terms.len());
        for &(x_digit, x_exponent) in &x_terms {
            for &(y_digit, y_exponent) in &y_terms {
                *work += self.length(x_exponent) + self.length(y_exponent) - 1;
                if *work > limits::EXPONENT_WORK {
                    return None;
                }
                terms.push((x_digit * y_digit, self.add(x_exponent, y_exponent)));
            }
        }
        Some(self.sum(terms))
    }

    /// Whether a big integer of this many decimal digits may be worked out. If so, adds to `work`.
    fn charge_dense(&self, length: f64, work: &mut usize) -> bool {
        let fits = length <= limits::DECIMAL_DIGITS as f64;
        if fits {
            *work += WORK_PER_DECIMAL_DIGIT * length as usize;
        }
        fits
    }

    /// x^exponent for an exponent ≥ 0. Adds the number of digits handled to `work`.
    pub fn power(&mut self, x: Int, exponent: Int, work: &mut usize) -> Option<Int> {
        if exponent == Int::ZERO {
            return Some(Int::ONE);
        }
        if x == Int::ZERO || exponent == Int::ONE {
            return Some(x);
        }
        *work += self.length(x);
        if let [term] = self.digits(x)[..]
            && let Some(power) = self.power_of_root(term, exponent, work)
        {
            return Some(power);
        }
        let exponent = u32::try_from(self.to_i64(exponent)?).ok()?;
        if let Some(length) = self.decimal_length(x)
            && self.charge_dense(length * f64::from(exponent), work)
        {
            return Some(self.big(&self.to_big(x)?.pow(exponent)));
        }
        // The power is too long for decimal, but by repeated squaring it may stay a short sum.
        let mut power = x;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.multiply(power, power, work)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(power, x, work)?;
            }
        }
        Some(power)
    }

    /// The power of a term, if its digit and the base are powers of one root, as 2, 4 and 8 are.
    fn power_of_root(
        &mut self,
        (digit, place): Term,
        exponent: Int,
        work: &mut usize,
    ) -> Option<Int> {
        let sign = if digit < 0 && self.is_odd(exponent) {
            -1
        } else {
            1
        };
        let whole = self.multiply(place, exponent, work)?;
        if digit.abs() == 1 {
            return Some(self.sum(vec![(sign, whole)]));
        }
        // The digit's power is root^roots, which is split as root^spare · base^more.
        let common = CommonRoot::of(digit.abs(), self.base)?;
        let roots = self.multiply(exponent, Int::tiny(common.in_digit as i8), work)?;
        let spare = self.remainder(roots, common.in_base.into());
        let roots = self.subtract(roots, Int::tiny(spare as i8));
        let more = self.divide_exactly(roots, common.in_base.into(), work)?;
        let place = self.add(whole, more);
        Some(self.sum(vec![(sign * common.root.pow(spare as u32), place)]))
    }

    /// The sum of factor · x over the pairs. The absolute values of the factors may add up to 2^30.
    /// A stored sum is taken apart once, however often it occurs.
    pub(crate) fn weighted_sum(&mut self, summands: impl Iterator<Item = (i64, Int)>) -> Int {
        let mut low = 0;
        let mut multiples = BTreeMap::<u32, i64>::new();
        for (factor, x) in summands {
            low += factor * i64::from(x.low);
            if x.high != 0 {
                *multiples.entry(x.high.unsigned_abs()).or_default() +=
                    factor * i64::from(x.signum());
            }
        }
        let mut terms = vec![(low, Int::ZERO)];
        for (number, multiple) in multiples {
            let stored = self.terms(Int::stored(number));
            terms.extend(stored.map(|(digit, exponent)| (multiple * digit, exponent)));
        }
        self.sum(terms)
    }

    /// x · factor, for a factor of at most 2^30 in absolute value.
    pub fn times(&mut self, x: Int, factor: i64) -> Int {
        let terms = self
            .terms(x)
            .map(|(digit, exponent)| (digit * factor, exponent));
        self.sum(terms.collect())
    }
}

/// digit = root^`in_digit` and base = root^`in_base`.
struct CommonRoot {
    root: i64,
    in_digit: u32,
    in_base: u32,
}

impl CommonRoot {
    /// For a digit above 1 and below the base.
    fn of(digit: i64, base: i64) -> Option<Self> {
        (2..=base.isqrt()).find_map(|root| {
            let exact_logarithm = |n: i64| Some(n.ilog(root)).filter(|&log| root.pow(log) == n);
            Some(Self {
                root,
                in_digit: exact_logarithm(digit)?,
                in_base: exact_logarithm(base)?,
            })
        })
    }
}
