//! Division with remainder. The terms that the divisor divides move into the quotient as they are,
//! so that `(4·i + j) / 4` is `i` again if `j < 4`.

use super::operations::Monomial;
use super::{Algebra, Operation, Sum, Term, Terms, Total};

/// The quotient, rounded down, and the remainder.
#[derive(Clone, Copy)]
pub struct Division {
    pub quotient: Sum,
    pub remainder: Sum,
}

impl Algebra {
    /// Divides by a positive size, which must be a constant times a power of two.
    pub fn divide(&mut self, sum: Sum, by: Sum) -> Division {
        let monomial = self.as_monomial(by);
        let Monomial { factor, shift } =
            monomial.expect("a divisor is a constant times a power of two");
        assert!(
            factor > 0,
            "an index was divided by {factor}, which is not positive"
        );
        if by.known().is_some() {
            return self.divide_by_literal(sum, factor);
        }
        // First by the power of two, and then that quotient by the odd part of the factor.
        let twos = factor.trailing_zeros();
        let shift = shift.plus(twos.into());
        let by_power = self.shift_right(sum, shift);
        let by_odd_part = self.divide_by_literal(by_power.quotient, factor >> twos);
        let high_remainder = self.shift_left(by_odd_part.remainder, shift);
        Division {
            quotient: by_odd_part.quotient,
            remainder: self.add(high_remainder, by_power.remainder),
        }
    }

    /// The quotient of two sizes, rounded up. That of two powers of two is seen to be one again.
    pub fn divide_rounding_up(&mut self, size: Sum, by: Sum) -> Sum {
        let exact = self.divide(size, by);
        if exact.remainder == 0.into() {
            return exact.quotient;
        }
        if let (Some(upper), Some(lower)) = (self.logarithm(size), self.logarithm(by)) {
            let difference = self.subtract(upper, lower);
            return self.power(2, difference);
        }
        let raised = self.add(size, by.plus(-1));
        self.divide(raised, by).quotient
    }

    /// The exponent of a size that is a power of two by its form.
    fn logarithm(&self, size: Sum) -> Option<Sum> {
        let Monomial { factor, shift } = self.as_monomial(size)?;
        let is_power = factor > 0 && factor.count_ones() == 1;
        is_power.then(|| shift.plus(factor.ilog2().into()))
    }

    /// Divides by a positive number.
    pub(super) fn divide_by_literal(&mut self, sum: Sum, by: i64) -> Division {
        let terms = self.terms(sum).iter().copied();
        let (multiples, others): (Terms, Terms) = terms.partition(|term| term.factor % by == 0);
        let divided = |term: Term| Term {
            factor: term.factor / by,
            ..term
        };
        let whole = self.of_total(Total {
            constant: sum.constant.div_euclid(by),
            terms: multiples.into_iter().map(divided).collect(),
        });
        let rest = self.of_total(Total {
            constant: sum.constant.rem_euclid(by),
            terms: others,
        });
        if let Some(step) = self.constant_quotient(rest, by) {
            return Division {
                quotient: whole.plus(step),
                remainder: rest.plus(-step * by),
            };
        }
        let quotient = self.of_operation(Operation::Quotient(rest, by));
        Division {
            quotient: self.add(whole, quotient),
            remainder: self.of_operation(Operation::Remainder(rest, by)),
        }
    }

    /// The quotient, if it is the same over the whole range of the sum.
    fn constant_quotient(&mut self, sum: Sum, by: i64) -> Option<i64> {
        let range = self.range(sum);
        let quotient = self.least(range.low)?.div_euclid(by);
        (self.greatest(range.high)?.div_euclid(by) == quotient).then_some(quotient)
    }

    /// Divides by `2^shift`, for a size that is never negative.
    pub(super) fn shift_right(&mut self, sum: Sum, shift: Sum) -> Division {
        let mut whole = Sum::from(0);
        let mut rest = Total {
            constant: sum.constant,
            terms: Terms::new(),
        };
        for term in Terms::from(self.terms(sum)) {
            match self.shift_exactly(term, shift) {
                Some(shifted) => whole = self.add(whole, shifted),
                None => rest.add_term(term),
            }
        }
        let rest = self.of_total(rest);
        let power = self.shift_left(1.into(), shift);
        let room = self.subtract(power.plus(-1), rest);
        if self.is_never_negative(rest) && self.is_never_negative(room) {
            return Division {
                quotient: whole,
                remainder: rest,
            };
        }
        let quotient = self.of_operation(Operation::ShiftRight(rest, shift));
        Division {
            quotient: self.add(whole, quotient),
            remainder: self.of_operation(Operation::Low(rest, shift)),
        }
    }

    /// `term / 2^shift`, if the term's own shift and the twos of its factor always make up for that.
    fn shift_exactly(&mut self, term: Term, shift: Sum) -> Option<Sum> {
        let (value, own) = self.split_shift(term.atom);
        let twos = term.factor.trailing_zeros();
        let surplus = self.subtract(own.plus(twos.into()), shift);
        self.is_never_negative(surplus).then(|| {
            let shifted = self.shift_left(value, surplus);
            self.scale(shifted, term.factor >> twos)
        })
    }
}
