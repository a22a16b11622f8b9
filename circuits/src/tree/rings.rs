//! The rings of a merge: which one each position lies in, and of what kind it is (Lemma 56).
//!
//! Both sides are read outwards from the cut. Ring i is the i-th b-free block of each side with the
//! letter b^±1 at its outer end. A letter is *plus* if it is b on the left or b⁻¹ on the right, and
//! *minus* otherwise. So on either side a position reads: a plus letter, a token, a minus letter.
//!
//! A ring is named by the sign of the letter before it (minus for ring 0) and that of its own. Let
//! (r, m) and (s, n) be its two blocks in BS(1,q), and y the value to which the rings further in
//! have pinched:
//!
//! | ring | the paper's row | condition | new value y′ |
//! | --- | --- | --- | --- |
//! | minus–plus, a *rise* | 3 | m + n = 0 | r + q^m (y + s) |
//! | minus–minus | 2 | r + q^m (y + s) = 0 | (m + n)/p |
//! | plus–plus | 1 | p·y + m + n = 0 | r + q^−n s |
//! | plus–minus, after a *turn* | 4 | r + q^(m + p·y) s = 0 | y + (m + n)/p |
//!
//! The ring pinches if its two letters have one sign, its condition holds and y′ is an integer.
//! What lies beyond the last letter counts as one more ring, whose two signs are the same.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, all, any, at_least, block, each};

use super::token::Token;
use crate::Group;
use crate::digits::Digit;
use crate::digits::counting::remainder;
use crate::logic::scan::{Link, lookahead, prefix_all};

/// What a position knows from its own side. "The ring" is the one in which its token would lie.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    /// It holds a plus letter, or a minus letter.
    pub plus: Bit,
    pub minus: Bit,
    /// The token's sign, reversed on the right side.
    pub downward: Bit,
    /// The kind of the ring.
    pub minus_plus: Bit,
    pub plus_plus: Bit,
    pub plus_minus: Bit,
    /// Its plus letter ends a minus–plus ring.
    pub rise: Bit,
    /// Its plus letter starts a plus–minus ring.
    pub turn: Bit,
    /// One of its letters ends a ring of equal signs. Such a ring cancels all of y, and y′ starts
    /// afresh.
    pub ends_epoch: Bit,
    /// Its token or letter belongs to such a fresh y′.
    pub starts_afresh: Bit,
    /// The token is a term of its ring's y′.
    pub carried: Bit,
    /// The token is one of those that must cancel y.
    pub spent: Bit,
    /// Wires that tell the outward height up to here, modulo p.
    pub residue: Digit,
}
britton_gates::wires!(Role {
    plus,
    minus,
    downward,
    minus_plus,
    plus_plus,
    plus_minus,
    rise,
    turn,
    ends_epoch,
    starts_afresh,
    carried,
    spent,
    residue
});

/// The residues, and the units at which the height crosses a multiple of p. If the two sides agree
/// on the residue at both ends of a ring, these units add up to the height of all, divided by p.
fn divide_units(p: i64, tokens: Array<Token>, downward: Array<Bit>) -> (Array<Digit>, Array<Bit>) {
    let len = tokens.len();
    if p == 1 {
        let residues = Array::new(len, |_| Digit::constant(1, 0));
        return (residues, tokens.map(|_| Bit::ZERO));
    }
    let up = Array::new(len, |i| tokens.at(i).unit & !downward.at(i));
    let down = Array::new(len, |i| tokens.at(i).unit & downward.at(i));
    // A position counts 2, 1 or 0, and constants bring the level ground to a multiple of p.
    let ground = len.div_ceil(p) * p;
    let residues = Array::new(len, |i| {
        let climbed = each(0, i + 1, |j| [up.at(j), !down.at(j)]);
        remainder(climbed + each(i + 1, ground, |_| Bit::ONE), ground + len, p)
    });
    let crossing = Array::new(len, |i| {
        let (before, after) = (residues.get(i - 1), residues.at(i));
        (up.at(i) & !after.is_nonzero()) | (down.at(i) & !before.is_nonzero())
    });
    (residues, crossing)
}

/// The outward height up to each position, modulo the part of p that the values do not show.
fn remainders(modulus: i64, on_right: Index, tokens: Array<Token>) -> Array<Digit> {
    let outward = tokens.map(|token| {
        let remainder = token.remainder;
        on_right.above(0).pick(remainder.negated(), remainder)
    });
    let total = tokens.len() * (modulus - 1);
    Array::new(tokens.len(), |i| {
        remainder(each(0, i + 1, |j| outward.at(j)), total, modulus)
    })
}

fn roles(group: Group, on_right: Index, tokens: Array<Token>) -> Array<Role> {
    let (len, by_side) = (tokens.len(), |left, right| {
        on_right.above(0).pick(right, left)
    });
    let plus = tokens.map(|token| by_side(token.b, token.inverse_b));
    let minus = tokens.map(|token| by_side(token.inverse_b, token.b));
    let downward = tokens.map(|token| by_side(token.negative, !token.negative));
    let no_letter = tokens.map(|token| !token.has_letter());
    let passing = |letters: Array<Bit>| {
        Array::new(len, |i| Link {
            generates: letters.at(i),
            propagates: no_letter.at(i),
        })
    };
    let ends_with_plus = match group.shares_positions() {
        true => Array::new(len, |i| plus.at(i) & !minus.at(i)),
        false => plus,
    };
    // The nearest letters in the other positions, inwards and outwards.
    let plus_before = lookahead(passing(ends_with_plus).slice(0, len - 1)).slice(-1, len);
    let plus_after = lookahead(passing(plus).slice(1, len - 1).reversed()).reversed();
    let none_after = prefix_all(no_letter.slice(1, len - 1).reversed()).reversed();

    let (residues, crossing) = divide_units(group.p(), tokens, downward);
    let remainders = remainders(group.coprime(), on_right, tokens);
    Array::new(len, |i| {
        let (token, plus, minus) = (tokens.at(i), plus.at(i), minus.at(i));
        let inner = plus | plus_before.at(i);
        let outer =
            (!minus & plus_after.get(i)) | all([!minus, none_after.at_or(i, Bit::ONE), inner]);
        let (minus_minus, plus_plus, plus_minus) = (!inner & !outer, inner & outer, inner & !outer);
        let height = token.t | crossing.at(i);
        let spent = (minus_minus & token.c) | (plus_plus & height);
        let ends_plus_plus = plus & plus_before.at(i);
        Role {
            plus,
            minus,
            downward: downward.at(i),
            minus_plus: !inner & outer,
            plus_plus,
            plus_minus,
            rise: plus & !plus_before.at(i),
            turn: plus & !outer,
            ends_epoch: ends_plus_plus | (minus & !inner),
            starts_afresh: any([
                ends_plus_plus,
                minus_minus & !token.c,
                all([plus_plus, !plus, !height]),
            ]),
            carried: outer.choose(token.c, height),
            spent,
            residue: Digit(residues.at(i).0.then(remainders.at(i).0)),
        }
    })
}

/// One side of a merge, read outwards.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub tokens: Array<Token>,
    pub roles: Array<Role>,
    /// Which *seats* hold a letter. A position has one seat, or one for each sign if it can hold
    /// both.
    pub letters: Array<Bit>,
}
britton_gates::wires!(Side {
    tokens,
    roles,
    letters
});

impl Side {
    /// Side 0 (left) or 1 (right). O(h²) gates for h positions if p > 1, and O(h^(4/3)) otherwise.
    pub fn new(group: Group, on_right: Index, tokens: Array<Token>) -> Side {
        block("rings", || {
            let roles = roles(group, on_right, tokens);
            let letters = match group.shares_positions() {
                true => roles
                    .map(|role| Array::from([role.plus, role.minus]))
                    .flatten(),
                false => tokens.map(Token::has_letter),
            };
            Side {
                tokens,
                roles,
                letters,
            }
        })
    }

    /// The number of positions.
    pub fn len(self) -> Size {
        self.tokens.len()
    }

    /// By position, whether its letter ends a plus–minus ring.
    pub fn plus_minus_ends(self) -> Array<Bit> {
        self.roles.map(|role| role.minus & role.plus_minus)
    }

    /// The seats of each position.
    pub fn seats(self) -> i64 {
        (self.letters.len() / self.len()).value()
    }

    /// By position and seat, whether it lies in one of the first rings, as many as `rings` has 1s.
    /// A plus letter has the first seat of its position, and the token goes with the last.
    pub fn lies_within(self, rings: Inputs) -> Array<Array<Bit>> {
        let within = |seat| at_least(seat + 1, each(0, seat, |j| !self.letters.at(j)) + rings);
        Array::new(self.letters.len(), within).chunks(self.seats())
    }
}
