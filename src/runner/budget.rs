//! What a question has learnt about the budgets, and which of them may still grow.

use crate::encoding::Budget;

/// The budgets that have proved too small for a question.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Failures {
    /// How many budgets of nodes have.
    pub(super) nodes: u32,
    /// Whether the first budget of rings has.
    pub(super) rings: bool,
    /// The kind that ran out last, if any has.
    pub(super) latest: Option<Budget>,
}

impl Failures {
    pub(super) fn add(&mut self, budget: Budget) {
        match budget {
            Budget::Nodes => self.nodes += 1,
            Budget::Rings => self.rings = true,
        }
        self.latest = Some(budget);
    }
}

/// Which budgets of a circuit are the runner's own choice, so that a larger one may follow.
#[derive(Clone, Copy, Default)]
pub(super) struct Tentative {
    pub(super) nodes: bool,
    pub(super) rings: bool,
}

impl Tentative {
    pub(super) fn includes(self, budget: Budget) -> bool {
        match budget {
            Budget::Nodes => self.nodes,
            Budget::Rings => self.rings,
        }
    }
}
