//! The plan of U_n against the conditions of its proof, and against the plan of C_n.

use super::plan_of;
use crate::Group;
use crate::digits::digit_count;
use crate::plan::UniformPlan;
use crate::plan::room::{Margin, Room};

#[test]
#[ignore = "slow: plans for 1,024 groups"]
fn in_every_group_the_nodes_stay_below_the_ceiling_and_the_table_has_its_digits() {
    for p in 1..=Group::LARGEST {
        for q in 1..=Group::LARGEST {
            let group = Group::new(p, q).unwrap();
            let beyond = UniformPlan::table_digits_beyond_logarithm(group);
            for logarithm in [3, 4, 10, 40] {
                let plan = UniformPlan::new(group, logarithm.into());
                let room = Room::new(group, Margin::default(), false, plan.positions());
                let nodes = plan.general_level(0.into()).nodes;
                // Estimated digits add fewer nodes than this to those of a known L.
                let estimates = 2 * logarithm + 64;
                assert!((nodes + estimates).is_at_most(room.ceiling()), "{group}");
                let rows = plan.table_shape().rows;
                let digits = digit_count(rows.value() + estimates, group.base());
                assert!(digits <= logarithm + beyond, "{group}");
            }
        }
    }
}

#[test]
fn each_capacity_covers_those_of_the_general_levels_of_c_n() {
    for (p, q) in [(1, 2), (1, -3), (1, 1), (2, 2), (6, 2), (3, 10), (32, 2)] {
        for logarithm in [3, 4, 7, 12, 24] {
            let group = Group::new(p, q).unwrap();
            let level = UniformPlan::new(group, logarithm.into()).general_level(0.into());
            let uniform = level.capacity.unwrap();
            let exact = plan_of((p, q), 1 << logarithm, None, true);
            for needed in exact.levels().iter().filter_map(|level| level.capacity) {
                let covers = needed.nodes.is_at_most(uniform.nodes)
                    && needed.marks.is_at_most(uniform.marks)
                    && needed.always_marked.is_at_most(uniform.always_marked)
                    && needed.copies.is_at_most(uniform.copies)
                    && needed.guards == uniform.guards;
                assert!(covers, "{group}: {uniform:?} against {needed:?}");
            }
        }
    }
}
