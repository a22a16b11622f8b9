//! Inputs with tower exponents (Theorem 61): a reduced power circuit, and letters whose exponents
//! are its nodes.
//!
//! A syllable takes one position for each unit of each digit of its exponent. So every position is
//! still one token, and the tree is the usual one, but general from the first level on.

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, any, at_least, block};

use super::leaves::{Letter, spread_out, tokens};
use super::overflow::Overflow;
use super::state::State;
use super::token::Token;
use crate::digits::Digit;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::counting::remainder;
use crate::logic::select::{OneHot, choose, select};
use crate::power::input::{Extended, extend_input, input_capacity, marking_wires, read_successors};
use crate::power::residue::residue;
use crate::{Group, Level, Plan};

/// The number of inputs: the successor markings, then for each letter its three bits and one wire for
/// each node.
pub fn input_wires(group: Group, n: i64, nodes: Size) -> Size {
    nodes * marking_wires(group.base(), nodes) + n * (Letter::WIRES + nodes)
}

/// The exponent of a letter, modulo the part of p that does not divide it out.
fn exponent_remainder(group: Group, given: Extended, letter: Letter, node: OneHot) -> Digit {
    let modulus = group.coprime();
    if modulus == 1 {
        return Digit::empty();
    }
    let marking = Marking(node.map(|is_marked| SignedDigit::unit(group.base(), is_marked)));
    let scaled =
        Inputs::from(residue(marking, given.places, given.nodes, modulus)).times(group.p());
    // A letter a or t without a node has the exponent ±1.
    let is_single = letter.low & !any(node);
    let magnitude = remainder(scaled + is_single, group.p() * (modulus - 1), modulus);
    choose(letter.inverse, magnitude.negated(), magnitude)
}

/// The given power circuit with its guards. Its lowest chain supplies all the places that the first
/// level always marks: see "Towers on the input" in `docs/theory/capacities.md`.
fn given_nodes(group: Group, first: &Level, inputs: Array<Bit>, nodes: Size) -> Extended {
    let base = group.base();
    let capacity = first.general_capacity();
    let small = capacity.nodes + Size::power(base, capacity.always_marked + 1);
    let successors = read_successors(inputs, base, nodes);
    extend_input(successors, input_capacity(base, nodes, 1, small))
}

/// A letter as a segment. `chosen` says which of the given nodes is its exponent.
fn leaf(group: Group, given: Extended, letter: Letter, chosen: OneHot) -> Array<Token> {
    // Only a and t have exponents.
    let node = chosen.masked(letter.low);
    let exponent = select(node.len(), |u| (node.at(u), given.places.at(u)));
    let is_scaled = if group.p() == 1 { Bit::ONE } else { any(node) };
    let remainder = exponent_remainder(group, given, letter, node);
    tokens(group, letter, is_scaled, exponent, remainder)
}

/// The n leaves on their first power circuit, from the inputs with K given nodes. Wires that are not
/// of the stated form count as an overflow. O((n + K + W)³) gates for a first level of W nodes, in
/// constant depth.
pub fn first_state(plan: &Plan, inputs: Array<Bit>, nodes: Size) -> State {
    let group = plan.request().group;
    let first = &plan.levels()[0];
    let start = nodes * marking_wires(group.base(), nodes);
    let letters = inputs
        .slice(start, inputs.len() - start)
        .chunks(Letter::WIRES + nodes);
    let chosen_node = |wires: Array<Bit>| wires.slice(Letter::WIRES, nodes);

    let given = block("leaves", || given_nodes(group, first, inputs, nodes));
    let segments = block("leaves", || {
        letters.map(|wires| leaf(group, given, Letter::from(wires), chosen_node(wires)))
    });
    let malformed = block("leaves", || {
        let has_two_nodes = letters.each(|wires| at_least(2, chosen_node(wires)));
        any(has_two_nodes + given.malformed)
    });
    let state = State::on_new_nodes(spread_out(plan, segments), given.nodes, first);
    state.after(Overflow::of_nodes(malformed))
}
