//! The plan against the conditions that its proofs rest on.

use num_bigint::BigUint;

use crate::digits::compact_width;
use crate::plan::growth::Growth;
use crate::power::Capacity;
use crate::{Group, Plan, Request};

#[test]
fn the_bounds_on_short_segments_have_their_known_values() {
    let growth = Growth::of(Group::new(1, 2).unwrap());
    let power = |exponent: u32| Some(BigUint::from(2u32).pow(exponent));
    assert_eq!(
        [8, 16, 32].map(|length| growth.height(length)),
        [3, 7, 65].map(power)
    );
    assert_eq!(
        [32, 64].map(|length| growth.exponent(length)),
        [6, 49].map(power)
    );
    assert_eq!(growth.exponent(128), None);
}

/// The paper's bound for one digit in base 3 is 1, though 2 is compact.
#[test]
fn compact_forms_reach_their_bound_and_no_further() {
    for base in [2, 3, 10] {
        for value in 1..2000 {
            let digits: Vec<i64> = BigUint::from(value as u32)
                .to_radix_le(base)
                .into_iter()
                .map(i64::from)
                .collect();
            let top = crate::make_compact(&digits, base.into()).last().unwrap().0;
            assert_eq!(
                compact_width(&BigUint::from(value as u32), base.into()),
                top as i64 + 1,
                "{value} in base {base}"
            );
        }
    }
}

#[test]
#[ignore = "slow: makes very many plans"]
fn each_lowest_chain_holds_what_the_next_level_always_marks() {
    for (p, q) in [
        (1, 2),
        (1, 3),
        (1, -10),
        (1, 1),
        (2, 2),
        (6, 2),
        (32, 2),
        (32, -32),
    ] {
        for n in [1, 3, 9, 16, 40, 100, 128, 1000, 1 << 20] {
            let budgets = [1, 12, 24, 30, 48, 64, 100, 150, 300, 1000].map(Some);
            for (nodes, general) in budgets
                .into_iter()
                .chain([None])
                .flat_map(|nodes| [(nodes, false), (nodes, true)])
            {
                let request = Request {
                    group: Group::new(p, q).unwrap(),
                    n,
                    nodes,
                    rings: None,
                    general,
                };
                let plan = Plan::new(request).unwrap();
                assert!(nodes.is_some() || !plan.may_overflow());
                for pair in plan.levels().windows(2) {
                    let Some(next) = pair[1].capacity else {
                        continue;
                    };
                    let lowest = pair[0]
                        .capacity
                        .map_or(pair[0].nodes, Capacity::lowest_chain);
                    assert!(
                        next.always_marked.is_at_most(lowest - 1)
                            && next.lowest_chain().is_at_most(next.nodes),
                        "{request:?}"
                    );
                    assert!(next.always_marked.is_at_most(next.marks - 1), "{request:?}");
                }
            }
        }
    }
}
