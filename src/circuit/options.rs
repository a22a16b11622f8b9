//! Which options of a [`Spec`] go together.

use super::spec::{Problem, Spec};
use crate::error::{Error, Message, Result, Term, message};

impl Spec {
    /// Fails unless an input is one word.
    pub(crate) fn check_takes_words(&self) -> Result<()> {
        match self.problem {
            Problem::Words | Problem::ConjugateTo(_) => Ok(()),
            Problem::Conjugacy => Err(Error::new("a circuit for conjugacy takes pairs of words")),
            Problem::Block(_) => Err(Error::new("a block takes numbers, not words")),
            Problem::Formula(_) => Err(Error::new(message!(
                "{} takes {}, not words",
                self,
                Term::RowsOfBits
            ))),
        }
    }

    /// Refuses options that mean nothing for this kind of circuit.
    pub(super) fn check_options(&self) -> Result<()> {
        if self.is_uniform() {
            return self.check_uniform_options();
        }
        let objection = match self.problem {
            Problem::Formula(_) => None,
            Problem::Block(_) => self.objection_for_block(),
            _ => self.objection_for_words(),
        };
        objection.map_or(Ok(()), |reason| Err(Error::new(reason)))
    }

    fn has_solitar_options(&self) -> bool {
        self.expand_oracle || self.result_nodes.is_some()
    }

    fn has_word_problem_options(&self) -> bool {
        self.reduced || self.towers.is_some()
    }

    fn objection_for_block(&self) -> Option<Message> {
        let has_others = self.general
            || self.rings.is_some()
            || self.has_word_problem_options()
            || self.has_solitar_options();
        has_others.then(|| {
            message!(
                "a block has no options but its length, {} and {}",
                Term::Nodes,
                Term::Shallow
            )
        })
    }

    /// The first thing that is wrong with the options of a circuit for words or pairs of words.
    fn objection_for_words(&self) -> Option<Message> {
        use Term::{ExpandOracle, General, Nodes, Reduced, ResultNodes, Rings, Towers};
        let group = self.group;
        let is_solitar = group.is_baumslag_solitar();
        let reason = if self.has_solitar_options() && !is_solitar {
            message!(
                "{} and {} are for BS(p,pq), not for {}",
                ExpandOracle,
                ResultNodes,
                group
            )
        } else if self.is_conjugacy() && is_solitar {
            message!(
                "the circuits for conjugacy are for the groups G(p,pq), not for {}",
                group
            )
        } else if self.is_conjugacy() && self.has_word_problem_options() {
            message!(
                "{} and {} are for the word problem, not for conjugacy",
                Reduced,
                Towers
            )
        } else if is_solitar && self.towers.is_some() {
            message!(
                "{} is for G(p,pq); for {}, {} says the same",
                Towers,
                group,
                Nodes
            )
        } else if is_solitar && self.rings.is_some() {
            message!(
                "the circuit for {} has no merges, so {} means nothing",
                group,
                Rings
            )
        } else if is_solitar && self.general {
            message!(
                "the circuit for {} has no levels, so {} means nothing",
                group,
                General
            )
        } else if self.result_nodes.is_some() && !self.reduced {
            message!("{} needs {}", ResultNodes, Reduced)
        } else if self.result_nodes == Some(0) {
            message!("{} must be at least 1", ResultNodes)
        } else {
            return None;
        };
        Some(reason)
    }
}
