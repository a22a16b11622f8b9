//! Simpler polynomials that lie above or below a given one, throughout a region.

use num_traits::{Signed, Zero};

use super::monomial::{Exponent, Monomial};
use super::number::{self, Rational};
use super::polynomial::{Polynomial, Term};
use super::region::Region;

/// The most terms that a bound keeps.
pub const TERMS: usize = 10;

/// The monomials of which an amount is a combination, by rising growth. r comes last because it can
/// be 0, and so bounds nothing but itself.
const LINEAR: [Monomial; 5] = [
    Monomial::ONE,
    Monomial::LOG_LOG_L,
    Monomial::LOG_L,
    Monomial::L,
    Monomial::R,
];

impl Region {
    /// A number that `x` is never below, if one is found.
    pub fn least(&self, x: &Polynomial) -> Option<Rational> {
        let least_of = |x: &Polynomial| {
            let terms = self.offset_negative_terms(x)?;
            Some(
                terms
                    .terms()
                    .map(|term| self.least_of_term(&term))
                    .sum::<Rational>(),
            )
        };
        let factor_of_r = x.coefficient(Monomial::R);
        if !factor_of_r.is_negative() {
            return least_of(x);
        }
        // A negative multiple of r is least in the last round. This shows that L − 4 − r ≥ 0.
        let to_last_round = self.last_round() - Monomial::R.into();
        least_of(x).max(least_of(&(x.clone() + to_last_round.scaled(&factor_of_r))))
    }

    /// For a positive term or a constant. A monomial is at least one over its reciprocal's peak.
    pub fn least_of_term(&self, term: &Term) -> Rational {
        let peak = self.peak(Monomial::ONE / term.monomial);
        peak.map_or_else(Rational::zero, |peak| &term.coefficient / peak)
    }

    /// At most `x`, with no negative term but the constant. Each of the others is paid for by a term
    /// that is at least as large throughout, or by the constant if it is bounded.
    pub fn offset_negative_terms(&self, x: &Polynomial) -> Option<Polynomial> {
        let mut rest = x.positive();
        for debt in x.negative_terms() {
            let as_multiple_of = |monomial| {
                let ratio = self.peak(debt.monomial / monomial)?;
                Some(Term::new(&debt.coefficient * ratio, monomial))
            };
            let affordable = |payer: Term| {
                let payment = as_multiple_of(payer.monomial)?;
                (-&payment.coefficient <= payer.coefficient).then_some(payment)
            };
            let payment = as_multiple_of(Monomial::ONE)
                .or_else(|| rest.positive_terms().filter_map(affordable).last())?;
            rest.push(payment);
        }
        Some(rest)
    }

    /// At least max(x, 0).
    pub fn natural_above(&self, x: &Polynomial) -> Polynomial {
        // A polynomial that is never below −d is raised by d. Dropping negative terms helps it to be
        // so. Those in r and the constant are dropped last, to keep a bound like L − 4 − r.
        let is_kept = |term: &Term| [Monomial::ONE, Monomial::R].contains(&term.monomial);
        let with_fewer_negatives = x.positive() + x.negative_terms().filter(is_kept).collect();
        for candidate in [x.clone(), with_fewer_negatives] {
            if let Some(least) = self.least(&candidate) {
                return candidate - least.floor().min(Rational::zero()).into();
            }
        }
        x.positive()
    }

    /// At least max(x, y), which is y + max(x − y, 0).
    pub fn max_above(&self, x: &Polynomial, y: &Polynomial) -> Polynomial {
        let (greater, less) = if self.seems_greater(x, y) {
            (x, y)
        } else {
            (y, x)
        };
        less.clone() + self.natural_above(&(greater.clone() - less.clone()))
    }

    /// At least min(x, y), as either of them is.
    pub fn min_above(&self, x: &Polynomial, y: &Polynomial) -> Polynomial {
        if self.seems_greater(x, y) {
            y.clone()
        } else {
            x.clone()
        }
    }

    /// At least `x`, as a combination of these monomials. Any other term is dropped if it is
    /// negative, and is otherwise bounded by a multiple of the first that grows as fast.
    pub fn combination_above(&self, x: &Polynomial, allowed: &[Monomial]) -> Option<Polynomial> {
        let mut combination = Polynomial::default();
        for term in x.terms() {
            if allowed.contains(&term.monomial) {
                combination.push(term);
            } else if term.coefficient.is_positive() {
                combination.push(
                    allowed
                        .iter()
                        .find_map(|&by| self.multiple_above(&term, by))?,
                );
            }
        }
        Some(combination)
    }

    /// At least `x`, and linear in L, r, log L and log log L. None unless `x` is shown to be O(L).
    pub fn linear_above(&self, x: &Polynomial) -> Option<Polynomial> {
        self.combination_above(x, &LINEAR)
    }

    /// A positive term that is at least 2^x.
    pub fn exp2_above(&self, x: &Polynomial) -> Option<Term> {
        let linear = self.linear_above(x)?;
        let exponent = |monomial| Exponent::above(&linear.coefficient(monomial));
        let monomial = Monomial {
            p: exponent(Monomial::L)?,
            two_to_r: exponent(Monomial::R)?,
            l: exponent(Monomial::LOG_L)?,
            log_l: exponent(Monomial::LOG_LOG_L)?,
            ..Monomial::ONE
        };
        let coefficient = number::exp2_above_exact(&linear.coefficient(Monomial::ONE))?;
        Some(Term::new(coefficient, monomial))
    }

    /// A multiple of `monomial` that is at least a positive term.
    fn multiple_above(&self, term: &Term, monomial: Monomial) -> Option<Term> {
        let ratio = self.peak(term.monomial / monomial)?;
        Some(Term::new(&term.coefficient * ratio, monomial))
    }

    /// One term, without powers of r or log log L, that is at least the sum of these positive terms.
    pub fn envelope(&self, terms: &[Term]) -> Option<Term> {
        let monomial = self.fastest(terms)?;
        let mut coefficient = Rational::zero();
        for term in terms {
            coefficient += self.multiple_above(term, monomial)?.coefficient;
        }
        Some(Term::new(coefficient, monomial))
    }

    /// A monomial that should grow as fast as all the terms. [`Region::envelope`] proves that it does.
    fn fastest(&self, terms: &[Term]) -> Option<Monomial> {
        let monomials = || terms.iter().map(|term| term.monomial);
        let in_first_round = monomials().map(|x| x.p).max()?;
        let in_last_round = monomials()
            .map(|x| x.p + x.two_to_r.times_up(self.slope))
            .max()?;
        let mut fastest = Monomial {
            p: in_first_round,
            ..Monomial::ONE
        };
        if self.slope > Exponent::ZERO {
            fastest.two_to_r = (in_last_round - in_first_round).over_up(self.slope)?;
        }
        let exponential = fastest;
        for x in monomials() {
            let rest = self.worst_round(x / exponential)?.monomial;
            let powers = (rest.l, rest.log_l + rest.log_log_l);
            if rest.p == Exponent::ZERO && powers > (fastest.l, fastest.log_l) {
                (fastest.l, fastest.log_l) = powers;
            }
        }
        Some(fastest)
    }

    /// At least `x`, with few terms and short numbers. None if its numbers are too large.
    pub fn tidy_above(&self, x: Polynomial) -> Option<Polynomial> {
        let few = if x.len() > TERMS {
            self.few_terms_above(&x)?
        } else {
            x
        };
        if few.is_too_large() {
            return None;
        }
        let shorten = |term: Term| Term::new(number::shortened_up(term.coefficient), term.monomial);
        Some(few.terms().map(shorten).collect())
    }

    /// Keeps the largest positive terms. Each of the others joins the one that it enlarges least. Those
    /// that no kept term bounds become one further term.
    fn few_terms_above(&self, x: &Polynomial) -> Option<Polynomial> {
        let mut kept: Vec<Term> = x.positive_terms().collect();
        kept.sort_by_cached_key(|term| -self.log_at_sample(term) as i64);
        let others = kept.split_off(kept.len().min(TERMS - 1));
        let mut few: Polynomial = kept.iter().cloned().collect();
        let mut left_over = Vec::new();
        for term in others {
            match self.least_enlarged(&term, &kept) {
                Some(monomial) => few.push(self.multiple_above(&term, monomial)?),
                None => left_over.push(term),
            }
        }
        if !left_over.is_empty() {
            few.push(self.envelope(&left_over)?);
        }
        Some(few)
    }

    /// The monomial of that one of the `kept` terms which grows least if it is to cover `term` too.
    fn least_enlarged(&self, term: &Term, kept: &[Term]) -> Option<Monomial> {
        let with_log_growth = |other: &Term| {
            let log_ratio = self.log_peak(term.monomial / other.monomial)?;
            let log_growth = log_ratio - number::nearest_float(&other.coefficient).log2();
            Some((other.monomial, log_growth))
        };
        let candidates = kept.iter().filter_map(with_log_growth);
        let (monomial, _) = candidates.min_by(|(_, x), (_, y)| x.total_cmp(y))?;
        Some(monomial)
    }
}
