//! The terms that one word puts on the scratch list of the [signatures](super::signatures), and which
//! of them each gap adds up.
//!
//! Every token is a term. A valley that is an anchor also needs the valuation of its r, so each
//! non-zero digit of a valuation is two more terms: one of the valley's x, and one of its y.

use britton_gates::formula::{Array, Bit, Index, Wires, any, block};

use super::gaps::{Gaps, Stretches, token_position};
use super::heights::Heights;
use super::logarithms::{ValuationDigit, list_digits, valuations};
use crate::digits::addition::{add, subtract};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::{Digit, Number, digit_count};
use crate::logic::select::select;
use crate::power::PowerCircuit;
use crate::power::residue::residue;
use crate::tree::heights::{token_pattern, true_sign};
use crate::{Group, Level};

/// A small signed number times |q|^exponent.
#[derive(Clone, Copy, Debug)]
pub struct SignatureTerm {
    /// The low digits of the small number, in complement form.
    pub pattern: Number,
    /// The sign, which continues those digits.
    pub negative: Bit,
    pub exponent: Number,
    /// It is a term of the r of a valley, and not of a sum Z.
    pub is_of_valley: Bit,
}
britton_gates::wires!(SignatureTerm {
    pattern,
    negative,
    exponent,
    is_of_valley
});

impl SignatureTerm {
    /// `digit · |q|^exponent`, with a pattern as wide as that of a token.
    fn of_digit(group: Group, digit: SignedDigit, exponent: Number) -> SignatureTerm {
        let base = group.base();
        let negative = digit.minus.is_nonzero();
        let lowest = digit.residue();
        let sign = Digit::filled(base, negative);
        SignatureTerm {
            pattern: Number::new(digit_count(group.p(), base), |place| {
                place.below(1).pick(lowest, sign)
            }),
            negative,
            exponent,
            is_of_valley: Bit::ZERO,
        }
    }
}

/// All that the signatures need of one word.
#[derive(Clone, Copy, Debug)]
pub struct WordTerms {
    /// The tokens, then the digits of the valuations as terms of x, and again as terms of y.
    pub terms: Array<SignatureTerm>,
    /// By gap and term, whether the gap's sum uses the term.
    pub used_terms: Array<Array<Bit>>,
    /// By gap and cell, whether the gap is a *loose* valley, which is one that is no anchor, and the
    /// cell holds a unit of it. The term of such a unit has the exponent H.
    pub units_of_loose_valleys: Array<Array<Bit>>,
    /// By gap, the part of its signature that needs no scratch list.
    pub unlisted_parts: Array<Number>,
    pub has_anchor: Bit,
    /// The valuations have more digits than there is room for.
    pub lacks_room: Bit,
}
britton_gates::wires!(WordTerms {
    terms,
    used_terms,
    units_of_loose_valleys,
    unlisted_parts,
    has_anchor,
    lacks_room
});

impl WordTerms {
    /// The terms of a word of L positions on W nodes, with room for `digit_room` digits of
    /// valuations. O((L + W)² L) gates, in constant depth.
    pub fn new(
        group: Group,
        level: &Level,
        gaps: Gaps,
        nodes: PowerCircuit,
        digit_room: i64,
    ) -> WordTerms {
        let numbers = GapNumbers::new(group, level, gaps);
        let valuations = block("logarithms", || numbers.valuations.map(compact));
        let listed = list_digits(valuations, nodes, digit_room);
        WordTerms {
            used_terms: numbers.used_terms(listed.digits),
            unlisted_parts: numbers.unlisted_parts(valuations, nodes),
            units_of_loose_valleys: numbers.units_of_loose_valleys(),
            terms: numbers
                .token_terms()
                .then(numbers.digit_terms(listed.digits)),
            has_anchor: any(numbers.stretches.anchors),
            lacks_room: listed.overflow,
        }
    }
}

/// The numbers that the gaps of one word work out before any term is listed.
struct GapNumbers {
    group: Group,
    gaps: Gaps,
    stretches: Stretches,
    /// By cell, its token's exponent. A c-token has moved to the end of its gap.
    exponents: Array<Number>,
    /// By gap, whether it is a valley with r ≠ 0, which makes it an anchor.
    is_anchored_valley: Array<Bit>,
    /// By gap, the valuation of such an r, or else 0.
    valuations: Array<Number>,
    /// By gap, H: the height of the peaks since the last anchor.
    peak_heights: Array<Number>,
}

impl GapNumbers {
    fn new(group: Group, level: &Level, gaps: Gaps) -> GapNumbers {
        let heights = Heights::new(group, level, gaps.cells);
        let exponents = Array::new(gaps.cells.len(), |j| {
            let own = gaps.cells.at(j).token.exponent;
            let moves_forwards = gaps.kind_at_cell.at(j).falling;
            heights.add(own, moves_forwards, |k| gaps.passes(group, j, k))
        });
        let of_valleys = valuations(group, gaps, exponents);
        let is_anchored_valley = of_valleys.map(|valuation| valuation.exists);
        let stretches = Stretches::new(gaps, is_anchored_valley);
        let peak_heights = Array::new(gaps.letters.len(), |gap| {
            heights.sum(|k| {
                let is_since_anchor = stretches.arcs.is_clear(token_position(group, k), gap);
                gaps.kind_at_cell.at(k).peak & is_since_anchor
            })
        });
        GapNumbers {
            group,
            gaps,
            stretches,
            exponents,
            is_anchored_valley,
            valuations: of_valleys.map(|valuation| valuation.value),
            peak_heights,
        }
    }

    /// The term of each cell. One that joins a sum Z after the peaks is raised by their height, and
    /// one of a valley's r is lowered by its valuation, which takes the factors q out of r.
    fn token_terms(&self) -> Array<SignatureTerm> {
        let peak_heights = self.gaps.by_cell(self.peak_heights);
        let valuations = self.gaps.by_cell(self.valuations);
        Array::new(self.exponents.len(), |j| {
            let token = self.gaps.cells.at(j).token;
            let share = self.stretches.shares.at(j);
            let height = peak_heights.at(j).masked(share.in_x | share.in_step);
            let raised = add(self.exponents.at(j), height);
            let exponent = subtract(raised, valuations.at(j).masked(share.in_r));
            let negative = true_sign(self.group, token.negative, exponent);
            SignatureTerm {
                pattern: token_pattern(self.group, token, negative),
                negative,
                exponent,
                is_of_valley: share.in_r,
            }
        })
    }

    /// Two terms for each digit of a valuation. Times q^H it ends the stretch before its valley, and
    /// negated it starts the stretch after it.
    fn digit_terms(&self, digits: Array<ValuationDigit>) -> Array<SignatureTerm> {
        let group = self.group;
        let of_x = digits.map(|ValuationDigit { gap, digit, place }| {
            let height = select(gap.len(), |i| (gap.at(i), self.peak_heights.at(i)));
            let digit = digit.negated_if(true_sign(group, Bit::ZERO, height));
            SignatureTerm::of_digit(group, digit, add(place, height))
        });
        let of_y = digits.map(|ValuationDigit { digit, place, .. }| {
            SignatureTerm::of_digit(group, digit.negated_if(Bit::ONE), place)
        });
        of_x.then(of_y)
    }

    /// A gap uses the terms of its stretch so far, and those of its own x and r. A peak has no sum.
    fn used_terms(&self, digits: Array<ValuationDigit>) -> Array<Array<Bit>> {
        let GapNumbers {
            gaps, stretches, ..
        } = *self;
        Array::new(gaps.letters.len(), |gap| {
            let has_sum = gaps.letters.at(gap) & !gaps.kinds.at(gap).peak;
            let tokens = Array::new(gaps.cells.len(), |j| {
                let share = stretches.shares.at(j);
                let is_earlier = stretches.flows_into(self.group, j, gap) & has_sum;
                let is_own = (share.in_x | share.in_r) & gaps.gap_of_cell.at(j).at(gap);
                is_earlier | is_own
            });
            let digits_of_y = digits.map(|digit| {
                let starts_the_stretch =
                    |valley: Index| (digit.gap.at(valley), stretches.arcs.is_clear(valley, gap));
                select(gaps.letters.len(), starts_the_stretch) & has_sum
            });
            let digits_of_x = digits.map(|digit| digit.gap.at(gap));
            tokens.then(digits_of_x).then(digits_of_y)
        })
    }

    /// For each gap: its kind, whether it is an anchored valley, m and the valuation modulo p, and H.
    fn unlisted_parts(&self, valuations: Array<Marking>, nodes: PowerCircuit) -> Array<Number> {
        let p = self.group.p();
        let of_heights = self.gaps.residues(p);
        Array::new(valuations.len(), |gap| {
            let kind = self.gaps.kinds.at(gap);
            let is_anchored = self.is_anchored_valley.at(gap);
            let mut flags = Array::from([kind.falling, kind.rising, kind.valley, is_anchored]);
            if p > 1 {
                let of_valuation = residue(valuations.at(gap), nodes.places, nodes, p);
                flags = flags.then(of_heights.at(gap).0).then(of_valuation.0);
            }
            let flags = Number(flags.map(|flag| Digit::filled(self.group.base(), flag)));
            flags.below(self.peak_heights.at(gap))
        })
    }

    fn units_of_loose_valleys(&self) -> Array<Array<Bit>> {
        let gaps = self.gaps;
        Array::new(gaps.letters.len(), |gap| {
            let is_loose = gaps.kinds.at(gap).valley & !self.is_anchored_valley.at(gap);
            Array::new(gaps.cells.len(), |j| {
                gaps.cells.at(j).token.unit & gaps.gap_of_cell.at(j).at(gap) & is_loose
            })
        })
    }
}
