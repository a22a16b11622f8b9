//! The size and depth of many circuits, as data or as a picture.

use britton::{Breakdown, Comparison, Measurement};
use pyo3::prelude::*;

use crate::spec::Spec;
use crate::work::Limits;

/// The name has been checked in Python.
pub fn breakdown(name: Option<&str>) -> Option<Breakdown> {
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
    let by = breakdown(by);
    let (settings, watcher) = Limits::default().watched();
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
