//! Reduced power circuits (Definition 13), and the paper's operations on them.
//!
//! The nodes are powers q^x with x ≥ 0, in ascending order, and x is the node's *place*. A maximal
//! run of consecutive places is a *chain*. Every chain ends in guard nodes, enough of them that the
//! terms of any sum that fall into the chain add up to less than it holds.
//!
//! A marking can then be handled as an ordinary signed [`Number`] with one digit for each node.
//! The top digit of a chain is 0 or q − 1 and stands for all digits up to the next chain, so a
//! carry crosses the gap exactly if it crosses that digit. The paper's Addition (Lemma 21) is thus
//! plain iterated addition, its Comparison (Lemma 16) is plain comparison, and the compact form of
//! the number is the compact marking. The lowest chain starts at place 0, so small constants look
//! as usual.

pub mod extend_chains;
pub mod gaps;
pub mod input;
pub mod mult_by_power;
pub mod powers;
pub mod rebuild;
pub mod residue;
mod route;
pub mod scratch;
pub mod update_nodes;

use britton_gates::formula::{Array, Bit, Index, Size, any};

use crate::digits::addition::{add_short, subtract, subtract_short};
use crate::digits::coding::encode;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::{Number, digits_for};
use crate::logic::select::select;
use crate::logic::unary::counts_before;

/// The size of a power circuit. `docs/theory/capacities.md` proves what each part must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Capacity {
    /// W, the number of nodes.
    pub nodes: Size,
    /// The most places that get a node for their own sake, not as guards.
    pub marks: Size,
    /// The places up to this one are always marks, and hold the small constants.
    pub always_marked: Size,
    /// The guards above a mark that is wanted once.
    pub guards: i64,
    /// The most further guards that copies of a mark add; at least 1.
    pub copies: Size,
}

impl Capacity {
    /// The fewest nodes that the lowest chain has.
    pub fn lowest_chain(self) -> Size {
        self.always_marked + 1 + self.guards
    }

    /// The most chains that fit.
    pub fn chains(self) -> Size {
        1 + (self.nodes - self.lowest_chain()) / (self.guards + 1)
    }
}

/// A maximal chain (Definition 15).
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

/// The least that describes a reduced power circuit.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    /// Which nodes start a chain.
    pub starts: Array<Bit>,
    /// The place of each chain's lowest node.
    pub firsts: Array<Marking>,
}

impl Outline {
    /// The outline of the constant chain 1, q, q², …
    pub fn chain(base: i64, nodes: Size) -> Outline {
        let zero = Marking(Array::new(nodes, |_| SignedDigit::unit(base, Bit::ZERO)));
        Outline {
            starts: Array::new(nodes, |node| node.below(1).into()),
            firsts: [zero].into(),
        }
    }

    /// The power circuit, with the places of all its nodes.
    pub fn filled_in(self) -> PowerCircuit {
        PowerCircuit::of_chains(self.starts, self.firsts.map(Marking::value))
    }
}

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
    pub fn chain(base: i64, nodes: Size) -> PowerCircuit {
        let place = |value: Index| Number::constant(base, nodes, value);
        let index = Number::constant(base, digits_for(nodes - 1, base).max(1), 0);
        let chain = Chain {
            exists: Bit::ONE,
            first: place(0.into()),
            last: place((nodes - 1).into()),
            index,
        };
        PowerCircuit {
            places: Array::new(nodes, place),
            starts: Outline::chain(base, nodes).starts,
            chains: [chain].into(),
        }
    }

    /// The power circuit of W nodes whose C chains begin at the nodes `starts`, with the places
    /// `firsts`. O(C W²) gates, in constant depth.
    fn of_chains(starts: Array<Bit>, firsts: Array<Number>) -> PowerCircuit {
        let nodes = starts.len();
        let base = firsts.at(0).base();
        // Node v is a member of chain c if c + 1 chains have started up to it.
        let started = counts_before(starts, firsts.len() + 1);
        let members = Array::new(firsts.len(), |c| {
            Array::new(nodes, |v| started.at(v + 1).is(c + 1))
        });
        let chains = Array::new(firsts.len(), |c| {
            let member = members.at(c);
            let first = firsts.at(c);
            let is_first = Array::new(nodes, |v| member.at(v) & starts.at(v));
            let is_last = Array::new(nodes, |v| member.at(v) & starts.at_or(v + 1, Bit::ONE));
            let index = encode(is_first, base);
            Chain {
                exists: any(is_first),
                first,
                last: add_short(first, subtract(encode(is_last, base), index)),
                index,
            }
        });
        // Along a chain, place less index stays the same.
        let origins = chains.map(|chain| subtract_short(chain.first, chain.index));
        let places = Array::new(nodes, |v| {
            let origin = select(chains.len(), |c| (members.at(c).at(v), origins.at(c)));
            let index = Number::constant(base, digits_for(nodes - 1, base), v);
            add_short(origin, index)
        });
        PowerCircuit {
            places,
            starts,
            chains,
        }
    }

    /// The number of nodes, which is the width of every marking.
    pub fn nodes(self) -> Size {
        self.places.len()
    }
}
