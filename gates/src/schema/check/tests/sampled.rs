//! Whatever random schema is accepted has bounds that hold for its circuits.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::{family, holds_at, random, rule, schema, stage_with_ports, value_of_line};
use crate::schema::Schema;

const NAMES: [&str; 3] = ["n", "L", "r"];
const PORTS: [&str; 3] = ["x", "y", "z"];

/// A read of an input, of one of the first `families` or of a port. All have two axes.
fn source(rng: &mut ChaCha8Rng, families: usize, ports: &[&str]) -> Value {
    match ports.choose(rng) {
        _ if families > 0 && rng.random_ratio(2, 3) => {
            json!(["gate", rng.random_range(0..families), "i0", "0"])
        }
        Some(port) => json!(["port", port, "0", "i1"]),
        None => json!(["input", "i0"]),
    }
}

fn random_rule(rng: &mut ChaCha8Rng, earlier: usize) -> Value {
    let size = random::sum(rng, &NAMES, 1);
    let source = source(rng, earlier, &PORTS);
    match rng.random_range(0..5) {
        0 => rule(&[(&size, 1)], source),
        1 => rule(&[(&format!("{size} - i0"), 1), ("2", 1)], source),
        2 => rule(&[(&format!("(i1 << (L % 3)) + {size}"), 1)], source),
        3 => rule(&[(&format!("len({size})"), 2)], source),
        _ => rule(&[], source),
    }
}

fn random_family(rng: &mut ChaCha8Rng, earlier: usize) -> Value {
    let shape = json!([random::sum(rng, &NAMES, 2), random::sum(rng, &NAMES, 1)]);
    let rules = Vec::from_iter((0..2).map(|_| random_rule(rng, earlier)));
    let mut family = family("or", shape, json!(rules));
    if rng.random_ratio(1, 3) {
        let row = rng.random_range(0..2);
        let offset = random::sum(rng, &NAMES, 1);
        family["triangle"] = json!({"row": row, "column": 1 - row, "offset": offset});
    }
    family
}

/// A family that always has a gate, so that every path is there.
fn plain_family(rng: &mut ChaCha8Rng, earlier: usize) -> Value {
    let rules = (0..rng.random_range(1..3)).map(|_| rule(&[], source(rng, earlier, &PORTS)));
    family("or", json!(["1", "1"]), json!(Vec::from_iter(rules)))
}

type MakeFamily = fn(&mut ChaCha8Rng, usize) -> Value;

fn random_schema(rng: &mut ChaCha8Rng, most_families: usize, make: MakeFamily) -> Schema {
    let stage = |rng: &mut ChaCha8Rng| {
        let count = rng.random_range(1..=most_families);
        let families = Vec::from_iter((0..count).map(|earlier| make(rng, earlier)));
        let port = |name| {
            (
                name,
                json!({"shape": ["1", "1"], "source": source(rng, count, &[])}),
            )
        };
        let ports = Value::from_iter(PORTS.map(port));
        stage_with_ports(random::repeat(rng), json!(families), ports)
    };
    let stages = Vec::from_iter((0..rng.random_range(1..4)).map(|_| stage(rng)));
    schema(random::logarithm(rng), json!(stages))
}

#[test]
fn the_bounds_hold_for_the_circuits() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut compared = 0;
    for _ in 0..400 {
        let schema = random_schema(rng, 2, random_family);
        if let Ok(bounds) = schema.check() {
            let lengths = [1, 2, 3, 4, 5, 7, 8, 9, 16, 17, 100, 4096];
            compared += lengths
                .iter()
                .filter(|&&n| holds_at(&schema, &bounds, n))
                .count();
        }
    }
    assert!(compared > 1000, "only {compared} circuits");
}

/// The families are the same for every n, so a large `L` can be tried with a small n.
#[test]
#[ignore = "slow: follows many schemas through many rounds"]
fn the_depth_holds_for_long_inputs() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for _ in 0..200 {
        let mut schema = random_schema(rng, 8, plain_family);
        let bounds = schema.check().unwrap();
        for logarithm in [5, 64, 65, 66, 67, 300] {
            schema.logarithm = logarithm.into();
            let depth = schema.expand(2).unwrap().size().depth;
            let bound = value_of_line(&bounds.depth, logarithm as f64);
            assert!(f64::from(depth) <= bound, "{}", schema.to_json());
        }
    }
}
