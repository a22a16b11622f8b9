//! Where the expressions and sources behind a formula's handles are kept.
//!
//! A large circuit makes a million of them, and all must last until it is built. As trees, they
//! would spend most of the build in the allocator, so they are packed into one list of numbers.

use crate::{Atom, Expr, FamilyId, Source};

/// A source starts with 0 or 1 for a constant, or with one of these.
const GATE: i64 = 2;
const CHOICE: i64 = 3;

/// An atom starts with its index if it is one, or else with one of these.
const QUOTIENT: i64 = -1;
const REMAINDER: i64 = -2;
const DIGIT: i64 = -3;

/// Trees in prefix order, each known by the position at which it starts.
#[derive(Default)]
pub(super) struct Store(Vec<i64>);

impl Store {
    pub fn push_expr(&mut self, expr: &Expr) -> u32 {
        let start = self.0.len() as u32;
        self.0.extend([expr.constant, expr.terms.len() as i64]);
        for (atom, factor) in &expr.terms {
            let (tag, number, operands) = match atom {
                Atom::Index(index) => ((*index).into(), None, [None, None]),
                Atom::Quotient(x, by) => (QUOTIENT, Some(by), [Some(x), None]),
                Atom::Remainder(x, by) => (REMAINDER, Some(by), [Some(x), None]),
                Atom::Digit { value, base, place } => {
                    (DIGIT, Some(base), [Some(value), Some(place)])
                }
            };
            self.0.extend([*factor, tag]);
            self.0.extend(number);
            for operand in operands.into_iter().flatten() {
                self.push_expr(operand);
            }
        }
        start
    }

    pub fn push_source(&mut self, source: &Source) -> u32 {
        let start = self.0.len() as u32;
        match source {
            Source::Constant(value) => self.0.push((*value).into()),
            Source::Gate(family, index) => {
                self.0.extend([GATE, (*family).into(), index.len() as i64]);
                for expr in index {
                    self.push_expr(expr);
                }
            }
            Source::Choice(test, yes, no) => {
                self.0.push(CHOICE);
                self.push_expr(test);
                self.push_source(yes);
                self.push_source(no);
            }
        }
        start
    }

    pub fn expr(&self, start: u32) -> Expr {
        Reader(self.0[start as usize..].iter()).expr()
    }

    pub fn source(&self, start: u32) -> Source {
        Reader(self.0[start as usize..].iter()).source()
    }

    /// Whether a source uses a variable. Most do not, and then need not be unpacked.
    pub fn mentions(&self, source: u32, variable: u32) -> bool {
        Reader(self.0[source as usize..].iter()).source_has(variable.into())
    }
}

struct Reader<'a>(std::slice::Iter<'a, i64>);

impl Reader<'_> {
    fn next(&mut self) -> i64 {
        *self.0.next().expect("every stored tree is whole")
    }

    fn expr(&mut self) -> Expr {
        let constant = self.next();
        let terms = (0..self.next()).map(|_| self.term()).collect();
        Expr { constant, terms }
    }

    fn term(&mut self) -> (Atom, i64) {
        let (factor, tag) = (self.next(), self.next());
        if tag >= 0 {
            return (Atom::Index(tag as u32), factor);
        }
        let (base, value) = (self.next(), self.expr().into());
        let atom = match tag {
            QUOTIENT => Atom::Quotient(value, base),
            REMAINDER => Atom::Remainder(value, base),
            _ => Atom::Digit {
                value,
                base,
                place: self.expr().into(),
            },
        };
        (atom, factor)
    }

    fn source(&mut self) -> Source {
        match self.next() {
            GATE => {
                let family = self.next() as FamilyId;
                Source::Gate(family, (0..self.next()).map(|_| self.expr()).collect())
            }
            CHOICE => Source::Choice(self.expr(), self.source().into(), self.source().into()),
            constant => Source::Constant(constant == 1),
        }
    }

    /// Reads on to the index, or to the end of the expression.
    fn expr_has(&mut self, index: i64) -> bool {
        let (_constant, terms) = (self.next(), self.next());
        (0..terms).any(|_| match (self.next(), self.next()) {
            (_factor, tag @ 0..) => tag == index,
            (_factor, tag) => {
                let _base = self.next();
                self.expr_has(index) || (tag == DIGIT && self.expr_has(index))
            }
        })
    }

    fn source_has(&mut self, index: i64) -> bool {
        match self.next() {
            GATE => {
                let (_family, axes) = (self.next(), self.next());
                (0..axes).any(|_| self.expr_has(index))
            }
            CHOICE => self.expr_has(index) || self.source_has(index) || self.source_has(index),
            _ => false,
        }
    }
}
