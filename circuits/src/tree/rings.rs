//! The rings of a merge: which one each position lies in, and of what kind it is.
//!
//! Both sides are read outwards from the cut. Ring i is the i-th b-free block of each side with the
//! b-letter at its outer end. A letter is *plus* if it is b on the left or b⁻¹ on the right, and
//! *minus* otherwise. Let (r, m) and (s, n) be the two blocks in BS(1,q), and y the value to which
//! the rings further in have pinched. The signs of the ring's own letter (outer) and of the one
//! before (inner; minus for ring 0) pick a row:
//!
//! | row | outer | inner | condition | new value y′ |
//! | --- | --- | --- | --- | --- |
//! | 1 | plus | minus | m + n = 0 | r + q^m (y + s) |
//! | 2 | minus | minus | r + q^m (y + s) = 0 | (m + n)/p |
//! | 3 | plus | plus | p·y + m + n = 0 | r + q^−n s |
//! | 4 | minus | plus | r + q^(m + p·y) s = 0 | y + (m + n)/p |
//!
//! The ring pinches if its two letters have one sign, its condition holds and y′ is an integer.
//! What lies beyond the last letter counts as one more ring, whose outer sign is its inner sign.

use britton_gates::formula::{Array, Bit, Index, all, any, at_least, block, each};

use super::state::Token;
use crate::Group;
use crate::digits::Digit;
use crate::logic::counting::{Count, remainder};
use crate::logic::div_ceil;
use crate::logic::scan::{Link, lookahead, prefix_all};
use crate::logic::select::select_between;

/// What a position knows from its own side.
#[derive(Clone, Copy, Debug)]
pub struct Role {
    /// The token's sign, reversed on the right side.
    pub downward: Bit,
    pub plus: Bit,
    pub row1: Bit,
    pub row3: Bit,
    pub row4: Bit,
    /// The ring is of row 2 or 3: it cancels all of y, and y′ starts afresh.
    pub restarts: Bit,
    /// The token is a term of its ring's y′.
    pub carried: Bit,
    /// The token is one of those that must cancel y.
    pub spent: Bit,
    /// This is a plus letter, and a ring of row 4 follows.
    pub turn: Bit,
    /// Wires that tell the outward height up to here, modulo p.
    pub residue: Digit,
}
britton_gates::wires!(Role {
    downward,
    plus,
    row1,
    row3,
    row4,
    restarts,
    carried,
    spent,
    turn,
    residue
});

/// The residues, and the units at which the height crosses a multiple of p. If the two sides agree
/// on the residue at both ends of a ring, these units add up to the height of all, divided by p.
fn divide_units(p: i64, tokens: Array<Token>, downward: Array<Bit>) -> (Array<Digit>, Array<Bit>) {
    let half = tokens.len();
    if p == 1 {
        return (
            Array::new(half, |_| Digit::constant(1, 0)),
            tokens.map(|_| Bit::ZERO),
        );
    }
    let steps = Array::new(half, |i| {
        (
            tokens.at(i).unit & !downward.at(i),
            tokens.at(i).unit & downward.at(i),
        )
    });
    // A position counts 2, 1 or 0, and constants bring the level ground to a multiple of p.
    let ground = div_ceil(half, p) * p;
    let residues = Array::new(half, |i| {
        let climbed = each(0, i + 1, |j| [steps.at(j).0, !steps.at(j).1]);
        remainder(
            climbed + each(i + 1, ground, |_| Bit::ONE),
            ground + half,
            p,
        )
    });
    let crossing = Array::new(half, |i| {
        let (up, down) = steps.at(i);
        (up & !residues.at(i).is_nonzero()) | (down & !residues.get(i - 1).is_nonzero())
    });
    (residues, crossing)
}

/// The outward height up to each position, modulo the part of p that the values do not show.
fn remainders(modulus: i64, side: Index, tokens: Array<Token>) -> Array<Digit> {
    let outward = tokens.map(|token| {
        side.above(0)
            .pick(token.remainder.negated(), token.remainder)
    });
    let total = tokens.len() * (modulus - 1);
    Array::new(tokens.len(), |i| {
        remainder(each(0, i + 1, |j| outward.at(j)), total, modulus)
    })
}

/// The roles on side 0 (left) or 1 (right).
pub fn roles(group: Group, side: Index, tokens: Array<Token>) -> Array<Role> {
    block("rings", || {
        let half = tokens.len();
        let downward = tokens.map(|token| side.above(0).pick(!token.negative, token.negative));
        let plus = Array::new(half, |i| tokens.at(i).b & !downward.at(i));
        let links = Array::new(half, |i| Link {
            generates: plus.at(i),
            propagates: !tokens.at(i).b,
        });
        let inner_plus = lookahead(links.slice(0, half - 1)).slice(-1, half);
        let next_plus = lookahead(links.reversed()).reversed();
        let no_next = prefix_all(tokens.reversed().map(|token| !token.b)).reversed();
        let outer_plus = Array::new(half, |i| {
            next_plus.at(i) | (no_next.at(i) & inner_plus.at(i))
        });
        let (residues, crossing) = divide_units(group.p(), tokens, downward);
        let remainders = remainders(group.coprime(), side, tokens);
        Array::new(half, |i| {
            let (token, outer, inner) = (tokens.at(i), outer_plus.at(i), inner_plus.at(i));
            let (row2, row3) = (!outer & !inner, outer & inner);
            let height = token.t | crossing.at(i);
            Role {
                downward: downward.at(i),
                plus: plus.at(i),
                row1: outer & !inner,
                row3,
                row4: !outer & inner,
                restarts: row2 | row3,
                carried: outer.choose(token.c, height),
                spent: (row2 & token.c) | (row3 & height),
                turn: plus.at(i) & !outer_plus.at_or(i + 1, Bit::ONE),
                residue: Digit(residues.at(i).0.then(remainders.at(i).0)),
            }
        })
    })
}

/// One side of a merge, read outwards.
#[derive(Clone, Copy, Debug)]
pub struct Side {
    pub tokens: Array<Token>,
    pub roles: Array<Role>,
}
britton_gates::wires!(Side { tokens, roles });

impl Side {
    /// Whether position `i` lies in one of the first rings, as many as `rings` has 1s.
    pub fn lies_within(self, i: Index, rings: Array<Bit>) -> Bit {
        at_least(i + 1, each(0, i, |j| !self.tokens.at(j).b) + rings)
    }
}

/// A ring's letter on one side. It is neither plus nor minus if the side has fewer rings.
#[derive(Clone, Copy, Debug)]
struct Closer {
    plus: Bit,
    minus: Bit,
    residue: Digit,
}
britton_gates::wires!(Closer {
    plus,
    minus,
    residue
});

/// The letters of a side by ring number, which is the number of letters further in.
fn closers(side: Side) -> Array<Closer> {
    let half = side.tokens.len();
    let earlier = Array::new(half, |i| {
        Count(Array::between(half, 0, i, |k| {
            at_least(k + 1, each(0, i, |j| side.tokens.at(j).b))
        }))
    });
    let letters = Array::new(half, |i| {
        let (
            Role {
                plus,
                downward,
                residue,
                ..
            },
            b,
        ) = (side.roles.at(i), side.tokens.at(i).b);
        Closer {
            plus,
            minus: b & downward,
            residue: Digit(residue.0.map(|wire| wire & b)),
        }
    });
    Array::new(half, |ring| {
        select_between(half, ring, half, |i| {
            (earlier.at(i).is(ring), letters.at(i))
        })
    })
}

fn same_residue(left: Digit, right: Digit) -> Bit {
    all(each(0, left.0.len(), |wire| {
        !(left.0.at(wire) ^ right.0.at(wire))
    }))
}

/// For each ring number: it and all rings further in have letters of one sign on both sides, and
/// heights that p divides.
pub fn matching_rings(sides: Array<Side>) -> Array<Bit> {
    block("rings", || {
        let closers = sides.map(closers);
        prefix_all(Array::new(closers.at(0).len(), |ring| {
            let (left, right) = (closers.at(0).at(ring), closers.at(1).at(ring));
            ((left.plus & right.plus) | (left.minus & right.minus))
                & same_residue(left.residue, right.residue)
        }))
    })
}

/// Whether the two sides have the same letters, and p divides the height of every ring, the one
/// beyond the last letters included.
pub fn all_rings_match(sides: Array<Side>) -> Bit {
    block("rings", || {
        let closers = sides.map(closers);
        let rings = each(0, closers.at(0).len(), |ring| {
            let (left, right) = (closers.at(0).at(ring), closers.at(1).at(ring));
            let differ = any([left.plus ^ right.plus, left.minus ^ right.minus]);
            [!differ, same_residue(left.residue, right.residue)]
        });
        all(rings
            + same_residue(
                sides.at(0).roles.last().residue,
                sides.at(1).roles.last().residue,
            ))
    })
}
