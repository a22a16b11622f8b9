//! Which operations take time linear in the O(log n) bits of their operands.
//!
//! Sums, comparisons, shifts, masks, and products and quotients with a literal do. So does any
//! arithmetic on polylogarithmic numbers, which have O(log log n) bits. The rest is *slow*: it is
//! in FO[<, BIT], but no linear-time algorithm for it is known.

use super::polynomial::Polynomial;
use super::values::Values;
use crate::Malformed;
use crate::schema::check::outline::{Span, Stage};
use crate::schema::check::program::{Id, Operation, Origin, Program, Role, Step};

/// Ends the refusal of a slow operation.
const STILL_UNIFORM: &str = "The schema is FO[<, BIT]-uniform all the same";

fn slow(origin: &Origin, subject: &str, complaint: &str) -> Malformed {
    let complaint = format!("{complaint}, so it is not known to take linear time. {STILL_UNIFORM}");
    origin.refusal(subject, &complaint)
}

fn is_power_of_two(base: i64) -> bool {
    base.count_ones() == 1
}

/// With two weighted spans, the number of copies is no longer a power of one weight.
pub fn check_weights(stage: &Stage) -> Result<(), Malformed> {
    for spans in stage.families.iter().flat_map(|family| &family.rules) {
        if let Some(second) = spans.iter().filter(|span| span.weight > 1).nth(1) {
            let complaint = "has a weight, but an earlier span of the rule has one too";
            return Err(second.origin.refusal("the span of length", complaint));
        }
    }
    Ok(())
}

impl Values<'_> {
    /// The first slow step of the program that has these values.
    pub fn slow_step(&self, program: &Program) -> Option<Malformed> {
        let mut carried_out =
            (program.iter().enumerate()).filter(|&(id, _)| self.get(id).is_some());
        carried_out.find_map(|(id, step)| self.slowness(id, step, program))
    }

    fn slowness(&self, id: Id, step: &Step, program: &Program) -> Option<Malformed> {
        let is_small = |x| self.is_polylogarithmic(x);
        match step.operation {
            Operation::Product(x, y) if !(is_small(x) && is_small(y)) => {
                let complaint = "has an operand that is not shown to be polylogarithmic";
                Some(slow(&step.origin, "the product", complaint))
            }
            // The place may be large: from len(|x|) on, every digit is that of the sign.
            Operation::Digit(x, base, _) if !is_power_of_two(base) && !is_small(x) => {
                let complaint = "is taken from a number that is not shown to be polylogarithmic";
                Some(slow(&step.origin, "the digit", complaint))
            }
            Operation::Power(base, x) if !is_power_of_two(base) && !is_small(id) => {
                Some(match program[x].operation {
                    Operation::Amount(Role::WeightedSpan, _) => {
                        let subject = format!("the span of weight {base} and length");
                        let complaint = "has a count that is not shown to be polylogarithmic";
                        slow(&step.origin, &subject, complaint)
                    }
                    _ => slow(
                        &step.origin,
                        "the power",
                        "is not shown to be polylogarithmic",
                    ),
                })
            }
            _ => None,
        }
    }

    /// The first rule whose k-th wire is slow to find.
    pub fn slow_rule(&self, stage: &Stage) -> Option<Malformed> {
        let is_shifted = self.shifted_constants(&stage.round);
        let mut rules = stage.families.iter().flat_map(|family| &family.rules);
        rules.find_map(|spans| self.slow_span(spans, &is_shifted))
    }

    /// Finding the k-th wire multiplies and divides by the count of every span but the first, and
    /// divides by a power of the weight.
    fn slow_span(&self, spans: &[Span], is_shifted: &[bool]) -> Option<Malformed> {
        let is_small = |span: &Span| {
            (self.get(span.count)).is_none_or(|x| self.is_below_power_of_l(&x.enclosure.upper))
        };
        if spans.iter().all(is_small) {
            return None;
        }
        if let Some(span) = spans.iter().skip(1).find(|span| !is_shifted[span.count]) {
            let complaint = "is not the rule's first, and its count is not of the form c·2^s";
            return Some(slow(&span.origin, "the span of length", complaint));
        }
        let has_odd_powers =
            |span: &&Span| !span.weight.is_power_of_two() && !self.is_bounded(span.count);
        spans.iter().find(has_odd_powers).map(|span| {
            let subject = format!("the span of weight {} and length", span.weight);
            let complaint = "is in a rule whose wires are not shown to be polylogarithmically many";
            slow(&span.origin, &subject, complaint)
        })
    }

    /// Whether each step is a shifted constant: c·2^s, where c is one of finitely many integers. A
    /// machine can then strip the zeros, and has a finite automaton for each c.
    fn shifted_constants(&self, program: &Program) -> Vec<bool> {
        let mut is_shifted: Vec<bool> = Vec::with_capacity(program.len());
        for (id, step) in program.iter().enumerate() {
            let by_form = match step.operation {
                Operation::Sum(0, ref terms) => matches!(terms[..], [(_, x)] if is_shifted[x]),
                // A right shift drops zeros, and after those leaves one of finitely many numbers.
                Operation::ShiftLeft(x, _) | Operation::ShiftRight(x, _) => is_shifted[x],
                Operation::Quotient(x, by) => is_shifted[x] && is_power_of_two(by),
                Operation::Min(x, y) | Operation::Max(x, y) | Operation::Product(x, y) => {
                    is_shifted[x] && is_shifted[y]
                }
                Operation::Power(base, _) => is_power_of_two(base),
                _ => false,
            };
            is_shifted.push(by_form || self.is_bounded(id));
        }
        is_shifted
    }

    fn is_bounded(&self, id: Id) -> bool {
        self.get(id).is_none_or(|value| value.range.is_bounded())
    }

    fn is_polylogarithmic(&self, id: Id) -> bool {
        (self.get(id)).is_none_or(|value| self.is_below_power_of_l(&value.enclosure.magnitude()))
    }

    fn is_below_power_of_l(&self, x: &Polynomial) -> bool {
        x.positive_terms()
            .all(|term| self.region.is_polylogarithmic(term.monomial))
    }
}
