//! The condition of the plus–minus rings, the fourth row of Lemma 56, without using y as a shift.
//!
//! The condition is r = −q^(p·y) s. The two blocks allow at most one such shift, their
//! [distance](super::distances) D, so it remains to test D = p·y. Few rings are of this kind, and
//! they are numbered among themselves.

use britton_gates::formula::{Array, Bit, Inputs, all, any, block, each};

use super::distances::{Distance, distances};
use super::epochs::Epochs;
use super::heights::true_sign;
use super::listed_digits::{Claim, refuted};
use super::ring_values::ring_values;
use super::rings::Side;
use crate::digits::Number;
use crate::digits::coding::decode;
use crate::digits::compaction::{Marking, compact};
use crate::digits::comparison::equal;
use crate::digits::counting::remainder;
use crate::digits::iterated_addition::multiply;
use crate::logic::scan::prefix_any;
use crate::logic::select::select;
use crate::logic::unary::Count;
use crate::power::PowerCircuit;
use crate::power::mult_by_power::Shift;
use crate::{Group, Level};

/// The verdict on a plus–minus ring.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// The y that enters it is no integer, so the ring before does not pinch.
    pub takes_fraction: Bit,
    /// Its condition does not hold.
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
    /// −H at each turn.
    pub units: Array<Number>,
}

/// By turn, side and position, whether the position's term is part of the y that enters the turn.
type Taken = Array<Array<Array<Bit>>>;

/// For q = −1, whether p·y is odd at each turn. A term is odd if its exponent is 0.
fn parities(group: Group, sides: Array<Side>, epochs: Epochs, taken: Taken) -> Array<Bit> {
    let len = sides.at(0).len();
    taken.map(|taken| {
        let terms = each(0, 2, |side| {
            each(0, len, |i| {
                let is_one = !any(sides.at(side).tokens.at(i).exponent.0);
                let term = epochs.terms.at(side).at(i);
                all([term.present, is_one, taken.at(side).at(i)])
            })
        });
        remainder(terms, 2 * len, 2).is_nonzero() & (group.p() % 2 == 1).into()
    })
}

/// Tests the claims with one MultByPower for each ring. `values` are the z, before the factor p.
fn by_shifts(
    group: Group,
    claims: Array<Claim>,
    values: Array<Number>,
    epochs: Epochs,
    nodes: PowerCircuit,
) -> Array<Finding> {
    Array::new(claims.len(), |j| {
        let claim = claims.at(j);
        let shift = Shift::new(epochs.scratch, claim.unit, nodes);
        let wanted = shift.apply(claim.value);
        let y = if group.p() == 1 {
            wanted
        } else {
            shift.apply(compact(values.at(j)))
        };
        let same = |part: fn(Marking) -> Number| equal(part(wanted.marking), part(claim.distance));
        let flaws = [wanted.astray, !same(Marking::plus), !same(Marking::minus)];
        Finding {
            takes_fraction: y.is_fraction,
            fails: any(Inputs::from(flaws.map(|flaw| flaw & claim.is_made)) + claim.is_hopeless),
        }
    })
}

/// Tests the claims by listing their digits. The slot of a turn's own letter has the value 1 in y.
fn by_lists(
    claims: Array<Claim>,
    values: Array<Number>,
    sides: Array<Side>,
    turns: Turns,
    epochs: Epochs,
    nodes: PowerCircuit,
) -> Array<Finding> {
    let refuted = refuted(claims, sides, epochs.scratch, nodes);
    let left = sides.at(0);
    let before = turns.before.at(0);
    Array::new(claims.len(), |j| {
        let point = select(left.len(), |i| {
            let is_turn = all(before.at(i).equals(j) + left.roles.at(i).turn);
            (is_turn, epochs.terms.at(0).at(i).slot)
        });
        let z = values.at(j);
        let is_whole = prefix_any(decode(point, z.width(), Bit::ONE));
        Finding {
            takes_fraction: any(each(0, z.width(), |s| {
                z.at(s).is_nonzero() & !is_whole.at(s)
            })),
            fails: refuted.at(j),
        }
    })
}

/// A ring takes the terms before its turn.
fn terms_taken(level: &Level, turns: Turns) -> Taken {
    Array::new(level.turns, |j| {
        turns.before.map(|side| {
            // A position's own plus letter comes before its token, so that turn counts too.
            let up_to_token = side.slice(1, level.segment_len);
            up_to_token.map(|turns| !turns.exceeds(j))
        })
    })
}

/// The claim that p·z·q^H is the distance of a ring, where `unit` is −H.
fn claim(group: Group, z: Number, unit: Number, distance: Distance) -> Claim {
    let power_is_negative = true_sign(group, Bit::ZERO, unit);
    Claim {
        value: compact(multiply(z, group.p())),
        unit,
        distance: compact(distance.value).negated_if(power_is_negative),
        is_made: distance.is_fixed,
        is_hopeless: distance.impossible,
    }
}

/// Judges the j-th plus–minus ring, for each j. A ring that does not exist does not fail.
///
/// O((h + W)² h) gates if the level lists its digits, and O(h² W²) otherwise, in constant depth.
pub fn judge(
    group: Group,
    level: &Level,
    sides: Array<Side>,
    shifted: Array<Array<Number>>,
    turns: Turns,
    epochs: Epochs,
    nodes: PowerCircuit,
) -> Array<Finding> {
    let harmless = |fails| Finding {
        takes_fraction: Bit::ZERO,
        fails,
    };
    if level.turns.is_at_most(0) {
        return Array::new(0, |_| harmless(Bit::ZERO));
    }
    let taken = block("fourth-row", || terms_taken(level, turns));
    let distances = block("fourth-row", || {
        let odd = parities(group, sides, epochs, taken);
        distances(group, level, sides, shifted, odd)
    });
    if group.is_flat() {
        let fails = |ring: Distance| ring.impossible | (ring.is_fixed & any(ring.value.0));
        return block("fourth-row", || distances.map(|ring| harmless(fails(ring))));
    }
    let values = ring_values(epochs, taken);
    block("fourth-row", || {
        let claims = Array::new(level.turns, |j| {
            let unit = turns.units.at(j).resized(level.place_digits);
            claim(group, values.at(j), unit, distances.at(j))
        });
        let findings = if level.lists_digits {
            by_lists(claims, values, sides, turns, epochs, nodes)
        } else {
            by_shifts(group, claims, values, epochs, nodes)
        };
        Array::new(level.turns, |j| {
            let found = findings.at(j);
            let exists = turns.before.at(0).last().exceeds(j);
            Finding {
                takes_fraction: found.takes_fraction & exists,
                ..found
            }
        })
    })
}
