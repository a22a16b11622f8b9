//! From a plan to a network. Each node is evaluated once, with signals of the network in place of
//! values, so that its operations become gates.

use super::net::{Net, ONE, Signal, ZERO};
use crate::simulate::plan::{Node, Operation, Outcome, Plan, Term};
use crate::simulate::sweep::Sweep;
use crate::simulate::wire::Wire;

/// A sum of signals in carry-save form.
struct Count {
    places: Vec<Vec<Signal>>,
}

impl Count {
    fn push(&mut self, net: &mut Net, mut signal: Signal, digit: usize) {
        for place in self.places.iter_mut().skip(digit) {
            match place[..] {
                _ if signal == ZERO => return,
                [a, b] => {
                    let [sum, carry] = net.add([a, b, signal]);
                    place.clear();
                    place.push(sum);
                    signal = carry;
                }
                _ => return place.push(signal),
            }
        }
    }

    /// Leaves at most one signal at each place.
    fn settle(&mut self, net: &mut Net) {
        for digit in 0..self.places.len() {
            if let [a, b] = self.places[digit][..] {
                let [sum, carry] = net.add([a, b, ZERO]);
                self.places[digit].clear();
                self.places[digit].push(sum);
                self.push(net, carry, digit + 1);
            }
        }
    }

    fn at_least(&self, net: &mut Net, least: u64) -> Signal {
        let places = self.places.iter().enumerate();
        places.fold(ONE, |below, (digit, place)| {
            let signal = place.first().copied().unwrap_or(ZERO);
            match least >> digit & 1 {
                0 => net.or(below, signal),
                _ => net.and(below, signal),
            }
        })
    }
}

/// A term with its factors as offsets, and how much of it has been read.
struct Reader<'a> {
    term: &'a Term,
    wires: Vec<Wire>,
    done: i64,
}

impl Reader<'_> {
    /// Calls `visit` on each new input and its weight.
    fn read(
        &mut self,
        (net, signals): (&mut Net, &[Vec<Signal>]),
        axes: usize,
        at: &mut [i64],
        mut visit: impl FnMut(&mut Net, Signal, u64),
    ) {
        self.term
            .for_each_input(axes, at, &mut self.done, |at, weight| {
                let product = self.wires.iter().fold(ONE, |product, wire| {
                    let (read, negated) = wire.read(at);
                    let read = read.map_or(ZERO, |(node, offset)| signals[node][offset as usize]);
                    net.and(product, read ^ u32::from(negated))
                });
                visit(net, product, weight);
            });
    }
}

fn strides(shape: &[i64]) -> Vec<i64> {
    let tails = (1..=shape.len()).map(|axis| shape[axis..].iter().product());
    tails.collect()
}

/// The signals of a node's box, the last axis fastest.
fn unroll_node(
    net: &mut Net,
    node: &Node,
    signals: &[Vec<Signal>],
    all: &[Vec<i64>],
) -> Vec<Signal> {
    let (sweep, axes) = (Sweep::new(node, None), node.shape.len());
    let reader = |term| Reader {
        term,
        wires: Vec::from_iter(
            term.factors
                .iter()
                .map(|f| Wire::new(f, &|read| &all[read][..])),
        ),
        done: 0,
    };
    let mut kept: Vec<_> = sweep.kept.iter().map(reader).collect();
    let mut fresh: Vec<_> = sweep.fresh.iter().map(reader).collect();
    let ranges: Vec<_> = node.shape.iter().map(|&len| 0..len).collect();
    let mut result = vec![ZERO; node.shape.iter().product::<i64>() as usize];
    let (own, mut scan) = (&all[signals.len()], ZERO);
    let mut count = Count { places: Vec::new() };
    if let Operation::Count(threshold) = &node.operation {
        count.places.resize(threshold.digits, Vec::new());
    }
    sweep.walk(&ranges, &mut |at, restarts| {
        if restarts {
            scan = ZERO;
            count.places.iter_mut().for_each(Vec::clear);
            kept.iter_mut().for_each(|reader| reader.done = 0);
        }
        let offset = at.iter().zip(own).map(|(i, k)| i * k).sum::<i64>() as usize;
        result[offset] = match &node.operation {
            Operation::Input => Net::input(offset),
            Operation::Or => {
                for reader in &mut kept {
                    reader.read((net, signals), axes, at, |net, x, _| scan = net.or(scan, x));
                }
                let mut union = scan;
                for reader in &mut fresh {
                    reader.done = 0;
                    reader.read((net, signals), axes, at, |net, x, _| {
                        union = net.or(union, x)
                    });
                }
                union
            }
            Operation::Count(threshold) => {
                for reader in &mut kept {
                    reader.read((net, signals), axes, at, |net, x, mut weight| {
                        while weight != 0 {
                            count.push(net, x, weight.trailing_zeros() as usize);
                            weight &= weight - 1;
                        }
                    });
                }
                count.settle(net);
                match threshold.at(at) {
                    Outcome::Constant(value) => value.into(),
                    Outcome::AtLeast(least) => count.at_least(net, least),
                    Outcome::Digit(digit) => count.places[digit].first().copied().unwrap_or(ZERO),
                }
            }
            Operation::FreeGroup => unreachable!("`work` rules out the oracle"),
        };
    });
    result
}

/// Roughly the number of gates that unrolling makes, or infinity for a plan with an oracle.
pub(in crate::simulate) fn work(plan: &Plan) -> f64 {
    let of_node = |node: &Node| {
        let reads: f64 = Sweep::new(node, None).reads(node).map(|term| term.1).sum();
        match node.operation {
            Operation::Input | Operation::Or => 1.5 * reads + node.gates(),
            Operation::Count(_) => 2.0 * reads + 2.0 * node.gates(),
            Operation::FreeGroup => f64::INFINITY,
        }
    };
    plan.nodes.iter().map(of_node).sum()
}

/// The network whose outputs are the wires of the plan's ports.
pub(super) fn unroll(plan: &Plan) -> Net {
    let mut net = Net::new(plan.nodes[0].shape[0] as usize);
    let strides: Vec<_> = plan.nodes.iter().map(|node| strides(&node.shape)).collect();
    let mut signals = Vec::new();
    for node in &plan.nodes {
        signals.push(unroll_node(&mut net, node, &signals, &strides));
    }
    net.outputs = signals[plan.first_port()..].concat();
    net
}
