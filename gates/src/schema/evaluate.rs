//! The value of a sum, on integers of any size.

use std::rc::Rc;

use foldhash::HashMap;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::place::in_sum;
use super::work::Work;
use super::{Atom, Sum, limits};
use crate::model::check::{Checked, ensure};

/// What the names stand for.
#[derive(Clone)]
pub(super) struct Values<'a> {
    names: HashMap<&'a str, BigInt>,
    /// The most bits of any value.
    bits: u64,
    /// Clones share it, so it counts the work of all rounds together.
    work: Rc<Work>,
}

/// What the indices stand for.
#[derive(Clone, Copy, Default)]
pub(super) struct Indices<'a> {
    pub axes: &'a [BigInt],
    pub spans: &'a [BigInt],
}

impl<'a> Values<'a> {
    /// Only `n` is defined.
    pub(super) fn new(n: BigInt) -> Self {
        Values {
            bits: limits::VALUE_GROWTH * n.bits().max(u64::BITS.into()),
            names: HashMap::from_iter([("n", n)]),
            work: Rc::default(),
        }
    }

    pub(super) fn work(&self) -> &Work {
        &self.work
    }

    pub(super) fn define(&mut self, name: &'a str, value: BigInt) {
        self.names.insert(name, value);
    }

    /// The value of a sum that has no index.
    pub(super) fn of(&self, sum: &Sum) -> Checked<BigInt> {
        self.at(sum, Indices::default())
    }

    /// The value of a sum at these indices. An error quotes the sum.
    pub(super) fn at(&self, sum: &Sum, indices: Indices) -> Checked<BigInt> {
        self.sum(sum, indices).map_err(|cause| in_sum(sum, cause))
    }

    pub(super) fn sum(&self, sum: &Sum, indices: Indices) -> Checked<BigInt> {
        let mut value = BigInt::from(sum.constant);
        for term in &sum.terms {
            value += self.atom(&term.atom, indices)? * term.factor;
        }
        self.admit(value.bits())?;
        self.work.spend_on_value(value.bits())?;
        Ok(value)
    }

    pub(super) fn atom(&self, atom: &Atom, indices: Indices) -> Checked<BigInt> {
        let value = self.operate(atom, indices)?;
        self.work.spend_on_value(value.bits())?;
        Ok(value)
    }

    fn operate(&self, atom: &Atom, indices: Indices) -> Checked<BigInt> {
        let value = |sum| self.sum(sum, indices);
        Ok(match atom {
            Atom::Name(name) => self.names[name.as_str()].clone(),
            Atom::Axis(axis) => indices.axes[*axis as usize].clone(),
            Atom::Span(span) => indices.spans[*span as usize].clone(),
            Atom::Quotient(x, by) => value(x)?.div_floor(&(*by).into()),
            Atom::Remainder(x, by) => value(x)?.mod_floor(&(*by).into()),
            Atom::ShiftLeft(x, by) => self.shift_left(value(x)?, exponent(&value(by)?)?)?,
            Atom::ShiftRight(x, by) => value(x)? >> exponent(&value(by)?)?,
            Atom::Low(x, bits) => {
                let x = value(x)?;
                let bits = exponent(&value(bits)?)?;
                &x - self.shift_left(&x >> bits, bits)?
            }
            Atom::Min(x, y) => value(x)?.min(value(y)?),
            Atom::Max(x, y) => value(x)?.max(value(y)?),
            Atom::Len(x) => value(x)?.max(BigInt::ZERO).bits().into(),
            Atom::Bit(x, place) => value(x)?.bit(saturated(&value(place)?)).into(),
            Atom::Digit(x, base, place) => {
                self.digit(&value(x)?, *base, saturated(&value(place)?))?
            }
            Atom::Product(x, y) => self.product(&value(x)?, &value(y)?)?,
            Atom::Power(base, x) => self.power(*base, exponent(&value(x)?)?)?,
        })
    }

    /// `base ** exponent`, for a base of at least 2.
    pub(super) fn power(&self, base: i64, exponent: u64) -> Checked<BigInt> {
        let bits = exponent.saturating_mul(base.ilog2().into());
        self.admit(bits)?;
        self.work.spend_on_product(bits, bits)?;
        Ok(num_traits::pow(base.into(), exponent as usize))
    }

    pub(super) fn product_of_all(&self, factors: &[BigInt]) -> Checked<BigInt> {
        (factors.iter()).try_fold(1.into(), |product, factor| self.product(&product, factor))
    }

    fn product(&self, x: &BigInt, y: &BigInt) -> Checked<BigInt> {
        self.work.spend_on_product(x.bits(), y.bits())?;
        self.work.spend_on_value(x.bits() + y.bits())?;
        Ok(x * y)
    }

    fn digit(&self, x: &BigInt, base: i64, place: u64) -> Checked<BigInt> {
        self.work.spend_on_product(x.bits(), x.bits())?;
        // From this place on, the power exceeds x and every digit is that of its sign.
        let last = x.bits().div_ceil(base.ilog2().into());
        let power = num_traits::pow(base.into(), place.min(last) as usize);
        Ok(x.div_floor(&power).mod_floor(&base.into()))
    }

    fn shift_left(&self, x: BigInt, by: u64) -> Checked<BigInt> {
        if x == BigInt::ZERO {
            return Ok(x);
        }
        self.admit(x.bits().saturating_add(by))?;
        Ok(x << by)
    }

    fn admit(&self, bits: u64) -> Checked {
        ensure!(bits <= self.bits, "a value has over {} bits", self.bits);
        Ok(())
    }
}

/// The nearest `u64`. No value has 2^64 bits, so a larger shift or place would do nothing else.
pub(super) fn saturated(value: &BigInt) -> u64 {
    let beyond = if value.is_negative() { 0 } else { u64::MAX };
    value.to_u64().unwrap_or(beyond)
}

/// The amount of a shift, or the exponent of a power.
fn exponent(value: &BigInt) -> Checked<u64> {
    ensure!(!value.is_negative(), "a shift or an exponent is negative");
    Ok(saturated(value))
}
