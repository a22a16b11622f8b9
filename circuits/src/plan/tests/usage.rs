//! How much a word uses at the root of each quantity that `docs/theory/capacities.md` bounds.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Signed;

use super::model::numbers::{compact, largest_compact, power};
use super::model::rings::{Side, distances, sides};
use super::model::{Model, Root};
use crate::Plan;
use crate::plan::growth::Growth;
use crate::power::Capacity;

/// A part of a bound is measured in thousandths.
const WHOLE: i64 = 1000;

#[derive(Clone, Debug)]
pub struct Usage {
    pub name: &'static str,
    pub used: BigInt,
    /// There is none where T is too large to write out.
    pub proven: Option<BigInt>,
}

fn most<T: Into<BigInt>>(numbers: impl Iterator<Item = T>) -> BigInt {
    let sizes = numbers.map(|number| number.into().abs());
    sizes.max().unwrap_or_default()
}

/// Rounds upwards, so that it exceeds [`WHOLE`] as soon as the part exceeds the whole.
fn per_thousand(part: BigInt, whole: BigInt) -> BigInt {
    (part * WHOLE).div_ceil(&whole)
}

/// The greatest part that a difference of shifted exponents from opposite sides has on one chain,
/// against what the chain holds below its reserved nodes.
fn load_on_chains(model: Model, root: &Root, sides: &[Side; 2], reserved: i64) -> BigInt {
    let chains = &root.nodes.chains;
    let parts = |number: &BigInt| {
        let mut parts = vec![BigInt::ZERO; chains.len()];
        for (place, value) in compact(model.base, number) {
            let holds = |&(first, last): &(i64, i64)| (first..=last - reserved).contains(&place);
            parts[chains.iter().position(holds)?] += value;
        }
        Some(parts)
    };
    let parts = sides.each_ref().map(|side| {
        let mut numbers: Vec<&BigInt> = side.shifted.iter().flatten().collect();
        numbers.dedup();
        numbers.into_iter().map(parts).collect::<Option<Vec<_>>>()
    });
    let [Some(left), Some(right)] = parts else {
        return BigInt::from(i64::MAX);
    };
    most(chains.iter().enumerate().map(|(at, &(first, last))| {
        let pairs = left
            .iter()
            .flat_map(|x| right.iter().map(move |y| &x[at] - &y[at]));
        let holds = largest_compact(model.base, last - reserved - first + 1);
        per_thousand(most(pairs), holds * power(model.base, first))
    }))
}

pub fn usage(plan: &Plan, growth: &Growth, model: Model, root: &Root) -> Vec<Usage> {
    let level = plan.root();
    let sides = sides(model, &root.halves);
    let h = level.segment_len.value();
    let big = |x: Option<BigUint>| x.map(BigInt::from);
    let fixed = |bound: i64| Some(BigInt::from(bound));
    let height = |side: &Side| -> BigInt { side.cells.iter().map(|x| x.height.abs()).sum() };
    let exponents = root.halves.iter().flatten().map(|x| x.exponent.clone());
    let shifted = sides
        .iter()
        .flat_map(|x| x.shifted.iter().flatten().cloned());
    let blocks = || sides.iter().flat_map(|side| &side.blocks);
    let digits = blocks().filter_map(|block| {
        let digits = compact(model.base, block.share.as_ref()?).len();
        // One checker of the side is always spare.
        Some(per_thousand(
            (digits + 1).into(),
            (block.positions / 2).into(),
        ))
    });
    let shares = blocks().filter_map(|block| block.share.clone());
    let distances = distances(&sides).into_iter().flatten();
    let passed = big(growth.height(h - if model.p > 1 { 2 } else { 3 }));
    let rises = sides.iter().map(|side| side.rises);
    let turns = sides.iter().map(|side| side.blocks.len());

    let usage = |name, used, proven| Usage { name, used, proven };
    let mut all = vec![
        usage(
            "height",
            most(sides.iter().map(height)),
            big(growth.height(h)),
        ),
        usage("exponent", most(exponents), big(growth.exponent(h))),
        usage("shifted", most(shifted), big(growth.height(h - 1))),
        usage("share", most(shares), passed.clone()),
        usage("distance", most(distances), passed.map(|bound| bound * 2)),
        usage("digits", most(digits), fixed(WHOLE)),
        usage("rises", most(rises), fixed(level.rises.value())),
        usage("turns", most(turns), fixed(level.turns.value())),
    ];
    if let Some(Capacity { marks, nodes, .. }) = level.capacity {
        let reserved = plan.request().group.stride() - 1;
        let load = load_on_chains(model, root, &sides, reserved);
        all.extend([
            usage("marks", root.nodes.marks.into(), fixed(marks.value())),
            usage("nodes", root.nodes.used().into(), fixed(nodes.value())),
            usage("load", load, fixed(WHOLE)),
        ]);
    }
    all
}
