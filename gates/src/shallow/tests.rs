//! The pass keeps every value, and makes the merges that it should and no others.

use crate::formula::{
    Array, Bit, all, any, at_least, block, build, each, output, probe, set_level,
};
use crate::samples::{random_circuits, truth_tables};
use crate::{Circuit, Dag, Family, Kind, Source};

/// Makes the circuit shallow, and checks all that the pass promises.
fn shallow(circuit: &Circuit) -> Circuit {
    let shallow = circuit.shallow();
    assert_eq!(shallow.check(), Ok(()));
    let tables = |circuit| truth_tables(&Dag::new(circuit).unwrap());
    assert_eq!(tables(&shallow), tables(circuit));
    for family in shallow.families().iter().filter(|x| x.kind == Kind::Not) {
        family.rules[0].source.for_each_family(&mut |read| {
            let kind = shallow.families()[read as usize].kind;
            assert!(matches!(kind, Kind::Input | Kind::FreeGroup));
        });
    }
    let (before, after) = (circuit.size(), shallow.size());
    assert!(after.gates <= before.gates * 2u8 + circuit.inputs());
    shallow
}

#[test]
fn random_circuits_keep_the_value_of_every_gate() {
    for circuit in random_circuits(300) {
        shallow(&circuit);
    }
}

#[test]
fn random_circuits_of_one_junction_are_merged() {
    let mut saved = 0;
    for (mut circuit, kind) in random_circuits(600).zip([Kind::And, Kind::Or].into_iter().cycle()) {
        for family in &mut circuit.families[3..] {
            (family.kind, family.level) = (kind, 0);
        }
        let (before, after) = (circuit.size().depth, shallow(&circuit).size().depth);
        assert!(after <= before);
        saved += before - after;
    }
    assert!(saved > 300, "{saved}");
}

#[test]
fn random_threshold_gates_absorb_each_other() {
    let mut absorbed = 0;
    for mut circuit in random_circuits(1500) {
        for (family, at) in circuit.families[3..].iter_mut().zip(0..) {
            family.kind = [Kind::And, Kind::Majority, Kind::Or, Kind::Majority][at % 4];
            family.level = 0;
            // Only the last rule reads gates, through a single wire.
            for rule in family.rules.iter_mut().rev().skip(1) {
                let input = Source::Gate(0, vec![(at as i64 % 6).into()]);
                rule.source = rule.source.map_leaves(&mut |leaf| match leaf {
                    Source::Gate(1.., _) => input.clone(),
                    _ => leaf.clone(),
                });
            }
        }
        // Each family is an output, so an AND or an OR that has absorbed a gate shows there.
        let majorities = |circuit: &Circuit| {
            let mut count = 0;
            for port in circuit.outputs() {
                port.source.for_each_read(&mut |read, _| {
                    count += i32::from(circuit.families()[read as usize].kind == Kind::Majority);
                });
            }
            count
        };
        absorbed += majorities(&shallow(&circuit)) - majorities(&circuit);
    }
    assert!(absorbed > 50, "{absorbed}");
}

#[test]
fn a_rippling_carry_becomes_one_gate() {
    let circuit = build(6, |x| {
        let low = at_least(2, [x.at(0), x.at(1), x.at(2)]);
        output("carry", at_least(2, [x.at(3), x.at(4), low]) & x.at(5));
    });
    // The constants of a MAJORITY gate are a layer of their own.
    assert_eq!(
        (circuit.size().depth, shallow(&circuit).size().depth),
        (3, 2)
    );
}

#[test]
fn a_wide_gate_is_absorbed_only_beside_a_wide_majority() {
    for (width, stays) in [(3, true), (2000, false)] {
        let circuit = build(6, |x| {
            let wide = any(each(0, 70, |j| x.at(j % 3) & x.at(j % 2 + 3)));
            let late = at_least(2, [x.at(3), x.at(4), wide]);
            output("y", at_least(2, [x.at(0), x.at(5), late]));
            output("beside", at_least(2, each(0, width, |j| x.at(j % 6))));
            output("padding", all(x.each(|bit| each(0, 5000, |_| bit))));
        });
        let is_wide_or = |x: &Family| x.kind == Kind::Or && !x.rules.is_empty();
        assert_eq!(shallow(&circuit).families().iter().any(is_wide_or), stays);
    }
}

#[test]
fn negations_and_nested_junctions_cost_no_layer() {
    let circuit = build(6, |x| {
        let none_before = Array::new(6, |i| !any(each(0, i, |j| x.at(j))));
        let first = block("first", || Array::new(6, |i| x.at(i) & none_before.at(i)));
        probe("first", first);
        set_level(1);
        let tie = !at_least(4, first.map(|bit| !bit).each(|bit| [bit, x.at(0)]));
        output("tie", block("vote", || tie & x.at(1)));
    });
    let shallow = shallow(&circuit);
    assert_eq!(circuit.size().depth, 7);
    assert!(shallow.size().depth <= 4);
    assert_eq!(shallow.probes()[0].name, "first");
    let last = |block| shallow.families().iter().rfind(|x| x.block == block);
    assert_eq!(last("first").map(|family| family.level), Some(0));
    assert_eq!(last("vote").map(|family| family.level), Some(1));
}

#[test]
fn a_merge_that_would_square_the_wires_is_not_made() {
    let n = 1 << 30;
    let circuit = build(n, |x| {
        let every = all(x);
        output("y", x.map(|bit: Bit| bit & every));
    });
    assert_eq!(circuit.shallow().size().wires, circuit.size().wires);
}
