//! The arithmetic of words that every part of the conjugacy solver needs.

use super::syllables::{Conjugated, Syllables};
use super::verdict::Finding;
use crate::Group;
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::solver::{self, Accumulators, Stack};
use crate::word::{Letter, Syllable, Word};

/// The word-problem solver, with the integers of both words in its store.
pub(super) struct Reducer {
    pub(super) group: Group,
    /// Empty between the calls of the methods.
    stack: Stack,
}

impl Reducer {
    pub(super) fn new(group: Group) -> Self {
        let stack = Stack::new(group);
        Self { group, stack }
    }

    /// A cyclically reduced conjugate. The `letter` is b, or t for a word without b.
    ///
    /// Swapping the halves of a reduced word brings its ends together. This is repeated until no
    /// such letter cancels there.
    pub(super) fn cyclically_reduce(
        &mut self,
        word: &[Syllable],
        letter: Letter,
    ) -> Result<Conjugated> {
        let mut word = self.reduce(&[word])?;
        let mut z = Vec::new();
        loop {
            let powers: Vec<usize> = (0..word.len())
                .filter(|&i| word[i].letter == letter)
                .collect();
            if powers.len() < 2 {
                return Ok(Conjugated { word, z });
            }
            let middle_power = powers[(powers.len() - 1) / 2];
            let (front, back) = word.split_at(middle_power + 1);
            let swapped = self.reduce(&[back, front])?;
            if self.count(&swapped, letter)? == self.count(&word, letter)? {
                return Ok(Conjugated { word, z });
            }
            z.extend(front);
            word = swapped;
        }
    }

    /// Turns a finding about z⁻¹ u z and y⁻¹ v y into one about u and v.
    pub(super) fn carry_back(
        &mut self,
        finding: Finding,
        z: &[Syllable],
        y: &[Syllable],
    ) -> Finding {
        finding.between(z, &self.inverse(y))
    }

    pub(super) fn accumulators(&mut self) -> &mut Accumulators {
        self.stack.accumulators()
    }

    pub(super) fn integers(&mut self) -> &mut Integers {
        self.stack.integers()
    }

    /// The syllables of a word, with their exponents copied into this store.
    pub(super) fn import(&mut self, word: &Word) -> Syllables {
        let translate = self.integers().import(word.integers());
        word.syllables()
            .iter()
            .map(|syllable| Syllable::new(syllable.letter, translate(syllable.exponent)))
            .collect()
    }

    /// The word with these syllables, whose exponents are in this store.
    pub(super) fn export(&mut self, syllables: Syllables) -> Word {
        Word::new(self.group, &*self.integers(), syllables)
    }

    pub(super) fn inverse(&mut self, word: &[Syllable]) -> Syllables {
        word.iter()
            .rev()
            .map(|syllable| syllable.inverse(self.integers()))
            .collect()
    }

    fn multiply(&mut self, factors: &[&[Syllable]]) -> Result<()> {
        for &syllable in factors.iter().copied().flatten() {
            self.stack.multiply(syllable)?;
        }
        Ok(())
    }

    fn divide(&mut self, factors: &[&[Syllable]]) -> Result<()> {
        for syllable in factors.iter().copied().flatten().rev() {
            let inverse = syllable.inverse(self.integers());
            self.stack.multiply(inverse)?;
        }
        Ok(())
    }

    /// The reduced product of some words.
    pub(super) fn reduce(&mut self, factors: &[&[Syllable]]) -> Result<Syllables> {
        self.multiply(factors)?;
        self.stack.take_word()
    }

    /// The reduced product of the inverse of `divisor` and some words.
    pub(super) fn reduce_after_inverse(
        &mut self,
        divisor: &[Syllable],
        factors: &[&[Syllable]],
    ) -> Result<Syllables> {
        self.divide(&[divisor])?;
        self.reduce(factors)
    }

    /// The normal form of the product of some words.
    pub(super) fn normal_form(&mut self, factors: &[&[Syllable]]) -> Result<Syllables> {
        self.multiply(factors)?;
        solver::normal_form(self.group, &mut self.stack)
    }

    /// Whether two products are equal.
    pub(super) fn equal(&mut self, left: &[&[Syllable]], right: &[&[Syllable]]) -> Result<bool> {
        self.multiply(left)?;
        self.divide(right)?;
        let equal = self.stack.is_identity();
        self.stack.clear();
        Ok(equal)
    }

    /// How often a letter or its inverse occurs.
    fn count(&mut self, word: &[Syllable], letter: Letter) -> Result<Int> {
        let integers = self.integers();
        let mut count = Int::ZERO;
        for syllable in word.iter().filter(|syllable| syllable.letter == letter) {
            let letters = integers.abs(syllable.exponent);
            integers.check_room()?;
            count = integers.add(count, letters);
        }
        Ok(count)
    }

    /// The sum of the exponents of t.
    pub(super) fn height(&mut self, word: &[Syllable]) -> Result<Int> {
        solver::height(self.integers(), word)
    }

    pub(super) fn is_multiple_of_p(&mut self, x: Int) -> bool {
        let p = self.group.p().unsigned_abs();
        self.integers().remainder(x, p) == 0
    }

    /// Both numbers divided by |p|, unless a quotient is too long.
    pub(super) fn divide_by_p(&mut self, r: Int, s: Int) -> Option<(Int, Int)> {
        let p = self.group.p().abs();
        // The limit on the length of a quotient bounds the work, so it need not be counted.
        let mut divide = |x| self.integers().divide_exactly(x, p, &mut 0);
        Some((divide(r)?, divide(s)?))
    }
}
