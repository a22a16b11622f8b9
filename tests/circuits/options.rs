//! Options in combinations that nobody has thought of: each gives a result or a refusal.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::attempt;

const COMMANDS: [&str; 10] = [
    "run --bits 010011",
    "family 3",
    "run aT",
    "run 1 2",
    "reduce --gates bA",
    "conjugate --gates a t",
    "verify --count 2",
    "measure",
    "gate 5",
    "compile --draw blocks --format dot -o -",
];

/// Parted by `|`. The folder of the tests is the package's.
const OPTIONS: &str = "-g BS(2,4)|-g G(1,-1)|-g G(2,2)|--nodes 0|--nodes 3|--general|--reduced|\
    --towers 2|--towers 0|--expand-oracle|--result-nodes 2|--conjugacy|--conjugate-to b|--fixed|\
    --rings 1|--block sort|--block compare|--shallow|--exact|--trace|--mirror";

const SAVED: [&str; 6] = ["letters", "towers", "solitar", "pairs", "fixed", "sort"];

#[test]
#[ignore = "slow: starts the program hundreds of times"]
fn no_combination_panics() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut done = 0;
    let options: Vec<&str> = OPTIONS.split('|').collect();
    for _ in 0..300 {
        let size = match SAVED.get(random.random_range(0..4 * SAVED.len())) {
            Some(name) => format!("--circuit tests/circuits/version1/{name}.circuit"),
            None => format!("-n {}", [0, 1, 2, 2, 2, 3].choose(random).unwrap()),
        };
        let mut line = vec![*COMMANDS.choose(random).unwrap(), &size];
        let count = random.random_range(0..4);
        line.extend(options.choose_multiple(random, count));
        let run = attempt(&line.join(" "), &[]);
        let is_refusal = run.status == Some(2) && run.stderr.contains("error: ");
        assert!(run.status == Some(0) || is_refusal, "{line:?}: {run:?}");
        done += usize::from(!is_refusal);
    }
    assert!(done > 50, "only {done} combinations had a result");
}
