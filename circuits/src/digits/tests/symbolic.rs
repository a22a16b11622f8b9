//! On sizes without values a generator takes its general branch, which must be right at every
//! size. Known sizes never reach that branch where they are small, so it is tried there.

use britton_gates::Circuit;
use britton_gates::formula::{Size, build_stage, input_wires};
use britton_gates::schema::Schema;

use super::*;
use crate::digits::compaction::compact;
use crate::digits::comparison::no_less_short;

/// Digits that are enough for the operands at every size that is tried.
const INPUT_DIGITS: i64 = 128;

/// Applies the arithmetic blocks to `count` numbers of `width` digits, and to one of `short` digits.
fn output_results(base: i64, count: Size, width: Size, short: Size) {
    let digits = input_wires(INPUT_DIGITS * (base - 1)).chunks(base - 1);
    let numbers = Array::new(count + 1, |i| Number::of_wires(digits.slice(i * 11, width)));
    let (a, b) = (numbers.at(0), numbers.at(1));
    let order = Order::of(a, b);
    let ones = super::count(a.0.into(), width * (base - 1), base);
    let results = [
        add(a, b),
        subtract(a, b),
        add_short(a, b.low(short)),
        subtract_short(a, b.low(short)),
        add_many(numbers.slice(0, count)).total(),
        compact(a.low(width + 1)).minus(),
        ones.low(width + 1),
        truth(base, order.more),
        truth(base, order.less),
        truth(base, no_less(a, b)),
        truth(base, equal(a, b)),
        truth(base, no_less_short(a.low(short), b.low(short))),
    ];
    for (at, result) in results.into_iter().enumerate() {
        output(&format!("result-{at}"), result.wires());
    }
}

/// The outputs on rows of random digits.
fn results(circuit: &Circuit, base: i64) -> Vec<BitVec> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let row = |_| {
        let digits = (0..INPUT_DIGITS).map(|_| rng.random_range(0..base));
        let in_unary = |digit| (0..base - 1).map(move |wire| digit > wire);
        digits.flat_map(in_unary).collect()
    };
    let rows: Vec<BitVec> = (0..64).map(row).collect();
    let readouts = britton_gates::evaluate(circuit, &rows);
    let wires = readouts.iter().flat_map(|readout| {
        let ports = circuit.outputs().iter();
        ports.map(|port| readout.get(&port.name).unwrap().1.to_bitvec())
    });
    wires.collect()
}

#[test]
fn the_general_branches_agree_with_the_shortcuts_at_small_sizes() {
    for base in [2, 3, 4] {
        // By their form the count and the width are large, whatever their values are.
        let formula = |[l, m]: [Size; 2]| {
            let size = Size::power(2, l) + m;
            output_results(base, size, size, m);
        };
        let parameters = [("l", "(n - 1) // 4"), ("m", "(n - 1) % 4")];
        let schema = Schema {
            circuit: "test".to_owned(),
            group: None,
            block: None,
            logarithm: "len(n - 1)".parse().unwrap(),
            inputs: (INPUT_DIGITS * (base - 1)).into(),
            stages: vec![build_stage("test", "1", parameters, formula)],
        };
        for (l, m) in [(0, 0), (1, 0), (0, 2), (0, 3), (1, 3), (2, 3), (3, 1)] {
            let expanded = schema.expand((4 * l + m + 1) as u64).unwrap();
            let known = build(INPUT_DIGITS * (base - 1), |_| formula([l.into(), m.into()]));
            let is_same = results(&expanded, base) == results(&known, base);
            assert!(is_same, "l = {l} and m = {m} in base {base}");
        }
    }
}
