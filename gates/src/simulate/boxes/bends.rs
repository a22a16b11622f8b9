//! Estimates of how long the addresses of a term stay linear along an axis.
//!
//! An expression *bends* where a quotient, a remainder or a digit in it jumps. There the engine has to
//! work out the address from the rule again, which costs more than reading a strip does.

use crate::simulate::plan::Term;
use crate::simulate::plan::sources::{coefficient, mentions};
use crate::{Atom, Expr};

/// The longest stride of a series of steps. A longer one would leave few steps in each series.
const LONGEST_STRIDE: i64 = 8;

/// How often a digit changes depends on its place, which is not known here. It is taken to bend like
/// a quotient by this number. That is a guess. It is odd, so no stride of a power of two hides it.
const DIGIT_AS_DIVISOR: i64 = 5;

/// How often an expression bends in a step of `stride` along an axis, from 0 to 1.
pub fn bends(expr: &Expr, axis: usize, stride: i64) -> f64 {
    let atoms = expr.terms.iter().map(|(atom, _)| match atom {
        Atom::Index(_) => 0.0,
        Atom::Quotient(x, by) | Atom::Remainder(x, by) => division_bends(x, *by, axis, stride),
        Atom::Digit { place, .. } if mentions(place, axis) => 1.0,
        Atom::Digit { value, .. } => division_bends(value, DIGIT_AS_DIVISOR, axis, stride),
    });
    atoms.fold(0.0, f64::max).min(1.0)
}

/// The same for the quotient and the remainder of a division.
fn division_bends(dividend: &Expr, divisor: i64, axis: usize, stride: i64) -> f64 {
    let slope = coefficient(dividend, axis).saturating_mul(stride);
    let keeps_remainder = stride > 1 && slope % divisor == 0;
    let own = if keeps_remainder {
        0.0
    } else {
        slope.unsigned_abs() as f64 / divisor as f64
    };
    bends(dividend, axis, stride) + own
}

/// How often any expression of a term bends in a step of `stride` along an index.
pub fn term_bends(term: &Term, index: usize, stride: i64) -> f64 {
    let mut most = 0.0f64;
    for factor in term.factors.iter() {
        factor.for_each_expr(&mut |expr| most = most.max(bends(expr, index, stride)));
    }
    most
}

/// The greatest small number by which some term divides an index, or 1. In steps of that size, the
/// division does not bend.
pub fn period(terms: &[Term], axis: usize) -> i64 {
    let mut period = 1;
    for factor in terms.iter().flat_map(|term| term.factors.iter()) {
        factor.for_each_expr(&mut |expr| {
            for (atom, _) in &expr.terms {
                if let Atom::Quotient(x, by) | Atom::Remainder(x, by) = atom
                    && *by <= LONGEST_STRIDE
                    && coefficient(x, axis) != 0
                {
                    period = period.max(*by);
                }
            }
        });
    }
    period
}
