//! The OR of many inputs, for a single gate and for a strip.

use super::accumulators::{Accumulator, OrAccumulator, PITCH};
use super::arena::{Link, Row, View};

/// The most rows that wait in a [`Union`]. Each is a stream that the processor has to prefetch.
const WAITING: usize = 10;

/// The scratch bytes of a [`Union`]: a row for the OR so far, and one for each that waits.
pub const UNION_SCRATCH: usize = (1 + WAITING) * PITCH;

/// The OR for a single gate.
pub struct WordUnion<'a> {
    view: View<'a>,
    word: u64,
}

impl<'a> WordUnion<'a> {
    pub fn new(view: View<'a>) -> WordUnion<'a> {
        WordUnion { view, word: 0 }
    }
}

impl Accumulator for WordUnion<'_> {
    const WEIGHTED: bool = false;
    const STRIPS: bool = false;

    fn clear(&mut self, _: usize) {
        self.word = 0;
    }

    fn spare_row(&self, _: usize) -> usize {
        unreachable!("a single gate has no rows")
    }

    #[inline(always)]
    fn add(&mut self, row: Row, _: usize) {
        self.word |= row.flip;
    }

    #[inline(always)]
    fn add_word(&mut self, word: u64, _: u64) {
        self.word |= word;
    }

    fn is_full(&self) -> bool {
        self.word == !0
    }
}

impl OrAccumulator for WordUnion<'_> {
    fn row(&mut self) -> Row {
        Row::splat(self.word)
    }

    fn store(&mut self, to: usize) {
        self.view.set(to, self.word);
    }
}

/// The OR for a strip.
pub struct Union<'a> {
    view: View<'a>,
    scratch: usize,
    len: usize,
    /// The OR of the inputs that are the same all along.
    word: u64,
    /// The OR of the rows that no longer wait.
    merged: Row,
    /// The first `count` of these have yet to be merged.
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
            merged: Row::ZEROS,
            waiting: [Link::Or(Row::ZEROS); WAITING],
            count: 0,
        }
    }

    fn merge(&mut self) {
        let links = &self.waiting[..self.count];
        self.view.fold(&self.merged, links, self.scratch, self.len);
        self.merged = Row::stored(self.scratch);
        self.count = 0;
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
        self.len = len;
        self.word = 0;
        self.merged = Row::ZEROS;
        self.count = 0;
    }

    fn spare_row(&self, _: usize) -> usize {
        self.scratch + (1 + self.count) * PITCH
    }

    #[inline(always)]
    fn add(&mut self, row: Row, _: usize) {
        if row.is_splat() {
            self.word |= row.flip;
        } else {
            self.push(Link::Or(row));
        }
    }

    #[inline(always)]
    fn add_word(&mut self, word: u64, _: u64) {
        self.word |= word;
    }

    #[inline(always)]
    fn try_add_product(&mut self, a: Row, b: Row) -> bool {
        self.push(Link::or_product(a, b));
        true
    }

    fn is_full(&self) -> bool {
        self.word == !0
    }
}

impl OrAccumulator for Union<'_> {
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
            .fold(&self.first(), &self.waiting[..count], to, self.len);
    }
}
