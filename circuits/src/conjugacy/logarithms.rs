//! The logarithm that fixes the conjugator at a valley (Lemma 24 and Proposition 66).
//!
//! There r = q^(p·x) r′, so p·x is the difference of the *valuations* of r and r′, the exponents of
//! the highest powers of q that divide them. The paper takes the logarithm of r/r′ for each
//! rotation. A valuation belongs to one word, so all rotations share it.

use britton_gates::formula::{Array, Bit, all, any, at_least, block, each};

use super::gaps::Gaps;
use crate::Group;
use crate::digits::Number;
use crate::digits::coding::{decode, encode};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::iterated_addition::add_many;
use crate::logic::scan::first_one;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::Count;
use crate::power::PowerCircuit;
use crate::power::scratch::{Key, Scratch, Term};
use crate::tree::heights::true_sign;

/// The valuation of the r of a gap. Only a valley with r ≠ 0 has one.
#[derive(Clone, Copy, Debug)]
pub struct Valuation {
    pub exists: Bit,
    /// 0 if it does not exist.
    pub value: Number,
}
britton_gates::wires!(Valuation { exists, value });

/// The valuation of each gap. `exponents` are those of the c-tokens, moved to the opening ends of
/// their gaps.
///
/// With its gap on top of each exponent, one sum serves all gaps. O(L² W) gates, in constant
/// depth.
pub fn valuations(group: Group, gaps: Gaps, exponents: Array<Number>) -> Array<Valuation> {
    block("logarithms", || {
        let len = gaps.letters.len();
        let width = exponents.at(0).width();
        let keys = Array::new(exponents.len(), |j| Key {
            exponent: exponents.at(j),
            sum: encode(gaps.gap_of_cell.at(j), group.base()),
        });
        let scratch = Scratch::of_keys(keys, Scratch::LEAST_STRIDE, width);
        let terms = Array::new(exponents.len(), |j| {
            let token = gaps.cells.at(j).token;
            scratch.write(Term {
                present: token.c & gaps.kind_at_cell.at(j).valley,
                negative: true_sign(group, token.negative, exponents.at(j)),
                slot: scratch.slots.at(j),
            })
        });
        let Marking(sum) = compact(add_many(terms).total());
        let places = scratch.places().map(|place| Key::of_place(place, width));
        let gap_of_digit = Array::new(sum.len(), |s| {
            decode(places.at(s).sum, len, sum.at(s).is_nonzero())
        });
        gap_of_digit.transposed().map(|digits| {
            let lowest = first_one(digits);
            let place = |s| (lowest.at(s), places.at(s).exponent);
            Valuation {
                exists: any(digits),
                value: select(sum.len(), place),
            }
        })
    })
}

/// One digit of a valuation: it stands for `digit · |q|^place`.
#[derive(Clone, Copy, Debug)]
pub struct ValuationDigit {
    pub gap: OneHot,
    pub digit: SignedDigit,
    pub place: Number,
}
britton_gates::wires!(ValuationDigit { gap, digit, place });

/// The result of [`list_digits`].
pub struct ListedDigits {
    /// In the order of their gaps and nodes. The entries that are left over are 0.
    pub digits: Array<ValuationDigit>,
    /// There are more digits than entries.
    pub overflow: Bit,
}

/// The non-zero digits of the L markings on W nodes, in a list of `room` entries.
/// O(room · (L + W) · W) gates, in constant depth.
pub fn list_digits(markings: Array<Marking>, nodes: PowerCircuit, room: i64) -> ListedDigits {
    block("logarithms", || {
        let len = markings.len();
        let width = nodes.nodes();
        // The rows are filled to a power of two, so that rules multiply by their length with a
        // shift.
        let nonzero = markings.map(|Marking(digits)| {
            let flags = digits.map(SignedDigit::is_nonzero);
            flags.slice(0, width.next_power_of_two())
        });
        let before = Array::new(len + 1, |i| {
            Count::of(each(0, i, |gap| nonzero.at(gap)), room + 1)
        });
        let digits = Array::new(room, |k| {
            let gap = Array::new(len, |i| {
                before.at(i + 1).exceeds(k) & !before.at(i).exceeds(k)
            });
            let (Marking(digits), Count(earlier)) =
                select(len, |i| (gap.at(i), (markings.at(i), before.at(i))));
            let used = digits.map(SignedDigit::is_nonzero);
            let reached = Array::new(width, |u| {
                at_least(k + 1, each(0, u + 1, |v| used.at(v)) + earlier)
            });
            let (digit, place) = select(width, |u| {
                let is_here = all([reached.at(u), !reached.get(u - 1)]);
                (is_here, (digits.at(u), nodes.places.at(u)))
            });
            ValuationDigit { gap, digit, place }
        });
        ListedDigits {
            digits,
            overflow: before.last().exceeds(room),
        }
    })
}
