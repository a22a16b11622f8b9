//! ORs and counts of any number of rows, in a few scratch rows.
//!
//! Rows wait until there are enough for one pass. A row that has to be written somewhere first goes
//! to the place that the pile names, where it stays valid for as long as the pile needs it.

use super::arena::{CHAIN, Row, VECTOR, View, lanes, majority};
use crate::simulate::plan::{FACTORS, Outcome};
use crate::simulate::sweep::STRIP;

/// The distance between scratch rows; the extra vector spreads them over the cache's sets.
pub(super) const PITCH: usize = STRIP + VECTOR;

/// The words that a thread needs: for the factors of a product, two ORs, and a count.
pub(super) const SCRATCH: usize = (FACTORS + 2 * CHAIN + 1 + 3 * 64) * PITCH;

pub(super) trait Pile {
    /// Whether the weights of inputs matter. If so, each digit of a weight is one `push`.
    const WEIGHTED: bool;

    /// Where the next row of this binary place may be stored.
    fn place(&self, digit: usize) -> usize;

    fn push(&mut self, view: &View, row: Row, digit: usize, len: usize);

    /// Whether more rows would change nothing.
    fn is_full(&self) -> bool {
        false
    }
}

/// An OR of rows.
pub(super) struct Union {
    scratch: usize,
    /// The OR of the rows that are the same all along.
    splat: u64,
    rows: [Row; CHAIN],
    count: usize,
}

impl Union {
    pub fn new(scratch: usize) -> Union {
        Union {
            scratch,
            splat: 0,
            rows: [Row::splat(0); CHAIN],
            count: 0,
        }
    }

    pub fn clear(&mut self) {
        (self.splat, self.count) = (0, 0);
    }

    fn merge(&mut self, view: &View, len: usize) {
        view.chain(&self.rows[..self.count], !0, self.scratch, len);
        (self.rows[0], self.count) = (Row::stored(self.scratch), 1);
    }

    /// The first row, with the splats in it.
    fn first(&self) -> Row {
        if self.count == 0 || self.is_full() {
            return Row::splat(self.splat);
        }
        let mut row = self.rows[0].masked(!self.splat);
        row.flip |= self.splat;
        row
    }

    /// The OR as one row, which is valid until the pile changes.
    pub fn row(&mut self, view: &View, len: usize) -> Row {
        if self.count > 1 {
            self.merge(view, len);
        }
        self.first()
    }

    pub fn store(&mut self, view: &View, to: usize, len: usize) {
        self.rows[0] = self.first();
        let count = if self.is_full() { 1 } else { self.count.max(1) };
        if count == 1 {
            return view.copy(self.rows[0], to, len);
        }
        view.chain(&self.rows[..count], !0, to, len);
    }
}

impl Pile for Union {
    const WEIGHTED: bool = false;

    fn place(&self, _: usize) -> usize {
        self.scratch + self.count * PITCH
    }

    #[inline(always)]
    fn push(&mut self, view: &View, row: Row, _: usize, len: usize) {
        if row.is_splat() {
            self.splat |= row.flip;
            return;
        }
        self.rows[self.count] = row;
        self.count += 1;
        if self.count == CHAIN {
            self.merge(view, len);
        }
    }

    fn is_full(&self) -> bool {
        self.splat == !0
    }
}

/// A sum of rows in carry-save form: up to two rows wait at each binary place.
pub(super) struct Count {
    scratch: usize,
    /// Places from here on would only ever hold zeros.
    digits: usize,
    rows: [[Row; 2]; 64],
    counts: [u8; 64],
}

impl Count {
    pub fn new(scratch: usize, digits: usize) -> Count {
        Count {
            scratch,
            digits,
            rows: [[Row::splat(0); 2]; 64],
            counts: [0; 64],
        }
    }

    pub fn clear(&mut self) {
        self.counts = [0; 64];
    }

    /// Adds a row to the two at a place, and returns the carry.
    fn add(&mut self, view: &View, row: Row, digit: usize, len: usize) -> Row {
        let [a, b] = self.rows[digit];
        let to = [
            self.scratch + (1 + 3 * digit) * PITCH,
            self.place(digit + 1),
        ];
        let [sum, carry] = view.add(&[a, b, row], to, len);
        (self.rows[digit][0], self.counts[digit]) = (sum, 1);
        carry
    }

    /// Leaves at most one row at each place.
    pub fn settle(&mut self, view: &View, len: usize) {
        for digit in 0..self.digits {
            if self.counts[digit] == 2 {
                let carry = self.add(view, Row::splat(0), digit, len);
                self.push(view, carry, digit + 1, len);
            }
        }
    }

    fn digit(&self, digit: usize) -> Row {
        if self.counts[digit] == 0 {
            Row::splat(0)
        } else {
            self.rows[digit][0]
        }
    }

    /// Stores the gates that ask this of a settled count.
    #[inline]
    pub fn store(&self, view: &View, outcome: Outcome, to: usize, len: usize) {
        match outcome {
            Outcome::Constant(value) => view.copy(Row::splat(lanes(value)), to, len),
            Outcome::Digit(digit) => view.copy(self.digit(digit), to, len),
            // In a strip of one gate all rows are splats.
            Outcome::AtLeast(least) if len == 1 => {
                let digits =
                    (0..self.digits).map(|at| (self.digit(at).flip, lanes(least >> at & 1 == 0)));
                view.set(
                    to,
                    digits.fold(!0, |below, (digit, or)| majority(below, digit, or)),
                )
            }
            Outcome::AtLeast(least) => self.store_at_least(view, least, to, len),
        }
    }

    fn store_at_least(&self, view: &View, least: u64, to: usize, len: usize) {
        let (mut rows, mut count, mut ors) = ([Row::splat(0); CHAIN], 0, 0);
        for digit in least.trailing_zeros() as usize..self.digits {
            let or = least >> digit & 1 == 0;
            if self.counts[digit] == 0 {
                if !or {
                    (count, ors) = (0, 0);
                }
                continue;
            }
            if count == 0 && !or && digit > least.trailing_zeros() as usize {
                continue;
            }
            if count == CHAIN {
                view.chain(&rows, ors, self.scratch, len);
                (rows[0], count, ors) = (Row::stored(self.scratch), 1, 0);
            }
            rows[count] = self.rows[digit][0];
            ors |= u32::from(or) << count;
            count += 1;
        }
        if count == 0 {
            (rows[0], count) = (Row::splat(0), 1);
        }
        view.chain(&rows[..count], ors, to, len);
    }
}

impl Pile for Count {
    const WEIGHTED: bool = true;

    fn place(&self, digit: usize) -> usize {
        self.scratch + (1 + 3 * digit + usize::from(self.counts[digit])) * PITCH
    }

    #[inline]
    fn push(&mut self, view: &View, mut row: Row, digit: usize, len: usize) {
        for digit in digit..self.digits {
            if row.keep | row.flip == 0 {
                return;
            }
            if self.counts[digit] < 2 {
                self.rows[digit][usize::from(self.counts[digit])] = row;
                self.counts[digit] += 1;
                return;
            }
            row = self.add(view, row, digit, len);
        }
    }
}
