//! The one shift that the two blocks of a plus–minus ring allow.
//!
//! The c-tokens of both blocks have moved to their inner ends, and r and s are their sums. Unless
//! both are 0, at most one *distance* D has r = −q^D s. The compact forms of r and s must have the
//! same digits, at places that all differ by D. This takes the place of the paper's logarithm
//! (Lemma 24).

use britton_gates::formula::{Array, Bit, Index, Size, Wires, all, any, each};

use super::epochs::list_exponent;
use super::heights::true_sign;
use super::rings::Side;
use crate::digits::addition::subtract;
use crate::digits::coding::{decode, is_odd};
use crate::digits::compaction::{SignedDigit, compact};
use crate::digits::counting::count;
use crate::digits::iterated_addition::{add_in_rounds, sums_equal};
use crate::digits::{Digit, Number, compact_width, digits_for};
use crate::logic::select::{OneHot, choose, select};
use crate::logic::unary::pack;
use crate::power::powers::{Power, powers_of};
use crate::power::scratch::{Key, Scratch, Term};
use crate::{Group, Level};

/// A digit of some r or −s that is not 0.
#[derive(Clone, Copy, Debug)]
struct Entry {
    digit: SignedDigit,
    /// Biased.
    place: Number,
    ring: OneHot,
}
britton_gates::wires!(Entry { digit, place, ring });

/// The lowest digit of a sum that is not 0, if it has one.
#[derive(Clone, Copy, Debug)]
struct LowestDigit {
    exists: Bit,
    /// Biased.
    place: Number,
}
britton_gates::wires!(LowestDigit { exists, place });

/// All r (left) or −s (right) of one side.
#[derive(Clone, Copy, Debug)]
struct Blocks {
    /// Their compact digits that are not 0, by ring and then by place.
    entries: Array<Entry>,
    /// By ring.
    lowest: Array<LowestDigit>,
}
britton_gates::wires!(Blocks { entries, lowest });

/// A position as a term of its block's sum. It is present if it holds a c-token of such a ring.
#[derive(Clone, Copy, Debug)]
struct BlockTerm {
    present: Bit,
    negative: Bit,
    exponent: Number,
}
britton_gates::wires!(BlockTerm {
    present,
    negative,
    exponent
});

/// The c-tokens of a side's plus–minus rings, added on one scratch list with a sum for each ring.
struct BlockSums {
    scratch: Scratch,
    /// All sums as one number, those of the outer rings higher up.
    total: Number,
    /// The place of each slot, with its ring's number on top.
    places: Array<Number>,
    /// The digits of a place without that number.
    place_digits: Size,
    rings: Size,
}

/// Each position of a side as a term. The rings beyond a budget are left out, since their numbers
/// would be taken for those of other rings.
fn block_terms(
    group: Group,
    level: &Level,
    side: Side,
    shifted: Array<Number>,
) -> Array<BlockTerm> {
    let is_beyond = side.beyond_budget(level);
    Array::new(side.len(), |i| {
        let token = side.tokens.at(i);
        let role = side.roles.at(i);
        BlockTerm {
            negative: true_sign(group, role.downward, shifted.at(i)),
            exponent: list_exponent(group, token, shifted.at(i)),
            present: all([token.c, role.plus_minus, !is_beyond.at(i)]),
        }
    })
}

/// The one exponent of the terms of a bundle of one position or two.
fn bundle_exponent(bundle: Array<BlockTerm>) -> Number {
    let (first, last) = (bundle.at(0), bundle.last());
    if bundle.len().is_at_most(1) {
        first.exponent
    } else {
        choose(first.present, first.exponent, last.exponent)
    }
}

impl BlockSums {
    fn new(group: Group, level: &Level, side: Side, shifted: Array<Number>) -> BlockSums {
        let base = group.base();
        let ends = side.plus_minus_ends();
        // Only the positions between two letters can lie in such a ring.
        let inner_len = side.len() - 2;
        let inner_terms = block_terms(group, level, side, shifted).slice(1, inner_len);
        let bundles = inner_terms.chunks(level.bundle);
        let keys = Array::new(bundles.len(), |m| {
            let exponent = bundle_exponent(bundles.at(m));
            let ended_before = each(0, m * level.bundle + 1, |i| ends.at(i));
            let ring = count(ended_before, level.turns, base);
            Key {
                exponent,
                sum: ring.low(digits_for(level.turns - 1, base)),
            }
        });
        // A rank holds the sum of a bundle's terms, and keeps one slot free above it.
        let stride = compact_width(&(level.bundle as u64).into(), base) + 1;
        let scratch = Scratch::of_keys(keys, stride, level.place_digits);
        let rows = Array::new(bundles.len(), |m| {
            bundles.at(m).map(|term| {
                scratch.write(Term {
                    present: term.present,
                    negative: term.negative,
                    slot: scratch.slots.at(m),
                })
            })
        });
        BlockSums {
            scratch,
            total: add_in_rounds(rows.flatten().slice(0, inner_len), level.rounds()).total(),
            places: scratch.places(),
            place_digits: level.place_digits,
            rings: level.turns,
        }
    }

    /// The ring to which a place of the list belongs, if `enable` is 1.
    fn ring_of(&self, place: Number, enable: Bit) -> OneHot {
        let key = Key::of_place(place, self.place_digits);
        decode(key.sum, self.rings, enable)
    }

    /// The lowest slot of a rank whose digit does not just repeat the sign of the slots below the
    /// rank. Below a sum's lowest digit, the total repeats the sign of the sums before it.
    fn lowest_of_rank(&self, rank: Index) -> LowestDigit {
        let stride = self.scratch.stride;
        let start = rank * stride;
        let sign = self.total.get(start - 1).is_nonzero();
        let differs_from_sign = |digit: Digit| sign.choose(!digit.is_highest(), digit.is_nonzero());
        let changes = self.total.slice(start, stride).map(differs_from_sign);
        let candidates = Array::new(stride, |slot| {
            let is_first = each(0, slot, |lower| !changes.at(lower)) + changes.at(slot);
            let place = self.places.at(start + slot).low(self.place_digits);
            place.map_bits(|wire| all(is_first.clone() + wire))
        });
        LowestDigit {
            exists: any(changes),
            place: candidates.columns(any),
        }
    }

    /// The lowest digit of each ring's sum. It does not wait for the compact form, which saves depth.
    fn lowest_digits(&self) -> Array<LowestDigit> {
        let ascending = self.scratch.ascending;
        let of_ranks = Array::new(ascending.len(), |rank| self.lowest_of_rank(rank));
        let ring_of_rank = ascending.map(|place| self.ring_of(place, Bit::ONE));
        ring_of_rank.transposed().map(|in_ring| {
            let has_digit = Array::new(of_ranks.len(), |k| in_ring.at(k) & of_ranks.at(k).exists);
            let place = select(of_ranks.len(), |k| {
                let none_lower = each(0, k, |lower| !has_digit.at(lower));
                (all(none_lower + has_digit.at(k)), of_ranks.at(k).place)
            });
            LowestDigit {
                exists: any(has_digit),
                place,
            }
        })
    }

    /// The compact digits that are not 0, in order. There is at most one for each rank.
    fn entries(&self) -> Array<Entry> {
        let mut powers = powers_of(compact(self.total), self.places);
        if self.total.base() == 2 {
            // Two neighbouring slots hold at most one digit between them, which halves the packing.
            powers = powers.chunks(2).map(|pair| {
                let (lower, upper) = (pair.at(0), pair.at(1));
                Power {
                    digit: lower.digit.or(upper.digit),
                    exponent: choose(upper.digit.is_nonzero(), upper.exponent, lower.exponent),
                }
            });
        }
        let is_nonzero = powers.map(|power| power.digit.is_nonzero());
        let packed = pack(is_nonzero, powers, self.scratch.ascending.len());
        packed.map(|Power { digit, exponent }| Entry {
            digit,
            place: exponent.low(self.place_digits),
            ring: self.ring_of(exponent, digit.is_nonzero()),
        })
    }
}

impl Blocks {
    fn new(group: Group, level: &Level, side: Side, shifted: Array<Number>) -> Blocks {
        let sums = BlockSums::new(group, level, side, shifted);
        Blocks {
            lowest: sums.lowest_digits(),
            entries: sums.entries(),
        }
    }
}

/// Whether q^D is negative, for the distance D of the places of two entries of one ring. For q = −1
/// all places are equal, and `odd` gives each ring's parity of D.
fn shift_is_negative(group: Group, left: Entry, right: Entry, odd: Array<Bit>) -> Bit {
    match group.q() {
        1.. => Bit::ZERO,
        -1 => select(odd.len(), |j| (left.ring.at(j), odd.at(j))),
        _ => is_odd(left.place.unbiased()) ^ is_odd(right.place.unbiased()),
    }
}

/// The k-th entries of the two sides, compared for each k.
struct PairedEntries {
    left: Array<Entry>,
    right: Array<Entry>,
    /// The digits of a pair are not the same.
    differs: Array<Bit>,
    /// The step from a pair's places to those of the next pair is not the same on both sides.
    is_uneven: Array<Bit>,
}

impl PairedEntries {
    fn new(
        group: Group,
        left: Array<Entry>,
        right: Array<Entry>,
        odd: Array<Bit>,
    ) -> PairedEntries {
        let differs = Array::new(left.len(), |k| {
            let (left, right) = (left.at(k), right.at(k));
            let negate = shift_is_negative(group, left, right, odd);
            left.digit.differs_from(right.digit.negated_if(negate))
        });
        let is_uneven = Array::new(left.len() - 1, |k| {
            !sums_equal(
                [left.at(k + 1).place, right.at(k).place],
                [left.at(k).place, right.at(k + 1).place],
            )
        });
        PairedEntries {
            left,
            right,
            differs,
            is_uneven,
        }
    }

    /// Whether no shift takes the right side's digits of a ring to the left side's.
    fn allow_no_shift(&self, ring: Index) -> Bit {
        let [on_left, on_right] =
            [self.left, self.right].map(|side| side.map(|entry| entry.ring.at(ring)));
        let unlike = each(0, on_left.len(), |k| {
            let (on_left, on_right) = (on_left.at(k), on_right.at(k));
            [
                on_left & !on_right,
                on_right & !on_left,
                on_left & self.differs.at(k),
            ]
        });
        let uneven = each(0, self.is_uneven.len(), |k| {
            all([on_left.at(k), on_left.at(k + 1), self.is_uneven.at(k)])
        });
        any(unlike + uneven)
    }
}

/// What the digits of r and s say about one ring.
#[derive(Clone, Copy, Debug)]
pub struct Distance {
    /// No D has r = −q^D s.
    pub impossible: Bit,
    /// r is not 0, so there is at most one D.
    pub is_fixed: Bit,
    /// That D, on the level's nodes.
    pub value: Number,
}
britton_gates::wires!(Distance {
    impossible,
    is_fixed,
    value
});

/// The distance of each plus–minus ring, in O(h² W) gates and constant depth. For q = −1, where all
/// places are equal, `odd` gives each ring's parity of D.
///
/// It pairs the k-th entries of the two sides. If the rings further in hold, they have equally many
/// entries on both.
pub fn distances(
    group: Group,
    level: &Level,
    sides: Array<Side>,
    shifted: Array<Array<Number>>,
    odd: Array<Bit>,
) -> Array<Distance> {
    // So short a side has no room for a c-token between two letters.
    if level.segment_len.is_at_most(2) {
        return odd.map(|_| Distance {
            impossible: Bit::ZERO,
            is_fixed: Bit::ZERO,
            value: Number::constant(group.base(), level.nodes, 0),
        });
    }
    let blocks = Array::new(2, |side| {
        Blocks::new(group, level, sides.at(side), shifted.at(side))
    });
    let pairs = PairedEntries::new(group, blocks.at(0).entries, blocks.at(1).entries, odd);
    Array::new(odd.len(), |j| {
        let [of_r, of_s] = [0, 1].map(|side| blocks.at(side).lowest.at(j));
        // Both places have the same bias.
        let on_nodes = |digit: LowestDigit| digit.place.low(level.nodes);
        Distance {
            impossible: pairs.allow_no_shift(j),
            is_fixed: of_r.exists,
            value: subtract(on_nodes(of_r), on_nodes(of_s)),
        }
    })
}
