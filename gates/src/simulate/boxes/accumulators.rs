//! What [ORs](super::union) and [counts](super::count) have in common: they take any number of
//! inputs, and need only a few scratch rows.
//!
//! Rows wait until there are enough for one pass. A row that has to be written somewhere first goes
//! to the address that the accumulator names, where it stays valid for as long as it is needed.

use super::arena::{LINE, Row};
use super::stage::STRIP_BYTES;
use crate::simulate::plan::{MOST_FACTORS, Outcome};

/// The distance between scratch rows. The extra line spreads them over the cache's sets.
pub const PITCH: usize = STRIP_BYTES + LINE;

/// The binary places that a count can have: those of a `u64`, and one for a carry out of the last.
pub const MOST_PLACES: usize = u64::BITS as usize + 1;

/// The scratch rows for each place of a count: the two that wait, and the one being added to them.
pub const ROWS_PER_PLACE: usize = 3;

/// The first scratch bytes of a thread, in which the scattered factors of a product are gathered.
pub const PRODUCT_SCRATCH: usize = MOST_FACTORS * PITCH;

/// Where a thread's [panel](super::panel) starts. Before it come the rows for a product, and then a
/// carry and the places of a count. ORs use the same room as counts, and need less.
pub const PANEL_START: usize = PRODUCT_SCRATCH + (1 + ROWS_PER_PLACE * MOST_PLACES) * PITCH;

/// A panel has a row for each byte of a word.
pub const PANEL_ROWS: usize = size_of::<u64>();

/// All the scratch bytes of a thread.
pub const SCRATCH: usize = PANEL_START + PANEL_ROWS * PITCH;

/// The binary places at which a number has a 1, from the lowest up.
#[inline(always)]
pub fn ones_of(mut number: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (number != 0).then(|| number.trailing_zeros() as usize)?;
        number &= number - 1;
        Some(place)
    })
}

/// Combines the inputs of a strip of gates. An input of weight 2^k is added at binary place `k`.
pub trait Accumulator {
    /// Whether the weights of inputs matter.
    const WEIGHTED: bool;
    /// Whether a strip may have more than one gate. If not, all inputs are words.
    const STRIPS: bool = true;

    /// Forgets all inputs, and prepares for a strip of so many bytes.
    fn clear(&mut self, len: usize);

    /// Where the next row of this binary place may be stored.
    fn spare_row(&self, place: usize) -> usize;

    fn add(&mut self, row: Row, place: usize);

    /// Adds an input that is the same all along the strip, `weight` times.
    fn add_word(&mut self, word: u64, weight: u64);

    /// Adds the AND of two rows, the second of them unmasked, if that needs no pass of its own.
    /// Returns whether it did.
    fn try_add_product(&mut self, _: Row, _: Row) -> bool {
        false
    }

    /// Whether more inputs would change nothing.
    fn is_full(&self) -> bool {
        false
    }
}

/// An accumulator of ORs.
pub trait OrAccumulator: Accumulator {
    /// The OR as one row, which is valid until the accumulator changes.
    fn row(&mut self) -> Row;

    /// Stores the OR at an address.
    fn store(&mut self, to: usize);
}

/// The adders behind a [`Tally`](super::tally::Tally). What it shares with an [`Accumulator`] means
/// the same here.
pub trait Sum {
    const STRIPS: bool;

    fn clear(&mut self, len: usize);

    fn spare_row(&self, place: usize) -> usize;

    fn add(&mut self, row: Row, place: usize);

    /// Brings the sum into binary form, with one row at each place.
    fn settle(&mut self);

    /// Stores the gates that ask this of the sum, which must be settled unless they are constant.
    fn store(&mut self, outcome: Outcome, to: usize);

    /// Stores the only gates that ask anything of the sum, which need not be settled and is lost.
    #[inline(always)]
    fn store_once(&mut self, outcome: Outcome, to: usize) {
        self.settle();
        self.store(outcome, to);
    }
}
