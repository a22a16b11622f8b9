//! The ways to divide a circuit's gates into parts.

use std::collections::BTreeMap;
use std::fmt;

use britton_gates::{Size, Tally};
use serde_json::Value;

/// The blocks that stand for lemmas of the paper.
const LEMMAS: [&str; 7] = [
    "iterated-addition",
    "sort",
    "compact",
    "compare",
    "update-nodes",
    "extend-chains",
    "mult-by-power",
];

/// The parts into which a [`Measurement`](crate::Measurement) divides a circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Breakdown {
    /// The levels of the tree, each with the depth that it adds
    Level,
    /// The building blocks, wherever they are used
    Block,
    /// The building blocks, apart for each place in which they are nested
    Path,
    /// The gates at each depth
    Layer,
}

/// Levels and layers have numbers, and blocks and paths have names.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum PartKey {
    Number(u32),
    Name(String),
}

pub(super) struct Part {
    pub(super) key: PartKey,
    pub(super) tally: Tally,
}

impl Breakdown {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Block => "block",
            Self::Path => "path",
            Self::Layer => "layer",
        }
    }

    pub(super) fn parts(self, size: &Size) -> Vec<Part> {
        let named = |name: &str| PartKey::Name(name.to_owned());
        match self {
            Self::Level => listed(size.by_level(), PartKey::Number),
            Self::Block => listed(size.by(|family, _| owner(&family.block)), named),
            Self::Path => listed(size.by_block(), named),
            Self::Layer => listed(size.by_layer(), PartKey::Number),
        }
    }
}

fn listed<K>(groups: BTreeMap<K, Tally>, key_of: impl Fn(K) -> PartKey) -> Vec<Part> {
    let part = |(group, tally)| Part {
        key: key_of(group),
        tally,
    };
    groups.into_iter().map(part).collect()
}

/// The block that a family counts towards: the innermost lemma around it, else the outermost block.
fn owner(path: &str) -> &str {
    let lemma = path.rsplit('/').find(|name| LEMMAS.contains(name));
    lemma.or(path.split('/').next()).unwrap_or(path)
}

impl PartKey {
    pub(super) fn json(&self) -> Value {
        match self {
            Self::Number(number) => Value::from(*number),
            Self::Name(name) => Value::from(name.as_str()),
        }
    }
}

impl fmt::Display for PartKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}
