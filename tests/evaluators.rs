//! The fast simulator against the explicit DAG on the real circuits: every gate, in both engines,
//! with every set of vector instructions that this processor has.

use britton_circuits::{Group, Plan, Request};
use britton_gates::{BitTable, Dag, Engine, InstructionSet, Settings, Simulator};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn the_evaluators_agree_on_every_gate() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let cases = [
        (1, 2, 32, None),
        (1, 2, 8, Some(16)),
        (1, -3, 10, None),
        (2, 2, 6, None),
    ];
    for (p, q, n, nodes) in cases {
        let (group, general) = (Group::new(p, q).unwrap(), nodes.is_some());
        let circuit = Plan::new(Request {
            group,
            n,
            nodes,
            general,
        })
        .unwrap()
        .build();
        let dag = Dag::new(&circuit).unwrap();
        let mut inputs = BitTable::new(3 * n as usize);
        (0..64).for_each(|_| rng.fill(inputs.push_zeros()));
        // A probe keeps its family whole, so only the first form is fused and tiled freely.
        for circuit in [circuit.clone(), circuit.probed_everywhere()] {
            let expected = dag.run(&circuit, true, &inputs);
            for instructions in InstructionSet::available() {
                for engine in [Engine::Boxes, Engine::Tape, Engine::Interpreter] {
                    let (probes, memory) = (true, None);
                    let settings = Settings {
                        probes,
                        engine,
                        instructions,
                        memory,
                    };
                    let simulator = Simulator::new(&circuit, settings);
                    let results = simulator.run(&inputs).unwrap();
                    assert_eq!(simulator.take_warning(), None);
                    assert!(results == expected, "{:?}: {settings:?}", (p, q, n, nodes));
                }
            }
        }
    }
}
