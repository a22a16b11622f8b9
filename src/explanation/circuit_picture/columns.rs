//! Chooses the columns of the picture.
//!
//! Most nodes are guards that nothing marks, and they would crowd out the rest. So a run of nodes
//! that are of no interest is *folded* into one column.

use std::ops::Range;

use crate::explanation::power_circuit::PowerCircuit;
use crate::explanation::tree::TreeLevel;

/// A power circuit is crowded if it has more nodes than this, not counting the guards.
const CROWDED: usize = 24;

/// So many nodes at the start of the constant chain are shown even if it is crowded.
const CONSTANT_CHAIN_START: usize = 4;

pub(super) struct Column {
    /// Empty for the last column of the constant chain, which says that the chain goes on.
    pub nodes: Range<usize>,
    /// Whether it shows dots in place of a node.
    pub is_folded: bool,
    /// The value of its node, or how many nodes are folded.
    pub caption: String,
}

/// The columns from left to right. A folded one stays within one chain.
pub(super) fn columns(level: &TreeLevel, circuit: &PowerCircuit) -> Vec<Column> {
    let nodes = &circuit.nodes;
    let is_shown = nodes_to_show(level, circuit);
    let fold_together = |&left: &usize, &right: &usize| {
        !is_shown[left] && !is_shown[right] && nodes[left].chain == nodes[right].chain
    };
    let indices: Vec<usize> = (0..nodes.len()).collect();
    let mut columns = Vec::new();
    for run in indices.chunk_by(fold_together) {
        let first = run[0];
        let caption = if is_shown[first] {
            nodes[first].value.clone()
        } else {
            format!("({})", run.len())
        };
        columns.push(Column {
            nodes: first..first + run.len(),
            is_folded: !is_shown[first],
            caption,
        });
    }
    if circuit.is_constant {
        columns.push(Column {
            nodes: nodes.len()..nodes.len(),
            is_folded: true,
            caption: String::new(),
        });
    }
    columns
}

/// For each node, whether it gets a column of its own.
fn nodes_to_show(level: &TreeLevel, circuit: &PowerCircuit) -> Vec<bool> {
    let mut is_shown = shown_even_if_unmarked(circuit);
    for node in level.tokens().flat_map(|token| token.nodes()) {
        is_shown[node] = true;
    }
    // An arc needs a node to end at. Edges lead to lower nodes, so one pass downwards finds them all.
    for (index, node) in circuit.nodes.iter().enumerate().rev() {
        if is_shown[index] {
            for &(successor, _) in &node.edges {
                is_shown[successor] = true;
            }
        }
    }
    is_shown
}

/// With enough room, these are all nodes that are not guards, and the first guard above each.
/// Otherwise no guard is among them, and of the constant chain only the start.
fn shown_even_if_unmarked(circuit: &PowerCircuit) -> Vec<bool> {
    let nodes = &circuit.nodes;
    let has_room = nodes.iter().filter(|node| !node.is_guard).count() <= CROWDED;
    let is_shown = |index: usize| {
        if nodes[index].is_guard {
            has_room && index > 0 && !nodes[index - 1].is_guard
        } else {
            has_room || !circuit.is_constant || index < CONSTANT_CHAIN_START
        }
    };
    (0..nodes.len()).map(is_shown).collect()
}
