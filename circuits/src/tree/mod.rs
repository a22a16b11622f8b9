//! The Britton tree (Theorem 61 and Corollary 62): the word problem of G(p,pq), by merging reduced
//! segments in pairs.
//!
//! Each position holds at most one token and never moves. A segment's letters b^±1 and tokens, read
//! in order, are a Britton-reduced word. A merge only kills them, changes the kind of tokens and
//! adds to their exponents, which all lie on one power circuit. `docs/theory/circuit.md` has the
//! pictures.

mod distances;
mod epochs;
mod four_letters;
mod fourth_row;
mod handover;
mod height_sums;
pub(crate) mod heights;
pub(crate) mod leaves;
mod listed_digits;
mod matching;
pub(crate) mod merge;
pub(crate) mod overflow;
mod ports;
mod ring_values;
mod rings;
pub(crate) mod state;
#[cfg(test)]
mod tests;
pub(crate) mod token;
mod towers;
pub(crate) mod uniform;

use britton_gates::Circuit;
use britton_gates::formula::{Array, Bit, block, build, output, set_level};

use crate::{Group, Level, Plan, Request};
use leaves::Letter;
use merge::Reduced;
use overflow::Overflow;
use state::State;
use token::Token;

/// The longer reduced segments that a level makes, with exponents as wide as `next` needs them.
fn merged(group: Group, state: State, level: &Level, next: &Level) -> Array<Reduced> {
    if level.is_direct {
        let fours = state.tokens().flatten().chunks(4);
        fours.map(|four| Reduced {
            tokens: four_letters::reduce_four(four),
            out_of_rings: Bit::ZERO,
        })
    } else {
        let pairs = state.segments.chunks(2);
        pairs.map(|sides| merge::reduce(group, level, sides, state.nodes, next))
    }
}

/// Reduces the segments that enter level `number`, which counts from 1.
fn merge_level(plan: &Plan, state: State, number: u32) -> State {
    let group = plan.request().group;
    let [level, next] = [number - 1, number].map(|at| &plan.levels()[at as usize]);
    set_level(number);
    let state = state.advance(group, merged(group, state, level, next), next);
    ports::probe_level(plan.request(), state, number);
    state
}

/// From the leaves to the state that enters the root.
fn climb(plan: &Plan, leaves: State) -> State {
    (1..plan.depth()).fold(leaves, |state, number| merge_level(plan, state, number))
}

/// The state that enters the root: two reduced halves, or one from half as many leaves.
pub(crate) fn halves(plan: &Plan, leaves: Array<Array<Token>>) -> State {
    let first = State::on_chain(plan.request().group, leaves, &plan.levels()[0]);
    climb(plan, first)
}

impl Plan {
    /// The number of input wires: three for each letter, unless the letters have exponents.
    pub fn inputs(&self) -> u64 {
        let Request { group, n, .. } = self.request();
        match self.form.given_nodes {
            None => n * Letter::WIRES as u64,
            Some(nodes) => {
                towers::input_wires(group, n as i64, (nodes as i64).into()).value() as u64
            }
        }
    }

    /// The state that enters the first level.
    fn first_state(&self, inputs: Array<Bit>) -> State {
        if let Some(nodes) = self.form.given_nodes {
            return towers::first_state(self, inputs, (nodes as i64).into());
        }
        let leaves = leaves::leaves(self, Letter::read_all(inputs));
        State::on_chain(self.request().group, leaves, &self.levels()[0])
    }

    /// The circuit. Output 0 says that the word is trivial. With a budget there is an output 1,
    /// which says "unknown"; output 0 is then 0. With a budget of rings, the last output says that
    /// this was the first budget to run out.
    pub fn build(&self) -> Circuit {
        let request = self.request();
        build(self.inputs() as i64, |inputs| {
            let first = self.first_state(inputs);
            ports::probe_level(request, first, 0);
            let state = climb(self, first);
            set_level(self.depth());
            let verdict =
                merge::is_trivial(request.group, self.root(), state.segments, state.nodes);
            let reduced = self
                .form
                .reduces
                .then(|| merge_level(self, state, self.depth()));
            let of_segments = reduced.unwrap_or(state).overflow;
            let overflow = of_segments.then(Overflow::of_rings(verdict.out_of_rings));
            output(
                "trivial",
                block("verdict", || verdict.trivial & !overflow.any),
            );
            if request.has_budget() || reduced.is_some() {
                output("unknown", overflow.any);
            }
            if let Some(reduced) = reduced {
                ports::output_word(request.group, reduced);
            }
            if request.rings.is_some() {
                output("out-of-rings", overflow.of_rings);
            }
        })
    }
}
