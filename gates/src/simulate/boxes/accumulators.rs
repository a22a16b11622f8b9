//! ORs and counts of any number of inputs, in a few scratch rows.
//!
//! Rows wait until there are enough for one pass. A row that has to be written somewhere first goes
//! to the address that the accumulator names, where it stays valid for as long as it is needed.

use super::arena::{Link, Row, VECTOR, View, lanes, majority};
use crate::simulate::plan::{FACTORS, Outcome};
use crate::simulate::sweep::STRIP;

/// The distance between scratch rows; the extra vector spreads them over the cache's sets.
pub(super) const PITCH: usize = STRIP + VECTOR;

/// The most rows that wait in a [`Union`]. Each is a stream that the processor has to prefetch.
const WAITING: usize = 10;

/// The scratch words of a [`Union`].
pub(super) const UNION: usize = (1 + WAITING) * PITCH;

/// The words that a thread needs: for the factors of a product, and for two ORs or a count.
pub(super) const SCRATCH: usize = (FACTORS + 1 + 3 * 65) * PITCH;

/// Combines the inputs of a strip of gates. An input of weight 2^k is added at binary place `k`.
pub(super) trait Accumulator {
    /// Whether the weights of inputs matter.
    const WEIGHTED: bool;
    /// Whether a strip may have more than one gate. If not, all inputs are words.
    const STRIPS: bool = true;

    /// Forgets all inputs, and prepares for a strip of so many gates.
    fn clear(&mut self, len: usize);

    /// Where the next row of this binary place may be stored.
    fn spare_row(&self, place: usize) -> usize;

    fn add(&mut self, row: Row, place: usize);

    /// Adds an input that is the same all along the strip.
    #[inline(always)]
    fn add_word(&mut self, word: u64, place: usize) {
        self.add(Row::splat(word), place);
    }

    /// Adds the AND of two rows, the second of them unmasked, if that needs no pass of its own.
    fn try_add_product(&mut self, _: Row, _: Row) -> bool {
        false
    }

    /// Whether more inputs would change nothing.
    fn is_full(&self) -> bool {
        false
    }
}

/// An accumulator of ORs.
pub(super) trait Or: Accumulator {
    /// The OR as one row, which is valid until the accumulator changes.
    fn row(&mut self) -> Row;

    fn store(&mut self, to: usize);
}

/// An accumulator of sums.
pub(super) trait Counter: Accumulator {
    /// Brings the sum into binary form.
    fn settle(&mut self);

    /// Stores the gates that ask this of a settled sum.
    fn store(&mut self, outcome: Outcome, to: usize);

    /// Stores the only gates that ask anything of the sum, which need not be settled and is lost.
    #[inline(always)]
    fn store_once(&mut self, outcome: Outcome, to: usize) {
        self.settle();
        self.store(outcome, to);
    }
}

/// The OR for a single gate.
pub(super) struct WordUnion<'a>(pub View<'a>, pub u64);

impl Accumulator for WordUnion<'_> {
    const WEIGHTED: bool = false;
    const STRIPS: bool = false;

    fn clear(&mut self, _: usize) {
        self.1 = 0;
    }

    fn spare_row(&self, _: usize) -> usize {
        unreachable!("a single gate has no rows")
    }

    #[inline(always)]
    fn add(&mut self, row: Row, _: usize) {
        self.1 |= row.flip;
    }

    fn is_full(&self) -> bool {
        self.1 == !0
    }
}

impl Or for WordUnion<'_> {
    fn row(&mut self) -> Row {
        Row::splat(self.1)
    }

    fn store(&mut self, to: usize) {
        self.0.set(to, self.1);
    }
}

/// An OR of rows.
pub(super) struct Union<'a> {
    view: View<'a>,
    scratch: usize,
    len: usize,
    /// The OR of the inputs that are the same all along.
    word: u64,
    /// The OR of the rows that no longer wait.
    merged: Row,
    waiting: [Link; WAITING],
    count: usize,
}

impl<'a> Union<'a> {
    pub fn new(view: View<'a>, scratch: usize) -> Union<'a> {
        Union {
            view,
            scratch,
            len: 0,
            word: 0,
            merged: Row::splat(0),
            waiting: [Link::Or(Row::splat(0)); WAITING],
            count: 0,
        }
    }

    fn merge(&mut self) {
        let links = &self.waiting[..self.count];
        self.view.fold(self.merged, links, self.scratch, self.len);
        (self.merged, self.count) = (Row::stored(self.scratch), 0);
    }

    #[inline(always)]
    fn push(&mut self, link: Link) {
        self.waiting[self.count] = link;
        self.count += 1;
        if self.count == WAITING {
            self.merge();
        }
    }

    /// The OR of all but the rows that wait.
    fn first(&self) -> Row {
        let mut row = self.merged.masked(!self.word);
        row.flip |= self.word;
        row
    }
}

impl Accumulator for Union<'_> {
    const WEIGHTED: bool = false;

    fn clear(&mut self, len: usize) {
        (self.len, self.word, self.merged, self.count) = (len, 0, Row::splat(0), 0);
    }

    fn spare_row(&self, _: usize) -> usize {
        self.scratch + (1 + self.count) * PITCH
    }

    #[inline(always)]
    fn add(&mut self, row: Row, _: usize) {
        match row.is_splat() {
            true => self.word |= row.flip,
            false => self.push(Link::Or(row)),
        }
    }

    #[inline(always)]
    fn try_add_product(&mut self, a: Row, b: Row) -> bool {
        self.push(Link::OrProduct(a, b.address, b.flip));
        true
    }

    fn is_full(&self) -> bool {
        self.word == !0
    }
}

impl Or for Union<'_> {
    fn row(&mut self) -> Row {
        if self.count > 0 {
            self.merge();
        }
        self.first()
    }

    #[inline]
    fn store(&mut self, to: usize) {
        let count = if self.is_full() { 0 } else { self.count };
        self.view
            .fold(self.first(), &self.waiting[..count], to, self.len);
    }
}

/// The sum for a single gate, in carry-save form: a digit at each place, and perhaps one more.
pub(super) struct WordCount<'a> {
    view: View<'a>,
    /// Places from here on would only ever hold zeros.
    places: usize,
    digits: [u64; 64],
    extra: [u64; 64],
    /// One bit for each place that has an extra digit.
    has_extra: u64,
    /// The latest bound without its [`LOW`] digits, and the lanes in which the same part of the sum
    /// is greater than that, and at least that. Neighbouring thresholds mostly share it.
    high: (u64, [u64; 2]),
}

/// The digits of a sum that are compared anew for each threshold.
const LOW: usize = 3;

impl<'a> WordCount<'a> {
    pub fn new(view: View<'a>, places: usize) -> WordCount<'a> {
        WordCount {
            view,
            places,
            digits: [0; 64],
            extra: [0; 64],
            has_extra: 0,
            high: (u64::MAX, [0; 2]),
        }
    }
}

impl Accumulator for WordCount<'_> {
    const WEIGHTED: bool = true;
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
                return self.extra[place] = word;
            }
            let (a, b) = (self.digits[place], self.extra[place]);
            (self.digits[place], word) = (a ^ b ^ word, majority(a, b, word));
        }
    }
}

impl Counter for WordCount<'_> {
    #[inline]
    fn settle(&mut self) {
        let mut carry = 0;
        for place in 0..self.places {
            let a = self.digits[place];
            let b = self.extra[place] & lanes(self.has_extra >> place & 1 == 1);
            (self.digits[place], carry) = (a ^ b ^ carry, majority(a, b, carry));
        }
        (self.has_extra, self.high.0) = (0, u64::MAX);
    }

    #[inline(always)]
    fn store(&mut self, outcome: Outcome, to: usize) {
        let word = match outcome {
            Outcome::Constant(value) => lanes(value),
            Outcome::Digit(place) => self.digits[place],
            Outcome::AtLeast(least) => {
                let digit = |place: usize, below: u64| {
                    majority(self.digits[place], lanes(least >> place & 1 == 0), below)
                };
                if self.high.0 != least >> LOW {
                    let both = |below: [u64; 2], place| below.map(|below| digit(place, below));
                    self.high = (least >> LOW, (LOW..self.places).fold([0, !0], both));
                }
                let [greater, at_least] = self.high.1;
                greater | at_least & (0..LOW).fold(!0, |below, place| digit(place, below))
            }
        };
        self.view.set(to, word);
    }
}
