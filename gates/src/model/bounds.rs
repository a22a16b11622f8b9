//! Proofs that a rule reads only gates that exist.
//!
//! The prover knows each index's extent and a few facts of the form "this expression is at least
//! 0": the family's triangle, the spans' lengths and the choices taken so far. It is sound but not
//! complete, so the builder adds a guard wherever it fails. Every built circuit thus passes
//! [`Facts::is_confined`], which is how a loaded circuit can be checked. Saved circuits must keep
//! passing, so the prover may only ever get stronger.

use std::iter::once;

use crate::{Atom, Expr, Family, Rule, Source};

/// The statement `sign · expr + offset ≥ 0`.
#[derive(Clone, Copy)]
struct Claim<'a> {
    sign: i64,
    expr: &'a Expr,
    offset: i64,
}

impl Claim<'_> {
    fn not_negative(expr: &Expr) -> Claim<'_> {
        Claim {
            sign: 1,
            expr,
            offset: 0,
        }
    }

    /// The statement `expr < bound`.
    fn below(expr: &Expr, bound: i64) -> Claim<'_> {
        Claim {
            sign: -1,
            expr,
            offset: bound - 1,
        }
    }
}

impl From<Claim<'_>> for Expr {
    fn from(claim: Claim) -> Expr {
        claim.expr.clone() * claim.sign + claim.offset.into()
    }
}

/// What is known about the indices at one place in a rule.
pub(crate) struct Facts {
    extents: Vec<i64>,
    non_negative: Vec<Expr>,
}

impl Facts {
    /// Each index lies below its extent, and none of these expressions is negative.
    pub(crate) fn new(extents: Vec<i64>, non_negative: Vec<Expr>) -> Facts {
        Facts {
            extents,
            non_negative,
        }
    }

    /// What holds throughout a box.
    pub(crate) fn of_box(shape: &[i64]) -> Facts {
        Facts::new(shape.to_vec(), Vec::new())
    }

    /// What holds for every wire of a rule.
    pub(crate) fn of_rule(family: &Family, rule: &Rule) -> Facts {
        let triangle = family
            .triangle
            .map(|triangle| triangle.test(&family.axes()));
        let spans = (family.shape.len() as u32..).zip(&rule.spans);
        let lengths = spans
            .filter(|(_, span)| span.len.as_constant().is_none())
            .map(|(index, span)| span.len.clone() - Atom::Index(index).into() - 1.into());
        Facts {
            extents: family.extents(rule),
            non_negative: triangle.into_iter().chain(lengths).collect(),
        }
    }

    /// The extent of each index.
    pub(crate) fn extents(&self) -> &[i64] {
        &self.extents
    }

    /// Adds the fact that this expression is at least 0.
    pub(crate) fn assume(&mut self, fact: Expr) {
        self.non_negative.push(fact);
    }

    /// Takes back the last fact that was assumed.
    pub(crate) fn retract(&mut self) {
        self.non_negative.pop();
    }

    /// A lower bound on the left side of `claim` minus the sum of `facts`. If it is at least 0, the
    /// claim holds. A large circuit takes a million proofs, so the difference is not built as an
    /// expression: each atom's coefficients are added up where the atom first occurs.
    fn least(&self, claim: Claim, facts: &[&Expr]) -> i128 {
        let parts = || once((claim.sign, claim.expr)).chain(facts.iter().map(|&fact| (-1, fact)));
        let mut least = i128::from(claim.offset);
        for (at, (sign, part)) in parts().enumerate() {
            least += i128::from(sign) * i128::from(part.constant);
            for (atom, _) in &part.terms {
                let in_part = |(sign, part): (i64, &Expr)| {
                    let (_, coefficient) = part.terms.iter().find(|(other, _)| other == atom)?;
                    Some(i128::from(sign) * i128::from(*coefficient))
                };
                if parts().take(at).all(|earlier| in_part(earlier).is_none()) {
                    let factor: i128 = parts().skip(at).filter_map(in_part).sum();
                    let (low, high) = atom.range(&|i| self.extents[i as usize]);
                    let end = if factor < 0 { high } else { low };
                    least = least.saturating_add(factor.saturating_mul(end));
                }
            }
        }
        least
    }

    /// Whether the claim follows from the extents and at most two facts.
    fn prove(&self, claim: Claim) -> bool {
        let holds = |facts: &[&Expr]| self.least(claim, facts) >= 0;
        holds(&[])
            || self.non_negative.iter().enumerate().any(|(at, first)| {
                let mut earlier = self.non_negative[..at].iter();
                holds(&[first]) || earlier.any(|second| holds(&[first, second]))
            })
    }

    pub(crate) fn proves_not_negative(&self, expr: &Expr) -> bool {
        self.prove(Claim::not_negative(expr))
    }

    /// [`Facts::confine`] with one more fact.
    fn confine_assuming(&mut self, fact: Expr, source: &Source, families: &[Family]) -> Source {
        self.assume(fact);
        let confined = self.confine(source, families);
        self.retract();
        confined
    }

    /// A condition for the gate at `index` to exist that cannot be proved, if there is one.
    fn unproven_condition(&self, family: &Family, index: &[Expr]) -> Option<Expr> {
        let sides = index.iter().zip(&family.shape);
        let test = family.triangle.map(|triangle| triangle.test(index));
        sides
            .flat_map(|(x, &len)| [Claim::not_negative(x), Claim::below(x, len)])
            .chain(test.as_ref().map(Claim::not_negative))
            .find(|&claim| !self.prove(claim))
            .map(Expr::from)
    }

    /// Whether every read provably lies within its family.
    pub(crate) fn is_confined(&mut self, source: &Source, families: &[Family]) -> bool {
        match source {
            Source::Constant(_) => true,
            Source::Gate(family, index) => self
                .unproven_condition(&families[*family as usize], index)
                .is_none(),
            Source::Choice(test, yes, no) => {
                let sides = [(test.clone(), yes), (Claim::below(test, 0).into(), no)];
                sides.into_iter().all(|(fact, side)| {
                    self.assume(fact);
                    let confined = self.is_confined(side, families);
                    self.retract();
                    confined
                })
            }
        }
    }

    /// Drops the choices that the facts decide, and makes each read that may miss its family
    /// give 0 where it does.
    pub(crate) fn confine(&mut self, source: &Source, families: &[Family]) -> Source {
        match source {
            Source::Constant(_) => source.clone(),
            Source::Choice(test, yes, no) => {
                let opposite = Claim::below(test, 0);
                if self.proves_not_negative(test) {
                    self.confine(yes, families)
                } else if self.prove(opposite) {
                    self.confine(no, families)
                } else {
                    let yes = self.confine_assuming(test.clone(), yes, families);
                    let no = self.confine_assuming(opposite.into(), no, families);
                    Source::choice(test.clone(), yes, no)
                }
            }
            Source::Gate(family, index) => {
                let family = &families[*family as usize];
                let Some(condition) = self.unproven_condition(family, index) else {
                    return source.clone();
                };
                let guarded = Source::choice(condition, source.clone(), Source::Constant(false));
                self.confine(&guarded, families)
            }
        }
    }
}
