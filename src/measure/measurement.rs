//! All that is reported of one circuit, kept after the circuit itself has been dropped.

use std::collections::{BTreeMap, BTreeSet};

use britton_gates::{Kind, Size, Tally};
use num_bigint::BigUint;
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::system::figures::exact;
use crate::{Circuit, Settings, Spec};

/// The types of gates, in the order of the columns.
pub(crate) const KINDS: [Kind; 5] = [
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

/// The parts into which a [`Measurement`] divides a circuit.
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

/// The parts of a circuit, each under its number or its name.
type Parts = Vec<(Value, Tally)>;

impl Breakdown {
    pub(crate) fn name(self) -> &'static str {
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

/// The counts of a circuit's gates and wires, by type and by part.
pub struct Measurement {
    pub(crate) by: Option<Breakdown>,
    /// The circuit's spec, with its length left open.
    pub(crate) family: Spec,
    /// The budget of nodes, unless the circuit is exact.
    pub(crate) budget: Option<u64>,
    /// The levels that build a power circuit for the next.
    pub(crate) general_levels: usize,
    pub(crate) n: u64,
    pub(crate) inputs: u64,
    pub(crate) total: Tally,
    pub(crate) kinds: BTreeMap<Kind, Tally>,
    /// The families whose rules need more than linear time in the length of an address.
    pub(crate) logspace_families: usize,
    /// The most nodes that the power circuit holds at any level, if the circuit has one.
    pub(crate) nodes: Option<u64>,
    /// The breakdown that was asked for, if any.
    pub(crate) parts: Parts,
    levels: Parts,
    blocks: Parts,
}

impl Measurement {
    /// Counts from the families, without building a gate.
    ///
    /// ```
    /// let circuit = britton::Group::default().circuit(1024)?;
    /// let measured = britton::Measurement::new(&circuit, Some(britton::Breakdown::Level));
    /// assert_eq!(measured.parts().map(|part| part.1).sum::<num_bigint::BigUint>(), circuit.gates());
    /// # Ok::<(), britton::Error>(())
    /// ```
    pub fn new(circuit: &Circuit, by: Option<Breakdown>) -> Self {
        let (size, families) = (circuit.families().size(), circuit.families().families());
        let (kinds, mut total) = (size.by_kind(), Tally::default());
        kinds.values().for_each(|kind| total += kind);
        let (spec, nodes) = (circuit.spec(), circuit.capacity());
        let updating = families.iter().filter(|x| x.block.contains("update-nodes"));
        Measurement {
            by,
            family: spec.clone().with_length(None),
            // A circuit for towers has a budget even if none was asked for.
            budget: spec.nodes.or(spec.towers.and(nodes)),
            general_levels: BTreeSet::from_iter(updating.map(|family| family.level)).len(),
            n: circuit.length() as u64,
            inputs: circuit.inputs(),
            total,
            kinds,
            logspace_families: families.iter().filter(|x| !x.is_dlogtime()).count(),
            nodes,
            parts: by.map(|by| by.parts(&size)).unwrap_or_default(),
            levels: Breakdown::Level.parts(&size),
            blocks: Breakdown::Block.parts(&size),
        }
    }

    /// Builds and measures many circuits, on the settings' threads.
    pub fn of_specs(
        specs: &[Spec],
        by: Option<Breakdown>,
        settings: &Settings,
    ) -> Result<Vec<Self>> {
        specs.iter().try_for_each(Spec::check)?;
        let measure = |spec: &Spec| {
            settings.check_cancelled()?;
            Ok(Self::new(&spec.build()?, by))
        };
        settings.on_threads(|| specs.par_iter().with_max_len(1).map(measure).collect())
    }

    /// The name or number of each part of the breakdown, with its gates and its wires.
    pub fn parts(&self) -> impl Iterator<Item = (String, &BigUint, &BigUint)> {
        let name = |key: &Value| key.as_str().map_or(key.to_string(), str::to_owned);
        (self.parts.iter()).map(move |(key, x)| (name(key), &x.gates, &x.wires))
    }

    /// Every count, as the JSON object that `britton measure` prints.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(crate) fn gates_of(&self, kind: Kind) -> BigUint {
        self.kinds
            .get(&kind)
            .map(|x| x.gates.clone())
            .unwrap_or_default()
    }

    /// n·log₂³ n, the order of the paper's bound on the power circuit.
    pub(crate) fn paper_nodes(&self) -> u128 {
        (self.n as f64 * (self.n as f64).log2().powi(3)).round() as u128
    }

    pub(crate) fn json(&self) -> Value {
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
        if let Some(by @ (Breakdown::Path | Breakdown::Layer)) = self.by {
            object[format!("{}s", by.name())] = list(by, &self.parts);
        }
        object["group"] = self.family.group_name().into();
        object["budget"] = self.budget.into();
        object
    }
}
