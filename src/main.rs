//! The `britton` program.

fn main() {}
