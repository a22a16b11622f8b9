//! The operations on sums other than division, each with its simplifications, and substitution.

use super::{Algebra, Atom, List, Operation, Sum, Term, Terms, Total};
use crate::model::expr;

/// `factor · 2^shift`. A machine multiplies and divides by such a size in linear time.
#[derive(Clone, Copy)]
pub struct Monomial {
    pub factor: i64,
    pub shift: Sum,
}

/// The number of bits, or 0 for what is not positive.
pub(super) fn bit_length(value: i64) -> i64 {
    value.checked_ilog2().map_or(0, |log| i64::from(log) + 1)
}

impl Algebra {
    /// The value and the shift of an atom that is shifted to the left.
    fn as_shifted(&self, atom: Atom) -> Option<(Sum, Sum)> {
        let Atom::Operation(at) = atom else {
            return None;
        };
        match self.operation(at) {
            Operation::ShiftLeft(value, shift) => Some((value, shift)),
            _ => None,
        }
    }

    /// The atom as a value and a shift to the left, which may be 0.
    pub(super) fn split_shift(&mut self, atom: Atom) -> (Sum, Sum) {
        let shifted = self.as_shifted(atom);
        shifted.unwrap_or_else(|| (self.of_atom(atom), 0.into()))
    }

    /// The term as a monomial, if its atom is a power of two.
    pub(super) fn term_as_monomial(&self, Term { atom, factor }: Term) -> Option<Monomial> {
        let (value, shift) = self.as_shifted(atom)?;
        (value == 1.into()).then_some(Monomial { factor, shift })
    }

    /// The sum as a monomial, if it is a constant or a multiple of one power of two.
    pub fn as_monomial(&self, sum: Sum) -> Option<Monomial> {
        match *self.terms(sum) {
            [] => Some(Monomial {
                factor: sum.constant,
                shift: 0.into(),
            }),
            [term] if sum.constant == 0 => self.term_as_monomial(term),
            _ => None,
        }
    }

    /// `value · 2^shift`, for 1 or a bare atom. A positive constant in the shift becomes a factor,
    /// so that 2^(l + 1) and 2 · 2^l are one formula.
    fn shift_atom(&mut self, value: Sum, shift: Sum) -> Sum {
        let rest = shift.without_constant();
        if shift.constant < 0 || !self.is_never_negative(rest) {
            return self.of_operation(Operation::ShiftLeft(value, shift));
        }
        let shifted = match rest.known() {
            Some(_) => value,
            None => self.of_operation(Operation::ShiftLeft(value, rest)),
        };
        self.scale(shifted, 1 << shift.constant)
    }

    /// `sum · 2^shift`, for a size that is never negative.
    pub(super) fn shift_left(&mut self, sum: Sum, shift: Sum) -> Sum {
        let power = self.shift_atom(1.into(), shift);
        let mut result = self.scale(power, sum.constant);
        for term in Terms::from(self.terms(sum)) {
            let (value, earlier) = self.split_shift(term.atom);
            let total_shift = self.add(earlier, shift);
            let shifted = self.shift_atom(value, total_shift);
            result = self.add_multiple(result, shifted, term.factor);
        }
        result
    }

    /// `sum · size` by shifts alone, if the size is a sum of monomials.
    fn multiply_by_shifts(&mut self, sum: Sum, size: Sum) -> Option<Sum> {
        let terms = self.terms(size).iter();
        let monomials: Option<Vec<_>> = terms.map(|&term| self.term_as_monomial(term)).collect();
        let mut result = self.scale(sum, size.constant);
        for Monomial { factor, shift } in monomials? {
            let shifted = self.shift_left(sum, shift);
            result = self.add_multiple(result, shifted, factor);
        }
        Some(result)
    }

    /// `sum · size`. Unless shifts give the product, the size must be seen not to be negative.
    pub fn multiply(&mut self, sum: Sum, size: Sum) -> Sum {
        if let Some(factor) = size.known() {
            return self.scale(sum, factor);
        }
        let by_shifts = self.multiply_by_shifts(sum, size);
        let by_shifts = by_shifts.or_else(|| self.multiply_by_shifts(size, sum));
        by_shifts.unwrap_or_else(|| {
            assert!(
                self.is_never_negative(size),
                "a product with a size that may be negative"
            );
            self.of_operation(Operation::Product(sum, size))
        })
    }

    /// `base^exponent`, where a negative exponent counts as 0.
    pub fn power(&mut self, base: i64, exponent: Sum) -> Sum {
        let exponent = self.max(exponent, 0.into());
        if let Some(exponent) = exponent.known() {
            return base.pow(exponent as u32).into();
        }
        if base.count_ones() > 1 {
            return self.of_operation(Operation::Power(base, exponent));
        }
        let shift = self.scale(exponent, base.ilog2().into());
        self.shift_atom(1.into(), shift)
    }

    /// The number of bits of a size.
    pub fn len(&mut self, size: Sum) -> Sum {
        if let Some(value) = size.known() {
            return bit_length(value).into();
        }
        // c · 2^s has s bits more than c, and c · 2^s − 1 has s more than c − 1.
        for missing in [0, 1] {
            if let Some(Monomial { factor, shift }) = self.as_monomial(size.plus(missing))
                && factor > 0
            {
                return shift.plus(bit_length(factor - missing));
            }
        }
        self.of_operation(Operation::Len(size))
    }

    /// Two sizes in ascending order, if that order is the same for all parameters.
    fn in_order(&mut self, a: Sum, b: Sum) -> Option<(Sum, Sum)> {
        [(a, b), (b, a)].into_iter().find(|&(lesser, greater)| {
            let difference = self.subtract(greater, lesser);
            self.is_never_negative(difference)
        })
    }

    pub fn min(&mut self, a: Sum, b: Sum) -> Sum {
        match self.in_order(a, b) {
            Some((lesser, _)) => lesser,
            None => self.of_operation(Operation::Min(a, b)),
        }
    }

    pub fn max(&mut self, a: Sum, b: Sum) -> Sum {
        match self.in_order(a, b) {
            Some((_, greater)) => greater,
            None => self.of_operation(Operation::Max(a, b)),
        }
    }

    /// A digit in complement form. All digits of 0 are the same, and so are those of −1.
    pub fn digit(&mut self, value: Sum, base: i64, place: Sum) -> Sum {
        match (value.known(), place.known()) {
            (Some(value), Some(place)) => expr::digit(value, base, place).into(),
            (Some(value @ (0 | -1)), None) => expr::digit(value, base, 0).into(),
            _ => self.of_operation(Operation::Digit(value, base, place)),
        }
    }

    /// The sum with a value in place of a variable.
    pub fn substitute(&mut self, sum: Sum, variable: u32, value: Sum) -> Sum {
        if sum.list == List::Variable(variable) {
            return value.plus(sum.constant);
        }
        if !self.mentions(sum).may_include(variable) {
            return sum;
        }
        let mut total = Total {
            constant: sum.constant,
            terms: Terms::new(),
        };
        for term in Terms::from(self.terms(sum)) {
            match term.atom {
                Atom::Variable(own) if own == variable => total.add(self, value, term.factor),
                Atom::Operation(at) if self.atom_mentions(term.atom).may_include(variable) => {
                    let replaced = self.substitute_in(self.operation(at), variable, value);
                    total.add(self, replaced, term.factor);
                }
                _ => total.add_term(term),
            }
        }
        self.of_total(total)
    }

    fn substitute_in(&mut self, operation: Operation, variable: u32, value: Sum) -> Sum {
        let operand = self.substitute(operation.operands()[0], variable, value);
        match operation {
            Operation::Digit(_, base, place) => {
                let place = self.substitute(place, variable, value);
                self.digit(operand, base, place)
            }
            _ => self.apply_to(operation, operand),
        }
    }

    /// An operation that may have a variable, on another first operand.
    pub(super) fn apply_to(&mut self, operation: Operation, operand: Sum) -> Sum {
        use Operation::*;
        match operation {
            Quotient(_, by) => self.divide_by_literal(operand, by).quotient,
            Remainder(_, by) => self.divide_by_literal(operand, by).remainder,
            Digit(_, base, place) => self.digit(operand, base, place),
            ShiftLeft(_, shift) => self.shift_left(operand, shift),
            ShiftRight(_, shift) => self.shift_right(operand, shift).quotient,
            Low(_, shift) => self.shift_right(operand, shift).remainder,
            Product(_, size) => self.multiply(operand, size),
            Parameter(_) | Power(..) | Len(_) | Min(..) | Max(..) => {
                unreachable!("only sizes have these operations")
            }
        }
    }
}
