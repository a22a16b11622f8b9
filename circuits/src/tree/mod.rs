//! The Britton tree: the word problem of G(p,pq), by merging reduced segments in pairs.
//!
//! Each position holds at most one token and never moves. A segment's tokens, read in order, are a
//! Britton-reduced word. A merge only kills tokens, changes their kind and adds to their exponents,
//! which all lie on one power circuit. `docs/circuit.md` has the pictures.

mod epochs;
mod fourth_row;
mod heights;
pub(crate) mod leaves;
pub(crate) mod merge;
mod ring_values;
mod rings;
pub(crate) mod state;

use britton_gates::Circuit;
use britton_gates::formula::{Array, block, build, output, set_level};

use crate::Plan;
use state::State;

/// The state that enters the root: two reduced halves.
fn halves(plan: &Plan, letters: Array<leaves::Letter>) -> State {
    let (group, levels) = (plan.request().group, plan.levels());
    let mut state = State::on_chain(group, leaves::leaves(plan, letters), &levels[0]);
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
        let state = halves(plan, inputs.chunks(3).map(leaves::Letter::from));
        set_level(levels.len() as u32);
        let root = levels.last().expect("a plan has a root");
        let trivial = merge::is_trivial(request.group, root, state.segments, state.nodes);
        output("trivial", block("verdict", || trivial & !state.overflow));
        if request.nodes.is_some() {
            output("unknown", state.overflow);
        }
    })
}
