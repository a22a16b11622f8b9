//! One word's way through a circuit, as text and pictures.

use std::sync::Arc;

use pyo3::prelude::*;

use crate::runner::Runner;
use crate::word::{Group, Word};
use crate::work::long;

#[pyclass(frozen, module = "britton._native")]
pub struct Explanation(Arc<britton::Explanation>);

impl Explanation {
    fn write(
        &self,
        py: Python<'_>,
        write: fn(&britton::Explanation) -> String,
    ) -> PyResult<String> {
        let explanation = self.0.clone();
        long(py, move || Ok(write(&explanation)))
    }
}

#[pymethods]
impl Explanation {
    #[new]
    fn new(py: Python<'_>, runner: &Runner, group: &Group, word: &Word) -> PyResult<Self> {
        let word = word.0.clone();
        let notation = group.notation.clone();
        runner.ask(py, move |runner, _| {
            Ok(Self(Arc::new(
                runner.explain(&word)?.with_notation(notation),
            )))
        })
    }

    fn verdict(&self) -> Option<bool> {
        self.0.verdict()
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        self.write(py, britton::Explanation::to_string)
    }

    fn json(&self, py: Python<'_>) -> PyResult<String> {
        self.write(py, britton::Explanation::to_json)
    }

    fn html(&self, py: Python<'_>) -> PyResult<String> {
        self.write(py, britton::Explanation::to_html)
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        self.write(py, britton::Explanation::to_svg)
    }

    fn level_svg(&self, py: Python<'_>, level: usize) -> PyResult<String> {
        let explanation = self.0.clone();
        long(py, move || Ok(explanation.level_to_svg(level)?))
    }
}
