//! Index arithmetic: all that a rule may compute.
//!
//! An expression is a constant plus constant multiples of atoms, and an atom is an index or a
//! quotient, remainder or digit of an expression. Rules are therefore plain data, which can be
//! counted, saved and inspected.

use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

/// Most expressions have one term or two, and a large circuit makes millions of them.
type Terms = SmallVec<[(Atom, i64); 2]>;

/// A term of an [`Expr`], before its coefficient.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    /// An index. In a rule, the family's axes come first and the rule's spans follow.
    Index(u32),
    /// The quotient by a positive constant, rounded down.
    Quotient(Arc<Expr>, i64),
    /// The non-negative remainder modulo a positive constant.
    Remainder(Arc<Expr>, i64),
    /// `floor(value / base^place) mod base`. A negative place counts as 0.
    Digit {
        /// The number whose digit is taken; a negative one is in complement form.
        value: Arc<Expr>,
        /// At least 2.
        base: i64,
        /// Which digit, the lowest being 0.
        place: Arc<Expr>,
    },
}

/// `constant + Σ coefficient · atom`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Expr {
    /// The constant term.
    pub constant: i64,
    /// Distinct atoms in ascending order, each with a non-zero coefficient.
    pub terms: Terms,
}

/// The quotient, rounded down, and the remainder by a positive number.
#[inline(always)]
pub(crate) fn divide(value: i64, by: i64) -> (i64, i64) {
    let is_power_of_two = by & (by - 1) == 0;
    if is_power_of_two {
        (value >> by.trailing_zeros(), value & (by - 1))
    } else {
        (value.div_euclid(by), value.rem_euclid(by))
    }
}

/// `base^place`, unless it overflows. A negative place counts as 0.
#[inline]
pub(crate) fn place_value(base: i64, place: i64) -> Option<i64> {
    // Every base overflows at this place, so a higher one need not be told from it.
    base.checked_pow(place.clamp(0, i64::BITS.into()) as u32)
}

/// The value of an [`Atom::Digit`].
pub(crate) fn digit(value: i64, base: i64, place: i64) -> i64 {
    let shifted = match place_value(base, place) {
        Some(power) => divide(value, power).0,
        // The power exceeds every value, so only the sign is left.
        None => -i64::from(value < 0),
    };
    let (_, remainder) = divide(shifted, base);
    remainder
}

impl Atom {
    /// The value at the given indices.
    pub fn eval(&self, indices: &[i64]) -> i64 {
        match self {
            Atom::Index(i) => indices[*i as usize],
            Atom::Quotient(x, by) => divide(x.eval(indices), *by).0,
            Atom::Remainder(x, by) => divide(x.eval(indices), *by).1,
            Atom::Digit { value, base, place } => {
                digit(value.eval(indices), *base, place.eval(indices))
            }
        }
    }

    /// Bounds on the value, as in [`Expr::range`].
    pub(crate) fn range(&self, extent: &dyn Fn(u32) -> i64) -> (i128, i128) {
        match self {
            Atom::Index(i) => (0, i128::from(extent(*i) - 1).max(0)),
            Atom::Quotient(x, by) => {
                let (low, high) = x.range(extent);
                let by = i128::from(*by);
                (low.div_euclid(by), high.div_euclid(by))
            }
            Atom::Remainder(_, base) | Atom::Digit { base, .. } => (0, i128::from(*base) - 1),
        }
    }
}

impl From<i64> for Expr {
    fn from(constant: i64) -> Self {
        Expr {
            constant,
            terms: Terms::new(),
        }
    }
}

impl From<Atom> for Expr {
    fn from(atom: Atom) -> Self {
        Expr {
            constant: 0,
            terms: smallvec![(atom, 1)],
        }
    }
}

impl Expr {
    /// The first so many indices.
    pub(crate) fn indices(count: usize) -> Vec<Expr> {
        (0..count as u32).map(|i| Atom::Index(i).into()).collect()
    }

    /// The value at the given indices.
    #[inline]
    pub fn eval(&self, indices: &[i64]) -> i64 {
        let terms = self.terms.iter().map(|(atom, k)| match atom {
            Atom::Index(i) => k * indices[*i as usize],
            _ => k * atom.eval(indices),
        });
        self.constant + terms.sum::<i64>()
    }

    /// The value, if it depends on no index.
    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// Whether every atom is a bare index.
    pub fn is_affine(&self) -> bool {
        self.terms
            .iter()
            .all(|(atom, _)| matches!(atom, Atom::Index(_)))
    }

    /// Bounds on the value, both inclusive, when each index `i` lies in `0..extent(i)`.
    pub fn range(&self, extent: &dyn Fn(u32) -> i64) -> (i128, i128) {
        let mut low = i128::from(self.constant);
        let mut high = low;
        for (atom, k) in &self.terms {
            let (least, greatest) = atom.range(extent);
            let [a, b] = [least, greatest].map(|end| end.saturating_mul((*k).into()));
            low = low.saturating_add(a.min(b));
            high = high.saturating_add(a.max(b));
        }
        (low, high)
    }

    /// Calls `visit` on every index that occurs.
    pub fn for_each_index(&self, visit: &mut dyn FnMut(u32)) {
        for (atom, _) in &self.terms {
            match atom {
                Atom::Index(i) => visit(*i),
                Atom::Quotient(x, _) | Atom::Remainder(x, _) => x.for_each_index(visit),
                Atom::Digit { value, place, .. } => {
                    value.for_each_index(visit);
                    place.for_each_index(visit);
                }
            }
        }
    }

    /// Replaces each index for which `value` has an expression. `extent` describes the indices
    /// of the result, and lets quotients and remainders simplify.
    pub fn substitute(
        &self,
        value: &dyn Fn(u32) -> Option<Expr>,
        extent: &dyn Fn(u32) -> i64,
    ) -> Expr {
        let inner = |x: &Expr| x.substitute(value, extent);
        let mut sum = Expr::from(self.constant);
        for (atom, k) in &self.terms {
            let term = match atom {
                Atom::Index(i) => match value(*i) {
                    Some(term) => term,
                    None => {
                        sum.add_term(atom.clone(), *k);
                        continue;
                    }
                },
                Atom::Quotient(x, by) => inner(x).divide(*by, extent).0,
                Atom::Remainder(x, by) => inner(x).divide(*by, extent).1,
                Atom::Digit { value, base, place } => inner(value).digit(*base, inner(place)),
            };
            sum = sum + term * *k;
        }
        sum
    }

    fn add_term(&mut self, atom: Atom, k: i64) {
        match self.terms.binary_search_by(|(other, _)| other.cmp(&atom)) {
            Ok(at) => {
                let (_, coefficient) = &mut self.terms[at];
                *coefficient += k;
                if *coefficient == 0 {
                    self.terms.remove(at);
                }
            }
            Err(at) => self.terms.insert(at, (atom, k)),
        }
    }

    /// The quotient and the remainder by a positive constant.
    pub(crate) fn divide(self, by: i64, extent: &dyn Fn(u32) -> i64) -> (Expr, Expr) {
        // The expression is `by · whole + rest`, and only the rest needs dividing.
        let (multiples, others): (Terms, Terms) =
            self.terms.into_iter().partition(|(_, k)| k % by == 0);
        let whole = Expr {
            constant: self.constant.div_euclid(by),
            terms: multiples
                .into_iter()
                .map(|(atom, k)| (atom, k / by))
                .collect(),
        };
        let rest = Expr {
            constant: self.constant.rem_euclid(by),
            terms: others,
        };
        let (low, high) = rest.range(extent);
        let least_quotient = low.div_euclid(by.into());
        if least_quotient != high.div_euclid(by.into()) {
            let rest = Arc::new(rest);
            let quotient = whole + Atom::Quotient(rest.clone(), by).into();
            return (quotient, Atom::Remainder(rest, by).into());
        }

        // The rest has the same quotient everywhere, so no division is left.
        let quotient = least_quotient as i64;
        let mut remainder = rest.clone() - (quotient * by).into();
        // Callers count on a remainder's terms being about as small as the remainder itself.
        if remainder.size_of_terms(extent) > 2 * i128::from(by) {
            remainder = Atom::Remainder(rest.into(), by).into();
        }
        (whole + quotient.into(), remainder)
    }

    /// A bound on the sum of the absolute values of the terms.
    fn size_of_terms(&self, extent: &dyn Fn(u32) -> i64) -> i128 {
        let sizes = self.terms.iter().map(|(atom, k)| {
            let (low, high) = atom.range(extent);
            let largest = low.abs().max(high.abs()).max(1);
            i128::from(*k).abs().saturating_mul(largest)
        });
        sizes.fold(0, i128::saturating_add)
    }

    /// One digit of the value.
    pub(crate) fn digit(self, base: i64, place: Expr) -> Expr {
        match (self.as_constant(), place.as_constant()) {
            (Some(value), Some(place)) => digit(value, base, place).into(),
            // All digits of these two numbers are the same.
            (Some(value @ (0 | -1)), None) => digit(value, base, 0).into(),
            _ => Atom::Digit {
                value: self.into(),
                base,
                place: place.into(),
            }
            .into(),
        }
    }
}

impl Add for Expr {
    type Output = Expr;
    fn add(mut self, other: Expr) -> Expr {
        self.constant += other.constant;
        if self.terms.is_empty() {
            self.terms = other.terms;
        } else {
            for (atom, k) in other.terms {
                self.add_term(atom, k);
            }
        }
        self
    }
}

impl Mul<i64> for Expr {
    type Output = Expr;
    fn mul(mut self, factor: i64) -> Expr {
        self.constant *= factor;
        for (_, coefficient) in &mut self.terms {
            *coefficient *= factor;
        }
        self.terms.retain(|(_, coefficient)| *coefficient != 0);
        self
    }
}

impl Neg for Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        self * -1
    }
}

impl Sub for Expr {
    type Output = Expr;
    fn sub(self, other: Expr) -> Expr {
        self + -other
    }
}
