//! Whether z · q^H is the distance D, for all plus–minus rings of a merge, in cubically many gates.
//!
//! The two are equal if their compact forms have the same digits, at places that differ by H. One
//! MultByPower for each ring would try every slot of z against every chain. But D has few digits:
//! at most one for each two positions of its ring and of those since the last such ring, as
//! `docs/theory/capacities.md` proves. So every second position looks after one digit of its own
//! ring, in D and in z. Those on the left count from the lowest digit, and those on the right from
//! the highest.

use britton_gates::formula::{Array, Bit, Index, Inputs, all, any, at_least, block, each};

use super::rings::Side;
use crate::digits::Number;
use crate::digits::coding::encode;
use crate::digits::compaction::{Marking, SignedDigit};
use crate::digits::comparison::equal;
use crate::digits::iterated_addition::add_many;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::counts_before;
use crate::power::PowerCircuit;
use crate::power::scratch::Scratch;

/// What one ring claims: that `value`, on the scratch list, is `distance` times q^`unit`.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub value: Marking,
    pub unit: Number,
    pub distance: Marking,
    /// Without this wire the ring claims nothing, as its blocks allow any shift.
    pub is_made: Bit,
    /// The blocks allow no shift, so the ring fails whatever its value is.
    pub is_hopeless: Bit,
}
britton_gates::wires!(Claim {
    value,
    unit,
    distance,
    is_made,
    is_hopeless
});

/// A position that looks after one digit.
struct Checker {
    /// 0 on the left, where digits count from the lowest, and 1 on the right.
    on_right: Index,
    ring: OneHot,
    /// The checkers before it on its side.
    earlier: Index,
    /// As many of these wires are 1 as there are earlier checkers of other rings.
    of_other_rings: Inputs,
}

/// What a checker has found.
#[derive(Clone, Copy, Debug)]
struct Report {
    ring: OneHot,
    has_digit: Bit,
    digits_differ: Bit,
    places_differ: Bit,
}
britton_gates::wires!(Report {
    ring,
    has_digit,
    digits_differ,
    places_differ
});

impl Checker {
    /// Where its digit stands in its ring's marking, and the digit. There may be none.
    fn find(&self, markings: Array<Marking>) -> (OneHot, SignedDigit) {
        let in_order = |row: OneHot| self.on_right.above(0).pick(row.reversed(), row);
        let Marking(digits) = select(markings.len(), |j| (self.ring.at(j), markings.at(j)));
        let nonzero = in_order(digits.map(SignedDigit::is_nonzero));
        let reached = Array::new(digits.len(), |u| {
            let so_far = each(0, u + 1, |v| nonzero.at(v));
            at_least(self.earlier + 1, so_far + self.of_other_rings.clone())
        });
        let here = in_order(Array::new(digits.len(), |u| {
            reached.at(u) & !reached.get(u - 1)
        }));
        (here, select(digits.len(), |u| (here.at(u), digits.at(u))))
    }

    /// Compares its digit of the value with that of the distance.
    fn report(&self, claims: Array<Claim>, scratch: Scratch, nodes: PowerCircuit) -> Report {
        let (slot, of_value) = self.find(claims.map(|claim| claim.value));
        let (node, of_distance) = self.find(claims.map(|claim| claim.distance));
        let unit = select(claims.len(), |j| (self.ring.at(j), claims.at(j).unit));
        let base = unit.base();
        let digits = unit.width();
        let ranks = slot.chunks(scratch.stride);
        let place_of_rank = select(ranks.len(), |k| {
            (any(ranks.at(k)), scratch.place(k, 0).low(digits).unbiased())
        });
        let slot_in_rank = encode(ranks.transposed().map(any), base).low(digits);
        // The complement and 1 subtract the unit.
        let one = Number::constant(base, digits, 1);
        let shifted =
            add_many([place_of_rank, slot_in_rank, unit.complement(), one].into()).total();
        let place = select(node.len(), |u| (node.at(u), nodes.places.at(u)));
        Report {
            ring: self.ring,
            has_digit: of_value.is_nonzero(),
            digits_differ: of_value.differs_from(of_distance),
            places_differ: !equal(shifted, place),
        }
    }
}

/// For each ring, whether it fails. O(h (h + W)²) gates for sides of h positions, in constant
/// depth.
pub fn refuted(
    claims: Array<Claim>,
    sides: Array<Side>,
    scratch: Scratch,
    nodes: PowerCircuit,
) -> Array<Bit> {
    block("listed-digits", || {
        let reports = Array::new(2, |on_right| {
            let ends = sides.at(on_right).plus_minus_ends();
            let ended = counts_before(ends, claims.len());
            Array::new(ends.len() / 2, |m| {
                let position = m * 2 + 1;
                // An earlier checker belongs to another ring if a ring has ended since its position.
                let ended_since =
                    |earlier: Index| any(each(earlier * 2 + 1, position, |i| ends.at(i)));
                let checker = Checker {
                    on_right,
                    ring: ended.at(position).one_hot(claims.len()),
                    earlier: m,
                    of_other_rings: each(0, m, ended_since),
                };
                checker.report(claims, scratch, nodes)
            })
        });
        Array::new(claims.len(), |j| {
            let claim = claims.at(j);
            let objections = reports.each(|side| {
                side.each(|report| {
                    let counts = report.ring.at(j) & claim.is_made;
                    let by_place = all([counts, report.has_digit, report.places_differ]);
                    [counts & report.digits_differ, by_place]
                })
            });
            // A value with more digits than its ring has checkers is no distance. The proof shows that
            // some checker objects to it too. This gate keeps the verdict from resting on that count.
            let digits = claim.value.0.each(SignedDigit::is_nonzero);
            let elsewhere = reports.each(|side| side.each(|report| !report.ring.at(j)));
            let too_many = at_least(2 * reports.at(0).len() + 1, digits + elsewhere);
            any(objections + [too_many & claim.is_made, claim.is_hopeless])
        })
    })
}
