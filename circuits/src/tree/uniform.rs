//! The tree as a schema, which describes the circuit U_n for every n.
//!
//! Its stages are the leaves, one general level that is repeated, and the root. They run the same
//! generators as C_n does, on sizes that are formulas in two parameters: the general levels below,
//! `l`, and those above, `m`. A [`Handover`] passes from round to round through ports.

use britton_gates::formula::{Array, Bit, Size, block, build_stage, input_wires, output, previous};
use britton_gates::schema::{Schema, Stage};

use super::handover::Handover;
use super::leaves::{Letter, single_letters};
use super::overflow::Overflow;
use super::state::State;
use super::{merge, merged};
use crate::digits::Number;
use crate::digits::table::{self, with_table};
use crate::plan::{TableShape, UniformPlan};
use crate::{Group, Level};

/// The schema of the word problem. Its one output says that the word is trivial.
pub fn word_problem_schema(group: Group) -> Schema {
    let mut stages = table_stages(group);
    stages.extend([leaves(group), general_levels(group), root(group)]);
    let sum = |text: &str| text.parse().expect("a sum of the grammar");
    Schema {
        circuit: "word-problem".to_owned(),
        group: Some(group.to_string()),
        block: None,
        logarithm: sum("max(len(n - 1), 3)"),
        inputs: sum("3*n"),
        stages,
    }
}

/// The plan for a tree whose stage `level` has so many rounds, which is L − 3.
fn plan(group: Group, repeated_levels: Size) -> UniformPlan {
    UniformPlan::new(group, repeated_levels + UniformPlan::LEAST_LOGARITHM)
}

/// Reduces each four letters, and puts the results on the constant chain of a general level.
fn leaves(group: Group) -> Stage {
    build_stage("leaves", "1", [("m", "L - 3")], |[above]| {
        let plan = plan(group, above);
        passing_table(&plan, || {
            let letters = Letter::read_all(input_wires(Letter::WIRES * plan.positions()));
            let segments = single_letters(group, letters);
            let levels = plan.first_levels();
            let mut state = State::on_chain(group, segments, &levels[0]);
            for (level, next) in levels.iter().zip(&levels[1..]) {
                state = state.advance(group, merged(group, state, level, next), next);
            }
            let next = plan.general_level(0.into());
            Handover::of_short_segments(group, state.tokens(), &next).output(group);
        });
    })
}

/// Merges the segments in pairs and builds their power circuit, once for each level below the root.
fn general_levels(group: Group) -> Stage {
    let parameters = [("l", "r"), ("m", "L - 4 - r")];
    build_stage("level", "L - 3", parameters, |[below, above]| {
        let plan = plan(group, below + 1 + above);
        let [level, next] = [below, below + 1].map(|below| plan.general_level(below));
        passing_table(&plan, || {
            let state = previous_state(&plan, &level);
            let segments = merged(group, state, &level, &next).map(|merge| merge.tokens);
            let (handover, _) = Handover::new(segments, state.nodes, &next);
            handover.output(group);
        });
    })
}

/// Tests whether the product of the last two segments is 1.
fn root(group: Group) -> Stage {
    build_stage("root", "1", [("l", "L - 3")], |[below]| {
        let plan = plan(group, below);
        let level = plan.general_level(below);
        with_table(previous_table(&plan), || {
            let State {
                segments, nodes, ..
            } = previous_state(&plan, &level);
            let verdict = merge::is_trivial(group, &level, segments, nodes);
            output("trivial", verdict.trivial);
        });
    })
}

/// The state that the round before has left for this level.
fn previous_state(plan: &UniformPlan, level: &Level) -> State {
    let segments = plan.positions() / level.segment_len;
    let handover = Handover::previous(plan.group(), segments, level);
    State {
        segments: handover.segments(level),
        nodes: block("power-circuit/re-index", || handover.nodes.filled_in()),
        marks: Array::new(0, |_| Array::new(0, |_| Bit::ZERO)),
        overflow: Overflow::NONE,
        is_general: true,
    }
}

/// The stages that make the [table of digits](table), one digit in each round, if the base needs it.
fn table_stages(group: Group) -> Vec<Stage> {
    let base = group.base();
    if !table::is_needed(base) {
        return Vec::new();
    }
    let parameters = [("m", "L - 3")];
    let first = build_stage("lowest-digit", "1", parameters, |[above]| {
        let TableShape { rows, digits } = plan(group, above).table_shape();
        output_table(table::with_lowest_digits(base, rows, digits));
    });
    // The first stage has made one digit already.
    let beyond_logarithm = UniformPlan::table_digits_beyond_logarithm(group) - 1;
    let rounds = format!("L + {beyond_logarithm}");
    let further = build_stage("further-digits", &rounds, parameters, |[above]| {
        let shorter = previous_table(&plan(group, above)).expect("this base has a table");
        output_table(block("digit-table", || table::with_one_more_digit(shorter)));
    });
    vec![first, further]
}

fn output_table(table: Array<Number>) {
    output("digits", table.map(Number::wires));
}

/// The table of digits that the round before has left, if the base needs one.
fn previous_table(plan: &UniformPlan) -> Option<Array<Number>> {
    let base = plan.group().base();
    table::is_needed(base).then(|| {
        let TableShape { rows, digits } = plan.table_shape();
        let wires: Array<_> = previous("digits", &[rows, digits, (base - 1).into()]);
        wires.map(Number::of_wires)
    })
}

/// Runs a round with the table of the round before, if there is one, and hands that on.
fn passing_table(plan: &UniformPlan, round: impl FnOnce()) {
    let table = previous_table(plan).map(|table| block("digit-table", || table::copied(table)));
    with_table(table, round);
    if let Some(table) = table {
        output_table(table);
    }
}
