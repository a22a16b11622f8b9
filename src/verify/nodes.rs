//! Reduced power circuits and the compact markings on them, drawn at random or all listed.

use britton_circuits::{Digits, Markings};
use britton_groups::integer::{Int, Integers};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::numbering::{count_lists, nth_list, too_many_to_list};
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

/// A reduced power circuit, and some numbers that have compact markings on it.
pub(super) struct NodesWithNumbers {
    pub(super) nodes: Nodes,
    pub(super) numbers: Vec<Int>,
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

    /// The place of the highest node.
    fn top(&self) -> Int {
        self.places[self.places.len() - 1]
    }

    fn is_above_all(&self, place: Int) -> bool {
        self.integers.compare(place, self.top()).is_gt()
    }

    pub(super) fn random_place(&self, random: &mut ChaCha8Rng) -> Int {
        self.places[random.random_range(0..self.places.len())]
    }

    /// A number with a compact marking. Few digits and many are equally likely.
    pub(super) fn random_number(&mut self, random: &mut ChaCha8Rng) -> Int {
        let has_few_digits: bool = random.random();
        let most_digits = if has_few_digits { 2 } else { self.places.len() };
        let mut number = Int::ZERO;
        for _ in 0..random.random_range(1..=most_digits) {
            let magnitude = random.random_range(1..self.integers.base());
            let sign = if random.random() { 1 } else { -1 };
            let place = self.random_place(random);
            let term = self.integers.sum(vec![(sign * magnitude, place)]);
            let sum = self.integers.add(number, term);
            if self.marking(sum).is_some() {
                number = sum;
            }
        }
        number
    }

    /// Chains with short and long gaps between them.
    pub(super) fn random(base: i64, count: usize, random: &mut ChaCha8Rng) -> Nodes {
        let mut nodes = Nodes::one(base);
        while nodes.places.len() < count {
            let top = nodes.top();
            let place = match random.random_range(0..8) {
                0 => nodes.integers.sum(vec![(1, top)]),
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

    /// Finds every number that has a compact marking, by trying all rows of these digits.
    fn with_all_numbers(mut self, digits: &[i64]) -> Result<NodesWithNumbers> {
        let mut numbers = Vec::new();
        for row in 0..count_lists(digits.len(), self.places.len())? {
            let marking: Digits = nth_list(digits, self.places.len(), row)
                .enumerate()
                .filter(|&(_, digit)| digit != 0)
                .collect();
            let term = |&(node, digit): &(usize, i64)| (digit, self.places[node]);
            let number = self.integers.sum(marking.iter().map(term).collect());
            if self.marking(number) == Some(marking) {
                numbers.push(number);
            }
        }
        Ok(NodesWithNumbers {
            nodes: self,
            numbers,
        })
    }

    /// Every reduced power circuit of so many nodes, each with all numbers that lie on it.
    pub(super) fn all(base: i64, count: usize) -> Result<Vec<NodesWithNumbers>> {
        let digits: Vec<i64> = (1 - base..base).collect();
        let rows_at_full_size = count_lists(digits.len(), count)?;
        let with_numbers = |circuits: Vec<Nodes>| -> Result<Vec<NodesWithNumbers>> {
            // Each of them grows into at least one circuit of the full size.
            if rows_at_full_size > MOST_TRIED / circuits.len() as u64 {
                return Err(too_many_to_list());
            }
            let circuits = circuits.into_iter();
            circuits.map(|x| x.with_all_numbers(&digits)).collect()
        };
        let mut listed = with_numbers(vec![Nodes::one(base)])?;
        for _ in 1..count {
            listed = with_numbers(listed.iter().flat_map(with_one_more_node).collect())?;
        }
        Ok(listed)
    }
}

/// The power circuits that have one of the numbers as the place of a new highest node.
fn with_one_more_node(listed: &NodesWithNumbers) -> impl Iterator<Item = Nodes> {
    let places = listed.numbers.iter().copied();
    let higher = places.filter(|&place| listed.nodes.is_above_all(place));
    higher.map(|place| {
        let mut nodes = listed.nodes.clone();
        nodes.places.push(place);
        nodes
    })
}

#[cfg(test)]
mod tests {
    use super::Nodes;

    #[test]
    fn small_power_circuits_are_all_listed() {
        // In base 2 the first nodes are 1, 2 and 4, on which the compact markings reach 5.
        let last_places = |base, count| {
            let all = Nodes::all(base, count).unwrap().into_iter();
            let places = all.map(|x| x.nodes.integers.to_i64(x.nodes.top()));
            places
                .flatten()
                .collect::<std::collections::BTreeSet<i64>>()
        };
        assert_eq!(last_places(2, 4), [3, 4, 5].into());
        assert_eq!(last_places(3, 2), [1, 2].into());
        assert_eq!(Nodes::all(2, 3).unwrap()[0].numbers.len(), 11);
        assert!(Nodes::all(2, 20).is_err());
    }
}
