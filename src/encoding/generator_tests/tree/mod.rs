//! The Britton tree: what its wires hold after each level, and its inputs and outputs with towers.

mod capacities;
mod levels;
mod towers;
