//! From a formula's gate to a family, and the sharing of NOT gates.

use std::collections::BTreeSet;

use super::algebra::{Origin, Wire};
use super::builder::Builder;
use super::draft::{Family, Region, Rule};
use super::target::Label;
use crate::Kind;

/// Negating whole families may take this many times the gates that one negation needs, since later
/// ones can share them.
const SHARED_NEGATION_ALLOWANCE: f64 = 1.3;

impl Builder {
    /// Adds the family of a gate, and returns the gate as a function of its variables.
    pub(super) fn emit(&mut self, kind: Kind, rules: Vec<Rule>) -> Wire {
        let region = Region::of_rules(&mut self.algebra, &rules);
        let axes = region.axes.clone();
        let origin = self.add(Family {
            kind,
            region,
            rules,
        });
        self.algebra.read_at(origin, &axes)
    }

    /// The origin of an equal family if there is one; else the family is added, with the current labels.
    fn add(&mut self, family: Family) -> Origin {
        let label = Label {
            level: self.level,
            block: self.blocks.join("/"),
        };
        let region = family.region.clone();
        let origin = self.target.add(&mut self.algebra, family, label);
        self.regions.entry(origin).or_insert(region);
        origin
    }

    /// The negation of a wire. Usually the whole families that it reads are negated, so that later
    /// negations can share those gates. If it reads only a small part of them, it gets its own.
    pub(super) fn negate(&mut self, wire: Wire) -> Wire {
        let mut missing = BTreeSet::new();
        self.algebra.for_each_origin(wire, &mut |origin| {
            if !self.negations.contains_key(&origin) {
                missing.insert(origin);
            }
        });
        let volume = |origin| self.regions[origin].volume(&self.algebra);
        let shared_gates: f64 = missing.iter().map(volume).sum();
        let rules = vec![Rule::single(wire)];
        let own_gates = Region::of_rules(&mut self.algebra, &rules).volume(&self.algebra);
        if shared_gates > SHARED_NEGATION_ALLOWANCE * own_gates {
            return self.emit(Kind::Not, rules);
        }
        for origin in missing {
            self.negate_all_of(origin);
        }
        self.algebra
            .negated(wire, &|origin| self.negations[&origin])
    }

    /// Adds a NOT gate for every wire of an origin.
    fn negate_all_of(&mut self, origin: Origin) {
        let region = self.regions[&origin].clone();
        let wire = self.algebra.read_at(origin, &region.axes);
        let negation = self.add(Family {
            kind: Kind::Not,
            region,
            rules: vec![Rule::single(wire)],
        });
        self.negations.insert(origin, negation);
        self.negations.insert(negation, origin);
    }
}
