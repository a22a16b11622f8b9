//! `britton._native`, which hands the public Rust library to the Python package in `../britton/`.
//! That package checks the arguments and holds the docstrings, and `_native.pyi` has the types.

#![cfg(feature = "extension")]

mod circuit;
mod explanation;
mod failure;
mod files;
mod measure;
mod presentation;
mod runner;
mod schema;
mod solve;
mod spec;
mod tower;
mod word;
mod work;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::{self, Write};

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::circuit::Circuit;
    #[pymodule_export]
    use crate::explanation::Explanation;
    #[pymodule_export]
    use crate::files::write_text;
    #[pymodule_export]
    use crate::measure::{measure, plot};
    #[pymodule_export]
    use crate::presentation::Presentation;
    #[pymodule_export]
    use crate::runner::Runner;
    #[pymodule_export]
    use crate::schema::Schema;
    #[pymodule_export]
    use crate::solve::solve;
    #[pymodule_export]
    use crate::spec::{Spec, blocks};
    #[pymodule_export]
    use crate::tower::Tower;
    #[pymodule_export]
    use crate::word::{Group, Word};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const PRINTABLE_BITS: u64 = crate::tower::PRINTABLE_BITS;

    /// The command `britton`.
    #[pyfunction]
    fn run_program(arguments: Vec<OsString>) -> u8 {
        let status = britton::run_program(arguments);
        // Rust does this at the end of its own programs only.
        let _ = io::stdout().flush();
        status
    }
}
