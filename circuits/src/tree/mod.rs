//! The Britton tree: the word problem of G(p,pq), by merging reduced segments in pairs.
//!
//! Each position holds at most one token and never moves. A segment's tokens, read in order, are a
//! Britton-reduced word. A merge only kills tokens, changes their kind and adds to their exponents,
//! which all lie on one power circuit. `docs/circuit.md` has the pictures.

mod epochs;
mod fourth_row;
mod height_sums;
pub(crate) mod heights;
pub(crate) mod leaves;
pub(crate) mod merge;
mod ring_values;
mod rings;
pub(crate) mod state;
pub mod towers;

use britton_gates::Circuit;
use britton_gates::formula::{Array, block, build, output, set_level};

use crate::Plan;
use state::State;

/// Merges the segments that enter level `number`, which counts from 1.
fn merge_level(plan: &Plan, state: State, number: u32) -> State {
    let (group, levels) = (plan.request().group, &plan.levels()[number as usize - 1..]);
    set_level(number);
    let pairs = state.segments.chunks(2);
    let merged =
        pairs.map(|sides| merge::reduce(group, &levels[0], sides, state.nodes, &levels[1]));
    let state = state.advance(group, merged, &levels[1]);
    state.probe(number);
    state
}

/// From the leaves to the state that enters the root.
fn climb(plan: &Plan, leaves: State) -> State {
    (1..plan.depth()).fold(leaves, |state, number| merge_level(plan, state, number))
}

/// The state that enters the root: two reduced halves, or one from half as many leaves.
pub(crate) fn halves(plan: &Plan, leaves: Array<Array<state::Token>>) -> State {
    climb(
        plan,
        State::on_chain(plan.request().group, leaves, &plan.levels()[0]),
    )
}

/// Builds the circuit of a plan.
pub fn word_problem(plan: &Plan) -> Circuit {
    let request = plan.request();
    build(plan.inputs() as i64, |inputs| {
        let state = match plan.form.given_nodes {
            None => halves(
                plan,
                leaves::leaves(plan, inputs.chunks(3).map(leaves::Letter::from)),
            ),
            Some(nodes) => climb(plan, towers::first_state(plan, inputs, nodes as i64)),
        };
        set_level(plan.depth());
        let trivial = merge::is_trivial(request.group, plan.root(), state.segments, state.nodes);
        let reduced = plan
            .form
            .reduces
            .then(|| merge_level(plan, state, plan.depth()));
        let unknown = reduced.unwrap_or(state).overflow;
        output("trivial", block("verdict", || trivial & !unknown));
        if request.nodes.is_some() || reduced.is_some() {
            output("unknown", unknown);
        }
        if let Some(reduced) = reduced {
            block("result", || reduced.output());
        }
    })
}
