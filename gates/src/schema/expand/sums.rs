//! Expands a sum to an expression in the indices alone.
//!
//! Whatever has no index is evaluated on integers of any size. Every expression that is returned
//! lies within [`MAGNITUDE`], so a few of them can be added without a check.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::cases::{Cases, Step, Stop};
use super::sources::Frame;
use crate::Expr;
use crate::model::check::{Checked, MAGNITUDE};
use crate::schema::evaluate::Indices;
use crate::schema::place::in_sum;
use crate::schema::{Atom, Sum, Term};

/// A shift by this many places leaves only the sign of any expression.
const WIDTH: i64 = MAGNITUDE.ilog2() as i64 + 1;

/// Two expressions, in their order in the case at hand.
struct Sorted {
    smaller: Expr,
    larger: Expr,
}

fn too_large() -> String {
    let bits = MAGNITUDE.ilog2();
    format!("a length or an index may pass 2^{bits}, which a circuit cannot hold")
}

/// The number, if a circuit can hold it.
pub(super) fn small(value: &BigInt) -> Checked<i64> {
    let value = value.to_i64();
    (value.filter(|value| (-MAGNITUDE..=MAGNITUDE).contains(value))).ok_or_else(too_large)
}

impl Frame<'_> {
    /// The sum as an expression. An error quotes the sum.
    pub(super) fn expr(&self, sum: &Sum, cases: &mut Cases) -> Step<Expr> {
        self.sum(sum, cases).map_err(|stop| match stop {
            Stop::Refused(cause) => Stop::Refused(in_sum(sum, cause)),
            undecided => undecided,
        })
    }

    /// The length of a span, which cannot be split into cases.
    pub(super) fn affine(&self, sum: &Sum, cases: &mut Cases) -> Checked<Expr> {
        match self.expr(sum, cases) {
            Ok(len) if len.is_affine() => Ok(len),
            Err(Stop::Refused(cause)) => Err(cause),
            _ => Err(in_sum(
                sum,
                "the length of a span must be affine in the axes: take a longer span, and let \
                 \"if\" choose a constant for the rest",
            )),
        }
    }

    fn sum(&self, sum: &Sum, cases: &mut Cases) -> Step<Expr> {
        let mut constant = BigInt::from(sum.constant);
        let mut varying = Expr::default();
        for Term { factor, atom } in &sum.terms {
            if atom.has_index() {
                varying = varying + scale(self.atom(atom, cases)?, *factor, cases)?;
                cases.admit(&varying)?;
                cases.magnitude(&varying).map_err(|_| too_large())?;
            } else {
                constant += self.laid.round.values.atom(atom, Indices::default())? * factor;
            }
        }
        let whole = varying + small(&constant)?.into();
        cases.admit(&whole)?;
        cases.magnitude(&whole).map_err(|_| too_large())?;
        Ok(whole)
    }

    fn atom(&self, atom: &Atom, cases: &mut Cases) -> Step<Expr> {
        Ok(match atom {
            Atom::Name(_) => unreachable!("a name has no index"),
            Atom::Axis(axis) => self.axes[*axis as usize].clone(),
            Atom::Span(span) => self.spans[*span as usize].clone(),
            Atom::Quotient(x, by) => quotient(self.sum(x, cases)?, *by, cases)?,
            Atom::Remainder(x, by) => remainder(self.sum(x, cases)?, *by, cases)?,
            Atom::ShiftLeft(x, by) => scale(self.sum(x, cases)?, self.two_to(by, cases)?, cases)?,
            Atom::ShiftRight(x, by) => {
                quotient(self.sum(x, cases)?, self.two_to(by, cases)?, cases)?
            }
            Atom::Low(x, bits) => remainder(self.sum(x, cases)?, self.two_to(bits, cases)?, cases)?,
            Atom::Min(x, y) => self.sorted(x, y, cases)?.smaller,
            Atom::Max(x, y) => self.sorted(x, y, cases)?.larger,
            Atom::Len(x) => bit_length(&self.sum(x, cases)?, cases)?.into(),
            Atom::Bit(x, place) => self.sum(x, cases)?.digit(2, self.place(place, cases)?),
            Atom::Digit(x, base, place) => {
                (self.sum(x, cases)?).digit(*base, self.place(place, cases)?)
            }
            Atom::Product(x, y) => product(self.sum(x, cases)?, self.sum(y, cases)?, cases)?,
            Atom::Power(base, x) => {
                let power = base.checked_pow(self.exponent(x, cases)?);
                power.ok_or_else(too_large)?.into()
            }
        })
    }

    fn sorted(&self, x: &Sum, y: &Sum, cases: &mut Cases) -> Step<Sorted> {
        let (x, y) = (self.sum(x, cases)?, self.sum(y, cases)?);
        let rise = y.clone() - x.clone();
        // Where the two can be equal, only one of the two questions may have an answer.
        if !cases.proves_not_negative(&-rise.clone())? && cases.decide(rise)? {
            Ok(Sorted {
                smaller: x,
                larger: y,
            })
        } else {
            Ok(Sorted {
                smaller: y,
                larger: x,
            })
        }
    }

    /// The place of a digit, or an exponent. Without an index it may be of any size, as all values
    /// from [`WIDTH`] on act alike.
    fn place(&self, sum: &Sum, cases: &mut Cases) -> Step<Expr> {
        if sum.has_index() {
            return self.sum(sum, cases);
        }
        let value = self.laid.round.values.sum(sum, Indices::default())?;
        Ok(small(&value.clamp((-1).into(), WIDTH.into()))?.into())
    }

    /// The amount of a shift or the exponent of a power, but at most [`WIDTH`].
    fn exponent(&self, sum: &Sum, cases: &mut Cases) -> Step<u32> {
        let exponent = self.place(sum, cases)?;
        if !cases.proves_not_negative(&exponent)? {
            let cause = "a shift or an exponent may be negative: write max(s, 0)";
            return Err(cause.to_owned().into());
        }
        Ok(cases.value(&exponent, 0..=WIDTH)? as u32)
    }

    fn two_to(&self, exponent: &Sum, cases: &mut Cases) -> Step<i64> {
        Ok(1 << self.exponent(exponent, cases)?)
    }
}

fn scale(x: Expr, factor: i64, cases: &Cases) -> Checked<Expr> {
    let magnitude = cases.magnitude(&x)?.saturating_mul(factor.unsigned_abs());
    if magnitude > MAGNITUDE as u64 {
        return Err(too_large());
    }
    Ok(x * factor)
}

fn quotient(x: Expr, by: i64, cases: &mut Cases) -> Step<Expr> {
    if by <= MAGNITUDE {
        Ok(x.divide(by, &|index| cases.extent(index)).0)
    } else if cases.decide(x)? {
        Ok(0.into())
    } else {
        Ok((-1).into())
    }
}

fn remainder(x: Expr, by: i64, cases: &mut Cases) -> Step<Expr> {
    if by <= MAGNITUDE {
        Ok(x.divide(by, &|index| cases.extent(index)).1)
    } else if cases.proves_not_negative(&x)? {
        Ok(x)
    } else {
        Err(too_large().into())
    }
}

fn bit_length(x: &Expr, cases: &mut Cases) -> Step<i64> {
    let length = |value: i64| value.checked_ilog2().map_or(0, |top| i64::from(top) + 1);
    let (low, high) = cases.range(x).into_inner();
    let reaches = |bits: i64| x.clone() - (1 << (bits - 1)).into();
    cases.search(length(low)..=length(high), reaches)
}

/// There is a case for each value of the factor that has fewer.
fn product(x: Expr, y: Expr, cases: &mut Cases) -> Step<Expr> {
    let spread = |x| cases.range(x).end() - cases.range(x).start();
    let (narrow, wide) = if spread(&x) <= spread(&y) {
        (x, y)
    } else {
        (y, x)
    };
    let factor = cases.value(&narrow, -MAGNITUDE..=MAGNITUDE)?;
    Ok(scale(wide, factor, cases)?)
}
