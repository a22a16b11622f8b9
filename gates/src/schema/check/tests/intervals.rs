//! The intervals of short inputs contain the true values, also where floats are not exact.

use num_bigint::{BigInt, BigUint};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use super::{family, random, schema, stage_with_ports};
use crate::schema::check::interval::Interval;
use crate::schema::check::lengths::Lengths;
use crate::schema::check::outline::Outline;
use crate::schema::check::short::Ranges;
use crate::schema::round::Instance;

#[test]
fn ranges_contain_the_values() {
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let mut compared = 0;
    for _ in 0..5000 {
        let sum = random::sum(rng, &["n", "L", "r"], 4);
        let families = json!([family("or", json!([sum]), json!([]))]);
        let stages = json!([stage_with_ports("L + 1", families, json!({}))]);
        let schema = schema(random::logarithm(rng), stages);
        let outline = Outline::of(&schema);
        let stage = &outline.stages[0];

        let n = (rng.random::<u64>() >> rng.random_range(2..64)).max(1);
        let lengths = Lengths::of(&schema.logarithm).unwrap();
        let is_of_n = |range: Interval| range.contains(&n.into());
        let class = lengths
            .short_classes()
            .find(|class| is_of_n(class.n))
            .unwrap();
        let number = rng.random_range(0..=class.logarithm);
        let Ok(Ranges(ranges)) = Ranges::of(&stage.round, class, Some(number)) else {
            continue;
        };
        let instance = Instance::new(&schema, &BigUint::from(n)).unwrap();
        let round = instance.round(0, number as u64).unwrap();
        let value: BigInt = match round.values.of(&schema.stages[0].families[0].shape[0]) {
            Ok(value) => value,
            Err(cause) => {
                assert!(cause.contains("a value has over"), "{cause}");
                continue;
            }
        };
        let range = ranges[stage.families[0].shape[0]].unwrap();
        assert!(range.contains(&value), "{sum} at n = {n}, r = {number}");
        compared += 1;
    }
    assert!(compared > 3000, "only {compared} values");
}
