//! Putting one family's rules into another's, without breaking what a circuit promises.

use crate::model::bounds::Facts;
use crate::model::check::{can_substitute, check_rule, check_spans};
use crate::{Atom, Expr, Family, Kind, Rule, Source, Span};

/// The source `inner` at the indices `index`, whose own indices have the given extents. None if
/// the arithmetic could overflow.
pub fn follow(inner: &Source, index: &[Expr], extents: &[i64]) -> Option<Source> {
    let value = |at: u32| Some(index[at as usize].clone());
    can_substitute(inner, index, extents)
        .then(|| inner.substitute(&value, &|at| extents[at as usize]))
}

/// A rewritten rule of `family`, with the guards that prove it to read only gates that exist. None
/// if a loader would refuse it, or if it fails the DLOGTIME test though `must_pass` is set.
pub fn settle(
    family: &Family,
    mut rule: Rule,
    earlier: &[Family],
    must_pass: bool,
) -> Option<Rule> {
    rule.source = Facts::of_rule(family, &rule).confine(&rule.source, earlier);
    let is_uniform = !must_pass || rule.is_dlogtime();
    (is_uniform && check_rule(family, &rule, earlier).is_ok()).then_some(rule)
}

/// The constant that changes nothing in an AND or an OR, nor in a count of the inputs that are 1.
fn neutral(family: &Family) -> Source {
    Source::Constant(family.kind == Kind::And)
}

/// The same for an expression.
fn follow_expr(inner: &Expr, index: &[Expr], extents: &[i64]) -> Option<Expr> {
    // The test for overflow takes sources, so the expression poses as the index of a gate.
    match follow(&Source::Gate(0, vec![inner.clone()]), index, extents)? {
        Source::Gate(_, mut index) => index.pop(),
        _ => None,
    }
}

/// A rule of one gate, as a rule of another.
enum Nested {
    Rule(Rule),
    NoWires,
}

/// The rule `inner` of the gate at `index`, as a rule of `outer` that first runs over `spans`.
/// None if the arithmetic could overflow.
fn nest(
    outer: &Family,
    spans: &[Span],
    gate: &Family,
    index: &[Expr],
    inner: &Rule,
) -> Option<Nested> {
    let mut rule = Rule {
        spans: spans.to_vec(),
        source: neutral(outer),
    };
    // For each index of the inner rule so far, its expression in those of the new one.
    let mut index = index.to_vec();
    let mut source = inner.source.clone();
    for span in &inner.spans {
        let longest = span.longest(&gate.shape);
        let len = follow_expr(&span.len, &index, &outer.extents(&rule))?;
        if longest == 0 || len.as_constant().is_some_and(|len| len <= 0) {
            return Some(Nested::NoWires);
        }
        let weight = match outer.kind {
            Kind::Majority => span.weight,
            _ => 1,
        };
        let step = Expr::from(Atom::Index(index.len() as u32));
        index.push(Atom::Index((outer.shape.len() + rule.spans.len()) as u32).into());
        rule.spans.push(Span { len, weight });
        if check_spans(outer, &rule).is_err() {
            // The length is not one that a span may have. Run over the longest, and pad.
            rule.spans.last_mut()?.len = longest.into();
            source = Source::choice(span.len.clone() - step - 1.into(), source, neutral(outer));
        }
    }
    rule.source = follow(&source, &index, &outer.extents(&rule))?;
    Some(Nested::Rule(rule))
}

/// The inputs of the gate at `index`, as rules of `outer` that first run over `spans`.
pub fn inputs_of(
    gate: &Family,
    index: &[Expr],
    outer: &Family,
    spans: &[Span],
) -> Option<Vec<Rule>> {
    let mut rules = Vec::new();
    for inner in &gate.rules {
        if let Nested::Rule(rule) = nest(outer, spans, gate, index, inner)? {
            rules.push(rule);
        }
    }
    Some(rules)
}

/// Rules of `outer` in place of `rule`, in which each leaf of its choices is replaced by the wires
/// that `parts` gives for it. Where another leaf is chosen, those wires are neutral constants.
pub fn splice(
    outer: &Family,
    rule: &Rule,
    earlier: &[Family],
    parts: impl FnMut(&Source) -> Option<Vec<Rule>>,
) -> Option<Vec<Rule>> {
    let leaves = rule.source.leaves().into_iter();
    let mut parts: Vec<Vec<Rule>> = leaves.map(parts).collect::<Option<_>>()?;
    // Only one leaf is chosen at a time, so parts with equal spans can share a rule.
    let mut rules = Vec::new();
    while let Some(first) = parts.iter().flatten().next() {
        let spans = first.spans.clone();
        let mut parts = parts.iter_mut();
        let source = rule.source.map_leaves(&mut |_| {
            let parts = parts.next().expect("the leaves were listed in this order");
            let at = parts.iter().position(|part| part.spans == spans);
            at.map_or(neutral(outer), |at| parts.remove(at).source)
        });
        if source != neutral(outer) {
            let spliced = Rule { spans, source };
            rules.push(settle(outer, spliced, earlier, rule.is_dlogtime())?);
        }
    }
    Some(rules)
}
