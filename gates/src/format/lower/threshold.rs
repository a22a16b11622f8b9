//! A MAJORITY gate as an adder tree and a comparison with a constant.
//!
//! Circuits count in unary: many gates read the same wires and differ only in their constants. So
//! recent sums are kept, and each further threshold costs one node for each bit of the sum.

use std::collections::{HashMap, VecDeque};
use std::mem::take;

use super::{Literal, Nodes};

/// Distinct literals in ascending order, each with its weight.
type Terms = Vec<(Literal, u64)>;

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
    pub fn majority(
        &mut self,
        nodes: &mut Nodes,
        inputs: impl Iterator<Item = (Literal, u64)>,
    ) -> Literal {
        let weight = |terms: &Terms| terms.iter().map(|term| term.1).sum::<u64>();
        let mut terms: Terms = inputs.collect();
        terms.sort_unstable();
        terms.dedup_by(|later, kept| {
            kept.1 += if later.0 == kept.0 { later.1 } else { 0 };
            later.0 == kept.0
        });
        let ones = terms.iter().find(|term| term.0 == Literal::TRUE);
        let needed = (weight(&terms) / 2 + 1).saturating_sub(ones.map_or(0, |term| term.1));
        terms.retain(|term| term.0.variable() != 0);

        let (total, lightest) = (weight(&terms), terms.iter().map(|term| term.1).min());
        let literals = || terms.iter().map(|term| term.0).collect();
        match (lightest.unwrap_or(0), &terms[..]) {
            _ if needed == 0 => Literal::TRUE,
            _ if needed > total => Literal::FALSE,
            (lightest, _) if needed <= lightest => nodes.any(&mut literals()),
            (lightest, _) if needed > total - lightest => nodes.all(&mut literals()),
            (_, &[(a, 1), (b, 1), (c, 1)]) => {
                let (both, either) = (nodes.and(a, b), nodes.or(a, b));
                let with_third = nodes.and(either, c);
                nodes.or(both, with_third)
            }
            _ => {
                let sum = self.sum(nodes, terms);
                let places = sum.iter().zip(0..u64::BITS);
                places.fold(Literal::TRUE, |low, (&bit, place)| {
                    match needed >> place & 1 {
                        1 => nodes.and(bit, low),
                        _ => nodes.or(bit, low),
                    }
                })
            }
        }
    }

    fn sum(&mut self, nodes: &mut Nodes, terms: Terms) -> &[Literal] {
        if self.recent_terms > CACHED_TERMS {
            self.older = take(&mut self.recent);
            self.recent_terms = 0;
        }
        self.recent.entry(terms).or_insert_with_key(|terms| {
            self.recent_terms += terms.len();
            let known = self.older.remove(terms);
            known.unwrap_or_else(|| add_up(nodes, terms))
        })
    }
}

/// The sum bit and the carry.
fn half_adder(nodes: &mut Nodes, a: Literal, b: Literal) -> (Literal, Literal) {
    let (both, either) = (nodes.and(a, b), nodes.or(a, b));
    (nodes.and(either, !both), both)
}

/// Reduces each column of bits to one, oldest bits first so that the tree stays shallow.
fn add_up(nodes: &mut Nodes, terms: &Terms) -> Vec<Literal> {
    let total: u64 = terms.iter().map(|term| term.1).sum();
    let mut carries = Vec::new();
    let reduce = |place: u32| {
        let here = terms.iter().filter(|term| term.1 >> place & 1 == 1);
        let mut column: VecDeque<Literal> = here.map(|term| term.0).collect();
        column.extend(take(&mut carries));
        while column.len() > 1 {
            let mut next = || column.pop_front().unwrap_or(Literal::FALSE);
            let (partial, first) = half_adder(nodes, next(), next());
            let (sum, second) = half_adder(nodes, partial, next());
            column.push_back(sum);
            carries.push(nodes.or(first, second));
        }
        column.pop_front().unwrap_or(Literal::FALSE)
    };
    (0..=total.ilog2()).map(reduce).collect()
}
