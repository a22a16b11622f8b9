//! The free-group gate, which is computed lane by lane.

use crate::Kind;
use crate::model::table::LANES;

/// The lanes in which the letters on these wires reduce freely to the empty word.
pub fn reduces_freely(wires: &[u64]) -> u64 {
    let mut result = 0;
    let mut reduced = Vec::new();
    for lane in 0..LANES {
        reduced.clear();
        for letter in wires.chunks_exact(Kind::WIRES_PER_LETTER) {
            // The lowest bit of a letter's code marks an inverse, and the others are the generator.
            let bits = letter.iter().rev();
            let code = bits.fold(0, |code, wire| code << 1 | wire >> lane & 1);
            let is_blank = code >> 1 == 0;
            let inverse = code ^ 1;
            if !is_blank && reduced.pop_if(|last| *last == inverse).is_none() {
                reduced.push(code);
            }
        }
        result |= u64::from(reduced.is_empty()) << lane;
    }
    result
}
