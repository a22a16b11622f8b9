//! Copies integers from one store into another of the same base.
//!
//! A store never forgets a sum, so after a computation most of it is scratch work. Whatever outlives
//! the computation is copied into a store of its own, with only the sums that it is made of.

use hashbrown::{HashMap, HashSet};

use super::{Int, Integers, Term};

/// Turns the handles of one store into those of another.
pub(crate) struct Translation {
    /// For the number of each sum that was copied, its number in the new store.
    new_numbers: HashMap<u32, i32>,
}

impl Translation {
    #[inline]
    pub(crate) fn of(&self, x: Int) -> Int {
        if x.high == 0 {
            return x;
        }
        Int {
            low: x.low,
            high: x.high.signum() * self.new_numbers[&x.high.unsigned_abs()],
        }
    }
}

impl Integers {
    /// Copies all of another store of the same base, and returns the translation of its handles.
    pub fn import(&mut self, other: &Self) -> impl Fn(Int) -> Int + use<> {
        let translation = self.import_sums(other, (1..=other.stored.len() as u32).collect());
        move |x| translation.of(x)
    }

    /// Copies only these integers. The translation must not be given any other handle.
    pub(crate) fn import_only(
        &mut self,
        other: &Self,
        integers: impl Iterator<Item = Int>,
    ) -> Translation {
        self.import_sums(other, other.sums_within(integers))
    }

    /// The numbers of the stored sums that these integers are made of, at all storeys. They come in
    /// rising order, in which a sum follows those in its exponents.
    pub(super) fn sums_within(&self, integers: impl Iterator<Item = Int>) -> Vec<u32> {
        let mut seen = HashSet::new();
        let mut new_sum = |x: Int| {
            let number = x.high.unsigned_abs();
            (number != 0 && seen.insert(number)).then_some(number)
        };
        let mut numbers: Vec<u32> = integers.filter_map(&mut new_sum).collect();
        let mut searched = 0;
        while let Some(&number) = numbers.get(searched) {
            let terms = self.high_terms(Int::stored(number));
            numbers.extend(terms.iter().filter_map(|&(_, exponent)| new_sum(exponent)));
            searched += 1;
        }
        numbers.sort_unstable();
        numbers
    }

    /// Copies the sums with these numbers, each of which must follow those in its exponents.
    fn import_sums(&mut self, other: &Self, numbers: Vec<u32>) -> Translation {
        assert_eq!(self.base, other.base, "integers of different bases");
        let mut translation = Translation {
            new_numbers: HashMap::with_capacity(numbers.len()),
        };
        for number in numbers {
            let digits: Vec<Term> = other
                .terms(Int::stored(number))
                .map(|(digit, exponent)| (digit, translation.of(exponent)))
                .collect();
            // `successor` relies on having met every exponent that is stored.
            for &(_, exponent) in &digits {
                self.successor(exponent);
            }
            translation.new_numbers.insert(number, self.store(&digits));
        }
        translation
    }
}
