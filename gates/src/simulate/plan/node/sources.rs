//! Expressions and sources as a plan uses them: they read nodes and not families, and with a sign.

use std::ops::Not;

use crate::{Atom, Expr, Source};

/// A node or its negation.
#[derive(Clone, Copy)]
pub struct Literal {
    pub node: usize,
    pub negated: bool,
}

impl Literal {
    /// In a plan, [`Source::Gate`] holds twice a node's number, plus 1 for its negation.
    pub fn decode(code: u32) -> Literal {
        Literal {
            node: code as usize / 2,
            negated: code % 2 == 1,
        }
    }

    fn encode(self) -> u32 {
        2 * self.node as u32 + u32::from(self.negated)
    }

    /// The source that reads the node at these indices.
    pub fn at(self, index: Vec<Expr>) -> Source {
        Source::Gate(self.encode(), index)
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal {
            node: self.node,
            negated: !self.negated,
        }
    }
}

/// The expression that is index number `at`.
pub fn index(at: usize) -> Expr {
    Atom::Index(at as u32).into()
}

/// The coefficient of an index. Occurrences within quotients, remainders and digits do not count.
pub fn coefficient(expr: &Expr, at: usize) -> i64 {
    let wanted = Atom::Index(at as u32);
    let term = expr.terms.iter().find(|(atom, _)| *atom == wanted);
    term.map_or(0, |&(_, coefficient)| coefficient)
}

/// Whether an index occurs in an expression.
pub fn mentions(expr: &Expr, at: usize) -> bool {
    expr.terms.iter().any(|(atom, _)| match atom {
        Atom::Index(other) => *other as usize == at,
        Atom::Quotient(x, _) | Atom::Remainder(x, _) => mentions(x, at),
        Atom::Digit { value, place, .. } => mentions(value, at) || mentions(place, at),
    })
}

/// Whether an index occurs in a source.
pub fn depends(source: &Source, at: usize) -> bool {
    match source {
        Source::Constant(_) => false,
        Source::Gate(_, index) => index.iter().any(|x| mentions(x, at)),
        Source::Choice(test, yes, no) => mentions(test, at) || depends(yes, at) || depends(no, at),
    }
}

/// The source with the expressions `index` in place of its indices. `extents` describes the indices
/// of the result.
pub fn at_indices(source: &Source, index: &[Expr], extents: &[i64]) -> Source {
    let value = |at: u32| Some(index[at as usize].clone());
    source.substitute(&value, &|at| extents[at as usize])
}

pub fn negation(mut source: Source) -> Source {
    negate(&mut source);
    source
}

fn negate(source: &mut Source) {
    match source {
        Source::Constant(value) => *value = !*value,
        Source::Gate(code, _) => *code = (!Literal::decode(*code)).encode(),
        Source::Choice(_, yes, no) => {
            negate(yes);
            negate(no);
        }
    }
}

/// Gives each node that is read its new number.
pub fn renumber(source: &mut Source, new_numbers: &[usize]) {
    match source {
        Source::Constant(_) => {}
        Source::Gate(code, _) => {
            let mut literal = Literal::decode(*code);
            literal.node = new_numbers[literal.node];
            *code = literal.encode();
        }
        Source::Choice(_, yes, no) => {
            renumber(yes, new_numbers);
            renumber(no, new_numbers);
        }
    }
}
