//! A reduced power circuit that arrives on the inputs, and markings on it.
//!
//! It has no guard nodes, so its chains are extended before anything is added (Lemma 20). The new
//! layout is then checked against the successor markings. If it passes, every marking has its true
//! value on it, whatever the wires were; and every reduced power circuit passes.
//! [`crate::Markings`] states the order of the wires.

use britton_gates::formula::{Array, Bit, Size, Wires, all, any, at_least, block, each};

use super::gaps::{before_next, spread};
use super::{Capacity, PowerCircuit};
use crate::digits::addition::subtract_short;
use crate::digits::coding::encode;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::comparison::{greater, no_less};
use crate::digits::{Digit, Number, digit_count, digits_for};
use crate::logic::select::{OneHot, select};
use crate::logic::unary::{Count, pack};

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
    let high = nodes * (guards + 1);
    // The lowest chain adds fewer than 64 nodes to these.
    let always_marked = digits_for(small + high + 64, base) - 1;
    Capacity {
        nodes: always_marked + high,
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

/// Gives each of K nodes `capacity.guards ≥ 2` guards, and fills in the lowest chain. The places up
/// to `capacity.always_marked` must hold the index of every new node, and above them there must be
/// room for K nodes with their guards. O(K² W) gates for W new nodes, in constant depth.
pub fn extend_input(successors: Array<Marking>, capacity: Capacity) -> Extended {
    block("extend-input", || {
        let (count, base) = (successors.len(), successors.at(0).plus().base());
        let (nodes, lowest) = (capacity.nodes, capacity.lowest_chain());
        // Gaps are told apart up to this span. A longer one changes nothing, and rules divide by it.
        let span = match lowest.known() {
            Some(_) => lowest + 1,
            None => (lowest + 1).next_power_of_two(),
        };
        let free = before_next(successors, span);
        let owned = Array::new(count, |u| {
            Array::new(span, |i| {
                let is_high = at_least(-i + lowest, each(0, u, |lower| free.at(lower)));
                free.at(u).at(i) & i.above(capacity.guards).pick(!is_high, Bit::ONE)
            })
        });
        let index = Array::new(count + 1, |u| {
            Count::of(each(0, u, |lower| owned.at(lower)), nodes + 1)
        });
        let node_of = Array::new(count, |u| index.at(u).one_hot(nodes));
        let ends_chain = Array::new(count, |u| {
            any(each(0, span, |i| free.at(u).at(i) & !owned.at(u).at(i)))
        });

        // Place less index is 0 at first, stays the same along a chain, and grows at a gap.
        let places = successors.map(|successor| spread(successor, node_of).value());
        let origins = Array::new(count, |u| {
            subtract_short(places.at(u), encode(node_of.at(u), base))
        });
        let steps_are_right = each(1, count, |u| {
            let (this, lower) = (origins.at(u).biased(), origins.at(u - 1).biased());
            [
                no_less(this, lower),
                !(greater(this, lower) ^ ends_chain.at(u - 1)),
            ]
        });

        let opens = Array::new(count, |u| ends_chain.at_or(u - 1, Bit::ONE));
        let starts = Array::new(nodes, |v| {
            select(count, |u| (node_of.at(u).at(v), opens.at(u)))
        });
        let firsts = pack(opens, places, capacity.chains().min(count));
        Extended {
            nodes: PowerCircuit::of_chains(starts, firsts),
            node_of,
            places,
            malformed: !all(steps_are_right),
        }
    })
}
