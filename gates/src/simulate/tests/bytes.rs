//! When the box engine gives each gate a byte, and what it does only then.

use super::*;

/// A circuit that is large enough for bytes.
fn large_circuit() -> Circuit {
    let n = 1 << 13;
    build(2 * n, |x| {
        let pairs = Array::new(n, |i| Array::new(n, |j| x.at(i) | x.at(j + n)));
        output("pairs", pairs);
    })
}

#[test]
fn a_few_rows_of_a_large_circuit_get_bytes() {
    let simulator = Simulator::new(&large_circuit(), Settings::default());
    let filled = [1, 8, 9, 16, 17, 65].map(|rows| simulator.rows_at_same_cost(rows));
    assert_eq!(filled, [8, 8, 16, 16, 64, 128]);
    let memory = [16, 17].map(|rows| simulator.memory(rows));
    assert!(3 * memory[0] < memory[1], "{memory:?}");
    assert!(2.0 * simulator.seconds(8) < simulator.seconds(64));

    let small = Simulator::new(&structured_circuit(1), Settings::default());
    assert_eq!(small.rows_at_same_cost(1), 64);
}

#[test]
fn bytes_stand_in_for_words_that_would_pass_the_limit_on_memory() {
    let circuit = build(300, |x| {
        output("pairs", x.map(|a| x.map(|b| a | !b)));
    });
    on_threads(1, || {
        let limit = Simulator::new(&circuit, Settings::default()).memory(64) - 1;
        let settings = Settings {
            engine: Engine::Boxes,
            memory: Some(limit),
            ..Settings::default()
        };
        let simulator = Simulator::new(&circuit, settings);
        assert_eq!(simulator.rows_at_same_cost(20), 24);
        assert!(simulator.memory(20) <= limit);

        let inputs = random_inputs(300, 20, &mut ChaCha8Rng::seed_from_u64(3));
        let expected = Dag::new(&circuit).unwrap().run(&circuit, false, &inputs);
        assert_eq!(simulator.run(&inputs).unwrap(), expected);
    });
}

/// Each output reads one square along both its axes, so one of the reads goes across the way in which
/// the square is stored. Its side is no multiple of the 8 steps of a panel.
#[test]
fn a_square_is_read_across_and_backwards() {
    let side = 43;
    let circuit = build(side * side, |x| {
        let square = x.chunks(side);
        let over = |gate: &dyn Fn(Index, Index) -> Bit| {
            Array::new(side, |i| Array::new(side, |j| gate(i, j)))
        };
        let at = |i: Index, j: Index| square.at(i).at(j);
        let back = |i: Index| -i + (side - 1);
        output("mirrored", over(&|i, j| at(i, j) | !at(j, i)));
        output("turned", over(&|i, j| at(i, j) | at(j, back(i))));
        output(
            "both",
            over(&|i, j| at_least(2, [at(i, j), at(j, i), at(back(j), i)])),
        );
        output(
            "rows",
            Array::new(side, |i| {
                at_least(9, each(0, side, |j| at(i, j) & at(j, i)))
            }),
        );
    });
    on_threads(2, || compare(&circuit, 9, 0));
}
