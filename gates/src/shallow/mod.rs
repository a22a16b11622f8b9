//! A shallower circuit with the same outputs and probes, for up to twice the gates.
//!
//! The pass rewrites families and never visits a gate, so its result is uniform and it takes the
//! same time at every size.

mod absorb;
mod merge;
mod negations;
mod substitute;
#[cfg(test)]
mod tests;

use crate::Circuit;

impl Circuit {
    /// The circuit with every NOT moved to the inputs. A free-group gate has no dual, so a NOT may
    /// remain behind it. On the longest paths, ANDs are merged into ANDs and ORs into ORs, and a
    /// gate that waits for a single wire takes in the gate behind that wire.
    ///
    /// Ports keep their names, shapes and values, and families keep their levels and blocks.
    pub fn shallow(&self) -> Circuit {
        let mut circuit = negations::move_to_inputs(self).pruned();
        negations::bypass_copies(&mut circuit);
        merge::shorten_longest_paths(circuit.pruned()).pruned()
    }
}
