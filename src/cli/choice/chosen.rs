//! What the flags have chosen, and how a command gets a circuit or a runner from it.

use std::mem::ManuallyDrop;

use crate::circuit::Problem;
use crate::cli::failure::Failure;
use crate::error::Term;
use crate::{Circuit, Notation, Runner, Settings, Spec};

pub(crate) enum Chosen {
    /// Circuits that are yet to be built.
    Spec(Spec),
    /// One circuit that exists already.
    Saved(Circuit),
}

impl Chosen {
    pub(crate) fn spec(&self) -> &Spec {
        match self {
            Self::Spec(spec) => spec,
            Self::Saved(circuit) => circuit.spec(),
        }
    }

    /// Changes the spec, unless the circuit is saved.
    pub(crate) fn map(self, change: impl FnOnce(Spec) -> Spec) -> Self {
        match self {
            Self::Spec(spec) => Self::Spec(change(spec)),
            saved => saved,
        }
    }

    /// The word of `--conjugate-to`, as it was typed.
    pub(crate) fn fixed_word(&self) -> Option<&str> {
        match self {
            Self::Spec(Spec {
                problem: Problem::ConjugateTo(text),
                ..
            }) => Some(text),
            _ => None,
        }
    }

    /// The same choice, with the word of `--conjugate-to`, if any, translated from this notation to
    /// the standard one, in which a spec holds it.
    pub(crate) fn read_in(self, notation: &Notation) -> Result<Self, Failure> {
        let Some(text) = self.fixed_word() else {
            return Ok(self);
        };
        if *notation == Notation::default() {
            return Ok(self);
        }
        let word = notation.parse(self.spec().group(), text);
        let word = word.map_err(|error| error.within(Term::ConjugateTo))?;
        word.check_printable()?;
        let problem = Problem::ConjugateTo(word.to_string());
        Ok(self.map(|spec| Spec { problem, ..spec }))
    }

    /// Refuses the circuits for conjugacy.
    pub(crate) fn without_conjugacy(self) -> Result<Self, Failure> {
        if self.spec().is_conjugacy() {
            return Err(Failure::Refused(
                "the circuits for conjugacy are run by `conjugate --gates`".to_owned(),
            ));
        }
        Ok(self)
    }

    pub(crate) fn build(self) -> Result<Circuit, Failure> {
        match self {
            Self::Spec(spec) => Ok(spec.build()?),
            Self::Saved(circuit) => Ok(circuit),
        }
    }

    /// A runner whose messages show words in the user's notation.
    ///
    /// It lives until the process ends, and the system then takes its memory back at once. Freeing
    /// its circuits rule by rule would be a sixth of a short run.
    pub(crate) fn runner(
        self,
        settings: Settings,
        notation: &Notation,
    ) -> Result<ManuallyDrop<Runner>, Failure> {
        notation.check(self.spec().group())?;
        let shown_in = (*notation != Notation::default()).then(|| notation.clone());
        let runner = match self {
            Self::Spec(spec) => Runner::new(Spec { shown_in, ..spec }, settings)?,
            Self::Saved(circuit) => Runner::of_circuit(circuit.shown_in(shown_in), settings),
        };
        Ok(ManuallyDrop::new(runner))
    }
}
