//! The Britton tree: the word problem of G(p,pq), by merging reduced segments in pairs.
//!
//! Each position holds at most one token and never moves. A segment's tokens, read in order, are a
//! Britton-reduced word. A merge only kills tokens, changes their kind and adds to their exponents,
//! which all lie on one power circuit. `docs/circuit.md` has the pictures.

mod epochs;
mod fourth_row;
pub(crate) mod heights;
pub(crate) mod leaves;
pub(crate) mod merge;
mod ring_values;
mod rings;
pub(crate) mod state;
mod towers;

use britton_gates::Circuit;
use britton_gates::formula::{Array, block, build, output, set_level};

use crate::Plan;
use state::State;

/// Merges the segments in pairs, up to the state that enters the plan's last level.
fn climb(plan: &Plan, mut state: State) -> State {
    let group = plan.request().group;
    for (number, pair) in (1..).zip(plan.levels().windows(2)) {
        set_level(number);
        let merged = state
            .segments
            .chunks(2)
            .map(|sides| merge::reduce(group, &pair[0], sides, state.nodes, &pair[1]));
        state = state.advance(group, merged, &pair[1]);
        state.probe(number);
    }
    state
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
    let inputs = match plan.form.given_nodes {
        None => 3 * request.n as i64,
        Some(nodes) => towers::input_wires(request.group, request.n as i64, nodes as i64),
    };
    build(inputs, |inputs| {
        let state = match plan.form.given_nodes {
            None => halves(
                plan,
                leaves::leaves(plan, inputs.chunks(3).map(leaves::Letter::from)),
            ),
            Some(nodes) => climb(plan, towers::first_state(plan, inputs, nodes as i64)),
        };
        if plan.form.reduces {
            block("result", || state.output());
        } else {
            set_level(plan.levels().len() as u32);
            let trivial =
                merge::is_trivial(request.group, plan.root(), state.segments, state.nodes);
            output("trivial", block("verdict", || trivial & !state.overflow));
        }
        if request.nodes.is_some() {
            output("unknown", state.overflow);
        }
    })
}
