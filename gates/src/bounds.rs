//! Proofs that a rule reads only gates that exist.
//!
//! The prover knows each index's extent and a few facts of the form "this expression is at least
//! 0": the family's triangle, the spans' lengths and the choices taken so far. It is sound but not
//! complete, so the builder adds a guard wherever it fails. Every built circuit thus passes
//! [`Facts::is_confined`], which is how a loaded circuit can be checked. Saved circuits must keep
//! passing, so the prover may only ever get stronger.

use crate::{Atom, Expr, Family, Rule, Source};

/// What is known about the indices at one place in a rule.
pub(crate) struct Facts {
    extents: Vec<i64>,
    non_negative: Vec<Expr>,
}

impl Facts {
    /// What holds throughout a box.
    pub(crate) fn of_box(shape: &[i64]) -> Facts {
        Facts {
            extents: shape.to_vec(),
            non_negative: Vec::new(),
        }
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

    /// Whether `claim ≥ 0` follows from the extents and at most two facts.
    fn prove(&self, claim: &Expr) -> bool {
        let holds = |x: &Expr| x.range(&|i| self.extents[i as usize]).0 >= 0;
        holds(claim)
            || self.non_negative.iter().enumerate().any(|(at, first)| {
                let rest = claim.clone() - first.clone();
                let mut earlier = self.non_negative[..at].iter();
                holds(&rest) || earlier.any(|second| holds(&(rest.clone() - second.clone())))
            })
    }

    fn assuming(&mut self, fact: Expr, source: &Source, families: &[Family]) -> Source {
        self.non_negative.push(fact);
        let confined = self.confine(source, families);
        self.non_negative.pop();
        confined
    }

    /// A condition for the gate at `index` to exist that cannot be proved, if there is one.
    fn doubt(&self, family: &Family, index: &[Expr]) -> Option<Expr> {
        let sides = index.iter().zip(&family.shape);
        sides
            .flat_map(|(x, len)| [x.clone(), Expr::from(len - 1) - x.clone()])
            .chain(family.triangle.map(|triangle| triangle.test(index)))
            .find(|claim| !self.prove(claim))
    }

    /// Whether every read provably lies within its family.
    pub(crate) fn is_confined(&mut self, source: &Source, families: &[Family]) -> bool {
        match source {
            Source::Constant(_) => true,
            Source::Gate(family, index) => self.doubt(&families[*family as usize], index).is_none(),
            Source::Choice(test, yes, no) => {
                let sides = [(test.clone(), yes), (-test.clone() - 1.into(), no)];
                sides.into_iter().all(|(fact, side)| {
                    self.non_negative.push(fact);
                    let confined = self.is_confined(side, families);
                    self.non_negative.pop();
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
                let opposite = -test.clone() - 1.into();
                if self.prove(test) {
                    self.confine(yes, families)
                } else if self.prove(&opposite) {
                    self.confine(no, families)
                } else {
                    let yes = self.assuming(test.clone(), yes, families);
                    Source::choice(test.clone(), yes, self.assuming(opposite, no, families))
                }
            }
            Source::Gate(family, index) => match self.doubt(&families[*family as usize], index) {
                None => source.clone(),
                Some(claim) => {
                    let guarded = Source::choice(claim, source.clone(), Source::Constant(false));
                    self.confine(&guarded, families)
                }
            },
        }
    }
}
