//! Reading words from files, and writing files without harm.

mod files;
#[cfg(unix)]
mod outputs;
