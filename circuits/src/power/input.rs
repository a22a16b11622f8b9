//! A reduced power circuit that arrives on the inputs, and markings on it.
//!
//! It has no guard nodes, so its chains are extended before anything is added (Lemma 20). The new
//! layout is then checked against the successor markings. If it passes, every marking has its true
//! value on it, whatever the wires were; and every reduced power circuit passes.
//! [`crate::Markings`] states the order of the wires.

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, all, any, at_least, block, each};

use super::gaps::{before_next, spread};
use super::{Capacity, PowerCircuit};
use crate::digits::addition::subtract_short;
use crate::digits::coding::encode;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::comparison::{greater, no_less};
use crate::digits::{Digit, Number, digit_count, digits_for};
use crate::logic::select::{OneHot, select};
use crate::logic::unary::{Count, pack};

/// The always-marked places must hold the index of every node, and they are nodes themselves. So many
/// nodes are counted for them, before their number is known.
///
/// Within the limits on known sizes there are fewer. In a schema there are O(L) of them, but the rest
/// of the count is a constant times 2^L plus O(L), and lies far enough below the next power of q.
pub const ALWAYS_MARKED_ALLOWANCE: i64 = 64;

/// The wires of one marking on so many nodes.
pub fn marking_wires(base: i64, nodes: Size) -> Size {
    2 * (base - 1) * nodes
}

/// The digit on these wires: the number of 1s on the first q − 1, less that on the other q − 1.
pub fn read_digit(wires: Array<Bit>, base: i64) -> SignedDigit {
    SignedDigit {
        plus: Digit(wires.slice(0, base - 1)),
        minus: Digit(wires.slice(base - 1, base - 1)),
    }
}

/// The marking whose digits follow each other on these wires.
pub fn read_marking(wires: Array<Bit>, base: i64) -> Marking {
    let digits = wires.chunks(2 * (base - 1));
    Marking(digits.map(|wires| read_digit(wires, base)))
}

/// The inverse of [`read_marking`], with an axis for the nodes.
pub fn write_marking(marking: Marking) -> Array<Array<Bit>> {
    marking.0.map(|digit| digit.plus.0.then(digit.minus.0))
}

/// The successor markings on the first inputs. Digits on a node itself or above it are not read.
pub fn read_successors(inputs: Array<Bit>, base: i64, nodes: Size) -> Array<Marking> {
    let wires = marking_wires(base, nodes);
    Array::new(nodes, |u| {
        let Marking(digits) = read_marking(inputs.slice(u * wires, wires), base);
        Marking(Array::new(nodes, |w| {
            w.below(u).pick(digits.at(w), digits.at(w).zeroed())
        }))
    })
}

/// The capacity that always suffices for [`extend_input`], if a sum takes at most `summands`
/// markings and one constant, which is at most `small` plus the new number of nodes.
pub fn input_capacity(base: i64, nodes: Size, summands: i64, small: Size) -> Capacity {
    let guards = digit_count(summands, base) + 1;
    let with_guards = nodes * (guards + 1);
    let largest_constant = small + with_guards + ALWAYS_MARKED_ALLOWANCE;
    let always_marked = digits_for(largest_constant, base) - 1;
    Capacity {
        nodes: always_marked + with_guards,
        marks: always_marked + nodes,
        always_marked,
        guards,
        copies: 1.into(),
    }
}

/// The result of [`extend_input`]. If `malformed` is 1, the rest is nonsense.
#[derive(Clone, Copy, Debug)]
pub struct Extended {
    /// The power circuit with its guards.
    pub nodes: PowerCircuit,
    /// Where each given node stands in it.
    pub node_of: Array<OneHot>,
    /// The place of each given node.
    pub places: Array<Number>,
    /// The given nodes are not a reduced power circuit, and it matters.
    pub malformed: Bit,
}

impl Extended {
    /// A marking on the given nodes, as a number on the new ones. It need not be compact.
    pub fn number(self, marking: Marking) -> Number {
        block("extend-input", || spread(marking, self.node_of).value())
    }
}

/// Where the given nodes stand among the new ones.
struct Placement {
    /// The new index of each given node.
    node_of: Array<OneHot>,
    /// For each given node, whether its guards end short of the next one.
    ends_chain: Array<Bit>,
}

impl Placement {
    /// Each given node owns itself and its guards, up to the next given node. It also owns all
    /// further places up to there that the lowest chain needs.
    fn new(successors: Array<Marking>, capacity: Capacity) -> Placement {
        let count = successors.len();
        let lowest_chain = capacity.lowest_chain();
        // Gaps are told apart up to this span. A longer one changes nothing, so a span with no value
        // is rounded up to a power of two, by which rules can divide.
        let mut span = lowest_chain + 1;
        if span.known().is_none() {
            span = span.next_power_of_two();
        }
        let is_free = before_next(successors, span);
        let owned = Array::new(count, |u| {
            Array::new(span, |i| {
                let places_below = each(0, u, |lower| is_free.at(lower));
                let is_past_lowest_chain = at_least(-i + lowest_chain, places_below);
                let is_wanted = i
                    .above(capacity.guards)
                    .pick(!is_past_lowest_chain, Bit::ONE);
                is_free.at(u).at(i) & is_wanted
            })
        });
        let index = Array::new(count + 1, |u| {
            Count::of(each(0, u, |lower| owned.at(lower)), capacity.nodes + 1)
        });
        Placement {
            node_of: Array::new(count, |u| index.at(u).one_hot(capacity.nodes)),
            ends_chain: Array::new(count, |u| {
                any(each(0, span, |i| is_free.at(u).at(i) & !owned.at(u).at(i)))
            }),
        }
    }

    /// Wires that are all 1 if the given nodes have these places. A node's place less its index is 0
    /// at first, stays the same along a chain, and grows at a gap.
    fn agrees_with(&self, places: Array<Number>) -> Inputs {
        let origins = Array::new(places.len(), |u| {
            let place = places.at(u);
            subtract_short(place, encode(self.node_of.at(u), place.base()))
        });
        each(1, places.len(), |u| {
            let (this, lower) = (origins.at(u).biased(), origins.at(u - 1).biased());
            let never_falls = no_less(this, lower);
            let grows_at_gaps = !(greater(this, lower) ^ self.ends_chain.at(u - 1));
            [never_falls, grows_at_gaps]
        })
    }
}

/// Gives each of K nodes `capacity.guards ≥ 2` guards, and fills in the lowest chain. The places up
/// to `capacity.always_marked` must hold the index of every new node, and above them there must be
/// room for K nodes with their guards. O(K² W) gates for W new nodes, in constant depth.
pub fn extend_input(successors: Array<Marking>, capacity: Capacity) -> Extended {
    block("extend-input", || {
        let count = successors.len();
        let placement = Placement::new(successors, capacity);
        let node_of = placement.node_of;
        let places = successors.map(|successor| spread(successor, node_of).value());
        let checks = placement.agrees_with(places);

        let opens = Array::new(count, |u| placement.ends_chain.at_or(u - 1, Bit::ONE));
        let starts = Array::new(capacity.nodes, |v| {
            select(count, |u| (node_of.at(u).at(v), opens.at(u)))
        });
        let firsts = pack(opens, places, capacity.chains().min(count));
        Extended {
            nodes: PowerCircuit::of_chains(starts, firsts),
            node_of,
            places,
            malformed: !all(checks),
        }
    })
}
