//! On long inputs, the polynomials of random sums enclose the true values, and their sums over the
//! rounds bound the true counts.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, Zero};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::number::{self, Rational};
use super::*;
use crate::schema::Schema;
use crate::schema::check::tests::{family, random, rule, schema, stage_with_ports};
use crate::schema::evaluate::Indices;
use crate::schema::round::Instance;

/// A schema of one stage with one family.
fn schema_of(rng: &mut ChaCha8Rng, shape: Value, rules: Value) -> Schema {
    let families = json!([family("or", shape, rules)]);
    let stage = stage_with_ports(random::repeat(rng), families, json!({}));
    schema(random::logarithm(rng), json!([stage]))
}

/// A long input, often at an end of its class, and its `L`.
fn long_input<'a>(rng: &mut ChaCha8Rng, schema: &'a Schema) -> (Instance<'a>, i64) {
    let Lengths { less, added, .. } = Lengths::of(&schema.logarithm).unwrap();
    let logarithm = *[65, 65, 66, 67, 127, 128, 129, 256, 700]
        .choose(rng)
        .unwrap();
    let first = BigUint::from(1u8) << (logarithm - added - 1);
    let measured = match rng.random_range(0..3) {
        0 => first,
        1 => first * 2u8 - 1u8,
        _ => &first + ((&first * rng.random::<u32>()) >> u32::BITS),
    };
    let n = measured + less as u64;
    (Instance::new(schema, &n).unwrap(), logarithm)
}

/// Just above the sum of the terms. It is exact if they are powers of P and 2^r.
fn value_above(terms: impl Iterator<Item = Term>, logarithm: i64, round: u64) -> Rational {
    let value = |Term {
                     coefficient,
                     monomial: x,
                 }| {
        let bits = x.p.exact() * number::integer(logarithm)
            + x.two_to_r.exact() * number::integer(round as i64);
        let l = logarithm as f64;
        let rest = number::nearest_float(&(&bits - bits.floor())).exp2()
            * l.powf(x.l.to_f64())
            * (round as f64).powf(x.r.to_f64())
            * l.log2().powf(x.log_l.to_f64())
            * l.log2().log2().powf(x.log_log_l.to_f64());
        let error = if rest == 1.0 { 0.0 } else { 1e-12 };
        let outward = if coefficient.is_positive() {
            1.0 + error
        } else {
            1.0 - error
        };
        let power = number::two_to(number::nearest_float(&bits.floor()) as i64);
        coefficient * power * Rational::from_float(rest * outward).unwrap()
    };
    terms.map(value).sum()
}

/// 0, the last, or one between.
fn index_below(rng: &mut ChaCha8Rng, length: &BigInt) -> BigInt {
    (length - 1) * [0, 1, 1, 500, 1000, 1000].choose(rng).unwrap() / 1000
}

/// The values of the only stage, if it is accepted and has rounds.
fn values_of<'a>(outline: &Outline, lengths: &'a Lengths) -> Option<Values<'a>> {
    let stage = &outline.stages[0];
    let budget = &mut Budget::new();
    let repeat = Values::of(&stage.repeat, lengths, Region::ONE_ROUND, 0.into(), budget).ok()?;
    let repeat = repeat.get(stage.repeat.len() - 1)?;
    let region = Region::below(&repeat.enclosure.upper)?;
    Values::of(
        &stage.round,
        lengths,
        region,
        repeat.range.indices()?,
        budget,
    )
    .ok()
}

#[test]
fn enclosures_contain_the_values() {
    let rng = &mut ChaCha8Rng::seed_from_u64(4);
    let mut compared = 0;
    for _ in 0..1500 {
        let length = random::sum(rng, &["n", "L", "r"], 2);
        let sum = random::sum(rng, &["n", "L", "r", "r", "i0"], 4);
        let schema = schema_of(rng, json!([length]), json!([rule(&[(&sum, 1)], json!(0))]));
        let family = &schema.stages[0].families[0];
        let lengths = Lengths::of(&schema.logarithm).unwrap();
        let outline = Outline::of(&schema);
        let Some(values) = values_of(&outline, &lengths) else {
            continue;
        };
        for _ in 0..4 {
            let (instance, logarithm) = long_input(rng, &schema);
            let Some(last) = instance.rounds[0].checked_sub(1) else {
                continue;
            };
            let number = *[0, 1.min(last), last / 2, last].choose(rng).unwrap();
            let round = instance.round(0, number).unwrap();
            let length = round.values.of(&family.shape[0]).unwrap();
            if !length.is_positive() {
                continue;
            }
            let axes = &[index_below(rng, &length)];
            let indices = Indices { axes, spans: &[] };
            let truth = round
                .values
                .at(&family.rules[0].spans[0].length, indices)
                .unwrap();

            let context = format!("L = {logarithm}, r = {number}: {}", schema.to_json());
            let value = values.get(outline.stages[0].families[0].rules[0][0].length);
            let value = value.expect(&context);
            let above = |x: Polynomial| value_above(x.terms(), logarithm, number);
            assert!(value.range.contains(&truth), "{context}");
            let truth = Rational::from(truth);
            assert!(truth <= above(value.enclosure.upper.clone()), "{context}");
            assert!(-truth <= above(-value.enclosure.lower.clone()), "{context}");
            compared += 1;
        }
    }
    assert!(compared > 2000, "only {compared} values");
}

#[test]
fn the_terms_bound_the_sum_over_the_rounds() {
    let rng = &mut ChaCha8Rng::seed_from_u64(5);
    let mut compared = 0;
    for _ in 0..300 {
        let shape = [(); 3].map(|()| random::sum(rng, &["n", "L", "r", "r"], 2));
        let schema = schema_of(rng, json!(shape), json!([]));
        let lengths = Lengths::of(&schema.logarithm).unwrap();
        let Ok(findings) = analyse(&Outline::of(&schema), &lengths, &mut Budget::new()) else {
            continue;
        };
        let (instance, logarithm) = long_input(rng, &schema);
        let gates_of_round = |number| {
            let round = instance.round(0, number).unwrap();
            let shape = round.shape(&schema.stages[0].families[0].shape).unwrap();
            shape.into_iter().product::<BigInt>()
        };
        let gates: BigInt = (0..instance.rounds[0]).map(gates_of_round).sum();
        compared += usize::from(!gates.is_zero());
        let bound = value_above(findings.counts.gates.into_iter(), logarithm, 0);
        assert!(
            Rational::from(gates + CONSTANTS) <= bound,
            "{}",
            schema.to_json()
        );
    }
    assert!(compared > 100, "only {compared} schemas");
}
