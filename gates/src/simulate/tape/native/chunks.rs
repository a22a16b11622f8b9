//! Cuts the gates into *chunks*, each of which becomes one loop of the machine code.
//!
//! No register keeps its value from one chunk to the next. So a cut goes where it separates the
//! fewest gates from operands that were made just before them, as those would have needed no memory.

use std::ops::{Range, RangeInclusive};

use crate::simulate::machine::Width;
use crate::simulate::tape::net::Net;
use crate::simulate::tape::net::gate::Gate;

/// About so many gates go by before a register is needed for something else.
pub const REGISTER_LIFETIME: usize = 32;

/// How many gates a chunk may have. Both ranges were found by measuring.
fn lengths(width: Width) -> RangeInclusive<usize> {
    match width {
        // A round reads the other halves of the cache lines that the one before has fetched, and must
        // come soon enough to find them.
        Width::Ymm => 250..=450,
        // The instructions should fit the processor's cache of decoded ones.
        Width::Zmm => 1120..=1280,
    }
}

/// The numbers of the gates of each chunk.
pub fn chunks(net: &Net, width: Width) -> Vec<Range<usize>> {
    let (shortest, longest) = lengths(width).into_inner();
    let mut chunks = Vec::new();
    let mut start = net.first_gate();
    while start < net.gates.len() {
        let end = if start + longest < net.gates.len() {
            cheapest_cut(&net.gates, start + shortest..start + longest)
        } else {
            net.gates.len()
        };
        chunks.push(start..end);
        start = end;
    }
    chunks
}

/// The best of these gates to start the next chunk.
fn cheapest_cut(gates: &[Gate], candidates: Range<usize>) -> usize {
    // For each candidate, how many more short reads pass over it than over the one before.
    let mut changes = vec![0i32; candidates.len() + 1];
    let position = |gate: usize| gate.clamp(candidates.start, candidates.end) - candidates.start;
    let readers = candidates.start..candidates.end + REGISTER_LIFETIME;
    for (reader, gate) in readers.zip(&gates[candidates.start..]) {
        for read in gate.operands() {
            let is_short = i32::from(reader - read < REGISTER_LIFETIME);
            changes[position(read + 1)] += is_short;
            changes[position(reader + 1)] -= is_short;
        }
    }
    let costs = changes.iter().scan(0, |cost, change| {
        *cost += change;
        Some(*cost)
    });
    let (_, cut) = costs.zip(candidates).min().expect("there are candidates");
    cut
}
