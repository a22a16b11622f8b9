//! A MAJORITY gate as an adder tree and a comparison with a constant.
//!
//! Circuits count in unary: many gates read the same wires and differ only in their constants. So
//! recent sums are kept, and each further threshold costs one node for each bit of the sum.

use std::collections::VecDeque;
use std::mem::take;

use foldhash::HashMap;

use super::nodes::{Literal, Nodes};

/// An input that counts `weight` times.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub literal: Literal,
    pub weight: u64,
}

/// Terms with distinct literals, in ascending order.
type Terms = Vec<Term>;

/// Sorts terms, and adds up the weights of equal literals.
fn combine(terms: &mut Terms) {
    terms.sort_unstable();
    terms.dedup_by(|later, kept| {
        let is_same = later.literal == kept.literal;
        if is_same {
            kept.weight += later.weight;
        }
        is_same
    });
}

fn total_weight(terms: &[Term]) -> u64 {
    terms.iter().map(|term| term.weight).sum()
}

/// Once the recent sums have so many terms in all, they become the older ones, and those are dropped.
const CACHED_TERMS: usize = 1 << 18;

/// The adder trees that were used most recently: the bits of each sum, lowest first, by its terms.
#[derive(Default)]
pub struct SumCache {
    recent: HashMap<Terms, Vec<Literal>>,
    older: HashMap<Terms, Vec<Literal>>,
    recent_terms: usize,
}

impl SumCache {
    /// The literal that says that more than half of the terms' weight is 1. The list serves as
    /// scratch space.
    pub fn majority(&mut self, nodes: &mut Nodes, terms: &mut Vec<Term>) -> Literal {
        combine(terms);
        let ones = terms.iter().find(|term| term.literal == Literal::TRUE);
        let given = ones.map_or(0, |term| term.weight);
        let needed = (total_weight(terms) / 2 + 1).saturating_sub(given);
        terms.retain(|term| !term.literal.is_constant());
        self.at_least(nodes, terms, needed)
    }

    /// The literal that says that the terms add up to at least `needed`. Easy cases need no adders.
    fn at_least(&mut self, nodes: &mut Nodes, terms: &[Term], needed: u64) -> Literal {
        let total = total_weight(terms);
        let lightest = terms.iter().map(|term| term.weight).min().unwrap_or(0);
        let literals = || terms.iter().map(|term| term.literal).collect();
        if needed == 0 {
            Literal::TRUE
        } else if needed > total {
            Literal::FALSE
        } else if needed <= lightest {
            nodes.any(&mut literals())
        } else if needed > total - lightest {
            nodes.all(&mut literals())
        } else if let [a, b, c] = terms[..]
            && total == 3
        {
            two_of_three(nodes, a.literal, b.literal, c.literal)
        } else {
            self.compare_sum(nodes, terms, needed)
        }
    }

    /// Compares a sum with a constant. Its adder tree is made only if none is remembered.
    fn compare_sum(&mut self, nodes: &mut Nodes, terms: &[Term], least: u64) -> Literal {
        if self.recent_terms > CACHED_TERMS {
            self.older = take(&mut self.recent);
            self.recent_terms = 0;
        }
        if let Some(bits) = self.recent.get(terms) {
            return compare(nodes, bits, least);
        }
        let known = self.older.remove_entry(terms);
        let (terms, bits) = known.unwrap_or_else(|| (terms.to_vec(), add_up(nodes, terms)));
        let result = compare(nodes, &bits, least);
        self.recent_terms += terms.len();
        self.recent.insert(terms, bits);
        result
    }
}

fn two_of_three(nodes: &mut Nodes, a: Literal, b: Literal, c: Literal) -> Literal {
    let both = nodes.and(a, b);
    let either = nodes.or(a, b);
    let with_third = nodes.and(either, c);
    nodes.or(both, with_third)
}

/// The literal that says that a number is at least `least`, from its lowest bit up.
fn compare(nodes: &mut Nodes, bits: &[Literal], least: u64) -> Literal {
    let places = bits.iter().zip(0..u64::BITS);
    places.fold(Literal::TRUE, |below, (&bit, place)| {
        if least >> place & 1 == 1 {
            nodes.and(bit, below)
        } else {
            nodes.or(bit, below)
        }
    })
}

/// The sum bit and the carry.
fn half_adder(nodes: &mut Nodes, a: Literal, b: Literal) -> (Literal, Literal) {
    let both = nodes.and(a, b);
    let either = nodes.or(a, b);
    (nodes.and(either, !both), both)
}

/// Reduces each column of bits to one, oldest bits first so that the tree stays shallow.
fn add_up(nodes: &mut Nodes, terms: &[Term]) -> Vec<Literal> {
    let total = total_weight(terms);
    let mut column = VecDeque::with_capacity(terms.len());
    let mut carries = Vec::with_capacity(terms.len());
    let reduce = |place: u32| {
        let here = terms.iter().filter(|term| term.weight >> place & 1 == 1);
        column.extend(here.map(|term| term.literal));
        column.extend(carries.drain(..));
        while column.len() > 1 {
            let mut next = || column.pop_front().unwrap_or(Literal::FALSE);
            let (partial, first_carry) = half_adder(nodes, next(), next());
            let (sum, second_carry) = half_adder(nodes, partial, next());
            column.push_back(sum);
            carries.push(nodes.or(first_carry, second_carry));
        }
        column.pop_front().unwrap_or(Literal::FALSE)
    };
    (0..=total.ilog2()).map(reduce).collect()
}
