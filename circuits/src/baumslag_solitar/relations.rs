//! The relations ≈ and ∼c (Definitions 42 and 43), which turn the t-aligned word into a word of a
//! free group.
//!
//! Both ask that two pieces lie in one band, and that 𝒜 of the prefixes before them differ by an
//! element of p q^η ℤ, where η is the top of the band. Pieces of one direction are then in ≈, and
//! pieces of opposite directions in ∼c. So one congruence of legs for each band decides both.

use britton_gates::formula::{Array, Bit, Index, Size, all, any, block, each};

use super::free_group::{FreeLetter, same};
use super::path::Piece;
use super::sums::Sums;
use crate::logic::scan::prefix_any;
use crate::logic::unary::Count;

/// Element `[i][j][band]`, for legs `j < i`, says that they are congruent in that band.
pub type Congruence = Array<Array<Array<Bit>>>;

/// The congruence of n legs. O(n³ S) gates for S slots, in constant depth.
pub fn congruence(sums: Sums) -> Congruence {
    block("relations", || {
        let legs = sums.prefixes.len();
        let scaled = sums.prefixes.map(|sum| sums.scaled(sum));
        // By band and slot, whether the slot is too high to matter. For |q| = 1 none matters.
        let bounds = sums.bounds(legs.value());
        let is_high = bounds.map(|bounds| bounds.map(prefix_any));
        Array::new(legs, |i| {
            Array::between(legs, 0, i, |j| {
                let (left, right) = (scaled.at(j), scaled.at(i));
                let agree = Array::new(left.width(), |s| same(left.at(s).0, right.at(s).0));
                let same_residue = match sums.residues {
                    Some(residues) => same(residues.at(j).0, residues.at(i).0),
                    None => Bit::ONE,
                };
                Array::new(legs, |band| {
                    let Some(is_high) = is_high else {
                        return same_residue;
                    };
                    let low_slots_agree =
                        each(0, agree.len(), |s| agree.at(s) | is_high.at(band).at(s));
                    all(low_slots_agree + same_residue)
                })
            })
        })
    })
}

/// The word C(w) in which the pieces that `piece` gives for each leg and band are letters.
/// O(n³) gates, in constant depth.
///
/// A letter's generator is the first leg that is congruent to its own. Its band need not be named,
/// since opposite letters that come to stand side by side always share theirs. A leg has its upward
/// pieces from the lowest band on, and then its downward pieces from the highest band on.
pub fn letters(congruence: Congruence, piece: impl Fn(Index, Index) -> Piece) -> Array<FreeLetter> {
    let legs = congruence.len();
    let generators = block("relations", || {
        Array::new(legs, |i| {
            Array::new(legs, |band| {
                Count(Array::between(legs - 1, 0, i, |j| {
                    !any(each(0, j + 1, |first| congruence.at(i).at(first).at(band)))
                }))
            })
        })
    });
    let by_leg = Array::new(legs, |leg| {
        let run = |inverse: Bit, is_present: fn(Piece) -> Bit| {
            Array::new(legs, |band| FreeLetter {
                present: is_present(piece(leg, band)),
                inverse,
                generator: generators.at(leg).at(band),
            })
        };
        let upwards = run(Bit::ZERO, |piece| piece.up);
        let downwards = run(Bit::ONE, |piece| piece.down);
        upwards.then(downwards.reversed())
    });
    by_leg.flatten()
}

/// The pieces that stand for these bits, one for each position of [`letters`].
pub fn pieces(present: Array<Bit>, legs: Size) -> Array<Array<Piece>> {
    present.chunks(2 * legs).map(|leg| {
        Array::new(legs, |band| Piece {
            up: leg.at(band),
            down: leg.reversed().at(band),
        })
    })
}
