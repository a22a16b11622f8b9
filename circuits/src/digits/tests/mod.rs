//! The arithmetic blocks against big integers.

mod compaction;
mod order;
mod symbolic;

use bitvec::prelude::{BitSlice, BitVec};
use britton_gates::formula::{Array, Bit, build, output};
use num_bigint::BigInt;
use num_traits::{Euclid, ToPrimitive};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::addition::{add, add_short, subtract, subtract_short};
use super::coding::signed_power;
use super::comparison::{Order, equal, no_less};
use super::iterated_addition::{add_many, sums_equal};
use super::{Digit, Number};
use crate::digits::counting::count;

type Numbers = Vec<BigInt>;

/// Bases, each with widths on both sides of every change of construction.
const SIZES: [(i64, &[i64]); 4] = [
    (2, &[1, 2, 3, 4, 7, 48, 52, 101]),
    (3, &[1, 2, 5, 35, 51]),
    (4, &[3, 50]),
    (10, &[1, 4, 18]),
];

fn sizes() -> impl Iterator<Item = (i64, i64)> {
    SIZES
        .into_iter()
        .flat_map(|(base, widths)| widths.iter().map(move |&width| (base, width)))
}

fn power(base: i64, exponent: i64) -> BigInt {
    BigInt::from(base).pow(exponent as u32)
}

fn truth(base: i64, bit: Bit) -> Number {
    Number([Digit::unit(base, bit)].into())
}

/// Runs a formula on each row of unsigned numbers.
fn run(
    base: i64,
    width: i64,
    rows: &[Numbers],
    formula: impl Fn(Array<Number>) -> Vec<Number>,
) -> Vec<Numbers> {
    let circuit = build(rows[0].len() as i64 * width * (base - 1), |inputs| {
        let numbers = inputs.chunks(base - 1).map(Digit).chunks(width).map(Number);
        for (at, result) in formula(numbers).into_iter().enumerate() {
            output(&at.to_string(), result.wires());
        }
    });
    circuit.check().unwrap();
    let wires = |number: &BigInt| {
        let digits: Vec<i64> = (0..width)
            .map(|place| (number / power(base, place) % base).to_i64().unwrap())
            .collect();
        digits
            .into_iter()
            .flat_map(|digit| (0..base - 1).map(move |wire| digit > wire))
    };
    let value = |wires: &BitSlice| {
        wires
            .chunks(base as usize - 1)
            .rev()
            .fold(BigInt::ZERO, |high, digit| {
                assert_eq!(
                    digit.leading_ones(),
                    digit.count_ones(),
                    "a digit that is not in unary"
                );
                high * base + digit.count_ones()
            })
    };
    let inputs: Vec<BitVec> = rows
        .iter()
        .map(|row| row.iter().flat_map(wires).collect())
        .collect();
    let readouts = britton_gates::evaluate(&circuit, &inputs);
    let ports = circuit.outputs();
    readouts
        .iter()
        .map(|readout| {
            ports
                .iter()
                .map(|port| value(readout.get(&port.name).unwrap().1))
                .collect()
        })
        .collect()
}

/// Rows of numbers with long runs of one digit, and many that nearly equal or cancel the one
/// before.
fn samples(base: i64, width: i64, len: usize) -> Vec<Numbers> {
    let mut rng = ChaCha8Rng::seed_from_u64((base * 1000 + width) as u64);
    let modulus = power(base, width);
    let row = |_| {
        let mut row: Numbers = Vec::new();
        for _ in 0..len {
            let mut digit = base - 1;
            let steadiness = rng.random_range(0.0..1.0_f64).sqrt();
            let fresh = (0..width).fold(BigInt::ZERO, |high, _| {
                if !rng.random_bool(steadiness) {
                    digit = rng.random_range(0..base);
                }
                high * base + digit
            });
            let nudge = power(base, rng.random_range(0..width)) * rng.random_range(-1..=1);
            let number = match (row.last(), rng.random_range(0..4)) {
                (Some(last), 0) => last + nudge,
                (Some(last), 1) => nudge - last,
                _ => fresh,
            };
            row.push(number.rem_euclid(&modulus));
        }
        row
    };
    (0..128).map(row).collect()
}

#[test]
fn two_numbers_add_subtract_and_compare() {
    for (base, width) in sizes() {
        let rows = samples(base, width, 2);
        let short = width.min(5);
        let results = run(base, width, &rows, |numbers| {
            let (a, b) = (numbers.at(0), numbers.at(1));
            let Order { more, less } = Order::of(a, b);
            let tests = [
                more,
                less,
                no_less(a, b),
                equal(a, b),
                add_many(numbers).is_zero(),
            ];
            let sums = [
                add(a, b),
                subtract(a, b),
                add_short(a, b.low(short)),
                subtract_short(a, b.low(short)),
            ];
            sums.into_iter()
                .chain(tests.map(|bit| truth(base, bit)))
                .collect()
        });
        for (row, result) in rows.iter().zip(results) {
            let a = &row[0];
            let b = &row[1];
            let low = &row[1] % power(base, short);
            let sums =
                [a + b, a - b, a + &low, a - &low].map(|sum| sum.rem_euclid(&power(base, width)));
            let tests = [a > b, a < b, a >= b, a == b, sums[0] == BigInt::ZERO];
            let expected: Numbers = sums.into_iter().chain(tests.map(BigInt::from)).collect();
            assert_eq!(result, expected, "{row:?} in base {base}");
        }
    }
}

#[test]
#[ignore = "slow: builds 69 circuits, for sums of up to 260 numbers"]
fn many_numbers_add_up() {
    for (base, width) in [(2, 11), (3, 7), (10, 4)] {
        for len in (1..=12).chain([15, 16, 23, 24, 31, 32, 33, 63, 64, 130, 260]) {
            let mut rows = samples(base, width, len);
            rows[0].fill(power(base, width) - 1);
            let results = run(base, width, &rows, |numbers| {
                vec![add_many(numbers).total()]
            });
            for (row, result) in rows.iter().zip(results) {
                assert_eq!(
                    result,
                    [row.iter().sum::<BigInt>() % power(base, width)],
                    "{len} numbers in base {base}"
                );
            }
        }
    }
}

#[test]
fn equal_sums_are_told_from_those_that_differ_by_a_carry_out() {
    for base in [2, 3] {
        let limit = base * base;
        let rows: Vec<Numbers> = (0..limit * limit * limit * limit)
            .map(|all| {
                (0..4)
                    .map(|at| (all / i64::pow(limit, at) % limit).into())
                    .collect()
            })
            .collect();
        let results = run(base, 2, &rows, |x| {
            vec![truth(
                base,
                sums_equal([x.at(0), x.at(1)], [x.at(2), x.at(3)]),
            )]
        });
        for (x, result) in rows.iter().zip(results) {
            assert_eq!(result, [(&x[0] + &x[1] == &x[2] + &x[3]).into()], "{x:?}");
        }
    }
}

#[test]
fn every_count_is_written_in_every_base() {
    for (base, total) in [(2, 1), (2, 7), (2, 70), (3, 2), (3, 90), (10, 9), (10, 120)] {
        let rows: Vec<Numbers> = (0..=total)
            .map(|ones| (0..total).map(|at| (at < ones).into()).collect())
            .collect();
        let results = run(base, 1, &rows, |bits| {
            vec![count(bits.each(|bit| bit.at(0).is_nonzero()), total, base)]
        });
        assert!(
            (0..)
                .zip(results)
                .all(|(ones, result)| result == [ones.into()]),
            "{total} in base {base}"
        );
    }
}

#[test]
fn an_exponent_and_a_sign_give_the_power() {
    for (base, digits, width) in [(2, 1, 2), (2, 5, 27), (3, 3, 20), (10, 2, 35)] {
        let rows: Vec<Numbers> = (0..4 * width)
            .map(|k| vec![(k / 4).into(), (k % 2).into(), (k / 2 % 2).into()])
            .collect();
        let results = run(base, digits, &rows, |x| {
            let flag = |at: i64| x.at(at).at(0).is_nonzero();
            vec![signed_power(x.at(0), flag(1), flag(2), width.into())]
        });
        for (k, result) in (0..).zip(results) {
            let term: BigInt = power(base, k / 4) * (1 - 2 * (k % 2)) * (k / 2 % 2);
            assert_eq!(result, [term.rem_euclid(&power(base, width))]);
        }
    }
}
