//! The fast simulator against the explicit DAG on the real circuits: every gate, in both engines,
//! with every set of vector instructions that this processor has.

use std::process::Command;

use britton_circuits::{Group, Plan, Request};
use britton_gates::{
    BitTable, Circuit, Dag, Engine, EngineUsed, InstructionSet, Settings, Simulator,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const NO_MACHINE_CODE: &str = "BRITTON_NO_MACHINE_CODE";

/// The circuit of G(p,q) for `n` letters. With a budget of nodes, all its levels are general.
fn word_circuit(p: i64, q: i64, n: u64, nodes: Option<u64>) -> Circuit {
    let request = Request {
        group: Group::new(p, q).unwrap(),
        n,
        nodes,
        rings: None,
        general: nodes.is_some(),
    };
    Plan::new(request).unwrap().build()
}

/// The engine that must run. Without this, a silent fall back to another would pass for a test of it.
fn expected_engine(settings: Settings) -> EngineUsed {
    let has_back_end = ["AVX2", "AVX-512"].contains(&settings.instructions.to_string().as_str());
    let turned_off = std::env::var(NO_MACHINE_CODE).is_ok_and(|value| !matches!(&*value, "" | "0"));
    match settings.engine {
        Engine::Boxes => EngineUsed::Boxes,
        Engine::Tape if has_back_end && !turned_off => EngineUsed::MachineCode,
        Engine::Tape | Engine::Interpreter => EngineUsed::Interpreter,
        Engine::Automatic => unreachable!("these tests name their engines"),
    }
}

/// Compares each engine with the DAG on 64 random inputs.
fn compare_engines(name: &str, circuit: Circuit) {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let dag = Dag::new(&circuit).unwrap();
    let mut inputs = BitTable::new(circuit.inputs() as usize);
    (0..64).for_each(|_| rng.fill(inputs.push_zeros()));
    // A probe keeps its family whole, so only the first form is fused and tiled freely.
    for circuit in [circuit.clone(), circuit.probed_everywhere()] {
        let expected = dag.run(&circuit, true, &inputs);
        for instructions in InstructionSet::available() {
            for engine in [Engine::Boxes, Engine::Tape, Engine::Interpreter] {
                let settings = Settings {
                    probes: true,
                    engine,
                    instructions,
                    memory: None,
                };
                let simulator = Simulator::new(&circuit, settings);
                let results = simulator.run(&inputs).unwrap();
                let case = format!("{name}: {settings:?}");
                assert_eq!(simulator.take_warning(), None, "{case}");
                assert_eq!(
                    simulator.last_engine(),
                    Some(expected_engine(settings)),
                    "{case}"
                );
                assert!(results == expected, "{case}");
            }
        }
    }
}

#[test]
fn the_evaluators_agree_on_every_gate() {
    compare_engines("G(1,2)", word_circuit(1, 2, 12, None));
    compare_engines("G(1,2) with a budget", word_circuit(1, 2, 4, Some(8)));
    compare_engines("G(2,2)", word_circuit(2, 2, 2, None));
}

#[test]
#[ignore = "slow: four larger circuits in every engine"]
fn the_evaluators_agree_on_every_gate_of_larger_circuits() {
    compare_engines("G(1,2)", word_circuit(1, 2, 32, None));
    compare_engines("G(1,2) with a budget", word_circuit(1, 2, 8, Some(16)));
    compare_engines("G(1,-3)", word_circuit(1, -3, 10, None));
    compare_engines("G(2,2)", word_circuit(2, 2, 6, None));
}

/// A program with threads cannot safely change its environment, so this test starts itself again.
#[test]
fn the_environment_can_turn_machine_code_off() {
    if std::env::var_os(NO_MACHINE_CODE).is_some() {
        return compare_engines("G(1,2)", word_circuit(1, 2, 4, None));
    }
    let thread = std::thread::current();
    let this_test = thread.name().expect("a test's thread has the test's name");
    for value in ["1", "0", ""] {
        let output = Command::new(std::env::current_exe().unwrap())
            .args(["--exact", this_test])
            .env(NO_MACHINE_CODE, value)
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "{value:?}: {report}");
    }
}
