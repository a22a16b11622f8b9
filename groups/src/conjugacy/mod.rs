//! The sequential solver of the conjugacy problem, after the last section of Mattes and Weiß.
//!
//! Both words are cyclically reduced. By Collins' lemma, words that keep a letter b are conjugate
//! only through a rotation and one power of a or t ([`with_b`]), and are never conjugate to a word
//! without b. Two words without b are compared in [`without_b`]. Every step keeps its conjugator,
//! and the word-problem solver checks their product.

mod class;
mod residues;
mod rotations;
mod solvable;
#[cfg(test)]
mod tests;
mod with_b;
mod without_b;

pub use self::class::{Class, class_of};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::solver::{self, Stack};
use crate::word::{Letter, Syllable, Word};
use crate::{Group, limits};

/// Whether there is a z with z⁻¹ u z = v.
#[derive(Debug)]
pub enum Conjugacy<Z = Word> {
    /// With z, unless every one that was tried is too long to write down.
    Conjugate(Option<Z>),
    /// There is no such z.
    NotConjugate,
    /// With the reason.
    Unknown(&'static str),
}

impl<Z> Conjugacy<Z> {
    /// The same verdict, with its witness passed through `convert`.
    fn map<Y>(self, convert: impl FnOnce(Z) -> Y) -> Conjugacy<Y> {
        match self {
            Self::Conjugate(z) => Conjugacy::Conjugate(z.map(convert)),
            Self::NotConjugate => Conjugacy::NotConjugate,
            Self::Unknown(reason) => Conjugacy::Unknown(reason),
        }
    }
}

type Syllables = Vec<Syllable>;

/// An answer whose conjugator is still unchecked.
type Answer = Conjugacy<Syllables>;

impl Answer {
    fn by(z: Syllables) -> Self {
        Self::Conjugate(Some(z))
    }

    /// Puts the conjugator between two words.
    fn between(self, before: &[Syllable], after: &[Syllable]) -> Self {
        self.map(|z| [before, &z, after].concat())
    }
}

/// Decides whether two words of `group` are conjugate.
pub fn conjugacy(group: Group, u: &Word, v: &Word) -> Result<Conjugacy> {
    if u.syllables().len().max(v.syllables().len()) > limits::CONJUGACY_SYLLABLES {
        return Err(Error::new(format!(
            "each word of a pair may have at most {} syllables; `reduce` may shorten it",
            limits::CONJUGACY_SYLLABLES
        )));
    }
    let mut reducer = Reducer::new(group);
    let (u, v) = (reducer.import(u), reducer.import(v));
    let z = match reducer.decide(&u, &v)? {
        Answer::Conjugate(Some(z)) => reducer.reduce(&[&z])?,
        Answer::Conjugate(None) => return Ok(Conjugacy::Conjugate(None)),
        Answer::NotConjugate => return Ok(Conjugacy::NotConjugate),
        Answer::Unknown(reason) => return Ok(Conjugacy::Unknown(reason)),
    };
    if !reducer.equal(&[&u, &z], &[&z, &v])? {
        return Ok(Conjugacy::Unknown(
            "the conjugator found fails its check, which is a bug",
        ));
    }
    let z = Word::new(group, reducer.integers().clone(), z);
    Ok(Conjugacy::Conjugate(
        z.check_printable().is_ok().then_some(z),
    ))
}

/// The word-problem solver, with the integers of both words in its store.
struct Reducer {
    group: Group,
    stack: Stack,
}

impl Reducer {
    fn new(group: Group) -> Self {
        let stack = Stack::new(group);
        Self { group, stack }
    }

    fn decide(&mut self, u: &[Syllable], v: &[Syllable]) -> Result<Answer> {
        if self.equal(&[u], &[v])? {
            return Ok(Answer::by(Vec::new()));
        }
        let (u, to_u) = self.cyclically_reduce(u, Letter::B)?;
        let (v, to_v) = self.cyclically_reduce(v, Letter::B)?;
        let found = match (has_b(&u), has_b(&v)) {
            (true, true) => with_b::decide(self, &u, &v)?,
            (true, false) | (false, true) => Answer::NotConjugate,
            _ if self.equal(&[&u], &[&v])? => Answer::by(Vec::new()),
            _ if u.is_empty() || v.is_empty() => Answer::NotConjugate,
            _ => without_b::decide(self, &u, &v)?,
        };
        Ok(found.between(&to_u, &self.inverse(&to_v)))
    }

    /// A cyclically reduced word z⁻¹ w z, and z. The `letter` is b, or t for a word without b.
    /// Swapping the halves of a reduced word brings its ends together; this is repeated until no
    /// such letter cancels there.
    fn cyclically_reduce(
        &mut self,
        word: &[Syllable],
        letter: Letter,
    ) -> Result<(Syllables, Syllables)> {
        let (mut word, mut z) = (self.reduce(&[word])?, Vec::new());
        loop {
            let powers: Vec<usize> = (0..word.len())
                .filter(|&i| word[i].letter == letter)
                .collect();
            if powers.len() < 2 {
                return Ok((word, z));
            }
            let (front, back) = word.split_at(powers[(powers.len() - 1) / 2] + 1);
            let swapped = self.reduce(&[back, front])?;
            if self.count(&swapped, letter)? == self.count(&word, letter)? {
                return Ok((word, z));
            }
            z.extend(front);
            word = swapped;
        }
    }

    fn integers(&mut self) -> &mut Integers {
        self.stack.integers()
    }

    fn import(&mut self, word: &Word) -> Syllables {
        let translate = self.integers().import(word.integers());
        word.syllables()
            .iter()
            .map(|s| Syllable::new(s.letter, translate(s.exponent)))
            .collect()
    }

    fn inverse(&mut self, word: &[Syllable]) -> Syllables {
        word.iter()
            .rev()
            .map(|syllable| syllable.inverse(self.integers()))
            .collect()
    }

    fn multiply(&mut self, word: &[Syllable]) -> Result<()> {
        word.iter()
            .try_for_each(|&syllable| self.stack.multiply(syllable))
    }

    fn divide(&mut self, word: &[Syllable]) -> Result<()> {
        word.iter().rev().try_for_each(|syllable| {
            let inverse = syllable.inverse(self.integers());
            self.stack.multiply(inverse)
        })
    }

    /// The reduced product of some words.
    fn reduce(&mut self, factors: &[&[Syllable]]) -> Result<Syllables> {
        factors
            .iter()
            .try_for_each(|factor| self.multiply(factor))?;
        self.stack.take_word()
    }

    /// The normal form of the product of some words.
    fn normal_form(&mut self, factors: &[&[Syllable]]) -> Result<Syllables> {
        factors
            .iter()
            .try_for_each(|factor| self.multiply(factor))?;
        solver::normal_form(self.group, &mut self.stack)
    }

    /// Whether two products are equal.
    fn equal(&mut self, left: &[&[Syllable]], right: &[&[Syllable]]) -> Result<bool> {
        left.iter().try_for_each(|factor| self.multiply(factor))?;
        right
            .iter()
            .rev()
            .try_for_each(|factor| self.divide(factor))?;
        let equal = self.stack.is_identity();
        self.stack.clear();
        Ok(equal)
    }

    /// How often a letter or its inverse occurs.
    fn count(&mut self, word: &[Syllable], letter: Letter) -> Result<Int> {
        let integers = self.integers();
        word.iter()
            .filter(|syllable| syllable.letter == letter)
            .try_fold(Int::ZERO, |sum, syllable| {
                let letters = integers.abs(syllable.exponent);
                integers.check_room().map(|()| integers.add(sum, letters))
            })
    }

    /// The sum of the exponents of t.
    fn height(&mut self, word: &[Syllable]) -> Result<Int> {
        solver::height(self.integers(), word)
    }

    fn is_multiple_of_p(&mut self, x: Int) -> bool {
        let p = self.group.p().unsigned_abs();
        self.integers().remainder(x, p) == 0
    }

    /// Both numbers divided by |p|, unless a quotient is too long.
    fn divide_by_p(&mut self, r: Int, s: Int) -> Option<(Int, Int)> {
        let (p, integers) = (self.group.p().abs(), self.integers());
        Some((
            integers.divide_exactly(r, p, &mut 0)?,
            integers.divide_exactly(s, p, &mut 0)?,
        ))
    }
}

/// Why two words inside BS(p,pq) are left undecided.
const TOO_LARGE: &str =
    "both words are conjugate into BS(p,pq), and their exponents are too large to compare";

fn has_b(word: &[Syllable]) -> bool {
    word.iter().any(|syllable| syllable.letter == Letter::B)
}

fn a(exponent: Int) -> Syllable {
    Syllable::new(Letter::A, exponent)
}

fn b(exponent: Int) -> Syllable {
    Syllable::new(Letter::B, exponent)
}

fn t(exponent: Int) -> Syllable {
    Syllable::new(Letter::T, exponent)
}

/// The exponent of a at the start of a word.
fn leading_a(word: &[Syllable]) -> Int {
    word.first()
        .filter(|first| first.letter == Letter::A)
        .map_or(Int::ZERO, |first| first.exponent)
}
