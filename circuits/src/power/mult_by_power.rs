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

impl Shift {
    /// The shift that takes the place `unit` to 0. The list's exponents are biased numbers as wide
    /// as `unit`, and any digits above those are ignored.
    ///
    /// Each of the n exponents is tested against each of the C chains, in O(n C W) gates.
    pub fn new(scratch: Scratch, unit: Number, nodes: PowerCircuit) -> Shift {
        block("mult-by-power", || {
            let (width, digits, stride) = (nodes.nodes(), unit.width(), scratch.stride);
            let low = nodes.chains.at(0).index.width();
            let tops = Array::new(scratch.slots.len(), |rank| {
                scratch.place(rank, stride - 1).low(digits)
            });
            let raised = |place: Number| add(unit, place.low(digits));
            let windows = (nodes.chains).map(|chain| (raised(chain.first), raised(chain.last)));
            let offsets = Array::new(windows.len(), |c| {
                subtract(nodes.chains.at(c).index, windows.at(c).0.low(low))
            });
            let windows = windows.map(|(first, last)| (first.biased(), last.biased()));
            let lookups = tops.map(|top| {
                let chain = Array::new(windows.len(), |c| {
                    let ((first, last), exists) = (windows.at(c), nodes.chains.at(c).exists);
                    if width.value() >= WIDE && windows.len().value() > 1 {
                        lies_between(top, (first, last), low) & exists
                    } else {
                        all([no_less(top, first), no_less(last, top), exists])
                    }
                });
                let offset = select(chain.len(), |c| (chain.at(c), offsets.at(c)));
                let (has_node, (place_of_one, _)) = (any(chain), windows.at(0));
                Lookup {
                    node: decode(add(top.low(low), offset), width, has_node),
                    has_node,
                    is_whole: no_less(top, place_of_one),
                }
            });
            let next_chain = |node| nodes.starts.at_or(node, Bit::ONE);
            Shift {
                lookups,
                reserved: Array::new(width, |node| {
                    any(each(1, stride, |up| next_chain(node + up)))
                }),
                stride,
            }
        })
    }

    /// Moves a compact sum from the scratch list to the power circuit. O(n W) gates, and depth 6.
    pub fn apply(self, sum: Marking) -> Product {
        block("mult-by-power", || {
            let (stride, width) = (self.stride, self.reserved.len());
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
