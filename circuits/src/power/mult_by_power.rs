//! MultByPower (Lemma 22): a sum on a scratch list, times a power of q, as a marking on a power
//! circuit.
//!
//! Each digit moves to the node whose place is the digit's own place plus the shift. The slots are
//! compared with the two ends of each chain, not with every node: within a chain, index and place
//! differ by a constant, which the low digits tell.
//!
//! Only the top slot of each rank is looked up, and the slots below it go to the nodes below its
//! node. This is right for every node but the top `stride − 1` of a chain, so those are reserved.

use britton_gates::formula::{Array, Bit, Index, all, any, block, each};

use super::PowerCircuit;
use super::scratch::Scratch;
use crate::digits::Number;
use crate::digits::addition::{add, subtract};
use crate::digits::coding::decode;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::comparison::{lies_between, no_less};
use crate::logic::select::{OneHot, select};

/// From so many nodes on, tests for equality find a chain in fewer gates than comparisons do.
const WIDE: i64 = 40;

/// Where the top slot of one rank goes.
#[derive(Clone, Copy, Debug)]
struct Lookup {
    node: OneHot,
    has_node: Bit,
    /// Its new place is not negative.
    is_whole: Bit,
}
britton_gates::wires!(Lookup {
    node,
    has_node,
    is_whole
});

/// Where the slots of a scratch list go under one shift.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    /// By rank.
    lookups: Array<Lookup>,
    /// The nodes at the top of each chain, which no digit may take.
    reserved: Array<Bit>,
    stride: i64,
}

/// The result of [`Shift::apply`].
#[derive(Clone, Copy, Debug)]
pub struct Product {
    /// The product, unless `astray` is 1.
    pub marking: Marking,
    /// Some digit has no node, or a reserved one.
    pub astray: Bit,
    /// The product is not an integer.
    pub is_fraction: Bit,
}

/// The places that a chain takes in, before the shift. Both ends are biased, and belong to it.
#[derive(Clone, Copy, Debug)]
struct Window {
    first: Number,
    last: Number,
}
britton_gates::wires!(Window { first, last });

/// The chains of a power circuit, moved to meet the places of a scratch list.
struct Windows {
    nodes: PowerCircuit,
    by_chain: Array<Window>,
    /// For each chain, a node's index less its place on the list, in the digits of an index.
    offsets: Array<Number>,
}

impl Windows {
    /// The windows in which the place `unit` goes to the node with the value 1.
    fn new(unit: Number, nodes: PowerCircuit) -> Windows {
        let raised = |place: Number| add(unit, place.low(unit.width()));
        let unbiased = nodes.chains.map(|chain| Window {
            first: raised(chain.first),
            last: raised(chain.last),
        });
        let offsets = Array::new(unbiased.len(), |c| {
            let index = nodes.chains.at(c).index;
            subtract(index, unbiased.at(c).first.low(index.width()))
        });
        let by_chain = unbiased.map(|Window { first, last }| Window {
            first: first.biased(),
            last: last.biased(),
        });
        Windows {
            nodes,
            by_chain,
            offsets,
        }
    }

    /// The node to which a biased place of the list goes.
    fn look_up(&self, place: Number) -> Lookup {
        let chains = self.nodes.chains;
        let width = self.nodes.nodes();
        let index_digits = chains.at(0).index.width();
        let tests_equality = width.value() >= WIDE && chains.len().value() > 1;
        let in_chain = Array::new(chains.len(), |c| {
            let Window { first, last } = self.by_chain.at(c);
            let exists = chains.at(c).exists;
            if tests_equality {
                lies_between(place, first, last, index_digits) & exists
            } else {
                all([no_less(place, first), no_less(last, place), exists])
            }
        });
        let offset = select(chains.len(), |c| (in_chain.at(c), self.offsets.at(c)));
        let has_node = any(in_chain);
        let place_of_one = self.by_chain.at(0).first;
        Lookup {
            node: decode(add(place.low(index_digits), offset), width, has_node),
            has_node,
            is_whole: no_less(place, place_of_one),
        }
    }
}

impl Shift {
    /// The shift that takes the place `unit` to 0. The list's exponents are biased numbers as wide
    /// as `unit`, and any digits above those are ignored.
    ///
    /// Each of the n exponents is tested against each of the C chains, in O(n C W) gates and
    /// constant depth.
    pub fn new(scratch: Scratch, unit: Number, nodes: PowerCircuit) -> Shift {
        block("mult-by-power", || {
            let stride = scratch.stride;
            let top_slots = Array::new(scratch.slots.len(), |rank| {
                scratch.place(rank, stride - 1).low(unit.width())
            });
            let windows = Windows::new(unit, nodes);
            let starts_chain = |node| nodes.starts.at_or(node, Bit::ONE);
            Shift {
                lookups: top_slots.map(|place| windows.look_up(place)),
                reserved: Array::new(nodes.nodes(), |node| {
                    any(each(1, stride, |up| starts_chain(node + up)))
                }),
                stride,
            }
        })
    }

    /// Moves a compact sum from the scratch list to the power circuit. O(n W) gates, and depth 6.
    pub fn apply(self, sum: Marking) -> Product {
        block("mult-by-power", || {
            let stride = self.stride;
            let width = self.reserved.len();
            let ranks = sum.0.chunks(stride).map(|slots| slots.reversed());

            let is_used = ranks.map(|slots| any(slots.each(SignedDigit::signs)));
            let used_but_not = |good: fn(Lookup) -> Bit| {
                each(0, ranks.len(), |k| {
                    is_used.at(k) & !good(self.lookups.at(k))
                })
            };

            // Element [v][d] is the digit that belongs d nodes below node v.
            let under = Array::new(width, |v| {
                select(ranks.len(), |k| {
                    (self.lookups.at(k).node.at(v), ranks.at(k))
                })
            });
            let digit_at = |node: Index| {
                Array::new(stride, |d| under.map(|slots| slots.at(d)).get(d + node)).columns(any)
            };
            let marking = Array::new(width, digit_at);
            let below_zero =
                any(Array::new(stride - 1, |down| digit_at(-down - 1)).each(SignedDigit::signs));
            let on_reserved = each(0, width, |v| {
                marking.at(v).is_nonzero() & self.reserved.at(v)
            });
            Product {
                marking: Marking(marking),
                astray: any(used_but_not(|rank| rank.has_node) + on_reserved + below_zero),
                is_fraction: any(used_but_not(|rank| rank.is_whole) + below_zero),
            }
        })
    }
}
