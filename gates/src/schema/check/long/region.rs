//! The pairs (L, r) for which a stage has a round on a long input, and how large a monomial gets
//! there.

use std::f64::consts::{E, LN_2};

use num_traits::{One, Signed, Zero};

use super::monomial::{Exponent, Monomial};
use super::number::{self, MARGIN, Rational};
use super::polynomial::{Polynomial, Term};
use crate::schema::check::lengths::FIRST_LONG;

/// Where two bounds are both right, the one that is better at this L, in the middle round, is kept.
const SAMPLE: f64 = (1u64 << 36) as f64;

/// L ≥ [`FIRST_LONG`], and 0 ≤ r ≤ slope · L + intercept.
#[derive(Clone, Copy)]
pub struct Region {
    /// It is not negative.
    pub slope: Exponent,
    intercept: i64,
}

/// A bound on a monomial that holds in every round: 2^`log_factor` times a monomial without r.
pub struct WorstRound {
    pub monomial: Monomial,
    pub log_factor: f64,
}

impl Region {
    /// For sums that have no r.
    pub const ONE_ROUND: Self = Region {
        slope: Exponent::ZERO,
        intercept: 0,
    };

    /// The rounds of a stage that has at most `repeat` of them. None if the numbers are too large.
    pub fn below(repeat: &Polynomial) -> Option<Self> {
        /// The budget would not pay for so many rounds, and with fewer no logarithm is large.
        const MOST: f64 = (1 << 16) as f64;
        let line = Region::ONE_ROUND.combination_above(repeat, &[Monomial::ONE, Monomial::L])?;
        let slope = Exponent::above(&line.coefficient(Monomial::L))?.max(Exponent::ZERO);
        let constant = number::float_above(&line.coefficient(Monomial::ONE).ceil());
        let least = if slope == Exponent::ZERO { 0.0 } else { -MOST };
        let intercept = (constant - 1.0).max(least) as i64;
        (constant <= MOST).then_some(Region { slope, intercept })
    }

    /// At least the last r.
    pub fn last_round(&self) -> Polynomial {
        Polynomial::from(Term::new(self.slope.exact(), Monomial::L)) + self.intercept.into()
    }

    /// At least the number of rounds at L = [`FIRST_LONG`].
    pub fn rounds_at_first(&self) -> Rational {
        self.slope.exact() * number::integer(FIRST_LONG) + number::integer(self.intercept + 1)
    }

    /// At least `x` in every round. None if `x` divides by r, which can be 0.
    pub fn worst_round(&self, x: Monomial) -> Option<WorstRound> {
        if x.r < Exponent::ZERO {
            return None;
        }
        let mut monomial = Monomial {
            two_to_r: Exponent::ZERO,
            r: Exponent::ZERO,
            ..x
        };
        let rate = x.two_to_r.to_f64();
        let degree = x.r.to_f64();
        let mut log_factor = 0.0;
        if rate < 0.0 {
            // r^degree · 2^(rate·r) is greatest at r = degree / (−rate · ln 2).
            if degree > 0.0 {
                log_factor += degree * (degree / (-rate * LN_2 * E)).log2() + MARGIN;
            }
            return Some(WorstRound {
                monomial,
                log_factor,
            });
        }
        // Both factors grow with r, so the last round is the worst.
        monomial.p = monomial.p + x.two_to_r.times_up(self.slope);
        log_factor += rate * self.intercept as f64;
        if rate.fract() != 0.0 {
            log_factor += MARGIN;
        }
        if degree > 0.0 {
            let last = self.term_above_last_round();
            monomial.l = monomial.l + x.r.times_up(last.monomial.l);
            log_factor += degree * number::nearest_float(&last.coefficient).log2() + MARGIN;
        }
        Some(WorstRound {
            monomial,
            log_factor,
        })
    }

    /// A positive constant, or multiple of L, that is at least the last r.
    fn term_above_last_round(&self) -> Term {
        self.term_above_line(self.intercept)
    }

    /// A positive constant, or multiple of L, that is at least slope · L + constant.
    fn term_above_line(&self, constant: i64) -> Term {
        if self.slope == Exponent::ZERO {
            return Term::new(number::integer(constant.max(1)), Monomial::ONE);
        }
        let share = Rational::new(constant.max(0).into(), FIRST_LONG.into());
        Term::new(self.slope.exact() + share, Monomial::L)
    }

    /// At least the logarithm of `x` throughout the region. None if no bound is found.
    pub fn log_peak(&self, x: Monomial) -> Option<f64> {
        let worst = self.worst_round(x)?;
        Some(worst.log_factor + worst.monomial.log_peak()?)
    }

    /// At least `x` throughout the region, and positive.
    pub fn peak(&self, x: Monomial) -> Option<Rational> {
        number::exp2_above(self.log_peak(x)?)
    }

    /// Whether `x` is at most a power of L.
    pub fn is_polylogarithmic(&self, x: Monomial) -> bool {
        self.worst_round(x)
            .is_some_and(|worst| worst.monomial.p <= Exponent::ZERO)
    }

    /// A term without r that is at least the sum of a positive term over all rounds.
    pub fn sum_over_rounds(&self, term: &Term) -> Option<Term> {
        let mut x = term.monomial;
        let rate = x.two_to_r;
        let factor = if rate == Exponent::ZERO || self.slope == Exponent::ZERO {
            // No round is worse than the worst.
            self.term_above_line(self.intercept + 1)
        } else if rate > Exponent::ZERO {
            // Each round is at most 2^−rate times the next.
            geometric_series(-rate)
        } else {
            // Some of the decay is set aside as a geometric series. The rest tames a power of r.
            let half = -(-rate).times_up(Exponent::HALF);
            let set_aside = if x.r == Exponent::ZERO { rate } else { half };
            x.two_to_r = rate - set_aside;
            geometric_series(set_aside)
        };
        let worst = self.worst_round(x)?;
        let coefficient =
            &term.coefficient * number::exp2_above(worst.log_factor)? * factor.coefficient;
        Some(Term::new(coefficient, worst.monomial * factor.monomial))
    }

    /// About the logarithm of a term's magnitude, at the point where bounds are compared.
    pub fn log_at_sample(&self, term: &Term) -> f64 {
        let last = self.slope.to_f64() * SAMPLE + self.intercept as f64;
        let middle = (last / 2.0).max(f64::MIN_POSITIVE);
        let coefficient = number::nearest_float(&term.coefficient.abs());
        coefficient.log2() + term.monomial.log_at(SAMPLE, middle)
    }

    /// Whether `x` is greater than `y` at one far point. No proof rests on the answer.
    pub fn seems_greater(&self, x: &Polynomial, y: &Polynomial) -> bool {
        let difference = x.clone() - y.clone();
        let logs = difference.terms().map(|term| self.log_at_sample(&term));
        let largest = logs.fold(f64::NEG_INFINITY, f64::max);
        let share = |term: Term| (self.log_at_sample(&term) - largest).exp2();
        let positive: f64 = difference.positive_terms().map(share).sum();
        let negative: f64 = difference.negative_terms().map(share).sum();
        positive > negative
    }
}

/// At least 1 + 2^rate + 2^(2·rate) + …, for a negative rate.
fn geometric_series(rate: Exponent) -> Term {
    let ratio = number::exp2_above_exact(&rate.exact()).expect("it is at most about 1");
    let mut gap = Rational::one() - ratio;
    if gap <= Rational::zero() {
        // The ratio was rounded up to 1, so the rate is above −1. There 1 − 2^rate ≥ −rate / 2.
        gap = -rate.exact() / number::integer(2);
    }
    Term::new(gap.recip(), Monomial::ONE)
}
