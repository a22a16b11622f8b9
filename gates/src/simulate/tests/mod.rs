//! Both engines against the explicit DAG, wire by wire, on random circuits.
//!
//! The circuits of `samples` have every kind of rule on tiny boxes. Those made here from formulas
//! have long axes and the structure that the engines exploit.

mod bytes;
mod scans;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::boxes::{GateWidth, WorkSizes};
use super::{Engine, InstructionSet, Settings, Simulator};
use crate::formula::{
    Array, Bit, Index, Inputs, all, any, at_least, build, each, output, weighted,
};
use crate::samples::random_circuit;
use crate::{BitTable, Circuit, Dag, Span};

/// Rows of every density, so that long ANDs and ORs take both values.
fn random_inputs(width: usize, rows: usize, rng: &mut ChaCha8Rng) -> BitTable {
    let mut table = BitTable::new(width);
    let scale = [1.0, 1.0, 0.02][rng.random_range(0..3)];
    for _ in 0..rows {
        let density = scale * rng.random::<f64>();
        table.push(
            &(0..width)
                .map(|_| rng.random_bool(density))
                .collect::<super::BitVec>(),
        );
    }
    table
}

/// Compares each engine with the DAG, with each set of instructions. The box engine runs at both
/// widths, and also with tiny tiles and with all work divided among the threads.
fn compare(circuit: &Circuit, rows: usize, seed: u64) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let inputs = random_inputs(circuit.inputs() as usize, rows, rng);
    let dag = Dag::new(circuit).unwrap();
    let expected = dag.run(circuit, false, &inputs);
    let fine = |width: GateWidth, tile_gates: f64| WorkSizes {
        tile: tile_gates * width.bytes() as f64,
        stage: 0.0,
        circuit: 0.0,
        width: Some(width),
    };
    let on_bytes = WorkSizes {
        width: Some(GateWidth::Byte),
        ..WorkSizes::default()
    };
    let ways = [
        (Engine::Tape, WorkSizes::default()),
        (Engine::Interpreter, WorkSizes::default()),
        (Engine::Boxes, WorkSizes::default()),
        (Engine::Boxes, fine(GateWidth::Word, 1.0)),
        (
            Engine::Boxes,
            fine(GateWidth::Word, rng.random_range(2.0..200.0)),
        ),
        (Engine::Boxes, on_bytes),
        (
            Engine::Boxes,
            fine(GateWidth::Byte, rng.random_range(1.0..200.0)),
        ),
    ];
    // Bytes take a batch for every 8 rows, so they get just enough rows for a second batch. That has
    // one row, and so all its lanes agree.
    let few_inputs = random_inputs(inputs.width(), rows.min(9), rng);
    let few_expected = dag.run(circuit, false, &few_inputs);
    for instructions in InstructionSet::available() {
        for (engine, sizes) in ways {
            let settings = Settings {
                engine,
                instructions,
                ..Settings::default()
            };
            let simulator = Simulator::with_sizes(circuit, settings, sizes);
            let agrees = if sizes.width == Some(GateWidth::Byte) {
                simulator.run(&few_inputs).unwrap() == few_expected
            } else {
                simulator.run(&inputs).unwrap() == expected
            };
            assert!(agrees, "seed {seed}: {settings:?}, {sizes:?}");
            assert_eq!(simulator.take_warning(), None, "seed {seed}: {settings:?}");
        }
    }
}

fn on_threads(threads: usize, test: impl FnOnce() + Send) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(test);
}

type Cube = Array<Array<Array<Bit>>>;

/// A cube of gates over two others, all with the same sides.
fn layer(x: Cube, y: Cube, rng: &mut ChaCha8Rng) -> Cube {
    let sides = [x.len(), x.at(0).len(), x.at(0).at(0).len()];
    let axis = rng.random_range(0..3);
    let form = rng.random_range(0..13);
    let other = (axis + rng.random_range(1..3)) % 3;
    let len = sides[axis];
    let size = rng.random_range(2..12);
    let shift = rng.random_range(-9..=9);
    let gate: fn(Inputs) -> Bit = *[any, all].choose(rng).unwrap();
    let element = |at: [Index; 3]| {
        let moved = |cube: Cube, changes: &[(usize, Index)]| {
            let mut at = at;
            changes.iter().for_each(|&(axis, to)| at[axis] = to);
            cube.get(at[0]).get(at[1]).get(at[2])
        };
        let (i, k) = (at[axis], at[other]);
        let a = |j: Index| moved(x, &[(axis, j)]);
        let b = |j: Index| moved(y, &[(axis, j)]);
        let choice = |j: Index| moved(y, &[(other, j), (3 - axis - other, 0.into())]);

        let short = |j: Index| moved(x, &[(axis, j), (other, 0.into())]);
        match form {
            0 => a(i) ^ b(i + shift),
            1 => gate(each(0, i + 1, a)),
            2 => gate(each(i + 1, len, a) + b(i)),
            3 => any(each(0, len.min(20), |j| choice(j) & a(j))),
            4 => at_least(k, each(0, i, short)),
            5 => at_least(k + 1, each(0, len.min(15), |j| short(j) & choice(j))),
            6 => at_least(2, [a(i / size), b(i % size), !a(-i + (len - 1))]),
            7 => at_least(9, weighted(3, size % 2 + 2, |j| [a(i + j), !b(i * 2 + j)])),
            8 => any(each(0, size, |j| b(j) & !a(i - j) & a(i))),
            9 if len.value() < 40 => any(each(0, i + 1, |j| all(each(j + 1, i + 1, a) + b(j)))),
            10 => i.digit(2, k).above(0).pick(a(i) & b(i), !b(i + shift)) | a(i + 1),
            11 => at_least(size, each(0, i, a) + each(i + 1, len, |j| !b(j))),
            _ => i.below(k + shift).pick(a(i) & b(i), a(i)) | !b(i - 1),
        }
    };
    Array::new(sides[0], |i| {
        Array::new(sides[1], |j| Array::new(sides[2], |k| element([i, j, k])))
    })
}

fn structured_circuit(seed: u64) -> Circuit {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let shapes = [
        [2, 9, 21],
        [3, 35, 4],
        [17, 2, 10],
        [8, 8, 8],
        [1, 2, 600],
        [70, 1, 3],
    ];
    let [a, b, c] = *shapes.choose(rng).unwrap();
    build(a * b * c, |x| {
        let mut cubes = vec![x.chunks(c).chunks(b)];
        for number in (0..6).rev() {
            let cube = layer(cubes[cubes.len() - 1], *cubes.choose(rng).unwrap(), rng);
            cubes.push(cube);
            // A layer that is no output can be moved into its readers, or stored in tiles.
            if number == 0 || rng.random_bool(0.3) {
                output(&format!("layer {number}"), cube);
            }
        }
    })
}

fn compare_random_circuits(seeds: Range<u64>) {
    on_threads(3, || {
        for seed in seeds {
            compare(&random_circuit(seed), 64, seed);
        }
    });
}

#[test]
fn every_kind_of_rule_gives_the_explicit_values() {
    compare_random_circuits(0..150);
}

#[test]
#[ignore = "slow: 350 more circuits"]
fn many_more_random_circuits_give_the_explicit_values() {
    compare_random_circuits(150..500);
}

/// The expander keeps what the builder folds away, such as axes of length 1 and unused indices.
#[test]
fn expanded_schemas_give_the_explicit_values() {
    for seed in 0..40 {
        let circuit = crate::schema::tests::random::schema(seed).expand(4);
        let mut circuit = circuit.unwrap().probed_everywhere();
        circuit.outputs.append(&mut circuit.probes);
        compare(&circuit, 16, seed);
    }
}

/// Compares the circuits with these numbers on 1, 2 and 5 threads, with other seeds for each.
fn compare_structured_circuits(numbers: Range<u64>) {
    for threads in [1, 2, 5] {
        on_threads(threads, || {
            for seed in numbers.clone().map(|number| 100 * threads as u64 + number) {
                compare(&structured_circuit(seed), 1 + seed as usize * 29 % 80, seed);
            }
        });
    }
}

#[test]
fn structured_circuits_give_the_explicit_values() {
    compare_structured_circuits(1..6);
}

#[test]
#[ignore = "slow: 69 more circuits, some with a million wires"]
fn many_more_structured_circuits_give_the_explicit_values() {
    compare_structured_circuits(0..1);
    compare_structured_circuits(6..28);
}

/// The binary digits of the number of 1s in each row, by way of its unary form. A `flaw` of 1 to 4
/// makes some of them other functions, which look much the same.
fn counting_circuit(len: i64, flaw: i64) -> Circuit {
    let off = |which: i64| i64::from(flaw == which);
    build(12 * len, |x| {
        let rows = x.chunks(len);
        let digits = Array::new(11, |r| {
            let row = rows.at(r);
            let half = len / 2;
            let reached = Array::new(half, |k| at_least((k + 1) * 2, row));
            let filled = reached.each(|bit| !bit).times(2) + rows.at(r + off(1));
            let lowest = at_least(2 * half + 1 - off(2), filled);
            let middle = Array::new(len.ilog2() as i64 - 1, |place| {
                let on = |value: Index| value.digit(2, place).above(0);
                let turn = |from, to, bit, otherwise| {
                    on(to).pick(on(from).pick(otherwise, bit), otherwise)
                };
                let ups = each(0, half, |k| turn(k, k + 1, reached.at(k), Bit::ZERO));
                let downs = each(0, half, |k| turn(k + 1, k, !reached.at(k), Bit::ONE));
                at_least(half + 1 + off(3), ups + downs)
            });
            let highest = !reached.get((1 << (len.ilog2() - 1)) - 1 - off(4));
            Array::from([lowest]).then(middle).then([highest].into())
        });
        output("digits", digits);
    })
}

#[test]
fn only_true_digits_of_a_count_are_read_from_the_counter() {
    for len in [3, 4, 7, 12, 31, 40] {
        for flaw in 0..5 {
            compare(&counting_circuit(len, flaw), 200, (5 * len + flaw) as u64);
        }
        // The inputs, the digits and the port: no unary count is left.
        let simulator = Simulator::new(&counting_circuit(len, 0), Settings::default());
        assert_eq!(simulator.plan.nodes.len(), 3, "{len}");
    }
}

/// The lowest three digits of the number of 1s in each row, by way of the remainder modulo 8. A
/// `flaw` of 1 to 4 makes some of them other functions.
fn two_stage_counter(len: i64, flaw: i64) -> Circuit {
    let off = |which: i64| i64::from(flaw == which);
    build(6 * len, |x| {
        let rows = x.chunks(len);
        let digits = Array::new(5, |r| {
            let eights = Array::new(len / 8, |k| at_least((k + 1) * 8 + off(1), rows.at(r)));
            let filled = eights.each(|bit| !bit).times(8) + rows.at(r + off(2));
            let full = 8 * eights.len();
            let twos = Array::new(3, |k| at_least((k + 1) * 2 + full, filled.clone()));
            let lowest = at_least(full + 7 + off(3), filled + twos.each(|bit| !bit).times(2));
            let middle = at_least(2, [twos.at(0), !twos.at(1), twos.at(2)]);
            Array::from([lowest, middle, twos.at(1 + off(4))])
        });
        output("digits", digits);
    })
}

#[test]
fn digits_are_found_behind_a_remainder() {
    for len in [17, 40] {
        for flaw in 0..5 {
            compare(&two_stage_counter(len, flaw), 200, (5 * len + flaw) as u64);
        }
        let simulator = Simulator::new(&two_stage_counter(len, 0), Settings::default());
        let nodes = simulator.plan.nodes.iter();
        let counts =
            nodes.filter(|node| matches!(node.operation, super::plan::Operation::Count(_)));
        assert_eq!(counts.count(), 1, "{len}");
    }
}

#[test]
fn rows_keep_their_order_across_batches() {
    let circuit = build(70, |x| output("count", Array::new(70, |k| at_least(k, x))));
    for rows in [0, 1, 64, 65, 512, 513, 1025, 4200] {
        compare(&circuit, rows, rows as u64);
    }
}

/// From place 63 on, the value of a binary place is too large for an index.
#[test]
fn digits_at_very_high_places_give_the_explicit_values() {
    let circuit = build(40, |x| {
        let gate = |i: Index, place: Index| {
            let is_set = (i - 20).digit(2, place).above(0);
            is_set.pick(x.at(i), !x.at(i)) | x.at(0)
        };
        output(
            "gates",
            Array::new(70, |place| Array::new(40, |i| gate(i, place))),
        );
    });
    compare(&circuit, 9, 0);
}

#[test]
fn the_tape_takes_over_once_it_pays() {
    let simulator = Simulator::new(&structured_circuit(1), Settings::default());
    let inputs = random_inputs(simulator.inputs(), 64, &mut ChaCha8Rng::seed_from_u64(1));
    let first = simulator.run(&inputs).unwrap();
    assert_eq!(simulator.tape_len(), None);
    while simulator.tape_len().is_none() {
        assert_eq!(simulator.run(&inputs).unwrap(), first);
    }
}

#[test]
fn no_tape_is_made_that_would_pass_the_limit_on_memory() {
    let circuit = structured_circuit(1);
    let unlimited = Simulator::new(&circuit, Settings::default());
    let memory = Some(unlimited.memory(1 << 30) - 1);
    let limited = Simulator::new(
        &circuit,
        Settings {
            memory,
            ..Settings::default()
        },
    );
    assert!(unlimited.tape_for(1 << 30).is_some() && limited.tape_for(1 << 30).is_none());
}

#[test]
fn a_run_can_be_stopped_and_the_next_is_right() {
    let circuit = structured_circuit(2);
    let inputs = random_inputs(
        circuit.inputs() as usize,
        64,
        &mut ChaCha8Rng::seed_from_u64(2),
    );
    let expected = Dag::new(&circuit).unwrap().run(&circuit, false, &inputs);
    for (engine, polls) in [(Engine::Boxes, 3), (Engine::Tape, 0)] {
        let settings = Settings {
            engine,
            ..Settings::default()
        };
        let simulator = Simulator::new(&circuit, settings);
        let calls = AtomicUsize::new(0);
        // It says "stop" only once.
        let stopped = simulator.run_until(&inputs, &|| calls.fetch_add(1, Relaxed) == polls);
        assert_eq!(stopped.unwrap_err().kind(), std::io::ErrorKind::Interrupted);
        assert_eq!(simulator.run(&inputs).unwrap(), expected);
    }
}

#[test]
fn a_large_family_is_never_stored_whole() {
    let n = 1 << 14;
    let circuit = build(2 * n, |x| {
        let pair = |i: Index, j: Index| at_least(2, [x.at(i), x.at(j + n), x.at(j)]);
        output("rows", Array::new(n, |i| all(each(0, n, |j| pair(i, j)))));
    });
    on_threads(2, || {
        assert!(Simulator::new(&circuit, Settings::default()).memory(64) < 64 << 20)
    });
}

#[test]
fn a_circuit_beyond_all_memory_has_an_estimate() {
    let n = 1 << 40;
    let circuit = build(n, |x| {
        let pairs = Array::new(n, |i| Array::new(n, |j| x.at(i) | x.at(j)));
        output(
            "any",
            any(each(0, n, |i| each(0, n, |j| pairs.at(i).at(j)))),
        );
    });
    let simulator = Simulator::new(&circuit, Settings::default());
    assert_eq!(simulator.memory(1), u64::MAX);
    assert!(simulator.seconds(1) > 1e12);
    assert!(simulator.run(&BitTable::new(n as usize)).is_err());
}

#[test]
fn a_gate_with_too_many_wires_to_count_is_refused() {
    let mut circuit = build(3, |x| output("most", at_least(2, x)));
    let heavy = Span {
        len: 40.into(),
        weight: 2,
    };
    circuit.families[3].rules[0]
        .spans
        .extend([heavy.clone(), heavy]);
    assert_eq!(circuit.check(), Ok(()));
    assert!(
        Simulator::new(&circuit, Settings::default())
            .run(&BitTable::zeros(3, 1))
            .is_err()
    );
}
