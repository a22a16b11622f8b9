//! The value z that enters each plus–minus ring (Lemma 57).
//!
//! It is the sum of all terms up to the turn before that ring: the epochs that have ended add up
//! to 0 if they hold, and if not, the ring's verdict is never used. So no sum waits for another.

use britton_gates::formula::{Array, Bit, Size, Wires, block};

use super::epochs::Epochs;
use crate::digits::Number;
use crate::digits::counting::Rounds;
use crate::digits::iterated_addition::{add_many, count_columns};
use crate::logic::select::select;
use crate::power::scratch::Term;

/// From this many positions on a side, the sums share the totals of blocks of positions.
const SHARED_FROM: i64 = 64;

/// For each sum, one row for each position.
fn plain_rows(epochs: Epochs, taken: Array<Array<Array<Bit>>>) -> Array<Array<Number>> {
    let write = |term| epochs.scratch.write(term);
    let written = epochs.terms.map(|terms| terms.map(write));
    taken.map(|taken| {
        let by_side = Array::new(2, |side| {
            let written = written.at(side);
            let taken = taken.at(side);
            Array::new(written.len(), |i| written.at(i).masked(taken.at(i)))
        });
        by_side.flatten()
    })
}

/// Fewer rows for long sides. A sum takes a prefix of each side: some whole blocks, which are added
/// once for all sums, and part of one block, whose terms are fetched before they are written out.
fn shared_rows(epochs: Epochs, taken: Array<Array<Array<Bit>>>) -> Array<Array<Number>> {
    // A block has about 2√h positions.
    let size = 2 * Size::power(2, epochs.terms.at(0).len().log2_ceil().div_ceil(2));
    let blocks = epochs.terms.map(|terms| terms.chunks(size));
    let totals = blocks.map(|blocks| {
        blocks.map(|terms| count_columns(terms.map(|term| epochs.scratch.write(term)), Rounds::Two))
    });
    taken.map(|taken| {
        let taken = taken.map(|positions| positions.chunks(size));
        let count = taken.at(0).len();
        let whole = Array::new(totals.at(0).at(0).len(), |row| {
            let by_block = Array::new(count, |b| {
                Array::new(2, |side| {
                    let takes_whole_block = taken.at(side).at(b).last();
                    totals.at(side).at(b).at(row).masked(takes_whole_block)
                })
            });
            by_block.flatten()
        });
        let partial = Array::new(2, |side| {
            let fetched = select(count, |b| {
                let terms = blocks.at(side).at(b);
                let taken = taken.at(side).at(b);
                let terms = Array::new(size, |i| Term {
                    present: terms.at(i).present & taken.at(i),
                    ..terms.at(i)
                });
                let ends_in_block = taken.at(0) & !taken.last();
                (ends_in_block, terms)
            });
            fetched.map(|term| epochs.scratch.write(term))
        });
        whole.flatten().then(partial.flatten())
    })
}

/// The sums on the scratch list. `taken[j][side][i]` says that sum `j` takes position `i`, and each
/// sum takes a prefix of each side. O(h^2.5) gates for long sides of h positions, in constant
/// depth.
pub fn ring_values(epochs: Epochs, taken: Array<Array<Array<Bit>>>) -> Array<Number> {
    block("ring-values", || {
        let rows = if epochs.terms.at(0).len().is_at_most(SHARED_FROM - 1) {
            plain_rows(epochs, taken)
        } else {
            shared_rows(epochs, taken)
        };
        rows.map(|rows| add_many(rows).total())
    })
}
