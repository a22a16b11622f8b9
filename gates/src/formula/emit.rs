//! From a formula's gate to a family: its axes are the variables that the gate mentions.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;

use super::builder::Builder;
use super::inputs::DraftRule;
use crate::bounds::Facts;
use crate::{Atom, Expr, Family, FamilyId, Kind, Rule, Source, Span, Triangle};

/// The variables that no span binds, oldest (which is outermost) first.
fn free_variables(drafts: &[DraftRule]) -> Vec<u32> {
    let mut free = BTreeSet::new();
    for draft in drafts {
        let mut note = |expr: &Expr| {
            expr.for_each_index(&mut |variable| {
                if draft.spans.iter().all(|span| span.0 != variable) {
                    free.insert(variable);
                }
            })
        };
        draft.spans.iter().for_each(|span| note(&span.1.len));
        draft.source.for_each_expr(&mut note);
    }
    free.into_iter().collect()
}

/// Whether the span's length is negative somewhere in the box.
fn can_be_negative(span: &Span, shape: &[i64]) -> bool {
    span.len.range(&|axis| shape[axis as usize]).0 < 0
}

impl Builder {
    /// Of the known inequalities between two of these axes, the one that saves the most gates. A
    /// family can have only one.
    fn triangle(&self, axes: &[u32]) -> Option<Triangle> {
        let axis_of = |variable: &u32| axes.iter().position(|axis| axis == variable);
        let bounds = axes
            .iter()
            .flat_map(|&axis| &self.variables[axis as usize].bounds);
        let triangles = bounds.filter_map(|bound| {
            let (row, column) = match &bound.terms[..] {
                [(Atom::Index(a), 1), (Atom::Index(b), -1)] => (a, b),
                [(Atom::Index(a), -1), (Atom::Index(b), 1)] => (b, a),
                _ => return None,
            };
            let (row, column) = (axis_of(row)? as u32, axis_of(column)? as u32);
            let cut = -bound.range(&self.extent()).0;
            (cut > 0).then_some((
                cut,
                Triangle {
                    row,
                    column,
                    offset: bound.constant,
                },
            ))
        });
        triangles
            .max_by_key(|(cut, _)| *cut)
            .map(|(_, triangle)| triangle)
    }

    /// Adds the family of a gate, and returns the gate as a function of its variables.
    pub(super) fn emit(&mut self, kind: Kind, drafts: &[DraftRule]) -> Source {
        let axes = free_variables(drafts);
        let mut family = Family {
            kind,
            shape: axes.iter().copied().map(self.extent()).collect(),
            triangle: self.triangle(&axes),
            rules: Vec::new(),
            level: 0,
            block: String::new(),
        };
        for draft in drafts {
            let spans = draft.spans.iter().map(|span| span.0);
            let variables: Vec<u32> = axes.iter().copied().chain(spans).collect();
            let local = |variable| {
                let at = variables.iter().position(|&other| other == variable)?;
                Some(Atom::Index(at as u32).into())
            };
            let extent = |at: u32| self.extent()(variables[at as usize]);
            let spans = draft.spans.iter().map(|(_, span)| Span {
                len: span.len.substitute(&local, &extent),
                weight: span.weight,
            });
            let source = draft.source.substitute(&local, &extent);
            family.rules.push(Rule {
                spans: spans.collect(),
                source,
            });
        }
        // The closed form for the wires cannot handle a length that turns negative along an axis of the
        // triangle. Such a family keeps its whole box.
        let spans = || family.rules.iter().flat_map(|rule| &rule.spans);
        if let Some(Triangle { row, column, .. }) = family.triangle
            && spans().any(|span| {
                let on_triangle = |axis| span.len.terms[0].0 == Atom::Index(axis);
                let single = span.len.terms.len() == 1;
                single
                    && can_be_negative(span, &family.shape)
                    && (on_triangle(row) || on_triangle(column))
            })
        {
            family.triangle = None;
        }
        for at in 0..family.rules.len() {
            let rule = &family.rules[at];
            let source = Facts::of_rule(&family, rule).confine(&rule.source, &self.families);
            family.rules[at].source = source;
        }
        let index = axes
            .into_iter()
            .map(|variable| Atom::Index(variable).into())
            .collect();
        Source::Gate(self.intern(family), index)
    }

    /// The number of an equal family if there is one; else the family is added, with the current labels.
    fn intern(&mut self, family: Family) -> FamilyId {
        fn wiring(family: &Family) -> impl Hash + Eq {
            (family.kind, &family.shape, family.triangle, &family.rules)
        }
        let hash = FixedState::default().hash_one(wiring(&family));
        let alike = self.known.entry(hash).or_default();
        let same = |id: &&FamilyId| wiring(&self.families[**id as usize]) == wiring(&family);
        if let Some(&id) = alike.iter().find(same) {
            return id;
        }
        let id = self.families.len() as FamilyId;
        alike.push(id);
        self.families.push(Family {
            level: self.level,
            block: self.blocks.join("/"),
            ..family
        });
        id
    }

    /// The negation of a wire. Usually the whole families that it reads are negated, so that later
    /// negations can share those gates. If it reads only a small part of them, it gets its own.
    pub(super) fn negate(&mut self, source: &Source) -> Source {
        let draft = [DraftRule {
            build: self.id,
            spans: Vec::new(),
            source: source.clone(),
        }];
        let mut missing = BTreeSet::new();
        source.for_each_read(&mut |family, _| {
            if !self.negations.contains_key(&family) {
                missing.insert(family);
            }
        });
        let size = |shape: &[i64], triangle: Option<Triangle>| {
            let share = if triangle.is_some() { 0.5 } else { 1.0 };
            shape.iter().map(|&len| len as f64).product::<f64>() * share
        };
        let families = missing
            .iter()
            .map(|&family| &self.families[family as usize]);
        let whole: f64 = families
            .map(|family| size(&family.shape, family.triangle))
            .sum();
        let axes = free_variables(&draft);
        let shape: Vec<i64> = axes.iter().copied().map(self.extent()).collect();
        if whole > 1.3 * size(&shape, self.triangle(&axes)) {
            return self.emit(Kind::Not, &draft);
        }
        for id in missing {
            let negation = self.intern(self.families[id as usize].negation(id));
            self.negations.extend([(id, negation), (negation, id)]);
        }
        source.map_leaves(&mut |leaf| match leaf {
            Source::Gate(family, index) => Source::Gate(self.negations[family], index.clone()),
            constant => Source::Constant(*constant == Source::Constant(false)),
        })
    }
}
