//! The expander against the queries by name. One splits sums into cases on symbolic indices, and the
//! other evaluates them at one wire.

use num_bigint::BigUint;
use serde_json::json;

use super::{family, of_stages, random, read, stage};
use crate::samples::{gates_by_enumeration, inputs_by_enumeration, points};
use crate::schema::round::Instance;
use crate::schema::{Name, Schema};
use crate::{Circuit, FamilyId};

/// The names of the gates of an expansion.
struct Names {
    /// For each family after the constants, its name with no index.
    families: Vec<Name>,
}

impl Names {
    fn new(schema: &Schema, n: &BigUint) -> Names {
        let instance = Instance::new(schema, n).unwrap();
        let mut families = Vec::new();
        for (stage, &rounds) in instance.rounds.iter().enumerate() {
            for number in 0..rounds {
                let round = instance.round(stage, number).unwrap();
                let all = round.stage.families.iter().enumerate();
                let laid = all.filter(|(_, family)| round.extent(family).unwrap().is_some());
                families.extend(laid.map(|(family, _)| Name::Gate {
                    stage,
                    round: number,
                    family,
                    index: Vec::new(),
                }));
            }
        }
        Names { families }
    }

    fn of(&self, family: FamilyId, at: &[i64]) -> Name {
        let natural = |&x: &i64| BigUint::try_from(x).unwrap();
        let mut name = match family {
            Circuit::INPUTS => Name::Input(natural(&at[0])),
            Circuit::ZERO => Name::Constant(false),
            Circuit::ONE => Name::Constant(true),
            _ => self.families[(family - Circuit::ONE - 1) as usize].clone(),
        };
        if let Name::Gate { index, .. } = &mut name {
            index.extend(at.iter().map(natural));
        }
        name
    }
}

/// Compares every gate, wire and output, and returns how many wires come from gates or inputs.
fn compare(schema: &Schema, n: u64) -> usize {
    let circuit = schema.expand(n).unwrap();
    assert_eq!(circuit.check(), Ok(()));
    let n = BigUint::from(n);
    let names = Names::new(schema, &n);
    assert_eq!(circuit.families().len(), 3 + names.families.len());
    let mut proper_wires = 0;
    for (id, family) in (0..).zip(circuit.families()) {
        let existing = gates_by_enumeration(family);
        for index in points(&Vec::from_iter(family.shape.iter().map(|len| len + 1))) {
            let name = names.of(id, &index);
            assert_eq!(name.to_string().parse().as_ref(), Ok(&name));
            let gate = schema.gate(&n, &name);
            assert_eq!(gate.is_ok(), existing.contains(&index), "{name}");
            let Ok(gate) = gate else { continue };
            let inputs = inputs_by_enumeration(family, &index);
            assert_eq!(gate.kind(), family.kind);
            assert_eq!(gate.block(), family.block);
            assert_eq!(gate.fan_in(), inputs.len().into(), "{name}");
            assert_eq!(gate.input(&inputs.len().into()), Ok(None));
            for (wire, (from, at)) in inputs.into_iter().enumerate() {
                let input = names.of(from, &at);
                proper_wires += usize::from(!matches!(input, Name::Constant(_)));
                assert_eq!(gate.input(&wire.into()), Ok(Some(input)), "{name}, {wire}");
            }
        }
    }
    compare_outputs(schema, &n, &circuit, &names);
    proper_wires
}

fn compare_outputs(schema: &Schema, n: &BigUint, circuit: &Circuit, names: &Names) {
    let mut count = 0u32;
    for port in circuit.outputs() {
        for index in points(&port.shape) {
            let mut at = Vec::new();
            let from = port.source.locate(&index, &mut at);
            let output = schema.gate(n, &Name::Output(count.into())).unwrap();
            assert_eq!(output.name(), &names.of(from, &at));
            count += 1;
        }
    }
    assert!(schema.gate(n, &Name::Output(count.into())).is_err());
}

#[test]
fn random_schemas_expand_to_the_gates_that_their_names_describe() {
    let mut proper_wires = 0;
    for seed in 0..80 {
        println!("seed {seed}");
        let schema = random::schema(seed);
        assert_eq!(Schema::from_json(&schema.to_json()).as_ref(), Ok(&schema));
        proper_wires += compare(&schema, 4 + seed % 2);
    }
    assert!(proper_wires > 8_000, "{proper_wires}");
}

/// The expander computes in 64 bits, so near their end it must refuse or be right.
#[test]
fn numbers_near_the_largest_expand_to_the_same_gates_or_are_refused() {
    let operands = [
        "i0 - 2",
        "(1 << 59) - 3 + i0",
        "-(1 << 59) + i0",
        "(i0 - 1) << 57",
        "58 + i0",
        "1 << 70",
    ];
    let forms = [
        "X - Y",
        "X // 576460752303423488",
        "X // 9223372036854775807",
        "X % 576460752303423487",
        "X << Y",
        "X >> Y",
        "low(X, Y)",
        "min(X, Y)",
        "max(X, Y)",
        "len(X) - 59",
        "bit(X, Y) - 1",
        "digit(X, 759250124, Y)",
        "mul(X, Y)",
        "2 ** X",
    ];
    let mut compared = 0;
    for form in forms {
        for (x, y) in operands.iter().flat_map(|x| operands.map(|y| (x, y))) {
            let sum = form.replace('X', &format!("({x})"));
            let sum = sum.replace('Y', &format!("({y})"));
            let source = json!(["if", sum, ["input", format!("({sum}) % 7")], 1]);
            let families = json!([family(json!(["3"]), json!([]), source)]);
            let schema = read(&of_stages(json!([stage(families, json!({}))])));
            if schema.expand(7).is_ok() {
                println!("{sum}");
                compare(&schema, 7);
                compared += 1;
            }
        }
    }
    assert!(compared > 200, "only {compared} sums");
}

#[test]
fn rounds_are_levels_and_only_empty_families_are_left_out() {
    let copy = family(json!(["2 - r"]), json!([]), json!(["port", "x", "i0"]));
    let unread = family(json!([]), json!([]), json!(1));
    let ports = json!({"x": {"shape": ["n"], "source": ["gate", 0, "i0"]}});
    let mut repeated = stage(json!([copy, unread, unread]), ports);
    repeated["repeat"] = json!("3");
    let circuit = read(&of_stages(json!([repeated]))).expand(2).unwrap();
    let laid = circuit.families()[3..].iter();
    let laid = Vec::from_iter(laid.map(|family| (family.level, family.shape.len())));
    assert_eq!(
        laid,
        [
            (0, 1),
            (0, 0),
            (0, 0),
            (1, 1),
            (1, 0),
            (1, 0),
            (2, 0),
            (2, 0)
        ]
    );
}

#[test]
fn shifts_by_an_index_reach_the_largest_lengths() {
    let source = json!(["input", "(1 << j0) + (i0 >> j0) - len(i0)"]);
    let spans = json!([{"length": "L", "weight": 1}]);
    let families = json!([family(json!(["n"]), spans, source)]);
    let schema = read(&of_stages(json!([stage(families, json!({}))])));
    let circuit = schema.expand(1 << 50).unwrap();
    let mut index = Vec::new();
    let source = &circuit.families()[3].rules[0].source;
    assert_eq!(source.locate(&[5 << 45, 44], &mut index), Circuit::INPUTS);
    assert_eq!(index, [(1 << 44) + 10 - 48]);
}

#[test]
fn names_need_no_family_at_any_length() {
    let source = json!(["input", "(n >> i0) + bit(n, i0) + digit(-1, 3, i0) + j1"]);
    let spans = json!([{"length": "n", "weight": 1}, {"length": "L", "weight": 2}]);
    let families = json!([family(json!(["n"]), spans, source)]);
    let schema = read(&of_stages(json!([stage(families, json!({}))])));
    let n = BigUint::from(1u8) << 1000u32;
    let name = format!("0.0.0[{}]", &n - 1u8).parse().unwrap();
    let gate = schema.gate(&n, &name).unwrap();
    assert_eq!(gate.fan_in(), &n * (&n - 1u8));
    let last = gate.input(&(gate.fan_in() - 1u8));
    assert_eq!(last, Ok(Some(Name::Input((2 + 999u32).into()))));
}
