//! The tree as a schema, which describes the circuit U_n for every n.
//!
//! Its stages are the leaves, one general level that is repeated, and the root. They run the same
//! generators as C_n does, on sizes that are formulas in two parameters: the general levels below,
//! `l`, and those above, `m`. The [`State`] passes from round to round through ports.

use britton_gates::formula::{Array, Bit, Size, block, build_stage, input_wires, output, previous};
use britton_gates::schema::{Schema, Stage};

use super::leaves::{Letter, single_letters};
use super::state::State;
use super::token::{Position, Token};
use super::{merge, merge_level};
use crate::digits::compaction::Marking;
use crate::digits::table::{self, with_table};
use crate::digits::{Digit, Number};
use crate::plan::UniformPlan;
use crate::power::input::{marking_wires, read_digit, write_marking};
use crate::power::{Outline, PowerCircuit};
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

/// The plan, given the number of levels above the leaves' stage that are not the root.
fn plan(group: Group, repeated_levels: Size) -> UniformPlan {
    UniformPlan::new(group, repeated_levels + UniformPlan::LEAST_LOGARITHM)
}

/// Reduces each four letters, and puts the results on the constant chain of a general level.
fn leaves(group: Group) -> Stage {
    build_stage("leaves", "1", [("m", "L - 3")], |[above]| {
        let plan = plan(group, above);
        passing_table(&plan, || {
            let letters = input_wires(3 * plan.positions()).chunks(3);
            let segments = single_letters(group, letters.map(Letter::from));
            let levels = plan.first_levels();
            let mut state = State::on_chain(group, segments, &levels[0]);
            for (level, next) in levels.iter().zip(&levels[1..]) {
                state = merge_level(group, state, level, next);
            }
            let short = levels.last().expect("there is a first level");
            output_state(
                group,
                widened(group, state, short, &plan.general_level(0.into())),
            );
        });
    })
}

/// A state on a short constant chain, with the widths of a level whose chain is longer.
fn widened(group: Group, state: State, short: &Level, long: &Level) -> State {
    let point_moves = long.fraction_digits - short.fraction_digits;
    let widen = |Position { token, power }| Position {
        token: Token {
            exponent: token.exponent.resized(long.nodes),
            ..token
        },
        power: power.slice(-point_moves, long.fraction_digits + long.nodes),
    };
    State {
        segments: state.segments.map(|segment| segment.map(widen)),
        nodes: PowerCircuit::chain(group.base(), long.nodes),
        outline: Outline::chain(group.base(), long.nodes),
        ..state
    }
}

fn general_levels(group: Group) -> Stage {
    let parameters = [("l", "r"), ("m", "L - 4 - r")];
    build_stage("level", "L - 3", parameters, |[below, above]| {
        let plan = plan(group, below + 1 + above);
        let [level, next] = [below, below + 1].map(|below| plan.general_level(below));
        passing_table(&plan, || {
            let state = previous_state(&plan, &level);
            output_state(group, merge_level(group, state, &level, &next));
        });
    })
}

fn root(group: Group) -> Stage {
    build_stage("root", "1", [("l", "L - 3")], |[below]| {
        let plan = plan(group, below);
        let level = plan.general_level(below);
        with_table(previous_table(&plan), || {
            let State {
                segments, nodes, ..
            } = previous_state(&plan, &level);
            output("trivial", merge::is_trivial(group, &level, segments, nodes));
        });
    })
}

fn output_state(group: Group, state: State) {
    let output_flag = |name, flag: fn(Token) -> Bit| {
        output(name, state.tokens().map(|segment| segment.map(flag)));
    };
    output_flag("inverse-b", |token| token.inverse_b);
    output_flag("c", |token| token.c);
    output_flag("t", |token| token.t);
    output_flag("b", |token| token.b);
    output_flag("negative", |token| token.negative);
    if group.has_roots() {
        output_flag("unit", |token| token.unit);
    }
    let exponents = |segment: Array<Token>| segment.map(|token| token.exponent.wires());
    output("exponent", state.tokens().map(exponents));
    let powers = |segment: Array<Position>| segment.map(|position| position.power);
    output("power", state.segments.map(powers));
    // The places follow from these two, beside the first steps of the round that uses them.
    output("chain-starts", state.outline.starts);
    output("first-places", state.outline.firsts.map(write_marking));
}

/// The state that [`output_state`] has left for this level.
fn previous_state(plan: &UniformPlan, level: &Level) -> State {
    type ByPosition<T> = Array<Array<T>>;
    type NumberWires = Array<Array<Bit>>;
    let group = plan.group();
    let (count, len) = (plan.positions() / level.segment_len, level.segment_len);
    let (nodes, digit) = (level.nodes, Size::from(group.base() - 1));
    let exponents: ByPosition<NumberWires> = previous("exponent", &[count, len, nodes, digit]);
    let powers: ByPosition<Array<Bit>> =
        previous("power", &[count, len, level.fraction_digits + nodes]);
    let position = |segment, i| {
        let flag = |name| {
            previous::<ByPosition<Bit>>(name, &[count, len])
                .at(segment)
                .at(i)
        };
        let token = Token {
            inverse_b: flag("inverse-b"),
            c: flag("c"),
            t: flag("t"),
            unit: if group.has_roots() {
                flag("unit")
            } else {
                Bit::ZERO
            },
            b: flag("b"),
            negative: flag("negative"),
            exponent: Number::of_wires(exponents.at(segment).at(i)),
            remainder: Digit::constant(1, 0),
        };
        let power = powers.at(segment).at(i);
        Position { token, power }
    };
    let outline = previous_outline(group, level);
    State {
        segments: Array::new(count, |segment| Array::new(len, |i| position(segment, i))),
        nodes: block("power-circuit/re-index", || outline.filled_in()),
        outline,
        marks: Array::new(0, |_| Array::new(0, |_| Bit::ZERO)),
        overflow: Bit::ZERO,
        is_general: true,
    }
}

/// The power circuit that [`output_state`] has left. A chain that the port lacks reads as zeros.
fn previous_outline(group: Group, level: &Level) -> Outline {
    let capacity = level.capacity.expect("a general level has a capacity");
    let base = group.base();
    let shape = [
        capacity.chains(),
        level.nodes,
        marking_wires(base, 1.into()),
    ];
    let firsts: Array<Array<Array<Bit>>> = previous("first-places", &shape);
    Outline {
        starts: previous("chain-starts", &[level.nodes]),
        firsts: firsts.map(|digits| Marking(digits.map(|wires| read_digit(wires, base)))),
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
        let (rows, digits) = plan(group, above).table_shape();
        output_table(table::with_lowest_digits(base, rows, digits));
    });
    let rounds = format!(
        "L + {}",
        UniformPlan::table_digits_beyond_logarithm(group) - 1
    );
    let further = build_stage("further-digits", &rounds, parameters, |[above]| {
        let shorter = previous_table(&plan(group, above)).expect("this base has a table");
        output_table(block("digit-table", || table::with_one_more_digit(shorter)));
    });
    vec![first, further]
}

fn output_table(table: Array<Number>) {
    output("digits", table.map(Number::wires));
}

fn previous_table(plan: &UniformPlan) -> Option<Array<Number>> {
    let base = plan.group().base();
    table::is_needed(base).then(|| {
        let (rows, digits) = plan.table_shape();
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
