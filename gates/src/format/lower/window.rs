//! The literals of the gates that may still be read.
//!
//! They lie in pages by gate number. A page is freed once all its gates have expired, so memory
//! follows the widest cut through the circuit and not its size.

use std::cmp::Reverse;
use std::ops::Range;

use super::Literal;

const PAGE: usize = 4096;

struct Page {
    literals: Vec<Literal>,
    expired: usize,
}

pub struct Window {
    pages: Vec<Page>,
    len: u128,
    /// Ranges of gates, each with the first gate from which on nothing reads it. The range that
    /// expires next comes last.
    expiries: Vec<(Range<u128>, u128)>,
}

impl Window {
    pub fn new(mut expiries: Vec<(Range<u128>, u128)>) -> Window {
        expiries.sort_unstable_by_key(|(_, from)| Reverse(*from));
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
        while let Some((gates, _)) = self.expiries.pop_if(|(_, from)| *from <= self.len) {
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
        let family = |k: u128| (5000 * k..5000 * (k + 1), 5000 * (k + 2));
        let mut window = Window::new((0..99).map(family).collect());
        for gate in 0..500_000 {
            window.push(Literal(gate));
            let read = gate.saturating_sub(4000);
            assert_eq!(window.get(read.into()), Literal(read));
        }
        let held = window.pages.iter().map(|page| page.literals.capacity());
        assert!(held.sum::<usize>() <= 3 * PAGE);
    }
}
