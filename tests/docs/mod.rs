//! The README and the manual.

#[cfg(unix)]
mod examples;
mod links;

use std::fs::read_dir;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The README, and every page under `docs/`.
fn pages() -> Vec<PathBuf> {
    let folders = ["", "docs", "docs/manual", "docs/theory"];
    let entries = folders
        .iter()
        .flat_map(|folder| read_dir(root().join(folder)).unwrap());
    let paths = entries.map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|kind| kind == "md"))
        .collect()
}
