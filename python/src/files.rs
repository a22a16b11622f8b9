//! Writing circuits and pictures to files.

use std::io::Write;
use std::path::PathBuf;

use britton::{Drawing, Export, Format, OutputFile};
use pyo3::prelude::*;

use crate::failure::Outcome;
use crate::work::long;

/// Where and how a circuit is saved, as the items of a dict.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SaveRequest {
    pub path: PathBuf,
    format: Option<String>,
    simplify: bool,
    shard: Option<String>,
    drawing: Option<String>,
}

impl SaveRequest {
    pub fn export(&self) -> Outcome<Export> {
        let format = match &self.format {
            Some(name) => name.parse()?,
            None => Format::of_path(&self.path)?,
        };
        let drawing = self.drawing.as_deref().map(|name| match name {
            "gates" => Drawing::Gates,
            _ => Drawing::Blocks,
        });
        Ok(Export::new(format)
            .with_simplify(self.simplify)
            .with_shard(self.shard.as_deref().map(str::parse).transpose()?)
            .with_drawing(drawing))
    }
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
