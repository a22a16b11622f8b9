//! The one shift that the two blocks of a plus–minus ring allow.
//!
//! The c-tokens of both blocks have moved to their inner ends, and r and s are their sums. Unless
//! both are 0, at most one *distance* D has r = −q^D s. The compact forms of r and s must have the
//! same digits, at places that all differ by D. This takes the place of the paper's logarithm
//! (Lemma 24).

use britton_gates::formula::{Array, Bit, Wires, all, any, each};

use super::epochs::list_exponent;
use super::heights::true_sign;
use super::rings::Side;
use crate::digits::addition::subtract;
use crate::digits::coding::{decode, is_odd};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::counting::count;
use crate::digits::iterated_addition::{add_in_rounds, sums_equal};
use crate::digits::{Digit, Number, compact_width, digits_for};
use crate::logic::select::{OneHot, choose, select};
use crate::logic::unary::pack;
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

/// All r (left) or −s (right) of one side.
#[derive(Clone, Copy, Debug)]
struct Blocks {
    /// Their compact digits that are not 0, by ring and then by place.
    entries: Array<Entry>,
    /// For each ring, whether its sum is not 0, and the place of its lowest digit.
    lowest: Array<(Bit, Number)>,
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
fn add_blocks(
    group: Group,
    level: &Level,
    side: Side,
    shifted: Array<Number>,
) -> (Scratch, Number) {
    let (base, len) = (group.base(), side.len());
    let ends = side.plus_minus_ends();
    let tokens = Array::new(len, |i| {
        let (token, role) = (side.tokens.at(i), side.roles.at(i));
        let negative = true_sign(group, role.downward, shifted.at(i));
        let exponent = list_exponent(group, token, shifted.at(i));
        BlockTerm {
            present: token.c & role.plus_minus,
            negative,
            exponent,
        }
    });
    // Only the positions between two letters can lie in such a ring.
    let bundles = tokens.slice(1, len - 2).chunks(level.bundle);
    let keys = Array::new(bundles.len(), |m| {
        let (first, last) = (bundles.at(m).at(0), bundles.at(m).last());
        let earlier = each(0, m * level.bundle + 1, |i| ends.at(i));
        Key {
            exponent: match level.bundle {
                1 => first.exponent,
                _ => choose(first.present, first.exponent, last.exponent),
            },
            sum: count(earlier, level.turns, base).low(digits_for(level.turns - 1, base)),
        }
    });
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
    let rows = rows.flatten().slice(0, len - 2);
    (scratch, add_in_rounds(rows, level.rounds()).total())
}

impl Blocks {
    fn new(group: Group, level: &Level, side: Side, shifted: Array<Number>) -> Blocks {
        let (scratch, total) = add_blocks(group, level, side, shifted);
        let (places, digits) = (scratch.places(), level.place_digits);
        let ring_of = |place, enable| decode(Key::of_place(place, digits).sum, level.turns, enable);

        // Below a sum's lowest digit, the total repeats the sign of the sums before it.
        let ranks = Array::new(scratch.ascending.len(), |k| {
            let (start, stride) = (k * scratch.stride, scratch.stride);
            let sign = total.get(start - 1).is_nonzero();
            let differs = |digit: Digit| sign.choose(!digit.is_highest(), digit.is_nonzero());
            let changes = total.slice(start, stride).map(differs);
            let candidates = Array::new(stride, |s| {
                let is_first = each(0, s, |lower| !changes.at(lower)) + changes.at(s);
                let place = places.at(start + s).low(digits);
                place.map_bits(|wire| all(is_first.clone() + wire))
            });
            (any(changes), candidates.columns(any))
        });
        let rings = scratch.ascending.map(|place| ring_of(place, Bit::ONE));
        let lowest = rings.transposed().map(|in_ring| {
            let has_digit = Array::new(ranks.len(), |k| in_ring.at(k) & ranks.at(k).0);
            let place = select(ranks.len(), |k| {
                let none_lower = each(0, k, |lower| !has_digit.at(lower));
                (all(none_lower + has_digit.at(k)), ranks.at(k).1)
            });
            (any(has_digit), place)
        });

        // In base 2, two neighbouring slots hold at most one digit between them.
        let Marking(sum) = compact(total);
        let mut cells = Array::new(sum.len(), |s| (sum.at(s), places.at(s)));
        if group.base() == 2 {
            cells = cells.chunks(2).map(|pair| {
                let [(lower, below), (upper, above)] = [pair.at(0), pair.at(1)];
                let digit = lower.zip_bits(upper, &|lower, upper| lower | upper);
                (digit, choose(upper.is_nonzero(), above, below))
            });
        }
        let nonzero = cells.map(|(digit, _)| digit.is_nonzero());
        let entries = pack(nonzero, cells, ranks.len()).map(|(digit, place)| Entry {
            digit,
            place: place.low(digits),
            ring: ring_of(place, digit.is_nonzero()),
        });
        Blocks { entries, lowest }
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

/// The distance of each plus–minus ring, in O(h² W) gates. For q = −1, where all places are equal,
/// `odd` gives each ring's parity of D.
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
    let (left, right) = (blocks.at(0).entries, blocks.at(1).entries);
    let differs = Array::new(left.len(), |k| {
        let (a, b) = (left.at(k), right.at(k));
        let flip = match group.q() {
            1.. => Bit::ZERO,
            -1 => select(odd.len(), |j| (a.ring.at(j), odd.at(j))),
            _ => is_odd(a.place.unbiased()) ^ is_odd(b.place.unbiased()),
        };
        a.digit.differs_from(b.digit.negated_if(flip))
    });
    let uneven = Array::new(left.len() - 1, |k| {
        !sums_equal(
            [left.at(k + 1).place, right.at(k).place],
            [left.at(k).place, right.at(k + 1).place],
        )
    });
    Array::new(odd.len(), |j| {
        let [on_left, on_right] = [left, right].map(|side| side.map(|entry| entry.ring.at(j)));
        let unlike = each(0, left.len(), |k| {
            let (on_left, on_right) = (on_left.at(k), on_right.at(k));
            [
                on_left & !on_right,
                on_right & !on_left,
                on_left & differs.at(k),
            ]
        });
        let uneven = each(0, uneven.len(), |k| {
            all([on_left.at(k), on_left.at(k + 1), uneven.at(k)])
        });
        let [(is_fixed, of_r), (_, of_s)] = [0, 1].map(|side| blocks.at(side).lowest.at(j));
        // Both places have the same bias.
        let on_nodes = |place: Number| place.low(level.nodes);
        Distance {
            impossible: any(unlike + uneven),
            is_fixed,
            value: subtract(on_nodes(of_r), on_nodes(of_s)),
        }
    })
}
