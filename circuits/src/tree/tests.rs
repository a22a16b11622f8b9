//! The schema of the word problem exists, and is uniform, in groups of every kind.

use crate::{Group, word_problem_schema};

/// The schema must pass the checker, and its circuits for these lengths must be well formed.
fn check_schema(p: i64, q: i64, lengths: &[u64]) {
    let group = Group::new(p, q).unwrap();
    let schema = word_problem_schema(group);
    if let Err(fault) = schema.check() {
        panic!("{group} is refused: {fault}");
    }
    for &n in lengths {
        let circuit = schema.expand(n);
        let circuit = circuit.unwrap_or_else(|fault| panic!("U_{n} of {group}: {fault}"));
        assert_eq!(circuit.check(), Ok(()), "U_{n} of {group}");
        assert_eq!(circuit.outputs().len(), 1, "U_{n} of {group}");
    }
}

/// In this base the table of digits has fewer rounds than L.
#[test]
#[ignore = "slow: checks a large schema"]
fn a_group_with_roots_and_a_table_of_digits_has_a_uniform_schema() {
    check_schema(6, -31, &[9]);
}

/// The bases are 1, powers of two, small and large primes, and products. They meet p = 1, and values
/// of p that share some, all or none of their factors with them.
#[test]
#[ignore = "slow: checks 48 schemas, at a second or two each"]
fn groups_of_every_kind_have_uniform_schemas() {
    let mut values_of_p = [1, 2, 32, 3, 6, 25, 31].into_iter().cycle();
    for q in [1, -1, 2, -2, 3, -3, 4, 5, -6, 8, 10, -16, 27, 31, 32, -32] {
        for p in values_of_p.by_ref().take(3) {
            check_schema(p, q, &[1, 9, 100]);
        }
    }
}
