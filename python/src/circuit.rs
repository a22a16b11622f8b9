//! Circuits: counting, querying, loading and saving.

use std::path::PathBuf;

use britton::{Export, Measurement};
use num_bigint::BigUint;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::{Failure, Outcome};
use crate::files::SaveRequest;
use crate::measure::breakdown;
use crate::work::{Limits, long};

#[pyclass(frozen, module = "britton._native")]
pub struct Circuit(pub britton::Circuit);

/// A gate by its number, or by its family and indices.
#[derive(FromPyObject)]
enum GateName {
    Number(BigUint),
    Address(u32, Vec<i64>),
}

impl GateName {
    fn find<'a>(&self, gates: &'a britton::Gates) -> Outcome<britton::Gate<'a>> {
        Ok(match self {
            Self::Number(id) => gates.get(id)?,
            Self::Address(family, indices) => gates.at(*family, indices)?,
        })
    }
}

/// A gate's description, under the keys of `britton gate --json`.
#[derive(IntoPyObject)]
struct Gate {
    id: BigUint,
    #[pyo3(item("type"))]
    kind: &'static str,
    fan_in: BigUint,
    level: u32,
    block: String,
    family: u32,
    indices: Vec<i64>,
}

impl Circuit {
    fn apply<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&britton::Circuit) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let circuit = self.0.clone();
        long(py, move || work(&circuit))
    }
}

#[pymethods]
impl Circuit {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        long(py, move || Ok(Self(britton::Circuit::load(path)?)))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: PyBackedBytes) -> PyResult<Self> {
        long(py, move || Ok(Self(britton::Circuit::read(&bytes[..])?)))
    }

    fn name(&self) -> String {
        self.0.to_string()
    }

    fn group(&self) -> String {
        self.0.spec().group().to_string()
    }

    fn length(&self) -> usize {
        self.0.length()
    }

    fn inputs(&self) -> u64 {
        self.0.inputs()
    }

    fn outputs(&self) -> Vec<(&str, usize)> {
        self.0.outputs().collect()
    }

    /// Gates, wires and depth.
    fn totals(&self, py: Python<'_>) -> PyResult<(BigUint, BigUint, u32)> {
        self.apply(py, |circuit| {
            Ok((circuit.gates(), circuit.wires(), circuit.depth()))
        })
    }

    fn shallow(&self, py: Python<'_>) -> PyResult<Self> {
        self.apply(py, |circuit| Ok(Self(circuit.shallow())))
    }

    fn measure(&self, py: Python<'_>, by: Option<&str>) -> PyResult<String> {
        let by = breakdown(by);
        self.apply(py, move |circuit| {
            Ok(Measurement::new(circuit, by).to_json())
        })
    }

    fn gate(&self, py: Python<'_>, name: GateName) -> PyResult<Gate> {
        self.apply(py, move |circuit| {
            let gates = circuit.numbering();
            let gate = name.find(&gates)?;
            Ok(Gate {
                id: gate.id(),
                kind: gate.kind(),
                fan_in: gate.fan_in(),
                level: gate.level(),
                block: gate.block().to_owned(),
                family: gate.family(),
                indices: gate.indices().to_vec(),
            })
        })
    }

    /// The sources of `count` wires into a gate, from wire `first` on.
    fn gate_inputs(
        &self,
        py: Python<'_>,
        name: GateName,
        first: BigUint,
        count: u64,
    ) -> PyResult<Vec<BigUint>> {
        self.apply(py, move |circuit| {
            let gates = circuit.numbering();
            let gate = name.find(&gates)?;
            (0..count)
                .map(|at| Ok(gate.input(&(&first + at))?))
                .collect()
        })
    }

    fn wires_between(
        &self,
        py: Python<'_>,
        source: GateName,
        target: GateName,
    ) -> PyResult<BigUint> {
        self.apply(py, move |circuit| {
            let gates = circuit.numbering();
            Ok(target.find(&gates)?.wires_from(&source.find(&gates)?))
        })
    }

    /// The JSON and the formula of one family, or of all.
    fn families(&self, py: Python<'_>, number: Option<u32>) -> PyResult<Vec<(String, String)>> {
        self.apply(py, move |circuit| {
            let gates = circuit.numbering();
            let describe = |family: britton::Family| (family.to_json(), family.formula());
            Ok(match number {
                Some(number) => vec![describe(gates.family(number)?)],
                None => gates.families().map(describe).collect(),
            })
        })
    }

    fn to_bytes(&self, py: Python<'_>, format: &str, limits: Limits) -> PyResult<Vec<u8>> {
        let export = Export::new(format.parse().map_err(Failure::from)?);
        let circuit = self.0.clone();
        let (settings, watcher) = limits.watched();
        watcher.wait_for(py, move || {
            let mut bytes = Vec::new();
            export.write(&circuit, &mut bytes, &settings)?;
            Ok(bytes)
        })
    }

    fn save(&self, py: Python<'_>, request: SaveRequest, limits: Limits) -> PyResult<()> {
        let circuit = self.0.clone();
        let (settings, watcher) = limits.watched();
        watcher.wait_for(py, move || {
            Ok(request.export()?.save(&circuit, &request.path, &settings)?)
        })
    }
}
