//! Random programs as networks, against the same steps on plain words.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::gate::{Signal, ZERO, apply, gate_of, is_negated, not_if};
use super::{Arity, Net};
use crate::model::table::in_all_lanes;
use crate::samples::ALL_SIX_BIT_INPUTS;

/// A network of six inputs, and the truth table that each of its outputs should have.
pub struct Sample {
    pub net: Net,
    pub expected: Vec<u64>,
}

/// Most operands are recent, so that gates overlap in every way. Some are old, so that registers run out.
pub fn sample(seed: u64, steps: usize, arity: Arity) -> Sample {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut net = Net::new(ALL_SIX_BIT_INPUTS.len(), arity);
    let mut wires: Vec<(Signal, u64)> = vec![(ZERO, 0)];
    wires.extend((0..).map(Net::input).zip(ALL_SIX_BIT_INPUTS));
    for _ in 0..steps {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| {
            let reach = [4, 4, 40, 4000][rng.random_range(0..4)].min(wires.len());
            let (signal, table) = wires[wires.len() - 1 - rng.random_range(0..reach)];
            let negate = rng.random();
            (not_if(negate, signal), table ^ in_all_lanes(negate))
        });
        match rng.random_range(0..5) {
            0 => wires.push((net.and(a, b), x & y)),
            1 => wires.push((net.or(a, b), x | y)),
            2 | 3 => wires.push((net.xor(a, b), x ^ y)),
            _ => {
                let [sum, carry] = net.add([a, b, c]);
                wires.extend([(sum, x ^ y ^ z), (carry, x & y | x & z | y & z)]);
            }
        }
        if rng.random_bool(0.05) {
            net.in_order.push(a);
        }
    }
    let outputs = wires.into_iter().filter(|_| rng.random_bool(0.1));
    let expected;
    (net.outputs, expected) = outputs.unzip();
    Sample { net, expected }
}

/// The truth tables of the outputs. This panics if a gate comes before one of its operands.
fn truth_tables(net: &Net) -> Vec<u64> {
    let mut values = [&[0], &ALL_SIX_BIT_INPUTS[..]].concat();
    for gate in &net.gates[net.first_gate()..] {
        let operands = gate.reads.map(|read| values[read as usize]);
        values.push(apply(gate.table, operands));
    }
    let value = |&signal| values[gate_of(signal) as usize] ^ in_all_lanes(is_negated(signal));
    net.outputs.iter().map(value).collect()
}

fn needed_gates(net: &Net) -> usize {
    let readers = &net.readers()[net.first_gate()..];
    readers.iter().filter(|&&count| count > 0).count()
}

#[test]
fn every_pass_keeps_the_outputs() {
    for seed in 0..60 {
        for arity in [Arity::Two, Arity::Three] {
            let Sample { net, expected } = sample(seed, 300, arity);
            let packed = net.packed();
            for net in [&net, &packed] {
                assert_eq!(truth_tables(net), expected, "seed {seed}");
                let scheduled = net.scheduled();
                assert_eq!(truth_tables(&scheduled), expected, "seed {seed}");
                assert_eq!(scheduled.gates.len() - net.first_gate(), needed_gates(net));
            }
        }
    }
}

#[test]
fn no_gate_for_avx2_has_a_third_operand() {
    let net = sample(1, 3000, Arity::Two).net;
    assert!(net.gates.iter().all(|gate| gate.operands().count() <= 2));
}

#[test]
fn gates_that_overlap_are_simplified() {
    let mut net = Net::new(3, Arity::Two);
    let [x, y, z] = [0, 1, 2].map(Net::input);
    let not = |signal| not_if(true, signal);

    let differ = net.xor(x, y);
    assert_eq!(net.and(x, differ), net.and(x, not(y)));
    assert_eq!(net.xor(differ, y), x);
    let left = net.and(x, y);
    let right = net.and(not(x), z);
    assert_eq!(net.and(left, right), ZERO);
    let either = net.or(x, z);
    assert_eq!(net.and(left, either), left);
}

#[test]
fn a_carry_is_made_along_with_its_sum() {
    let mut net = Net::new(5, Arity::Three);
    let [sum, carry] = net.add([0, 1, 2].map(Net::input));
    let unrelated = net.and(Net::input(3), Net::input(4));
    net.outputs = vec![sum, unrelated, carry];
    let outputs = net.scheduled().outputs;
    assert!(outputs[0] < outputs[2] && outputs[2] < outputs[1]);
}
