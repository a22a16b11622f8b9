//! The one type of verdict, for circuits and for the sequential solver of conjugacy.

use britton_groups::conjugacy::{Conjugacy, conjugacy};

use crate::Word;
use crate::encoding::Wires;
use crate::error::{Error, Result};

/// Whether a word is trivial, or two words are conjugate, with whatever else was found.
#[derive(Clone, Debug)]
pub struct Answer {
    verdict: Option<bool>,
    /// Boxed, because most answers have none, and there may be millions.
    details: Option<Box<Details>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub(crate) word: Option<Word>,
    pub(crate) reason: Option<String>,
    pub(crate) limit: Option<Error>,
    pub(crate) wires: Option<Wires>,
}

impl Answer {
    /// `None` without a further reason says that a budget of nodes has run out.
    pub(crate) fn new(verdict: Option<bool>) -> Self {
        let details = None;
        Self { verdict, details }
    }

    pub(crate) fn with(mut self, fill: impl FnOnce(&mut Details)) -> Self {
        fill(self.details.get_or_insert_default());
        self
    }

    pub(crate) fn because(self, reason: impl Into<String>) -> Self {
        self.with(|details| details.reason = Some(reason.into()))
    }

    pub(crate) fn is_out_of_nodes(&self) -> bool {
        self.verdict.is_none() && self.details.as_ref().is_none_or(|x| x.reason.is_none())
    }

    pub(crate) fn wires(&self) -> Option<&Wires> {
        self.details.as_ref()?.wires.as_ref()
    }

    /// Yes or no, or `None` for *unknown*.
    pub fn verdict(&self) -> Option<bool> {
        self.verdict
    }

    /// The reduced word or the conjugator, if one was asked for and found.
    pub fn word(&self) -> Option<&Word> {
        self.details.as_ref()?.word.as_ref()
    }

    /// Why the verdict or the conjugator is missing.
    pub fn reason(&self) -> Option<&str> {
        if self.is_out_of_nodes() {
            return Some("the budget of nodes has run out");
        }
        self.details.as_ref()?.reason.as_deref()
    }

    /// The limit that kept a [`Runner`](crate::Runner) from trying a larger budget.
    pub fn limit(&self) -> Option<&Error> {
        self.details.as_ref()?.limit.as_ref()
    }
}

impl Word {
    /// Whether there is a z with z⁻¹·`self`·z = `other`, by the sequential solver. The answer's
    /// [word](Answer::word) is such a z, and has been checked.
    ///
    /// ```
    /// let group = britton::Group::default();
    /// let answer = group.parse("a")?.conjugacy(&group.parse("t")?)?;
    /// assert_eq!(answer.verdict(), Some(true));
    /// assert_eq!(answer.word().unwrap().to_string(), "b^-1");
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn conjugacy(&self, other: &Word) -> Result<Answer> {
        self.group().check_owns(other)?;
        let yes = Answer::new(Some(true));
        let found = conjugacy(self.group().inner, &self.inner, &other.inner);
        Ok(match found.map_err(Error::of_groups)? {
            Conjugacy::Conjugate(Some(z)) => yes.with(|details| details.word = Some(Word::wrap(z))),
            Conjugacy::Conjugate(None) => yes.because("the conjugator is too long to write down"),
            Conjugacy::NotConjugate => Answer::new(Some(false)),
            Conjugacy::Unknown(reason) => Answer::new(None).because(reason),
        })
    }
}
