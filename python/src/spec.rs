//! Which circuit: the options of Python as a spec, and the list of blocks.

use britton::Block;
use pyo3::prelude::*;

use crate::circuit::Circuit;
use crate::failure::{Outcome, catching};
use crate::schema::Schema;
use crate::word::Group;
use crate::work::long;

/// The options of a spec, as the attributes of a Python object.
#[derive(FromPyObject)]
struct Options {
    n: Option<u64>,
    nodes: Option<u64>,
    /// As the library reads it: a number or `auto`.
    rings: Option<String>,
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
            .with_rings(options.rings.as_deref().map(str::parse).transpose()?)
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

/// The name, summary, lemma, class and example of each block.
#[pyfunction]
pub fn blocks() -> Vec<[&'static str; 5]> {
    let describe = |block: Block| {
        [
            block.name(),
            block.summary(),
            block.lemma(),
            block.class(),
            block.example(),
        ]
    };
    Block::all().map(describe).collect()
}
