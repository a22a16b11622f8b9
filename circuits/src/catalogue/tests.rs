//! What the blocks promise besides their results: fan-in, constants, and their shallow forms.

use std::collections::BTreeSet;

use britton_gates::formula::{build, output};
use britton_gates::{Atom, Circuit, Dag, Expr, Kind, Netlist};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Class, binary, blocks};
use crate::{Group, Plan, Request};

/// The outputs on 64 rows of random wires, by the plain evaluator.
fn outputs(circuit: &Circuit) -> Vec<u64> {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let inputs: Vec<u64> = (0..circuit.inputs()).map(|_| random.random()).collect();
    let dag = Dag::new(circuit).unwrap();
    let values = dag.layers().evaluate(&inputs);
    dag.outputs()
        .iter()
        .map(|&id| values[id as usize])
        .collect()
}

#[test]
fn shallow_blocks_give_the_same_outputs() {
    let names = [
        "count",
        "iterated-addition",
        "sort",
        "compact",
        "compare",
        "addition",
    ];
    for block in blocks().filter(|block| names.contains(&block.name)) {
        for q in [2, 3] {
            let n = if block.name == "addition" { 2 } else { 9 };
            let plain = block.build(Group::new(1, q).unwrap(), block.shape(n, None).unwrap());
            let shallow = plain.shallow();
            assert_eq!(shallow.check(), Ok(()));
            assert!(shallow.size().depth <= plain.size().depth);
            assert_eq!(outputs(&shallow), outputs(&plain), "{}", block.name);
        }
    }
}

#[test]
fn no_majority_gate_of_an_ac0_block_grows() {
    for block in blocks().filter(|block| block.class == Class::Ac0) {
        for q in [2, 3, 10] {
            let widest = |n| {
                let circuit = block.build(Group::new(1, q).unwrap(), block.shape(n, None).unwrap());
                let by_kind = circuit.size().by_kind();
                by_kind[&Kind::Majority].largest_fan_in.clone()
            };
            let small = [16, 48, 100, 1024].map(widest).into_iter().max().unwrap();
            assert!(widest(1 << 20) <= small, "{} in base {q}", block.name);
        }
    }
}

/// The odd parts of all divisors, and of the coefficients that are not 2^a ± 2^b.
fn odd_parts(circuit: &Circuit) -> BTreeSet<u64> {
    fn collect(expr: &Expr, parts: &mut BTreeSet<u64>) {
        let odd = |x: i64| x.unsigned_abs() >> x.trailing_zeros();
        for (atom, factor) in &expr.terms {
            let factor = odd(*factor);
            if !(factor - 1).is_power_of_two() && !(factor + 1).is_power_of_two() {
                parts.insert(factor);
            }
            match atom {
                Atom::Index(_) => {}
                Atom::Quotient(x, by) | Atom::Remainder(x, by) => {
                    parts.insert(odd(*by));
                    collect(x, parts);
                }
                Atom::Digit { value, base, place } => {
                    parts.insert(odd(*base));
                    collect(value, parts);
                    collect(place, parts);
                }
            }
        }
    }
    let mut parts = BTreeSet::from([1]);
    for rule in circuit.families().iter().flat_map(|family| &family.rules) {
        rule.spans
            .iter()
            .for_each(|span| collect(&span.len, &mut parts));
        rule.source
            .for_each_expr(&mut |expr| collect(expr, &mut parts));
    }
    parts
}

#[test]
#[ignore = "slow: builds the largest circuits"]
fn the_odd_parts_of_constants_stop_changing() {
    let word_problem = |n| {
        let request = Request {
            group: Group::new(1, 2).unwrap(),
            n,
            nodes: None,
            rings: None,
            general: false,
        };
        let circuit = Plan::new(request).unwrap().build();
        [odd_parts(&circuit), odd_parts(&circuit.shallow())]
    };
    for (small, large) in word_problem(1 << 12).iter().zip(word_problem(1 << 24)) {
        assert!(large.is_subset(small), "{small:?} {large:?}");
    }

    // Iterated addition has a constant that grows as log log n, so it must be followed further.
    for log in 10..50 {
        let circuit = build(64 << log, |x| output("sum", binary::sum(x.chunks(64))));
        assert!(
            odd_parts(&circuit).is_subset(&[1, 3].into()),
            "2^{log} rows"
        );
    }
}
