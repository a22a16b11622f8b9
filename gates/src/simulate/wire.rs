//! Sources as addresses, resolved for many gates at once.
//!
//! Every expression is piecewise linear in the indices, and so is every source. Finding a whole
//! linear piece takes the rules out of the inner loops, which are left with an address and two
//! slopes: one *across* a strip of gates, and one *along* the steps from one strip to the next.

use super::plan::split;
use crate::model::expr::divide;
use crate::{Atom, Expr, Source};

/// Stands for the axis of a strip of one gate.
pub(super) const NO_AXIS: usize = usize::MAX;

/// A rectangle of indices: `len` of them across a strip, and `steps` such strips.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    /// The indices at the start of the first strip.
    pub at: &'a [i64],
    /// The index that runs across a strip.
    pub axis: usize,
    pub len: i64,
    /// What a step adds to each index.
    pub direction: &'a [i64],
    pub steps: i64,
}

/// An expression that equals `value + across · t + along · u` at place `t` of step `u`.
#[derive(Clone, Copy, Default)]
struct Plane {
    value: i64,
    across: i64,
    along: i64,
}

impl Window<'_> {
    /// The expression as a plane. The window shrinks to a part in which it is one.
    #[inline(always)]
    fn plane(&mut self, expr: &Expr) -> Plane {
        let mut sum = Plane {
            value: expr.constant,
            ..Plane::default()
        };
        for (atom, k) in &expr.terms {
            let part = match atom {
                Atom::Index(i) => self.index(*i as usize),
                _ => self.atom(atom),
            };
            sum.value = sum.value.wrapping_add(k.wrapping_mul(part.value));
            sum.across = sum.across.wrapping_add(k.wrapping_mul(part.across));
            sum.along = sum.along.wrapping_add(k.wrapping_mul(part.along));
        }
        sum
    }

    #[inline(always)]
    fn index(&self, index: usize) -> Plane {
        Plane {
            value: self.at[index],
            across: i64::from(index == self.axis),
            along: self.direction[index],
        }
    }

    #[inline(never)]
    fn atom(&mut self, atom: &Atom) -> Plane {
        match atom {
            Atom::Index(i) => self.index(*i as usize),
            Atom::Quotient(x, by) | Atom::Remainder(x, by) => {
                let x = self.plane(x);
                self.divide(x, *by)[usize::from(matches!(atom, Atom::Remainder(..)))]
            }
            Atom::Digit { value, base, place } => {
                let place = self.plane(place);
                self.confine(place, 0, 0);
                let Some(power) = base.checked_pow(place.value.clamp(0, 64) as u32) else {
                    (self.len, self.steps) = (1, 1);
                    return Plane {
                        value: atom.eval(self.at),
                        ..Plane::default()
                    };
                };
                let value = self.plane(value);
                let [shifted, _] = self.divide(value, power);
                self.divide(shifted, *base)[1]
            }
        }
    }

    /// The quotient and the remainder.
    #[inline(always)]
    fn divide(&mut self, x: Plane, by: i64) -> [Plane; 2] {
        let whole = |slope: i64| match divide(slope, by) {
            (quotient, 0) => (quotient, 0),
            _ => (0, slope),
        };
        let (value, across, along) = (divide(x.value, by), whole(x.across), whole(x.along));
        let plane = |value, across, along| Plane {
            value,
            across,
            along,
        };
        let remainder = plane(value.1, across.1, along.1);
        self.confine(remainder, value.1 as u64, (by - 1 - value.1) as u64);
        [plane(value.0, across.0, along.0), remainder]
    }

    /// Shrinks the window until the plane falls by at most `down` in it, and rises by at most `up`.
    /// Steps are given up before places of the strip are.
    #[inline(always)]
    fn confine(&mut self, plane: Plane, mut down: u64, mut up: u64) {
        for (slope, count) in [
            (plane.across, &mut self.len),
            (plane.along, &mut self.steps),
        ] {
            if slope != 0 {
                let room = if slope < 0 { &mut down } else { &mut up };
                let slope = slope.unsigned_abs();
                if slope.saturating_mul(*count as u64 - 1) > *room {
                    *count = if slope == 1 { *room } else { *room / slope } as i64 + 1;
                }
                *room -= slope * (*count as u64 - 1);
            }
        }
    }
}

/// The position in storage, modulo 2^64. It is small wherever it is read, but its terms need not be.
fn offset(index: &[Expr], strides: &[i64]) -> Expr {
    let mut sum = Expr::default();
    for (x, stride) in index.iter().zip(strides) {
        sum.constant = sum.constant.wrapping_add(x.constant.wrapping_mul(*stride));
        for (atom, k) in &x.terms {
            let k = k.wrapping_mul(*stride);
            match sum.terms.binary_search_by(|term| term.0.cmp(atom)) {
                Ok(at) => sum.terms[at].1 = sum.terms[at].1.wrapping_add(k),
                Err(at) => sum.terms.insert(at, (atom.clone(), k)),
            }
        }
    }
    sum.terms.retain(|term| term.1 != 0);
    sum
}

/// A source whose reads are offsets into a node's storage.
#[derive(Clone, Debug)]
pub(super) enum Wire {
    Constant(bool),
    Read(usize, bool, Expr),
    Choice(Expr, Box<Wire>, Box<Wire>),
}

/// A wire in a corner of a window: at place `t < len` of step `u < steps`, it reads the offset
/// `offset + across · t + along · u`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Piece {
    /// The node that is read, or none for the constant 0.
    pub node: Option<usize>,
    pub negated: bool,
    pub offset: i64,
    pub across: i64,
    pub along: i64,
    pub len: i64,
    pub steps: i64,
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

    /// The piece at the start of a window.
    #[inline(always)]
    pub fn piece(&self, mut window: Window) -> Piece {
        let mut wire = self;
        let (node, negated, plane) = loop {
            match wire {
                Wire::Constant(value) => break (None, *value, Plane::default()),
                Wire::Read(node, negated, at) => break (Some(*node), *negated, window.plane(at)),
                Wire::Choice(test, yes, no) => {
                    let test = window.plane(test);
                    let (side, down, up) = match test.value {
                        value @ 0.. => (yes, value as u64, u64::MAX),
                        value => (no, u64::MAX, !value as u64),
                    };
                    window.confine(test, down, up);
                    wire = side;
                }
            }
        };
        Piece {
            node,
            negated,
            offset: plane.value,
            across: plane.across,
            along: plane.along,
            len: window.len,
            steps: window.steps,
        }
    }

    /// The node and the offset that are read at these indices, or none for the constant 0, and
    /// whether that is negated.
    #[inline]
    pub fn read(&self, at: &[i64]) -> (Option<(usize, i64)>, bool) {
        let value = |expr: &Expr| {
            expr.terms.iter().fold(expr.constant, |sum, (atom, k)| {
                let part = match atom {
                    Atom::Index(i) => at[*i as usize],
                    _ => atom.eval(at),
                };
                sum.wrapping_add(k.wrapping_mul(part))
            })
        };
        let mut wire = self;
        loop {
            match wire {
                Wire::Constant(value) => return (None, *value),
                Wire::Read(node, negated, at) => return (Some((*node, value(at))), *negated),
                Wire::Choice(test, yes, no) => wire = if value(test) >= 0 { yes } else { no },
            }
        }
    }
}
