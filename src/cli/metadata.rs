//! The options of a circuit as the metadata of a file, and back. The keys and their values are a
//! part of the file formats, so none may change its meaning.

use std::str::FromStr;

use britton_circuits::Block;
use britton_gates::Circuit;
use britton_gates::format::Metadata;

use super::choice::{CircuitOptions, on_one_line};
use super::options::GroupOption;
use super::solitar::SolitarOptions;

fn kind(options: &CircuitOptions) -> &'static str {
    if options.block.is_some() {
        "block"
    } else if options.group.group.is_baumslag_solitar() {
        "baumslag-solitar"
    } else if options.conjugacy || options.conjugate_to.is_some() {
        "conjugacy"
    } else if options.towers.is_some() {
        "word-problem-on-towers"
    } else {
        "word-problem"
    }
}

/// `capacity` is the most nodes that the circuit's power circuit holds.
pub(super) fn describe(
    options: &CircuitOptions,
    n: u64,
    capacity: Option<u64>,
    circuit: &Circuit,
) -> Metadata {
    let outputs = circuit.outputs().iter().map(|port| match &port.shape[..] {
        [] => port.name.clone(),
        shape => format!("{}{shape:?}", port.name),
    });
    let group = options.group.group;
    // The inputs of BS(p,pq) depend on their nodes, so the default is written out.
    let nodes = (options.nodes).or(capacity.filter(|_| group.is_baumslag_solitar()));
    let number = |value: Option<u64>| value.map(|value| value.to_string());
    let flag = |is_set: bool| is_set.then(|| "true".to_owned());
    let entries = [
        ("circuit", Some(kind(options).to_owned())),
        ("group", Some(group.to_string())),
        ("n", number(Some(n))),
        ("nodes", number(nodes)),
        ("general", flag(options.general)),
        ("reduced", flag(options.reduced)),
        ("towers", number(options.towers)),
        ("expand-oracle", flag(options.solitar.expand_oracle)),
        ("result-nodes", number(options.solitar.result_nodes)),
        ("conjugate-to", options.conjugate_to.clone()),
        ("block", options.block.map(|block| block.name.to_owned())),
        ("capacity", number(capacity)),
        ("outputs", Some(outputs.collect::<Vec<_>>().join(" "))),
    ];
    (entries.into_iter())
        .filter_map(|(key, value)| Some((key.to_owned(), value?)))
        .collect()
}

/// What [`describe`] was given.
pub(super) struct Described {
    pub(super) options: CircuitOptions,
    pub(super) n: u64,
    pub(super) capacity: Option<u64>,
}

fn wrong(key: &str) -> String {
    format!("its entry `{key}` is missing or makes no sense")
}

fn entry<T: FromStr>(metadata: &Metadata, key: &str) -> Result<Option<T>, String> {
    let value = metadata.get(key).map(|value| value.parse());
    value.transpose().map_err(|_| wrong(key))
}

pub(super) fn read(metadata: &Metadata) -> Result<Described, String> {
    let (number, text) = (|key| entry::<u64>(metadata, key), |key| metadata.get(key));
    let flag = |key| entry::<bool>(metadata, key).map(Option::unwrap_or_default);
    let stated = text("circuit").map_or("", String::as_str);
    let block = text("block").map(|name| Block::named(name).ok_or_else(|| wrong("block")));
    let options = CircuitOptions {
        group: GroupOption {
            group: entry(metadata, "group")?.ok_or_else(|| wrong("group"))?,
        },
        nodes: number("nodes")?,
        general: flag("general")?,
        reduced: flag("reduced")?,
        towers: number("towers")?,
        solitar: SolitarOptions {
            expand_oracle: flag("expand-oracle")?,
            result_nodes: number("result-nodes")?,
        },
        conjugacy: stated == "conjugacy" && text("conjugate-to").is_none(),
        conjugate_to: text("conjugate-to").and_then(|word| on_one_line(word).ok()),
        block: block.transpose()?,
    };
    if kind(&options) != stated {
        return Err(wrong("circuit"));
    }
    Ok(Described {
        options,
        n: number("n")?.ok_or_else(|| wrong("n"))?,
        capacity: number("capacity")?,
    })
}
