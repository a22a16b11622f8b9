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

use britton_gates::Circuit;
use britton_gates::formula::{Array, block, build, output, set_level};

use crate::Plan;
use state::State;

/// The state that enters the root: two reduced halves, or one from half as many leaves.
pub(crate) fn halves(plan: &Plan, leaves: Array<Array<state::Token>>) -> State {
    let (group, levels) = (plan.request().group, plan.levels());
    let mut state = State::on_chain(group, leaves, &levels[0]);
    for (number, pair) in (1..).zip(levels.windows(2)) {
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

/// Builds C_n.
pub fn word_problem(plan: &Plan) -> Circuit {
    let (request, levels) = (plan.request(), plan.levels());
    build(3 * request.n as i64, |inputs| {
        let letters = inputs.chunks(3).map(leaves::Letter::from);
        let state = halves(plan, leaves::leaves(plan, letters));
        set_level(levels.len() as u32);
        let trivial = merge::is_trivial(request.group, plan.root(), state.segments, state.nodes);
        output("trivial", block("verdict", || trivial & !state.overflow));
        if request.nodes.is_some() {
            output("unknown", state.overflow);
        }
    })
}
