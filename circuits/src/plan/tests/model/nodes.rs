//! Which nodes a level's power circuit has, and what digits on them mean.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::Cell;
use super::numbers::{compact, power};
use crate::power::Capacity;

#[derive(Clone, Debug, Default)]
pub struct Nodes {
    /// The first and the last place of each chain, without the spare nodes.
    pub chains: Vec<(i64, i64)>,
    /// The nodes that are left over, and continue the last chain.
    spare: i64,
    pub marks: i64,
    pub overflows: bool,
}

impl Nodes {
    pub fn constant(nodes: i64) -> Nodes {
        Nodes {
            chains: vec![(0, nodes - 1)],
            ..Nodes::default()
        }
    }

    pub fn used(&self) -> i64 {
        (self.chains.iter().map(|(first, last)| last - first + 1)).sum()
    }

    fn with_spare(&self) -> Vec<(i64, i64)> {
        let mut chains = self.chains.clone();
        chains.last_mut().unwrap().1 += self.spare;
        chains
    }

    pub fn places(&self) -> Vec<BigInt> {
        let places = self.with_spare().into_iter().flat_map(|(a, b)| a..=b);
        places.map(BigInt::from).collect()
    }

    /// The power circuit that follows this one, given the cells of each merge that will use it.
    pub fn rebuilt<'a>(
        &self,
        base: i64,
        merges: impl Iterator<Item = &'a [Cell]>,
        capacity: Capacity,
    ) -> Nodes {
        // Each mark, with its copies.
        let mut marks: BTreeMap<i64, i64> = (0..=capacity.always_marked.value())
            .map(|x| (x, 0))
            .collect();
        let mut numbers = self.places();
        for cells in merges {
            let mut earlier: BTreeMap<i64, i64> = BTreeMap::new();
            for cell in cells.iter().filter(|cell| cell.has_height()) {
                if !cell.exponent.is_negative() {
                    let place = cell.exponent.to_i64().unwrap();
                    let earlier = earlier.entry(place).or_default();
                    let copies = marks.entry(place).or_default();
                    *copies = capacity.copies.value().min(*earlier).max(*copies);
                    *earlier += 1;
                }
            }
            numbers.extend(cells.iter().map(|cell| cell.exponent.clone()));
        }
        numbers.dedup();
        for (place, _) in numbers.iter().flat_map(|number| compact(base, number)) {
            marks.entry(place).or_default();
        }

        let mut nodes = Nodes::default();
        for (&place, copies) in &marks {
            let top = place + capacity.guards + copies;
            match nodes.chains.last_mut() {
                Some((_, last)) if place <= *last => *last = top.max(*last),
                _ => nodes.chains.push((place, top)),
            }
        }
        nodes.marks = marks.len() as i64;
        nodes.spare = (capacity.nodes.value() - nodes.used()).max(0);
        nodes.overflows =
            nodes.used() > capacity.nodes.value() || nodes.marks > capacity.marks.value();
        nodes
    }

    /// The value of one digit for each node. The top digit of a chain is the sign of its part.
    pub fn value(&self, base: i64, mut digits: &[i64]) -> BigInt {
        let mut value = BigInt::ZERO;
        let mut borrowed = 0;
        for (first, last) in self.with_spare() {
            let (own, higher) = digits.split_at((last - first + 1) as usize);
            let part = signed(base, own) + borrowed;
            if part != BigInt::ZERO {
                value += part * power(base, first);
            }
            digits = higher;
            borrowed = own[own.len() - 1].signum();
        }
        value
    }
}

pub fn unsigned(base: i64, digits: &[i64]) -> BigInt {
    (digits.iter().rev()).fold(BigInt::ZERO, |high, digit| high * base + digit)
}

/// The value of a number in complement form.
pub fn signed(base: i64, digits: &[i64]) -> BigInt {
    let sign = digits.last().map_or(0, |top| top.signum());
    unsigned(base, digits) - power(base, digits.len() as i64) * sign
}
