//! The jsonl dump, evaluated by a reader that shares no code with the program.

use crate::common::{Dump, attempt, encode, hard_words, measure, output};

fn assert_is_the_measured_and_simulated_circuit(options: &str, n: usize) {
    let dump = Dump::of(options);
    let measured = &measure(options)[0];
    assert_eq!(measured["gates"], dump.gates.len());
    assert_eq!(measured["wires"], dump.wires());
    let majorities = dump.gates.iter().filter(|gate| gate.kind == "majority");
    assert_eq!(measured["majority"], majorities.count());
    let (depth, bound) = (dump.depth(), measured["depth"].as_u64().unwrap());
    assert!(
        depth <= bound && 10 * depth >= 9 * bound,
        "{depth} of {bound}"
    );

    let (words, trivial) = hard_words(n);
    let words: Vec<&str> = words.iter().map(String::as_str).take(32).collect();
    let simulated = attempt(&format!("run {options}"), &words);
    assert_eq!(simulated.column(0).len(), words.len());
    for ((word, trivial), verdict) in words.iter().zip(trivial).zip(simulated.column(0)) {
        let read = match dump.evaluate(encode(word, n))[..] {
            [_, true] => "unknown",
            [answer, ..] if answer == trivial => ["nontrivial", "trivial"][usize::from(answer)],
            _ => panic!("a wrong answer for {word}"),
        };
        assert_eq!(read, verdict, "{word}");
    }
}

#[test]
fn the_dump_of_c_12() {
    assert_is_the_measured_and_simulated_circuit("-n 12", 12);
}

#[test]
#[ignore = "slow: reads a large dump"]
fn the_dump_of_a_general_budgeted_circuit() {
    assert_is_the_measured_and_simulated_circuit("-n 16 --general --nodes 32", 16);
}

#[test]
fn the_dump_of_a_shallow_circuit() {
    assert_is_the_measured_and_simulated_circuit("-n 12 --shallow", 12);
}

#[test]
fn a_simplified_dump_is_smaller_and_still_right() {
    let whole = Dump::of("-n 12");
    let small = Dump::of("-n 12 --simplify");
    assert!(small.gates.len() < whole.gates.len() && small.wires() < whole.wires());
    assert!(small.depth() <= whole.depth());
    let (words, verdicts) = hard_words(12);
    for (word, trivial) in words.iter().zip(verdicts) {
        assert_eq!(small.evaluate(encode(word, 12)), [trivial], "{word}");
    }
}

#[test]
fn shards_concatenate_to_the_whole() {
    let part = |k| output(&format!("compile -n 6 -o - --shard {k}/5"), &[]);
    let (parts, whole): (Vec<String>, _) = (
        (1..=5).map(part).collect(),
        output("compile -n 6 -o -", &[]),
    );
    assert!(parts.concat() == whole);
    assert!(parts.iter().all(|part| part.len() < whole.len() / 4));
}
