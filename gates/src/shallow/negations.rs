//! De Morgan's laws on families: each gets a dual, whose gates compute the negations of its own.

use super::substitute::{follow, settle};
use crate::model::bounds::Facts;
use crate::model::check::check_port;
use crate::{Circuit, Family, FamilyId, Kind, Port, Rule, Source};

/// Where the negated inputs are placed: directly after the inputs and the constants.
const NEGATED_INPUTS: FamilyId = 3;

/// The new number of a family, or of its dual. Each constant is the dual of the other. After the
/// negated inputs come the other families, each followed by its dual.
fn place_of(family: FamilyId, negated: bool) -> FamilyId {
    match family {
        ..=Circuit::ONE if !negated => family,
        Circuit::INPUTS => NEGATED_INPUTS,
        Circuit::ZERO => Circuit::ONE,
        Circuit::ONE => Circuit::ZERO,
        _ => {
            let earlier_pairs = family - NEGATED_INPUTS;
            NEGATED_INPUTS + 1 + 2 * earlier_pairs + FamilyId::from(negated)
        }
    }
}

/// The same wires in the new circuit, or their negations.
fn translate(source: &Source, negated: bool) -> Source {
    source.map_leaves(&mut |leaf| match leaf {
        Source::Gate(family, index) => Source::Gate(place_of(*family, negated), index.clone()),
        constant => Source::Constant((*constant == Source::Constant(true)) != negated),
    })
}

/// A family in the new circuit, with another type, and perhaps reading the duals of its inputs.
fn rewired(family: &Family, kind: Kind, negate_inputs: bool) -> Family {
    let mut family = Family {
        kind,
        ..family.clone()
    };
    for rule in &mut family.rules {
        rule.source = translate(&rule.source, negate_inputs);
    }
    family
}

fn has_odd_fan_in(family: &Family) -> bool {
    let mut spans = family.rules.iter().flat_map(|rule| &rule.spans);
    spans.all(|span| span.len.as_constant().is_some()) && family.fan_in(&[]).bit(0)
}

/// Family `id` and its dual. A NOT turns into a *copy*: an OR of one wire.
fn with_dual(id: FamilyId, family: &Family) -> [Family; 2] {
    let plain = rewired(family, family.kind, false);
    match family.kind {
        Kind::Not => [true, false].map(|negate| rewired(family, Kind::Or, negate)),
        Kind::And => [plain, rewired(family, Kind::Or, true)],
        Kind::Or => [plain, rewired(family, Kind::And, true)],
        Kind::Majority => {
            // A tie gives 0, so the dual must give 1.
            let mut dual = rewired(family, Kind::Majority, true);
            if !has_odd_fan_in(family) {
                dual.rules.push(Rule::single(Source::Constant(true)));
            }
            [plain, dual]
        }
        Kind::Input | Kind::FreeGroup => [plain, family.negation(place_of(id, false))],
    }
}

/// The circuit with a dual for every family. The caller drops those that nothing reads.
pub fn move_to_inputs(circuit: &Circuit) -> Circuit {
    let (fixed, others) = circuit.families.split_at(NEGATED_INPUTS as usize);
    let mut families = fixed.to_vec();
    families.push(fixed[Circuit::INPUTS as usize].negation(Circuit::INPUTS));
    for (id, family) in (NEGATED_INPUTS..).zip(others) {
        families.extend(with_dual(id, family));
    }
    let port = |port: &Port| Port {
        source: translate(&port.source, false),
        ..port.clone()
    };
    Circuit {
        families,
        outputs: circuit.outputs.iter().map(port).collect(),
        probes: circuit.probes.iter().map(port).collect(),
    }
}

/// The source with each copy replaced by the wire that it copies. `extents` describes its indices.
fn bypassed(source: &Source, extents: &[i64], families: &[Family]) -> Source {
    source.map_leaves(&mut |leaf| {
        if let Source::Gate(id, index) = leaf
            && let family = &families[*id as usize]
            && let (Kind::And | Kind::Or, [only]) = (family.kind, &family.rules[..])
            && only.spans.is_empty()
            && let Some(copied) = follow(&only.source, index, extents)
        {
            copied
        } else {
            leaf.clone()
        }
    })
}

/// Lets every rule and port read past the copies, unless that would spoil it (see [`settle`]).
pub fn bypass_copies(circuit: &mut Circuit) {
    for id in 0..circuit.families.len() {
        let (earlier, rest) = circuit.families.split_at_mut(id);
        let family = &mut rest[0];
        for at in 0..family.rules.len() {
            let old = &family.rules[at];
            let new = Rule {
                spans: old.spans.clone(),
                source: bypassed(&old.source, &family.extents(old), earlier),
            };
            if new != *old
                && let Some(new) = settle(family, new, earlier, old.is_dlogtime())
            {
                family.rules[at] = new;
            }
        }
    }
    let families = &circuit.families;
    for port in circuit.outputs.iter_mut().chain(&mut circuit.probes) {
        let source = bypassed(&port.source, &port.shape, families);
        let new = Port {
            source: Facts::of_box(&port.shape).confine(&source, families),
            ..port.clone()
        };
        if check_port(&new, families).is_ok() {
            *port = new;
        }
    }
}
