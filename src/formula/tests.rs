//! The public language against plain integers, and the messages for its misuse.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::arithmetic::{add, compact, count, equal, greater, sort, subtract, sum};
use super::*;

/// For each input, read as a number, the value of each output port.
fn table(circuit: &Circuit) -> Vec<Vec<u32>> {
    let width = circuit.inputs();
    let row = |x: u32| (0..width).map(|at| x >> at & 1 == 1).collect::<Vec<_>>();
    let rows: Vec<_> = (0..1 << width).map(row).collect();
    let ports = |bits: Vec<bool>| {
        let mut bits = bits.into_iter().map(u32::from);
        let port = |(_, len)| (0..len).zip(&mut bits).map(|(at, bit)| bit << at).sum();
        circuit.outputs().map(port).collect()
    };
    circuit
        .evaluate(&rows)
        .unwrap()
        .into_iter()
        .map(ports)
        .collect()
}

#[test]
fn the_arithmetic_is_that_of_integers() {
    for width in [1, 4] {
        let circuit = build(
            "all",
            [("a", width), ("b", width), ("c", width)],
            |[a, b, c]| {
                let numbers = a.then(b).then(c).chunks(width);
                output("count", count(a));
                output("add", add(a, b));
                output("subtract", subtract(a, b));
                output("sum", sum(numbers));
                output("alone", sum(numbers.slice(0, 1)));
                output("greater", greater(a, b));
                output("equal", equal(a, b));
                output("median", sort(numbers).at(1));
                output("least", sort(numbers.slice(0, 1)));
                let (plus, minus) = compact(a);
                output("plus", plus);
                output("minus", minus);
            },
        );
        for (x, found) in (0u32..).zip(table(&circuit.unwrap())) {
            let mask = (1 << width) - 1;
            let [a, b, c] = [0, 1, 2].map(|at| x >> (at * width) & mask);
            let expected = [
                a.count_ones(),
                (a + b) & mask,
                a.wrapping_sub(b) & mask,
                (a + b + c) & mask,
                a,
                (a > b).into(),
                (a == b).into(),
                c.clamp(a.min(b), a.max(b)),
                a,
                // The compact digits of a are those of (3a − a)/2, subtracted bit by bit.
                ((3 * a) & !a) >> 1,
                (a & !(3 * a)) >> 1,
            ];
            assert_eq!(found, expected, "{a} {b} {c}");
        }
    }
}

#[test]
fn indices_tests_and_thresholds_mean_what_they_say() {
    const ALL_SIX: u32 = 0b111111;
    let circuit = build("language", [("x", 6)], |[x]| {
        let row = |element: &dyn Fn(Index) -> Bit| Array::new(6, element);
        output("rotated", row(&|i| x.at((i - 1) % 6)));
        output("shifted", x.slice(-2, 6));
        output(
            "spread",
            row(&|i| i.below(4).pick(x.at(i / 2), true.into())),
        );
        output("odd", row(&|i| i.digit(2, 0).at_least(1).into()));
        output("second", row(&|i| at_least(2, each(0, i + 1, |j| x.at(j)))));
        output("above", at_least(23, weighted(6, 2, |i| x.at(i))));
        output("gray", row(&|i| x.at(i) ^ x.at(i + 1)));
        output("ends", any([all(x), !any(x)]));
    });
    for (x, found) in (0u32..).zip(table(&circuit.unwrap())) {
        let without_first_one = x & x.wrapping_sub(1);
        let expected = [
            (x << 1 | x >> 5) & ALL_SIX,
            x << 2 & ALL_SIX,
            0b110000 + 0b11 * (x & 1) + 0b1100 * (x >> 1 & 1),
            0b101010,
            (without_first_one | without_first_one.wrapping_neg()) & ALL_SIX,
            (x >= 23).into(),
            x ^ x >> 1,
            (x == 0 || x == ALL_SIX).into(),
        ];
        assert_eq!(found, expected, "{x}");
    }
}

/// The message with which building a formula on 8 inputs fails or panics.
fn refusal(formula: impl FnOnce(Array<Bit>)) -> String {
    let attempt = || {
        build("bad", [("x", 8)], |[x]| formula(x))
            .unwrap_err()
            .to_string()
    };
    catch_unwind(AssertUnwindSafe(attempt)).unwrap_or_else(|panic| match panic.downcast() {
        Ok(message) => *message,
        Err(panic) => panic.downcast_ref::<&str>().unwrap().to_string(),
    })
}

#[test]
fn what_is_kept_past_its_build_is_refused() {
    let mut kept = None;
    let first = build("first", [("x", 8)], |[x]| {
        let wires = Array::new(8, |i| {
            kept = Some((x, x.at(3), i, Inputs::from(x)));
            x.at(i)
        });
        output("y", wires);
    });
    first.unwrap();
    let (array, bit, index, inputs) = kept.unwrap();
    for message in [
        refusal(|_| output("y", array)),
        refusal(|x| output("y", x.at(0) & bit)),
        refusal(|x| output("y", x.at(index))),
        refusal(|_| output("y", any(inputs))),
        refusal(|x| drop(build("inner", [("x", 8)], |_| output("y", x)))),
    ] {
        assert!(message.contains("was used in another"), "{message}");
    }
    // The panics above have left no builder behind.
    let panic = catch_unwind(|| !bit).unwrap_err();
    assert!(
        panic
            .downcast_ref::<&str>()
            .unwrap()
            .contains("outside `build`")
    );
}

#[test]
fn other_misuse_is_named() {
    fn row(element: impl FnOnce(Index) -> Bit) {
        output("y", Array::new(8, element));
    }
    type Formula = fn(Array<Bit>);
    let cases: [(Formula, &str); 14] = [
        (|_| {}, "no output"),
        (|x| output("=y", x), "is no name"),
        (
            |x| ["y", "y"].into_iter().for_each(|name| output(name, x)),
            "twice",
        ),
        (|x| output("y", x.slice(0, -1)), "not -1"),
        (|x| output("y", x.chunks(0)), "positive size"),
        (|x| output("y", add(x, x.slice(0, 9))), "8 and of 9 bits"),
        (
            |x| output("y", sum(x.chunks(4).slice(0, 0))),
            "at least one",
        ),
        (|x| row(|i| x.at(i / 0)), "divided by 0"),
        (
            |x| row(|i| at_least(2, each(3, i, |j| x.at(j)))),
            "before its start",
        ),
        (|x| row(|i| any(each(0, i / 2, |j| x.at(j)))), "not affine"),
        (
            |x| row(|i| any(each(0, i, |j| each(0, i, |k| x.at(j + k))))),
            "varying length",
        ),
        (
            |x| output("y", any(each(0, 8, |i| each(0, i, |j| x.at(j))))),
            "enclosing `each`",
        ),
        (
            |x| output("y", any(weighted(64, 2, |i| x.at(i)))),
            "weights up to",
        ),
        (
            |x| {
                let mut kept = Index::from(0);
                Array::new(8, |i| x.at(std::mem::replace(&mut kept, i)));
                output("y", x.at(kept));
            },
            "kept past the closure",
        ),
    ];
    for (formula, cause) in cases {
        let message = refusal(formula);
        assert!(message.contains(cause), "{cause}: {message}");
    }
    assert!(build("none", [("x", 0)], |[x]| output("y", x)).is_err());
}
