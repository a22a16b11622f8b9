//! A [`Spec`] as the metadata of a file, and back. The keys and their values are a part of the file
//! formats, so none may change its meaning.

use std::str::FromStr;

use britton_gates::Circuit;
use britton_gates::format::Metadata;

use super::design::Design;
use super::schema::Uniform;
use super::spec::{Problem, Spec};

fn kind(spec: &Spec) -> &'static str {
    match spec.problem {
        Problem::Block(_) => "block",
        Problem::Formula(_) if spec.is_uniform() => "schema",
        Problem::Formula(_) => "formula",
        Problem::Conjugacy | Problem::ConjugateTo(_) => "conjugacy",
        Problem::Words if spec.is_solitar() => "baumslag-solitar",
        Problem::Words if spec.towers.is_some() => "word-problem-on-towers",
        Problem::Words => "word-problem",
    }
}

/// The value of the keys `inputs` and `outputs`.
pub(super) fn list_ports<'a>(ports: impl IntoIterator<Item = (&'a str, Vec<i64>)>) -> String {
    let ports = ports.into_iter().map(|(name, shape)| match &shape[..] {
        [] => name.to_owned(),
        shape => format!("{name}{shape:?}"),
    });
    ports.collect::<Vec<_>>().join(" ")
}

pub(super) fn list_outputs(circuit: &Circuit) -> String {
    let outputs = circuit.outputs().iter();
    list_ports(outputs.map(|port| (&port.name[..], port.shape.clone())))
}

/// None for a circuit from a formula, or a saved one from a user's schema: their spec does not
/// know the inputs.
fn inputs(spec: &Spec) -> Option<String> {
    Some(list_ports(Design::new(spec).ok()?.input_ports(spec)))
}

/// Adds the entry `inputs`, which a file need not have.
pub(super) fn complete(metadata: &mut Metadata, spec: &Spec) {
    metadata.extend(inputs(spec).map(|inputs| ("inputs".to_owned(), inputs)));
}

/// `capacity` is the most nodes that the circuit's power circuit holds.
pub(super) fn describe(spec: &Spec, capacity: Option<u64>, circuit: &Circuit) -> Metadata {
    let number = |value: Option<u64>| value.map(|value| value.to_string());
    let flag = |is_set: bool| is_set.then(|| "true".to_owned());
    let entries = [
        ("circuit", Some(kind(spec).to_owned())),
        ("group", spec.group_name()),
        ("n", number(spec.length)),
        ("nodes", number(spec.nodes)),
        ("rings", spec.rings.map(|rings| rings.to_string())),
        ("uniform", flag(spec.is_uniform())),
        ("general", flag(spec.general)),
        ("shallow", flag(spec.shallow)),
        ("reduced", flag(spec.reduced)),
        ("towers", number(spec.towers)),
        ("expand-oracle", flag(spec.expand_oracle)),
        ("result-nodes", number(spec.result_nodes)),
        match &spec.problem {
            Problem::ConjugateTo(word) => ("conjugate-to", Some(word.clone())),
            Problem::Block(block) => ("block", Some(block.name().to_owned())),
            Problem::Formula(name) => ("name", Some(name.clone())),
            Problem::Words | Problem::Conjugacy => ("", None),
        },
        ("capacity", number(capacity)),
        ("inputs", inputs(spec)),
        ("outputs", Some(list_outputs(circuit))),
    ];
    (entries.into_iter())
        .filter_map(|(key, value)| Some((key.to_owned(), value?)))
        .collect()
}

fn wrong(key: &str) -> String {
    format!("its entry `{key}` is missing or makes no sense")
}

fn entry<T: FromStr>(metadata: &Metadata, key: &str) -> Result<Option<T>, String> {
    let value = metadata.get(key).map(|value| value.parse());
    value.transpose().map_err(|_| wrong(key))
}

/// The spec and the capacity that [`describe`] was given. Fails unless they fit the circuit.
pub(super) fn read(metadata: &Metadata, circuit: &Circuit) -> Result<(Spec, Option<u64>), String> {
    let number = |key| entry::<u64>(metadata, key);
    let flag = |key| entry::<bool>(metadata, key).map(Option::unwrap_or_default);
    let stated = metadata.get("circuit").map_or("", String::as_str);
    let length = || number("n")?.ok_or_else(|| wrong("n"));
    if ["formula", "schema"].contains(&stated) {
        let name = metadata.get("name").ok_or_else(|| wrong("name"))?;
        let mut spec = Spec::of_formula(name, circuit).with_shallow(flag("shallow")?);
        if stated == "schema" {
            spec.length = Some(length()?);
            spec.uniform = Some(Uniform::Saved);
        }
        return check_ports(circuit, &spec).map(|()| (spec, None));
    }
    let group = entry(metadata, "group")?.ok_or_else(|| wrong("group"))?;
    let plain = match (entry(metadata, "block")?, metadata.get("conjugate-to")) {
        (Some(block), _) => Spec::block(group, block),
        (None, Some(word)) => Spec::conjugate_to(group, word),
        (None, None) if stated == "conjugacy" => Spec::conjugacy(group),
        (None, None) => Spec::word_problem(group),
    };
    let mut spec = plain
        .with_length(length()?)
        .with_nodes(number("nodes")?)
        .with_rings(entry(metadata, "rings")?)
        .with_general(flag("general")?)
        .with_shallow(flag("shallow")?)
        .with_reduced(flag("reduced")?)
        .with_towers(number("towers")?)
        .with_expand_oracle(flag("expand-oracle")?)
        .with_result_nodes(number("result-nodes")?);
    spec.uniform = flag("uniform")?.then_some(Uniform::Saved);
    spec.settle_nodes();
    if kind(&spec) != stated {
        return Err(wrong("circuit"));
    }
    check_ports(circuit, &spec)?;
    Ok((spec, number("capacity")?))
}

/// Whether a name can stand as it is in a table, where a spreadsheet would run `=…` or `-…`.
pub(super) fn is_plain(name: &str) -> bool {
    let later = |symbol: char| symbol.is_ascii_alphanumeric() || " -_/".contains(symbol);
    name.chars().all(later) && !name.starts_with(['-', ' '])
}

/// Fails unless the circuit has the ports that its spec promises.
pub(super) fn check_ports(circuit: &Circuit, spec: &Spec) -> Result<(), String> {
    let inputs = circuit.inputs();
    let promised = match &spec.problem {
        Problem::Formula(name) if !is_plain(name) => return Err(wrong("name")),
        Problem::Formula(_) => inputs,
        _ => Design::new(spec)
            .map_err(|error| error.to_string())?
            .inputs(),
    };
    if promised != inputs {
        return Err(format!("its {inputs} inputs do not fit its metadata"));
    }
    check_plain_names(circuit)?;
    if !starts_with_verdicts(circuit, spec) {
        return Err("its outputs do not fit its metadata".to_owned());
    }
    Ok(())
}

fn check_plain_names(circuit: &Circuit) -> Result<(), String> {
    let blocks = circuit.families().iter().map(|family| &family.block);
    let outputs = circuit.outputs().iter().map(|port| &port.name);
    match blocks.chain(outputs).find(|name| !is_plain(name)) {
        Some(name) => {
            let start = format!("{name:.40}");
            Err(format!("{start:?} is no name for a block or an output"))
        }
        None => Ok(()),
    }
}

/// Whether there are outputs, and the first ones are the single wires that answer the spec's
/// problem. A circuit that never says *unknown* may end before that one.
fn starts_with_verdicts(circuit: &Circuit, spec: &Spec) -> bool {
    let verdicts: &[&str] = match spec.problem {
        Problem::Words => &["trivial", "unknown"],
        Problem::Conjugacy => &["conjugate", "unknown", "out-of-nodes"],
        Problem::ConjugateTo(_) => &["conjugate", "unknown"],
        Problem::Block(_) | Problem::Formula(_) => &[],
    };
    let outputs = circuit.outputs();
    let mut leading = outputs.iter().zip(verdicts);
    !outputs.is_empty() && leading.all(|(port, name)| port.name == *name && port.shape.is_empty())
}
