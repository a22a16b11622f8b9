//! Products and powers. Power circuits cannot multiply in general, so these return `None` when the
//! result has no short form in the store's base.

use super::{Int, Integers, Term};
use crate::limits;

/// The most pairs of terms that one product multiplies out.
const PAIRS: usize = 1 << 18;

impl Integers {
    /// x · base^places, which must be an integer.
    pub fn shift(&mut self, x: Int, places: Int) -> Int {
        let mut terms = self.digits(x);
        for term in &mut terms {
            term.1 = self.add(term.1, places);
        }
        self.sum(terms)
    }

    /// x · q^exponent, which must be an integer, where |q| is the base or 1.
    pub fn scale(&mut self, x: Int, q: i64, exponent: Int) -> Int {
        let x = if q < 0 && self.is_odd(exponent) {
            self.negate(x)
        } else {
            x
        };
        if q.abs() == 1 {
            x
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
            self.charge_dense(length, work)?;
            return Some(self.big(&(self.to_big(x)? * self.to_big(y)?)));
        }
        let (left, right): (Vec<Term>, Vec<Term>) =
            (self.terms(x).collect(), self.terms(y).collect());
        let mut terms = Vec::with_capacity(left.len() * right.len());
        for &(c, e) in &left {
            for &(d, f) in &right {
                *work += self.length(e) + self.length(f) - 1;
                if *work > limits::EXPONENT_WORK {
                    return None;
                }
                terms.push((c * d, self.add(e, f)));
            }
        }
        Some(self.sum(terms))
    }

    /// Accounts for a dense result of this many decimal digits, unless it is too long.
    fn charge_dense(&self, length: f64, work: &mut usize) -> Option<()> {
        (length <= limits::DECIMAL_DIGITS as f64).then(|| *work += 16 * length as usize)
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
            && self
                .charge_dense(length * f64::from(exponent), work)
                .is_some()
        {
            return Some(self.big(&self.to_big(x)?.pow(exponent)));
        }
        let mut power = x;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.multiply(power, power, work)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(power, x, work)?;
            }
        }
        Some(power)
    }

    /// The power of a term, if it and the base are powers of one root, as 2, 4 and 8 are.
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
        let logarithm = |n: i64, root: i64| Some(n.ilog(root)).filter(|&log| root.pow(log) == n);
        let (root, of_digit, of_base) = (2..=self.base.isqrt()).find_map(|root| {
            Some((
                root,
                logarithm(digit.abs(), root)?,
                logarithm(self.base, root)?,
            ))
        })?;
        let roots = self.multiply(exponent, Int::tiny(of_digit as i8), work)?;
        let spare = self.remainder(roots, of_base.into());
        let roots = self.subtract(roots, Int::tiny(spare as i8));
        let more = self.divide_exactly(roots, of_base.into(), work)?;
        let place = self.add(whole, more);
        Some(self.sum(vec![(sign * root.pow(spare as u32), place)]))
    }

    /// x · factor, for a factor of at most 2^30 in absolute value.
    pub fn times(&mut self, x: Int, factor: i64) -> Int {
        self.sum(self.terms(x).map(|(d, e)| (d * factor, e)).collect())
    }
}
