//! The public DAG is the circuit of the dump.

use britton::petgraph::graph::NodeIndex;
use britton::{Circuit, ErrorKind, Group, Settings, Spec};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::Dump;

#[expect(dead_code, reason = "its `main` is not called")]
#[path = "../../examples/dag.rs"]
mod example;

fn circuit() -> Circuit {
    Group::default().circuit(6).unwrap()
}

#[test]
fn its_nodes_and_edges_are_those_of_the_dump() {
    let oracle = Spec::word_problem("BS(1,2)".parse().unwrap())
        .with_length(2)
        .with_nodes(2);
    for (circuit, options) in [
        (circuit(), "-n 6"),
        (oracle.build().unwrap(), "-g BS(1,2) -n 2 --nodes 2"),
    ] {
        let dag = circuit.dag().unwrap();
        let dump = Dump::of(options);
        let edges = dag.graph().raw_edges().iter();
        let edges = edges.map(|edge| (edge.source().index(), edge.target().index()));
        let wires = dump
            .gates
            .iter()
            .flat_map(|gate| gate.inputs.iter().map(|&from| (from, gate.id)));
        assert!(edges.eq(wires), "{options}");

        let kinds = dag.graph().node_indices().map(|node| dag.kind(node));
        let inputs = std::iter::repeat_n("input", circuit.inputs() as usize);
        assert!(kinds.eq(inputs.chain(dump.gates.iter().map(|gate| &gate.kind[..]))));
        assert!(
            dag.outputs()
                .iter()
                .map(|node| node.index())
                .eq(dump.outputs().iter().copied())
        );
    }
}

#[test]
fn a_node_has_the_level_and_block_of_its_gate() {
    let circuit = circuit();
    let dag = circuit.dag().unwrap();
    let gates = circuit.numbering();
    for node in dag.graph().node_indices() {
        let gate = gates.get(&node.index().into()).unwrap();
        assert_eq!(
            (dag.level(node), dag.block(node)),
            (gate.level(), gate.block())
        );
    }
}

#[test]
fn layers_hold_each_gate_once_and_read_only_earlier_ones() {
    let dag = circuit().dag().unwrap();
    let dump = Dump::of("-n 6");
    let layers = dag.layers();
    assert_eq!(layers.len() as u64, dump.depth());
    let mut depths = vec![0; dag.graph().node_count()];
    for (depth, layer) in (1..).zip(&layers) {
        for node in layer {
            assert_eq!(std::mem::replace(&mut depths[node.index()], depth), 0);
        }
    }
    for gate in &dump.gates {
        let deepest = gate.inputs.iter().map(|&id| depths[id]).max();
        assert_eq!(depths[gate.id], deepest.unwrap_or(0) + 1);
    }
}

#[test]
fn it_evaluates_rows_as_the_dump_does() {
    let sorter = Spec::block(Group::default(), "sort".parse().unwrap()).with_length(3);
    let sorter = sorter.build().unwrap();
    let dag = sorter.dag().unwrap();
    let dump = Dump::of("--block sort -n 3");
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut row = || Vec::from_iter((0..sorter.inputs()).map(|_| random.random::<bool>()));
    let rows: Vec<_> = (0..70).map(|_| row()).collect();
    let expected: Vec<_> = rows.iter().map(|row| dump.evaluate(row.clone())).collect();
    assert!(expected.iter().any(|outputs| *outputs != expected[0]));
    assert_eq!(dag.evaluate(&rows).unwrap(), expected);

    let error = dag.evaluate(&[[true]]).unwrap_err();
    assert!(error.to_string().contains("row 1 has 1 bits"), "{error}");
}

#[test]
fn it_is_refused_past_the_limits() {
    let huge = Spec::block(Group::default(), "sort".parse().unwrap()).with_length(1 << 16);
    let huge = huge.build().unwrap();
    assert_eq!(huge.dag().unwrap_err().kind(), ErrorKind::Limit);
    let tight = Settings::default().with_memory(1000);
    let error = circuit().dag_with(&tight).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    let text = error.to_string();
    assert!(text.starts_with("the DAG of C_6 of G(1,2) would"), "{text}");
    assert!(text.ends_with("`force` overrides it"), "{text}");
    assert!(circuit().dag_with(&tight.with_force(true)).is_ok());
}

#[test]
fn the_example_finds_the_longest_path_and_the_unneeded_gates() {
    let dag = circuit().dag().unwrap();
    let dump = Dump::of("-n 6");
    let path = example::longest_path(&dag);
    assert_eq!(path.len() as u64, dump.depth());
    assert!(
        path.windows(2)
            .all(|step| dag.graph().contains_edge(step[1], step[0]))
    );

    let mut is_needed = vec![false; dag.graph().node_count()];
    dump.outputs().iter().for_each(|&id| is_needed[id] = true);
    for gate in dump.gates.iter().rev() {
        if is_needed[gate.id] {
            gate.inputs.iter().for_each(|&id| is_needed[id] = true);
        }
    }
    let unneeded = dump.gates.iter().filter(|gate| !is_needed[gate.id]);
    let unneeded: Vec<_> = unneeded.map(|gate| NodeIndex::new(gate.id)).collect();
    assert!(!unneeded.is_empty());
    assert_eq!(example::unneeded_gates(&dag), unneeded);
}
