//! Reduced power circuits and the compact markings on them, drawn at random or all listed.

use britton_circuits::{Digits, Markings};
use britton_groups::integer::{Int, Integers};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::cases::{count_lists, nth_list, too_many_to_list};
use crate::encoding::markings::compact_terms;
use crate::error::Result;

/// The most rows of digits that are tried to list all power circuits of one size.
const MOST_TRIED: u64 = 1 << 19;

/// A reduced power circuit, with a store for the numbers on it.
#[derive(Clone)]
pub(super) struct Nodes {
    pub(super) integers: Integers,
    /// Node i is the base to this power. They ascend from 0.
    pub(super) places: Vec<Int>,
}

impl Nodes {
    fn one(base: i64) -> Nodes {
        Nodes {
            integers: Integers::new(base),
            places: vec![Int::ZERO],
        }
    }

    /// The compact marking of a number, if its digits fall on these nodes.
    pub(super) fn marking(&mut self, number: Int) -> Option<Digits> {
        let terms = compact_terms(&mut self.integers, number).into_iter();
        let node = |place| {
            self.places
                .binary_search_by(|&x| self.integers.compare(x, place))
        };
        terms
            .map(|(digit, place)| Some((node(place).ok()?, digit)))
            .collect()
    }

    /// The nodes with the markings of numbers that have one.
    pub(super) fn markings(&mut self, numbers: &[Int]) -> Markings {
        let places = self.places.clone();
        let mut marking = |&number: &Int| self.marking(number).expect("it lies on the nodes");
        Markings {
            nodes: places.iter().map(&mut marking).collect(),
            markings: numbers.iter().map(marking).collect(),
        }
    }

    /// A number with a compact marking. Few digits and many are equally likely.
    pub(super) fn random_number(&mut self, random: &mut ChaCha8Rng) -> Int {
        let (base, nodes) = (self.integers.base(), self.places.len());
        let (mut number, most) = (Int::ZERO, if random.random() { 2 } else { nodes });
        for _ in 0..random.random_range(1..=most) {
            let digit = random.random_range(1..base) * if random.random() { 1 } else { -1 };
            let term = self
                .integers
                .sum(vec![(digit, self.places[random.random_range(0..nodes)])]);
            let sum = self.integers.add(number, term);
            if self.marking(sum).is_some() {
                number = sum;
            }
        }
        number
    }

    fn is_above_all(&self, place: Int) -> bool {
        self.integers
            .compare(place, self.places[self.places.len() - 1])
            .is_gt()
    }

    /// Chains with short and long gaps between them.
    pub(super) fn random(base: i64, count: usize, random: &mut ChaCha8Rng) -> Nodes {
        let mut nodes = Nodes::one(base);
        while let [.., top] = nodes.places[..]
            && nodes.places.len() < count
        {
            let place = match random.random_range(0..8) {
                0 => nodes.integers.shift(Int::ONE, top),
                1 | 2 => nodes.random_number(random),
                3 => nodes.integers.add(top, Int::tiny(2)),
                _ => nodes.integers.add(top, Int::ONE),
            };
            if nodes.is_above_all(place) && nodes.marking(place).is_some() {
                nodes.places.push(place);
            }
        }
        nodes
    }

    /// Every number that has a compact marking, found among all `rows` rows of these digits.
    fn numbers(&mut self, digits: &[i64], rows: u64) -> Vec<Int> {
        let compact = |row| {
            let row = nth_list(digits, self.places.len(), row)
                .copied()
                .enumerate();
            let row: Digits = row.filter(|&(_, digit)| digit != 0).collect();
            let terms = row.iter().map(|&(node, digit)| (digit, self.places[node]));
            let number = self.integers.sum(terms.collect());
            (self.marking(number)? == row).then_some(number)
        };
        (0..rows).filter_map(compact).collect()
    }

    /// Every reduced power circuit of so many nodes, each with all numbers that lie on it.
    pub(super) fn all(base: i64, count: usize) -> Result<Vec<(Nodes, Vec<Int>)>> {
        let digits: Vec<i64> = (1 - base..base).collect();
        let (mut circuits, mut size) = (vec![Nodes::one(base)], 1);
        loop {
            // Each of them grows into at least one of the full size.
            if count_lists(digits.len(), count)? > MOST_TRIED / circuits.len() as u64 {
                return Err(too_many_to_list());
            }
            let rows = count_lists(digits.len(), size)?;
            let listed = circuits.into_iter().map(|mut nodes| {
                let numbers = nodes.numbers(&digits, rows);
                (nodes, numbers)
            });
            if size >= count {
                return Ok(listed.collect());
            }
            (circuits, size) = (Vec::new(), size + 1);
            for (nodes, numbers) in listed {
                for place in numbers.into_iter().filter(|&x| nodes.is_above_all(x)) {
                    circuits.push_mut(nodes.clone()).places.push(place);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Nodes;

    #[test]
    fn small_power_circuits_are_all_listed() {
        // In base 2 the first nodes are 1, 2 and 4, on which the compact markings reach 5.
        let last_places = |base, count| {
            let all = Nodes::all(base, count).unwrap().into_iter();
            let places = all.map(|(nodes, _)| nodes.integers.to_i64(nodes.places[count - 1]));
            places
                .flatten()
                .collect::<std::collections::BTreeSet<i64>>()
        };
        assert_eq!(last_places(2, 4), [3, 4, 5].into());
        assert_eq!(last_places(3, 2), [1, 2].into());
        assert_eq!(Nodes::all(2, 3).unwrap()[0].1.len(), 11);
        assert!(Nodes::all(2, 20).is_err());
    }
}
