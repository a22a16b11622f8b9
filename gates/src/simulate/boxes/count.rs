//! The sum of many rows, for a strip of threshold gates.

use super::accumulators::{Accumulator, Counter, PITCH};
use super::arena::{Link, Row, View, lanes};
use crate::simulate::plan::Outcome;

const ZEROS: Row = Row::splat(0);

/// A sum of rows in carry-save form: up to two rows wait at each binary place.
pub(super) struct Count<'a> {
    view: View<'a>,
    scratch: usize,
    len: usize,
    /// Places from here on would only ever hold zeros.
    places: usize,
    rows: Vec<[Row; 2]>,
    counts: [u8; 65],
    /// Whether each sum is used by one [`Counter::store_once`]. Then the first row of place 0 waits
    /// apart, as the carry into that place.
    once: bool,
    carry: Option<Row>,
    links: Vec<Link>,
}

impl<'a> Count<'a> {
    pub fn new(view: View<'a>, scratch: usize, digits: usize, once: bool) -> Count<'a> {
        // `store_once` adds a constant, which may take one more place.
        let places = digits + usize::from(once);
        Count {
            view,
            scratch,
            len: 0,
            places,
            rows: vec![[ZEROS; 2]; places],
            counts: [0; 65],
            once,
            carry: None,
            links: Vec::with_capacity(2 * places),
        }
    }

    #[inline(always)]
    fn wants_carry(&self, place: usize) -> bool {
        place == 0 && self.once && self.carry.is_none()
    }

    /// Adds a row to the two at a place, and the carry to the next place.
    fn add_third(&mut self, mut row: Row, place: usize) {
        for place in place..self.places {
            if self.counts[place] < 2 {
                return self.put(row, place);
            }
            let [a, b] = self.rows[place];
            let to = [
                self.scratch + (1 + 3 * place) * PITCH,
                self.spare_row(place + 1),
            ];
            [self.rows[place][0], row] = self.view.add([a, b, row], to, self.len);
            self.counts[place] = 1;
        }
    }

    #[inline(always)]
    fn put(&mut self, row: Row, place: usize) {
        self.rows[place][usize::from(self.counts[place])] = row;
        self.counts[place] += 1;
    }

    /// The first or the second row at a place.
    #[inline(always)]
    fn row(&self, place: usize, which: u8) -> Row {
        match which < self.counts[place] {
            true => self.rows[place][usize::from(which)],
            false => ZEROS,
        }
    }
}

impl Accumulator for Count<'_> {
    const WEIGHTED: bool = true;

    #[inline]
    fn clear(&mut self, len: usize) {
        (self.len, self.counts, self.carry) = (len, [0; 65], None);
    }

    #[inline]
    fn spare_row(&self, place: usize) -> usize {
        match self.wants_carry(place) {
            true => self.scratch,
            false => self.scratch + (1 + 3 * place + usize::from(self.counts[place])) * PITCH,
        }
    }

    #[inline(always)]
    fn add(&mut self, row: Row, place: usize) {
        if self.wants_carry(place) {
            self.carry = Some(row);
        } else if self.counts[place] < 2 && place < self.places {
            self.put(row, place);
        } else {
            self.add_third(row, place);
        }
    }
}

impl Counter for Count<'_> {
    fn settle(&mut self) {
        if let Some(row) = self.carry.take() {
            self.add_third(row, 0);
        }
        for place in 0..self.places {
            if self.counts[place] == 2 {
                self.add_third(ZEROS, place);
            }
        }
    }

    #[inline]
    fn store(&mut self, outcome: Outcome, to: usize) {
        self.links.clear();
        let first = match outcome {
            Outcome::Constant(value) => Row::splat(lanes(value)),
            Outcome::Digit(place) => self.row(place, 0),
            Outcome::AtLeast(least) => {
                let lowest = least.trailing_zeros() as usize;
                let mut first = self.row(lowest, 0);
                for place in lowest + 1..self.places {
                    match (self.counts[place] > 0, least >> place & 1 == 1) {
                        (true, true) => self.links.push(Link::And(self.rows[place][0])),
                        (true, false) => self.links.push(Link::Or(self.rows[place][0])),
                        (false, true) => {
                            first = ZEROS;
                            self.links.clear();
                        }
                        (false, false) => {}
                    }
                }
                first
            }
        };
        self.view.fold(first, &self.links, to, self.len);
    }

    /// Adds the constant that lifts the threshold to a power of two. Then only carries matter, and
    /// they are a chain of majorities. A comparison of two numbers thus takes a single pass.
    #[inline]
    fn store_once(&mut self, outcome: Outcome, to: usize) {
        let Outcome::AtLeast(least) = outcome else {
            self.settle();
            return self.store(outcome, to);
        };
        let power = least.next_power_of_two();
        let (top, mut lift) = (power.trailing_zeros() as usize, power - least);
        while lift != 0 {
            self.add_word(!0, lift.trailing_zeros() as usize);
            lift &= lift - 1;
        }
        self.links.clear();
        for place in 0..top {
            self.links
                .push(Link::majority(self.row(place, 0), self.row(place, 1)));
        }
        for place in top..self.places {
            for which in 0..self.counts[place] {
                self.links.push(Link::Or(self.row(place, which)));
            }
        }
        self.view
            .fold(self.carry.unwrap_or(ZEROS), &self.links, to, self.len);
    }
}
