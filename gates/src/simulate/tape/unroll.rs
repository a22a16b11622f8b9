//! From a plan to a network. Each node is evaluated once, with signals of the network in place of
//! values, so that its operations become gates.

use std::ops::Range;

use super::net::gate::{ONE, Signal, ZERO, not_if};
use super::net::{Arity, Net};
use super::tiles::Tiles;
use crate::simulate::plan::wire::Wire;
use crate::simulate::plan::{MOST_FACTORS, Node, Operation, Outcome, Plan, Sweep, Term, Threshold};

/// The gates for each input of an OR: one to add it, and an AND for those that are products.
const GATES_PER_OR_INPUT: f64 = 1.5;
/// The gates for each input of a count: the sum and the carry of one adder.
const GATES_PER_COUNTED_INPUT: f64 = 2.0;
/// The gates for each threshold. Neighbours share most of their comparisons.
const GATES_PER_THRESHOLD: f64 = 2.0;

/// So many multiplexers are made side by side. Their partial results take half the registers of AVX2.
const SIDE_BY_SIDE: usize = 8;

/// The factors of an input. Those that it does not need are 1.
type Product = [Signal; MOST_FACTORS];

/// Roughly the number of gates that unrolling makes, or infinity for a plan with an oracle.
pub fn work(plan: &Plan) -> f64 {
    let of_node = |node: &Node| {
        let reads: f64 = Sweep::new(node, None).reads(node).sum();
        match node.operation {
            Operation::Input | Operation::Or => GATES_PER_OR_INPUT * reads + node.gates(),
            Operation::Count(_) => {
                GATES_PER_COUNTED_INPUT * reads + GATES_PER_THRESHOLD * node.gates()
            }
            Operation::FreeGroup => f64::INFINITY,
        }
    };
    plan.nodes.iter().map(of_node).sum()
}

/// The network whose outputs are the wires of the plan's ports.
pub fn unroll(plan: &Plan, arity: Arity) -> Net {
    let mut net = Net::new(plan.inputs(), arity);
    let strides: Vec<_> = plan.nodes.iter().map(|node| strides(&node.shape)).collect();
    let mut signals: Vec<Vec<Signal>> = Vec::new();
    for node in &plan.nodes {
        let unroller = Unroller {
            node,
            sweep: Sweep::new(node, None),
            earlier: &signals,
            strides: &strides,
        };
        signals.push(match &node.operation {
            Operation::Input => (0..plan.inputs()).map(Net::input).collect(),
            Operation::Or => unroller.ors(&mut net),
            Operation::Count(threshold) => unroller.counts(&mut net, threshold),
            Operation::FreeGroup => unreachable!("`work` rules out the oracle"),
        });
    }
    net.outputs = signals[plan.first_port()..].concat();
    net
}

/// How far apart the gates of a box lie along each axis, if the last axis is the fastest.
fn strides(shape: &[i64]) -> Vec<i64> {
    let tails = (1..=shape.len()).map(|axis| shape[axis..].iter().product());
    tails.collect()
}

/// Makes the signals of one node.
struct Unroller<'a> {
    node: &'a Node,
    sweep: Sweep,
    /// The signals of each earlier node.
    earlier: &'a [Vec<Signal>],
    /// The strides of each node.
    strides: &'a [Vec<i64>],
}

impl Unroller<'_> {
    fn ors(&self, net: &mut Net) -> Vec<Signal> {
        let mut kept = self.reader(&self.sweep.kept);
        let mut fresh = self.reader(&self.sweep.fresh);
        let is_multiplexer = |term: &Term| term.factors.len() > 1 && !term.spans.is_empty();
        let has_multiplexers = self.sweep.fresh.iter().any(is_multiplexer);
        let group_size = if has_multiplexers { SIDE_BY_SIDE } else { 1 };

        let mut signals = self.zeros();
        let mut group = OrGroup::default();
        let mut scan = ZERO;
        self.for_each_gate(SIDE_BY_SIDE, |at, offset, restarts| {
            if restarts {
                scan = ZERO;
                kept.restart();
            }
            kept.read_new(at, |product, _| scan = or_product(net, scan, product));
            signals[offset] = scan;
            fresh.restart();
            group.add(offset, &mut fresh, at);
            if group.gates.len() == group_size {
                group.finish(net, &mut signals);
            }
        });
        group.finish(net, &mut signals);
        signals
    }

    fn counts(&self, net: &mut Net, threshold: &Threshold) -> Vec<Signal> {
        let mut kept = self.reader(&self.sweep.kept);
        let mut count = Count {
            places: vec![Vec::new(); threshold.digits],
        };
        let mut signals = self.zeros();
        self.for_each_gate(1, |at, offset, restarts| {
            if restarts {
                count.clear();
                kept.restart();
            }
            kept.read_new(at, |product, weight| {
                let input = multiply(net, product);
                count.add(net, input, weight);
            });
            count.settle(net);
            signals[offset] = match threshold.at(at) {
                Outcome::Constant(value) => not_if(value, ZERO),
                Outcome::AtLeast(least) => count.at_least(net, least),
                Outcome::Digit(place) => count.digit(place),
            };
        });
        signals
    }

    /// A signal for each point of the node's box.
    fn zeros(&self) -> Vec<Signal> {
        vec![ZERO; self.node.shape.iter().product::<i64>() as usize]
    }

    /// Calls `visit` as [`Sweep::walk`] does, but also with the gate's offset in the box. It goes tile
    /// by tile, and passes `least_gates` on to [`Tiles::new`].
    fn for_each_gate(&self, least_gates: usize, mut visit: impl FnMut(&mut [i64], usize, bool)) {
        let strides = &self.strides[self.earlier.len()];
        for tile in Tiles::new(self.node, &self.sweep, least_gates) {
            self.sweep.walk(&tile, &mut |at, restarts| {
                let steps = at.iter().zip(strides);
                let offset: i64 = steps.map(|(index, stride)| index * stride).sum();
                visit(at, offset as usize, restarts);
            });
        }
    }

    fn reader<'a>(&'a self, terms: &'a [Term]) -> Reader<'a> {
        let wire = |factor| Wire::new(factor, &|node| &self.strides[node][..]);
        let terms = terms.iter().map(|term| TermReader {
            term,
            wires: term.factors.iter().map(wire).collect(),
            done: 0,
        });
        Reader {
            terms: terms.collect(),
            axes: self.node.shape.len(),
            earlier: self.earlier,
        }
    }
}

/// Reads some terms of a node, gate after gate.
struct Reader<'a> {
    terms: Vec<TermReader<'a>>,
    axes: usize,
    earlier: &'a [Vec<Signal>],
}

struct TermReader<'a> {
    term: &'a Term,
    /// One for each factor.
    wires: Vec<Wire>,
    /// How much of the term has been read since the last restart.
    done: i64,
}

impl Reader<'_> {
    fn restart(&mut self) {
        for term in &mut self.terms {
            term.done = 0;
        }
    }

    /// Calls `visit` on each input of the gate at `at` that has not been read yet, and on its weight.
    fn read_new(&mut self, at: &mut [i64], mut visit: impl FnMut(Product, u64)) {
        for TermReader { term, wires, done } in &mut self.terms {
            term.for_each_input(self.axes, at, done, |at, weight| {
                let mut product = [ONE; MOST_FACTORS];
                for (factor, wire) in product.iter_mut().zip(wires.iter()) {
                    let read = wire.read(at);
                    let signal = read
                        .node
                        .map_or(ZERO, |node| self.earlier[node][read.offset as usize]);
                    *factor = not_if(read.negated, signal);
                }
                visit(product, weight);
            });
        }
    }
}

#[inline(always)]
fn multiply(net: &mut Net, [first, others @ ..]: Product) -> Signal {
    let others = others.into_iter().filter(|&factor| factor != ONE);
    others.fold(first, |product, factor| net.and(product, factor))
}

fn or_product(net: &mut Net, union: Signal, product: Product) -> Signal {
    let input = multiply(net, product);
    net.or(union, input)
}

/// Neighbouring ORs, which take their first inputs together, then their second, and so on. The
/// neighbours in a multiplexer have the same selectors, so each is loaded once for all of them.
#[derive(Default)]
struct OrGroup {
    gates: Vec<WaitingOr>,
    /// The inputs of all the gates, one gate after the other.
    inputs: Vec<Product>,
}

struct WaitingOr {
    /// Its place in the node's box.
    offset: usize,
    /// Its part of the group's inputs.
    inputs: Range<usize>,
}

impl OrGroup {
    /// Notes the gate at `at`, and the inputs that `reader` finds for it.
    fn add(&mut self, offset: usize, reader: &mut Reader, at: &mut [i64]) {
        let start = self.inputs.len();
        reader.read_new(at, |product, _| self.inputs.push(product));
        let inputs = start..self.inputs.len();
        self.gates.push(WaitingOr { offset, inputs });
    }

    /// Joins each gate's inputs to its signal, and empties the group.
    fn finish(&mut self, net: &mut Net, signals: &mut [Signal]) {
        let has_neighbours = self.gates.len() > 1;
        let most_inputs = self.gates.iter().map(|gate| gate.inputs.len()).max();
        for _ in 0..most_inputs.unwrap_or(0) {
            for gate in &mut self.gates {
                if let Some(input) = gate.inputs.next() {
                    let union = &mut signals[gate.offset];
                    *union = or_product(net, *union, self.inputs[input]);
                    if has_neighbours {
                        net.in_order.push(*union);
                    }
                }
            }
        }
        self.gates.clear();
        self.inputs.clear();
    }
}

/// A sum of signals in carry-save form: each binary place holds up to two.
struct Count {
    places: Vec<Vec<Signal>>,
}

impl Count {
    fn clear(&mut self) {
        self.places.iter_mut().for_each(Vec::clear);
    }

    /// Adds a signal at each place at which its weight has a 1.
    fn add(&mut self, net: &mut Net, signal: Signal, mut weight: u64) {
        while weight != 0 {
            self.add_at(net, signal, weight.trailing_zeros() as usize);
            weight &= weight - 1;
        }
    }

    fn add_at(&mut self, net: &mut Net, mut signal: Signal, place: usize) {
        for signals in self.places.iter_mut().skip(place) {
            if signal == ZERO {
                return;
            }
            let [a, b] = signals[..] else {
                return signals.push(signal);
            };
            let [sum, carry] = net.add([a, b, signal]);
            signals.clear();
            signals.push(sum);
            signal = carry;
        }
    }

    /// Leaves at most one signal at each place.
    fn settle(&mut self, net: &mut Net) {
        for place in 0..self.places.len() {
            if let [a, b] = self.places[place][..] {
                let sum = net.xor(a, b);
                let carry = net.and(a, b);
                self.places[place].clear();
                self.places[place].push(sum);
                self.add_at(net, carry, place + 1);
            }
        }
    }

    /// One digit of a settled sum.
    fn digit(&self, place: usize) -> Signal {
        self.places[place].first().copied().unwrap_or(ZERO)
    }

    /// Compares a settled sum with a constant, from the lowest place up.
    fn at_least(&self, net: &mut Net, least: u64) -> Signal {
        (0..self.places.len()).fold(ONE, |below, place| {
            if least >> place & 1 == 1 {
                net.and(below, self.digit(place))
            } else {
                net.or(below, self.digit(place))
            }
        })
    }
}
