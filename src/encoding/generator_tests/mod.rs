//! The generators of `circuits/src/` against the sequential solver, which that crate cannot see.
//! The modules here have the names of the modules there.

mod baumslag_solitar;
mod conjugacy;
mod power;
mod tree;
