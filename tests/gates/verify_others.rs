//! `verify` on the circuits for conjugacy and for towers, and on the blocks.

use std::fs::File;

use britton_gates::format::native;
use tempfile::tempdir;

use crate::common::{assert_refused, attempt, compile, output, text};

/// The counts that a check prints.
fn verify(options: &str) -> Vec<u64> {
    let printed = output(&format!("verify {options}"), &[]);
    let count = |line: &str| line.split_once(": ").unwrap().1.parse().unwrap();
    printed.lines().map(count).collect()
}

fn check_blocks(options: &str) {
    for block in britton::Block::all().map(britton::Block::name) {
        let counts = verify(&format!("--block {block} {options} --count 64"));
        // Only `reduced-product` asks more of its operands: each word must be reduced.
        let most_left_out = if block == "reduced-product" { 48 } else { 0 };
        assert!(
            counts[0] == 64 && counts[1] <= most_left_out,
            "{block}: {counts:?}"
        );
    }
}

#[test]
fn every_block_passes_on_samples() {
    check_blocks("-n 2 --nodes 3");
}

#[test]
#[ignore = "slow: builds 72 circuits"]
fn every_block_passes_in_other_bases() {
    for group in ["G(2,-4)", "G(1,3)", "G(1,-1)", "G(1,5)"] {
        check_blocks(&format!("-n 3 --nodes 6 -g {group}"));
    }
}

#[test]
fn exhaustive_checks_take_every_input_once() {
    for (options, inputs) in [
        ("--block count -n 9", 512),
        ("--block sort -n 3", 512),
        // Three digits in base 3, of which the top one is the sign.
        (
            "--block iterated-addition -n 2 --nodes 3 -g G(1,3)",
            18 * 18,
        ),
        ("--block compact -n 10", 1024),
        // The nodes 1, 2 and 4 carry the numbers from -5 to 5.
        ("--block compare-offset -n 3", 11 * 11 * 11),
        ("--conjugacy -n 2", 1296),
        ("--conjugate-to b -n 3", 216),
        // b, and a and t with the exponents 1 and 2, and their inverses.
        ("--towers 2 -n 3", 1000),
        // Here the nodes count double, so the exponents are 1, 2 and 4.
        ("--towers 2 -n 2 -g G(2,4)", 14 * 14),
    ] {
        assert_eq!(
            verify(&format!("--exhaustive {options}"))[0],
            inputs,
            "{options}"
        );
    }
    assert_eq!(verify("--exhaustive --conjugate-to b -n 1"), [6, 0, 1]);
    assert_refused(
        "verify --exhaustive --block sort -n 9",
        &[],
        "too many inputs",
    );
    assert_refused(
        "verify --exhaustive --towers 20 -n 2",
        &[],
        "too many inputs",
    );
    assert_refused("verify --exhaustive --conjugacy -n 10", &[], "--shard");
}

#[test]
fn samples_have_both_answers_and_shards_add_up() {
    for options in [
        "--conjugacy -n 8",
        "--conjugate-to ba -n 8",
        "--towers 6 -n 8",
        "--towers 3 -n 4 -g G(2,4)",
    ] {
        let whole = verify(&format!("{options} --count 200"));
        assert!(whole[0] == 200 && whole[1] < 100, "{options}: {whole:?}");
        assert!((30..170).contains(&whole[2]), "{options}: {whole:?}");
    }
    let part = |more| verify(&format!("--conjugacy -n 4 --count 99 {more}"));
    let first = part("--shard 1/3");
    let second = part("--skip 33");
    let sums: Vec<u64> = first.iter().zip(second).map(|(x, y)| x + y).collect();
    assert_eq!(sums, part("--seed 0"));
}

#[test]
#[ignore = "slow: compiles and checks circuits of each kind"]
fn a_circuit_that_is_passed_off_as_another_fails() {
    let folder = tempdir().unwrap();
    for (options, key, forged) in [
        (
            "--block mult-by-power -n 3",
            "block",
            "mult-by-negative-power",
        ),
        ("--block logarithm -n 4", "group", "G(1,-2)"),
        ("--block sort -n 3", "block", "iterated-addition"),
        ("--conjugacy -n 8 -g G(1,3)", "group", "G(1,2)"),
        ("--conjugate-to b -n 4", "conjugate-to", "ba"),
        ("--towers 3 -n 6", "group", "G(1,-2)"),
    ] {
        let path = compile(&folder, options, "forged.circuit");
        let (circuit, mut metadata) = native::read(File::open(&path).unwrap()).unwrap();
        metadata.insert(key.to_owned(), forged.to_owned());
        native::write(&circuit, &metadata, &mut File::create(&path).unwrap()).unwrap();
        let run = attempt("verify --count 256 --circuit", &[text(&path)]);
        assert_eq!(run.status, Some(1), "{options}: {run:?}");
        assert!(run.stdout.starts_with("mismatch: "), "{options}");
    }
}
