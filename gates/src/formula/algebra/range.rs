//! The range of a sum over its variables, and the signs that follow from it.

use super::{Algebra, Atom, List, Operation, Sum, Terms, Total};

/// Two sizes between which a sum lies, both inclusive.
#[derive(Clone, Copy)]
pub struct Range {
    pub low: Sum,
    pub high: Sum,
}

impl Range {
    fn only(size: Sum) -> Range {
        Range {
            low: size,
            high: size,
        }
    }

    fn below(end: Sum) -> Range {
        Range {
            low: 0.into(),
            high: end.plus(-1),
        }
    }
}

impl Algebra {
    /// The range of a sum. Each term is bounded by itself, so it may be wider than the true one. It
    /// means nothing for parameters at which one of the variables has no value.
    pub fn range(&mut self, sum: Sum) -> Range {
        let range = match sum.list {
            List::Variable(variable) => Range::below(self.extent(variable)),
            List::Stored(at) if !self.is_size(sum) => {
                let remembered = self.lists[at as usize].range;
                let range = remembered.unwrap_or_else(|| self.range_of_terms(sum));
                *self.lists[at as usize].range.insert(range)
            }
            _ => return Range::only(sum),
        };
        Range {
            low: range.low.plus(sum.constant),
            high: range.high.plus(sum.constant),
        }
    }

    /// The range of a sum without its constant.
    fn range_of_terms(&mut self, sum: Sum) -> Range {
        let (mut low, mut high) = (Total::default(), Total::default());
        for term in Terms::from(self.terms(sum)) {
            let mut range = self.range_of_atom(term.atom);
            if term.factor < 0 {
                std::mem::swap(&mut range.low, &mut range.high);
            }
            low.add(self, range.low, term.factor);
            high.add(self, range.high, term.factor);
        }
        Range {
            low: self.of_total(low),
            high: self.of_total(high),
        }
    }

    fn range_of_atom(&mut self, atom: Atom) -> Range {
        let operation = match atom {
            Atom::Variable(variable) => return Range::below(self.extent(variable)),
            _ if !self.has_variable(atom) => return Range::only(self.of_atom(atom)),
            Atom::Operation(at) => self.operation(at),
        };
        match operation {
            Operation::Remainder(_, base) | Operation::Digit(_, base, _) => {
                Range::below(base.into())
            }
            Operation::Low(_, shift) => Range::below(self.shift_left(1.into(), shift)),
            // All others grow with their first operand.
            _ => {
                let Range { low, high } = self.range(operation.operands()[0]);
                Range {
                    low: self.apply_to(operation, low),
                    high: self.apply_to(operation, high),
                }
            }
        }
    }

    /// Whether the sum is seen to be at least 0 for all variables and parameters.
    pub fn is_never_negative(&mut self, sum: Sum) -> bool {
        let low = self.range(sum).low;
        self.least(low).is_some_and(|least| least >= 0)
    }

    /// Whether the sum is at least 0, if that is the same for all variables and parameters.
    pub fn decide(&mut self, test: Sum) -> Option<bool> {
        let Range { low, high } = self.range(test);
        if self.least(low).is_some_and(|least| least >= 0) {
            Some(true)
        } else if self.greatest(high).is_some_and(|greatest| greatest < 0) {
            Some(false)
        } else {
            None
        }
    }
}
