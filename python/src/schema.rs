//! Schemas: reading, checking and querying them.

use std::path::PathBuf;

use num_bigint::BigUint;
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::spec::Spec;
use crate::work::long;

#[pyclass(frozen, module = "britton._native")]
pub struct Schema(pub britton::Schema);

/// The bounds, under the keys of `britton schema --check --json`.
#[derive(IntoPyObject)]
struct Bounds {
    depth: String,
    gates: String,
    wires: String,
}

/// A gate's description, under the keys of `britton gate --json`.
#[derive(IntoPyObject)]
struct Gate {
    name: String,
    #[pyo3(item("type"))]
    kind: &'static str,
    fan_in: BigUint,
    block: String,
}

impl Schema {
    fn apply<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&britton::Schema) -> Outcome<T> + Send + 'static,
    ) -> PyResult<T> {
        let schema = self.0.clone();
        long(py, move || work(&schema))
    }
}

#[pymethods]
impl Schema {
    #[staticmethod]
    fn parse(py: Python<'_>, text: String) -> PyResult<Self> {
        long(py, move || Ok(Self(text.parse()?)))
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        long(py, move || Ok(Self(britton::Schema::load(path)?)))
    }

    fn name(&self) -> String {
        self.0.to_string()
    }

    fn spec(&self, n: u64) -> Spec {
        Spec(self.0.spec().with_length(n))
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        self.apply(py, |schema| Ok(schema.to_json()))
    }

    fn check(&self, py: Python<'_>) -> PyResult<Bounds> {
        self.apply(py, |schema| {
            let bounds = schema.check()?;
            Ok(Bounds {
                depth: bounds.depth().to_owned(),
                gates: bounds.gates().to_owned(),
                wires: bounds.wires().to_owned(),
            })
        })
    }

    fn gate(&self, py: Python<'_>, n: BigUint, name: String) -> PyResult<Gate> {
        self.apply(py, move |schema| {
            let gate = schema.gate(&n, &name)?;
            Ok(Gate {
                name: gate.name(),
                kind: gate.kind(),
                fan_in: gate.fan_in(),
                block: gate.block().to_owned(),
            })
        })
    }

    fn gate_input(
        &self,
        py: Python<'_>,
        n: BigUint,
        name: String,
        wire: BigUint,
    ) -> PyResult<String> {
        self.apply(py, move |schema| {
            Ok(schema.gate(&n, &name)?.input(&wire)?)
        })
    }
}
