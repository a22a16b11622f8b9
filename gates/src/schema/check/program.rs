//! Sums as a list of operations, each on earlier ones. Names are resolved, and an operation that
//! occurs many times is listed once.

use std::fmt::Display;

use super::interval::Interval;
use crate::Malformed;
use crate::schema::place::{in_sum, quoted};
use crate::schema::{Place, Sum};

/// The position of an operation in its program.
pub(super) type Id = usize;

/// One operation. Most are those of [`Atom`](crate::schema::Atom).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    /// `n`.
    Length,
    /// `L`.
    Logarithm,
    /// `r`.
    Round,
    /// Any index from 0 that is below this length. Two indices of one length are one operation, so
    /// no rule may take two uses of an operation to have the same value.
    Index(Id),
    /// A literal, and multiples of operations.
    Sum(i64, Vec<(i64, Id)>),
    /// The same value, which must be proved to suit its role.
    Amount(Role, Id),
    Quotient(Id, i64),
    Remainder(Id, i64),
    /// The second operand of this and the next two is an amount.
    ShiftLeft(Id, Id),
    ShiftRight(Id, Id),
    Low(Id, Id),
    Min(Id, Id),
    Max(Id, Id),
    Len(Id),
    Digit(Id, i64, Id),
    Product(Id, Id),
    /// The exponent is an amount.
    Power(i64, Id),
}

/// What an amount is for. None may be negative, and all but the inputs must be O(log n).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Shift,
    Width,
    Exponent,
    WeightedSpan,
    Rounds,
    Inputs,
}

impl Role {
    /// A circuit needs an input, and no other amount may be negative.
    fn least(self) -> f64 {
        if self == Role::Inputs { 1.0 } else { 0.0 }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Role::Shift => "the shift",
            Role::Width => "the width",
            Role::Exponent => "the exponent",
            Role::WeightedSpan => "the weighted span of length",
            Role::Rounds => "the number of rounds",
            Role::Inputs => "the number of inputs",
        }
    }
}

/// Where an operation first occurs.
#[derive(Clone, Copy)]
pub(super) struct Origin<'a> {
    pub(super) place: Place<'a>,
    /// The whole sum that stands there.
    pub(super) sum: &'a Sum,
    /// The part of it that is the operation.
    pub(super) part: &'a dyn Display,
}

impl<'a> Origin<'a> {
    pub(super) fn of(sum: &'a Sum, place: Place<'a>) -> Self {
        let part = sum;
        Origin { place, sum, part }
    }

    pub(super) fn narrowed(self, part: &'a dyn Display) -> Self {
        Origin { part, ..self }
    }

    /// A refusal such as `in the sum "1 << i0", the shift "i0" is not shown to be O(log n)`.
    pub(super) fn refusal(&self, subject: &str, complaint: &str) -> Malformed {
        let part = quoted(self.part);
        let cause = format!("{subject} {part} {complaint}");
        if quoted(self.sum) == part {
            self.place.error(cause)
        } else {
            (self.place).error(in_sum(self.sum, cause))
        }
    }
}

/// An operation, and where it comes from.
pub(super) struct Step<'a> {
    pub(super) operation: Operation,
    pub(super) origin: Origin<'a>,
}

/// The steps, by [`Id`].
pub(super) type Program<'a> = Vec<Step<'a>>;

/// The ranges of the three variables.
#[derive(Clone, Copy)]
pub(super) struct Variables {
    pub(super) n: Interval,
    pub(super) logarithm: Interval,
    pub(super) round: Interval,
}

impl Operation {
    pub(super) fn operands(&self) -> Vec<Id> {
        use Operation::*;
        match *self {
            Length | Logarithm | Round => Vec::new(),
            Sum(_, ref terms) => terms.iter().map(|&(_, term)| term).collect(),
            Index(x) | Amount(_, x) | Len(x) | Power(_, x) => vec![x],
            Quotient(x, _) | Remainder(x, _) => vec![x],
            ShiftLeft(x, y) | ShiftRight(x, y) | Low(x, y) => vec![x, y],
            Min(x, y) | Max(x, y) | Digit(x, _, y) | Product(x, y) => vec![x, y],
        }
    }

    /// An interval that contains the value. There is none if the operation is never carried out,
    /// because it depends on an index that has no value.
    ///
    /// Every amount among the operands must have been shown not to be negative.
    pub(super) fn range(
        &self,
        variables: &Variables,
        of: impl Fn(Id) -> Option<Interval>,
    ) -> Option<Interval> {
        Some(match *self {
            Operation::Length => variables.n,
            Operation::Logarithm => variables.logarithm,
            Operation::Round => variables.round,
            Operation::Index(length) => of(length)?.indices()?,
            Operation::Sum(constant, ref terms) => {
                let mut sum = Interval::from(constant);
                for &(factor, term) in terms {
                    sum = sum + of(term)? * factor.into();
                }
                sum
            }
            Operation::Amount(_, x) => of(x)?,
            Operation::Quotient(x, by) => of(x)?.quotient(by),
            Operation::Remainder(x, by) => of(x)?.remainder(by),
            Operation::ShiftLeft(x, bits) => of(x)?.shift_left(of(bits)?),
            Operation::ShiftRight(x, bits) => of(x)?.shift_right(of(bits)?),
            Operation::Low(x, bits) => of(x)?.low(of(bits)?),
            Operation::Min(x, y) => of(x)?.min(of(y)?),
            Operation::Max(x, y) => of(x)?.max(of(y)?),
            Operation::Len(x) => of(x)?.len(),
            Operation::Digit(x, base, place) => {
                of(x).and(of(place))?;
                Interval::from(base).indices()?
            }
            Operation::Product(x, y) => of(x)? * of(y)?,
            Operation::Power(base, x) => of(x)?.power_of(base),
        })
    }
}

impl Step<'_> {
    /// Refuses an amount that may be too small. `inputs` says for which inputs the range holds.
    pub(super) fn check_sign(
        &self,
        range: Interval,
        inputs: impl Display,
    ) -> Result<(), Malformed> {
        match self.operation {
            Operation::Amount(role, _) if range.least < role.least() => {
                let complaint = format!("is not shown to be at least {} {inputs}", role.least());
                Err(self.origin.refusal(role.name(), &complaint))
            }
            _ => Ok(()),
        }
    }
}
