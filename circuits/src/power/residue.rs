//! A marking modulo a constant: the part of Lemma 25 that is prime to q.
//!
//! The powers of |q| modulo s repeat with a period below s, after a few first ones. So a node's
//! remainder follows from its place modulo that period, which is the same problem with a smaller
//! constant. The depth of the recursion depends on s alone.

use britton_gates::formula::{Array, Bit, Inputs, any, block, each};

use crate::digits::coding::decode_signed;
use crate::digits::compaction::{Marking, compact};
use crate::digits::counting::remainder;
use crate::digits::{Digit, Number};
use crate::logic::unary::Count;
use crate::power::PowerCircuit;

/// The distinct powers of `base` modulo `modulus`, and how many of them come before their cycle.
fn powers(base: i64, modulus: i64) -> (Vec<i64>, i64) {
    let (mut powers, mut next) = (Vec::new(), 1 % modulus);
    loop {
        if let Some(lead) = powers.iter().position(|&power| power == next) {
            return (powers, lead as i64);
        }
        powers.push(next);
        next = next * base % modulus;
    }
}

/// The sum of `digit · |q|^exponent` over a marking, modulo `modulus`, in unary. The exponents lie
/// on `nodes`, and are not negative where the digit is not 0, unless `modulus` is prime to q. For a
/// fixed modulus it takes O(W^(7/3)) gates.
pub fn residue(
    Marking(digits): Marking,
    exponents: Array<Number>,
    nodes: PowerCircuit,
    modulus: i64,
) -> Digit {
    if modulus == 1 {
        return Digit::constant(1, 0);
    }
    block("residue", || {
        let base = exponents.at(0).base();
        let (powers, lead) = powers(base, modulus);
        let period = powers.len() as i64 - lead;
        let classes = exponents.map(|exponent| {
            let early = decode_signed(exponent, 0, lead, Bit::ONE);
            let phase = Count(residue(compact(exponent), nodes.places, nodes, period).0);
            let late = Array::new(period, |k| phase.is((k + lead) % period) & !any(early));
            early.then(late)
        });
        let mut terms = Inputs::default();
        for (class, &power) in (0..).zip(&powers).filter(|(_, power)| **power > 0) {
            terms = terms
                + each(0, digits.len(), |u| {
                    let (digit, chosen) = (digits.at(u), classes.at(u).at(class as i64));
                    let weigh =
                        |part: Digit, weight| part.0.each(|wire| wire & chosen).times(weight);
                    weigh(digit.plus, power) + weigh(digit.minus, modulus - power)
                });
        }
        remainder(terms, digits.len() * (base - 1) * (modulus - 1), modulus)
    })
}
