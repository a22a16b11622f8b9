//! Merging gates into those that read them, where that shortens the longest paths.
//!
//! A merge repeats a gate's inputs in every gate that reads it, which can cost very many wires. So
//! a first walk finds the least depth that each family can reach within a budget of wires, and a
//! walk back from the outputs makes only the merges that this depth needs.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::absorb::{FAN_INS, Treatment, absorb};
use super::substitute::{inputs_of, splice};
use crate::{Circuit, Family, FamilyId, Kind, Rule, Source};

/// One family may gain at most the wires of its level divided by this. A level has a bounded number
/// of families, so its wires grow by a bounded factor.
const BUDGET_DIVISOR: u32 = 32;

/// In a small level, it may still gain so many wires.
const LEAST_BUDGET: u32 = 256;

/// No merge starts in a family with so many rules.
const MOST_RULES: usize = 64;

/// No family is brought below this depth, since a merged gate may read the constants, at depth 1.
const LEAST_DEPTH: u32 = 2;

/// What a level has before any merge.
#[derive(Default)]
struct LevelTotals {
    wires: BigUint,
    widest_majority: BigUint,
}

fn levels(circuit: &Circuit) -> BTreeMap<u32, LevelTotals> {
    let mut levels = BTreeMap::<u32, LevelTotals>::new();
    for family in &circuit.families {
        let level = levels.entry(family.level).or_default();
        level.wires += family.wires();
        if family.kind == Kind::Majority {
            level.widest_majority = family.largest_fan_in().max(level.widest_majority.clone());
        }
    }
    levels
}

/// The families before the one at hand, and their least depths.
struct Earlier<'a> {
    families: &'a [Family],
    depths: &'a [u32],
    levels: &'a BTreeMap<u32, LevelTotals>,
}

impl Earlier<'_> {
    /// The greatest depth of any family that a source reads.
    fn deepest(&self, source: &Source) -> u32 {
        let mut deepest = 0;
        source.for_each_family(&mut |read| deepest = deepest.max(self.depths[read as usize]));
        deepest
    }

    /// Rules in place of `rule` that read the inputs of its gates of depth `depth` or more, and not
    /// those gates. None unless `outer` is an AND or an OR, and all of them have its type.
    fn merge_junctions(&self, outer: &Family, rule: &Rule, depth: u32) -> Option<Vec<Rule>> {
        splice(outer, rule, self.families, |leaf| match leaf {
            _ if self.deepest(leaf) < depth => Some(vec![Rule {
                spans: rule.spans.clone(),
                source: leaf.clone(),
            }]),
            Source::Gate(id, index) => {
                let gate = &self.families[*id as usize];
                let alike = gate.kind == outer.kind && matches!(gate.kind, Kind::And | Kind::Or);
                alike.then(|| inputs_of(gate, index, outer, &rule.spans))?
            }
            _ => None,
        })
    }

    /// The family with the merges that bring it to `depth`, if merges can. Any number of late inputs
    /// can be merged if they have the family's own type, and one more can be absorbed.
    fn merged(&self, family: &Family, depth: u32) -> Option<Family> {
        let mut pending: Vec<Rule> = family.rules.iter().rev().cloned().collect();
        let mut rules = Vec::new();
        let mut late = None;
        while let Some(rule) = pending.pop() {
            if self.deepest(&rule.source) < depth {
                rules.push(rule);
            } else if rules.len() + pending.len() >= MOST_RULES {
                return None;
            } else if let Some(inner) = self.merge_junctions(family, &rule, depth) {
                pending.extend(inner.into_iter().rev());
            } else if late.is_none() && rule.spans.is_empty() {
                late = Some(rule);
            } else {
                return None;
            }
        }
        let family = Family {
            rules,
            ..family.clone()
        };
        match late {
            Some(late) => self.absorbed(&family, &late, depth),
            None => Some(family),
        }
    }

    /// The family with the further wire `late`, at `depth`, by absorbing the gates behind that wire.
    fn absorbed(&self, family: &Family, late: &Rule, depth: u32) -> Option<Family> {
        let widest = self.levels[&family.level].widest_majority.to_i64();
        let most_inputs = widest
            .unwrap_or(i64::MAX)
            .clamp(*FAN_INS.start(), *FAN_INS.end());
        absorb(
            family,
            late,
            most_inputs,
            self.families,
            |leaf| match leaf {
                _ if self.deepest(leaf) < depth => Some(Treatment::Keep),
                Source::Gate(id, _) if self.deepest(leaf) == depth => self
                    .merged(&self.families[*id as usize], depth)
                    .map(Treatment::Absorb),
                _ => None,
            },
        )
    }
}

/// The least depth that each family can reach within its budget of wires.
fn least_depths(circuit: &Circuit, levels: &BTreeMap<u32, LevelTotals>) -> Vec<u32> {
    let mut depths = vec![0];
    for family in &circuit.families[1..] {
        let earlier = Earlier {
            families: &circuit.families,
            depths: &depths,
            levels,
        };
        let reads = family
            .rules
            .iter()
            .map(|rule| earlier.deepest(&rule.source));
        let mut depth = reads.max().unwrap_or(0) + 1;
        let share = &levels[&family.level].wires / BUDGET_DIVISOR;
        let budget = family.wires() + share.max(LEAST_BUDGET.into());
        let fits = |merged: Family| merged.wires() <= budget;
        while depth > LEAST_DEPTH && earlier.merged(family, depth - 1).is_some_and(fits) {
            depth -= 1;
        }
        depths.push(depth);
    }
    depths
}

/// For each level, the greatest of these depths among its families.
fn level_ends(circuit: &Circuit, depths: &[u32]) -> BTreeMap<u32, u32> {
    let mut ends = BTreeMap::<u32, u32>::new();
    for (family, &depth) in circuit.families.iter().zip(depths) {
        let end = ends.entry(family.level).or_default();
        *end = depth.max(*end);
    }
    ends
}

/// Merges so that every level ends as early as the budgets allow.
pub fn shorten_longest_paths(mut circuit: Circuit) -> Circuit {
    let levels = &levels(&circuit);
    let depths = least_depths(&circuit, levels);
    let level_ends = level_ends(&circuit, &depths);
    // The greatest depth that each family may have. None is set for one that nothing reads any more.
    let mut allowed: Vec<Option<u32>> = vec![None; depths.len()];
    let require = |allowed: &mut [Option<u32>], source: &Source, depth: u32| {
        source.for_each_family(&mut |read: FamilyId| {
            let allowed = &mut allowed[read as usize];
            *allowed = Some(allowed.map_or(depth, |other| other.min(depth)));
        });
    };
    for port in circuit.ports(true) {
        require(&mut allowed, &port.source, u32::MAX);
    }
    for id in (1..depths.len()).rev() {
        let Some(depth) = allowed[id] else { continue };
        let family = &circuit.families[id];
        let depth = depth.min(level_ends[&family.level]);
        let earlier = Earlier {
            families: &circuit.families,
            depths: &depths,
            levels,
        };
        let merged = earlier.merged(family, depth);
        let merged = merged.expect("the first walk reached this depth, on the way to the least");
        for rule in &merged.rules {
            require(&mut allowed, &rule.source, depth - 1);
        }
        circuit.families[id] = merged;
    }
    circuit
}
