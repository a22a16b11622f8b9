//! Reduced power circuits, and the paper's operations on them.
//!
//! The nodes are powers q^x with x ≥ 0, in ascending order, and x is the node's *place*. A maximal
//! run of consecutive places is a *chain*. Every chain ends in guard nodes, enough of them that the
//! terms of any sum that fall into the chain add up to less than it holds.
//!
//! A marking can then be handled as an ordinary signed [`Number`] with one digit for each node.
//! The top digit of a chain is 0 or q − 1 and stands for all digits up to the next chain, so a carry
//! crosses the gap exactly if it crosses that digit. The paper's Addition is thus plain iterated
//! addition, its Comparison is plain comparison, and the compact form of the number is the compact
//! marking. The lowest chain starts at place 0, so small constants look as usual.

pub mod extend_chains;
pub mod gaps;
pub mod input;
pub mod mult_by_power;
pub mod powers;
pub mod rebuild;
pub mod residue;
pub mod scratch;
pub mod update_nodes;

use britton_gates::formula::{Array, Bit, Index};

use crate::digits::{Number, digit_count};

/// A maximal chain.
#[derive(Clone, Copy, Debug)]
pub struct Chain {
    pub exists: Bit,
    /// The place of its lowest node.
    pub first: Number,
    /// The place of its highest node.
    pub last: Number,
    /// The index of its lowest node, in just enough digits for any index.
    pub index: Number,
}
britton_gates::wires!(Chain {
    exists,
    first,
    last,
    index
});

/// A reduced power circuit.
#[derive(Clone, Copy, Debug)]
pub struct PowerCircuit {
    /// Each node's place, which is the value of its successor marking.
    pub places: Array<Number>,
    /// Which nodes start a chain.
    pub starts: Array<Bit>,
    /// The chains, in ascending order. The first always exists.
    pub chains: Array<Chain>,
}

impl PowerCircuit {
    /// The constant chain 1, q, q², …, on which markings are numbers in base q.
    pub fn chain(base: i64, nodes: i64) -> PowerCircuit {
        let place = |value: Index| Number::constant(base, nodes, value);
        let index = Number::constant(base, digit_count(nodes - 1, base).max(1), 0);
        let chain = Chain {
            exists: Bit::ONE,
            first: place(0.into()),
            last: place((nodes - 1).into()),
            index,
        };
        PowerCircuit {
            places: Array::new(nodes, place),
            starts: Array::new(nodes, |node| node.below(1).into()),
            chains: [chain].into(),
        }
    }

    /// The number of nodes, which is the width of every marking.
    pub fn nodes(self) -> i64 {
        self.places.len()
    }
}
