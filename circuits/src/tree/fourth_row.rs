//! The condition of row 4, without using y as a shift.
//!
//! The c-tokens of both blocks have moved to their inner ends, so with r and s their sums the
//! condition is r = −q^(p·y) s. Unless both are 0, at most one D has r = −q^D s: the compact forms
//! of r and s must have the same digits, at places that all differ by D. It remains to test D = p·y.
//!
//! Few rings are of row 4, so they are numbered among themselves.

use britton_gates::formula::{Array, Bit, Wires, all, any, block, each};

use super::epochs::{Epochs, list_exponent};
use super::heights::true_sign;
use super::ring_values::ring_values;
use super::rings::Side;
use crate::Group;
use crate::digits::coding::{decode, is_odd};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::comparison::equal;
use crate::digits::iterated_addition::{add_many, multiply, sums_equal};
use crate::digits::{Number, digit_count};
use crate::logic::counting::{Count, count, counts_before, remainder};
use crate::logic::select::{OneHot, choose, select, select_between};
use crate::power::PowerCircuit;
use crate::power::mult_by_power::Shift;
use crate::power::scratch::{Scratch, Term};

/// A digit of some r or −s that is not 0.
#[derive(Clone, Copy, Debug)]
struct Entry {
    digit: SignedDigit,
    /// Biased.
    place: Number,
    ring: OneHot,
}
britton_gates::wires!(Entry { digit, place, ring });

/// The non-zero compact digits of all r (left) or −s (right), by ring and then by place. The ring's
/// number on top of each exponent lets one sum serve all rings.
fn entries(group: Group, side: Side, shifted: Array<Number>, rings: i64) -> Array<Entry> {
    // Only the positions between two letters can lie in such a ring.
    let (base, width, inner) = (group.base(), shifted.at(0).width(), shifted.len() - 2);
    let digits = digit_count(rings - 1, base);
    let ends = Array::new(shifted.len(), |i| {
        side.tokens.at(i).b & side.roles.at(i).row4
    });
    let keys = Array::new(inner, |i| {
        let ring = count(each(0, i + 1, |j| ends.at(j)), rings, base).low(digits);
        list_exponent(group, side.tokens.at(i + 1), shifted.at(i + 1)).below(ring)
    });
    let scratch = Scratch::new(keys, 2);
    let terms = Array::new(inner, |i| {
        let role = side.roles.at(i + 1);
        let negative = true_sign(group, role.downward, shifted.at(i + 1));
        scratch.write(Term {
            present: side.tokens.at(i + 1).c & role.row4,
            negative,
            slot: scratch.slots.at(i),
        })
    });
    let Marking(sum) = compact(add_many(terms).total());

    // In base 2 the two slots of a rank hold at most one digit between them.
    let mut cells = Array::new(sum.len(), |s| (sum.at(s), scratch.places().at(s)));
    if base == 2 {
        cells = cells.chunks(2).map(|pair| {
            let [(lower, below), (upper, above)] = [pair.at(0), pair.at(1)];
            let digit = lower.zip_bits(upper, &|lower, upper| lower | upper);
            (digit, choose(upper.is_nonzero(), above, below))
        });
    }

    // A compact form has no more digits than the sum has terms.
    let nonzero = cells.map(|(digit, _)| digit.is_nonzero());
    let earlier = counts_before(nonzero, inner);
    Array::new(inner, |k| {
        let (digit, key) = select_between(cells.len(), k, cells.len(), |s| {
            (all(earlier.at(s).equals(k) + nonzero.at(s)), cells.at(s))
        });
        let ring = decode(key.digits(width, digits), rings, digit.is_nonzero());
        Entry {
            digit,
            place: key.low(width),
            ring,
        }
    })
}

/// What the digits of r and s say about one ring.
#[derive(Clone, Copy, Debug)]
struct Distance {
    /// No D has r = −q^D s.
    impossible: Bit,
    /// Otherwise, unless r = s = 0, D is the difference of the two places.
    is_fixed: Bit,
    left: Number,
    right: Number,
}
britton_gates::wires!(Distance {
    impossible,
    is_fixed,
    left,
    right
});

/// Pairs the k-th entries of the two sides. If the rings further in hold, they have equally many
/// entries on both. For q = −1, where all places are equal, `odd` gives each ring's parity of D.
fn distances(group: Group, entries: Array<Array<Entry>>, odd: Array<Bit>) -> Array<Distance> {
    let (left, right) = (entries.at(0), entries.at(1));
    let differs = Array::new(left.len(), |k| {
        let (a, b) = (left.at(k), right.at(k));
        let flip = match group.q() {
            1.. => Bit::ZERO,
            -1 => select(odd.len(), |j| (a.ring.at(j), odd.at(j))),
            _ => is_odd(a.place.unbiased()) ^ is_odd(b.place.unbiased()),
        };
        let SignedDigit { plus, minus } = a.digit.zip_bits(b.digit.negated_if(flip), &|x, y| x ^ y);
        any([plus, minus])
    });
    let uneven = Array::new(left.len() - 1, |k| {
        !sums_equal(
            [left.at(k + 1).place, right.at(k).place],
            [left.at(k).place, right.at(k + 1).place],
        )
    });
    Array::new(odd.len(), |j| {
        let (on_left, on_right) = (
            left.map(|entry| entry.ring.at(j)),
            right.map(|entry| entry.ring.at(j)),
        );
        let unlike = each(0, left.len(), |k| {
            [
                on_left.at(k) ^ on_right.at(k),
                on_left.at(k) & differs.at(k),
            ]
        });
        let uneven = each(0, uneven.len(), |k| {
            all([on_left.at(k), on_left.at(k + 1), uneven.at(k)])
        });
        let (left, right) = select(left.len(), |k| {
            (
                on_left.at(k) & !on_left.get(k - 1),
                (left.at(k).place, right.at(k).place),
            )
        });
        Distance {
            impossible: any(unlike + uneven),
            is_fixed: any(on_left),
            left,
            right,
        }
    })
}

/// The verdict on a ring of row 4.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// The y that enters it is no integer, so the ring before does not pinch.
    pub takes_fraction: Bit,
    pub fails: Bit,
}
britton_gates::wires!(Finding {
    takes_fraction,
    fails
});

/// What [`judge`] needs to know about a merge.
#[derive(Clone, Copy, Debug)]
pub struct Turns {
    /// By side and position, the number of turns further in.
    pub before: Array<Array<Count>>,
    /// −H for each ring of row 4.
    pub units: Array<Number>,
}

/// Judges the j-th ring of row 4, for each j. A ring that does not exist does not fail.
pub fn judge(
    group: Group,
    sides: Array<Side>,
    shifted: Array<Array<Number>>,
    turns: Turns,
    epochs: Epochs,
    nodes: PowerCircuit,
) -> Array<Finding> {
    let (rings, half) = (turns.units.len(), shifted.at(0).len());
    let taken = Array::new(rings, |j| {
        turns
            .before
            .map(|before| Array::new(half, |i| !before.at(i).exceeds(j)))
    });
    let distances = block("fourth-row", || {
        let odd = taken.map(|taken| {
            let terms = each(0, 2, |side| {
                each(0, half, |i| {
                    let is_one = !any(sides.at(side).tokens.at(i).exponent.0);
                    all([
                        epochs.terms.at(side).at(i).present,
                        is_one,
                        taken.at(side).at(i),
                    ])
                })
            });
            remainder(terms, 2 * half, 2).is_nonzero() & (group.p() % 2 == 1).into()
        });
        distances(
            group,
            Array::new(2, |side| {
                entries(group, sides.at(side), shifted.at(side), rings)
            }),
            odd,
        )
    });
    if group.is_flat() {
        return block("fourth-row", || {
            distances.map(
                |Distance {
                     impossible,
                     left,
                     right,
                     ..
                 }| Finding {
                    takes_fraction: Bit::ZERO,
                    fails: impossible | !equal(left, right),
                },
            )
        });
    }
    let values = ring_values(epochs, taken);
    block("fourth-row", || {
        Array::new(rings, |j| {
            let (z, unit, distance) = (values.at(j), turns.units.at(j), distances.at(j));
            let shift = Shift::new(epochs.scratch, unit, nodes);
            let y = shift.apply(compact(z));
            let wanted = if group.p() == 1 {
                y
            } else {
                shift.apply(compact(multiply(z, group.p())))
            };
            let flip = true_sign(group, Bit::ZERO, unit);
            let marking = wanted.marking.negated_if(flip);
            let agrees = sums_equal(
                [distance.left, marking.minus()],
                [distance.right, marking.plus()],
            );
            let exists = turns.before.at(0).last().exceeds(j);
            Finding {
                takes_fraction: y.is_fraction & exists,
                fails: any([
                    distance.impossible,
                    distance.is_fixed & wanted.astray,
                    distance.is_fixed & !agrees,
                ]),
            }
        })
    })
}
