//! Walks the petgraph DAG of C_n for its true longest path, and for the gates that no output needs:
//!
//!     cargo run --release --example dag -- 32

use std::collections::BTreeMap;
use std::error::Error;

use britton::petgraph::Direction::Incoming;
use britton::petgraph::graph::NodeIndex;
use britton::petgraph::visit::{Dfs, Reversed, VisitMap};
use britton::{Dag, Group};

const DEFAULT_LENGTH: usize = 32;

/// The gates of a longest path, from its end back to its start.
pub(crate) fn longest_path(dag: &Dag) -> Vec<NodeIndex> {
    let graph = dag.graph();
    let mut depths = vec![0; graph.node_count()];
    // Every edge leads to a higher index, so the indices are a topological order.
    for node in graph.node_indices() {
        if dag.kind(node) != "input" {
            let sources = graph.neighbors_directed(node, Incoming);
            let deepest = sources.map(|source| depths[source.index()]).max();
            depths[node.index()] = deepest.unwrap_or(0) + 1;
        }
    }

    let depth = |node: &NodeIndex| depths[node.index()];
    let mut path = Vec::new();
    let mut next = graph.node_indices().max_by_key(depth);
    while let Some(gate) = next.filter(|node| depth(node) > 0) {
        path.push(gate);
        next = graph.neighbors_directed(gate, Incoming).max_by_key(depth);
    }
    path
}

/// The gates from which no path leads to an output.
pub(crate) fn unneeded_gates(dag: &Dag) -> Vec<NodeIndex> {
    let backwards = Reversed(dag.graph());
    let mut search = Dfs::empty(backwards);
    search.stack = dag.outputs();
    while search.next(backwards).is_some() {}

    let gates = dag
        .graph()
        .node_indices()
        .filter(|&node| dag.kind(node) != "input");
    gates
        .filter(|gate| !search.discovered.is_visited(gate))
        .collect()
}

/// How many of these gates have each type.
fn count_kinds(dag: &Dag, gates: &[NodeIndex]) -> BTreeMap<&'static str, usize> {
    let mut counts = BTreeMap::new();
    for &gate in gates {
        *counts.entry(dag.kind(gate)).or_default() += 1;
    }
    counts
}

fn main() -> Result<(), Box<dyn Error>> {
    let n = std::env::args()
        .nth(1)
        .map_or(Ok(DEFAULT_LENGTH), |text| text.parse())?;
    let circuit = Group::default().circuit(n)?;
    let dag = circuit.dag()?;
    println!(
        "{circuit}: {} gates, depth {} through the families",
        circuit.gates(),
        circuit.depth()
    );

    let path = longest_path(&dag);
    println!(
        "a longest path has {} gates: {:?}",
        path.len(),
        count_kinds(&dag, &path)
    );
    let unneeded = unneeded_gates(&dag);
    println!(
        "no output needs {} gates: {:?}",
        unneeded.len(),
        count_kinds(&dag, &unneeded)
    );
    Ok(())
}
