use britton_gates::{Circuit, Dag, Netlist};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::blocks;
use crate::Group;

/// The outputs on 64 rows of random wires, by the plain evaluator.
fn outputs(circuit: &Circuit) -> Vec<u64> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let inputs: Vec<u64> = (0..circuit.inputs()).map(|_| random.random()).collect();
    let dag = Dag::new(circuit).unwrap();
    let values = dag.layers().evaluate(&inputs);
    dag.outputs()
        .iter()
        .map(|&id| values[id as usize])
        .collect()
}

#[test]
fn shallow_blocks_give_the_same_outputs() {
    let names = [
        "count",
        "iterated-addition",
        "sort",
        "compact",
        "compare",
        "addition",
    ];
    for block in blocks().filter(|block| names.contains(&block.name)) {
        for q in [2, 3] {
            let n = if block.name == "addition" { 2 } else { 9 };
            let plain = block.build(Group::new(1, q).unwrap(), block.shape(n, None).unwrap());
            let shallow = plain.shallow();
            assert_eq!(shallow.check(), Ok(()));
            assert!(shallow.size().depth <= plain.size().depth);
            assert_eq!(outputs(&shallow), outputs(&plain), "{}", block.name);
        }
    }
}
