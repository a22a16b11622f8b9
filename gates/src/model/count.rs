//! The gates and wires of one family, in closed form.
//!
//! A rule has at most one span of varying length, and that length is affine, so its wires are a
//! sum of an affine function over the family's region. No gate is visited.

use std::ops::Range;

use num_bigint::{BigInt, BigUint};
use num_traits::Zero;

use crate::{Atom, Expr, Family, Rule, Span};

impl Span {
    /// The wires laid for the first `len` values of the index, copies included.
    pub(crate) fn copies_below(&self, len: i64) -> u64 {
        let len = len.max(0) as u64;
        match u64::from(self.weight) {
            1 => len,
            weight => (0..len).fold(0, |sum, _| sum * weight + 1),
        }
    }
}

impl Rule {
    /// How many inputs the rule gives to the gate at these indices.
    pub fn fan_in(&self, index: &[i64]) -> BigUint {
        let spans = self.spans.iter();
        spans
            .map(|span| span.copies_below(span.len.eval(index)))
            .product()
    }

    /// The length of the span that is not the same for all gates, if there is one.
    pub(crate) fn varying_length(&self) -> Option<&Expr> {
        let mut lengths = self.spans.iter().map(|span| &span.len);
        lengths.find(|len| len.as_constant().is_none())
    }
}

impl Family {
    /// How many gates there are; for the inputs, how many inputs.
    pub fn gates(&self) -> BigUint {
        let pairs = self.triangle.map(|t| t.trapezoid(&self.shape).count());
        let lengths = self.free_axes().map(|axis| self.shape[axis] as u64);
        lengths.fold(pairs.unwrap_or(1).into(), |product, len| product * len)
    }

    /// The sum of the fan-ins.
    pub fn wires(&self) -> BigUint {
        let gates = self.gates();
        let of_rule = |rule: &Rule| {
            let fixed = rule.spans.iter();
            let fixed = fixed.filter_map(|span| Some(span.copies_below(span.len.as_constant()?)));
            let varying = match rule.varying_length() {
                Some(len) if !gates.is_zero() => self.total_length(len, &gates),
                _ => gates.clone(),
            };
            fixed.fold(varying, |product, factor| product * factor)
        };
        self.rules.iter().map(of_rule).sum()
    }

    /// The number of inputs of the gate at these indices.
    pub fn fan_in(&self, index: &[i64]) -> BigUint {
        self.rules.iter().map(|rule| rule.fan_in(index)).sum()
    }

    /// The largest number of inputs of any gate.
    pub fn largest_fan_in(&self) -> BigUint {
        let varies = |rule: &Rule| rule.varying_length().is_some();
        if self.triangle.is_some() || self.rules.iter().any(varies) {
            self.maximum(|index| self.fan_in(index)).unwrap_or_default()
        } else {
            self.fan_in(&[])
        }
    }

    /// The sum of a span's length over all gates, negative lengths counting as 0.
    fn total_length(&self, len: &Expr, gates: &BigUint) -> BigUint {
        let gates = BigInt::from(gates.clone());
        let total = if let Some((axis, slope)) = self.sole_free_axis(len) {
            // Where the lengths are not negative, they are an arithmetic progression along that axis.
            let Range { start, end } = non_negative(len.constant, slope, self.shape[axis]);
            let first_and_last = 2 * len.constant + slope * (start + end - 1);
            gates / self.shape[axis] * first_and_last * (end - start) / 2
        } else {
            let sums = len.terms.iter().map(|(atom, factor)| match atom {
                Atom::Index(axis) => self.total_index(*axis as usize, &gates) * factor,
                _ => unreachable!("the length of a span is affine"),
            });
            sums.sum::<BigInt>() + gates * len.constant
        };
        let total = total.to_biguint();
        total.expect("only a span on one free axis can be negative")
    }

    /// The sum of one index over all gates.
    fn total_index(&self, axis: usize, gates: &BigInt) -> BigInt {
        match self.triangle {
            Some(triangle) if triangle.has_axis(axis) => {
                let trapezoid = triangle.trapezoid(&self.shape);
                let is_row = axis == triangle.row as usize;
                let sum = if is_row {
                    trapezoid.sum_of_rows()
                } else {
                    trapezoid.sum_of_columns()
                };
                gates / trapezoid.count() * sum
            }
            _ => gates * (self.shape[axis] - 1) / 2,
        }
    }
}

/// The `x` in `0..len` for which `constant + slope · x ≥ 0`.
fn non_negative(constant: i64, slope: i64, len: i64) -> Range<i64> {
    if slope > 0 {
        (-constant.div_euclid(slope)).clamp(0, len)..len
    } else {
        0..(constant.div_euclid(-slope) + 1).clamp(0, len)
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use crate::formula::{Array, all, any, build, each, output};
    use crate::samples::{gates_by_enumeration, inputs_by_enumeration, random_circuits};

    #[test]
    fn closed_forms_agree_with_enumeration() {
        for circuit in random_circuits(400) {
            for family in circuit.families() {
                let gates = gates_by_enumeration(family);
                let fan_ins = gates.iter().map(|x| inputs_by_enumeration(family, x).len());
                let fan_ins: Vec<usize> = fan_ins.collect();
                let largest = fan_ins.iter().copied().max().unwrap_or(0);
                assert_eq!(family.gates(), gates.len().into(), "{family:?}");
                assert_eq!(family.wires(), fan_ins.iter().sum::<usize>().into());
                assert_eq!(family.largest_fan_in(), largest.into(), "{family:?}");
            }
        }
    }

    #[test]
    fn ranks_follow_the_order_of_the_box() {
        for circuit in random_circuits(200) {
            for family in circuit.families() {
                let gates = gates_by_enumeration(family);
                for (rank, index) in gates.iter().enumerate() {
                    assert_eq!(family.rank::<u128>(index), rank as u128, "{family:?}");
                    assert_eq!(&family.unrank(rank.into()), index, "{family:?}");
                    let mut next = index.clone();
                    let next = family.advance(&mut next).then_some(next);
                    assert_eq!(next.as_ref(), gates.get(rank + 1), "{family:?}");
                }
            }
        }
    }

    #[test]
    fn a_carry_chain_of_2_to_the_50_bits_has_its_binomial_counts() {
        let n = 1 << 50;
        let circuit = build(2 * n, |x| {
            let (generate, propagate) = (x.slice(0, n), x.slice(n, n));
            let passes = |i, j| all(each(j + 1, i + 1, |k| propagate.at(k)) + generate.at(j));
            let carries = Array::new(n, |i| any(each(0, i + 1, |j| passes(i, j))));
            output("carries", carries);
        });
        circuit.check().unwrap();
        let ands = &circuit.families()[3];
        let n = BigUint::from(n as u64);
        assert_eq!(ands.gates(), &n * (&n + 1u8) / 2u8);
        assert_eq!(ands.wires(), &n * (&n + 1u8) * (&n + 2u8) / 6u8);
        assert_eq!(ands.largest_fan_in(), n);
    }
}
