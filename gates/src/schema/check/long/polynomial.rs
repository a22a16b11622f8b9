//! Sums of multiples of monomials, with exact arithmetic.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::{Add, Mul, Neg, Sub};

use num_traits::{Signed, Zero};

use super::monomial::{Exponent, Monomial};
use super::number::{self, Rational};

/// A multiple of a monomial.
#[derive(Clone, Debug)]
pub struct Term {
    pub coefficient: Rational,
    pub monomial: Monomial,
}

impl Term {
    pub fn new(coefficient: Rational, monomial: Monomial) -> Self {
        Term {
            coefficient,
            monomial,
        }
    }

    /// One over a positive term without r or log log L.
    pub fn reciprocal(&self) -> Self {
        Term::new(self.coefficient.recip(), Monomial::ONE / self.monomial)
    }

    /// The logarithm of its monomial, which has no power of r or of log log L.
    pub fn log_of_monomial(&self) -> Polynomial {
        let x = self.monomial;
        debug_assert!(x.r == Exponent::ZERO && x.log_log_l == Exponent::ZERO);
        Polynomial::from_iter([
            Term::new(x.p.exact(), Monomial::L),
            Term::new(x.two_to_r.exact(), Monomial::R),
            Term::new(x.l.exact(), Monomial::LOG_L),
            Term::new(x.log_l.exact(), Monomial::LOG_LOG_L),
        ])
    }
}

/// The coefficient of each monomial. None is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Monomial, Rational>);

impl Polynomial {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// About how many operations on intervals take as long as one on this polynomial.
    pub fn steps(&self) -> f64 {
        const PER_TERM: u64 = 200;
        /// Reducing a fraction takes a turn of a loop for each of its bits.
        const PER_BIT: u64 = 12;
        let of_term = |x: &Rational| PER_TERM + PER_BIT * (x.numer().bits() + x.denom().bits());
        (PER_TERM + self.0.values().map(of_term).sum::<u64>()) as f64
    }

    pub fn is_too_large(&self) -> bool {
        self.0.keys().any(|monomial| monomial.is_too_large())
            || self.0.values().any(number::is_too_large)
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        (self.0.iter()).map(|(monomial, coefficient)| Term::new(coefficient.clone(), *monomial))
    }

    pub fn positive_terms(&self) -> impl Iterator<Item = Term> {
        self.terms().filter(|term| term.coefficient.is_positive())
    }

    pub fn negative_terms(&self) -> impl Iterator<Item = Term> {
        self.terms().filter(|term| term.coefficient.is_negative())
    }

    /// Without its negative terms it is no smaller, and is never negative.
    pub fn positive(&self) -> Self {
        self.positive_terms().collect()
    }

    pub fn coefficient(&self, monomial: Monomial) -> Rational {
        self.0.get(&monomial).cloned().unwrap_or_default()
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        let scale = |term: Term| Term::new(term.coefficient * factor, term.monomial);
        self.terms().map(scale).collect()
    }

    pub fn push(&mut self, term: Term) {
        match self.0.entry(term.monomial) {
            Entry::Vacant(_) if term.coefficient.is_zero() => {}
            Entry::Vacant(entry) => {
                entry.insert(term.coefficient);
            }
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += term.coefficient;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }
}

impl FromIterator<Term> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut sum = Polynomial::default();
        terms.into_iter().for_each(|term| sum.push(term));
        sum
    }
}

impl From<Term> for Polynomial {
    fn from(term: Term) -> Self {
        Polynomial::from_iter([term])
    }
}

impl From<Rational> for Polynomial {
    fn from(constant: Rational) -> Self {
        Term::new(constant, Monomial::ONE).into()
    }
}

impl From<i64> for Polynomial {
    fn from(constant: i64) -> Self {
        number::integer(constant).into()
    }
}

impl From<Monomial> for Polynomial {
    fn from(monomial: Monomial) -> Self {
        Term::new(number::integer(1), monomial).into()
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(mut self) -> Self {
        for coefficient in self.0.values_mut() {
            *coefficient = -&*coefficient;
        }
        self
    }
}

impl Add for Polynomial {
    type Output = Self;

    fn add(mut self, other: Self) -> Self {
        for (monomial, coefficient) in other.0 {
            self.push(Term::new(coefficient, monomial));
        }
        self
    }
}

impl Sub for Polynomial {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    fn mul(self, other: Self) -> Polynomial {
        let mut product = Polynomial::default();
        for (monomial, coefficient) in &self.0 {
            for (other_monomial, other_coefficient) in &other.0 {
                product.push(Term::new(
                    coefficient * other_coefficient,
                    *monomial * *other_monomial,
                ));
            }
        }
        product
    }
}
