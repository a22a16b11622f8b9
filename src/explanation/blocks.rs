//! What each level of a circuit spends on its outermost blocks.

use std::collections::BTreeMap;

use num_bigint::BigUint;

use crate::Circuit;

pub(super) struct BlockCost<'a> {
    pub name: &'a str,
    /// For all merges of the level together.
    pub gates: BigUint,
    /// The longest path that stays within the block.
    pub depth: u32,
}

/// The blocks of each level, in the order of their first gates.
pub(super) fn by_level(circuit: &Circuit) -> BTreeMap<usize, Vec<BlockCost<'_>>> {
    let families = circuit.families().families();
    let place = |at: usize| {
        let name = families[at].block.split('/').next().unwrap_or_default();
        (families[at].level as usize, name)
    };
    let (graph, mut depths) = (circuit.families().graph(), vec![1; families.len()]);
    // The edges come in the order of the families that read.
    for edge in graph.raw_edges() {
        let (from, to) = (edge.source().index(), edge.target().index());
        if place(from) == place(to) {
            depths[to] = depths[to].max(depths[from] + 1);
        }
    }
    let mut levels = BTreeMap::<_, Vec<BlockCost>>::new();
    for at in britton_gates::Circuit::ONE as usize + 1..families.len() {
        let ((level, name), gates, depth) = (place(at), families[at].gates(), depths[at]);
        let blocks = levels.entry(level).or_default();
        match blocks.iter_mut().find(|block| block.name == name) {
            Some(block) => {
                (block.gates, block.depth) = (&block.gates + gates, block.depth.max(depth))
            }
            None => blocks.push(BlockCost { name, gates, depth }),
        }
    }
    levels
}
