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
//!
//! [`super::gaps`] explains gaps, anchors, r, m and x, and [`super::terms`] finds the terms of each
//! word. This file adds them up. "Signatures" in `docs/theory/conjugacy-circuits.md` has the proof.
//!
//! Nothing is divided by p. Each sum is multiplied by the least constant f for which p·f is q^e times
//! a number prime to q. Then its digits below the place H + e tell what is needed of it modulo p·q^H.

use britton_gates::formula::{Array, Bit, Index, Wires, any, block};

use super::gaps::Gaps;
use super::rotations::Necklace;
use super::terms::WordTerms;
use crate::digits::coding::{decode, shifted_pattern};
use crate::digits::iterated_addition::{add_many, multiply};
use crate::digits::{Digit, Number, digit_count};
use crate::logic::scan::prefix_any;
use crate::logic::select::select;
use crate::power::PowerCircuit;
use crate::power::scratch::{Key, Scratch};
use crate::{Group, Level};

/// The result of [`necklaces`].
pub struct Necklaces {
    /// One for each word.
    pub of_words: Array<Necklace>,
    /// The valuations of some word have more digits than there is room for, and the rest is nonsense.
    pub lacks_room: Bit,
}

/// The slots for each term. A term is at most max(p, |q| − 1) times a power of q, and then times f. See
/// "Capacities" in `docs/theory/conjugacy-circuits.md`, under "The last scratch list".
pub fn stride(group: Group) -> i64 {
    let largest_factor = group.p().max(group.base() - 1) * group.divisors().scale();
    2 + digit_count(largest_factor - 1, group.base())
}

/// One scratch list for the terms of both words, so that equal sums have equal digits. The terms of
/// the valleys' r lie above all others, so one number holds both the Z and the r of a valley.
fn list_terms(group: Group, level: &Level, words: Array<WordTerms>) -> Scratch {
    let terms = words.map(|word| word.terms).flatten();
    let keys = terms.map(|term| Key {
        exponent: term.exponent,
        sum: Number([Digit::unit(group.base(), term.is_of_valley)].into()),
    });
    Scratch::of_keys(keys, stride(group), level.place_digits)
}

/// The terms of one word on the scratch list.
struct ListedWord {
    group: Group,
    word: WordTerms,
    /// The slot of each term.
    slots: Array<Number>,
    /// Each term as a number on the list.
    written: Array<Number>,
}

impl ListedWord {
    /// Writes each term at its slot.
    fn new(group: Group, word: WordTerms, slots: Array<Number>, scratch: Scratch) -> ListedWord {
        let written = Array::new(slots.len(), |j| {
            let term = word.terms.at(j);
            let slot = decode(slots.at(j), scratch.width(), Bit::ONE);
            shifted_pattern(slot, term.pattern, term.negative, scratch.width())
        });
        ListedWord {
            group,
            word,
            slots,
            written,
        }
    }

    /// The sum of the terms that a gap uses, times f. The cofactors are e small factors of f.
    fn scaled_sum(&self, gap: Index) -> Number {
        let is_used = self.word.used_terms.at(gap);
        let rows = Array::new(self.written.len(), |j| {
            self.written.at(j).masked(is_used.at(j))
        });
        let cofactors = self.group.divisors().cofactors.into_iter();
        cofactors.fold(add_many(rows).total(), multiply)
    }

    /// At a valley that is no anchor, the digits of the scaled sum below the place H + e. Any other
    /// gap keeps all its digits.
    ///
    /// Such a valley has r = 0 and does not pinch, so p does not divide its m. It therefore has a
    /// unit t^±1, whose term has the exponent H and shows where H lies on the list.
    fn without_high_digits(&self, gap: Index, sum: Number) -> Number {
        let units = self.word.units_of_loose_valleys.at(gap);
        let slot_of_h = select(units.len(), |j| (units.at(j), self.slots.at(j)));
        let is_from_h_on = prefix_any(decode(slot_of_h, sum.width(), any(units)));
        // The stride exceeds e, so the places H to H + e have consecutive slots.
        let e = self.group.divisors().cofactors.len() as i64;
        Number::new(sum.width(), |slot| {
            sum.at(slot).masked(!is_from_h_on.get(slot - e))
        })
    }

    /// All that must agree at a gap, as one number.
    fn signature(&self, gap: Index) -> Number {
        let mut sum = self.scaled_sum(gap);
        // For p = 1 a valley with r = 0 would pinch, so every valley is an anchor.
        if self.group.p() > 1 {
            sum = self.without_high_digits(gap, sum);
        }
        self.word.unlisted_parts.at(gap).below(sum)
    }
}

/// The signatures of the gaps of two words of L positions, whose exponents lie on `nodes`. There is
/// room for `digit_room` digits of valuations in each word. O(L³) gates, in constant depth.
pub fn necklaces(
    group: Group,
    level: &Level,
    words: Array<Gaps>,
    nodes: PowerCircuit,
    digit_room: i64,
) -> Necklaces {
    block("signatures", || {
        let terms = words.map(|gaps| WordTerms::new(group, level, gaps, nodes, digit_room));
        let scratch = list_terms(group, level, terms);
        let slots = scratch.slots.chunks(terms.at(0).terms.len());
        let of_words = Array::new(words.len(), |word| {
            let listed = ListedWord::new(group, terms.at(word), slots.at(word), scratch);
            let letters = words.at(word).letters;
            Necklace {
                letters,
                signatures: Array::new(letters.len(), |gap| listed.signature(gap)),
                is_decisive: listed.word.has_anchor,
            }
        });
        Necklaces {
            of_words,
            lacks_room: any(terms.map(|word| word.lacks_room)),
        }
    })
}
