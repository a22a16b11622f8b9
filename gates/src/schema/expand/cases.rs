//! Case distinctions on the indices of one rule.
//!
//! A circuit's expressions have no `min`, and no shift by an index. To expand those, the expander
//! asks questions such as "is x ≥ y here?". If the facts do not tell, the question comes back as
//! [`Stop::Undecided`], and [`Cases::split`] starts again on each side of it.

use std::ops::RangeInclusive;

use crate::model::bounds::Facts;
use crate::model::check::{CHOICE_DEPTH, Checked, check_expr, ensure};
use crate::schema::limits;
use crate::schema::work::Work;
use crate::{Atom, Expr, Family, FamilyId, Source};

/// Why a step has no result.
pub(super) enum Stop {
    /// The result depends on whether this is at least 0.
    Undecided(Expr),
    /// The cause of an error.
    Refused(String),
}

impl From<String> for Stop {
    fn from(cause: String) -> Stop {
        Stop::Refused(cause)
    }
}

pub(super) type Step<T> = Result<T, Stop>;

/// The prover compares each term of a fact with each. This many comparisons count as one step.
const COMPARISONS_PER_STEP: u64 = 16;

/// What is known in the case at hand.
pub(super) struct Cases<'a> {
    facts: Facts,
    /// The choices around this case.
    depth: usize,
    /// The choices of the rule so far.
    choices: usize,
    /// The most terms of any expression of the rule so far.
    most_terms: u64,
    work: &'a Work,
}

impl<'a> Cases<'a> {
    pub(super) fn new(facts: Facts, work: &'a Work) -> Self {
        Cases {
            facts,
            depth: 0,
            choices: 0,
            most_terms: 0,
            work,
        }
    }

    /// What `step` gives, with a choice for each question that it cannot do without.
    pub(super) fn split(&mut self, step: &dyn Fn(&mut Self) -> Step<Source>) -> Checked<Source> {
        let test = match step(self) {
            Ok(source) => return Ok(source),
            Err(Stop::Refused(cause)) => return Err(cause),
            Err(Stop::Undecided(test)) => test,
        };
        self.choices += 1;
        ensure!(
            self.choices <= limits::CHOICES && self.depth < CHOICE_DEPTH,
            "it splits into too many cases, over {} or over {CHOICE_DEPTH} deep: each value of an \
             index in a shift, a power or mul is a case",
            limits::CHOICES
        );
        let yes = self.split_assuming(test.clone(), step)?;
        let no = self.split_assuming(opposite(&test), step)?;
        // Equal reads stay apart, since each may owe its existence to its side of the test.
        if matches!(yes, Source::Constant(_)) && yes == no {
            return Ok(yes);
        }
        Ok(Source::Choice(test, yes.into(), no.into()))
    }

    fn split_assuming(
        &mut self,
        fact: Expr,
        step: &dyn Fn(&mut Self) -> Step<Source>,
    ) -> Checked<Source> {
        self.facts.assume(fact);
        self.depth += 1;
        let source = self.split(step);
        self.depth -= 1;
        self.facts.retract();
        source
    }

    /// Whether the expression is at least 0.
    pub(super) fn decide(&mut self, test: Expr) -> Step<bool> {
        if self.proves_not_negative(&test)? {
            Ok(true)
        } else if self.proves_not_negative(&opposite(&test))? {
            Ok(false)
        } else {
            Err(Stop::Undecided(test))
        }
    }

    /// The last `k` of the range at which `test(k)` is at least 0, or else the first. The tests must
    /// fall as `k` grows.
    pub(super) fn search(
        &mut self,
        range: RangeInclusive<i64>,
        test: impl Fn(i64) -> Expr,
    ) -> Step<i64> {
        let (mut low, mut high) = range.into_inner();
        while low < high {
            let middle = high - (high - low) / 2;
            if self.decide(test(middle))? {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        Ok(low)
    }

    /// The value of the expression, or the nearest one within `limits`.
    pub(super) fn value(&mut self, x: &Expr, limits: RangeInclusive<i64>) -> Step<i64> {
        let (low, high) = self.range(x).into_inner();
        let clamp = |value: i64| value.clamp(*limits.start(), *limits.end());
        self.search(clamp(low)..=clamp(high), |k| x.clone() - k.into())
    }

    /// Bounds on an expression whose [magnitude](Self::magnitude) has been accepted.
    pub(super) fn range(&self, x: &Expr) -> RangeInclusive<i64> {
        let (low, high) = x.range(&|index| self.extent(index));
        low as i64..=high as i64
    }

    pub(super) fn extent(&self, index: u32) -> i64 {
        self.facts.extents()[index as usize]
    }

    /// A bound on the expression and its partial sums, if a circuit can hold them.
    pub(super) fn magnitude(&self, x: &Expr) -> Checked<u64> {
        check_expr(x, self.facts.extents(), 0)
    }

    /// Pays for an expression that has just been made, and refuses one that is too long.
    pub(super) fn admit(&mut self, x: &Expr) -> Checked {
        let terms = count_terms(x);
        ensure!(
            terms <= limits::EXPANDED_TERMS,
            "there are over {} terms once it is expanded",
            limits::EXPANDED_TERMS
        );
        self.most_terms = self.most_terms.max(terms);
        self.work.spend(1 + terms)
    }

    pub(super) fn proves_not_negative(&self, x: &Expr) -> Checked<bool> {
        self.work.spend(self.steps_of_proof(self.depth))?;
        Ok(self.facts.proves_not_negative(x))
    }

    /// A read of this gate, or 0 where the index misses its family.
    pub(super) fn confine(
        &mut self,
        id: FamilyId,
        index: Vec<Expr>,
        families: &[Family],
    ) -> Checked<Source> {
        // After each guard that it adds, the prover has one more fact and goes through the axes again.
        let guards = self.most_guards(&families[id as usize], &index);
        let proofs = (1 + guards) * (1 + index.len());
        let steps = proofs as u64 * self.steps_of_proof(self.depth + guards);
        self.work.spend(steps)?;
        Ok(self.facts.confine(&Source::Gate(id, index), families))
    }

    /// A read may need a test for the triangle, and for each end of an axis that its range passes.
    fn most_guards(&self, family: &Family, index: &[Expr]) -> usize {
        let ends_passed = |(x, &len): (&Expr, &i64)| {
            let (low, high) = self.range(x).into_inner();
            usize::from(low < 0) + usize::from(high >= len)
        };
        let of_axes: usize = index.iter().zip(&family.shape).map(ends_passed).sum();
        of_axes + usize::from(family.triangle.is_some())
    }

    /// The prover may try each fact, and each pair of facts.
    fn steps_of_proof(&self, facts: usize) -> u64 {
        let attempts = 1 + facts * (facts + 1) / 2;
        attempts as u64 * (1 + self.most_terms.pow(2) / COMPARISONS_PER_STEP)
    }
}

/// The terms of an expression, with those inside its atoms.
fn count_terms(x: &Expr) -> u64 {
    let inside = |atom: &Atom| match atom {
        Atom::Index(_) => 0,
        Atom::Quotient(x, _) | Atom::Remainder(x, _) => count_terms(x),
        Atom::Digit { value, place, .. } => count_terms(value) + count_terms(place),
    };
    x.terms.iter().map(|(atom, _)| 1 + inside(atom)).sum()
}

/// It is at least 0 exactly where `test` is not.
fn opposite(test: &Expr) -> Expr {
    -test.clone() - 1.into()
}
