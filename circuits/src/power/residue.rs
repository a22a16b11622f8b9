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
use crate::logic::select::OneHot;
use crate::logic::unary::Count;
use crate::power::PowerCircuit;

/// The powers of a base modulo a constant.
struct Powers {
    /// The distinct powers, from the exponent 0 on.
    values: Vec<i64>,
    /// So many of them come before the cycle.
    lead: i64,
    /// The others repeat for ever.
    period: i64,
}

impl Powers {
    fn new(base: i64, modulus: i64) -> Powers {
        let mut values = Vec::new();
        let mut next = 1 % modulus;
        loop {
            if let Some(lead) = values.iter().position(|&power| power == next) {
                return Powers {
                    lead: lead as i64,
                    period: (values.len() - lead) as i64,
                    values,
                };
            }
            values.push(next);
            next = next * base % modulus;
        }
    }

    /// Which of the values belongs to an exponent on these nodes.
    fn class_of(&self, exponent: Number, nodes: PowerCircuit) -> OneHot {
        let Powers { lead, period, .. } = *self;
        let in_lead = decode_signed(exponent, 0, lead, Bit::ONE);
        let phase = Count(residue(compact(exponent), nodes.places, nodes, period).0);
        let in_cycle = Array::new(period, |k| phase.is((k + lead) % period) & !any(in_lead));
        in_lead.then(in_cycle)
    }
}

/// The sum of `digit · |q|^exponent` over a marking, modulo `modulus`, in unary. The exponents lie
/// on `nodes`, and are not negative where the digit is not 0, unless `modulus` is prime to q. For a
/// fixed modulus it takes O(W^(7/3)) gates, in constant depth.
pub fn residue(
    Marking(digits): Marking,
    exponents: Array<Number>,
    nodes: PowerCircuit,
    modulus: i64,
) -> Digit {
    if modulus == 1 {
        return Digit::empty();
    }
    block("residue", || {
        let base = exponents.at(0).base();
        let powers = Powers::new(base, modulus);
        let classes = exponents.map(|exponent| powers.class_of(exponent, nodes));
        // Each wire of a digit is counted as many times as its node's remainder says.
        let mut terms = Inputs::default();
        for (class, &power) in (0_i64..)
            .zip(&powers.values)
            .filter(|(_, power)| **power > 0)
        {
            let of_class = each(0, digits.len(), |u| {
                let digit = digits.at(u);
                let is_in_class = classes.at(u).at(class);
                let weigh =
                    |part: Digit, weight| part.0.each(|wire| wire & is_in_class).times(weight);
                weigh(digit.plus, power) + weigh(digit.minus, modulus - power)
            });
            terms = terms + of_class;
        }
        remainder(terms, digits.len() * (base - 1) * (modulus - 1), modulus)
    })
}
