//! The literals of the gates that may still be read.
//!
//! They lie in pages by gate number. A page is freed once all its gates have expired, so memory
//! follows the widest cut through the circuit and not its size.

use std::cmp::Reverse;
use std::ops::Range;

use super::nodes::Literal;
use crate::Expiry;

/// The gates of a page.
const PAGE: usize = 4096;

struct Page {
    literals: Vec<Literal>,
    /// How many of its gates have expired.
    expired: usize,
}

pub struct Window {
    pages: Vec<Page>,
    len: u128,
    /// The next to come is the last.
    expiries: Vec<Expiry>,
}

impl Window {
    pub fn new(mut expiries: Vec<Expiry>) -> Window {
        expiries.sort_unstable_by_key(|expiry| Reverse(expiry.from));
        Window {
            pages: Vec::new(),
            len: 0,
            expiries,
        }
    }

    pub fn get(&self, gate: u128) -> Literal {
        self.pages[gate as usize / PAGE].literals[gate as usize % PAGE]
    }

    /// Records the literal of the next gate.
    pub fn push(&mut self, literal: Literal) {
        let page = self.len as usize / PAGE;
        if page == self.pages.len() {
            self.pages.push(Page {
                literals: Vec::with_capacity(PAGE),
                expired: 0,
            });
        }
        self.pages[page].literals.push(literal);
        self.len += 1;
        while let Some(Expiry { gates, .. }) = self.expiries.pop_if(|next| next.from <= self.len) {
            self.expire(gates.start as usize..gates.end as usize);
        }
    }

    fn expire(&mut self, gates: Range<usize>) {
        for number in gates.start / PAGE..gates.end.div_ceil(PAGE) {
            let page = &mut self.pages[number];
            page.expired += gates.end.min((number + 1) * PAGE) - gates.start.max(number * PAGE);
            if page.expired == PAGE {
                page.literals = Vec::new();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_of_families_keeps_a_few_pages() {
        let family = |k: u128| Expiry {
            gates: 5000 * k..5000 * (k + 1),
            from: 5000 * (k + 2),
        };
        let mut window = Window::new((0..99).map(family).collect());
        for gate in 0..500_000 {
            window.push(Literal::of_variable(gate));
            let read = gate.saturating_sub(4000);
            assert_eq!(window.get(read.into()), Literal::of_variable(read));
        }
        let held = window.pages.iter().map(|page| page.literals.capacity());
        assert!(held.sum::<usize>() <= 3 * PAGE);
    }
}
