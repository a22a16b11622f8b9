//! A new power circuit that fits some numbers, with the numbers moved onto it. The paper does this
//! after each of its operations (Lemmas 19 and 20); the tree does it once for each level.
//!
//! It keeps the nodes that the compact markings of the numbers and of the old places mark, and gets
//! a node q^x for each number x that asks for one. Nodes that only dropped nodes mark stay until
//! the next time, which avoids a transitive closure.

use britton_gates::formula::{Array, Bit, Size, any, block, in_next_level};

use super::extend_chains::extend_chains;
use super::route::Route;
use super::update_nodes::{Candidates, update_nodes};
use super::{Capacity, Outline, PowerCircuit};
use crate::digits::Number;
use crate::digits::coding::{decode, encode};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::logic::select::{OneHot, select};
use crate::logic::unary::{Count, pack};

/// The result of [`rebuild`]. If `overflow` is 1, the rest is nonsense.
#[derive(Clone, Copy, Debug)]
pub struct Rebuilt {
    pub nodes: PowerCircuit,
    /// What `nodes` was made from.
    pub outline: Outline,
    /// The numbers, as compact markings on the new nodes.
    pub markings: Array<Marking>,
    /// The node of each number that asked for one.
    pub node_of: Array<OneHot>,
    /// The node of each mark. All other nodes are guards.
    pub marks: Array<OneHot>,
    /// The marks or the nodes are more than the capacity.
    pub overflow: Bit,
}

/// Which old nodes stay: those that are always marked, and those that some marking marks.
fn staying_nodes(markings: Array<Marking>, old_nodes: Size, always_marked: Size) -> Array<Bit> {
    Array::new(old_nodes, |u| {
        let digits = markings.map(|marking| marking.0.at(u));
        let is_marked = any(digits.each(SignedDigit::signs));
        u.above(always_marked).pick(is_marked, Bit::ONE)
    })
}

/// From a choice among the marks to the node of the chosen one, for each of some choices.
///
/// Selecting a node's index and decoding it takes fewer gates than selecting its one-hot row. It
/// takes more layers, but these wires are not on the longest path.
fn nodes_of(choices: Array<OneHot>, node_of_mark: Array<OneHot>, base: i64) -> Array<OneHot> {
    let nodes = node_of_mark.at(0).len();
    let index_of_mark = node_of_mark.map(|node| encode(node, base));
    choices.map(|mark| {
        let index = select(mark.len(), |k| (mark.at(k), index_of_mark.at(k)));
        decode(index, nodes, any(mark))
    })
}

/// Fits a power circuit to n signed numbers on the W nodes `old`, whose lowest chain must reach
/// past `capacity.always_marked`. `demand` says how many terms ask for the node of each number,
/// which is then not negative. A later sum may take the terms of `group_size` consecutive numbers.
///
/// O((n + W)³) gates, in constant depth.
pub fn rebuild(
    old: PowerCircuit,
    numbers: Array<Number>,
    demand: Array<Count>,
    group_size: Size,
    capacity: Capacity,
) -> Rebuilt {
    let n = numbers.len();
    let base = old.places.at(0).base();
    let compacted = numbers.then(old.places).map(compact);
    let stays = block("collect", || {
        staying_nodes(compacted, old.nodes(), capacity.always_marked)
    });
    let candidates = Candidates {
        new: numbers,
        demand,
        group_size,
        old: old.places,
        stays,
    };
    let room = capacity.marks.min(n + old.nodes());
    let merged = update_nodes(candidates, room, capacity.copies);
    let layout = extend_chains(merged.marks, capacity.guards, capacity.nodes);

    block("re-index", || {
        let route = Route::in_two_steps(stays, merged.of_old, layout.node_of);
        let moved = |Marking(digits): Marking| Marking(route.apply(digits));
        let node_of = nodes_of(merged.of_new, layout.node_of, base);
        // This runs beside the first steps of the level that uses the nodes, and counts towards it.
        let outline = in_next_level(|| {
            let places = merged.marks.map(|mark| mark.place);
            let firsts = pack(layout.opens, places, capacity.chains());
            Outline {
                starts: layout.starts,
                firsts: firsts.map(|first| moved(compact(first))),
            }
        });
        Rebuilt {
            nodes: in_next_level(|| outline.filled_in()),
            outline,
            markings: compacted.slice(0, n).map(moved),
            node_of,
            marks: layout.node_of,
            overflow: merged.overflow | layout.overflow,
        }
    })
}
