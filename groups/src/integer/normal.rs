//! Brings a sum of terms into its unique form, and stores that form once. All arithmetic that
//! leaves the machine word ends here.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use super::{Int, Integers, Stored, Term};

impl Integers {
    /// The sum of the terms, which may come in any order and repeat an exponent. No exponent may be
    /// negative.
    pub fn sum(&mut self, mut terms: Vec<Term>) -> Int {
        terms.sort_by(|&(_, x), &(_, y)| self.compare(x, y));
        assert!(
            terms.first().is_none_or(|(_, lowest)| lowest.signum() >= 0),
            "a negative exponent"
        );
        // The terms below the radix add up to the low part, and to a carry into the rest.
        let radix_exponent = Int {
            low: self.low_digits,
            high: 0,
        };
        let below = self.count_below(&terms, radix_exponent);
        let value = |&(digit, exponent): &Term| {
            i128::from(digit) * i128::from(self.base.pow(exponent.low as u32))
        };
        let total: i128 = terms[..below].iter().map(value).sum();
        let carry = (total + i128::from(self.radix / 2)).div_euclid(self.radix.into());
        let low = (total - carry * i128::from(self.radix)) as i32;
        // The carry takes the place of the last of those terms, so that the others need not move.
        if below > 0 {
            terms[below - 1] = (carry as i64, radix_exponent);
        }
        let digits = self.carry(&terms[below.saturating_sub(1)..]);
        Int {
            low,
            high: self.store(&digits),
        }
    }

    /// How many of these sorted terms have an exponent below `bound`.
    pub(super) fn count_below(&self, terms: &[Term], bound: Int) -> usize {
        terms.partition_point(|&(_, exponent)| self.compare(exponent, bound).is_lt())
    }

    /// Turns terms sorted by exponent into digits.
    pub(super) fn carry(&mut self, mut terms: &[Term]) -> Vec<Term> {
        let mut digits = Vec::with_capacity(terms.len() + 1);
        while let Some(&(_, mut exponent)) = terms.first() {
            let mut value = take(&mut terms, exponent);
            while value != 0 {
                let above = self.successor(exponent);
                let (digit, rest) = self.split_digit(value, take(&mut terms, above));
                if digit != 0 {
                    digits.push((digit, exponent));
                }
                value = rest;
                exponent = above;
            }
        }
        digits
    }

    /// exponent + 1. Where that overflows the low part it takes a new sum, which needs the
    /// successors one storey up. Those were remembered when the exponent was stored.
    pub(super) fn successor(&mut self, exponent: Int) -> Int {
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
        let digit = value.rem_euclid(self.base);
        let rest = value.div_euclid(self.base) + next;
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
    pub(super) fn store(&mut self, digits: &[Term]) -> i32 {
        let Some(sign) = digits.last().map(|&(digit, _)| digit.signum() as i32) else {
            return 0;
        };
        // The terms are appended first, and taken back if the store has them already.
        let start = self.terms.len();
        let positive = digits
            .iter()
            .map(|&(digit, exponent)| (digit as i32 * sign, exponent));
        self.terms.extend(positive);
        let new_terms = &self.terms[start..];
        let terms_of = |&number: &u32| &self.terms[self.stored[number as usize - 1].range()];
        let hash = self.hasher.hash_one(new_terms);
        if let Some(&known) = self
            .index
            .find(hash, |number| terms_of(number) == new_terms)
        {
            self.terms.truncate(start);
            return sign * known as i32;
        }
        let number = self.stored.len() as u32 + 1;
        let hash_of = |number: &u32| self.hasher.hash_one(terms_of(number));
        self.index.insert_unique(hash, number, hash_of);
        self.stored.push(self.describe_last_sum(start));
        sign * number as i32
    }

    /// The record of the sum whose terms run from `start` to the end of the store.
    fn describe_last_sum(&self, start: usize) -> Stored {
        let mut highest_exponent = 0;
        let mut weight: u32 = 0;
        let mut digit_sum_is_odd = false;
        for &(digit, exponent) in &self.terms[start..] {
            highest_exponent = highest_exponent.max(self.height(exponent));
            weight = weight
                .saturating_add(self.weight(exponent))
                .saturating_add(1);
            digit_sum_is_odd ^= digit % 2 != 0;
        }
        Stored {
            start: start as u32,
            end: self.terms.len() as u32,
            height: highest_exponent + 1,
            weight,
            // In an even base, every multiple of the radix is even.
            odd: self.base % 2 == 1 && digit_sum_is_odd,
        }
    }
}

/// Removes the leading terms with this exponent, and returns the sum of their digits.
fn take(terms: &mut &[Term], exponent: Int) -> i64 {
    let count = terms
        .iter()
        .take_while(|&&(_, other)| other == exponent)
        .count();
    let (taken, rest) = terms.split_at(count);
    *terms = rest;
    taken.iter().map(|&(digit, _)| digit).sum()
}
