//! The quick way through all words of G(p,pq) of one length.
//!
//! Consecutive words differ only in their first letters. A word u·v is trivial exactly if u and v⁻¹
//! have the same normal form, so the solver sees each *beginning* u once and each *ending* v once,
//! and not every word. The circuit still gets every word.

use std::collections::HashMap;
use std::ops::Range;

use britton_gates::BitTable;

use super::findings::Tally;
use super::numbering::{alphabet, count_lists, nth_list};
use crate::algebra::Solver;
use crate::encoding::{pack, push_packed, word_verdicts};
use crate::error::Result;
use crate::runner::PreparedCircuit;
use crate::{Group, Word};

/// The most letters of a beginning.
const LONGEST_BEGINNING: usize = 5;

/// The inputs of a circuit for each letter.
const BITS_A_LETTER: usize = 3;

/// All beginnings of the words of `n` letters.
pub(super) struct Beginnings {
    group: Group,
    n: usize,
    solver: Solver,
    /// The letters of each beginning.
    length: usize,
    /// In the order of their numbers.
    all: Vec<Beginning>,
    /// A number for each element that a beginning stands for, by its normal form.
    elements: HashMap<String, usize>,
}

struct Beginning {
    inputs: u128,
    element: usize,
}

/// The position codes of the word with this number.
fn spell(group: Group, n: usize, number: u64) -> Vec<u8> {
    nth_list(alphabet(group), n, number).collect()
}

impl Beginnings {
    /// For words of up to 42 letters. There are none for BS(p,pq), whose circuits take no plain
    /// letters, or if a normal form passes a limit of the solver.
    pub(super) fn new(group: Group, n: usize) -> Option<Self> {
        if group.is_baumslag_solitar() {
            return None;
        }
        let length = LONGEST_BEGINNING.min(n.div_ceil(2));
        let mut beginnings = Self {
            group,
            n,
            solver: Solver::new(group),
            length,
            all: Vec::new(),
            elements: HashMap::new(),
        };
        for number in 0..count_lists(alphabet(group).len(), length).ok()? {
            let letters = spell(group, length, number);
            let form = beginnings.normal_form(&letters)?;
            let unused = beginnings.elements.len();
            let element = *beginnings.elements.entry(form).or_insert(unused);
            let inputs = pack(&letters);
            beginnings.all.push(Beginning { inputs, element });
        }
        Some(beginnings)
    }

    /// None if it passes a limit of the solver.
    fn normal_form(&mut self, letters: &[u8]) -> Option<String> {
        let word = Word::from_codes(self.group, letters);
        Some(self.solver.normal_form(&word).ok()?.to_string())
    }

    /// The inputs for the words with these numbers, and whether each is trivial.
    fn words(&mut self, numbers: Range<u64>) -> Option<(BitTable, Vec<bool>)> {
        let mut inputs = BitTable::new(BITS_A_LETTER * self.n);
        let mut are_trivial = Vec::new();
        // The word of a beginning and an ending has the number `ending * count + beginning`.
        let count = self.all.len() as u64;
        for ending in numbers.start / count..numbers.end.div_ceil(count) {
            let letters = spell(self.group, self.n - self.length, ending);
            let ending_inputs = pack(&letters) << (BITS_A_LETTER * self.length);
            // The lowest bit of a code marks an inverse.
            let inverse: Vec<u8> = letters.iter().rev().map(|code| code ^ 1).collect();
            let form = self.normal_form(&inverse)?;
            let cancelled = self.elements.get(&form).copied();

            let first = numbers.start.saturating_sub(ending * count);
            let end = count.min(numbers.end - ending * count);
            let beginnings = &self.all[first as usize..end as usize];
            for beginning in beginnings {
                push_packed(&mut inputs, beginning.inputs | ending_inputs);
            }
            are_trivial.extend(beginnings.iter().map(|x| Some(x.element) == cancelled));
        }
        Some((inputs, are_trivial))
    }

    /// The counts for the words with these numbers. `None` says that they need a look one by one:
    /// the circuit disagrees on one, or a normal form is too large.
    pub(super) fn check(
        &mut self,
        numbers: Range<u64>,
        prepared: &PreparedCircuit,
    ) -> Result<Option<Tally>> {
        let Some((inputs, are_trivial)) = self.words(numbers) else {
            return Ok(None);
        };
        let outputs = prepared.run(&inputs)?;
        let verdict_of = word_verdicts(&outputs);
        let mut tally = Tally::default();
        for (row, is_trivial) in are_trivial.into_iter().enumerate() {
            let verdict = verdict_of(row);
            if verdict == Some(!is_trivial) {
                return Ok(None);
            }
            tally.count(verdict);
        }
        Ok(Some(tally))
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
                let mut inputs = BitTable::new(3 * n);
                let mut trivial = Vec::new();
                for letters in numbers.clone().map(|number| spell(group, n, number)) {
                    inputs.push(&encode_word(&letters, n));
                    trivial.push(solver.is_trivial(&letters).unwrap());
                }
                assert!(n != 6 || trivial.contains(&true));
                let found = Beginnings::new(group, n).unwrap().words(numbers).unwrap();
                assert!(found == (inputs, trivial), "{group}, {n} letters");
            }
        }
    }
}
