//! Membership in BS(p,pq) and in the cyclic groups of the generators.

use super::Solver;
use crate::error::{Error, Result};
use crate::integer::Int;
use crate::word::{Word, has_b};
use crate::{Group, Tower};

impl Group {
    /// Whether the word is an element of this group, where BS(p,pq) is a subgroup of G(p,pq).
    pub fn contains(self, word: &Word) -> Result<bool> {
        Ok(self.has_parameters_of(word) && self.respell(word)?.is_some())
    }

    /// The same element as a word of this group. It is reduced only if it has letters b that must go.
    /// Fails if the group does not contain it.
    pub fn convert(self, word: &Word) -> Result<Word> {
        if !self.has_parameters_of(word) {
            word.check_group(self)?;
        }
        let converted = self.respell(word)?.ok_or_else(|| {
            let whole = word.group();
            Error::new(format!("this element of {whole} does not lie in {self}"))
        })?;
        if self.is_baumslag_solitar() && has_b(word.syllables()) {
            converted.check_printable()?;
        }
        Ok(converted)
    }

    fn has_parameters_of(self, word: &Word) -> bool {
        (self.p(), self.q()) == (word.group().p(), word.group().q())
    }

    /// The element in the letters of this group, if they can spell it.
    fn respell(self, word: &Word) -> Result<Option<Word>> {
        if !self.is_baumslag_solitar() || !has_b(word.syllables()) {
            return Ok(Some(Word::new(
                self,
                word.integers(),
                word.syllables().to_vec(),
            )));
        }
        // By Britton's lemma, a reduced word with a letter b lies outside BS(p,pq).
        let mut solver = Solver::new(word.group());
        solver.load(word)?;
        let reduced = solver.stack.take_word()?;
        Ok((!has_b(&reduced)).then(|| Word::new(self, &*solver.stack.integers(), reduced)))
    }
}

impl Word {
    /// The k with self = `generator`^k, if there is one. Fails unless `generator` equals a, t or b or
    /// an inverse of one, in the same group.
    pub fn log(&self, generator: &Self) -> Result<Option<Tower>> {
        generator.check_group(self.group())?;
        // A power of one letter is its own normal form.
        let mut solver = Solver::new(self.group());
        let base = match solver.normal_syllables(generator)?[..] {
            [only] if [Int::ONE, Int::MINUS_ONE].contains(&only.exponent) => only,
            _ => {
                return Err(Error::new(
                    "the base of a logarithm must be a generator or its inverse",
                ));
            }
        };
        let exponent = match solver.normal_syllables(self)?[..] {
            [] => Int::ZERO,
            [only] if only.letter == base.letter => only.exponent,
            _ => return Ok(None),
        };
        let integers = solver.stack.integers();
        let logarithm = integers.times(exponent, base.exponent.signum().into());
        Tower::copy_of(integers, logarithm).map(Some)
    }
}
