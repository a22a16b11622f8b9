//! The signatures of the gaps for |q| = 1, which Proposition 66 leaves out.
//!
//! Every token is then c^±1, t^±p or t^±1, and every sum is a count. No valley is an anchor: it
//! only asks that r = ±r′, with the sign q^(p·x). So a word may have no anchor at all, and then the
//! sum Z at each gap goes once round the circle, which takes x to σ·x + ΔZ/p for a sign σ:
//!
//! - If σ = 1, then ΔZ = 0, and x is free. Its parity must suit each valley with r ≠ 0, so each
//!   such valley is compared with the one before it.
//! - If σ = −1, then x = ΔZ/2p.
//!
//! The paper's logarithm has no meaning in these groups.

use britton_gates::formula::{
    Array, Bit, Index, Inputs, Size, Wires, all, any, at_least, block, each,
};

use super::gaps::{Arcs, Gaps, Stretches, token_position};
use super::rotations::Necklace;
use crate::Group;
use crate::digits::counting::{count, remainder};
use crate::digits::{Digit, Number};
use crate::logic::select::select;
use crate::tree::token::Token;

/// Whether an odd number of the `len` wires are 1. O(len) gates, and depth 3.
pub fn parity(len: Size, wire: impl FnOnce(Index) -> Bit) -> Bit {
    remainder(each(0, len, wire), len, 2).is_nonzero()
}

/// Whether a token flips the sign of the c-tokens that pass it.
pub fn flips(group: Group, token: Token) -> Bit {
    (token.unit | (token.t & (group.p() % 2 == 1).into())) & (group.q() < 0).into()
}

/// What a token adds to a [`SignedCount`].
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub counts: Bit,
    pub negative: Bit,
}
britton_gates::wires!(Step { counts, negative });

/// A signed sum of tokens, plus a constant that keeps it from being negative.
pub struct SignedCount {
    pub wires: Inputs,
    /// The constant. At most twice as many wires are 1.
    pub zero: i64,
}

impl SignedCount {
    /// The sum of the step of each token. A unit weighs 1, and any other token p.
    pub fn new(p: i64, tokens: Array<Token>, step: impl FnOnce(Index) -> Step) -> SignedCount {
        let steps = Array::new(tokens.len(), step);
        let wires = each(0, tokens.len(), |j| {
            let Step { counts, negative } = steps.at(j);
            // Of these two wires, both, one or none are 1 for a step up, no step and a step down.
            let by_one = |counts: Bit| Inputs::from([counts & !negative, !(counts & negative)]);
            by_one(counts) + by_one(counts & !tokens.at(j).unit).times(p - 1)
        });
        SignedCount {
            wires,
            zero: p * tokens.len().value(),
        }
    }

    /// The sum plus the constant, in binary.
    fn number(&self) -> Number {
        count(self.wires.clone(), 2 * self.zero, 2)
    }

    /// Whether the sum is at least `value`.
    pub fn reaches(&self, value: impl Into<Index>) -> Bit {
        at_least(value.into() + self.zero, self.wires.clone())
    }

    /// Whether the sum is `value`.
    pub fn is(&self, value: i64) -> Bit {
        self.reaches(value) & !self.reaches(value + 1)
    }
}

/// The sign of a number. Both wires are 0 if the number is.
#[derive(Clone, Copy, Debug)]
struct Sign {
    negative: Bit,
    positive: Bit,
}
britton_gates::wires!(Sign { negative, positive });

/// One word, with the signs that its tokens have in the sums of the signatures.
struct FlatWord {
    group: Group,
    gaps: Gaps,
    stretches: Stretches,
    /// By cell.
    tokens: Array<Token>,
    /// By cell, whether it lies in a peak.
    in_peak: Array<Bit>,
    /// By cell, the sign of its token. Outside the peaks, a c-token has moved to the end of its gap.
    negative: Array<Bit>,
    /// By position, whether q^H is −1 for the height H of all peaks before it.
    is_flipped: Array<Bit>,
    /// The same for the peaks of the whole circle, which says that σ = −1.
    reverses: Bit,
}

impl FlatWord {
    fn new(group: Group, gaps: Gaps) -> FlatWord {
        let tokens = gaps.cells.map(|cell| cell.token);
        let cells = tokens.len();
        let no_anchored_valleys = gaps.letters.zeroed();
        let stretches = Stretches::new(gaps, no_anchored_valleys);
        let in_peak = gaps.kind_at_cell.map(|kind| kind.peak);
        let negative = Array::new(cells, |j| {
            let passed = parity(cells, |k| {
                gaps.passes(group, j, k) & flips(group, tokens.at(k))
            });
            tokens.at(j).negative ^ (passed & !in_peak.at(j))
        });
        let flips_in_peak = Array::new(cells, |k| flips(group, tokens.at(k)) & in_peak.at(k));
        let is_flipped = Array::new(gaps.letters.len(), |i| {
            parity(cells, |k| {
                let is_before = token_position(group, k).below(i);
                is_before.pick(flips_in_peak.at(k), Bit::ZERO)
            })
        });
        FlatWord {
            group,
            gaps,
            stretches,
            tokens,
            in_peak,
            negative,
            is_flipped,
            reverses: parity(cells, |k| flips_in_peak.at(k)),
        }
    }

    /// The sum of those tokens of a gap for which `counts` gives 1, negated where `negate` is 1.
    fn own_sum(&self, gap: Index, negate: Bit, counts: impl FnOnce(Index) -> Bit) -> SignedCount {
        SignedCount::new(self.group.p(), self.tokens, |j| Step {
            counts: counts(j) & self.gaps.gap_of_cell.at(j).at(gap),
            negative: self.negative.at(j) ^ negate,
        })
    }

    /// For a word without anchors and with σ = 1: whether the last r ≠ 0 before each gap is
    /// negative, once the parity of the terms in between has carried it to that gap.
    fn signs_carried(&self) -> Array<Bit> {
        let shares = self.stretches.shares;
        let signs = Array::new(self.gaps.letters.len(), |gap| {
            let r = self.own_sum(gap, Bit::ZERO, |j| shares.at(j).in_r);
            Sign {
                negative: !r.reaches(0),
                positive: r.reaches(1),
            }
        });
        let arcs = Arcs::new(signs.map(|sign| sign.negative | sign.positive));
        Array::new(signs.len(), |gap| {
            let last = select(signs.len(), |k| {
                (arcs.is_clear(k, gap), signs.at(k).negative)
            });
            last ^ parity(shares.len(), |j| {
                shares.at(j).in_step & arcs.is_clear(token_position(self.group, j), gap)
            })
        })
    }

    /// Z at a gap: the terms of its stretch so far, each with the sign of the peaks that lie between
    /// it and the gap, and the terms of the gap's own x.
    fn stretch_sum(&self, gap: Index) -> SignedCount {
        SignedCount::new(self.group.p(), self.tokens, |j| {
            let position = token_position(self.group, j);
            let is_earlier = self.stretches.flows_into(self.group, j, gap);
            // From a later position, the way to the gap leads once round the circle.
            let at_gap = self.is_flipped.at(gap);
            let at_gap = position.below(gap).pick(at_gap, at_gap ^ self.reverses);
            let is_own = self.stretches.shares.at(j).in_x & self.gaps.gap_of_cell.at(j).at(gap);
            let counts = is_earlier | is_own;
            let flips_on_the_way = is_earlier & (at_gap ^ self.is_flipped.at(position));
            Step {
                counts,
                negative: self.negative.at(j) ^ flips_on_the_way,
            }
        })
    }

    /// The r of a valley times q^(p·x), or the m of a peak.
    fn block_value(&self, gap: Index, x_is_odd: Bit) -> Number {
        let odd_x_flips = self.group.q() < 0 && self.group.p() % 2 == 1;
        let is_valley = self.gaps.kinds.at(gap).valley;
        let negate = all([x_is_odd, is_valley, odd_x_flips.into()]);
        let counts = |j: Index| {
            let is_height_of_peak = self.in_peak.at(j) & self.tokens.at(j).has_height();
            self.stretches.shares.at(j).in_r | is_height_of_peak
        };
        self.own_sum(gap, negate, counts).number()
    }

    /// For each gap: its kind, remainders of Z and of m, the value of its block, and Z itself where
    /// that has to agree.
    fn signatures(&self) -> Array<Number> {
        let p = self.group.p();
        let signs_carried = self.signs_carried();
        let has_anchor = any(self.stretches.anchors);
        let residues = self.gaps.residues(p);
        Array::new(self.gaps.letters.len(), |gap| {
            let z = self.stretch_sum(gap);
            let z_in_binary = z.number();
            let x_is_half_of_z = self.reverses & !has_anchor;
            let [z_is_odd, half_is_odd] = [0, 1].map(|place| z_in_binary.at(place).is_nonzero());
            let without_anchor = self.reverses.choose(half_is_odd, signs_carried.at(gap));
            let block_value = self.block_value(gap, has_anchor.choose(z_is_odd, without_anchor));

            let kind = self.gaps.kinds.at(gap);
            let Digit(z_modulo_2p) = remainder(z.wires, 2 * z.zero, 2 * p);
            let mut flags = Array::from([kind.falling, kind.rising, kind.valley]);
            flags = flags.then(z_modulo_2p.masked(x_is_half_of_z));
            if p > 1 {
                flags = flags.then(residues.at(gap).0);
            }
            let z_must_agree = self.stretches.anchors.at(gap) | (!has_anchor & !self.reverses);
            Number(flags.map(|flag| Digit::filled(2, flag)))
                .below(block_value)
                .below(z_in_binary.masked(z_must_agree))
        })
    }
}

/// The signatures of the gaps of one word of L positions. O(L²) gates, in constant depth.
pub fn necklace(group: Group, gaps: Gaps) -> Necklace {
    block("signatures", || Necklace {
        letters: gaps.letters,
        signatures: FlatWord::new(group, gaps).signatures(),
        is_decisive: any(gaps.letters),
    })
}
