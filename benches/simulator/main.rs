//! The speed of `britton run` and `britton verify`, measured on the built program, beside ABC and
//! compiled C. Every verdict is compared with the solver's or with the test vectors.
//! docs/manual/simulator.md describes the parts.
//!
//! The figures are set against each other and include memory, so this has no harness.

mod abc;
mod aiger;
mod c_source;
mod compiled_c;
mod many_words;
mod program;
mod second_thread;
mod timing;

use std::path::Path;

use britton_gates::InstructionSet;

use self::program::{Solved, britton, output};
use self::timing::{cost, last_output};

/// The parts, in the order in which they run.
const PARTS: [(&str, fn()); 13] = [
    ("first_example", first_example),
    ("one_exact_1024", || long_words(1, 1024, "--exact", 3)),
    ("one_4096", || long_words(1, 4096, "", 3)),
    ("one_16384", || long_words(1, 16384, "", 1)),
    ("budgeted_1024", || long_words(64, 1024, "", 3)),
    ("exact_1024", || long_words(64, 1024, "--exact", 1)),
    ("budgeted_4096", || long_words(64, 4096, "", 1)),
    ("exact_128", exact_128),
    ("exhaustive_10", || exhaustive(10, 3)),
    ("exhaustive_12", || exhaustive(12, 1)),
    ("back_ends", many_words::back_ends),
    ("many_words", many_words::beside_rivals),
    ("second_thread", second_thread::beside_second_process),
];

/// These parts take a minute or so each.
const ONLY_IF_NAMED: [&str; 2] = ["one_16384", "exhaustive_12"];

fn first_example() {
    let cost = cost(britton("run").arg("b a B a b A B A A"), 30);
    assert!(last_output().starts_with(b"trivial"));
    println!("one word of 9 letters: {cost}");
}

/// Runs the first `count` samples of `n` letters on two threads.
fn long_words(count: usize, n: usize, option: &str, runs: usize) {
    let words = output(&format!("sample -n {n} --count {count} --seed 1"));
    let options = format!("-n {n} --threads 2 {option}");
    let options = options.trim_end();
    let cost = Solved::new(words).checked_run(options, runs);
    let megabytes = cost.bytes / 1_000_000;
    println!("{count} of the hard words, {options}: {cost}, {megabytes} MB");
}

/// Checks all words of one length, and compares the count of trivial ones with the test vectors.
fn exhaustive(n: u32, runs: usize) {
    // The generators and their inverses.
    const LETTERS: u64 = 6;
    let mut counts = include_str!("../../tests/vectors/counts.tsv").lines();
    let prefix = format!("G(1,2)\t{n}\t");
    let trivial = counts.find_map(|row| row.strip_prefix(&prefix)).unwrap();
    let expected = format!(
        "words: {}\nunknown: 0\ntrivial: {trivial}\n",
        LETTERS.pow(n)
    );

    let arguments = format!("verify -n {n} --exhaustive");
    let cost = cost(&mut britton(&arguments), runs);
    assert_eq!(String::from_utf8_lossy(&last_output()), expected);
    println!("{arguments}: {cost}, {trivial} trivial");
}

/// The test vectors of G(1,2) that fit into C_128.
fn exact_128() {
    let tables = [
        include_str!("../../tests/vectors/words.tsv"),
        include_str!("../../tests/vectors/aligned.tsv"),
    ];
    let mut words = String::new();
    let mut expected = Vec::new();
    for row in tables.into_iter().flat_map(str::lines) {
        if let [is_trivial, "G(1,2)", _, word, ..] = row.split('\t').collect::<Vec<_>>()[..]
            && word.len() <= 128
        {
            words += &format!("{word}\n");
            expected.push(is_trivial == "1");
        }
    }
    let words = Solved::new(words);
    assert_eq!(Vec::from_iter(words.verdicts()), expected);
    let cost = words.checked_run("-n 128 --exact", 1);
    println!(
        "{} test vectors through the exact C_128: {cost}",
        expected.len()
    );
}

/// Arguments, if there are any, name the parts to run.
fn main() {
    let folder = tempfile::tempdir_in(Path::new(env!("CARGO_TARGET_TMPDIR"))).unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    println!("vector instructions: {}", InstructionSet::default());

    // Cargo adds flags of its own.
    let arguments = std::env::args().skip(1);
    let wanted: Vec<String> = arguments.filter(|name| !name.starts_with('-')).collect();
    let names = PARTS.map(|(name, _)| name);
    for name in &wanted {
        assert!(
            names.contains(&name.as_str()),
            "no part {name}; there are {names:?}"
        );
    }
    for (name, part) in PARTS {
        let runs_by_default = wanted.is_empty() && !ONLY_IF_NAMED.contains(&name);
        if runs_by_default || wanted.iter().any(|wanted| wanted == name) {
            part();
        }
    }
}
