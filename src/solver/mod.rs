//! The sequential solver of the word problem. It answers for words too long for any circuit that
//! fits in memory, and it is the circuits' independent check: it works in another presentation than
//! they do, and shares no code with them.

mod accumulator;
mod normal_form;
mod stack;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use accumulator::Accumulator;
pub(crate) use normal_form::{height, normal_form};
pub(crate) use stack::Stack;

use crate::Group;
use crate::error::Result;
use crate::word::{Syllable, Word, code};

/// Solves words of one group, reusing its memory from word to word.
pub(crate) struct Solver {
    group: Group,
    stack: Stack,
}

impl Solver {
    pub(crate) fn new(group: Group) -> Self {
        Self {
            group,
            stack: Stack::new(group),
        }
    }

    /// Whether the word with these position codes is the identity.
    pub(crate) fn is_trivial(&mut self, codes: &[u8]) -> Result<bool> {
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

    pub(crate) fn is_trivial_word(&mut self, word: &Word) -> Result<bool> {
        self.load(word)?;
        Ok(self.stack.is_identity())
    }

    /// A Britton-reduced word for the same element, small enough to print.
    pub(crate) fn reduce(&mut self, word: &Word) -> Result<Word> {
        self.load(word)?;
        let syllables = self.stack.take_word()?;
        self.printable(syllables)
    }

    /// The normal form of the element, small enough to print.
    pub(crate) fn normal_form(&mut self, word: &Word) -> Result<Word> {
        self.load(word)?;
        let syllables = normal_form(self.group, &mut self.stack)?;
        self.printable(syllables)
    }

    fn printable(&mut self, syllables: Vec<Syllable>) -> Result<Word> {
        let word = Word::new(self.group, self.stack.integers().clone(), syllables);
        word.check_printable().map(|()| word)
    }

    fn load(&mut self, word: &Word) -> Result<()> {
        self.stack.clear();
        self.stack.integers().clone_from(word.integers());
        word.syllables()
            .iter()
            .try_for_each(|&syllable| self.stack.multiply(syllable))
    }
}
