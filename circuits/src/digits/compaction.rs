//! Compact signed-digit forms (Lemmas 7 and 8, and Theorem 9).
//!
//! A form is compact if, above a non-zero digit, the next one is neither of the other sign nor
//! ±(q − 1). It is unique, has the fewest non-zero digits, and moves rigidly under multiplication
//! by q. For q ≥ 3 the paper's condition and its formulas e_i and f_i allow two forms of one
//! number; these are the repaired ones (see `docs/theory/paper.md`).

use britton_gates::formula::{Array, Bit, Inputs, Wires, all, any, at_least, block};

use super::addition::{carries, digit_of, subtract};
use super::{Digit, Number};
use crate::logic::scan::{Link, lookahead};
use crate::logic::select::choose;

/// A digit between 1 − q and q − 1. At least one of its two parts is 0.
#[derive(Clone, Copy, Debug)]
pub struct SignedDigit {
    pub plus: Digit,
    pub minus: Digit,
}
britton_gates::wires!(SignedDigit { plus, minus });

impl SignedDigit {
    /// 1 where the wire is 1, and 0 elsewhere.
    pub fn unit(base: i64, wire: Bit) -> SignedDigit {
        let plus = Digit::unit(base, wire);
        SignedDigit {
            plus,
            minus: plus.zeroed(),
        }
    }

    /// Whether it is positive, and whether it is negative.
    pub fn signs(self) -> [Bit; 2] {
        [self.plus.is_nonzero(), self.minus.is_nonzero()]
    }

    pub fn is_nonzero(self) -> Bit {
        any(self.signs())
    }

    /// Whether the two digits are not the same.
    pub fn differs_from(self, other: SignedDigit) -> Bit {
        let SignedDigit { plus, minus } = self.zip_bits(other, &|x, y| x ^ y);
        any([plus, minus])
    }

    /// The digit modulo q, which is the lowest digit of its complement form.
    pub fn residue(self) -> Digit {
        self.plus.or(self.minus.negated())
    }

    /// The digit, negated where the wire is 1.
    pub fn negated_if(self, wire: Bit) -> SignedDigit {
        let negated = SignedDigit {
            plus: self.minus,
            minus: self.plus,
        };
        choose(wire, negated, self)
    }
}

/// A signed digit for each node of a power circuit, or for each place of a number.
#[derive(Clone, Copy, Debug)]
pub struct Marking(pub Array<SignedDigit>);
britton_gates::wires!(Marking { 0 });

impl Marking {
    /// The positive digits, as a number.
    pub fn plus(self) -> Number {
        Number(self.0.map(|digit| digit.plus))
    }

    /// The negative digits, negated, as a number.
    pub fn minus(self) -> Number {
        Number(self.0.map(|digit| digit.minus))
    }

    /// The marking, negated where the wire is 1.
    pub fn negated_if(self, wire: Bit) -> Marking {
        Marking(self.0.map(|digit| digit.negated_if(wire)))
    }

    /// The value in complement form, by one subtraction.
    pub fn value(self) -> Number {
        subtract(self.plus(), self.minus())
    }
}

/// e_0 to e_W. A run of carries starts at a digit q − 1 above a non-zero digit, and goes on while
/// one of every two neighbours is q − 1.
fn upward_carries(a: Number) -> Array<Bit> {
    let extended = a.resized(a.width() + 1);
    let as_binary = |bit: &dyn Fn(Digit, Digit) -> Bit| {
        Number::new(a.width(), |i| {
            Digit([bit(extended.at(i), extended.at(i + 1))].into())
        })
    };
    // They are the carries of a binary sum whose bits have the right AND and the right OR.
    if a.base() == 2 {
        return carries(a, extended.digits(1, a.width()), false);
    }
    let starts = as_binary(&|here, above| here.is_nonzero() & above.is_highest());
    let goes_on = as_binary(&|here, above| here.is_highest() | above.is_highest());
    carries(starts, goes_on, false)
}

/// f_0 to f_W, for the digits b_i = a_i + e_i − q · e_(i+1): a negative digit is lent 1 by the run
/// of positive digits directly below it.
fn downward_carries(a: Number, e: Array<Bit>) -> Array<Bit> {
    let with_carry = |i| Inputs::from(a.at(i)) + e.at(i);
    let is_positive = Array::new(a.width(), |i| at_least(1, with_carry(i)) & !e.at(i + 1));
    let links = Array::new(a.width(), |i| Link {
        generates: all([
            is_positive.get(i - 1),
            e.at(i + 1),
            !at_least(a.base(), with_carry(i)),
        ]),
        propagates: is_positive.get(i - 1),
    });
    lookahead(links.reversed())
        .reversed()
        .slice(0, a.width() + 1)
}

/// A compact form, with the two rows of carries that lead to it. Each row has W + 1 wires.
#[derive(Clone, Copy, Debug)]
pub struct Compaction {
    /// The first stage turns the digits a_i into b_i = a_i + e_i − q · e_(i+1).
    pub e: Array<Bit>,
    /// The second turns those into b_i + f_i − q · f_(i+1). In base 2 all f_i are 0.
    pub f: Array<Bit>,
    /// The result.
    pub digits: Marking,
}

/// The compact form of a signed number, which has to fit its W places.
///
/// O(W^(4/3)) gates. The depth is 9 in base 2, and 20 otherwise.
pub fn compact(a: Number) -> Marking {
    compact_in_stages(a).digits
}

/// [`compact`], for a caller that wants to see the carries too.
pub fn compact_in_stages(a: Number) -> Compaction {
    block("compact", || {
        let base = a.base();
        let e = block("e", || upward_carries(a));
        let f = if base == 2 {
            e.zeroed()
        } else {
            block("f", || downward_carries(a, e))
        };
        let carry = Array::new(e.len(), |i| e.at(i) | f.at(i));
        let not_a = a.complement();
        let no_carry = carry.map(|carry| !carry);
        // The digit is a_i + carry_i − q · carry_(i+1). Its negation is the same sum of the complements.
        let digits = Marking(Array::new(a.width(), |i| {
            let column = Inputs::from(a.at(i)) + carry.at(i);
            let plus = digit_of(base, column, no_carry.at(i + 1));
            let opposite_column = Inputs::from(not_a.at(i)) + no_carry.at(i);
            let minus = digit_of(base, opposite_column, carry.at(i + 1));
            SignedDigit { plus, minus }
        }));
        Compaction { e, f, digits }
    })
}
