//! A quick way to read a stage of bytes across the axis that it is stored along.
//!
//! Such a read takes one byte from each cache line, and the next step often takes the byte beside it.
//! Then it is several times quicker to fetch a word from each line, and to turn those words into the
//! rows of eight steps at once. These rows are the *panel*.

use std::cell::Cell;

use super::accumulators::{PANEL_ROWS, PITCH};
use super::arena::{Row, View};

/// A shorter row gains less than it takes to copy it out of the panel.
const SHORTEST_ROW: usize = 32;

/// A row of `len` gates that lie `across` bytes apart.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct StridedRow {
    pub address: usize,
    pub across: i64,
    pub len: usize,
}

impl StridedRow {
    fn moved_by(self, bytes: i64) -> StridedRow {
        StridedRow {
            address: self.address.wrapping_add_signed(bytes as isize),
            ..self
        }
    }
}

/// It serves one run of a kernel, during which the stages that are read do not change.
pub struct Panel {
    /// The address of its scratch rows.
    scratch: usize,
    /// What the first of them holds. Each further one holds the gates one byte further on.
    first: Cell<StridedRow>,
    /// The row that was asked for last.
    latest: Cell<StridedRow>,
}

impl Panel {
    pub fn new(scratch: usize) -> Panel {
        Panel {
            scratch,
            first: Cell::default(),
            latest: Cell::default(),
        }
    }

    /// A copy of a row, if the panel has one or is worth filling. The copy is valid until the next
    /// call. Each step adds `along` to the row's address, for so many `steps` from this one on.
    pub fn fetch(&self, view: &View, row: StridedRow, along: i64, steps: i64) -> Option<Row> {
        if row.len < SHORTEST_ROW || along.unsigned_abs() != 1 {
            return None;
        }
        // Inputs that take turns would spoil the panel for each other, and a multiplexer skips most
        // steps. So it is filled only for the row that follows the latest.
        let follows_latest = self.latest.replace(row).moved_by(along) == row;
        if self.copy_of(row).is_none() && follows_latest && steps >= PANEL_ROWS as i64 {
            let to_lowest = along.min(0) * (PANEL_ROWS as i64 - 1);
            self.fill(view, row.moved_by(to_lowest));
        }
        self.copy_of(row)
    }

    fn copy_of(&self, row: StridedRow) -> Option<Row> {
        let first = self.first.get();
        let number = row.address.wrapping_sub(first.address);
        let is_held = number < PANEL_ROWS && first.moved_by(number as i64) == row;
        is_held.then(|| Row::stored(self.scratch + number * PITCH))
    }

    /// The last square of 8 by 8 bytes ends with the rows, so it may overlap the one before it.
    fn fill(&self, view: &View, first: StridedRow) {
        // A view of its own can stay in registers, whatever is written to the arena.
        let view = *view;
        for start in (0..first.len).step_by(PANEL_ROWS) {
            let start = start.min(first.len - PANEL_ROWS);
            let mut square = [0; PANEL_ROWS];
            for (gate, word) in (start..).zip(&mut square) {
                let address = first.moved_by(first.across * gate as i64).address;
                *word = u64::from_le_bytes(view.read(address));
            }
            transpose(&mut square);
            for (number, word) in square.into_iter().enumerate() {
                view.write(self.scratch + number * PITCH + start, word.to_le_bytes());
            }
        }
        self.first.set(first);
    }
}

/// Mirrors a square of bytes in its diagonal.
#[inline(always)]
fn transpose(square: &mut [u64; PANEL_ROWS]) {
    swap_quarters::<4>(square, 0x0000_0000_ffff_ffff);
    swap_quarters::<2>(square, 0x0000_ffff_0000_ffff);
    swap_quarters::<1>(square, 0x00ff_00ff_00ff_00ff);
}

/// Cuts the square into smaller ones with sides of twice `SIZE`, and swaps the two quarters of each
/// that lie off its diagonal. `mask` has the bytes of their left halves.
#[inline(always)]
fn swap_quarters<const SIZE: usize>(square: &mut [u64; PANEL_ROWS], mask: u64) {
    let shift = SIZE * u8::BITS as usize;
    for upper in 0..PANEL_ROWS {
        if upper & SIZE == 0 {
            let change = (square[upper] >> shift ^ square[upper + SIZE]) & mask;
            square[upper] ^= change << shift;
            square[upper + SIZE] ^= change;
        }
    }
}
