//! A new power circuit that fits some numbers, with the numbers moved onto it.
//!
//! It keeps the nodes that the compact markings of the numbers and of the old places mark, and gets
//! a node q^x for each number x that asks for one. Nodes that only dropped nodes mark stay until the
//! next time, which avoids a transitive closure.

use britton_gates::formula::{Array, Bit, any, block, in_next_level};

use super::extend_chains::{Layout, extend_chains};
use super::update_nodes::{Copies, update_nodes};
use super::{Chain, PowerCircuit};
use crate::digits::Number;
use crate::digits::addition::{add_short, subtract};
use crate::digits::coding::{decode, encode};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::comparison::no_less;
use crate::logic::counting::counts_before;
use crate::logic::select::{OneHot, select};

/// The size of a power circuit. `docs/capacities.md` proves what each part must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capacity {
    pub nodes: i64,
    /// The most places that get a node for their own sake, not as guards.
    pub marks: i64,
    /// The places up to this one are always marks, and hold the small constants.
    pub always_marked: i64,
    /// The guards above a mark that is wanted once.
    pub guards: i64,
    /// The most further guards that copies of a mark add; at least 1.
    pub copies: i64,
}

impl Capacity {
    /// The fewest nodes that the lowest chain has.
    pub fn lowest_chain(self) -> i64 {
        self.always_marked + 1 + self.guards
    }

    /// The most chains that fit.
    pub fn chains(self) -> i64 {
        1 + (self.nodes - self.lowest_chain()) / (self.guards + 1)
    }
}

/// The result of [`rebuild`]. If `overflow` is 1, the rest is nonsense.
#[derive(Clone, Copy, Debug)]
pub struct Rebuilt {
    pub nodes: PowerCircuit,
    /// The numbers, as compact markings on the new nodes.
    pub markings: Array<Marking>,
    /// The node of each number that asked for one.
    pub node_of: Array<OneHot>,
    pub overflow: Bit,
}

/// The new places on the new nodes. A digit is that of the last old node at or below its place.
fn move_places(layout: Layout, old: PowerCircuit) -> Array<Number> {
    let source = layout.places.map(|place| {
        let reached = old.places.map(|old_place| no_less(place, old_place));
        Array::new(old.nodes(), |u| reached.at(u) & !reached.get(u + 1))
    });
    layout.places.map(|place| {
        Number(source.map(|source| select(old.nodes(), |u| (source.at(u), place.at(u)))))
    })
}

pub(super) fn find_chains(places: Array<Number>, starts: Array<Bit>, count: i64) -> Array<Chain> {
    let (nodes, base) = (places.len(), places.at(0).base());
    let started = counts_before(starts, count + 1);
    Array::new(count, |c| {
        let member = Array::new(nodes, |v| started.at(v + 1).is(c + 1));
        let is_first = Array::new(nodes, |v| member.at(v) & starts.at(v));
        let is_last = Array::new(nodes, |v| member.at(v) & starts.at_or(v + 1, Bit::ONE));
        let (first, index) = (
            select(nodes, |v| (is_first.at(v), places.at(v))),
            encode(is_first, base),
        );
        let last = add_short(first, subtract(encode(is_last, base), index));
        Chain {
            exists: any(is_first),
            first,
            last,
            index,
        }
    })
}

/// Fits a power circuit to signed numbers on `old`, whose lowest chain must reach past
/// `capacity.always_marked`. Each number comes with a wire that asks for a node, and then it is not
/// negative. A later sum may take the nodes of `group_size` consecutive numbers.
pub fn rebuild(
    old: PowerCircuit,
    numbers: Array<(Number, Bit)>,
    group_size: i64,
    capacity: Capacity,
) -> Rebuilt {
    let n = numbers.len();
    let candidates = numbers.map(|number| number.0).then(old.places);
    let compacted = candidates.map(compact);
    let stays = block("collect", || {
        Array::new(old.nodes(), |u| {
            let digits = compacted.map(|marking| marking.0.at(u));
            let marked = any(digits.each(SignedDigit::signs));
            u.above(capacity.always_marked).pick(marked, Bit::ONE)
        })
    });
    let wanted = numbers.map(|number| number.1).then(stays);
    let copies = Copies {
        groups: n / group_size,
        group_size,
        limit: capacity.copies,
    };
    let merged = update_nodes(candidates, wanted, capacity.marks.min(wanted.len()), copies);
    let layout = extend_chains(merged.marks, capacity.guards, capacity.nodes);

    block("re-index", || {
        let (of_numbers, of_old) = (
            merged.mark_of.slice(0, n),
            merged.mark_of.slice(n, old.nodes()),
        );
        let moved = of_old.map(|mark| select(mark.len(), |k| (mark.at(k), layout.node_of.at(k))));
        // By way of the node's index this takes fewer gates, and layers that these wires can spare.
        let node_of = of_numbers.map(|mark| {
            let index = select(mark.len(), |k| (mark.at(k), layout.index_of.at(k)));
            decode(index, capacity.nodes, any(mark))
        });
        let markings = compacted.slice(0, n).map(|Marking(digits)| {
            Marking(Array::new(capacity.nodes, |v| {
                select(old.nodes(), |u| (moved.at(u).at(v), digits.at(u)))
            }))
        });
        // These run beside the first steps of the level that uses the nodes, and count towards it.
        let (places, chains) = in_next_level(|| {
            let places = move_places(layout, old);
            (
                places,
                find_chains(places, layout.starts, capacity.chains()),
            )
        });
        Rebuilt {
            nodes: PowerCircuit {
                places,
                starts: layout.starts,
                chains,
            },
            markings,
            node_of,
            overflow: merged.overflow | layout.overflow,
        }
    })
}
