//! Words as sequences of syllables. A word keeps its letters exactly as they were typed, apart from
//! multiplying out brackets, because the circuits are to do all the simplifying.

mod arithmetic;
pub(crate) mod cells;
pub(crate) mod code;
mod expansion;
mod exponent;
#[cfg(test)]
mod fuzz;
mod lexer;
mod names;
mod notation;
pub(crate) mod numbers;
mod parser;
mod print;
#[cfg(test)]
mod tests;

pub use self::notation::{Notation, Style};
use crate::error::Result;
use crate::integer::{Int, Integers};
use crate::solver::Solver;
use crate::{Group, limits};

/// A generator, or `_`, which takes up a position and stands for the identity. The discriminants
/// are those of the position codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Letter {
    Blank = 0,
    A = 1,
    B = 2,
    T = 3,
}

impl Letter {
    fn symbol(self) -> &'static str {
        ["_", "a", "b", "t"][self as usize]
    }
}

/// A power of one letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Syllable {
    pub(crate) letter: Letter,
    pub(crate) exponent: Int,
}

impl Syllable {
    pub(crate) fn new(letter: Letter, exponent: Int) -> Self {
        Self { letter, exponent }
    }

    fn from_code(code: u8) -> Self {
        let (letter, inverse) = code::decode(code);
        Self::new(letter, if inverse { Int::MINUS_ONE } else { Int::ONE })
    }

    pub(crate) fn inverse(self, integers: &mut Integers) -> Self {
        Self::new(self.letter, integers.negate(self.exponent))
    }
}

/// A word over a, t and b in some [`Group`], made by [`Group::parse`]. Its exponents may be towers.
/// It prints in a form that parses back.
#[derive(Clone)]
pub struct Word {
    group: Group,
    integers: Integers,
    syllables: Vec<Syllable>,
}

impl Word {
    /// Whether the word is the identity of its group. Fails only if the integers that arise pass
    /// the solver's limit on memory.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert!(group.parse("t a t^-1 = a^2")?.is_trivial()?);
    /// assert!(!group.parse("[a, t]")?.is_trivial()?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn is_trivial(&self) -> Result<bool> {
        Solver::new(self.group).is_trivial_word(self)
    }

    /// A Britton-reduced word for the same element. Fails if the integers that arise pass the
    /// solver's limit on memory, or are too long to print.
    ///
    /// ```
    /// let word = britton::Group::default().parse("b t^100 a t^-100 b^-1")?;
    /// assert_eq!(word.reduce()?.to_string(), "t^(2^100)");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn reduce(&self) -> Result<Self> {
        Solver::new(self.group).reduce(self)
    }

    /// The word with each letter inverted in place. This translates both ways between our
    /// convention and the mirror one, which has t⁻¹ aᵖ t = a^(pq) and b⁻¹ a b = t.
    ///
    /// ```
    /// assert!(britton::Group::default().parse("b^-1 a b = t")?.mirrored().is_trivial()?);
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn mirrored(&self) -> Self {
        let mut integers = self.integers.clone();
        let syllables = self
            .syllables
            .iter()
            .map(|x| x.inverse(&mut integers))
            .collect();
        Self::new(self.group, integers, syllables)
    }

    /// The normal form of the element. Two words of one group are equal exactly if their normal
    /// forms print alike, so that text can serve as a key. Its definition, in
    /// `docs/manual/solver.md`, will never change. Fails as [`Word::reduce`] does.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// assert_eq!(group.parse("a^2 t")?.normal_form()?.to_string(), "t a");
    /// assert_eq!(group.parse("b a b^-1 a")?.normal_form()?.to_string(), "t a");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn normal_form(&self) -> Result<Self> {
        Solver::new(self.group).normal_form(self)
    }

    /// The word with these syllables, whose exponents are handles of `integers`. Syllables with
    /// exponent 0 are dropped.
    pub(crate) fn new(group: Group, integers: Integers, mut syllables: Vec<Syllable>) -> Self {
        assert_eq!(group.base(), integers.base(), "exponents in the wrong base");
        syllables.retain(|syllable| syllable.exponent != Int::ZERO);
        Self {
            group,
            integers,
            syllables,
        }
    }

    /// The word with one syllable for each position code.
    pub(crate) fn from_codes(group: Group, codes: &[u8]) -> Self {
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

    /// How many powers of single letters the word is written with: 3 for `a a b^100`.
    pub fn syllable_count(&self) -> usize {
        self.syllables.len()
    }

    pub(crate) fn syllables(&self) -> &[Syllable] {
        &self.syllables
    }

    /// The store that the exponents belong to. [`Integers::digits`] takes one apart, and
    /// [`Integers::sum`] puts one together.
    pub(crate) fn integers(&self) -> &Integers {
        &self.integers
    }

    /// The number of positions when every power is written out, if that is within
    /// [`limits::SYLLABLES`].
    pub(crate) fn expanded_length(&self) -> Option<usize> {
        self.syllables.iter().try_fold(0_usize, |length, syllable| {
            let count = usize::try_from(self.integers.to_i64(syllable.exponent)?.abs()).ok()?;
            length
                .checked_add(count)
                .filter(|&length| length <= limits::SYLLABLES)
        })
    }

    /// The position codes of the word written out, if it has an [`Self::expanded_length`].
    pub(crate) fn codes(&self) -> Option<Vec<u8>> {
        let mut codes = Vec::with_capacity(self.expanded_length()?);
        for syllable in &self.syllables {
            let exponent = self.integers.to_i64(syllable.exponent)?;
            let code = code::code(syllable.letter, exponent < 0);
            codes.resize(codes.len() + exponent.unsigned_abs() as usize, code);
        }
        Some(codes)
    }
}
