//! Finds the one power of a or t that can conjugate two aligned words.
//!
//! Let both words start with a b-free block, γ and γ′, and end with a letter b^±1. If d⁻¹ u d = v
//! then d γ′ = γ e, where d is a power of t after b⁻¹ and of a after b, and e is a power of a
//! before b⁻¹ and of t before b. At most places this equation determines d. Such a place is an
//! *anchor*; the cases follow the paper's proposition on conjugating powers.

use super::{Desk, Syllables, a, leading_a, t};
use crate::error::Result;
use crate::integer::Int;
use crate::solver::Tally;
use crate::word::{Letter, Syllable};

/// A block, with the signs of the letters b before and after it.
#[derive(Clone, Copy)]
pub(super) struct Gap<'a> {
    pub(super) signs: (i32, i32),
    pub(super) block: &'a [Syllable],
}

/// Whether the gap determines d.
pub(super) fn is_anchor(desk: &mut Desk, gap: Gap) -> Result<bool> {
    Ok(match gap.signs {
        (-1, 1) => departure(desk, gap.block)?.is_some(),
        (before, after) => before == after,
    })
}

/// The only possible d at an anchor `u` and a gap `v` with the same signs.
pub(super) fn conjugator(desk: &mut Desk, u: Gap, v: Gap) -> Result<Option<Syllables>> {
    let levels = match u.signs {
        (-1, 1) => departure(desk, u.block)?.zip(departure(desk, v.block)?),
        _ => Some((desk.height(u.block)?, desk.height(v.block)?)),
    };
    let Some((of_u, of_v)) = levels else {
        return Ok(None);
    };
    if u.signs.0 < 0 {
        return Ok(Some(vec![t(desk.integers().subtract(of_u, of_v))]));
    }
    let (e, undo_v) = (
        t(desk.integers().subtract(of_v, of_u)),
        desk.inverse(v.block),
    );
    desk.reduce(&[u.block, &[e], &undo_v]).map(Some)
}

/// The only possible d of a word without anchors, or one of infinitely many. `passed` gives what a
/// power of a has become after passing through both words, if it gets through.
///
/// Such a word has |q| = 1, and a gap `u` between b and b⁻¹. There the block fixes the k of
/// d = a^k modulo p. Whether a^k gets through depends only on k modulo 2p, and within such a class
/// it comes out as a^(c + k) or a^(c − k). So k itself or the mean of k and its image is a solution,
/// if any is.
pub(super) fn unanchored_conjugator(
    desk: &mut Desk,
    (u, v): (Gap, Gap),
    passed: impl Fn(&mut Desk, &[Syllable]) -> Result<Option<Syllables>>,
) -> Result<Option<Syllables>> {
    let p = desk.group.p().abs();
    let (of_u, of_v) = (
        leading_a(&desk.reduce(&[u.block])?),
        leading_a(&desk.reduce(&[v.block])?),
    );
    let difference = desk.integers().subtract(of_u, of_v);
    let residue = desk.integers().remainder(difference, p as u64) as i64;
    for k in [residue, residue + p] {
        let k = desk.integers().int(k);
        let Some(image) = passed(desk, &[a(k)])? else {
            continue;
        };
        let z = desk.integers();
        let sum = z.add(k, leading_a(&image));
        if z.is_odd(sum) {
            continue;
        }
        let mean = z.shift(sum, Int::MINUS_ONE);
        if passed(desk, &[a(mean)])?.is_some_and(|image| leading_a(&image) == mean) {
            return Ok(Some(vec![a(mean)]));
        }
    }
    Ok(None)
}

/// The height at which the path γ t t t … leaves the axis of t in the Bass–Serre tree of BS(p,pq).
/// It grows by k when γ becomes t^k γ t^m. The path never leaves if γ is a power of t, or if
/// |q| = 1 and γ lies in ⟨aᵖ, t⟩.
///
/// The paper uses the logarithm of γ's translation part instead, which can be 0 when p > 1.
fn departure(desk: &mut Desk, block: &[Syllable]) -> Result<Option<Int>> {
    // A final power of t that outlasts all cancellation stands in for the infinite one.
    let letters = desk.count(block, Letter::T)?;
    let path = desk.reduce(&[block, &[t(letters), t(Int::ONE)]])?;
    // The path so far is t^height a^offset.
    let (tallies, mut height, mut offset) = (desk.stack.tallies(), Int::ZERO, Tally::ZERO);
    for (index, &Syllable { letter, exponent }) in path.iter().enumerate() {
        if letter == Letter::A {
            tallies.add(&mut offset, height, exponent)?;
            continue;
        }
        if !offset.is_multiple_of_p() {
            return Ok(Some(height));
        }
        if exponent.signum() > 0
            && let Some(steps) = tallies.divisions(&mut offset, height)
            && (index + 1 == path.len() || tallies.integers.compare(steps, exponent).is_lt())
        {
            return Ok(Some(tallies.integers.add(height, steps)));
        }
        let down = tallies.integers.negate(exponent);
        tallies.lower(&mut offset, height, down);
        height = tallies.integers.add(height, exponent);
        tallies.integers.check_room()?;
    }
    Ok(None)
}
