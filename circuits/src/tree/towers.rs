//! Inputs with tower exponents (Theorem 61): a reduced power circuit, and letters whose exponents
//! are its nodes.
//!
//! A syllable takes one position for each unit of each digit of its exponent. So every position is
//! still one token, and the tree is the usual one, but general from the first level on.

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, any, at_least, block};

use super::leaves::{Letter, spread_out, tokens};
use super::state::State;
use crate::digits::Digit;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::counting::remainder;
use crate::logic::select::{OneHot, choose, select};
use crate::power::input::{Extended, extend_input, input_capacity, marking_wires, read_successors};
use crate::power::residue::residue;
use crate::{Group, Plan};

/// The successor markings, then for each letter its three bits and one wire for each node.
pub fn input_wires(group: Group, n: i64, nodes: Size) -> Size {
    nodes * marking_wires(group.base(), nodes) + n * (3 + nodes)
}

/// The exponent of a letter, modulo the part of p that does not divide it out.
fn exponent_remainder(group: Group, on: Extended, letter: Letter, node: OneHot) -> Digit {
    let modulus = group.coprime();
    if modulus == 1 {
        return Digit::constant(1, 0);
    }
    let marking = Marking(node.map(|is_marked| SignedDigit::unit(group.base(), is_marked)));
    let scaled = Inputs::from(residue(marking, on.places, on.nodes, modulus)).times(group.p());
    let magnitude = remainder(
        scaled + (letter.low & !any(node)),
        group.p() * (modulus - 1),
        modulus,
    );
    choose(letter.inverse, magnitude.negated(), magnitude)
}

/// The leaves on their first power circuit. Wires that are not of the stated form count as an
/// overflow.
pub fn first_state(plan: &Plan, inputs: Array<Bit>, nodes: Size) -> State {
    let (request, first) = (plan.request(), &plan.levels()[0]);
    let (group, base) = (request.group, request.group.base());
    let (segments, on, malformed) = block("leaves", || {
        let capacity = first.general_capacity();
        let small = capacity.nodes + Size::power(base, capacity.always_marked + 1);
        let on = extend_input(
            read_successors(inputs, base, nodes),
            input_capacity(base, nodes, 1, small),
        );
        let start = nodes * marking_wires(base, nodes);
        let positions = inputs.slice(start, inputs.len() - start).chunks(3 + nodes);
        let segments = positions.map(|wires| {
            let letter = Letter::from(wires);
            let node = wires.slice(3, nodes).masked(letter.low);
            let exponent = select(nodes, |u| (node.at(u), on.places.at(u)));
            let is_scaled = if group.p() == 1 { Bit::ONE } else { any(node) };
            tokens(
                group,
                letter,
                is_scaled,
                exponent,
                exponent_remainder(group, on, letter, node),
            )
        });
        let ambiguous = positions.each(|wires| at_least(2, wires.slice(3, nodes)));
        (segments, on.nodes, any(ambiguous + on.malformed))
    });
    let state = State::on_new_nodes(spread_out(plan, segments), on, first);
    state.or_overflow(malformed)
}
