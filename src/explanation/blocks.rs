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

/// The level and the outermost block of a family.
#[derive(PartialEq, Eq)]
struct Owner<'a> {
    level: usize,
    block: &'a str,
}

/// The blocks of each level, in the order of their first gates.
pub(super) fn by_level(circuit: &Circuit) -> BTreeMap<usize, Vec<BlockCost<'_>>> {
    let families = circuit.families().families();
    let owners: Vec<Owner> = families
        .iter()
        .map(|family| Owner {
            level: family.level as usize,
            block: family.block.split('/').next().unwrap_or_default(),
        })
        .collect();
    let depths = depths_within_owners(circuit, &owners);

    // The families up to the constant 1 are the inputs and the constants, which no block builds.
    let first_of_a_block = britton_gates::Circuit::ONE as usize + 1;
    let mut levels = BTreeMap::<usize, Vec<BlockCost>>::new();
    for (index, owner) in owners.iter().enumerate().skip(first_of_a_block) {
        let gates = families[index].gates();
        let depth = depths[index];
        let blocks = levels.entry(owner.level).or_default();
        match blocks.iter_mut().find(|block| block.name == owner.block) {
            Some(block) => {
                block.gates += gates;
                block.depth = block.depth.max(depth);
            }
            None => blocks.push(BlockCost {
                name: owner.block,
                gates,
                depth,
            }),
        }
    }
    levels
}

/// For each family, the longest path that ends in it and passes only families of its owner.
fn depths_within_owners(circuit: &Circuit, owners: &[Owner]) -> Vec<u32> {
    let mut depths = vec![1; owners.len()];
    // The edges are sorted by their targets, so the depth of a source is final when it is read.
    for edge in circuit.families().graph().raw_edges() {
        let (source, target) = (edge.source().index(), edge.target().index());
        if owners[source] == owners[target] {
            depths[target] = depths[target].max(depths[source] + 1);
        }
    }
    depths
}
