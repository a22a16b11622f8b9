//! The one type of verdict, for circuits and for the sequential solver of conjugacy.

use britton_groups::conjugacy::{Conjugacy, conjugacy};

use crate::encoding::{Budget, Decoded, Extra};
use crate::error::{Error, Message, Result, Spelling};
use crate::explanation::{self, Wires};
use crate::{Circuit, Notation, Word};

/// Whether a word is trivial, or two words are conjugate, with whatever else was found.
#[derive(Clone, Debug)]
pub struct Answer {
    verdict: Option<bool>,
    /// The budget that has run out, if that is why there is no verdict.
    exhausted: Option<Budget>,
    /// Boxed, because most answers have none, and there may be millions.
    detail: Option<Box<Detail>>,
}

#[derive(Clone, Debug)]
enum Detail {
    /// The reduced word or the conjugator.
    Word(Word),
    /// Why the verdict or the conjugator is missing.
    Reason(Message),
    /// Why no larger budget was tried.
    Limit(Error),
    Wires(Wires),
}

impl Answer {
    fn new(verdict: Option<bool>, detail: Option<Detail>) -> Self {
        Self {
            verdict,
            exhausted: None,
            detail: detail.map(Box::new),
        }
    }

    /// What the outputs of this circuit have said.
    #[inline]
    pub(super) fn of_circuit(circuit: &Circuit, decoded: Decoded) -> Self {
        let detail = |extra: Box<Extra>| {
            Box::new(match *extra {
                Extra::Reason(reason) => Detail::Reason(reason),
                Extra::ReducedWord(word) => Detail::Word(word),
                Extra::Probes { readout, unit } => Detail::Wires(Wires {
                    circuit: circuit.clone(),
                    readout,
                    unit,
                    exhausted: decoded.exhausted,
                }),
            })
        };
        Self {
            verdict: decoded.verdict,
            exhausted: decoded.exhausted,
            detail: decoded.extra.map(detail),
        }
    }

    /// *Unknown*, because this budget has run out and the next would pass the limit.
    pub(super) fn stopped_by(budget: Budget, limit: Error) -> Self {
        Self {
            exhausted: Some(budget),
            ..Self::new(None, Some(Detail::Limit(limit)))
        }
    }

    /// The budget that has run out, if a larger one might give a verdict. Any other *unknown* comes
    /// with a reason.
    #[inline]
    pub(super) fn exhausted_budget(&self) -> Option<Budget> {
        self.exhausted
    }

    pub(super) fn wires(&self) -> Option<&Wires> {
        match self.detail.as_deref()? {
            Detail::Wires(wires) => Some(wires),
            _ => None,
        }
    }

    /// The text of an [`Explanation`](crate::Explanation), if the levels were read.
    #[inline]
    pub(crate) fn trace(&self, notation: &Notation) -> Option<String> {
        Some(explanation::trace(self.wires()?, self.verdict, notation))
    }

    /// Yes or no, or `None` for *unknown*.
    pub fn verdict(&self) -> Option<bool> {
        self.verdict
    }

    /// The reduced word or the conjugator, if one was asked for and found.
    pub fn word(&self) -> Option<&Word> {
        match self.detail.as_deref()? {
            Detail::Word(word) => Some(word),
            _ => None,
        }
    }

    /// Why the verdict or the conjugator is missing.
    pub fn reason(&self) -> Option<&str> {
        match self.detail.as_deref() {
            Some(Detail::Reason(reason)) => Some(reason.as_str()),
            _ => self.exhausted_budget().map(|budget| match budget {
                Budget::Nodes => "the budget of nodes has run out",
                Budget::Rings => "the budget of rings has run out",
            }),
        }
    }

    /// The [reason](Self::reason) with a client's names for the settings.
    pub(crate) fn spelled_reason(&self, spelling: Spelling) -> Option<String> {
        match self.detail.as_deref() {
            Some(Detail::Reason(reason)) => Some(reason.spelled(spelling)),
            _ => self.reason().map(str::to_owned),
        }
    }

    /// The limit that kept a [`Runner`](crate::Runner) from trying a larger budget.
    pub fn limit(&self) -> Option<&Error> {
        match self.detail.as_deref()? {
            Detail::Limit(limit) => Some(limit),
            _ => None,
        }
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
        let found = conjugacy(self.group().inner, &self.inner, &other.inner);
        Ok(match found.map_err(Error::of_groups)? {
            Conjugacy::Conjugate(Some(conjugator)) => {
                Answer::new(Some(true), Some(Detail::Word(Word::wrap(conjugator))))
            }
            Conjugacy::Conjugate(None) => {
                let reason = "the conjugator is too long to write down".into();
                Answer::new(Some(true), Some(Detail::Reason(reason)))
            }
            Conjugacy::NotConjugate => Answer::new(Some(false), None),
            Conjugacy::Unknown(reason) => Answer::new(None, Some(Detail::Reason(reason.into()))),
        })
    }
}
