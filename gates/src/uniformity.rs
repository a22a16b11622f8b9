//! Which families have rules that can be evaluated in time linear in the length of an address.
//!
//! Adding, comparing, shifting and masking take linear time, and so do multiplying and dividing by
//! a fixed constant. General products and quotients need logarithmic space instead. One circuit
//! cannot show that a constant stays fixed as `n` grows, so "small" stands in for "fixed".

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

fn is_easy(expr: &Expr) -> bool {
    expr.terms.iter().all(|(atom, factor)| {
        is_easy_factor(*factor)
            && match atom {
                Atom::Index(_) => true,
                Atom::Quotient(x, by) | Atom::Remainder(x, by) => {
                    is_easy_divisor(*by) && is_easy(x)
                }
                Atom::Digit { value, base, place } => {
                    base.count_ones() == 1 && is_easy(value) && is_easy(place)
                }
            }
    })
}

impl Rule {
    pub(crate) fn is_dlogtime(&self) -> bool {
        let mut spans = self.spans.iter();
        let mut easy = spans.all(|span| span.weight.is_power_of_two() && is_easy(&span.len));
        self.source.for_each_expr(&mut |expr| easy &= is_easy(expr));
        easy
    }
}

impl Family {
    /// Whether the rules need only +, −, comparisons, shifts, masks, and products and quotients
    /// with small constants. Other families are only logspace-uniform.
    pub fn is_dlogtime(&self) -> bool {
        self.rules.iter().all(Rule::is_dlogtime)
    }
}

#[cfg(test)]
mod tests {
    use crate::formula::{Array, Index, any, at_least, build, output, weighted};

    #[test]
    fn shifts_pass_and_general_arithmetic_does_not() {
        let passes = |index: fn(Index) -> Index| {
            let circuit = build(1 << 40, |x| {
                output("y", Array::new(1 << 20, |i| any([x.at(index(i)), x.at(0)])));
            });
            circuit.families()[3].is_dlogtime()
        };
        assert!(passes(|i| i * 3072 + 12345));
        assert!(passes(|i| i * (4096 - 4) + i / 96));
        assert!(passes(|i| i % 1024 * 1025 + i.digit(2, i / 65536)));
        assert!(!passes(|i| i * 1000));
        assert!(!passes(|i| i / 1023));
        assert!(!passes(|i| (i * 1001) % 64));
        assert!(!passes(|i| i.digit(3, 5)));
        for (base, easy) in [(2, true), (3, false)] {
            let number = |x: Array<_>| weighted(8, base, |i| x.at(i));
            let circuit = build(8, |x| output("y", at_least(99, number(x))));
            assert_eq!(circuit.families()[3].is_dlogtime(), easy);
        }
    }
}
