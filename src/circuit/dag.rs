//! The circuit gate by gate, as a petgraph graph.

use std::fmt;

use britton_gates::{Family, Netlist};
use num_traits::ToPrimitive;
use petgraph::graph::{DiGraph, NodeIndex};

use super::evaluator::{Evaluator, build_dag, rows_of_table, table_of_rows};
use crate::error::Result;
use crate::{Circuit, Settings};

/// A circuit with a node for each input and gate, and an edge for each wire. A node's index is its
/// number in the jsonl dump and in [`Gates`](crate::Gates): the inputs come first, and every edge
/// leads to a higher index.
///
/// The methods that take a node panic if it is not in the graph.
///
/// ```
/// use britton::petgraph::{Direction, algo::is_cyclic_directed};
///
/// let dag = britton::Group::default().circuit(4)?.dag()?;
/// assert!(!is_cyclic_directed(dag.graph()));
///
/// let verdict = dag.outputs()[0];
/// let fan_in = dag.graph().edges_directed(verdict, Direction::Incoming).count();
/// println!("{} of {fan_in} wires, in {}", dag.kind(verdict), dag.block(verdict));
///
/// // No letter at all is the empty word, which is trivial.
/// assert_eq!(dag.evaluate(&[[false; 12]])?, [[true]]);
/// # Ok::<(), britton::Error>(())
/// ```
pub struct Dag {
    circuit: Circuit,
    gates: britton_gates::Dag,
    /// The index of each family's first node.
    family_starts: Vec<usize>,
}

impl Circuit {
    /// Builds every gate and wire, at about 32 bytes a gate and 16 a wire. This is the DAG that
    /// [`Settings::with_explicit`] runs. Before it is built, it is refused if it would pass the
    /// limit on memory or time, or have 2³¹ nodes or edges.
    pub fn dag(&self) -> Result<Dag> {
        self.dag_with(&Settings::default())
    }

    /// Like [`Self::dag`], under the limits of these settings.
    pub fn dag_with(&self, settings: &Settings) -> Result<Dag> {
        Evaluator::check_explicit(self, settings)?;
        let gates = build_dag(self)?;
        let numbering = self.numbering();
        let start = |family: crate::Family| family.first_gate.to_usize().expect("it is a node");
        Ok(Dag {
            circuit: self.clone(),
            gates,
            family_starts: numbering.families().map(start).collect(),
        })
    }
}

impl Dag {
    /// The graph. An edge leads from a node to a gate that reads it, and a wire that is laid
    /// several times is so many parallel edges. The edges into a gate have consecutive indices, in
    /// the order of its inputs.
    pub fn graph(&self) -> &DiGraph<(), ()> {
        self.gates.graph()
    }

    fn family(&self, node: NodeIndex) -> &Family {
        let index = node.index();
        assert!(
            index < self.graph().node_count(),
            "{self:?} has no node {index}"
        );
        let begun = self.family_starts.partition_point(|&start| start <= index);
        &self.circuit.families().families()[begun - 1]
    }

    /// A node's type, as a jsonl dump names it: `input`, `not`, `and`, `or`, `majority` or
    /// `free-group`. The constants are an OR and an AND without inputs.
    pub fn kind(&self, node: NodeIndex) -> &'static str {
        self.family(node).kind.name()
    }

    /// The level of the tree that a node belongs to.
    pub fn level(&self, node: NodeIndex) -> u32 {
        self.family(node).level
    }

    /// The blocks around a node, from the outermost, parted by `/`.
    pub fn block(&self, node: NodeIndex) -> &str {
        &self.family(node).block
    }

    /// The node of each output wire, in the order of [`Circuit::outputs`].
    pub fn outputs(&self) -> Vec<NodeIndex> {
        let outputs = self.gates.outputs().into_iter();
        outputs.map(|id| NodeIndex::new(id as usize)).collect()
    }

    /// Sorts the gates by the longest path that ends in them, so that each layer reads only the
    /// inputs and earlier layers. The number of layers is the true depth, which can be a little
    /// below [`Circuit::depth`].
    pub fn layers(&self) -> Vec<Vec<NodeIndex>> {
        let nodes = |layer: Vec<u32>| layer.into_iter().map(NodeIndex::from).collect();
        let layers = self.gates.layers().into_gates();
        layers.into_iter().map(nodes).collect()
    }

    /// Like [`Circuit::evaluate`], but layer by layer and gate by gate.
    pub fn evaluate(&self, rows: &[impl AsRef<[bool]>]) -> Result<Vec<Vec<bool>>> {
        let inputs = table_of_rows(&self.circuit, rows)?;
        let with_probes = false;
        let outputs = self
            .gates
            .run(self.circuit.families(), with_probes, &inputs);
        Ok(rows_of_table(&outputs))
    }
}

impl fmt::Debug for Dag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the DAG of {}", self.circuit)
    }
}
