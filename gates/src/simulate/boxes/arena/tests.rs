//! The check that workers keep out of each other's way, on workers that do and that do not.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::*;

/// Whether the check objects to two workers that do these things.
fn conflict(first: fn(View), second: fn(View)) -> bool {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    pool.unwrap().install(|| {
        let mut arena = Arena::new(1000).unwrap();
        let view = arena.view(InstructionSet::default());
        // SAFETY: the pool has one thread, so the workers run in turn and cannot race.
        let fork = || unsafe { view.fork(2, |number, view| [first, second][number](view)) };
        catch_unwind(AssertUnwindSafe(fork)).is_err()
    })
}

fn write_500_to_599(view: View) {
    view.copy(Row::splat(1), 500, 100);
}

#[test]
fn workers_may_write_side_by_side_and_read_the_same_words() {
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
fn every_way_to_touch_a_word_that_another_worker_writes_is_caught() {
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
        |view| view.fold(OUTSIDE, &[Link::And(INSIDE)], 800, 9),
        |view| view.fold(OUTSIDE, &[Link::or_product(OUTSIDE, INSIDE)], 800, 9),
        |view| view.fold(OUTSIDE, &[Link::Majority(OUTSIDE, INSIDE)], 800, 9),
        |view| _ = view.add([OUTSIDE, OUTSIDE, INSIDE], [800, 900], 9),
        |view| _ = view.add([Row::stored(700); 3], [800, 492], 9),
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
