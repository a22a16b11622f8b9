//! The quick way through all words of G(p,pq) of one length.
//!
//! Consecutive words differ only in their first letters. A word u·v is trivial exactly if u and v⁻¹
//! have the same normal form, so the solver sees each beginning u once and each ending v once, and
//! not every word. The circuit still gets every word.

use std::collections::HashMap;
use std::ops::Range;

use britton_gates::BitTable;

use super::words::{alphabet, enumerate};
use crate::algebra::Solver;
use crate::encoding::{Outputs, Reading, pack, push_packed, word_verdicts};
use crate::error::Result;
use crate::runner::circuits::Choice;
use crate::{Group, Settings, Word};

/// The most letters of a beginning.
const BEGINNING: usize = 5;

pub(super) struct Exhaustive {
    group: Group,
    n: usize,
    solver: Solver,
    /// The letters of a beginning.
    split: usize,
    /// For each beginning, its inputs and the number of its element.
    beginnings: Vec<(u128, usize)>,
    /// The numbers of those elements, by their normal forms.
    elements: HashMap<String, usize>,
}

/// The letters of the word with this number.
fn spell(group: Group, n: usize, number: u64) -> Vec<u8> {
    let mut letters = Vec::new();
    enumerate(alphabet(group), n, number..number + 1, &mut letters);
    letters
}

impl Exhaustive {
    /// For words of up to 42 letters. Fails if the solver passes a limit.
    pub(super) fn new(group: Group, n: usize) -> Result<Self> {
        let split = BEGINNING.min(n.div_ceil(2));
        let mut all = Self {
            group,
            n,
            solver: Solver::new(group),
            split,
            beginnings: Vec::new(),
            elements: HashMap::new(),
        };
        for number in 0..(alphabet(group).len() as u64).pow(split as u32) {
            let letters = spell(group, split, number);
            let (form, next) = (all.normal_form(&letters)?, all.elements.len());
            let element = *all.elements.entry(form).or_insert(next);
            all.beginnings.push((pack(&letters), element));
        }
        Ok(all)
    }

    fn normal_form(&mut self, letters: &[u8]) -> Result<String> {
        let form = self
            .solver
            .normal_form(&Word::from_codes(self.group, letters));
        form.map(|form| form.to_string())
    }

    /// The inputs for the words with these numbers, and whether each is trivial.
    fn words(&mut self, numbers: Range<u64>) -> Result<(BitTable, Vec<bool>)> {
        let (mut inputs, mut trivial) = (BitTable::new(3 * self.n), Vec::new());
        let count = self.beginnings.len() as u64;
        for number in numbers.start / count..numbers.end.div_ceil(count) {
            let ending = spell(self.group, self.n - self.split, number);
            let inverse: Vec<u8> = ending.iter().rev().map(|code| code ^ 1).collect();
            let form = self.normal_form(&inverse)?;
            let wanted = self.elements.get(&form).copied();
            let within = |x: u64| x.saturating_sub(number * count).min(count) as usize;
            let beginnings = &self.beginnings[within(numbers.start)..within(numbers.end)];
            let ending = pack(&ending) << (3 * self.split);
            beginnings
                .iter()
                .for_each(|x| push_packed(&mut inputs, x.0 | ending));
            trivial.extend(beginnings.iter().map(|x| Some(x.1) == wanted));
        }
        Ok((inputs, trivial))
    }

    /// How many of the words with these numbers are unknown, and how many trivial. `None` says that
    /// they need a look one by one: the circuit disagrees on one, or a normal form is too large.
    pub(super) fn count(
        &mut self,
        numbers: Range<u64>,
        choice: &Choice,
        settings: &Settings,
    ) -> Result<Option<(u64, u64)>> {
        let Ok((inputs, expected)) = self.words(numbers) else {
            return Ok(None);
        };
        let outputs = Outputs {
            families: choice.circuit.families(),
            group: self.group,
            reading: Reading::Verdict,
            table: choice.evaluator.run(&choice.circuit, &inputs, settings)?,
        };
        let (verdict, mut unknown, mut trivial) = (word_verdicts(&outputs), 0, 0);
        for (row, expected) in expected.into_iter().enumerate() {
            match verdict(row) {
                None => unknown += 1,
                Some(verdict) if verdict == expected => trivial += u64::from(verdict),
                Some(_) => return Ok(None),
            }
        }
        Ok(Some((unknown, trivial)))
    }
}

#[cfg(test)]
mod tests {
    use britton_circuits::encode_word;

    use super::*;

    #[test]
    fn any_range_has_the_words_of_its_numbers_and_the_solvers_verdicts() {
        // The last words have more inputs than a machine word has bits.
        let ranges = [
            (1, 0..6),
            (6, 9000..13_000),
            (10, 60_000_000..60_001_000),
            (24, 7770..7790),
        ];
        for (p, q) in [(1, 2), (2, 4), (1, -1), (-2, 6)] {
            let group = Group::baumslag(p, q).unwrap();
            let mut solver = Solver::new(group);
            for (n, numbers) in ranges.clone() {
                let (mut inputs, mut trivial) = (BitTable::new(3 * n), Vec::new());
                for letters in numbers.clone().map(|number| spell(group, n, number)) {
                    inputs.push(&encode_word(&letters, n));
                    trivial.push(solver.is_trivial(&letters).unwrap());
                }
                assert!(n != 6 || trivial.contains(&true));
                let found = Exhaustive::new(group, n).unwrap().words(numbers).unwrap();
                assert!(found == (inputs, trivial), "{group}, {n} letters");
            }
        }
    }
}
