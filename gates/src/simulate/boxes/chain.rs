//! A pass that is being put together, link by link.

use super::arena::{Link, Row, View};

/// Links that a constant makes needless are left out, so that their rows are never read.
pub struct Chain {
    first: Row,
    links: Vec<Link>,
}

impl Chain {
    pub fn new(most_links: usize) -> Chain {
        Chain {
            first: Row::ZEROS,
            links: Vec::with_capacity(most_links),
        }
    }

    /// Forgets all links, and starts with this row.
    #[inline(always)]
    pub fn start(&mut self, first: Row) {
        self.first = first;
        self.links.clear();
    }

    pub fn first(&self) -> Row {
        self.first
    }

    /// Whether the value so far is known to be this word all along.
    #[inline(always)]
    fn is_all(&self, word: u64) -> bool {
        self.links.is_empty() && self.first.is_all(word)
    }

    #[inline(always)]
    pub fn and(&mut self, row: Row) {
        if row.is_all(0) || self.is_all(!0) {
            self.start(row);
        } else if !row.is_all(!0) && !self.is_all(0) {
            self.links.push(Link::And(row));
        }
    }

    #[inline(always)]
    pub fn or(&mut self, row: Row) {
        if row.is_all(!0) || self.is_all(0) {
            self.start(row);
        } else if !row.is_all(0) && !self.is_all(!0) {
            self.links.push(Link::Or(row));
        }
    }

    /// The majority of the value so far and two rows.
    #[inline(always)]
    pub fn majority(&mut self, a: Row, b: Row) {
        if b.is_all(0) {
            self.and(a);
        } else if b.is_all(!0) {
            self.or(a);
        } else {
            self.links.push(Link::majority(a, b));
        }
    }

    /// Runs the pass over rows of `len` bytes.
    #[inline(always)]
    pub fn store(&self, view: &View, to: usize, len: usize) {
        view.fold(&self.first, &self.links, to, len);
    }
}
