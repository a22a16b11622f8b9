//! What can be said of a size without values for its parameters.

use super::operations::bit_length;
use super::{Algebra, Atom, Operation, Sum};
use crate::model::expr;

/// The value of every parameter in a [sample](Algebra::sample).
const SAMPLE_PARAMETER: i64 = 4;

/// How fast a size grows with n at most, by its form.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Growth {
    /// O(log log n), so that a power with this exponent is polylogarithmic.
    DoublyLogarithmic,
    /// A power of log n.
    Polylogarithmic,
    /// Anything faster.
    Polynomial,
}

/// Bounds on a size for all parameters. Each is infinite or an integer far below 2^53, so a float
/// holds it exactly.
#[derive(Clone, Copy)]
struct Interval {
    least: f64,
    greatest: f64,
}

impl Interval {
    fn new(least: f64, greatest: f64) -> Interval {
        Interval { least, greatest }
    }

    /// Its image under a function that never falls.
    fn map(self, rising: impl Fn(f64) -> f64) -> Interval {
        Interval::new(rising(self.least), rising(self.greatest))
    }

    /// Its product with a number that is at least `least ≥ 0`, and has no known upper bound.
    fn times_at_least(self, least: f64) -> Interval {
        if self.least < 0.0 {
            Interval::new(f64::NEG_INFINITY, f64::INFINITY)
        } else {
            Interval::new(self.least * least, f64::INFINITY)
        }
    }
}

/// All that is known of an operation on sizes.
#[derive(Clone, Copy)]
pub(super) struct Estimate {
    interval: Interval,
    growth: Growth,
    sample: i64,
}

impl Algebra {
    /// A lower bound on a size for all parameters.
    pub fn least(&self, size: Sum) -> Option<i64> {
        size.known().or_else(|| finite(self.interval(size).least))
    }

    /// An upper bound on a size for all parameters.
    pub fn greatest(&self, size: Sum) -> Option<i64> {
        size.known()
            .or_else(|| finite(self.interval(size).greatest))
    }

    /// Whether a size is known, or polylogarithmic in n by its form.
    pub fn is_small(&self, size: Sum) -> bool {
        self.growth(size) <= Growth::Polylogarithmic
    }

    /// The value of a size for typical parameters. It may guide a choice of which every outcome is
    /// right, and test an assertion, but it proves nothing.
    pub fn sample(&self, size: Sum) -> i64 {
        let terms = self.estimates(size).map(|(factor, x)| factor * x.sample);
        size.constant + terms.sum::<i64>()
    }

    /// The factor and the estimate of each term.
    fn estimates(&self, size: Sum) -> impl Iterator<Item = (i64, Estimate)> {
        self.terms(size).iter().map(|term| {
            let estimate = match term.atom {
                Atom::Operation(at) => self.operations[at as usize].estimate,
                Atom::Variable(_) => None,
            };
            (term.factor, estimate.expect("a size has no variable"))
        })
    }

    fn interval(&self, size: Sum) -> Interval {
        let mut total = Interval::new(size.constant as f64, size.constant as f64);
        for (factor, estimate) in self.estimates(size) {
            let ends = estimate.interval.map(|end| end * factor as f64);
            total.least += ends.least.min(ends.greatest);
            total.greatest += ends.least.max(ends.greatest);
        }
        total
    }

    fn growth(&self, size: Sum) -> Growth {
        let of_terms = self.estimates(size).map(|(_, estimate)| estimate.growth);
        of_terms.max().unwrap_or(Growth::DoublyLogarithmic)
    }

    pub(super) fn estimate_of(&self, operation: Operation) -> Estimate {
        Estimate {
            interval: self.interval_of(operation),
            growth: self.growth_of(operation),
            sample: self.sample_of(operation),
        }
    }

    fn interval_of(&self, operation: Operation) -> Interval {
        use Operation::*;
        let of = |size| self.interval(size);
        let both = |x, y, pick: fn(f64, f64) -> f64| {
            let (x, y) = (of(x), of(y));
            Interval::new(pick(x.least, y.least), pick(x.greatest, y.greatest))
        };
        match operation {
            Parameter(_) | Low(..) => Interval::new(0.0, f64::INFINITY),
            Quotient(x, by) => of(x).map(|end| (end / by as f64).floor()),
            Remainder(_, base) | Digit(_, base, _) => Interval::new(0.0, (base - 1) as f64),
            ShiftLeft(x, shift) => of(x).times_at_least(of(shift).least.max(0.0).exp2()),
            ShiftRight(x, _) => Interval::new(of(x).least.min(0.0), of(x).greatest.max(0.0)),
            Product(x, y) => of(x).times_at_least(of(y).least),
            Power(base, x) => of(x).map(|end| (base as f64).powf(end)),
            Len(x) => of(x).map(|end| match finite(end.max(0.0)) {
                Some(end) => bit_length(end) as f64,
                None => f64::INFINITY,
            }),
            Min(x, y) => both(x, y, f64::min),
            Max(x, y) => both(x, y, f64::max),
        }
    }

    fn growth_of(&self, operation: Operation) -> Growth {
        use Operation::*;
        let of = |size| self.growth(size);
        match operation {
            Parameter(_) => Growth::Polylogarithmic,
            Remainder(..) | Digit(..) => Growth::DoublyLogarithmic,
            Quotient(x, _) | ShiftRight(x, _) => of(x),
            ShiftLeft(x, shift) if x == 1.into() => self.growth_of_power_of_two(shift),
            ShiftLeft(x, shift) => of(x).max(self.growth_of_power(shift)),
            Low(_, exponent) | Power(_, exponent) => self.growth_of_power(exponent),
            Product(x, y) => of(x).max(of(y)).max(Growth::Polylogarithmic),
            Len(x) if self.is_small(x) => Growth::DoublyLogarithmic,
            Len(_) => Growth::Polylogarithmic,
            Min(x, y) => of(x).min(of(y)),
            Max(x, y) => of(x).max(of(y)),
        }
    }

    fn growth_of_power(&self, exponent: Sum) -> Growth {
        match self.growth(exponent) {
            Growth::DoublyLogarithmic => Growth::Polylogarithmic,
            _ => Growth::Polynomial,
        }
    }

    /// Rounding a size up to a power of two at most doubles it.
    fn growth_of_power_of_two(&self, exponent: Sum) -> Growth {
        if let [term] = self.terms(exponent)
            && let (Atom::Operation(at), 1) = (term.atom, term.factor)
            && let Operation::Len(size) = self.operation(at)
        {
            return self.growth(size);
        }
        self.growth_of_power(exponent)
    }

    fn sample_of(&self, operation: Operation) -> i64 {
        use Operation::*;
        let of = |size| self.sample(size);
        match operation {
            Parameter(_) => SAMPLE_PARAMETER,
            Quotient(x, by) => of(x).div_euclid(by),
            Remainder(x, by) => of(x).rem_euclid(by),
            Digit(x, base, place) => expr::digit(of(x), base, of(place)),
            ShiftLeft(x, shift) => of(x) << of(shift),
            ShiftRight(x, shift) => of(x) >> of(shift),
            Low(x, shift) => of(x).rem_euclid(1 << of(shift)),
            Product(x, y) => of(x) * of(y),
            Power(base, x) => base.pow(of(x) as u32),
            Len(x) => bit_length(of(x)),
            Min(x, y) => of(x).min(of(y)),
            Max(x, y) => of(x).max(of(y)),
        }
    }
}

fn finite(end: f64) -> Option<i64> {
    end.is_finite().then_some(end as i64)
}
