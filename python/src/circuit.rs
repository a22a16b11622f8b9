//! Specs and circuits: building, counting, querying, loading and saving.

use std::io::Write;
use std::path::PathBuf;

use britton::{Block, Breakdown, Comparison, Drawing, Export, Format, Measurement, OutputFile};
use num_bigint::BigUint;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::{Failure, Outcome, catching};
use crate::schema::Schema;
use crate::word::Group;
use crate::work::{Limits, long};

/// The options of a spec, as the attributes of a Python object.
#[derive(FromPyObject)]
struct Options {
    n: Option<u64>,
    nodes: Option<u64>,
    general: bool,
    shallow: bool,
    reduced: bool,
    towers: Option<u64>,
    expand_oracle: bool,
    result_nodes: Option<u64>,
    conjugacy: bool,
    conjugate_to: Option<String>,
    block: Option<String>,
    uniform: bool,
}

#[pyclass(frozen, module = "britton._native")]
pub struct Spec(pub britton::Spec);

#[pymethods]
impl Spec {
    #[new]
    fn new(group: &Group, options: Options) -> Outcome<Self> {
        let group = group.group;
        let spec = match (options.block, options.conjugate_to) {
            (Some(name), _) => britton::Spec::block(group, name.parse()?),
            (None, Some(word)) => britton::Spec::conjugate_to(group, &word),
            (None, None) if options.conjugacy => britton::Spec::conjugacy(group),
            (None, None) => britton::Spec::word_problem(group),
        };
        let spec = spec
            .with_length(options.n)
            .with_nodes(options.nodes)
            .with_general(options.general)
            .with_shallow(options.shallow)
            .with_reduced(options.reduced)
            .with_towers(options.towers)
            .with_expand_oracle(options.expand_oracle)
            .with_result_nodes(options.result_nodes)
            .with_uniform(options.uniform);
        catching(|| Ok(spec.check()?))?;
        Ok(Self(spec))
    }

    fn build(&self, py: Python<'_>) -> PyResult<Circuit> {
        let spec = self.0.clone();
        long(py, move || Ok(Circuit(spec.build()?)))
    }

    fn schema(&self, py: Python<'_>) -> PyResult<Schema> {
        let spec = self.0.clone();
        long(py, move || Ok(Schema(spec.schema()?)))
    }

    /// The same spec at another length. The two share their schema, if they have one.
    fn with_length(&self, n: u64) -> Self {
        Self(self.0.clone().with_length(n))
    }
}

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
        self.apply(py, |x| Ok((x.gates(), x.wires(), x.depth())))
    }

    fn shallow(&self, py: Python<'_>) -> PyResult<Self> {
        self.apply(py, |circuit| Ok(Self(circuit.shallow())))
    }

    fn measure(&self, py: Python<'_>, by: Option<&str>) -> PyResult<String> {
        let by = breakdown(by);
        self.apply(py, move |x| Ok(Measurement::new(x, by).to_json()))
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
        let (circuit, (settings, watcher)) = (self.0.clone(), limits.watched());
        watcher.wait_for(py, move || {
            let mut bytes = Vec::new();
            export.write(&circuit, &mut bytes, &settings)?;
            Ok(bytes)
        })
    }

    fn save(&self, py: Python<'_>, request: Request, limits: Limits) -> PyResult<()> {
        let (circuit, (settings, watcher)) = (self.0.clone(), limits.watched());
        watcher.wait_for(py, move || {
            Ok(request.export()?.save(&circuit, &request.path, &settings)?)
        })
    }
}

/// Where and how a circuit is saved, as the items of a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Request {
    path: PathBuf,
    format: Option<String>,
    simplify: bool,
    shard: Option<String>,
    drawing: Option<String>,
}

impl Request {
    fn export(&self) -> Outcome<Export> {
        let format =
            (self.format.as_deref()).map_or_else(|| Format::of_path(&self.path), str::parse);
        let drawing = self.drawing.as_deref().map(|name| match name {
            "gates" => Drawing::Gates,
            _ => Drawing::Blocks,
        });
        Ok(Export::new(format?)
            .with_simplify(self.simplify)
            .with_shard(self.shard.as_deref().map(str::parse).transpose()?)
            .with_drawing(drawing))
    }
}

/// The name has been checked in Python.
fn breakdown(name: Option<&str>) -> Option<Breakdown> {
    Some(match name? {
        "level" => Breakdown::Level,
        "block" => Breakdown::Block,
        "path" => Breakdown::Path,
        _ => Breakdown::Layer,
    })
}

fn compare(
    py: Python<'_>,
    specs: Vec<PyRef<Spec>>,
    by: Option<&str>,
    write: fn(&Comparison) -> String,
) -> PyResult<String> {
    let specs: Vec<_> = specs.iter().map(|spec| spec.0.clone()).collect();
    let (by, (settings, watcher)) = (breakdown(by), Limits::default().watched());
    watcher.wait_for(py, move || {
        let rows = Measurement::of_specs(&specs, by, &settings)?;
        Ok(write(&Comparison::new(rows)))
    })
}

#[pyfunction]
pub fn measure(py: Python<'_>, specs: Vec<PyRef<Spec>>, by: Option<&str>) -> PyResult<String> {
    compare(py, specs, by, Comparison::to_json)
}

#[pyfunction]
pub fn plot(py: Python<'_>, specs: Vec<PyRef<Spec>>, by: Option<&str>) -> PyResult<String> {
    compare(py, specs, by, Comparison::to_svg)
}

/// The name, summary, lemma, class and example of each block.
#[pyfunction]
pub fn blocks() -> Vec<[&'static str; 5]> {
    let describe = |x: Block| [x.name(), x.summary(), x.lemma(), x.class(), x.example()];
    Block::all().map(describe).collect()
}

/// Writes a file that takes its place only when it is complete.
#[pyfunction]
pub fn write_text(py: Python<'_>, path: PathBuf, text: String) -> PyResult<()> {
    let written = long(py, move || {
        let mut file = OutputFile::create(path)?;
        let written = file.write_all(text.as_bytes());
        if written.is_ok() {
            file.commit()?;
        }
        Ok(written)
    })?;
    Ok(written?)
}
