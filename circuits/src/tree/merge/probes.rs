//! A circuit that outputs the numbers inside its root, for the tests of the capacities.

use britton_gates::Circuit;
use britton_gates::formula::{Array, Bit, build, output};

use super::{Merge, is_trivial};
use crate::Plan;
use crate::digits::Number;
use crate::power::scratch::Key;
use crate::tree::distances::distances;
use crate::tree::halves;
use crate::tree::leaves::{Letter, leaves};

fn output_numbers(name: &str, numbers: Array<Number>) {
    output(name, numbers.map(Number::wires));
}

/// C_n with more outputs. Those for positions list the left side and then the right, each outwards.
pub fn opened_root(plan: &Plan) -> Circuit {
    let group = plan.request().group;
    let level = plan.root();
    build(plan.inputs() as i64, |inputs| {
        let state = halves(plan, leaves(plan, Letter::read_all(inputs)));
        output("overflow", state.overflow.any);
        output_numbers("places", state.nodes.places);

        let merge = Merge::new(group, level, state.segments);
        let tokens = merge.sides.map(|side| side.tokens).flatten();
        let flags = tokens.map(|x| Array::from([x.inverse_b, x.c, x.t, x.unit, x.b, x.negative]));
        output("tokens", flags);
        output_numbers("exponents", tokens.map(|token| token.exponent));
        output_numbers("shifted", merge.shifted.flatten());

        let epochs = merge.epochs(merge.shifted.map(|side| side.map(|_| Bit::ONE)));
        let keys = (epochs.scratch.places()).map(|place| Key::of_place(place, level.place_digits));
        output_numbers("slots", epochs.terms.flatten().map(|term| term.slot));
        output_numbers("scratch epochs", keys.map(|key| key.sum));
        output_numbers("scratch places", keys.map(|key| key.exponent));

        let parities = Array::new(level.turns, |_| Bit::ZERO);
        let found = distances(group, level, merge.sides, merge.shifted, parities);
        output_numbers("distances", found.map(|distance| distance.value));

        let verdict = is_trivial(group, level, state.segments, state.nodes);
        output("trivial", verdict.trivial);
    })
}
