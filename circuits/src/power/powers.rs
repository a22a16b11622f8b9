//! Sums of shifted markings (Lemma 23), and what the paper builds from them: MultByPower and
//! MaxQPower (Lemma 22), the logarithm of a quotient (Lemma 24), and a marking modulo r · q^K
//! (Lemma 25).
//!
//! A marking times a power of q is a list of digits with exponents. Such a list can be added up on
//! a scratch list whatever its exponents are, and only the digits of the result need nodes.

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, any, at_least, block, each};

use super::rebuild::rebuild;
use super::residue::residue;
use super::scratch::Scratch;
use super::{Capacity, PowerCircuit};
use crate::digits::addition::{add, subtract};
use crate::digits::coding::{decode, shifted_pattern};
use crate::digits::compaction::{Marking, SignedDigit, compact};
use crate::digits::counting::remainder;
use crate::digits::iterated_addition::add_many;
use crate::digits::{Number, digits_for};
use crate::logic::scan::first_one;
use crate::logic::select::select;
use crate::logic::unary::Count;

/// Slots for each term of a sum. A digit is below q, so it takes one more than a unit does.
pub const STRIDE: i64 = 3;

/// The guards of a power circuit on which nothing is added. They hold the compact forms of its places.
const RESULT_GUARDS: i64 = 2;

/// `digit · q^exponent`, where the exponent is a signed number on a power circuit.
#[derive(Clone, Copy, Debug)]
pub struct Power {
    pub digit: SignedDigit,
    pub exponent: Number,
}
britton_gates::wires!(Power { digit, exponent });

/// The powers of a marking, given the places of its nodes.
pub fn powers_of(marking: Marking, places: Array<Number>) -> Array<Power> {
    Array::new(places.len(), |u| Power {
        digit: marking.0.at(u),
        exponent: places.at(u),
    })
}

/// The powers times q^shift, and negated where `negate` is 1. One addition for each power.
pub fn shifted(powers: Array<Power>, shift: Number, negate: Bit) -> Array<Power> {
    powers.map(|Power { digit, exponent }| Power {
        digit: digit.negated_if(negate),
        exponent: add(exponent, shift),
    })
}

/// The compact form of a sum of n powers, as `STRIDE · n` powers in ascending order. The exponents'
/// power circuit must have room for a constant of that size. O(n² W) gates, in constant depth.
pub fn sum_of_powers(powers: Array<Power>) -> Array<Power> {
    block("sum-of-powers", || {
        let scratch = Scratch::new(powers.map(|power| power.exponent.biased()), STRIDE);
        let rows = Array::new(powers.len(), |i| {
            let digit = powers.at(i).digit;
            let pattern = Number([digit.residue()].into());
            let slot = decode(scratch.slots.at(i), scratch.width(), Bit::ONE);
            shifted_pattern(slot, pattern, digit.minus.is_nonzero(), scratch.width())
        });
        let sum = compact(add_many(rows).total());
        powers_of(sum, scratch.places().map(Number::unbiased))
    })
}

/// Whether a compact sum has a digit below the point.
pub fn is_fraction(sum: Array<Power>) -> Bit {
    any(sum.each(|power| power.digit.is_nonzero() & power.exponent.is_negative()))
}

/// The exponent of the lowest digit of a compact sum, or 0 if the sum is 0. O(n W) gates, in
/// constant depth.
pub fn valuation(sum: Array<Power>) -> Number {
    let lowest = first_one(sum.map(|power| power.digit.is_nonzero()));
    select(sum.len(), |i| (lowest.at(i), sum.at(i).exponent))
}

/// The room for a power circuit that only holds results: the old nodes and `wanted` new ones.
pub fn result_capacity(base: i64, old: Size, wanted: Size) -> Capacity {
    let marks = old + wanted;
    let nodes = marks * (RESULT_GUARDS + 1);
    Capacity {
        nodes,
        marks,
        always_marked: digits_for(nodes, base),
        guards: RESULT_GUARDS,
        copies: 1.into(),
    }
}

/// The result of [`realise`].
pub struct Realised {
    /// The new power circuit.
    pub nodes: PowerCircuit,
    /// The sum, as a marking on it.
    pub sum: Marking,
    /// The other numbers, likewise.
    pub others: Array<Marking>,
}

/// Gives the n digits of a compact sum their nodes, and leaves out those below the point. The numbers
/// `others` move along from the W nodes `old`. O((n + W)³) gates, in constant depth.
pub fn realise(old: PowerCircuit, sum: Array<Power>, others: Array<Number>) -> Realised {
    let numbers = sum.map(|power| power.exponent).then(others);
    let wanted = sum.map(|power| power.digit.is_nonzero() & !power.exponent.is_negative());
    let demand = wanted.slice(0, numbers.len()).map(Count::of_wire);
    let capacity = result_capacity(old.places.at(0).base(), old.nodes(), sum.len());
    let new = rebuild(old, numbers, demand, 1.into(), capacity);
    let digits = Array::new(capacity.nodes, |v| {
        select(sum.len(), |i| (new.node_of.at(i).at(v), sum.at(i).digit))
    });
    Realised {
        nodes: new.nodes,
        sum: Marking(digits),
        others: new.markings.slice(sum.len(), others.len()),
    }
}

/// Powers that add up to `x mod r · q^k`, for a compact sum x of integer powers and `k ≥ 0`.
///
/// Write x = low + q^k · high, where `low` has the digits below place k. If it is negative, it
/// borrows one q^k from `high`. What is left of `high` counts modulo r. For a fixed r it takes
/// O(W^(7/3)) gates, in constant depth.
pub fn modulo(x: Array<Power>, k: Number, r: i64, nodes: PowerCircuit) -> Array<Power> {
    block("modulo", || {
        let above = x.map(|power| subtract(power.exponent, k));
        let is_low = |u| above.at(u).is_negative();
        let low = Array::new(x.len(), |u| x.at(u).digit.masked(is_low(u)));
        let high = Array::new(x.len(), |u| x.at(u).digit.masked(!is_low(u)));
        // A compact form has the sign of its highest digit.
        let highest = first_one(low.reversed().map(SignedDigit::is_nonzero)).reversed();
        let borrows = any(each(0, low.len(), |u| {
            highest.at(u) & low.at(u).minus.is_nonzero()
        }));
        let high = Inputs::from(residue(Marking(high), above, nodes, r));
        let kept = remainder(high + Inputs::from(borrows).times(r - 1), 2 * (r - 1), r);
        // The borrowed q^k goes to `low`, so up to r powers q^k join it.
        let multiples = Array::new(r, |i| {
            let is_present = at_least(i + 1, Inputs::from(kept) + borrows);
            Power {
                digit: SignedDigit::unit(k.base(), is_present),
                exponent: k,
            }
        });
        powers_of(Marking(low), x.map(|power| power.exponent)).then(multiples)
    })
}
