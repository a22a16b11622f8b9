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
struct Bench {
    integers: Integers,
    rng: ChaCha8Rng,
    places: Vec<Int>,
    q: i64,
}

impl Bench {
    fn new(q: i64) -> Bench {
        let mut integers = Integers::new(q.abs());
        let high = integers.int(q.abs().pow(if q.abs() == 2 { 7 } else { 2 }));
        let tower = integers.shift(Int::ONE, high);
        let next = integers.add(tower, Int::ONE);
        let places = vec![Int::ZERO, Int::ZERO, Int::ONE, high, tower, next];
        Bench {
            integers,
            rng: ChaCha8Rng::seed_from_u64(q as u64),
            places,
            q,
        }
    }

    fn number(&mut self) -> Int {
        let (base, rng) = (self.q.abs(), &mut self.rng);
        let term = |_| {
            (
                rng.random_range(1 - base..base),
                *self.places.choose(rng).unwrap(),
            )
        };
        self.integers.sum((0..2).map(term).collect())
    }

    /// Runs a block on 48 rows of operands, on one circuit.
    fn run(&mut self, name: &str, row: impl Fn(&mut Bench) -> Vec<Int>) -> Vec<Case> {
        let (block, group) = (Block::named(name).unwrap(), Group::new(1, self.q).unwrap());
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
        let mut numbers = |value| {
            let markings = match value {
                Value::Truth(truth) => return vec![self.integers.int(truth.into())],
                Value::Markings(markings) => markings,
                Value::Nodes(nodes) => britton_circuits::Markings {
                    markings: nodes.clone(),
                    nodes,
                },
                other => panic!("{other:?}"),
            };
            let (store, numbers) = values(group.base(), &markings).unwrap();
            numbers
                .into_iter()
                .map(self.integers.import(&store))
                .collect()
        };
        let cases = rows.into_iter().zip(&readouts).map(|(operands, readout)| {
            let results = read_results(group, &circuit, readout).unwrap().into_iter();
            Case {
                operands,
                results: results
                    .map(|(port, value)| (port, numbers(value)))
                    .collect(),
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
        self.run(name, |bench| (0..count).map(|_| bench.number()).collect())
    }

    /// The sum of x · (±q)^y over pairs x, y, if it is an integer.
    fn shifted_sum(&mut self, pairs: &[Int], sign: i64) -> Option<Int> {
        let z = &mut self.integers;
        let lowest = pairs
            .chunks(2)
            .fold(Int::ZERO, |low, pair| z.min(low, pair[1]));
        let mut sum = Int::ZERO;
        for pair in pairs.chunks(2) {
            let x = if sign < 0 && z.is_odd(pair[1]) {
                z.negate(pair[0])
            } else {
                pair[0]
            };
            let shift = z.subtract(pair[1], lowest);
            let term = z.shift(x, shift);
            sum = z.add(sum, term);
        }
        let is_whole = z
            .digits(sum)
            .first()
            .is_none_or(|term| z.add(term.1, lowest).signum() >= 0);
        is_whole.then(|| z.shift(sum, lowest))
    }
}

fn benches() -> [Bench; 3] {
    [2, 3, 10].map(Bench::new)
}

#[test]
fn markings_compare_and_add() {
    for mut bench in benches() {
        let near = |bench: &mut Bench| {
            let (y, k, off) = (
                bench.number(),
                bench.number(),
                bench.rng.random_range(-1..=1),
            );
            let (sum, off) = (bench.integers.add(y, k), bench.integers.int(off));
            vec![bench.integers.add(sum, off), y, k]
        };
        for case in bench
            .run_on("compare", 2)
            .into_iter()
            .chain(bench.run("compare-offset", near))
        {
            let right = case.operands[1..]
                .iter()
                .fold(Int::ZERO, |sum, &x| bench.integers.add(sum, x));
            let order = bench.integers.compare(case.operands[0], right);
            assert_eq!(
                ["less", "equal", "greater"].map(|port| case.says(port)),
                [order.is_lt(), order.is_eq(), order.is_gt()]
            );
        }
        for case in bench.run_on("addition", 9) {
            assert_eq!(
                case.one("sum"),
                case.operands
                    .iter()
                    .fold(Int::ZERO, |sum, &x| bench.integers.add(sum, x))
            );
        }
    }
}

/// In base 3 and 10 the second node of these circuits is often not q, as the paper assumes it is.
#[test]
fn chains_grow_and_markings_keep_their_values() {
    for mut bench in benches() {
        let five = bench.integers.int(5);
        for name in ["long-chain", "extend-chains"] {
            for case in bench.run(name, |bench| vec![five, bench.number()]) {
                assert_eq!(case.one("value"), case.operands[1]);
                let marked = bench
                    .integers
                    .digits(case.operands[1])
                    .first()
                    .map(|term| term.1);
                let start = marked
                    .filter(|_| name == "extend-chains")
                    .unwrap_or(Int::ZERO);
                for step in 0..=5 {
                    let step = bench.integers.int(step);
                    assert!(
                        case.results["nodes"].contains(&bench.integers.add(start, step)),
                        "{name}"
                    );
                }
            }
        }
    }
}

#[test]
fn equal_nodes_are_merged() {
    for mut bench in benches() {
        let row = |bench: &mut Bench| {
            let [x, y] = [(); 2].map(|()| bench.number());
            let [x, y] = [x, y].map(|number| bench.integers.abs(number));
            vec![x, y, x]
        };
        for case in bench.run("update-nodes", row) {
            let powers: Vec<Int> = case
                .operands
                .iter()
                .map(|&x| bench.integers.shift(Int::ONE, x))
                .collect();
            assert!(case.says("defined"));
            assert_eq!(case.results["powers"], powers);
        }
    }
}

#[test]
fn shifted_markings_add_up_or_are_fractions() {
    for mut bench in benches() {
        for (name, count, sign) in [
            ("mult-by-power", 2, 1),
            ("mult-by-negative-power", 2, -1),
            ("shifted-sum", 4, 1),
        ] {
            let cases = bench.run_on(name, count);
            for case in &cases {
                let found = case.says("integer").then(|| case.one("value"));
                assert_eq!(found, bench.shifted_sum(&case.operands, sign), "{name}");
            }
            assert!(
                cases.iter().any(|case| case.says("integer"))
                    && !cases.iter().all(|case| case.says("integer"))
            );
        }
    }
}

#[test]
fn powers_of_q_are_split_off_and_their_logarithms_taken() {
    for mut bench in benches().into_iter().chain([Bench::new(-2)]) {
        for case in bench.run_on("max-q-power", 1) {
            let (unit, base) = (case.one("U"), bench.q.unsigned_abs());
            assert_eq!(bench.integers.shift(unit, case.one("E")), case.operands[0]);
            assert!(unit == Int::ZERO || bench.integers.remainder(unit, base) != 0);
        }
        let row = |bench: &mut Bench| {
            let (y, exponent) = (
                bench.number(),
                *bench.places.choose(&mut bench.rng).unwrap(),
            );
            let x = bench.integers.shift(y, exponent);
            let x = if bench.rng.random_bool(0.3) {
                bench.integers.negate(x)
            } else {
                x
            };
            if bench.rng.random() {
                vec![x, y]
            } else {
                vec![y, x]
            }
        };
        for case in bench.run("logarithm", row) {
            let [x, y] = [0, 1].map(|at| {
                bench
                    .integers
                    .digits(case.operands[at])
                    .first()
                    .map(|term| term.1)
            });
            let exponent = x.zip(y).map(|(x, y)| bench.integers.subtract(x, y));
            let exponent = exponent.filter(|&e| {
                bench.shifted_sum(&[case.operands[1], e], bench.q.signum())
                    == Some(case.operands[0])
            });
            assert_eq!(case.says("defined").then(|| case.one("E")), exponent);
        }
    }
}

#[test]
fn remainders_lie_below_the_modulus_and_differ_by_a_multiple() {
    for (mut bench, r) in benches()
        .into_iter()
        .zip([6, 7, 4])
        .chain([(Bench::new(2), 1)])
    {
        let factor = bench.integers.int(r);
        let row = |bench: &mut Bench| {
            vec![
                factor,
                bench.number(),
                *bench.places.choose(&mut bench.rng).unwrap(),
            ]
        };
        for case in bench.run("modulo", row) {
            let (x, k, rest) = (case.operands[1], case.operands[2], case.one("remainder"));
            let modulus = bench.integers.shift(factor, k);
            assert!(
                case.says("defined")
                    && rest.signum() >= 0
                    && bench.integers.compare(rest, modulus).is_lt()
            );
            let pair = [bench.integers.subtract(x, rest), bench.integers.negate(k)];
            let quotient = bench.shifted_sum(&pair, 1).unwrap();
            assert_eq!(bench.integers.remainder(quotient, r as u64), 0);
        }
    }
}

#[test]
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
