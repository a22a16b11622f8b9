//! All that is reported of one circuit, kept after the circuit itself has been dropped.

use std::collections::BTreeMap;

use britton_gates::{Kind, Size, Tally};
use num_bigint::BigUint;
use serde_json::{Map, Value, json};

use crate::cli::choice::Chosen;
use crate::cli::figures::exact;

/// The types of gates, in the order of the columns.
pub(super) const KINDS: [Kind; 5] = [
    Kind::Not,
    Kind::And,
    Kind::Or,
    Kind::Majority,
    Kind::FreeGroup,
];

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

/// The block that a family counts towards: the innermost lemma around it, else the outermost block.
fn owner(path: &str) -> &str {
    let lemma = path.rsplit('/').find(|name| LEMMAS.contains(name));
    lemma.or(path.split('/').next()).unwrap_or(path)
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Breakdown {
    /// The levels of the tree, each with the depth that it adds
    Level,
    /// The building blocks, wherever they are used
    Block,
    /// The building blocks, apart for each place in which they are nested
    Path,
    /// The gates at each depth
    Layer,
}

/// The parts of a circuit, each under its number or its name.
type Parts = Vec<(Value, Tally)>;

impl Breakdown {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Level => "level",
            Self::Block => "block",
            Self::Path => "path",
            Self::Layer => "layer",
        }
    }

    fn parts(self, size: &Size) -> Parts {
        fn keyed(groups: BTreeMap<impl Into<Value>, Tally>) -> Parts {
            groups.into_iter().map(|(key, x)| (key.into(), x)).collect()
        }
        match self {
            Self::Level => keyed(size.by_level()),
            Self::Block => keyed(size.by(|family, _| owner(&family.block))),
            Self::Path => keyed(size.by_block()),
            Self::Layer => keyed(size.by_layer()),
        }
    }
}

pub(super) struct Measurement {
    pub n: u64,
    pub inputs: u64,
    pub total: Tally,
    pub kinds: BTreeMap<Kind, Tally>,
    /// The families whose rules need more than linear time in the length of an address.
    pub logspace_families: usize,
    /// The most nodes that the power circuit holds at any level, if the circuit has one.
    pub nodes: Option<u64>,
    /// The breakdown that was asked for, if any.
    pub parts: Parts,
    levels: Parts,
    blocks: Parts,
}

impl Measurement {
    pub(super) fn new(chosen: &Chosen, by: Option<Breakdown>) -> Self {
        let (size, families) = (chosen.circuit.size(), chosen.circuit.families());
        let (kinds, mut total) = (size.by_kind(), Tally::default());
        kinds.values().for_each(|kind| total += kind);
        Measurement {
            n: chosen.n,
            inputs: chosen.circuit.inputs(),
            total,
            kinds,
            logspace_families: families.iter().filter(|x| !x.is_dlogtime()).count(),
            nodes: chosen.nodes,
            parts: by.map(|by| by.parts(&size)).unwrap_or_default(),
            levels: Breakdown::Level.parts(&size),
            blocks: Breakdown::Block.parts(&size),
        }
    }

    pub(super) fn gates_of(&self, kind: Kind) -> BigUint {
        self.kinds
            .get(&kind)
            .map(|x| x.gates.clone())
            .unwrap_or_default()
    }

    /// n·log₂³ n, the order of the paper's bound on the power circuit.
    pub(super) fn paper_nodes(&self) -> u128 {
        (self.n as f64 * (self.n as f64).log2().powi(3)).round() as u128
    }

    pub(super) fn to_json(&self, by: Option<Breakdown>) -> Value {
        let counts = |name: &str, key: &Value, tally: &Tally| {
            json!({
                name: key,
                "gates": exact(&tally.gates),
                "wires": exact(&tally.wires),
                "depth": tally.depth,
                "families": tally.families,
                "largest_fan_in": exact(&tally.largest_fan_in),
            })
        };
        let list = |by: Breakdown, parts: &Parts| -> Value {
            parts
                .iter()
                .map(|(key, x)| counts(by.name(), key, x))
                .collect()
        };
        let mut object = counts("n", &self.n.into(), &self.total);
        object["inputs"] = self.inputs.into();
        for kind in KINDS {
            object[kind.name().replace('-', "_")] = exact(&self.gates_of(kind));
        }
        object["logspace_families"] = self.logspace_families.into();
        if let Some(nodes) = self.nodes {
            object["nodes"] = nodes.into();
            object["n_log3_n"] = exact(&self.paper_nodes().into());
        }
        object["levels"] = list(Breakdown::Level, &self.levels);
        let blocks = self.blocks.iter();
        let blocks = blocks.filter_map(|(name, x)| Some((name.as_str()?.into(), exact(&x.gates))));
        object["blocks"] = blocks.collect::<Map<_, _>>().into();
        if let Some(by @ (Breakdown::Path | Breakdown::Layer)) = by {
            object[format!("{}s", by.name())] = list(by, &self.parts);
        }
        object
    }
}
