//! Sources as addresses, resolved for many gates at once.
//!
//! Every expression is piecewise linear in the indices, and so is every source. Finding a whole
//! linear piece takes the rules out of the inner loops, which are left with an address and two
//! slopes: one *across* a strip of gates, and one *along* the steps from one strip to the next.

use super::node::sources::Literal;
use crate::model::expr::{divide, place_value};
use crate::{Atom, Expr, Source};

/// Stands for the axis of a strip of one gate.
pub const NO_AXIS: usize = usize::MAX;

/// A rectangle of indices: `len` of them across a strip, and `steps` such strips.
#[derive(Clone, Copy)]
pub struct Window<'a> {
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

/// The result of dividing a plane by a constant.
struct Division {
    quotient: Plane,
    remainder: Plane,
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
            Atom::Quotient(x, by) => {
                let x = self.plane(x);
                self.divide(x, *by).quotient
            }
            Atom::Remainder(x, by) => {
                let x = self.plane(x);
                self.divide(x, *by).remainder
            }
            Atom::Digit { value, base, place } => {
                // A digit is linear only while its place stays the same.
                let place = self.plane(place);
                self.confine(place, 0, 0);
                let shifted = match place_value(*base, place.value) {
                    Some(power) => {
                        let value = self.plane(value);
                        self.divide(value, power).quotient
                    }
                    // The power exceeds every value, so only the sign is left.
                    None => Plane {
                        value: -i64::from(!self.decide(value)),
                        ..Plane::default()
                    },
                };
                self.divide(shifted, *base).remainder
            }
        }
    }

    /// Divides a plane, and shrinks the window to a part in which the remainder does not wrap round.
    #[inline(always)]
    fn divide(&mut self, x: Plane, by: i64) -> Division {
        // A slope that is a multiple of the divisor moves only the quotient. Any other moves only
        // the remainder.
        let divide_slope = |slope: i64| match divide(slope, by) {
            (quotient, 0) => (quotient, 0),
            _ => (0, slope),
        };
        let mut quotient = Plane::default();
        let mut remainder = Plane::default();
        (quotient.value, remainder.value) = divide(x.value, by);
        (quotient.across, remainder.across) = divide_slope(x.across);
        (quotient.along, remainder.along) = divide_slope(x.along);
        let room_above = by - 1 - remainder.value;
        self.confine(remainder, remainder.value as u64, room_above as u64);
        Division {
            quotient,
            remainder,
        }
    }

    /// Shrinks the window until the plane falls by at most `down` in it, and rises by at most `up`.
    /// The strip has the first claim on that room, and the steps get what is left.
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
                    // Most slopes are 1, and a division is slow.
                    let moves = if slope == 1 { *room } else { *room / slope };
                    *count = moves as i64 + 1;
                }
                *room -= slope * (*count as u64 - 1);
            }
        }
    }

    /// Whether a test is at least 0 at the start. The window shrinks to a part in which that stays so.
    #[inline(always)]
    fn decide(&mut self, test: &Expr) -> bool {
        let test = self.plane(test);
        let holds = test.value >= 0;
        let down = if holds { test.value as u64 } else { u64::MAX };
        let up = if holds {
            u64::MAX
        } else {
            (-1 - test.value) as u64
        };
        self.confine(test, down, up);
        holds
    }
}

/// The position in storage, modulo 2^64. It is small wherever it is read, but its terms need not be.
fn offset(index: &[Expr], strides: &[i64]) -> Expr {
    let mut sum = Expr::default();
    for (x, stride) in index.iter().zip(strides) {
        sum.constant = sum.constant.wrapping_add(x.constant.wrapping_mul(*stride));
        for (atom, k) in &x.terms {
            let k = k.wrapping_mul(*stride);
            match sum.terms.binary_search_by(|(other, _)| other.cmp(atom)) {
                Ok(at) => {
                    let (_, coefficient) = &mut sum.terms[at];
                    *coefficient = coefficient.wrapping_add(k);
                }
                Err(at) => sum.terms.insert(at, (atom.clone(), k)),
            }
        }
    }
    sum.terms.retain(|(_, coefficient)| *coefficient != 0);
    sum
}

/// The value of an [`offset`] at these indices, modulo 2^64.
#[inline]
fn wrapping_value(expr: &Expr, at: &[i64]) -> i64 {
    expr.terms.iter().fold(expr.constant, |sum, (atom, k)| {
        let part = match atom {
            Atom::Index(i) => at[*i as usize],
            _ => atom.eval(at),
        };
        sum.wrapping_add(k.wrapping_mul(part))
    })
}

/// A source whose reads are offsets into a node's storage.
#[derive(Clone, Debug)]
pub enum Wire {
    Constant(bool),
    Read {
        node: usize,
        negated: bool,
        offset: Expr,
    },
    Choice(Expr, Box<Wire>, Box<Wire>),
}

/// A wire in a corner of a window: at place `t < len` of step `u < steps`, it reads the offset
/// `offset + across · t + along · u`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Piece {
    /// The node that is read, or none for the constant 0.
    pub node: Option<usize>,
    pub negated: bool,
    pub offset: i64,
    pub across: i64,
    pub along: i64,
    pub len: i64,
    pub steps: i64,
}

/// What a wire reads for a single gate.
pub struct Read {
    /// The node that is read, or none for the constant 0.
    pub node: Option<usize>,
    pub negated: bool,
    pub offset: i64,
}

impl Wire {
    /// `strides` tells how far apart a node's gates are stored along each axis.
    pub fn new<'a>(source: &Source, strides: &impl Fn(usize) -> &'a [i64]) -> Wire {
        match source {
            Source::Constant(value) => Wire::Constant(*value),
            Source::Gate(code, index) => {
                let Literal { node, negated } = Literal::decode(*code);
                let offset = offset(index, strides(node));
                Wire::Read {
                    node,
                    negated,
                    offset,
                }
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
                Wire::Read {
                    node,
                    negated,
                    offset,
                } => break (Some(*node), *negated, window.plane(offset)),
                Wire::Choice(test, yes, no) => wire = if window.decide(test) { yes } else { no },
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

    /// What is read at these indices.
    #[inline]
    pub fn read(&self, at: &[i64]) -> Read {
        let mut wire = self;
        loop {
            match wire {
                Wire::Constant(value) => {
                    return Read {
                        node: None,
                        negated: *value,
                        offset: 0,
                    };
                }
                Wire::Read {
                    node,
                    negated,
                    offset,
                } => {
                    return Read {
                        node: Some(*node),
                        negated: *negated,
                        offset: wrapping_value(offset, at),
                    };
                }
                Wire::Choice(test, yes, no) => {
                    wire = if wrapping_value(test, at) >= 0 {
                        yes
                    } else {
                        no
                    };
                }
            }
        }
    }
}
