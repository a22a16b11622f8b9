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

use super::gaps::{Arcs, Gaps, Stretches, cell};
use super::rotations::Necklace;
use crate::Group;
use crate::digits::counting::{count, remainder};
use crate::digits::{Digit, Number};
use crate::logic::select::{choose, select};
use crate::tree::token::Token;

/// Whether an odd number of the `len` wires are 1.
pub fn parity(len: Size, wire: impl FnOnce(Index) -> Bit) -> Bit {
    remainder(each(0, len, wire), len, 2).is_nonzero()
}

/// Whether a token flips the sign of the c-tokens that pass it.
pub fn flips(group: Group, token: Token) -> Bit {
    (token.unit | (token.t & (group.p() % 2 == 1).into())) & (group.q() < 0).into()
}

/// A signed sum of cells, plus a constant that keeps it from being negative.
pub struct SignedCount {
    pub wires: Inputs,
    /// The constant. At most twice as many wires are 1.
    pub zero: i64,
}

impl SignedCount {
    /// `term` says for each token whether it counts, and whether negatively. A unit weighs 1, and
    /// any other token p.
    pub fn new(
        p: i64,
        tokens: Array<Token>,
        term: impl FnOnce(Index) -> (Bit, Bit),
    ) -> SignedCount {
        let terms = Array::new(tokens.len(), term);
        let wires = each(0, tokens.len(), |j| {
            let (counts, negative) = terms.at(j);
            let steps = |counts: Bit| Inputs::from([counts & !negative, !(counts & negative)]);
            steps(counts) + steps(counts & !tokens.at(j).unit).times(p - 1)
        });
        SignedCount {
            wires,
            zero: p * tokens.len().value(),
        }
    }

    fn number(&self) -> Number {
        count(self.wires.clone(), 2 * self.zero, 2)
    }

    /// Whether the sum is at least `value`.
    pub fn reaches(&self, value: impl Into<Index>) -> Bit {
        at_least(value.into() + self.zero, self.wires.clone())
    }
}

/// For a word without anchors and with σ = 1: the sign of the last r ≠ 0 before each gap, carried
/// to that gap by the parity of the terms in between.
fn signs_carried(group: Group, stretches: Stretches, values: Array<(Bit, Bit)>) -> Array<Bit> {
    let arcs = Arcs::new(values.map(|(negative, positive)| negative | positive));
    Array::new(values.len(), |i| {
        let last = select(values.len(), |k| (arcs.is_clear(k, i), values.at(k).0));
        last ^ parity(stretches.parts.len(), |j| {
            stretches.parts.at(j).carries & arcs.is_clear(cell(group, j), i)
        })
    })
}

/// The signatures of one word. O(L²) gates, in constant depth.
pub fn necklace(group: Group, gaps: Gaps) -> Necklace {
    block("signatures", || {
        let (p, len) = (group.p(), gaps.letters.len());
        let tokens = gaps.cells.map(|cell| cell.token);
        let (cells, stretches) = (tokens.len(), Stretches::new(gaps, gaps.letters.zeroed()));
        let in_peak = gaps.home_kinds.map(|kind| kind.peak);
        let negative = Array::new(cells, |j| {
            let passed = parity(cells, |k| {
                gaps.passes(group, j, k) & flips(group, tokens.at(k))
            });
            tokens.at(j).negative ^ (passed & !in_peak.at(j))
        });
        // The parity of the peaks' heights before each position, and of them all.
        let turns = Array::new(cells, |k| flips(group, tokens.at(k)) & in_peak.at(k));
        let turned = Array::new(len, |i| {
            parity(cells, |k| {
                cell(group, k).below(i).pick(turns.at(k), Bit::ZERO)
            })
        });
        let reverses = parity(cells, |k| turns.at(k));

        let own = |i: Index, counts: &dyn Fn(Index) -> Bit, flip: Bit| {
            SignedCount::new(p, tokens, |j| {
                (counts(j) & gaps.homes.at(j).at(i), negative.at(j) ^ flip)
            })
        };
        let stays = |j: Index| stretches.parts.at(j).stays;
        let values = Array::new(len, |i| {
            let r = own(i, &stays, Bit::ZERO);
            (!r.reaches(0), r.reaches(1))
        });
        let carried = signs_carried(group, stretches, values);
        let (is_anchored, residues) = (any(stretches.anchors), gaps.residues(p));
        let signatures = Array::new(len, |i| {
            let kind = gaps.kinds.at(i);
            let z = SignedCount::new(p, tokens, |j| {
                let (from, flows) = (cell(group, j), stretches.flows_into(group, j, i));
                let seen = from.below(i).pick(turned.at(i), turned.at(i) ^ reverses);
                (
                    flows | (stretches.parts.at(j).closes & gaps.homes.at(j).at(i)),
                    negative.at(j) ^ (flows & (seen ^ turned.at(from))),
                )
            });
            let (sum, halves) = (z.number(), reverses & !is_anchored);
            let [odd, twice_odd] = [0, 1].map(|place| sum.at(place).is_nonzero());
            let flip = choose(is_anchored, odd, reverses.choose(twice_odd, carried.at(i)));
            let is_height = |j: Index| in_peak.at(j) & (tokens.at(j).t | tokens.at(j).unit);
            let flip = all([flip, kind.valley, (group.q() < 0 && p % 2 == 1).into()]);
            let block = own(i, &|j| stays(j) | is_height(j), flip).number();

            let mut flags = Array::from([kind.falling, kind.rising, kind.valley]);
            flags = flags.then(remainder(z.wires, 2 * z.zero, 2 * p).0.masked(halves));
            if p > 1 {
                flags = flags.then(residues.at(i).0);
            }
            let is_exact = stretches.anchors.at(i) | (!is_anchored & !reverses);
            Number(flags.map(|flag| Digit::filled(2, flag)))
                .below(block)
                .below(sum.masked(is_exact))
        });
        Necklace {
            letters: gaps.letters,
            signatures,
            is_decisive: any(gaps.letters),
        }
    })
}
