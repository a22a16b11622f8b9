//! The short inputs. Every round of every `L` is evaluated, with intervals for n and the indices.
//!
//! They are finitely many, so a machine can take any time on them. It remains to show that their
//! sums are defined, and to count.

use super::budget::Budget;
use super::interval::Interval;
use super::lengths::{Class, Lengths};
use super::outline::{Family, Outline, Span, Stage};
use super::program::{Id, Operation, Program, Variables};
use super::{CONSTANTS, Counts};
use crate::Malformed;

/// What holds for all circuits of one [`Class`].
pub(super) struct Case {
    pub(super) logarithm: i64,
    /// The number of rounds of each stage.
    pub(super) rounds: Vec<Interval>,
    /// The upper ends bound the gates and the wires.
    pub(super) counts: Counts<Interval>,
}

/// The range of each step of a program, unless it is never carried out.
pub(super) struct Ranges(pub(super) Vec<Option<Interval>>);

pub(super) fn analyse(
    outline: &Outline,
    lengths: &Lengths,
    budget: &mut Budget,
) -> Result<Vec<Case>, Malformed> {
    let classes = lengths.short_classes();
    classes
        .map(|class| analyse_class(outline, class, budget))
        .collect()
}

fn analyse_class(outline: &Outline, class: Class, budget: &mut Budget) -> Result<Case, Malformed> {
    Ranges::of(&outline.inputs, class, None)?;
    let mut case = Case {
        logarithm: class.logarithm,
        rounds: Vec::new(),
        counts: Counts {
            gates: CONSTANTS.into(),
            wires: 0.into(),
        },
    };
    for stage in &outline.stages {
        let rounds = Ranges::of(&stage.repeat, class, None)?.count(stage.repeat.len() - 1);
        budget.spend(
            rounds.most * steps_of_round(stage),
            stage.place.key("repeat"),
        )?;
        for round in 0..rounds.most as i64 {
            let ranges = Ranges::of(&stage.round, class, Some(round))?;
            for family in &stage.families {
                ranges.add_family(family, &mut case.counts);
            }
        }
        case.rounds.push(rounds);
    }
    Ok(case)
}

fn steps_of_round(stage: &Stage) -> f64 {
    /// Starting a round costs about as much as these steps, however little it does.
    const START: usize = 32;
    /// Repeated squaring takes up to twenty products.
    const POWER: usize = 32;
    let sums = stage.round.iter().map(|step| match step.operation {
        Operation::Power(..) => POWER,
        _ => 1 + step.operation.operands().len(),
    });
    let shapes = stage.families.iter().map(|family| 1 + family.shape.len());
    let rules = (stage.families.iter().flat_map(|family| &family.rules)).map(|rule| 1 + rule.len());
    (START + sums.chain(shapes).chain(rules).sum::<usize>()) as f64
}

impl Ranges {
    /// Evaluates a program, and refuses it if an amount may be negative.
    pub(super) fn of(
        program: &Program,
        class: Class,
        round: Option<i64>,
    ) -> Result<Self, Malformed> {
        let variables = Variables {
            n: class.n,
            logarithm: class.logarithm.into(),
            round: round.unwrap_or(0).into(),
        };
        let inputs = match round {
            Some(round) => format!("if L = {} and r = {round}", class.logarithm),
            None => format!("if L = {}", class.logarithm),
        };
        let mut ranges = Vec::with_capacity(program.len());
        for step in program {
            let range = step.operation.range(&variables, |id| ranges[id]);
            if let Some(range) = range {
                step.check_sign(range, &inputs)?;
            }
            ranges.push(range);
        }
        Ok(Ranges(ranges))
    }

    /// A length counts nothing if it is negative, or is never computed.
    fn count(&self, length: Id) -> Interval {
        self.0[length].map_or(0.into(), Interval::natural)
    }

    fn add_family(&self, family: &Family, counts: &mut Counts<Interval>) {
        let gates = self.gates(family);
        let mut of_two_gates = Interval::from(0);
        for spans in &family.rules {
            of_two_gates = of_two_gates + self.wires_of_two_gates(spans, family.triangle.is_none());
        }
        counts.gates = counts.gates + gates;
        counts.wires = counts.wires + (gates * of_two_gates).quotient(2);
    }

    /// The upper end is at least twice the wires that a rule lays for the average gate.
    ///
    /// No gate has more than all spans give at their longest. In a whole box the gates pair up with
    /// their opposites, which gives a better bound for one span: if both its lengths are positive
    /// then their sum is known, and otherwise at most one of them counts.
    fn wires_of_two_gates(&self, spans: &[Span], is_whole_box: bool) -> Interval {
        let mut wires = Interval::from(1);
        let mut is_paired = false;
        for span in spans {
            let mut count = self.count(span.count);
            if let Some(sum) = span.with_opposite
                && is_whole_box
                && !is_paired
            {
                count = count.max(self.count(sum));
                is_paired = true;
            }
            wires = wires * count;
        }
        if is_paired { wires } else { wires + wires }
    }

    fn gates(&self, family: &Family) -> Interval {
        let length = |axis: usize| self.count(family.shape[axis]);
        let axes = 0..family.shape.len();
        let Some(triangle) = &family.triangle else {
            return product(axes.map(length));
        };
        let offset = self.0[triangle.offset].expect("an offset has no index");
        let others = axes.filter(|&axis| axis != triangle.row && axis != triangle.column);
        product(others.map(length)) * cells(length(triangle.row), length(triangle.column), offset)
    }
}

fn product(factors: impl Iterator<Item = Interval>) -> Interval {
    factors.fold(1.into(), |product, factor| product * factor)
}

/// The upper end bounds the cells of a rectangle that have `column ≤ row + offset`. Their number
/// grows with all three quantities, so only the upper ends of those matter.
fn cells(rows: Interval, columns: Interval, offset: Interval) -> Interval {
    let (rows, columns) = (rows.top(), columns.top());
    let offset = offset.top();
    let sum_up_to = |x: Interval| (x.natural() * (x.natural() + 1.into())).quotient(2);
    // The sum of max(row + offset + 1, 0) over the rows, which counts as if the columns never ended.
    let endless = |offset| sum_up_to(rows + offset) - sum_up_to(offset);
    (endless(offset) - endless(offset - columns))
        .min(rows * columns)
        .natural()
}
