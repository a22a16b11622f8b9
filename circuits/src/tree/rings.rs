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
use crate::digits::Digit;
use crate::digits::counting::remainder;
use crate::logic::scan::{Link, lookahead, prefix_all};
use crate::{Group, Level};

/// What a position knows from its own side. "The ring" is the one in which its token would lie.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    /// It holds a plus letter.
    pub plus: Bit,
    /// It holds a minus letter.
    pub minus: Bit,
    /// The token's sign, reversed on the right side.
    pub downward: Bit,
    /// The ring is minus–plus. If neither this wire nor one of the next two is 1, it is minus–minus.
    pub minus_plus: Bit,
    /// The ring is plus–plus.
    pub plus_plus: Bit,
    /// The ring is plus–minus.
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

/// The units of a side, divided by p.
struct DividedUnits {
    /// By position, the outward height up to there, modulo p.
    residues: Array<Digit>,
    /// By position, whether its unit takes the height across a multiple of p. If the two sides agree
    /// on the residue at both ends of a ring, these units add up to the height of all, divided by p.
    crosses: Array<Bit>,
}

/// O(h²) gates for h positions, and none for p = 1, where there are no units.
fn divide_units(p: i64, tokens: Array<Token>, downward: Array<Bit>) -> DividedUnits {
    let len = tokens.len();
    if p == 1 {
        return DividedUnits {
            residues: Array::new(len, |_| Digit::empty()),
            crosses: tokens.map(|_| Bit::ZERO),
        };
    }
    let up = Array::new(len, |i| tokens.at(i).unit & !downward.at(i));
    let down = Array::new(len, |i| tokens.at(i).unit & downward.at(i));
    // A position counts 2, 1 or 0 for a step up, no step and a step down. Constant 1s fill the count
    // of the height 0 up to a multiple of p.
    let count_of_zero = len.div_ceil(p) * p;
    let residues = Array::new(len, |i| {
        let steps = each(0, i + 1, |j| [up.at(j), !down.at(j)]);
        let filling = each(i + 1, count_of_zero, |_| Bit::ONE);
        remainder(steps + filling, count_of_zero + len, p)
    });
    let crosses = Array::new(len, |i| {
        let (before, after) = (residues.get(i - 1), residues.at(i));
        (up.at(i) & !after.is_nonzero()) | (down.at(i) & !before.is_nonzero())
    });
    DividedUnits { residues, crosses }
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

/// For each position, the nearest letters in the other positions of its side.
struct NearestLetters {
    /// The nearest letter further in is plus.
    plus_before: Array<Bit>,
    /// The nearest letter further out is plus. The last position has no element here.
    plus_after: Array<Bit>,
    /// There is no letter further out. The last position has no element here.
    none_after: Array<Bit>,
}

impl NearestLetters {
    /// A plus letter is a carry, which the positions without a letter pass on.
    fn new(
        group: Group,
        tokens: Array<Token>,
        plus: Array<Bit>,
        minus: Array<Bit>,
    ) -> NearestLetters {
        let len = tokens.len();
        let no_letter = tokens.map(|token| !token.has_letter());
        let links = |letters: Array<Bit>| {
            Array::new(len, |i| Link {
                generates: letters.at(i),
                propagates: no_letter.at(i),
            })
        };
        let ends_with_plus = if group.shares_positions() {
            Array::new(len, |i| plus.at(i) & !minus.at(i))
        } else {
            plus
        };
        NearestLetters {
            plus_before: lookahead(links(ends_with_plus).slice(0, len - 1)).slice(-1, len),
            plus_after: lookahead(links(plus).slice(1, len - 1).reversed()).reversed(),
            none_after: prefix_all(no_letter.slice(1, len - 1).reversed()).reversed(),
        }
    }
}

/// The role of each position of side 0 (left) or 1 (right).
fn roles(group: Group, on_right: Index, tokens: Array<Token>) -> Array<Role> {
    let by_side = |left, right| on_right.above(0).pick(right, left);
    let plus = tokens.map(|token| by_side(token.b, token.inverse_b));
    let minus = tokens.map(|token| by_side(token.inverse_b, token.b));
    let downward = tokens.map(|token| by_side(token.negative, !token.negative));
    let NearestLetters {
        plus_before,
        plus_after,
        none_after,
    } = NearestLetters::new(group, tokens, plus, minus);
    let DividedUnits { residues, crosses } = divide_units(group.p(), tokens, downward);
    let remainders = remainders(group.coprime(), on_right, tokens);
    Array::new(tokens.len(), |i| {
        let token = tokens.at(i);
        let (plus, minus) = (plus.at(i), minus.at(i));
        // Whether the letters at the inner and at the outer end of the ring are plus. Beyond the last
        // letter the outer end has the sign of the inner one.
        let inner = plus | plus_before.at(i);
        let outer =
            (!minus & plus_after.get(i)) | all([!minus, none_after.at_or(i, Bit::ONE), inner]);
        let minus_minus = !inner & !outer;
        let plus_plus = inner & outer;
        let plus_minus = inner & !outer;
        let height = token.t | crosses.at(i);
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
    /// Side 0 (left) or 1 (right). O(h²) gates for h positions if p > 1, and O(h^(4/3)) otherwise,
    /// in constant depth.
    pub fn new(group: Group, on_right: Index, tokens: Array<Token>) -> Side {
        block("rings", || {
            let roles = roles(group, on_right, tokens);
            let letters = if group.shares_positions() {
                let seats = roles.map(|role| Array::from([role.plus, role.minus]));
                seats.flatten()
            } else {
                tokens.map(Token::has_letter)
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

    /// By position, whether it lies at or beyond the first rise for which the level has no room. One
    /// MAJORITY gate for each position, and none without a budget of rings.
    pub fn beyond_budget(self, level: &Level) -> Array<Bit> {
        if !level.may_lack_rings {
            return self.roles.map(|_| Bit::ZERO);
        }
        Array::new(self.len(), |i| {
            at_least(level.rises + 1, each(0, i + 1, |j| self.roles.at(j).rise))
        })
    }

    /// The seats of each position.
    pub fn seats(self) -> i64 {
        (self.letters.len() / self.len()).value()
    }

    /// By position and seat, whether it lies in one of the first rings, as many as `rings` has 1s.
    /// A plus letter has the first seat of its position, and the token goes with the last.
    pub fn lies_within(self, rings: Inputs) -> Array<Array<Bit>> {
        // A seat lies within the rings if fewer letters than there are rings come before it.
        let within = |seat| at_least(seat + 1, each(0, seat, |j| !self.letters.at(j)) + rings);
        Array::new(self.letters.len(), within).chunks(self.seats())
    }
}
