//! The sum of many inputs, for a strip of threshold gates and for a single one.
//!
//! Sums are kept in *carry-save* form: a binary place may hold two digits, and only a third makes an
//! adder run. So an input costs about one adder, however many places there are.

use super::accumulators::{MOST_PLACES, PITCH, ROWS_PER_PLACE, Sum, ones_of};
use super::arena::{Row, View, majority};
use super::chain::Chain;
use crate::model::table::in_all_lanes;
use crate::simulate::plan::Outcome;

/// The sum for a strip.
pub struct Count<'a> {
    view: View<'a>,
    scratch: usize,
    len: usize,
    /// Places from here on would only ever hold zeros.
    places: usize,
    /// The rows that wait at each place, and how many there are. A third is added at once.
    rows: Vec<[Row; ROWS_PER_PLACE]>,
    counts: [u8; MOST_PLACES],
    /// Whether each sum is used by one [`Sum::store_once`]. Then the first row of place 0 is the carry
    /// into that place, and waits as the start of the chain.
    once: bool,
    has_carry: bool,
    /// The pass that is being put together. It is kept to save an allocation for each strip.
    chain: Chain,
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
            rows: vec![[Row::ZEROS; _]; places],
            counts: [0; MOST_PLACES],
            once,
            has_carry: false,
            chain: Chain::new(2 * places),
        }
    }

    #[inline(always)]
    fn wants_carry(&self, place: usize) -> bool {
        place == 0 && self.once && !self.has_carry
    }

    /// The address of one of the scratch rows of a place. Before them all lies that of the carry.
    #[inline(always)]
    fn scratch_row(&self, place: usize, which: u8) -> usize {
        self.scratch + (1 + ROWS_PER_PLACE * place + usize::from(which)) * PITCH
    }

    /// Adds a row at a place, unless that is too high to hold anything but zeros.
    #[inline(always)]
    fn put(&mut self, row: Row, place: usize) {
        if let Some(rows) = self.rows.get_mut(place) {
            rows[usize::from(self.counts[place])] = row;
            self.counts[place] += 1;
            if usize::from(self.counts[place]) == ROWS_PER_PLACE {
                self.add_three(place);
            }
        }
    }

    /// Adds up the three rows at a place. The carry goes to the next place.
    #[inline(never)]
    fn add_three(&mut self, place: usize) {
        let to = [self.scratch_row(place, 0), self.spare_row(place + 1)];
        let [sum, carry] = self.view.add(&self.rows[place], to, self.len);
        self.rows[place][0] = sum;
        self.counts[place] = 1;
        self.put(carry, place + 1);
    }

    /// The first or the second row at a place.
    #[inline(always)]
    fn row(&self, place: usize, which: u8) -> Row {
        if which < self.counts[place] {
            self.rows[place][usize::from(which)]
        } else {
            Row::ZEROS
        }
    }

    /// Prepares the pass that tests a settled sum for being at least `least`.
    ///
    /// It goes up from the bound's lowest 1. Where the bound has a 1, the sum needs one too, and must
    /// not have fallen short below. Where the bound has a 0, a 1 in the sum makes up for all below.
    #[inline(always)]
    fn chain_comparison(&mut self, least: u64) {
        let lowest = least.trailing_zeros() as usize;
        self.chain.start(self.row(lowest, 0));
        for place in lowest + 1..self.places {
            let bound_has_one = least >> place & 1 == 1;
            if bound_has_one {
                self.chain.and(self.row(place, 0));
            } else {
                self.chain.or(self.row(place, 0));
            }
        }
    }
}

impl Sum for Count<'_> {
    const STRIPS: bool = true;

    #[inline]
    fn clear(&mut self, len: usize) {
        self.len = len;
        self.counts = [0; MOST_PLACES];
        self.has_carry = false;
    }

    #[inline]
    fn spare_row(&self, place: usize) -> usize {
        if self.wants_carry(place) {
            self.scratch
        } else {
            self.scratch_row(place, self.counts[place])
        }
    }

    #[inline(always)]
    fn add(&mut self, row: Row, place: usize) {
        if self.wants_carry(place) {
            self.chain.start(row);
            self.has_carry = true;
        } else {
            self.put(row, place);
        }
    }

    fn settle(&mut self) {
        if std::mem::take(&mut self.has_carry) {
            self.put(self.chain.first(), 0);
        }
        for place in 0..self.places {
            if self.counts[place] == 2 {
                self.put(Row::ZEROS, place);
            }
        }
    }

    #[inline]
    fn store(&mut self, outcome: Outcome, to: usize) {
        match outcome {
            Outcome::Constant(value) => self.chain.start(Row::splat(in_all_lanes(value))),
            Outcome::Digit(place) => self.chain.start(self.row(place, 0)),
            Outcome::AtLeast(least) => self.chain_comparison(least),
        }
        self.chain.store(&self.view, to, self.len);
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
        let top = power.trailing_zeros() as usize;
        for place in ones_of(power - least) {
            self.add(Row::splat(!0), place);
        }
        if !self.has_carry {
            self.chain.start(Row::ZEROS);
        }
        for place in 0..top {
            self.chain.majority(self.row(place, 0), self.row(place, 1));
        }
        for place in top..self.places {
            for which in 0..self.counts[place] {
                self.chain.or(self.row(place, which));
            }
        }
        self.chain.store(&self.view, to, self.len);
    }
}

/// The sum for a single gate. Each place has a digit, and perhaps an extra one.
pub struct WordCount<'a> {
    view: View<'a>,
    /// Places from here on would only ever hold zeros.
    places: usize,
    digits: [u64; u64::BITS as usize],
    extra: [u64; u64::BITS as usize],
    /// One bit for each place that has an extra digit.
    has_extra: u64,
    high: HighComparison,
}

/// The places of a sum that are compared anew for each bound. Neighbouring gates mostly have
/// consecutive bounds, and so eight of them share the comparison of the higher places.
const LOW_PLACES: usize = 3;

/// The comparison of a sum with the latest bound, both without their [`LOW_PLACES`].
struct HighComparison {
    /// That part of the bound, or [`NO_BOUND`].
    bound: u64,
    /// The lanes in which that part of the sum is greater.
    greater: u64,
    /// The lanes in which it is greater or equal.
    at_least: u64,
}

/// Equals no bound that has lost its low places.
const NO_BOUND: u64 = u64::MAX;

impl<'a> WordCount<'a> {
    pub fn new(view: View<'a>, places: usize) -> WordCount<'a> {
        WordCount {
            view,
            places,
            digits: [0; _],
            extra: [0; _],
            has_extra: 0,
            high: HighComparison {
                bound: NO_BOUND,
                greater: 0,
                at_least: 0,
            },
        }
    }

    /// The lanes in which a settled sum is at least `least`.
    #[inline(always)]
    fn at_least(&mut self, least: u64) -> u64 {
        // A place at which the sum and the bound differ decides. Otherwise the places below it do.
        let compare = |below: u64, place: usize| {
            majority(
                self.digits[place],
                in_all_lanes(least >> place & 1 == 0),
                below,
            )
        };
        let bound = least >> LOW_PLACES;
        if self.high.bound != bound {
            let both = |below: [u64; 2], place| below.map(|below| compare(below, place));
            let [greater, at_least] = (LOW_PLACES..self.places).fold([0, !0], both);
            self.high = HighComparison {
                bound,
                greater,
                at_least,
            };
        }
        self.high.greater | self.high.at_least & (0..LOW_PLACES).fold(!0, compare)
    }
}

impl Sum for WordCount<'_> {
    const STRIPS: bool = false;

    fn clear(&mut self, _: usize) {
        self.digits[..self.places].fill(0);
        self.has_extra = 0;
    }

    fn spare_row(&self, _: usize) -> usize {
        unreachable!("a single gate has no rows")
    }

    #[inline(always)]
    fn add(&mut self, row: Row, place: usize) {
        let mut word = row.flip;
        for place in place..self.places {
            self.has_extra ^= 1 << place;
            if self.has_extra >> place & 1 == 1 {
                self.extra[place] = word;
                return;
            }
            let (a, b) = (self.digits[place], self.extra[place]);
            self.digits[place] = a ^ b ^ word;
            word = majority(a, b, word);
        }
    }

    #[inline]
    fn settle(&mut self) {
        let mut carry = 0;
        for place in 0..self.places {
            let a = self.digits[place];
            let b = self.extra[place] & in_all_lanes(self.has_extra >> place & 1 == 1);
            self.digits[place] = a ^ b ^ carry;
            carry = majority(a, b, carry);
        }
        self.has_extra = 0;
        self.high.bound = NO_BOUND;
    }

    #[inline(always)]
    fn store(&mut self, outcome: Outcome, to: usize) {
        let word = match outcome {
            Outcome::Constant(value) => in_all_lanes(value),
            Outcome::Digit(place) => self.digits[place],
            Outcome::AtLeast(least) => self.at_least(least),
        };
        self.view.set(to, word);
    }
}
