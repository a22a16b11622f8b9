//! Every building block can be listed, measured, dumped and run on typed numbers.

use crate::common::{Dump, assert_refused, attempt, measure, output};

#[test]
fn a_message_quotes_what_was_typed_even_if_it_is_the_name_of_a_setting() {
    for name in ["force", "nodes", "memory"] {
        assert_refused("run --block count", &[name], &format!("found `{name}`"));
    }
}

#[test]
fn results_are_those_of_integer_arithmetic() {
    for (line, result) in [
        ("iterated-addition 13 29 7", "sum\t49\n"),
        (
            "iterated-addition -g G(1,5) -n 8 0,-13,2^70",
            "sum\t1180591620717411303411\n",
        ),
        ("sort 13 -29 7 0 13", "sorted\t-29 0 7 13 13\n"),
        ("count --explicit 1 0 1 1", "count\t3\n"),
        ("compact 7", "digits\t1 0 0 -1\n"),
        (
            "compare 2^(2^80) 2^(2^80)-1",
            "less\tno\nequal\tno\ngreater\tyes\n",
        ),
        ("addition 2^(2^80) 2^(2^80) -1", "sum\t(2^(2^80 + 1) - 1)\n"),
    ] {
        let printed = output(&format!("run --block {line}"), &[]);
        assert!(printed.starts_with(result), "{line}: {printed}");
    }
}

#[test]
fn the_compact_digits_of_187_in_base_3_have_its_value() {
    let printed = output("run --block compact -g G(1,3) 187", &[]);
    let digits = printed
        .split_whitespace()
        .skip(1)
        .map(|x| x.parse::<i64>().unwrap());
    assert_eq!(digits.fold(0, |value, digit| 3 * value + digit), 187);
}

#[test]
fn the_trace_of_compact_follows_the_formulas() {
    for (q, value) in [(2i64, 187), (3, 187), (3, 5800), (5, 3119), (10, 979_129)] {
        let run = attempt(
            &format!("run --block compact -g G(1,{q}) --trace {value}"),
            &[],
        );
        // Each row is turned to have its lowest place first, and filled with zeros.
        let row = |text: &str, name: &str| {
            let line = text
                .lines()
                .find_map(|line| line.strip_prefix(name))
                .unwrap();
            let digits = line.split_whitespace().rev().map(|x| x.parse().unwrap());
            digits.chain([0; 20]).take(20).collect::<Vec<i64>>()
        };
        let [a, e, b, f] = ["a_i", "e_i", "b_i", "f_i"].map(|name| row(&run.stderr, name));
        let result = row(&run.stdout, "digits");
        assert_eq!(a.iter().rev().fold(0, |sum, digit| sum * q + digit), value);
        for i in 0..19 {
            let starts = |j: usize| a[j] == q - 1 && a[j - 1] > 0;
            let goes_on = |k: usize| a[k] == q - 1 || a[k + 1] == q - 1;
            let e_i = (1..=i).any(|j| starts(j) && (j..i).all(goes_on));
            let f_i = i > 0 && (i..20).any(|j| b[j] < 0 && (i - 1..j).all(|l| b[l] > 0));
            assert_eq!(
                (e[i], f[i]),
                (e_i.into(), f_i.into()),
                "{value} in base {q}, place {i}"
            );
            assert_eq!(b[i], a[i] + e[i] - q * e[i + 1]);
            assert_eq!(result[i], b[i] + f[i] - q * f[i + 1]);
        }
    }
    for (q, has_f) in [(2, false), (-3, true)] {
        let paths = output(
            &format!("measure --block compact -n 8 -g G(1,{q}) --by path"),
            &[],
        );
        assert_eq!(
            (paths.contains("compact/e "), paths.contains("compact/f ")),
            (true, has_f)
        );
    }
    assert_refused("run --block sort --trace 2 1", &[], "no stages");
}

#[test]
fn every_listed_block_runs_on_its_example_and_is_dumped_as_measured() {
    let list = output("blocks", &[]);
    for name in ["iterated-addition", "sort", "compact", "update-nodes"] {
        assert!(
            list.lines()
                .any(|line| line.split(' ').next() == Some(name))
        );
    }
    assert!(list.contains("(Theorem 9, AC0)") && list.contains("(Lemma 19, TC0)"));
    for line in list.lines() {
        let (name, _) = line.split_once(' ').unwrap();
        let (_, example) = line.split_once("; try ").unwrap();
        assert!(output(&format!("run --block {name} {example}"), &[]).contains('\t'));
    }
    for name in ["sort", "update-nodes"] {
        let options = format!("--block {name} -n 2");
        assert_eq!(
            measure(&options)[0]["gates"],
            Dump::of(&options).gates.len()
        );
    }
}

#[test]
fn depth_does_not_grow_with_size() {
    for name in ["iterated-addition", "sort", "compact", "update-nodes"] {
        let rows = measure(&format!("--block {name} -n 4096,65536"));
        assert_eq!(rows[0]["depth"], rows[1]["depth"], "{name}");
    }
}

#[test]
fn bad_operands_are_refused() {
    assert_refused("run --block sum 1", &[], "britton blocks");
    assert_refused("run --block sort 1 a", &[], "number 2");
    assert_refused("run --block sort 1 x", &[], "expected a number");
    assert_refused("measure --block sort -n 2 --towers 4", &[], "--towers");
    assert_refused("reduce --gates -g BS(2,4) --block sort a", &[], "block");
    let window = "compile --block sort -n 1048576 --force --shard 1/100000000000000000000 -o -";
    assert_refused(window, &[], "inputs and outputs");
    assert_refused("run --block compact 1 2", &[], "1 number");
    assert_refused("run --block count 1 2", &[], "0 or 1");
    assert_refused("run --block sort 2^(2^80)", &[], "digits");
}
