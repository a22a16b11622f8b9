//! One word's Britton tree.

#[cfg(unix)]
mod browser;
mod reasons;
mod tree;
