//! Which families have rules that can be evaluated in time linear in the length of an address.
//!
//! Adding, comparing, shifting and masking take linear time, and so do multiplying and dividing by
//! a fixed constant. General products and quotients need logarithmic space instead. One circuit
//! cannot show that a constant stays fixed as `n` grows, so "small" stands in for "fixed".

use super::notation::{Notation, Style};
use crate::{Atom, Expr, Family, Rule};

/// The largest odd number that counts as a fixed constant: three wires for each of seven letters.
const SMALL: u64 = 21;

fn odd_part(number: u64) -> u64 {
    number.unbounded_shr(number.trailing_zeros())
}

/// A shift and a division by a fixed constant.
fn is_easy_divisor(divisor: i64) -> bool {
    odd_part(divisor.unsigned_abs()) <= SMALL
}

/// A shift and a product with a fixed constant, or the sum or difference of two shifts.
fn is_easy_factor(factor: i64) -> bool {
    let odd = odd_part(factor.unsigned_abs());
    odd <= SMALL || (odd - 1).is_power_of_two() || (odd + 1).is_power_of_two()
}

/// A part of a rule that fails the test.
enum Obstacle<'a> {
    Coefficient(&'a Atom, i64),
    /// A quotient or a remainder, with its divisor.
    Divisor(&'a Atom, i64),
    /// A digit, with its base.
    Base(&'a Atom, i64),
    Weight(u32),
}

impl Obstacle<'_> {
    fn describe(&self, notation: Notation) -> String {
        match *self {
            Obstacle::Coefficient(atom, factor) => {
                let term = notation.term(atom, factor);
                format!("the coefficient {} in {term}", factor.unsigned_abs())
            }
            Obstacle::Divisor(atom, by) => format!("the divisor {by} in {}", notation.atom(atom)),
            Obstacle::Base(atom, base) => format!("the base {base} in {}", notation.atom(atom)),
            Obstacle::Weight(weight) => format!("the weight {weight}"),
        }
    }
}

fn find_in_expr(expr: &Expr, found: &mut dyn FnMut(Obstacle)) {
    for (atom, factor) in &expr.terms {
        if !is_easy_factor(*factor) {
            found(Obstacle::Coefficient(atom, *factor));
        }
        match atom {
            Atom::Index(_) => {}
            Atom::Quotient(x, by) | Atom::Remainder(x, by) => {
                if !is_easy_divisor(*by) {
                    found(Obstacle::Divisor(atom, *by));
                }
                find_in_expr(x, found);
            }
            Atom::Digit { value, base, place } => {
                if base.count_ones() != 1 {
                    found(Obstacle::Base(atom, *base));
                }
                find_in_expr(value, found);
                find_in_expr(place, found);
            }
        }
    }
}

impl Rule {
    fn find_obstacles(&self, found: &mut dyn FnMut(Obstacle)) {
        for span in &self.spans {
            if !span.weight.is_power_of_two() {
                found(Obstacle::Weight(span.weight));
            }
            find_in_expr(&span.len, found);
        }
        self.source
            .for_each_expr(&mut |expr| find_in_expr(expr, found));
    }

    pub(crate) fn is_dlogtime(&self) -> bool {
        let mut passes = true;
        self.find_obstacles(&mut |_| passes = false);
        passes
    }
}

impl Family {
    /// Whether the rules need only +, −, comparisons, shifts, masks, and products and quotients
    /// with small constants. Other families are only logspace-uniform.
    pub fn is_dlogtime(&self) -> bool {
        self.rules.iter().all(Rule::is_dlogtime)
    }

    /// The parts of the rules that keep the family from [passing](Family::is_dlogtime), in words.
    pub fn logspace_parts(&self) -> Vec<String> {
        let notation = Notation::of(self, Style::Formula);
        let mut parts = Vec::new();
        for rule in &self.rules {
            rule.find_obstacles(&mut |obstacle| {
                let part = obstacle.describe(notation);
                if !parts.contains(&part) {
                    parts.push(part);
                }
            });
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use crate::formula::{Array, Index, any, at_least, build, output, weighted};

    #[test]
    fn shifts_pass_and_general_arithmetic_does_not() {
        let fails = |index: fn(Index) -> Index| {
            let circuit = build(1 << 40, |x| {
                output("y", Array::new(1 << 20, |i| any([x.at(index(i)), x.at(0)])));
            });
            let family = &circuit.families()[3];
            assert_eq!(family.is_dlogtime(), family.logspace_parts().is_empty());
            family.logspace_parts().join("; ")
        };
        assert_eq!(fails(|i| i * 3072 + 12345), "");
        assert_eq!(fails(|i| i * (4096 - 4) + i / 96), "");
        assert_eq!(fails(|i| i % 1024 * 1025 + i.digit(2, i / 65536)), "");
        assert_eq!(fails(|i| i * 1000), "the coefficient 1000 in 1000*i0");
        assert_eq!(fails(|i| i / 1023), "the divisor 1023 in i0//1023");
        assert_eq!(
            fails(|i| (i * 1001) % 64),
            "the coefficient 1001 in 1001*i0"
        );
        assert_eq!(fails(|i| i.digit(3, 5)), "the base 3 in digit(i0, 3, 5)");
        for (base, easy) in [(2, true), (3, false)] {
            let number = |x: Array<_>| weighted(8, base, |i| x.at(i));
            let circuit = build(8, |x| output("y", at_least(99, number(x))));
            assert_eq!(circuit.families()[3].is_dlogtime(), easy);
        }
    }
}
