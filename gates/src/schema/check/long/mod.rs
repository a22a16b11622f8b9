//! The long inputs, all at once. Each value is enclosed between two polynomials in P, 2^r, L, r and
//! the logarithms of L.
//!
//! That a value has such bounds shows that it has O(log n) bits. Their form shows whether it is
//! polylogarithmic, or O(log n), and their products count the gates and the wires.

mod enclosure;
mod estimates;
mod linear_time;
mod monomial;
pub(super) mod number;
mod polynomial;
mod region;
#[cfg(test)]
mod tests;
mod values;

use num_traits::Signed;

pub(super) use monomial::{Exponent, Monomial};
pub(super) use polynomial::Term;

use super::budget::Budget;
use super::interval::Interval;
use super::lengths::Lengths;
use super::outline::{Family, Outline, Stage};
use super::program::{Id, Program, Role};
use super::{CONSTANTS, Counts};
use crate::Malformed;
use crate::schema::Place;
use polynomial::Polynomial;
use region::Region;
use values::Values;

/// What holds for the circuits of all long inputs.
pub(super) struct Findings {
    /// For each stage.
    pub(super) rounds: Vec<Rounds>,
    /// Positive terms without r, whose sums bound the gates and the wires.
    pub(super) counts: Counts<Vec<Term>>,
    /// The first operation that keeps the schema from being DLOGTIME, but not from being FO[<, BIT].
    pub(super) slow_operation: Option<Malformed>,
}

/// A stage has from `fewest` to `most_at_first + slope · (L − FIRST_LONG)` rounds.
#[derive(Default)]
pub(super) struct Rounds {
    pub(super) fewest: f64,
    pub(super) most_at_first: f64,
    pub(super) slope: f64,
}

pub(super) fn analyse(
    outline: &Outline,
    lengths: &Lengths,
    budget: &mut Budget,
) -> Result<Findings, Malformed> {
    let mut analysis = Analysis {
        lengths,
        budget,
        findings: Findings {
            rounds: Vec::new(),
            counts: Counts {
                gates: vec![Term::new(number::integer(CONSTANTS), Monomial::ONE)],
                wires: Vec::new(),
            },
            slow_operation: None,
        },
    };
    analysis.check_inputs(&outline.inputs)?;
    for stage in &outline.stages {
        linear_time::check_weights(stage)?;
        let rounds = analysis.stage(stage)?;
        analysis.findings.rounds.push(rounds);
    }
    Ok(analysis.findings)
}

struct Analysis<'a> {
    lengths: &'a Lengths,
    budget: &'a mut Budget,
    findings: Findings,
}

fn too_large(place: Place) -> Malformed {
    place.error("it is too large for the checker")
}

impl<'a> Analysis<'a> {
    fn evaluate(
        &mut self,
        program: &Program,
        region: Region,
        round: Interval,
    ) -> Result<Values<'a>, Malformed> {
        let values = Values::of(program, self.lengths, region, round, self.budget)?;
        self.note_slow(values.slow_step(program));
        Ok(values)
    }

    fn note_slow(&mut self, fault: Option<Malformed>) {
        if self.findings.slow_operation.is_none() {
            self.findings.slow_operation = fault;
        }
    }

    /// Time O(log n) is logarithmic in the length of the input only if there are at least n^ε inputs.
    /// With L inputs, a schema could spell out a truth table.
    fn check_inputs(&mut self, program: &Program) -> Result<(), Malformed> {
        let values = self.evaluate(program, Region::ONE_ROUND, 0.into())?;
        let last = program.len() - 1;
        let inputs = values.get(last).expect("the inputs have no index");
        let bits = values.region.len(&inputs.enclosure);
        if bits.is_some_and(|bits| bits.lower.coefficient(Monomial::L).is_positive()) {
            return Ok(());
        }
        let complaint = "is not shown to be at least a positive power of n";
        Err(program[last].origin.refusal(Role::Inputs.name(), complaint))
    }

    fn stage(&mut self, stage: &Stage) -> Result<Rounds, Malformed> {
        let values = self.evaluate(&stage.repeat, Region::ONE_ROUND, 0.into())?;
        let repeat = values
            .get(stage.repeat.len() - 1)
            .expect("a repeat has no index");
        let Some(round) = repeat.range.indices() else {
            return Ok(Rounds::default());
        };
        let region = Region::below(&repeat.enclosure.upper)
            .ok_or_else(|| too_large(stage.place.key("repeat")))?;

        let values = self.evaluate(&stage.round, region, round)?;
        self.note_slow(values.slow_rule(stage));
        for family in &stage.families {
            self.count(family, &values)?;
        }
        Ok(Rounds {
            fewest: repeat.range.least,
            most_at_first: number::float_above(&region.rounds_at_first().ceil()),
            slope: number::dyadic_above(&region.slope.exact()),
        })
    }

    /// A family has at most the gates of its whole box, and none has more wires than all spans give
    /// at their longest.
    fn count(&mut self, family: &Family, values: &Values) -> Result<(), Malformed> {
        let mut counter = Counter {
            values,
            place: family.place,
            budget: self.budget,
        };
        let gates = counter.product(family.shape.iter().copied())?;
        let mut fan_in = Polynomial::default();
        for spans in &family.rules {
            let wires = counter.product(spans.iter().map(|span| span.count))?;
            fan_in = counter.tidy(fan_in + wires)?;
        }
        let wires = counter.tidy(&gates * &fan_in)?;
        let counts = &mut self.findings.counts;
        counts.gates.extend(counter.over_rounds(&gates)?);
        counts.wires.extend(counter.over_rounds(&wires)?);
        Ok(())
    }
}

/// Bounds the counts of one family, by polynomials whose terms are all positive.
struct Counter<'a> {
    values: &'a Values<'a>,
    place: Place<'a>,
    budget: &'a mut Budget,
}

impl Counter<'_> {
    fn product(&mut self, lengths: impl Iterator<Item = Id>) -> Result<Polynomial, Malformed> {
        let mut product = Polynomial::from(1);
        for length in lengths {
            let value = self
                .values
                .get(length)
                .filter(|value| value.range.most > 0.0);
            let count = value.map_or(0.into(), |value| value.enclosure.upper.positive());
            product = self.tidy(&product * &count)?;
        }
        Ok(product)
    }

    fn tidy(&mut self, x: Polynomial) -> Result<Polynomial, Malformed> {
        self.budget.spend(x.steps(), self.place)?;
        self.values
            .region
            .tidy_above(x)
            .ok_or_else(|| too_large(self.place))
    }

    fn over_rounds(&self, x: &Polynomial) -> Result<Vec<Term>, Malformed> {
        let sums = x
            .terms()
            .map(|term| self.values.region.sum_over_rounds(&term));
        sums.collect::<Option<_>>()
            .ok_or_else(|| too_large(self.place))
    }
}
