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

/// Where the slots of a scratch list go under one shift.
#[derive(Clone, Copy, Debug)]
pub struct Shift {
    /// For each rank, the node of its top slot, if there is one.
    node: Array<OneHot>,
    has_node: Array<Bit>,
    /// The top slot's new place is not negative.
    is_whole: Array<Bit>,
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
    /// Each exponent is tested against each chain.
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
            let found = tops.map(|top| {
                let chain = Array::new(windows.len(), |c| {
                    let ((first, last), exists) = (windows.at(c), nodes.chains.at(c).exists);
                    if width >= WIDE && windows.len() > 1 {
                        lies_between(top, (first, last), low) & exists
                    } else {
                        all([no_less(top, first), no_less(last, top), exists])
                    }
                });
                let index = add(
                    top.low(low),
                    select(chain.len(), |c| (chain.at(c), offsets.at(c))),
                );
                let has_node = any(chain);
                (
                    decode(index, width, has_node),
                    (has_node, no_less(top, windows.at(0).0)),
                )
            });
            let next_chain = |node| nodes.starts.at_or(node, Bit::ONE);
            Shift {
                node: found.map(|found| found.0),
                has_node: found.map(|found| found.1.0),
                is_whole: found.map(|found| found.1.1),
                reserved: Array::new(width, |node| {
                    any(each(1, stride, |up| next_chain(node + up)))
                }),
                stride,
            }
        })
    }

    /// Moves a compact sum from the scratch list to the power circuit.
    pub fn apply(self, sum: Marking) -> Product {
        block("mult-by-power", || {
            let (stride, width) = (self.stride, self.reserved.len());
            let ranks = sum.0.chunks(stride).map(|slots| slots.reversed());

            let is_used = ranks.map(|slots| any(slots.each(SignedDigit::signs)));
            let used_but_not =
                |good: Array<Bit>| each(0, ranks.len(), |k| is_used.at(k) & !good.at(k));

            // Element [v][d] is the digit that belongs d nodes below node v.
            let under = Array::new(width, |v| {
                select(ranks.len(), |k| (self.node.at(k).at(v), ranks.at(k)))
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
                astray: any(used_but_not(self.has_node) + on_reserved + below_zero),
                is_fraction: any(used_but_not(self.is_whole) + below_zero),
            }
        })
    }
}
