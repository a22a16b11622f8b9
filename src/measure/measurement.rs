//! All that is reported of one circuit, kept after the circuit itself has been dropped.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use britton_gates::{Kind, Tally};
use num_bigint::BigUint;
use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::breakdown::{Breakdown, Part};
use crate::error::Result;
use crate::system::figures::exact;
use crate::{Bounds, Circuit, Rings, Settings, Spec};

/// The types of gates, in the order of the columns.
pub(super) const KINDS: [Kind; 5] = [
    Kind::Not,
    Kind::And,
    Kind::Or,
    Kind::Majority,
    Kind::FreeGroup,
];

/// The counts of a circuit's gates and wires, by type and by part.
pub struct Measurement {
    pub(super) by: Option<Breakdown>,
    /// The circuit's spec, with its length left open.
    pub(super) family: Spec,
    /// The name of its series. Within a comparison, no other series has it.
    pub(super) series: String,
    /// Whether that name tells it from the circuits of other files.
    pub(super) is_named_after_file: bool,
    /// The budget of nodes, if the circuit has one.
    pub(super) budget: Option<u64>,
    /// The levels that build a power circuit for the next.
    pub(super) general_levels: usize,
    pub(super) n: u64,
    pub(super) inputs: u64,
    pub(super) total: Tally,
    pub(super) majority_depth: u32,
    pub(super) depth_without_not: u32,
    pub(super) kinds: BTreeMap<Kind, Tally>,
    /// The families whose rules need more than linear time in the length of an address.
    pub(super) logspace_families: usize,
    /// The most nodes that the power circuit holds at any level, if the circuit has one.
    pub(super) nodes: Option<u64>,
    /// The breakdown that was asked for, if any.
    pub(super) parts: Vec<Part>,
    levels: Vec<Part>,
    blocks: Vec<Part>,
    /// The checker can take a second, so it runs only if its result is shown.
    proof: OnceLock<Result<Bounds>>,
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
        let spec = circuit.spec();
        let family = spec.clone().with_length(None);
        let nodes = circuit.capacity();
        let families = circuit.families().families();
        let size = circuit.families().size();
        let kinds = size.by_kind();
        let mut total = Tally::default();
        for tally in kinds.values() {
            total += tally;
        }
        Measurement {
            by,
            series: family.to_string(),
            is_named_after_file: false,
            family,
            // A circuit for towers has a budget even if none was asked for.
            budget: spec.nodes.or(spec.towers.and(nodes)),
            general_levels: general_levels(circuit),
            n: circuit.length() as u64,
            inputs: circuit.inputs(),
            total,
            majority_depth: size.majority_depth,
            depth_without_not: size.depth_without_not,
            kinds,
            logspace_families: families.iter().filter(|x| !x.is_dlogtime()).count(),
            nodes,
            parts: by.map(|by| by.parts(&size)).unwrap_or_default(),
            levels: Breakdown::Level.parts(&size),
            blocks: Breakdown::Block.parts(&size),
            proof: OnceLock::new(),
        }
    }

    /// Builds and measures many circuits, on the settings' threads.
    pub fn of_specs(
        specs: &[Spec],
        by: Option<Breakdown>,
        settings: &Settings,
    ) -> Result<Vec<Self>> {
        specs.iter().try_for_each(Spec::check)?;
        let _task = settings.task("circuits", Some(specs.len() as u64));
        let done = AtomicU64::new(0);
        let measure = |spec: &Spec| {
            settings.check_cancelled()?;
            let measurement = Self::new(&spec.build()?, by);
            settings
                .observer()
                .advance(done.fetch_add(1, Ordering::Relaxed) + 1);
            Ok(measurement)
        };
        settings.on_threads(|| specs.par_iter().with_max_len(1).map(measure).collect())
    }

    /// The name or number of each part of the breakdown, with its gates and its wires.
    pub fn parts(&self) -> impl Iterator<Item = (String, &BigUint, &BigUint)> {
        let parts = self.parts.iter();
        parts.map(|Part { key, tally }| (key.to_string(), &tally.gates, &tally.wires))
    }

    /// Every count, as the JSON object that `britton measure` prints.
    pub fn to_json(&self) -> String {
        self.json().to_string()
    }

    pub(super) fn gates_of(&self, kind: Kind) -> BigUint {
        let tally = self.kinds.get(&kind);
        tally.map(|tally| tally.gates.clone()).unwrap_or_default()
    }

    /// Puts it into a series of this file's own.
    pub(crate) fn name_after(&mut self, file: &Path) {
        self.series = format!("{} from {}", self.family, file.display());
        self.is_named_after_file = true;
    }

    /// For U_n, the checker's verdict on its schema.
    pub(super) fn proof(&self) -> Option<&Result<Bounds>> {
        let check = || self.family.schema()?.check();
        self.family
            .is_uniform()
            .then(|| self.proof.get_or_init(check))
    }

    pub(super) fn paper_nodes(&self) -> u128 {
        paper_nodes(self.n).round() as u128
    }

    pub(super) fn json(&self) -> Value {
        let mut object = tally_json("n", self.n.into(), &self.total);
        object["inputs"] = self.inputs.into();
        for kind in KINDS {
            object[kind.name().replace('-', "_")] = exact(&self.gates_of(kind));
        }
        object["logspace_families"] = self.logspace_families.into();
        if let Some(nodes) = self.nodes {
            object["nodes"] = nodes.into();
            object["n_log3_n"] = exact(&self.paper_nodes().into());
        }
        object["levels"] = parts_json(Breakdown::Level, &self.levels);
        object["blocks"] = gates_by_name(&self.blocks).into();
        if let Some(by @ (Breakdown::Path | Breakdown::Layer)) = self.by {
            object[format!("{}s", by.name())] = parts_json(by, &self.parts);
        }
        object["group"] = self.family.group_name().into();
        object["budget"] = self.budget.into();
        object["majority_depth"] = self.majority_depth.into();
        object["depth_without_not"] = self.depth_without_not.into();
        object["series"] = self.series.as_str().into();
        object["rings"] = match self.family.rings {
            Some(Rings::AtMost(rings)) => rings.into(),
            Some(automatic) => automatic.to_string().into(),
            None => Value::Null,
        };
        object
    }
}

/// n·log₂³ n, the order of the paper's bound on the power circuit.
pub(super) fn paper_nodes(n: u64) -> f64 {
    let n = n as f64;
    n * n.log2().powi(3)
}

/// A level is general if it makes new nodes.
fn general_levels(circuit: &Circuit) -> usize {
    let families = circuit.families().families().iter();
    let updating = families.filter(|family| family.block.contains("update-nodes"));
    BTreeSet::from_iter(updating.map(|family| family.level)).len()
}

/// The counts, after one entry that says what they are of.
fn tally_json(key: &str, value: Value, tally: &Tally) -> Value {
    json!({
        key: value,
        "gates": exact(&tally.gates),
        "wires": exact(&tally.wires),
        "depth": tally.depth,
        "families": tally.families,
        "largest_fan_in": exact(&tally.largest_fan_in),
    })
}

fn parts_json(by: Breakdown, parts: &[Part]) -> Value {
    let object = |part: &Part| tally_json(by.name(), part.key.json(), &part.tally);
    parts.iter().map(object).collect()
}

fn gates_by_name(parts: &[Part]) -> Map<String, Value> {
    let entry = |part: &Part| (part.key.to_string(), exact(&part.tally.gates));
    parts.iter().map(entry).collect()
}
