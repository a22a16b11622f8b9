//! Evaluates a program for all long inputs and all rounds at once.

use super::enclosure::Enclosure;
use super::estimates::TERMS;
use super::monomial::Monomial;
use super::number::{self, Rational};
use super::polynomial::{Polynomial, Term};
use super::region::Region;
use crate::Malformed;
use crate::schema::check::budget::Budget;
use crate::schema::check::interval::Interval;
use crate::schema::check::lengths::{FIRST_LONG, Lengths};
use crate::schema::check::program::{Id, Operation, Program, Role, Step, Variables};

/// Two descriptions of one integer, each of which sharpens the other. The interval remembers that a
/// value is at least 1, say, while the enclosure keeps only how it grows.
pub struct Value {
    pub range: Interval,
    pub enclosure: Enclosure,
}

/// The value of each step of a program, unless it is never carried out.
pub struct Values<'a> {
    pub region: Region,
    lengths: &'a Lengths,
    variables: Variables,
    values: Vec<Option<Value>>,
}

impl<'a> Values<'a> {
    /// Evaluates a program whose r lies in `region` and in `round`. Refuses it unless every amount
    /// suits its role.
    pub fn of(
        program: &Program,
        lengths: &'a Lengths,
        region: Region,
        round: Interval,
        budget: &mut Budget,
    ) -> Result<Self, Malformed> {
        let variables = Variables {
            n: lengths.long_range(),
            logarithm: Interval::from_least(FIRST_LONG as f64),
            round,
        };
        let mut values = Values {
            region,
            lengths,
            variables,
            values: Vec::with_capacity(program.len()),
        };
        for step in program {
            budget.spend(values.cost(&step.operation), step.origin.place)?;
            let value = values.evaluate(step)?;
            if let Some(value) = &value {
                values.check_amount(step, value)?;
            }
            values.values.push(value);
        }
        Ok(values)
    }

    pub fn get(&self, id: Id) -> Option<&Value> {
        self.values[id].as_ref()
    }

    fn cost(&self, operation: &Operation) -> f64 {
        let operands = operation
            .operands()
            .into_iter()
            .filter_map(|id| self.get(id));
        let bounds = operands.flat_map(|x| [&x.enclosure.lower, &x.enclosure.upper]);
        let steps: f64 = bounds.map(Polynomial::steps).sum();
        match operation {
            // Each term of one factor meets each term of the other.
            Operation::Product(..) => steps * TERMS as f64,
            _ => steps,
        }
    }

    fn check_amount(&self, step: &Step, value: &Value) -> Result<(), Malformed> {
        if let Operation::Amount(role, _) = step.operation
            && role != Role::Inputs
            && self.region.linear_above(&value.enclosure.upper).is_none()
        {
            return Err(step
                .origin
                .refusal(role.name(), "is not shown to be O(log n)"));
        }
        step.check_sign(value.range, "for large n")
    }

    fn evaluate(&self, step: &Step) -> Result<Option<Value>, Malformed> {
        let range_of = |id| self.get(id).map(|value| value.range);
        let Some(range) = step.operation.range(&self.variables, range_of) else {
            return Ok(None);
        };
        let enclosure = (self.enclose(&step.operation, range))
            .and_then(|enclosure| self.region.tidy(enclosure))
            .ok_or_else(|| {
                step.origin
                    .refusal("the value", "is too large for the checker")
            })?;
        Ok(self.sharpen(range, enclosure))
    }

    /// All operands have values, as the operation has a range.
    fn enclose(&self, operation: &Operation, range: Interval) -> Option<Enclosure> {
        let region = &self.region;
        let of = |id| self.get(id).map(|value| &value.enclosure);
        let if_natural = |id| of(id).filter(|_| self.get(id).is_some_and(|x| x.range.least >= 0.0));
        Some(match *operation {
            Operation::Length => self.length(),
            Operation::Logarithm => Enclosure::exactly(Monomial::L),
            Operation::Round => Enclosure::exactly(Monomial::R),
            Operation::Index(length) => {
                Enclosure::from_zero_to(of(length)?.upper.clone() - 1.into())
            }
            Operation::Sum(constant, ref terms) => {
                let mut sum = Enclosure::exactly(constant);
                for &(factor, term) in terms {
                    sum = region.tidy(sum.plus(of(term)?.scaled(&number::integer(factor))))?;
                }
                sum
            }
            Operation::Amount(_, x) => of(x)?.clone(),
            Operation::Quotient(x, by) => of(x)?.quotient(by),
            Operation::Remainder(..) | Operation::Digit(..) => Enclosure::of_range(range)?,
            Operation::ShiftLeft(x, bits) => of(x)?.times_natural(&region.exp2(of(bits)?)?),
            Operation::ShiftRight(x, bits) => region.shift_right(of(x)?, of(bits)?),
            Operation::Low(x, bits) => region.low(if_natural(x), of(bits)?)?,
            Operation::Min(x, y) => region.min(of(x)?, of(y)?),
            Operation::Max(x, y) => region.max(of(x)?, of(y)?),
            Operation::Len(x) => region.len(of(x)?)?,
            Operation::Product(x, y) => match (if_natural(x), if_natural(y)) {
                (_, Some(factor)) => of(x)?.times_natural(factor),
                (Some(factor), _) => of(y)?.times_natural(factor),
                _ => of(x)?.times(of(y)?),
            },
            Operation::Power(base, x) => region.power(base, of(x)?)?,
        })
    }

    /// n − less has exactly L − added bits.
    fn length(&self) -> Enclosure {
        let Lengths { less, added, .. } = *self.lengths;
        let power = |bits| Polynomial::from(Term::new(number::two_to(bits), Monomial::P));
        Enclosure {
            lower: power(-added - 1) + less.into(),
            upper: power(-added) + (less - 1).into(),
        }
    }

    /// Both descriptions hold, so each may take a bound from the other. If they contradict each
    /// other, the value is never computed.
    fn sharpen(&self, range: Interval, enclosure: Enclosure) -> Option<Value> {
        let negated_lower = -enclosure.lower;
        let range = range.meet(Interval {
            least: -self.greatest_integer(&negated_lower),
            most: self.greatest_integer(&enclosure.upper),
        })?;
        let enclosure = Enclosure {
            lower: -self.capped(negated_lower, -range.least),
            upper: self.capped(enclosure.upper, range.most),
        };
        Some(Value { range, enclosure })
    }

    /// No integer that is at most `upper` exceeds this.
    fn greatest_integer(&self, upper: &Polynomial) -> f64 {
        let least_negated = self.region.least(&-upper.clone());
        least_negated.map_or(f64::INFINITY, |least| {
            number::float_above(&(-least).floor())
        })
    }

    /// The better of two upper bounds.
    fn capped(&self, upper: Polynomial, most: f64) -> Polynomial {
        match Rational::from_float(most) {
            Some(most) if !number::is_too_large(&most) => {
                self.region.min_above(&upper, &most.into())
            }
            _ => upper,
        }
    }
}
