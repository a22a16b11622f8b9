//! The signatures of the gaps for |q| > 1, in place of the conjugators of Proposition 66.
//!
//! From an anchor on, the equations of the gaps make the conjugator's integer at each letter the
//! difference of two *potentials*, one from each word. Let H be the height of the peaks since that
//! anchor. Then p·q^H times the potential is a sum Z whose terms do not depend on the letter, so
//! all sums of both words fit on one scratch list. What is left of the equations says that these
//! agree:
//!
//! - at every gap: its kind, m modulo p, and H;
//! - at an anchor: Z with the terms of the anchor's own x;
//! - at a valley that is an anchor: the valuation of r modulo p, and r without its factors q;
//! - at any other valley: Z modulo p·q^H, for then the difference of the potentials is an integer.

use britton_gates::formula::{Array, Bit, Index, Wires, any, block};

use super::gaps::{Gaps, Stretches, cell};
use super::heights::Heights;
use super::logarithms::{ValuationDigit, list_digits, valuations};
use super::rotations::Necklace;
use crate::digits::addition::{add, subtract};
use crate::digits::coding::{decode, shifted_pattern};
use crate::digits::compaction::{SignedDigit, compact};
use crate::digits::iterated_addition::{add_many, multiply};
use crate::digits::{Digit, Number, digit_count};
use crate::logic::scan::prefix_any;
use crate::logic::select::select;
use crate::power::PowerCircuit;
use crate::power::residue::residue;
use crate::power::scratch::{Key, Scratch};
use crate::tree::heights::{token_pattern, true_sign};
use crate::{Group, Level};

/// Factors below |q|, one for each place, whose product f makes p·f a power of |q| times a number
/// prime to q. Whether p·q^H divides a multiple of p in ℤ[1/q] then shows in the digits of f times
/// it.
fn cofactors(group: Group) -> Vec<i64> {
    group.split_p().1
}

/// The slots for each term. A term is at most p or |q| − 1 times a power, and then times f.
pub fn stride(group: Group) -> i64 {
    let largest = group.p().max(group.base() - 1) * cofactors(group).iter().product::<i64>();
    2 + digit_count(largest - 1, group.base())
}

/// A few digits of a signed number, times |q|^exponent.
#[derive(Clone, Copy, Debug)]
struct Summand {
    pattern: Number,
    negative: Bit,
    exponent: Number,
    /// It belongs to the r of a valley, which lies above all else on the list.
    apart: Bit,
}
britton_gates::wires!(Summand {
    pattern,
    negative,
    exponent,
    apart
});

impl Summand {
    fn of_digit(group: Group, digit: SignedDigit, exponent: Number) -> Summand {
        let (base, negative) = (group.base(), digit.minus.is_nonzero());
        let lowest = digit.residue();
        let sign = Digit::filled(base, negative);
        Summand {
            pattern: Number::new(digit_count(group.p(), base), |place| {
                place.below(1).pick(lowest, sign)
            }),
            negative,
            exponent,
            apart: Bit::ZERO,
        }
    }
}

/// The terms that one word puts on the scratch list, and which of them each gap takes.
#[derive(Clone, Copy, Debug)]
struct ListedWord {
    /// The cells, then the digits of the valuations as terms of x, and again as terms of y.
    summands: Array<Summand>,
    /// For each gap, the summands that its signature takes.
    takes: Array<Array<Bit>>,
    /// For each gap that is a valley but no anchor, its units, whose exponent is H.
    units: Array<Array<Bit>>,
    /// For each gap, the part of its signature that is not on the list.
    heads: Array<Number>,
    is_anchored: Bit,
    overflow: Bit,
}
britton_gates::wires!(ListedWord {
    summands,
    takes,
    units,
    heads,
    is_anchored,
    overflow
});

/// The tokens as summands. `local` has the exponents within the gaps.
fn token_summands(
    group: Group,
    (gaps, stretches): (Gaps, Stretches),
    local: Array<Number>,
    heights: Array<Number>,
    valuations: Array<Number>,
) -> Array<Summand> {
    let (heights, valuations) = (gaps.at_home(heights), gaps.at_home(valuations));
    Array::new(local.len(), |j| {
        let (token, part) = (gaps.cells.at(j).token, stretches.parts.at(j));
        let raised = add(
            local.at(j),
            heights.at(j).masked(part.closes | part.carries),
        );
        let exponent = subtract(raised, valuations.at(j).masked(part.stays));
        let negative = true_sign(group, token.negative, exponent);
        Summand {
            pattern: token_pattern(group, token, negative),
            negative,
            exponent,
            apart: part.stays,
        }
    })
}

/// A valuation closes one stretch at its height, and its negation opens the next.
fn digit_summands(
    group: Group,
    digits: Array<ValuationDigit>,
    heights: Array<Number>,
) -> Array<Summand> {
    let closing = digits.map(|ValuationDigit { gap, digit, place }| {
        let height = select(gap.len(), |i| (gap.at(i), heights.at(i)));
        let digit = digit.negated_if(true_sign(group, Bit::ZERO, height));
        Summand::of_digit(group, digit, add(place, height))
    });
    let opening =
        digits.map(|one| Summand::of_digit(group, one.digit.negated_if(Bit::ONE), one.place));
    closing.then(opening)
}

impl ListedWord {
    fn new(group: Group, level: &Level, gaps: Gaps, nodes: PowerCircuit, room: i64) -> ListedWord {
        let (len, count) = (gaps.letters.len(), gaps.cells.len());
        let of_cells = Heights::new(group, level, gaps.cells);
        let local = Array::new(count, |j| {
            let (own, falling) = (
                gaps.cells.at(j).token.exponent,
                gaps.home_kinds.at(j).falling,
            );
            of_cells.add(own, falling, |k| gaps.passes(group, j, k))
        });
        let found = valuations(group, gaps, local);
        let (valleys, valuations) = (found.map(|found| found.0), found.map(|found| found.1));
        let stretches = Stretches::new(gaps, valleys);
        let heights = Array::new(len, |i| {
            of_cells
                .sum(|k| gaps.home_kinds.at(k).peak & stretches.arcs.is_clear(cell(group, k), i))
        });
        let markings = block("logarithms", || valuations.map(compact));
        let (digits, overflow) = list_digits(markings, nodes, room);

        let takes = Array::new(len, |i| {
            let has_sum = gaps.letters.at(i) & !gaps.kinds.at(i).peak;
            let tokens = Array::new(count, |j| {
                let part = stretches.parts.at(j);
                (stretches.flows_into(group, j, i) & has_sum)
                    | ((part.closes | part.stays) & gaps.homes.at(j).at(i))
            });
            let opening = digits.map(|ValuationDigit { gap, .. }| {
                let upstream = |from: Index| (gap.at(from), stretches.arcs.is_clear(from, i));
                select(len, upstream) & has_sum
            });
            let closing = digits.map(|digit| digit.gap.at(i));
            tokens.then(closing).then(opening)
        });
        let residues = gaps.residues(group.p());
        let heads = Array::new(len, |i| {
            let kind = gaps.kinds.at(i);
            let mut flags = Array::from([kind.falling, kind.rising, kind.valley, valleys.at(i)]);
            if group.p() > 1 {
                let of_valuation = residue(markings.at(i), nodes.places, nodes, group.p());
                flags = flags.then(residues.at(i).0).then(of_valuation.0);
            }
            Number(flags.map(|flag| Digit::filled(group.base(), flag))).below(heights.at(i))
        });
        let units = Array::new(len, |i| {
            let is_level = gaps.kinds.at(i).valley & !valleys.at(i);
            Array::new(count, |j| {
                gaps.cells.at(j).token.unit & gaps.homes.at(j).at(i) & is_level
            })
        });
        let tokens = token_summands(group, (gaps, stretches), local, heights, valuations);
        ListedWord {
            summands: tokens.then(digit_summands(group, digits, heights)),
            takes,
            units,
            heads,
            is_anchored: any(stretches.anchors),
            overflow,
        }
    }
}

/// The signatures of two words, whose valuations may have `room` digits in each, and whether they
/// have more. O(L³) gates, in constant depth.
pub fn necklaces(
    group: Group,
    level: &Level,
    words: Array<Gaps>,
    nodes: PowerCircuit,
    room: i64,
) -> (Array<Necklace>, Bit) {
    block("signatures", || {
        let listed = words.map(|gaps| ListedWord::new(group, level, gaps, nodes, room));
        let summands = listed.map(|terms| terms.summands);
        let keys = summands.flatten().map(|summand| Key {
            exponent: summand.exponent,
            sum: Number([Digit::unit(group.base(), summand.apart)].into()),
        });
        let scratch = Scratch::of_keys(keys, stride(group), level.place_digits);
        let (width, cofactors) = (scratch.width(), cofactors(group));
        let slots = scratch.slots.chunks(summands.at(0).len());
        let necklaces = Array::new(words.len(), |word| {
            let (terms, slots) = (listed.at(word), slots.at(word));
            let written = Array::new(slots.len(), |j| {
                let (summand, hot) = (terms.summands.at(j), decode(slots.at(j), width, Bit::ONE));
                shifted_pattern(hot, summand.pattern, summand.negative, width)
            });
            let signatures = Array::new(terms.takes.len(), |i| {
                let (takes, units) = (terms.takes.at(i), terms.units.at(i));
                let rows = Array::new(written.len(), |j| written.at(j).masked(takes.at(j)));
                let sum = (cofactors.iter().copied()).fold(add_many(rows).total(), multiply);
                let point = select(units.len(), |j| (units.at(j), slots.at(j)));
                let whole = prefix_any(decode(point, width, any(units)));
                let kept = Number::new(width, |s| {
                    sum.at(s).masked(!whole.get(s - cofactors.len() as i64))
                });
                terms
                    .heads
                    .at(i)
                    .below(if group.p() > 1 { kept } else { sum })
            });
            Necklace {
                letters: words.at(word).letters,
                signatures,
                is_decisive: terms.is_anchored,
            }
        });
        (necklaces, any(listed.map(|terms| terms.overflow)))
    })
}
