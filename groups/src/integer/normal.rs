//! Brings a sum of terms into its unique form, and stores that form once. All arithmetic that
//! leaves the machine word ends here.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use super::{Int, Integers, Stored, Term};

impl Integers {
    /// The sum of the terms, which may come in any order and repeat an exponent. No exponent may be
    /// negative.
    pub fn sum(&mut self, mut terms: Vec<Term>) -> Int {
        terms.sort_by(|x, y| self.compare(x.1, y.1));
        assert!(
            terms.first().is_none_or(|term| term.1.signum() >= 0),
            "a negative exponent"
        );
        let boundary = Int {
            low: self.low_digits,
            high: 0,
        };
        let below = terms.partition_point(|term| self.compare(term.1, boundary).is_lt());
        let value =
            |&(digit, e): &Term| i128::from(digit) * i128::from(self.base.pow(e.low as u32));
        let total: i128 = terms[..below].iter().map(value).sum();
        let carry = (total + i128::from(self.radix / 2)).div_euclid(self.radix.into());
        let low = (total - carry * i128::from(self.radix)) as i32;
        if below > 0 {
            terms[below - 1] = (carry as i64, boundary);
        }
        let digits = self.carry(&terms[below.saturating_sub(1)..]);
        Int {
            low,
            high: self.store(&digits),
        }
    }

    /// Turns terms sorted by exponent into digits.
    pub(super) fn carry(&mut self, mut terms: &[Term]) -> Vec<Term> {
        let mut digits = Vec::with_capacity(terms.len() + 1);
        while let Some(&(_, mut exponent)) = terms.first() {
            let mut value = take(&mut terms, exponent);
            while value != 0 {
                let above = self.successor(exponent);
                let digit;
                (digit, value) = self.split_digit(value, take(&mut terms, above));
                if digit != 0 {
                    digits.push((digit, exponent));
                }
                exponent = above;
            }
        }
        digits
    }

    /// exponent + 1. Where that overflows the low part it takes a new sum, which needs the
    /// successors one storey up. Those were remembered when the exponent was stored.
    fn successor(&mut self, exponent: Int) -> Int {
        if self.is_low(i64::from(exponent.low) + 1) {
            return self.add(exponent, Int::ONE);
        }
        if let Some(&known) = self.successors.get(&exponent) {
            return known;
        }
        let successor = self.add(exponent, Int::ONE);
        self.successors.insert(exponent, successor);
        successor
    }

    /// Writes `value + base · next` as `digit + base · rest`, with the digit of least absolute
    /// value. A tie is broken so as to make the next digit small. Dropping a digit therefore rounds
    /// to nearest, which is monotone: that is why the order is lexicographic.
    pub(super) fn split_digit(&self, value: i64, next: i64) -> (i64, i64) {
        let (digit, rest) = (
            value.rem_euclid(self.base),
            value.div_euclid(self.base) + next,
        );
        let round_up = match (2 * digit).cmp(&self.base) {
            Ordering::Equal => 2 * rest.rem_euclid(self.base) >= self.base,
            order => order.is_gt(),
        };
        if round_up {
            (digit - self.base, rest + 1)
        } else {
            (digit, rest)
        }
    }

    /// The signed number of the stored sum with these digits, which is added if it is new.
    fn store(&mut self, digits: &[Term]) -> i32 {
        let Some(sign) = digits.last().map(|term| term.0.signum()) else {
            return 0;
        };
        let start = self.terms.len();
        self.terms
            .extend(digits.iter().map(|&(digit, e)| ((digit * sign) as i32, e)));
        let (terms, stored) = (&self.terms, &self.stored);
        let terms_of = |number: &u32| {
            let sum = &stored[*number as usize - 1];
            &terms[sum.start as usize..sum.end as usize]
        };
        let hash = self.hasher.hash_one(&terms[start..]);
        if let Some(&known) = self
            .index
            .find(hash, |number| terms_of(number) == &terms[start..])
        {
            self.terms.truncate(start);
            return sign as i32 * known as i32;
        }
        let number = stored.len() as u32 + 1;
        self.index.insert_unique(hash, number, |number| {
            self.hasher.hash_one(terms_of(number))
        });
        let weights = digits
            .iter()
            .map(|term| self.weight(term.1).saturating_add(1));
        self.stored.push(Stored {
            start: start as u32,
            end: self.terms.len() as u32,
            height: 1 + digits
                .iter()
                .map(|term| self.height(term.1))
                .max()
                .unwrap_or(0),
            weight: weights.fold(0, u32::saturating_add),
            odd: self.base % 2 == 1 && digits.iter().map(|term| term.0).sum::<i64>() % 2 != 0,
        });
        sign as i32 * number as i32
    }

    /// Copies all of another store of the same base, and returns the translation of its handles.
    pub fn import(&mut self, other: &Self) -> impl Fn(Int) -> Int + use<> {
        assert_eq!(self.base, other.base, "integers of different bases");
        let translate = |numbers: &[i32], x: Int| Int {
            high: x.high.signum() * numbers[x.high.unsigned_abs() as usize],
            ..x
        };
        let mut numbers = vec![0];
        for high in 1..=other.stored.len() as i32 {
            let terms = other.terms(Int { low: 0, high });
            let digits: Vec<Term> = terms.map(|(d, e)| (d, translate(&numbers, e))).collect();
            for &(_, exponent) in &digits {
                self.successor(exponent);
            }
            numbers.push(self.store(&digits));
        }
        move |x| translate(&numbers, x)
    }
}

/// Removes the leading terms with this exponent, and returns the sum of their digits.
fn take(terms: &mut &[Term], exponent: Int) -> i64 {
    let count = terms.iter().take_while(|term| term.1 == exponent).count();
    let (taken, rest) = terms.split_at(count);
    *terms = rest;
    taken.iter().map(|term| term.0).sum()
}
