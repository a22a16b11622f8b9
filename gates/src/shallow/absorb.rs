//! Two threshold gates as one, where the second reads the first through a single wire.
//!
//! AND, OR and MAJORITY all ask whether at least so many inputs are 1. Let g say that y ≥ s, for a
//! count y between 0 and m. Then x + g ≥ t exactly if w·x + y ≥ w·(t − 1) + s, for any weight w that
//! is at least s and above m − s.

use std::ops::RangeInclusive;

use num_traits::ToPrimitive;

use super::substitute::{inputs_of, splice};
use crate::{Family, Kind, Rule, Source, Span};

/// A gate that absorbs another may have as many inputs as the widest MAJORITY of its level, within
/// these bounds. So a circuit whose MAJORITY gates have bounded fan-in stays one.
pub const FAN_INS: RangeInclusive<i64> = 64..=1 << 24;

/// The wires of a rule, if their number is not huge, and is the same for all gates.
fn fan_in(rule: &Rule) -> Option<i64> {
    let is_fixed = rule.spans.iter().all(|span| span.len.terms.is_empty());
    let wires = is_fixed.then(|| rule.fan_in(&[]).to_i64())??;
    (wires <= *FAN_INS.end()).then_some(wires)
}

/// The rule with each wire laid so many times, or none if that is 0.
fn repeated(mut rule: Rule, copies: i64) -> Option<Rule> {
    if copies > 1 {
        let len = copies.into();
        rule.spans.push(Span { len, weight: 1 });
    }
    (copies > 0).then_some(rule)
}

fn constants(value: bool, copies: i64) -> Option<Rule> {
    repeated(Rule::single(Source::Constant(value)), copies)
}

/// A gate as a count: it is 1 if at least `threshold` of the `wires` of `rules` are.
struct Count {
    rules: Vec<Rule>,
    wires: i64,
    threshold: i64,
}

impl Count {
    /// The count of a family, leaving out its constants. `more` further wires count too.
    fn of(family: &Family, more: i64) -> Option<Count> {
        let mut rules = Vec::new();
        let mut wires = 0;
        let mut ones = 0;
        let mut all = more;
        for rule in &family.rules {
            let fan_in = fan_in(rule)?;
            all += fan_in;
            match rule.source {
                Source::Constant(value) => ones += fan_in * i64::from(value),
                _ => {
                    rules.push(rule.clone());
                    wires += fan_in;
                }
            }
        }
        let needed = match family.kind {
            Kind::And => all,
            Kind::Or => 1,
            Kind::Majority => all / 2 + 1,
            Kind::Input | Kind::Not | Kind::FreeGroup => return None,
        };
        Some(Count {
            rules,
            wires,
            threshold: needed - ones,
        })
    }

    /// The count that equals one leaf of the late wire, in terms of the indices of `outer`.
    fn of_leaf(leaf: &Source, treatment: Treatment, outer: &Family) -> Option<Count> {
        let (Source::Gate(_, index), Treatment::Absorb(gate)) = (leaf, treatment) else {
            return Some(Count {
                rules: vec![Rule::single(leaf.clone())],
                wires: 1,
                threshold: 1,
            });
        };
        let count = Count::of(&gate, 0)?;
        let without_constants = Family {
            rules: count.rules,
            ..gate
        };
        let rules = inputs_of(&without_constants, index, outer, &[])?;
        Some(Count { rules, ..count })
    }
}

/// What becomes of one leaf of the late wire.
pub enum Treatment {
    /// It is still read.
    Keep,
    /// It is a gate of this family, whose inputs are read in its place.
    Absorb(Family),
}

/// One MAJORITY gate in place of `family` with the further wire `late`. None if that would have more
/// than `most_inputs` inputs, or if `treat` has no treatment for some leaf of that wire.
///
/// In the terms of the formula above, `family` has the count x and the threshold t.
pub fn absorb(
    family: &Family,
    late: &Rule,
    most_inputs: i64,
    earlier: &[Family],
    treat: impl Fn(&Source) -> Option<Treatment>,
) -> Option<Family> {
    let outer = Count::of(family, 1)?;
    let mut merged = Family {
        kind: Kind::Majority,
        rules: Vec::new(),
        ..family.clone()
    };
    let leaves = late.source.leaves().into_iter();
    let inner = leaves.map(|leaf| Count::of_leaf(leaf, treat(leaf)?, &merged));
    let inner: Vec<Count> = inner.collect::<Option<_>>()?;

    // Constants 1 raise the counts of all leaves to one threshold s, which leaves each m − s as it is.
    let threshold = inner.iter().map(|count| count.threshold).max()?;
    let excess = inner
        .iter()
        .map(|count| count.wires - count.threshold)
        .max()?;
    let weight = threshold.max(excess + 1).max(1);
    let mut inner = inner.into_iter();
    let mut rules = splice(&merged, late, earlier, |_| {
        let mut count = inner.next()?;
        count
            .rules
            .extend(constants(true, threshold - count.threshold));
        Some(count.rules)
    })?;
    let others = outer.rules.into_iter();
    rules.extend(others.filter_map(|rule| repeated(rule, weight)));

    let wires: i64 = rules.iter().map(fan_in).sum::<Option<_>>()?;
    let needed = weight * (outer.threshold - 1) + threshold;
    // So many constants 1, or as many 0s if it is negative, make `needed` wires a majority.
    let surplus = wires + 1 - 2 * needed;
    rules.extend(constants(surplus > 0, surplus.abs()));
    merged.rules = rules;
    (wires + surplus.abs() <= most_inputs).then_some(merged)
}
