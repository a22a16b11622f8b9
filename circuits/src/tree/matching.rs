//! The first condition of Britton's lemma (Lemma 54): a ring can pinch only if its two letters are
//! inverses, and p divides its height. Counting aligns the letters of the two sides.

use britton_gates::formula::{Array, Bit, all, any, block, each};

use super::rings::{Role, Side};
use crate::digits::Digit;
use crate::logic::scan::prefix_all;
use crate::logic::unary::pack;

/// A ring's letter on one side. It is neither plus nor minus if the side has fewer rings.
#[derive(Clone, Copy, Debug)]
struct RingEnd {
    plus: Bit,
    minus: Bit,
    residue: Digit,
}
britton_gates::wires!(RingEnd {
    plus,
    minus,
    residue
});

/// The letters of a side by ring number. Between two positions with two letters lies one with none, so
/// h positions have at most h + 1 letters.
fn ring_ends(side: Side) -> Array<RingEnd> {
    let seats = Array::new(side.len(), |i| {
        let Role {
            plus,
            minus,
            residue,
            ..
        } = side.roles.at(i);
        let end = RingEnd {
            plus,
            minus,
            residue,
        };
        if side.seats() == 1 {
            return Array::from([end]);
        }
        // The plus letter stands before the position's token, so it does not see the token's height.
        let before_token = RingEnd {
            plus,
            minus: Bit::ZERO,
            residue: side.roles.get(i - 1).residue,
        };
        let after_token = RingEnd {
            plus: Bit::ZERO,
            ..end
        };
        [before_token, after_token].into()
    });
    pack(side.letters, seats.flatten(), side.len() + side.seats() - 1)
}

fn same_residue(left: Digit, right: Digit) -> Bit {
    all(each(0, left.0.len(), |wire| {
        !(left.0.at(wire) ^ right.0.at(wire))
    }))
}

/// For each ring number: it and all rings further in have letters of one sign on both sides, and
/// heights that p divides. O(h²) gates for sides of h positions, in constant depth.
pub fn matching_rings(sides: Array<Side>) -> Array<Bit> {
    block("rings", || {
        let ends = sides.map(ring_ends);
        prefix_all(Array::new(ends.at(0).len(), |ring| {
            let (left, right) = (ends.at(0).at(ring), ends.at(1).at(ring));
            ((left.plus & right.plus) | (left.minus & right.minus))
                & same_residue(left.residue, right.residue)
        }))
    })
}

/// Whether the two sides have the same letters, and p divides the height of every ring, the one
/// beyond the last letters included. It costs what [`matching_rings`] costs.
pub fn all_rings_match(sides: Array<Side>) -> Bit {
    block("rings", || {
        let ends = sides.map(ring_ends);
        let rings = each(0, ends.at(0).len(), |ring| {
            let (left, right) = (ends.at(0).at(ring), ends.at(1).at(ring));
            let differ = any([left.plus ^ right.plus, left.minus ^ right.minus]);
            [!differ, same_residue(left.residue, right.residue)]
        });
        let totals = sides.map(|side| side.roles.last().residue);
        all(rings + same_residue(totals.at(0), totals.at(1)))
    })
}
