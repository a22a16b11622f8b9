//! Random sizes and indices, each computed both by the builder and on plain integers.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::formula::algebra::{Algebra, Atom, Operation, Sum};
use crate::formula::{Index, Size, build_stage};

/// Both parameters run up to this value, which is also the one that samples use.
const LARGEST_PARAMETER: i64 = 4;
/// Larger results are checked, but not used as operands, so that nothing overflows.
const LARGEST_OPERAND: i64 = 5_000;
const LARGEST_EXPONENT: i64 = 6;

/// Values for the parameters l and m, and for the variables i < 2^l and j ≤ m.
#[derive(Clone, Copy, Debug)]
struct Point {
    parameters: [i64; 2],
    variables: [i64; 2],
}

fn points() -> Vec<Point> {
    let mut points = Vec::new();
    for l in 0..=LARGEST_PARAMETER {
        for m in 0..=LARGEST_PARAMETER {
            for i in 0..1 << l {
                points.extend((0..=m).map(|j| Point {
                    parameters: [l, m],
                    variables: [i, j],
                }));
            }
        }
    }
    points
}

fn bit_length(value: i64) -> i64 {
    (0..).find(|&bits| value < 1 << bits).unwrap()
}

/// A negative exponent counts as 0.
fn power(base: i64, exponent: i64) -> i64 {
    base.pow(exponent.max(0) as u32)
}

fn digit(value: i64, base: i64, place: i64) -> i64 {
    value.div_euclid(power(base, place)).rem_euclid(base)
}

impl Point {
    /// What a sum means here. It panics if an operand breaks the promise of its operation.
    fn sum(self, algebra: &Algebra, sum: Sum) -> i64 {
        let atom = |atom| match atom {
            Atom::Variable(variable) => self.variables[variable as usize],
            Atom::Operation(at) => self.operation(algebra, algebra.operation(at)),
        };
        let terms = algebra.terms(sum).iter();
        sum.constant + terms.map(|x| x.factor * atom(x.atom)).sum::<i64>()
    }

    fn operation(self, algebra: &Algebra, operation: Operation) -> i64 {
        let of = |sum| self.sum(algebra, sum);
        let natural = |sum| u32::try_from(of(sum)).expect("an operand that is never negative");
        match operation {
            Operation::Parameter(number) => self.parameters[number],
            Operation::Quotient(x, by) => of(x).div_euclid(by),
            Operation::Remainder(x, by) => of(x).rem_euclid(by),
            Operation::Digit(x, base, place) => digit(of(x), base, of(place)),
            Operation::ShiftLeft(x, shift) => of(x) << natural(shift),
            Operation::ShiftRight(x, shift) => of(x) >> natural(shift),
            Operation::Low(x, shift) => of(x).rem_euclid(1 << natural(shift)),
            Operation::Product(x, y) => of(x) * i64::from(natural(y)),
            Operation::Power(base, x) => base.pow(natural(x)),
            Operation::Len(x) => bit_length(of(x)),
            Operation::Min(x, y) => of(x).min(of(y)),
            Operation::Max(x, y) => of(x).max(of(y)),
        }
    }

    fn index(self, index: impl Into<Index>) -> i64 {
        Index::inspect([index.into()], |algebra, [sum]| self.sum(algebra, sum))
    }
}

/// A formula of the builder, and the value that it must have at each point.
#[derive(Clone)]
struct Tracked {
    index: Index,
    values: Vec<i64>,
}

impl Tracked {
    fn size(&self) -> Size {
        self.index.as_size().unwrap()
    }

    fn stays_within(&self, limit: i64) -> bool {
        self.values.iter().all(|value| value.abs() <= limit)
    }

    fn map(&self, index: impl Into<Index>, operation: impl Fn(i64) -> i64) -> Tracked {
        self.zip(self, index, |x, _| operation(x))
    }

    fn zip(
        &self,
        other: &Tracked,
        index: impl Into<Index>,
        operation: impl Fn(i64, i64) -> i64,
    ) -> Tracked {
        let pairs = self.values.iter().zip(&other.values);
        Tracked {
            index: index.into(),
            values: pairs.map(|(&x, &y)| operation(x, y)).collect(),
        }
    }
}

/// One random operation on formulas of the pool.
fn combine(rng: &mut ChaCha8Rng, pool: &[Tracked]) -> Tracked {
    let mut pick = |suits: fn(&Tracked) -> bool| {
        let suitable: Vec<&Tracked> = pool.iter().filter(|x| suits(x)).collect();
        *suitable.choose(rng).unwrap()
    };
    let (x, y) = (pick(|_| true), pick(|_| true));
    let [a, b] = [(); 2].map(|()| pick(|x| x.index.as_size().is_some()));
    let e = pick(|x| x.index.as_size().is_some() && x.stays_within(LARGEST_EXPONENT));
    let literal = rng.random_range(1..=6);
    let constant = rng.random_range(-4..=4);
    let base = rng.random_range(2..=4);
    let divisor = e.map(literal * Size::power(2, e.size()), |e| {
        literal * power(2, e)
    });
    match rng.random_range(0..17) {
        0 => x.zip(y, x.index + y.index, |x, y| x + y),
        1 => x.zip(y, x.index - y.index, |x, y| x - y),
        2 => x.map(x.index + constant, |x| x + constant),
        3 => x.map(x.index * constant, |x| x * constant),
        4 => x.map(x.index / literal, |x| x.div_euclid(literal)),
        5 => x.map(x.index % literal, |x| x.rem_euclid(literal)),
        6 => x.zip(&divisor, x.index / divisor.size(), i64::div_euclid),
        7 => x.zip(&divisor, x.index % divisor.size(), i64::rem_euclid),
        8 => x.zip(&divisor, x.index * divisor.size(), |x, by| x * by),
        9 => x.zip(a, x.index * a.size().max(0), |x, a| x * a.max(0)),
        10 => x.zip(e, x.index.digit(base, e.size().max(0)), |x, place| {
            digit(x, base, place)
        }),
        11 => a.zip(b, a.size().min(b.size()), i64::min),
        12 => a.zip(b, a.size().max(b.size()), i64::max),
        13 => a.map(a.size().bit_length(), bit_length),
        14 => a.map(a.size().next_power_of_two(), |a| 1 << bit_length(a - 1)),
        15 => a.zip(&divisor, a.size().div_ceil(divisor.size()), |a, by| {
            (a + by - 1).div_euclid(by)
        }),
        _ => e.map(Size::power(base, e.size()), |e| power(base, e)),
    }
}

/// Calls `check` on random formulas, each with the points at which it is tracked.
fn for_random_formulas(mut check: impl FnMut(&Tracked, &[Point])) {
    let points = points();
    let track = |index: Index| Tracked {
        index,
        values: points.iter().map(|point| point.index(index)).collect(),
    };
    for seed in 0..60 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        build_stage("test", "1", [("l", "0"), ("m", "0")], |[l, m]| {
            let [i, j] = [Size::power(2, l), m + 1].map(|extent| Index::fresh(extent).1);
            let mut pool = Vec::from([l.into(), m.into(), 1.into(), i, j].map(track));
            for _ in 0..30 {
                let formula = combine(&mut rng, &pool);
                check(&formula, &points);
                if formula.stays_within(LARGEST_OPERAND) {
                    pool.push(formula);
                }
            }
        });
    }
}

#[test]
fn a_simplified_formula_keeps_its_values() {
    for_random_formulas(|formula, points| {
        for (point, &value) in points.iter().zip(&formula.values) {
            assert_eq!(point.index(formula.index), value, "at {point:?}");
        }
        if let Some(size) = formula.index.as_size() {
            assert_eq!(Some(&size.sample()), formula.values.last());
        }
    });
}

#[test]
fn the_range_of_a_formula_holds_for_all_parameters() {
    for_random_formulas(|formula, points| {
        let (lowest, highest) = (formula.index.lowest(), formula.index.highest());
        for (point, value) in points.iter().zip(&formula.values) {
            let range = point.index(lowest)..=point.index(highest);
            assert!(range.contains(value), "{value} in {range:?} at {point:?}");
        }
    });
}

#[test]
fn a_test_is_decided_only_if_all_values_agree() {
    let mut decided = 0;
    for_random_formulas(|formula, _| {
        let least = *formula.values.iter().min().unwrap();
        let greatest = *formula.values.iter().max().unwrap();
        assert_ne!(formula.index.above(least).outcome(), Some(true));
        assert_ne!(formula.index.at_least(greatest).outcome(), Some(false));
        assert!(!formula.index.highest().is_at_most(greatest - 1));
        let is_decided = formula.index.at_least(least).outcome() == Some(true);
        decided += usize::from(is_decided && least < greatest);
    });
    assert!(decided > 300, "only {decided} least values were found");
}

#[test]
fn a_substitution_keeps_the_values() {
    for_random_formulas(|formula, points| {
        // The variable i, which has the number 0, is replaced by 2^l − 1 − i.
        let last = Size::power(2, Size::parameter(0)) - 1;
        let mirrored = Index::compute([formula.index, last.into()], |algebra, [x, last]| {
            let value = algebra.subtract(last, Sum::of_variable(0));
            algebra.substitute(x, 0, value)
        });
        for (&(mut point), &value) in points.iter().zip(&formula.values) {
            point.variables[0] = (1 << point.parameters[0]) - 1 - point.variables[0];
            assert_eq!(point.index(mirrored), value, "at {point:?}");
        }
    });
}
