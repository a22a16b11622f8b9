//! The passes against single gates, and the check that workers keep out of each other's way.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

/// Whether the check objects to two workers that do these things.
fn conflict(first: fn(View), second: fn(View)) -> bool {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.unwrap().install(|| {
        let mut arena = Arena::new(1000).unwrap();
        let view = arena.view(InstructionSet::default(), GateWidth::Byte);
        // SAFETY: the pool has one thread, so the workers run in turn and cannot race.
        let fork = || unsafe { view.fork(2, |number, view| [first, second][number](view)) };
        catch_unwind(AssertUnwindSafe(fork)).is_err()
    })
}

fn write_500_to_599(view: View) {
    view.copy(Row::splat(1), 500, 100);
}

#[test]
fn workers_may_write_side_by_side_and_read_the_same_gates() {
    assert!(!conflict(write_500_to_599, |view| view.set(499, 1)));
    assert!(!conflict(write_500_to_599, |view| view.copy(
        Row::splat(1),
        600,
        100
    )));
    assert!(!conflict(
        |view| view.set(501, 1),
        |view| view.gather(500, 2, 0, 700, 9)
    ));
}

#[test]
fn every_way_to_touch_a_gate_that_another_worker_writes_is_caught() {
    const OUTSIDE: Row = Row::splat(0);
    const INSIDE: Row = Row {
        address: 599,
        keep: !0,
        flip: 0,
    };
    let accesses: [fn(View); 11] = [
        |view| view.set(599, 1),
        |view| _ = view.get(500),
        |view| view.gather(700, -101, 0, 800, 2),
        |view| view.gather(0, 1, 0, 492, 9),
        |view| view.copy(INSIDE, 800, 9),
        |view| view.copy(OUTSIDE, 492, 9),
        |view| view.fold(&OUTSIDE, &[Link::And(INSIDE)], 800, 9),
        |view| view.fold(&OUTSIDE, &[Link::or_product(OUTSIDE, INSIDE)], 800, 9),
        |view| view.fold(&OUTSIDE, &[Link::Majority(OUTSIDE, INSIDE)], 800, 9),
        |view| _ = view.add(&[OUTSIDE, OUTSIDE, INSIDE], [800, 900], 9),
        |view| _ = view.add(&[Row::stored(700); 3], [800, 492], 9),
    ];
    for (number, access) in accesses.into_iter().enumerate() {
        assert!(conflict(write_500_to_599, access), "{number}");
        assert!(conflict(access, write_500_to_599), "{number}");
    }
}

#[test]
fn a_worker_answers_for_its_own_workers() {
    assert!(conflict(write_500_to_599, |view| {
        // SAFETY: `conflict` runs this in a pool of one thread.
        unsafe { view.fork(2, |number, view| view.set(599 + number, 1)) }
    }));
}

/// The distance between the rows of [`check_passes`]. It lines up with no vector.
const APART: usize = 1208;

/// Runs each kind of pass on random rows of `len` bytes, and compares its gates one by one. The gates
/// on both sides of a result must stay as they were.
fn check_passes(view: View, len: usize, rng: &mut ChaCha8Rng) {
    let size = view.width().bytes();
    let [a, b, c, sum, carry] = [1, 2, 3, 4, 5].map(|number| number * APART);
    let gates = || (0..len).step_by(size);
    for row in [a, b, c, sum, carry] {
        for at in (row - size..=row + len).step_by(size) {
            view.set(at, rng.random());
        }
    }
    let borders = || [sum - size, sum + len, carry - size, carry + len].map(|at| view.get(at));
    let borders_before = borders();
    let values = |row: Row| -> Vec<u64> {
        let value = |at| view.get(row.address + at) & row.keep ^ row.flip;
        gates().map(value).collect()
    };

    let mask = view.get(a - size);
    let negated = Row {
        flip: !0,
        ..Row::stored(b)
    };
    let rows = [Row::stored(a).masked(mask), negated, Row::stored(c)];
    let [x, y, z] = rows.map(values);
    let expect = |gate: &dyn Fn(u64, u64, u64) -> u64| -> Vec<u64> {
        (0..x.len()).map(|at| gate(x[at], y[at], z[at])).collect()
    };
    let fold = |link: Link| {
        view.fold(&rows[2], &[link], sum, len);
        values(Row::stored(sum))
    };
    let [masked, negated, _] = rows;
    assert_eq!(fold(Link::Or(masked)), expect(&|x, _, z| z | x));
    assert_eq!(fold(Link::And(negated)), expect(&|_, y, z| z & y));
    assert_eq!(
        fold(Link::or_product(masked, negated)),
        expect(&|x, y, z| z | x & y)
    );
    assert_eq!(fold(Link::majority(masked, negated)), expect(&majority));
    let with_word = Link::majority(negated, Row::splat(mask));
    assert_eq!(fold(with_word), expect(&|_, y, z| majority(y, z, mask)));

    // An adder may overwrite one of its rows.
    view.copy(rows[2], sum, len);
    let added = view.add(&[masked, negated, Row::stored(sum)], [sum, carry], len);
    assert_eq!(
        added.map(values),
        [expect(&|x, y, z| x ^ y ^ z), expect(&majority)]
    );

    view.gather(b + len - size, -(size as i64), !0, sum, len);
    assert!(values(Row::stored(sum)).iter().eq(y.iter().rev()));
    assert_eq!(borders(), borders_before);
}

/// The lengths reach past two of the largest blocks of AVX-512, so that every kind of end occurs.
#[test]
fn passes_are_right_at_every_length_and_stay_within_their_rows() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut arena = Arena::new(6 * APART).unwrap();
    for instructions in InstructionSet::available() {
        for width in [GateWidth::Byte, GateWidth::Word] {
            let lengths = (1..140).chain((140..1100).step_by(13));
            for len in lengths.filter(|len| len % width.bytes() == 0) {
                check_passes(arena.view(instructions, width), len, rng);
            }
        }
    }
}
