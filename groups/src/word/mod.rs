//! Words as sequences of syllables. A word keeps its letters exactly as they were typed, apart from
//! multiplying out brackets, because the circuits are to do all the simplifying.

mod arithmetic;
pub mod cells;
pub mod code;
mod expansion;
mod exponent;
mod free;
#[cfg(test)]
mod fuzz;
mod lexer;
mod long_power;
mod lookahead;
mod names;
mod notation;
pub mod numbers;
mod parser;
mod print;
mod symbols;
#[cfg(test)]
mod tests;

use std::borrow::Borrow;

pub(crate) use self::expansion::within_limit;
pub use self::notation::{Notation, Style};
use crate::error::{Error, Result};
use crate::integer::{Int, Integers};
use crate::{Group, limits};

/// A generator, or `_`, which takes up a position and stands for the identity. The discriminants
/// are those of the position codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Letter {
    /// `_`, an empty position.
    Blank = 0,
    /// The generator a.
    A = 1,
    /// The generator b, which conjugates a to t.
    B = 2,
    /// The generator t, which conjugates aᵖ to a^(pq).
    T = 3,
}

impl Letter {
    /// In the order of the discriminants.
    const ALL: [Self; 4] = [Self::Blank, Self::A, Self::B, Self::T];

    fn symbol(self) -> &'static str {
        ["_", "a", "b", "t"][self as usize]
    }
}

/// A power of one letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Syllable {
    /// The letter.
    pub letter: Letter,
    /// A handle of the [`Integers`] of the word that the syllable is in.
    pub exponent: Int,
}

impl Syllable {
    /// `letter` to the power `exponent`.
    pub fn new(letter: Letter, exponent: Int) -> Self {
        Self { letter, exponent }
    }

    fn from_code(code: u8) -> Self {
        let (letter, inverse) = code::decode(code);
        Self::new(letter, if inverse { Int::MINUS_ONE } else { Int::ONE })
    }

    /// The same letter with the opposite exponent.
    pub fn inverse(self, integers: &mut Integers) -> Self {
        Self::new(self.letter, integers.negate(self.exponent))
    }
}

/// A word over a, t and b in some [`Group`], made by [`Group::parse`]. Its exponents may be towers.
/// It prints in a form that parses back.
#[derive(Clone)]
pub struct Word {
    group: Group,
    /// Holds the exponents and nothing else, so that a word's size does not depend on how it was made.
    integers: Integers,
    syllables: Vec<Syllable>,
}

impl Word {
    /// The word with each letter inverted in place. This translates both ways between our
    /// convention and the mirror one, which has t⁻¹ aᵖ t = a^(pq) and b⁻¹ a b = t.
    pub fn mirrored(&self) -> Self {
        let mut integers = self.integers.clone();
        let syllables = self
            .syllables
            .iter()
            .map(|x| x.inverse(&mut integers))
            .collect();
        Self::new(self.group, integers, syllables)
    }

    /// The word with these syllables, whose exponents are handles of `integers`. Syllables with
    /// exponent 0 are dropped. The word copies its exponents into a store of its own, where they have
    /// other handles.
    pub fn new(
        group: Group,
        integers: impl Borrow<Integers>,
        mut syllables: Vec<Syllable>,
    ) -> Self {
        syllables.retain(|syllable| syllable.exponent != Int::ZERO);
        let mut own = Integers::new(group.base());
        import_exponents(&mut syllables, integers.borrow(), &mut own);
        Self {
            group,
            integers: own,
            syllables,
        }
    }

    /// The word with one syllable for each position code.
    pub fn from_codes(group: Group, codes: &[u8]) -> Self {
        Self::new(
            group,
            Integers::new(group.base()),
            codes.iter().copied().map(Syllable::from_code).collect(),
        )
    }

    /// The group that the word belongs to.
    pub fn group(&self) -> Group {
        self.group
    }

    /// Fails if the word is of another group.
    pub fn check_group(&self, expected: Group) -> Result<()> {
        if self.group == expected {
            return Ok(());
        }
        Err(Error::new(format!(
            "this is a word of {}, not of {expected}",
            self.group
        )))
    }

    /// The powers of single letters that the word is written with.
    pub fn syllables(&self) -> &[Syllable] {
        &self.syllables
    }

    /// The store that the exponents belong to. [`Integers::digits`] takes one apart, and
    /// [`Integers::sum`] puts one together.
    pub fn integers(&self) -> &Integers {
        &self.integers
    }

    /// The number of positions when every power is written out, if that is within
    /// [`limits::SYLLABLES`].
    pub fn expanded_length(&self) -> Option<usize> {
        self.syllables.iter().try_fold(0_usize, |length, syllable| {
            let count = usize::try_from(self.integers.to_i64(syllable.exponent)?.abs()).ok()?;
            length
                .checked_add(count)
                .filter(|&length| length <= limits::SYLLABLES)
        })
    }

    /// The position codes of the word written out, if it has an [`Self::expanded_length`].
    pub fn codes(&self) -> Option<Vec<u8>> {
        let mut codes = Vec::with_capacity(self.expanded_length()?);
        for syllable in &self.syllables {
            let exponent = self.integers.to_i64(syllable.exponent)?;
            let code = code::code(syllable.letter, exponent < 0);
            codes.resize(codes.len() + exponent.unsigned_abs() as usize, code);
        }
        Some(codes)
    }
}

/// Whether one of the syllables is a power of b.
pub(crate) fn has_b(word: &[Syllable]) -> bool {
    word.iter().any(|syllable| syllable.letter == Letter::B)
}

/// Copies the exponents of the syllables from one store into another, and gives them their new handles.
pub(crate) fn import_exponents(syllables: &mut [Syllable], from: &Integers, into: &mut Integers) {
    let translation = into.import_only(from, syllables.iter().map(|syllable| syllable.exponent));
    for syllable in syllables {
        syllable.exponent = translation.of(syllable.exponent);
    }
}
