//! A user's own circuit, the multiplication of `examples/`, in the hands of the commands.

use num_bigint::BigUint;
use rand::{Rng, SeedableRng};
use tempfile::tempdir;

use crate::common::{Dump, assert_refused, britton, example, measure, output, text};

#[test]
fn products_are_right() {
    let folder = tempdir().unwrap();
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let file = folder.path().join("product.circuit");
    for n in [1, 2, 3, 8, 37, 128] {
        example::multiplication(n as i64)
            .unwrap()
            .save(&file)
            .unwrap();
        let value = |bits: &str| {
            let highest_first: Vec<u8> = bits.bytes().rev().collect();
            BigUint::parse_bytes(&highest_first, 2).unwrap()
        };
        let mut row = |_| {
            (0..2 * n)
                .map(|_| ["0", "1"][random.random_range(0..2)])
                .collect()
        };
        let rows: Vec<String> = (0..63).map(&mut row).chain(["1".repeat(2 * n)]).collect();
        let run = britton(
            &["run", "--circuit", text(&file), "--bits", "-"],
            rows.join("\n"),
        );
        assert_eq!(run.column(1), rows, "{}", run.stderr);
        for (product, row) in run.column(0).into_iter().zip(&rows) {
            assert_eq!(product.len(), 2 * n);
            assert_eq!(value(product), value(&row[..n]) * value(&row[n..]));
        }
    }
    let depth = |n| example::multiplication(n).unwrap().depth();
    assert!(depth(1 << 24) <= depth(1 << 10));
}

#[test]
fn the_file_works_with_the_commands() {
    let folder = tempdir().unwrap();
    let file = folder.path().join("product.circuit");
    example::multiplication(4).unwrap().save(&file).unwrap();
    let circuit = format!("--circuit {}", text(&file));
    let printed = |command: &str| output(&format!("{command} {circuit}"), &[]);

    assert_eq!(
        measure(&circuit)[0]["gates"],
        Dump::of(&circuit).gates.len()
    );
    assert!(!printed("measure").contains("G(1,2)") && measure(&circuit)[0]["group"].is_null());
    assert!(printed("compile -o -").contains(r#""inputs":"x[4] y[4]""#));
    assert!(
        printed("family --within partial-products")
            .starts_with("F3[i0,i1] = AND(F0[i0], F0[i1 + 4])\t")
    );
    assert!(printed("gate --inputs 3[1,2]").ends_with("\tinputs [1,6]\n"));
    assert_eq!(
        printed("run --shallow --bits 11001010"),
        "11110000\t11001010\n"
    );
    for command in [
        "run a",
        "verify",
        "reduce --gates a",
        "conjugate --gates a t",
    ] {
        assert_refused(&format!("{command} {circuit}"), &[], "multiplication");
    }

    let run = britton(
        &["run", "--circuit", text(&file), "--bits", "-"],
        "101\n1100 1010\n11002010",
    );
    assert_eq!(
        (run.status, run.column(0)),
        (Some(2), vec!["error", "11110000", "error"])
    );
    assert!(
        run.stderr.contains("has 3 bits, and the circuit takes 8"),
        "{}",
        run.stderr
    );
    assert!(
        run.stderr.contains(":3:5: expected 0 or 1"),
        "{}",
        run.stderr
    );
}
