//! The explicit circuit: a petgraph DAG with a node for every gate and an edge for every wire.
//!
//! It takes 16 bytes a gate and 16 a wire, so it suits small circuits only. Its evaluator knows
//! nothing of families, which makes it the reference for the fast simulator.

mod evaluate;
mod simplify;

use std::io;
use std::ops::Range;

use num_bigint::BigUint;
use petgraph::graph::DiGraph;

use crate::{Bundle, Circuit, Expansion, Gate, Kind, Netlist, TooLarge, Visitor};

pub use evaluate::Layers;

/// A node of the graph, the gate's type and first edge, and its depth, place in a layer and value in
/// an evaluation.
const BYTES_PER_GATE: u8 = 32;
/// An edge of the graph.
const BYTES_PER_WIRE: u8 = 16;

/// A circuit, gate by gate. Node `i` is gate or input number `i`.
#[derive(Clone, Debug)]
pub struct Dag {
    /// It has no weights, since the library hands it out and [`Kind`] is no public type.
    graph: DiGraph<(), ()>,
    kinds: Vec<Kind>,
    /// A gate's edges are consecutive. These are each node's first, and then the end of the last.
    first_edges: Vec<u32>,
    inputs: u32,
    outputs: Vec<u32>,
}

impl Dag {
    /// The bytes that building and evaluating a DAG of this size take.
    pub fn memory(gates: &BigUint, wires: &BigUint) -> BigUint {
        gates * BYTES_PER_GATE + wires * BYTES_PER_WIRE
    }

    /// Expands every family. Ask [`Dag::memory`] first: only sizes that cannot be numbered fail.
    pub fn new(circuit: &Circuit) -> Result<Dag, TooLarge> {
        let expansion = Expansion::new(circuit)?;
        let gates = expansion.gates();
        let too_large = TooLarge("2^31 gates or wires");
        let nodes = i32::try_from(gates.end).or(Err(too_large.clone()))?;
        let wires = i32::try_from(circuit.size().wires).or(Err(too_large))?;
        let mut dag = Dag::of_inputs(gates.start as u32);
        dag.graph.reserve_exact_nodes(nodes as usize);
        dag.graph.reserve_exact_edges(wires as usize);
        dag.kinds.reserve_exact(nodes as usize);
        dag.first_edges.reserve_exact(nodes as usize);
        let walked = expansion.walk(gates, &mut |gate| {
            let copies = |x: &Bundle| std::iter::repeat_n(x.source as u32, x.copies as usize);
            dag.push(gate.kind, gate.inputs.iter().flat_map(copies));
            Ok(())
        });
        walked.expect("the visitor does not fail");
        dag.outputs = expansion.outputs().iter().map(|&id| id as u32).collect();
        Ok(dag)
    }

    fn of_inputs(inputs: u32) -> Dag {
        let mut dag = Dag {
            graph: DiGraph::new(),
            kinds: Vec::new(),
            first_edges: vec![0],
            inputs,
            outputs: Vec::new(),
        };
        for _ in 0..inputs {
            dag.push(Kind::Input, []);
        }
        dag
    }

    fn push(&mut self, kind: Kind, inputs: impl IntoIterator<Item = u32>) -> u32 {
        let node = self.graph.add_node(());
        self.kinds.push(kind);
        for source in inputs {
            self.graph.add_edge(source.into(), node, ());
        }
        self.first_edges.push(self.graph.edge_count() as u32);
        node.index() as u32
    }

    /// The graph, whose edges run from a gate to those that read it.
    pub fn graph(&self) -> &DiGraph<(), ()> {
        &self.graph
    }

    /// The number of gates, inputs aside.
    pub fn gate_count(&self) -> usize {
        self.graph.node_count() - self.inputs as usize
    }

    /// The number of wires.
    pub fn wire_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The type of a gate.
    pub fn kind(&self, gate: u32) -> Kind {
        self.kinds[gate as usize]
    }

    /// The gates that a gate reads, in order.
    pub fn inputs_of(&self, gate: u32) -> impl ExactSizeIterator<Item = u32> + Clone {
        let edge = |gate: u32| self.first_edges[gate as usize] as usize;
        let edges = &self.graph.raw_edges()[edge(gate)..edge(gate + 1)];
        edges.iter().map(|edge| edge.source().index() as u32)
    }

    /// The numbers of the gates, inputs aside.
    fn numbers(&self) -> Range<u32> {
        self.inputs..self.graph.node_count() as u32
    }
}

impl Netlist for Dag {
    fn gates(&self) -> Range<u128> {
        self.inputs.into()..self.numbers().end.into()
    }

    fn outputs(&self) -> Vec<u128> {
        self.outputs.iter().map(|&id| id.into()).collect()
    }

    fn walk(&self, gates: Range<u128>, visit: &mut Visitor) -> io::Result<()> {
        let mut inputs: Vec<Bundle> = Vec::new();
        for id in gates {
            inputs.clear();
            for source in self.inputs_of(id as u32).map(u128::from) {
                match inputs.last_mut() {
                    Some(last) if last.source == source => last.copies += 1,
                    _ => inputs.push(Bundle { source, copies: 1 }),
                }
            }
            visit(Gate {
                id,
                kind: self.kind(id as u32),
                inputs: &inputs,
            })?;
        }
        Ok(())
    }
}
