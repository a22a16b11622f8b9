//! The sequential solver of the word problem. It answers for words too long for any circuit that
//! fits in memory, and it is the circuits' independent check: it works in another presentation than
//! they do, and shares no code with them.

mod accumulator;
mod normal_form;
mod stack;
mod subgroups;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use accumulator::{Accumulator, Accumulators};
pub(crate) use normal_form::{height, normal_form};
pub(crate) use stack::Stack;

use num_bigint::BigInt;

use crate::error::Result;
use crate::word::{Syllable, Word, code};
use crate::{Group, Tower};

impl Word {
    /// Whether the word is the identity of its group. Fails only if the integers that arise pass
    /// the limit on memory.
    pub fn is_trivial(&self) -> Result<bool> {
        Solver::new(self.group()).is_trivial_word(self)
    }

    /// A Britton-reduced word for the same element. Fails if the integers that arise pass the limit
    /// on memory, or are too long to print.
    pub fn reduce(&self) -> Result<Self> {
        Solver::new(self.group()).reduce(self)
    }

    /// The normal form of the element. Fails as [`Word::reduce`] does.
    pub fn normal_form(&self) -> Result<Self> {
        Solver::new(self.group()).normal_form(self)
    }

    /// A word for this element to the power `exponent`. If the word is, or reduces to, z x z⁻¹ for
    /// a power x of one letter, the exponent may be of any size. Other powers are written out, and
    /// fail past the limit on length.
    pub fn pow(&self, exponent: &BigInt) -> Result<Self> {
        self.pow_tower(&Tower::new(self.group().base(), exponent)?)
    }

    /// Likewise for a tower. Also fails if it has no short form in the group's base.
    pub fn pow_tower(&self, exponent: &Tower) -> Result<Self> {
        self.power_as_written(exponent)
            .or_else(|_| self.reduce()?.power_as_written(exponent))
    }
}

/// Solves words of one group, reusing its memory from word to word.
pub struct Solver {
    group: Group,
    stack: Stack,
}

impl Solver {
    /// A solver for the words of `group`.
    pub fn new(group: Group) -> Self {
        Self {
            group,
            stack: Stack::new(group),
        }
    }

    /// Whether the word with these position codes is the identity.
    pub fn is_trivial(&mut self, codes: &[u8]) -> Result<bool> {
        self.stack.clear();
        self.stack.integers().clear();
        for run in codes.chunk_by(|x, y| x == y) {
            let (letter, inverse) = code::decode(run[0]);
            let count = run.len() as i64;
            let exponent = self
                .stack
                .integers()
                .int(if inverse { -count } else { count });
            self.stack.multiply(Syllable::new(letter, exponent))?;
        }
        Ok(self.stack.is_identity())
    }

    /// Whether a word of the solver's group is the identity.
    pub fn is_trivial_word(&mut self, word: &Word) -> Result<bool> {
        self.load(word)?;
        Ok(self.stack.is_identity())
    }

    /// A Britton-reduced word for the same element, small enough to print.
    pub fn reduce(&mut self, word: &Word) -> Result<Word> {
        self.load(word)?;
        let syllables = self.stack.take_word()?;
        self.printable(syllables)
    }

    /// The normal form of the element, small enough to print.
    pub fn normal_form(&mut self, word: &Word) -> Result<Word> {
        let syllables = self.normal_syllables(word)?;
        self.printable(syllables)
    }

    /// The normal form, with handles of the solver's store. It need not be small enough to print.
    fn normal_syllables(&mut self, word: &Word) -> Result<Vec<Syllable>> {
        self.load(word)?;
        normal_form(self.group, &mut self.stack)
    }

    fn printable(&mut self, syllables: Vec<Syllable>) -> Result<Word> {
        let word = Word::new(self.group, &*self.stack.integers(), syllables);
        word.check_printable().map(|()| word)
    }

    /// Leaves the reduced word on the stack.
    fn load(&mut self, word: &Word) -> Result<()> {
        self.stack.clear();
        self.stack.integers().clone_from(word.integers());
        word.syllables()
            .iter()
            .try_for_each(|&syllable| self.stack.multiply(syllable))
    }
}
