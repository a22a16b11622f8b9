//! Sources as addresses, resolved a run at a time.
//!
//! Along one index every expression is piecewise linear, and so is every source. Finding a whole
//! piece at once takes the rules out of the inner loops, which are left with an address and a step.

use std::collections::BTreeMap;

use super::plan::split;
use crate::{Atom, Expr, Source};

/// An expression that equals `value + slope · t` for the next `run` steps `t = 0, 1, …`.
#[derive(Clone, Copy)]
struct Line {
    value: i64,
    slope: i64,
    run: i64,
}

impl Line {
    #[inline(always)]
    fn of(expr: &Expr, at: &[i64], along: usize, run: i64) -> Line {
        let (value, slope) = (expr.constant, 0);
        let mut sum = Line { value, slope, run };
        for (atom, k) in &expr.terms {
            if let Atom::Index(i) = atom {
                sum.value = sum.value.wrapping_add(k.wrapping_mul(at[*i as usize]));
                sum.slope = sum
                    .slope
                    .wrapping_add(if *i as usize == along { *k } else { 0 });
            } else {
                let part = Line::of_atom(atom, at, along, sum.run);
                sum.value = sum.value.wrapping_add(k.wrapping_mul(part.value));
                sum.slope = sum.slope.wrapping_add(k.wrapping_mul(part.slope));
                sum.run = part.run;
            }
        }
        sum
    }

    #[inline(never)]
    fn of_atom(atom: &Atom, at: &[i64], along: usize, run: i64) -> Line {
        let single = || Line {
            value: atom.eval(at),
            slope: 0,
            run: 1,
        };
        match atom {
            Atom::Index(_) => single(),
            Atom::Quotient(x, by) => Line::of(x, at, along, run).divide(*by).0,
            Atom::Remainder(x, by) => Line::of(x, at, along, run).divide(*by).1,
            Atom::Digit { value, base, place } => {
                let place = Line::of(place, at, along, run);
                match base.checked_pow(place.value.clamp(0, 64) as u32) {
                    Some(power) if place.slope == 0 => {
                        let value = Line::of(value, at, along, place.run);
                        value.divide(power).0.divide(*base).1
                    }
                    _ => single(),
                }
            }
        }
    }

    /// The quotient and the remainder.
    fn divide(self, by: i64) -> (Line, Line) {
        let (value, rest) = (self.value.div_euclid(by), self.value.rem_euclid(by));
        let (slope, run) = match self.slope {
            0 => (0, self.run),
            1 => (0, self.run.min(by - rest)),
            slope if slope % by == 0 => (slope / by, self.run),
            slope @ ..0 => (0, self.run.min(rest / -slope + 1)),
            slope => (0, self.run.min((by - 1 - rest) / slope + 1)),
        };
        let remainder = Line {
            value: rest,
            slope: self.slope - slope * by,
            run,
        };
        (Line { value, slope, run }, remainder)
    }

    /// For how many steps the value stays on its side of -1/2.
    #[inline(always)]
    fn keeps_sign(self) -> i64 {
        let last = self.value + self.slope * (self.run - 1);
        match (self.value >= 0, last >= 0) {
            (true, false) => self.value / -self.slope + 1,
            (false, true) => (-self.value - 1) / self.slope + 1,
            _ => self.run,
        }
    }
}

/// The position in storage, modulo 2^64. It is small wherever it is read, but its terms need not be.
fn offset(index: &[Expr], strides: &[i64]) -> Expr {
    let (mut constant, mut terms) = (0i64, BTreeMap::<Atom, i64>::new());
    for (x, stride) in index.iter().zip(strides) {
        constant = constant.wrapping_add(x.constant.wrapping_mul(*stride));
        for (atom, k) in &x.terms {
            let sum = terms.entry(atom.clone()).or_default();
            *sum = sum.wrapping_add(k.wrapping_mul(*stride));
        }
    }
    let terms = terms.into_iter().filter(|term| term.1 != 0).collect();
    Expr { constant, terms }
}

/// A source whose reads are offsets into a node's storage.
#[derive(Clone, Debug)]
pub(super) enum Wire {
    Constant(bool),
    Read(usize, bool, Expr),
    Choice(Expr, Box<Wire>, Box<Wire>),
}

/// A wire's values over the next `run` steps along one index.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    /// The node that is read, or none for the constant 0.
    pub node: Option<usize>,
    pub negated: bool,
    pub offset: i64,
    pub step: i64,
    pub run: i64,
}

impl Wire {
    /// `strides` tells how far apart a node's gates are stored along each axis.
    pub fn new<'a>(source: &Source, strides: &impl Fn(usize) -> &'a [i64]) -> Wire {
        match source {
            Source::Constant(value) => Wire::Constant(*value),
            Source::Gate(literal, index) => {
                let (node, negated) = split(*literal);
                Wire::Read(node, negated, offset(index, strides(node)))
            }
            Source::Choice(test, yes, no) => {
                let side = |source| Box::new(Wire::new(source, strides));
                Wire::Choice(test.clone(), side(yes), side(no))
            }
        }
    }

    /// The piece that starts at `at`, of at most `run` steps. Any number that is not an index may
    /// stand for `along` if `run` is 1.
    #[inline(always)]
    pub fn piece(&self, at: &[i64], along: usize, mut run: i64) -> Piece {
        let mut wire = self;
        loop {
            match wire {
                Wire::Constant(value) => {
                    let negated = *value;
                    return Piece {
                        negated,
                        run,
                        ..Piece::default()
                    };
                }
                Wire::Read(node, negated, offset) => {
                    let line = Line::of(offset, at, along, run);
                    return Piece {
                        node: Some(*node),
                        negated: *negated,
                        offset: line.value,
                        step: line.slope,
                        run: line.run,
                    };
                }
                Wire::Choice(test, yes, no) => {
                    let line = Line::of(test, at, along, run);
                    run = line.keeps_sign();
                    wire = if line.value >= 0 { yes } else { no };
                }
            }
        }
    }
}
