//! The paper's operations on power circuits, as gates, against the solver's arithmetic.

use std::collections::HashMap;

use britton_circuits::{Block, Group, Value, blocks, read_results};
use britton_groups::integer::{Int, Integers};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::encoding::markings::{Encoder, values};

/// One run of a block: its operands, and its results by port. A truth is 0 or 1.
struct Case {
    operands: Vec<Int>,
    results: HashMap<String, Vec<Int>>,
}

impl Case {
    fn one(&self, port: &str) -> Int {
        self.results[port][0]
    }

    fn says(&self, port: &str) -> bool {
        self.one(port) == Int::ONE
    }
}

/// Numbers that share a few nodes, so that their digits meet and cancel.
struct Numbers {
    integers: Integers,
    rng: ChaCha8Rng,
    places: Vec<Int>,
    q: i64,
}

impl Numbers {
    fn new(q: i64) -> Numbers {
        let mut integers = Integers::new(q.abs());
        let high = integers.int(q.abs().pow(if q.abs() == 2 { 7 } else { 2 }));
        let tower = integers.shift(Int::ONE, high).unwrap();
        let next = integers.add(tower, Int::ONE);
        let places = vec![Int::ZERO, Int::ZERO, Int::ONE, high, tower, next];
        Numbers {
            integers,
            rng: ChaCha8Rng::seed_from_u64(q as u64),
            places,
            q,
        }
    }

    fn number(&mut self) -> Int {
        let base = self.q.abs();
        let term = |_| {
            let digit = self.rng.random_range(1 - base..base);
            (digit, self.place())
        };
        let terms = (0..2).map(term).collect();
        self.integers.sum(terms)
    }

    fn place(&mut self) -> Int {
        *self.places.choose(&mut self.rng).unwrap()
    }

    fn sum(&mut self, terms: &[Int]) -> Int {
        let add = |sum, &term| self.integers.add(sum, term);
        terms.iter().fold(Int::ZERO, add)
    }

    /// The place of the lowest digit, unless the number is 0.
    fn valuation(&mut self, number: Int) -> Option<Int> {
        let digits = self.integers.digits(number);
        digits.first().map(|&(_, place)| place)
    }

    /// Runs a block on 48 rows of operands, on one circuit.
    fn run(&mut self, name: &str, row: impl Fn(&mut Numbers) -> Vec<Int>) -> Vec<Case> {
        let block = Block::named(name).unwrap();
        let group = Group::new(1, self.q).unwrap();
        let rows: Vec<Vec<Int>> = (0..48).map(|_| row(self)).collect();
        let encode = |row: &[Int], nodes| {
            Encoder::of_numbers(self.integers.clone(), row.to_vec(), 100)
                .unwrap()
                .markings(nodes)
        };
        let shape = rows
            .iter()
            .fold(None, |least, row| {
                Some(block.fit(group, &encode(row, 0), least).unwrap())
            })
            .unwrap();
        let circuit = block.build(group, shape);
        circuit.check().unwrap();
        let wires = |row: &Vec<Int>| {
            block
                .encode(group, shape, &encode(row, shape.width()))
                .unwrap()
        };
        let readouts =
            britton_gates::evaluate(&circuit, &rows.iter().map(wires).collect::<Vec<_>>());
        let mut import = |value| {
            let markings = match value {
                Value::Truth(truth) => return vec![self.integers.int(truth.into())],
                Value::Markings(markings) => markings,
                Value::Nodes(nodes) => britton_circuits::Markings {
                    markings: nodes.clone(),
                    nodes,
                },
                other => panic!("{other:?}"),
            };
            let (store, found) = values(group.base(), &markings).unwrap();
            found
                .into_iter()
                .map(self.integers.import(&store))
                .collect()
        };
        let cases = rows.into_iter().zip(&readouts).map(|(operands, readout)| {
            let results = read_results(group, &circuit, readout).unwrap().into_iter();
            Case {
                operands,
                results: results.map(|(port, value)| (port, import(value))).collect(),
            }
        });
        let cases: Vec<Case> = cases.collect();
        for places in cases.iter().filter_map(|case| case.results.get("nodes")) {
            assert!(
                places.is_sorted_by(|&x, &y| self.integers.compare(x, y).is_lt()),
                "{name}"
            );
        }
        cases
    }

    fn run_on(&mut self, name: &str, count: usize) -> Vec<Case> {
        self.run(name, |numbers| {
            (0..count).map(|_| numbers.number()).collect()
        })
    }

    /// The sum of x · (±q)^y over pairs x, y, if it is an integer.
    fn shifted_sum(&mut self, pairs: &[Int], sign: i64) -> Option<Int> {
        let (pairs, _) = pairs.as_chunks();
        let lower = |lowest, &[_, y]: &[Int; 2]| self.integers.min(lowest, y);
        let lowest = pairs.iter().fold(Int::ZERO, lower);
        let mut sum = Int::ZERO;
        for &[x, y] in pairs {
            let shift = self.integers.subtract(y, lowest);
            let mut term = self.integers.shift(x, shift).unwrap();
            if sign < 0 && self.integers.is_odd(y) {
                term = self.integers.negate(term);
            }
            sum = self.integers.add(sum, term);
        }
        let is_whole = self
            .valuation(sum)
            .is_none_or(|place| self.integers.add(place, lowest).signum() >= 0);
        is_whole.then(|| self.integers.shift(sum, lowest).unwrap())
    }
}

fn in_three_bases() -> [Numbers; 3] {
    [2, 3, 10].map(Numbers::new)
}

#[test]
fn markings_compare_and_add() {
    for mut numbers in in_three_bases() {
        let near_a_sum = |numbers: &mut Numbers| {
            let y = numbers.number();
            let k = numbers.number();
            let error = Int::tiny(numbers.rng.random_range(-1..=1));
            vec![numbers.sum(&[y, k, error]), y, k]
        };
        let mut comparisons = numbers.run_on("compare", 2);
        comparisons.extend(numbers.run("compare-offset", near_a_sum));
        for case in comparisons {
            let right = numbers.sum(&case.operands[1..]);
            let order = numbers.integers.compare(case.operands[0], right);
            assert_eq!(
                ["less", "equal", "greater"].map(|port| case.says(port)),
                [order.is_lt(), order.is_eq(), order.is_gt()]
            );
        }
        for case in numbers.run_on("addition", 9) {
            assert_eq!(case.one("sum"), numbers.sum(&case.operands));
        }
    }
}

/// In base 3 and 10 the second node of these circuits is often not q, as the paper assumes it is.
#[test]
fn chains_grow_and_markings_keep_their_values() {
    for mut numbers in in_three_bases() {
        let five = numbers.integers.int(5);
        for name in ["long-chain", "extend-chains"] {
            for case in numbers.run(name, |numbers| vec![five, numbers.number()]) {
                assert_eq!(case.one("value"), case.operands[1]);
                let marked = numbers.valuation(case.operands[1]);
                let start = marked
                    .filter(|_| name == "extend-chains")
                    .unwrap_or(Int::ZERO);
                for step in 0..=5 {
                    let step = numbers.integers.int(step);
                    assert!(
                        case.results["nodes"].contains(&numbers.integers.add(start, step)),
                        "{name}"
                    );
                }
            }
        }
    }
}

#[test]
fn equal_nodes_are_merged() {
    for mut numbers in in_three_bases() {
        let row = |numbers: &mut Numbers| {
            let [x, y] = [(); 2].map(|()| numbers.number());
            let [x, y] = [x, y].map(|number| numbers.integers.abs(number));
            vec![x, y, x]
        };
        for case in numbers.run("update-nodes", row) {
            let powers: Vec<Int> = case
                .operands
                .iter()
                .map(|&x| numbers.integers.shift(Int::ONE, x).unwrap())
                .collect();
            assert!(case.says("defined"));
            assert_eq!(case.results["powers"], powers);
        }
    }
}

/// The result must be a fraction for some operands, and an integer for others.
fn check_shifted_sums(numbers: &mut Numbers, name: &str, pairs: usize, sign: i64) {
    let cases = numbers.run_on(name, 2 * pairs);
    for case in &cases {
        let found = case.says("integer").then(|| case.one("value"));
        assert_eq!(found, numbers.shifted_sum(&case.operands, sign), "{name}");
    }
    let integers = cases.iter().filter(|case| case.says("integer")).count();
    assert!(0 < integers && integers < cases.len(), "{name}");
}

fn check_blocks_that_shift(q: i64) {
    let numbers = &mut Numbers::new(q);
    check_shifted_sums(numbers, "mult-by-power", 1, 1);
    check_shifted_sums(numbers, "mult-by-negative-power", 1, -1);
    check_shifted_sums(numbers, "shifted-sum", 2, 1);
}

#[test]
#[ignore = "slow: the blocks are large"]
fn shifted_markings_add_up_or_are_fractions() {
    check_blocks_that_shift(2);
}

#[test]
#[ignore = "slow: the blocks are large in bases above 2"]
fn shifted_markings_are_right_in_bases_3_and_10() {
    check_blocks_that_shift(3);
    check_blocks_that_shift(10);
}

#[test]
#[ignore = "slow: the block is large"]
fn powers_of_q_are_split_off() {
    for q in [2, 3, 10, -2] {
        let mut numbers = Numbers::new(q);
        for case in numbers.run_on("max-q-power", 1) {
            let unit = case.one("U");
            assert_eq!(
                numbers.integers.shift(unit, case.one("E")).unwrap(),
                case.operands[0]
            );
            assert!(unit == Int::ZERO || numbers.integers.remainder(unit, q.unsigned_abs()) != 0);
        }
    }
}

#[test]
fn logarithms_are_taken_of_quotients_that_are_powers_of_q() {
    // Two numbers whose quotient is a power of the base, up to its sign.
    let row = |numbers: &mut Numbers| {
        let y = numbers.number();
        let exponent = numbers.place();
        let mut x = numbers.integers.shift(y, exponent).unwrap();
        if numbers.rng.random_bool(0.3) {
            x = numbers.integers.negate(x);
        }
        if numbers.rng.random() {
            vec![x, y]
        } else {
            vec![y, x]
        }
    };
    for q in [2, 3, 10, -2] {
        let mut numbers = Numbers::new(q);
        for case in numbers.run("logarithm", row) {
            let x = case.operands[0];
            let y = case.operands[1];
            let exponent = numbers
                .valuation(x)
                .zip(numbers.valuation(y))
                .map(|(of_x, of_y)| numbers.integers.subtract(of_x, of_y))
                .filter(|&e| numbers.shifted_sum(&[y, e], q.signum()) == Some(x));
            assert_eq!(case.says("defined").then(|| case.one("E")), exponent);
        }
    }
}

/// The remainders modulo r · q^k lie below that modulus, and differ by a multiple of it.
fn check_remainders(q: i64, r: i64) {
    let mut numbers = Numbers::new(q);
    let factor = numbers.integers.int(r);
    let row = |numbers: &mut Numbers| vec![factor, numbers.number(), numbers.place()];
    for case in numbers.run("modulo", row) {
        let x = case.operands[1];
        let k = case.operands[2];
        let rest = case.one("remainder");
        let modulus = numbers.integers.shift(factor, k).unwrap();
        assert!(case.says("defined"));
        assert!(rest.signum() >= 0 && numbers.integers.compare(rest, modulus).is_lt());
        let multiple = numbers.integers.subtract(x, rest);
        let minus_k = numbers.integers.negate(k);
        let quotient = numbers.shifted_sum(&[multiple, minus_k], 1).unwrap();
        assert_eq!(numbers.integers.remainder(quotient, r as u64), 0);
    }
}

#[test]
#[ignore = "slow: the block is large"]
fn remainders_lie_below_the_modulus_and_differ_by_a_multiple() {
    check_remainders(2, 6);
    check_remainders(2, 1);
}

#[test]
#[ignore = "slow: the block is large in bases above 2"]
fn remainders_are_right_in_bases_3_and_10() {
    check_remainders(3, 7);
    check_remainders(10, 4);
}

#[test]
#[ignore = "slow: builds every block at two large sizes"]
fn no_block_is_deeper_at_a_million_than_at_four_thousand() {
    assert!(blocks().count() >= 14);
    for q in [2, 3] {
        for block in blocks() {
            let depth = |n| {
                block
                    .build(Group::new(1, q).unwrap(), block.shape(n, None).unwrap())
                    .size()
                    .depth
            };
            assert!(
                depth(1 << 20) <= depth(1 << 12),
                "{} in base {q}",
                block.name
            );
        }
    }
}
