//! Reading words from files, answering them in order, and writing files without harm.

mod files;
#[cfg(unix)]
mod outputs;
mod threads;
