//! The speed of the sequential commands, measured on the built program: every figure includes
//! starting it, reading the file, solving and printing. An "item" is a letter, except in
//! `short_words`, where it is a word.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use divan::Bencher;
use divan::counter::ItemsCount;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

const GROUPS: [&str; 4] = ["G(1,2)", "G(1,-3)", "G(2,4)", "G(3,-3)"];

/// In ASCII, the bit in which a letter differs from its capital, which is its inverse.
const CASE_BIT: u8 = b'a' ^ b'A';

/// The benchmarks of long words repeat their word up to this many letters.
const FILE_LETTERS: usize = 1 << 24;

fn main() {
    divan::Divan::default()
        .sample_count(7)
        .sample_size(1)
        .config_with_args()
        .main();
}

fn britton(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_britton"));
    command.args(arguments);
    command
}

/// Times a command on a file with these contents.
fn time(bencher: Bencher, arguments: &[&str], contents: &str, items: usize) {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("solver-benchmark.txt");
    std::fs::write(&path, contents).unwrap();
    let mut command = britton(arguments);
    command.args(["--threads", "1"]);
    command.arg("--file").arg(&path).stdout(Stdio::null());
    bencher
        .counter(ItemsCount::new(items))
        .bench_local(|| assert!(command.status().unwrap().success()));
}

fn time_per_letter(bencher: Bencher, arguments: &[&str], contents: &str) {
    time(
        bencher,
        arguments,
        contents,
        contents.bytes().filter(u8::is_ascii_alphabetic).count(),
    );
}

fn random_word(rng: &mut impl Rng, letters: &[u8], length: usize) -> String {
    (0..length)
        .map(|_| char::from(*letters.choose(rng).unwrap()))
        .collect()
}

fn random_lines(letters: &[u8], length: usize, count: usize) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    (0..count)
        .map(|_| random_word(&mut rng, letters, length) + "\n")
        .collect()
}

fn inverse(word: &str) -> String {
    word.bytes()
        .rev()
        .map(|letter| char::from(letter ^ CASE_BIT))
        .collect()
}

#[divan::bench(args = GROUPS)]
fn random_1024(bencher: Bencher, group: &str) {
    time_per_letter(
        bencher,
        &["solve", "-g", group],
        &random_lines(b"aAbBtT", 1024, 10_000),
    );
}

#[divan::bench(args = GROUPS)]
fn hard_1024(bencher: Bencher, group: &str) {
    let words = britton(&["sample", "-g", group, "-n", "1024", "--count", "10000"])
        .output()
        .unwrap();
    time_per_letter(
        bencher,
        &["solve", "-g", group],
        str::from_utf8(&words.stdout).unwrap(),
    );
}

/// [w, t] for a word w that equals t to the power of a tower.
#[divan::bench(args = [1 << 19, 1 << 23])]
fn tower_commutator(bencher: Bencher, letters: usize) {
    let mut tower = "ttttt".to_owned();
    // A storey more takes the tower twice and three letters, and the line takes that twice and two.
    while 4 * tower.len() + 8 <= letters {
        tower = format!("b{tower}a{}B", inverse(&tower));
    }
    let line = format!("{}T{tower}t\n", inverse(&tower));
    time_per_letter(bencher, &["solve"], &line.repeat(FILE_LETTERS / letters));
}

/// One number with a digit for every five letters, built by Horner's rule.
#[divan::bench(args = [1 << 19, 1 << 23])]
fn long_number(bencher: Bencher, letters: usize) {
    let line = format!(
        "{}{}\n",
        "att".repeat(letters / 5),
        "TT".repeat(letters / 5)
    );
    time_per_letter(bencher, &["solve"], &line.repeat(FILE_LETTERS / letters));
}

/// Words of 32 letters that leave the solver nothing to do, so that reading and printing remain.
#[divan::bench]
fn short_words(bencher: Bencher) {
    let words = 2_000_000;
    time(bencher, &["solve"], &random_lines(b"a", 32, words), words);
}

/// One pair of conjugate words of 10,000 letters each.
#[divan::bench(args = GROUPS)]
fn conjugate_10000(bencher: Bencher, group: &str) {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let [x, y, z, w] =
        [4000, 4000, 1000, 1000].map(|length| random_word(&mut rng, b"aAbBtT", length));
    let line = format!("{}{x}{y}{z} ~ {}{y}{x}{w}\n", inverse(&z), inverse(&w));
    time_per_letter(bencher, &["conjugate", "-g", group], &line);
}

/// One pair of nearly periodic words, in which every rotation matches for a long way.
#[divan::bench(args = [20_000, 200_000])]
fn conjugate_periodic(bencher: Bencher, copies: usize) {
    let line = format!("(b t)^{copies} ~ (b t)^{copies} a\n");
    time(bencher, &["conjugate"], &line, 4 * copies);
}

/// One pair of random words with equally many letters b, most of them in one power.
#[divan::bench(args = [30_000, 300_000])]
fn conjugate_large_power(bencher: Bencher, syllables: usize) {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let [u, v] = [(); 2].map(|()| {
        let pieces =
            (0..syllables / 2).map(|_| *["b a ", "b^2 A ", "b t "].choose(&mut rng).unwrap());
        String::from_iter(pieces)
    });
    // A square b^2 counts once for its b and once for its 2.
    let letters_b = |word: &str| word.matches(['b', '2']).count();
    let [i, j] = [&u, &v].map(|word| 1_000_000_000 - letters_b(word));
    let line = format!("b^{i} a {u} ~ b^{j} a {v}\n");
    time(bencher, &["conjugate"], &line, 2 * syllables);
}

const REDUCED_GROUPS: [&str; 6] = [
    "G(1,2)", "G(1,-3)", "G(2,4)", "G(3,-3)", "BS(1,2)", "BS(3,6)",
];

/// Times `reduce` on random words of 1,024 letters.
fn time_reduce(bencher: Bencher, group: &str, options: &[&str]) {
    let letters: &[u8] = if group.starts_with("BS") {
        b"aAtT"
    } else {
        b"aAbBtT"
    };
    let arguments = [&["reduce", "-g", group], options].concat();
    time_per_letter(bencher, &arguments, &random_lines(letters, 1024, 2000));
}

#[divan::bench(args = REDUCED_GROUPS)]
fn reduce_1024(bencher: Bencher, group: &str) {
    time_reduce(bencher, group, &[]);
}

#[divan::bench(args = REDUCED_GROUPS)]
fn reduce_normal_1024(bencher: Bencher, group: &str) {
    time_reduce(bencher, group, &["--normal"]);
}

/// Breadth-first search in G(1,2) over a and b, through the library and not the program.
#[divan::bench]
fn ball_of_radius_12(bencher: Bencher) {
    let group = britton::Group::default();
    let letters = ["a", "A", "b", "B"].map(|letter| group.parse(letter).unwrap());
    bencher.bench_local(|| {
        let mut seen = HashSet::from(["1".to_owned()]);
        let mut sphere = vec![group.parse("1").unwrap()];
        for _ in 0..12 {
            let products = sphere
                .iter()
                .flat_map(|word| letters.iter().map(|letter| word.multiply(letter)));
            sphere = products
                .map(|product| product.unwrap().normal_form().unwrap())
                .filter(|form| seen.insert(form.to_string()))
                .collect();
        }
        seen.len()
    });
}
