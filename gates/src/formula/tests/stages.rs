//! A formula built once on sizes without values and expanded, against the same formula built on
//! each pair of known sizes. The sizes include 0 and 1, where a wrong fold would show.

use bitvec::prelude::BitVec;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::formula::{
    Array, Bit, Size, all, any, at_least, build, build_stage, each, input_wires, output, previous,
    weighted,
};
use crate::schema::{Schema, Stage};
use crate::{Circuit, Dag, Netlist};

const INPUTS: i64 = 16;

fn schema_of(stages: Vec<Stage>) -> Schema {
    Schema {
        circuit: "test".to_owned(),
        group: None,
        block: None,
        logarithm: "len(n - 1)".parse().unwrap(),
        inputs: INPUTS.into(),
        stages,
    }
}

/// For each output, its values on 64 random rows of inputs.
fn outputs(circuit: &Circuit) -> Vec<u64> {
    assert_eq!(circuit.check(), Ok(()));
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let inputs: Vec<u64> = (0..circuit.inputs()).map(|_| rng.random()).collect();
    let dag = Dag::new(circuit).unwrap();
    let values = dag.layers().evaluate(&inputs);
    let outputs = dag.outputs().into_iter();
    outputs.map(|gate| values[gate as usize]).collect()
}

/// The formula gets 2^l + m − 1 wires, and the two parameters l and m.
fn assert_same_at_all_sizes(formula: fn(Array<Bit>, Size, Size)) {
    let on_inputs = |[l, m]: [Size; 2]| {
        let inputs = input_wires(INPUTS);
        // A circuit needs an output, even where the formula has none.
        output("first", inputs.at(0));
        formula(inputs.slice(0, Size::power(2, l) + m - 1), l, m);
    };
    let parameters = [("l", "n % 4"), ("m", "n // 4 - 1")];
    let schema = schema_of(vec![build_stage("test", "1", parameters, on_inputs)]);
    for l in 0..4 {
        for m in 0..6 {
            let expanded = schema.expand((4 * (m + 1) + l) as u64).unwrap();
            let known = build(INPUTS, |_| on_inputs([l.into(), m.into()]));
            assert_eq!(outputs(&expanded), outputs(&known), "l = {l}, m = {m}");
        }
    }
}

#[test]
fn views_of_an_array_are_the_same() {
    assert_same_at_all_sizes(|x, l, m| {
        let chunks = x.chunks(3 * Size::power(2, l / 2));
        output("chunks", chunks);
        output("columns", chunks.transposed().map(any));
        output("flat", chunks.map(|chunk| chunk.reversed()).flatten());
        output("joined", x.slice(l - m, m).then(x.map(|bit| !bit)));
        output("short", x.slice(1, m.min(1)).slice(-1, 3));
        output("shrinking", x.slice(0, 2 - m).map(|bit| !bit).slice(0, 3));
    });
}

#[test]
fn a_span_that_may_be_empty_settles_no_gate() {
    assert_same_at_all_sizes(|x, l, m| {
        output("all", all(each(0, m, |_| Bit::ZERO) + x));
        output("any", any(each(l, m, |_| Bit::ONE) + x.get(0)));
        output("lone", all(x.slice(0, m.min(1))));
    });
}

#[test]
fn thresholds_are_the_same() {
    assert_same_at_all_sizes(|x, l, m| {
        let len = x.len();
        output("fixed", at_least(m - l, x));
        output("every", Array::new(len + 3, |k| at_least(k - 1, x)));
        let of_prefix = |i, k| at_least(k, each(0, i, |j| x.at(j)) + each(l, m, |_| Bit::ONE));
        let of_prefixes = Array::new(len + 1, |i| Array::new(m, |k| of_prefix(i, k)));
        output("prefixes", of_prefixes);
        for base in [2, 3] {
            let digits = weighted(m - 1, base, |place| x.get(place));
            output(&format!("base-{base}"), at_least(len, digits));
        }
    });
}

#[test]
fn triangles_are_the_same() {
    assert_same_at_all_sizes(|x, _, m| {
        let len = x.len();
        let runs = Array::new(len, |i| {
            Array::between(len, 0, i, |j| all(each(j, i, |k| x.at(k))) ^ x.at(i))
        });
        output("runs", runs);
        output("negated", runs.map(|row| row.map(|bit| !bit)));
        let band = Array::new(len, |i| any(each(i, i + m, |j| x.get(j) & !x.at(i))));
        output("band", band);
    });
}

#[test]
fn a_port_that_is_too_short_reads_as_zeros_also_under_a_negation() {
    let first = build_stage("first", "1", [], |[]| output("x", input_wires(2)));
    let second = build_stage("second", "1", [("l", "L")], |[l]| {
        let longer: Array<Bit> = previous("x", &[l + 2]);
        output("negated", longer.map(|bit| !bit));
    });
    let expanded = schema_of(vec![first, second]).expand(4).unwrap();
    let inputs: BitVec = (0..INPUTS).map(|at| at != 1).collect();
    let readout = crate::evaluate(&expanded, &[inputs]).remove(0);
    let (_, negated) = readout.get("negated").unwrap();
    assert!(negated.iter().by_vals().eq([false, true, true, true]));
}
