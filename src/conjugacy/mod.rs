//! The sequential solver of the conjugacy problem, after the last section of Mattes and Weiß.
//!
//! Both words are cyclically reduced. By Collins' lemma, words that keep a letter b are conjugate
//! only through a rotation and one power of a or t ([`rotations`]), and are never conjugate to a
//! word without b. Two words without b are compared in [`solvable`] when p = 1. Every step keeps
//! its conjugator, and the word-problem solver checks their product.

mod anchor;
mod class;
mod residues;
mod rotations;
mod solvable;
#[cfg(test)]
mod tests;

pub(crate) use self::class::class_of;
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::solver::Stack;
use crate::word::{Letter, Syllable, Word};
use crate::{Group, limits};

/// Whether there is a z with z⁻¹ u z = v.
#[derive(Debug)]
pub(crate) enum Conjugacy<Z = Word> {
    /// With z, unless every one that was tried is too long to write down.
    Conjugate(Option<Z>),
    NotConjugate,
    /// With the reason.
    Unknown(&'static str),
}

type Syllables = Vec<Syllable>;

/// An answer whose conjugator is still unchecked.
type Found = Conjugacy<Syllables>;

impl Found {
    fn by(z: Syllables) -> Self {
        Self::Conjugate(Some(z))
    }

    /// Puts the conjugator between two words.
    fn between(self, before: &[Syllable], after: &[Syllable]) -> Self {
        match self {
            Self::Conjugate(Some(z)) => Self::by([before, &z, after].concat()),
            other => other,
        }
    }
}

/// Decides whether two words of `group` are conjugate.
pub(crate) fn conjugacy(group: Group, u: &Word, v: &Word) -> Result<Conjugacy> {
    if u.syllables().len().max(v.syllables().len()) > limits::CONJUGACY_SYLLABLES {
        return Err(Error::new(format!(
            "each word of a pair may have at most {} syllables; `reduce` may shorten it",
            limits::CONJUGACY_SYLLABLES
        )));
    }
    let mut desk = Desk {
        group,
        stack: Stack::new(group),
    };
    let (u, v) = (desk.import(u), desk.import(v));
    let z = match desk.decide(&u, &v)? {
        Found::Conjugate(Some(z)) => desk.reduce(&[&z])?,
        Found::Conjugate(None) => return Ok(Conjugacy::Conjugate(None)),
        Found::NotConjugate => return Ok(Conjugacy::NotConjugate),
        Found::Unknown(reason) => return Ok(Conjugacy::Unknown(reason)),
    };
    if !desk.equal(&[&u, &z], &[&z, &v])? {
        return Ok(Conjugacy::Unknown(
            "the conjugator found fails its check, which is a bug",
        ));
    }
    let z = Word::new(group, desk.integers().clone(), z);
    Ok(Conjugacy::Conjugate(
        z.check_printable().is_ok().then_some(z),
    ))
}

/// The word-problem solver, with the integers of both words in its store.
struct Desk {
    group: Group,
    stack: Stack,
}

impl Desk {
    fn decide(&mut self, u: &[Syllable], v: &[Syllable]) -> Result<Found> {
        if self.equal(&[u], &[v])? {
            return Ok(Found::by(Vec::new()));
        }
        let ((u, to_u), (v, to_v)) = (self.cyclically_reduce(u)?, self.cyclically_reduce(v)?);
        let found = match (has_b(&u), has_b(&v)) {
            (true, true) => rotations::decide(self, &u, &v)?,
            (true, false) | (false, true) => Found::NotConjugate,
            _ if self.equal(&[&u], &[&v])? => Found::by(Vec::new()),
            _ if u.is_empty() || v.is_empty() => Found::NotConjugate,
            _ if self.group.p().abs() == 1 => solvable::decide(self, &u, &v)?,
            _ => Found::Unknown("both words are conjugate into BS(p,pq), and |p| > 1"),
        };
        Ok(found.between(&to_u, &self.inverse(&to_v)))
    }

    /// A cyclically reduced word z⁻¹ w z, and z. Swapping the halves of a reduced word brings its
    /// ends together; this is repeated until no letter b cancels there.
    fn cyclically_reduce(&mut self, word: &[Syllable]) -> Result<(Syllables, Syllables)> {
        let (mut word, mut z) = (self.reduce(&[word])?, Vec::new());
        loop {
            let powers: Vec<usize> = (0..word.len())
                .filter(|&i| word[i].letter == Letter::B)
                .collect();
            if powers.len() < 2 {
                return Ok((word, z));
            }
            let (front, back) = word.split_at(powers[(powers.len() - 1) / 2] + 1);
            let swapped = self.reduce(&[back, front])?;
            if self.count(&swapped, Letter::B)? == self.count(&word, Letter::B)? {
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

    /// The sum of the exponents of a letter, each passed through `map`.
    fn total(
        &mut self,
        word: &[Syllable],
        letter: Letter,
        map: fn(&mut Integers, Int) -> Int,
    ) -> Result<Int> {
        let z = self.integers();
        word.iter()
            .filter(|syllable| syllable.letter == letter)
            .try_fold(Int::ZERO, |sum, syllable| {
                let exponent = map(z, syllable.exponent);
                z.check_room().map(|()| z.add(sum, exponent))
            })
    }

    /// How often a letter or its inverse occurs.
    fn count(&mut self, word: &[Syllable], letter: Letter) -> Result<Int> {
        self.total(word, letter, Integers::abs)
    }

    /// The sum of the exponents of t.
    fn height(&mut self, word: &[Syllable]) -> Result<Int> {
        self.total(word, Letter::T, |_, exponent| exponent)
    }
}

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
