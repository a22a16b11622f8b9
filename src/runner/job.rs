//! What one call asks of the runner, and which budget each attempt at a question gets.
//!
//! The exact circuit is soon far larger than any real word needs, and a budgeted one is never
//! wrong. So the first *attempt* has small budgets. A further one has twice the nodes if those have run
//! out, and room for all rings if those have.

use super::budget::{Failures, Tentative};
use super::cache::CircuitCache;
use crate::encoding::{InputSize, InputSpec, Reading};
use crate::error::Result;
use crate::{Rings, Spec};

/// Above this length the first budget is tried without a look at the exact circuit.
const LONG_WORD: u64 = 512;

/// Reduction by the free-group gate takes n⁶ wires, so longer words are reduced without it.
const LONGEST_FOR_THE_ORACLE: u64 = 24;

/// A budget is tried only if the exact circuit has more than this many times its gates.
const LEAST_SAVING: f64 = 1.5;

/// With towers on the inputs, the first budget has twice their nodes and this many more.
const SPARE_NODES_FOR_TOWERS: u64 = 24;

/// In BS(p,pq), the first budget for a reduced word has a node for each syllable and each node of
/// the input, and this many more.
const SPARE_NODES_FOR_A_RESULT: u64 = 16;

/// Where the attempts at words of plain letters start. Only tests change it.
#[derive(Clone, Copy)]
pub(super) struct Budgets {
    /// The gates up to which the exact circuit is taken without trying a budget.
    pub(super) quick_gates: f64,
    /// The first budget of nodes for so many letters.
    pub(super) first: fn(u64) -> u64,
    /// The first budget of rings.
    pub(super) rings: Rings,
}

impl Default for Budgets {
    fn default() -> Self {
        Self {
            quick_gates: 3e7,
            first: first_budget,
            rings: Rings::Auto,
        }
    }
}

/// Room for about six chains of log n nodes, each with its guards. Half as many would save only a
/// quarter of the time, and leave many hard words for a second pass.
fn first_budget(letters: u64) -> u64 {
    const CHAINS: u64 = 6;
    let chain = u64::from(letters.max(16).ilog2());
    (CHAINS * chain).next_multiple_of(8)
}

#[derive(Clone)]
pub(super) struct Job {
    /// The circuits, with whatever follows the questions left open.
    pub(super) spec: Spec,
    pub(super) reading: Reading,
    /// Whether no budgets are tried first.
    pub(super) exact: bool,
    pub(super) budgets: Budgets,
}

/// The circuit for one attempt at a question.
pub(super) struct Attempt {
    pub(super) spec: Spec,
    pub(super) tentative: Tentative,
}

impl Attempt {
    /// No larger budget follows.
    fn last(spec: Spec) -> Self {
        let tentative = Tentative::default();
        Self { spec, tentative }
    }

    /// More nodes may follow.
    fn tentative(spec: Spec) -> Self {
        let mut attempt = Self::last(spec);
        attempt.tentative.nodes = true;
        attempt
    }

    /// The same attempt, with a budget of rings that a later one may drop.
    fn trying_rings(mut self, rings: Rings) -> Self {
        self.spec.rings = Some(rings);
        self.tentative.rings = true;
        self
    }
}

impl Job {
    pub(super) fn input_spec(&self) -> InputSpec {
        self.spec.input_spec(self.exact)
    }

    /// The spec with its open sizes filled in.
    pub(super) fn spec_of_size(&self, size: InputSize) -> Spec {
        let mut spec = self.spec.clone();
        spec.length.get_or_insert(size.length);
        if spec.is_solitar() {
            spec.nodes.get_or_insert(size.nodes);
        } else if size.nodes > 0 {
            spec.towers.get_or_insert(size.nodes);
        }
        spec
    }

    /// The circuit for inputs of this size, after these budgets have proved too small.
    pub(super) fn attempt(
        &self,
        cache: &mut CircuitCache,
        size: InputSize,
        failures: Failures,
    ) -> Result<Attempt> {
        let spec = self.spec_of_size(size);
        let length = spec.length.unwrap_or(size.length);
        if cache.given().is_some() {
            Ok(Attempt::last(spec))
        } else if spec.is_solitar() && self.reading == Reading::Word {
            let size = InputSize { length, ..size };
            Ok(attempt_to_reduce_syllables(spec, size, failures))
        } else if self.exact || spec.nodes.is_some() {
            Ok(Attempt::last(spec))
        } else if let Some(given_nodes) = spec.towers {
            let first = 2 * given_nodes + SPARE_NODES_FOR_TOWERS;
            Ok(Attempt::tentative(spec.with_nodes(first << failures.nodes)))
        } else {
            self.attempt_on_letters(cache, spec, length, failures)
        }
    }

    /// The next budget, or the `exact` circuit once a budget would save little. A budget of rings in
    /// the spec is the user's own, and stays.
    fn attempt_on_letters(
        &self,
        cache: &mut CircuitCache,
        exact: Spec,
        length: u64,
        failures: Failures,
    ) -> Result<Attempt> {
        let nodes = (self.budgets.first)(length) << failures.nodes;
        let mut budgeted = Attempt::tentative(exact.clone().with_nodes(nodes));
        if exact.rings.is_none() && !failures.rings {
            budgeted = budgeted.trying_rings(self.budgets.rings);
        }
        if failures.nodes == 0 && length > LONG_WORD {
            return Ok(budgeted);
        }
        let exact_gates = cache.approximate_gates(&exact)?;
        if exact_gates <= self.budgets.quick_gates
            || exact_gates <= LEAST_SAVING * cache.approximate_gates(&budgeted.spec)?
        {
            Ok(Attempt::last(exact))
        } else {
            Ok(budgeted)
        }
    }
}

/// In BS(p,pq) only the reduced word has a budget.
fn attempt_to_reduce_syllables(mut spec: Spec, size: InputSize, failures: Failures) -> Attempt {
    spec.expand_oracle |= size.length > LONGEST_FOR_THE_ORACLE;
    if spec.result_nodes.is_some() {
        return Attempt::last(spec);
    }
    let first = size.length + size.nodes + SPARE_NODES_FOR_A_RESULT;
    Attempt::tentative(spec.with_result_nodes(first << failures.nodes))
}
