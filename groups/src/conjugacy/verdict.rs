//! What the conjugacy solver and its parts answer.

use std::fmt;

use super::syllables::Syllables;
use crate::error::{Error, ErrorKind};
use crate::word::{Syllable, Word};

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
    pub(super) fn map<Y>(self, convert: impl FnOnce(Z) -> Y) -> Conjugacy<Y> {
        match self {
            Self::Conjugate(z) => Conjugacy::Conjugate(z.map(convert)),
            Self::NotConjugate => Conjugacy::NotConjugate,
            Self::Unknown(reason) => Conjugacy::Unknown(reason),
        }
    }
}

/// Why two words inside BS(p,pq) are left undecided.
pub(super) const TOO_LARGE: &str =
    "both words are conjugate into BS(p,pq), and their exponents are too large to compare";

/// What a part of the solver has found. Its conjugator is not yet checked.
pub(super) type Finding = Conjugacy<Syllables>;

impl Finding {
    /// The words are conjugate by z.
    pub(super) fn by(z: Syllables) -> Self {
        Self::Conjugate(Some(z))
    }

    /// Puts the conjugator between two words.
    pub(super) fn between(self, before: &[Syllable], after: &[Syllable]) -> Self {
        self.map(|z| [before, &z, after].concat())
    }
}

/// The error for a word whose key is out of reach.
pub(super) fn undecided(cause: impl fmt::Display) -> Error {
    let message = format!("the conjugacy key is undecided: {cause}");
    Error::of_kind(ErrorKind::Undecided, message)
}
