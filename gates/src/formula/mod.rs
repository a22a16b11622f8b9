//! Circuits written as formulas.
//!
//! A [`Bit`] is a wire that may depend on symbolic indices. Combining bits makes one *family* of
//! gates, with an axis for each index that occurs. Closures run once, on symbolic indices, so the
//! cost of building does not depend on the lengths.
//!
//! ```
//! use britton_gates::formula::{Array, all, any, build, each, output};
//!
//! // The carry out of bit i: some bit j ≤ i generates it, and those above j propagate it.
//! let circuit = build(2 * 1000, |x| {
//!     let (generate, propagate) = (x.slice(0, 1000), x.slice(1000, 1000));
//!     let carries = Array::new(1000, |i| {
//!         any(each(0, i + 1, |j| all(each(j + 1, i + 1, |k| propagate.at(k)) + generate.at(j))))
//!     });
//!     output("carries", carries);
//! });
//! // The inputs, the two constants, a triangle of ANDs and a row of ORs.
//! assert_eq!(circuit.families().len(), 5);
//! ```
//!
//! The lengths need no values either. [`build_stage`] runs the same formulas on [`Size`]s that are
//! formulas themselves, and makes a stage of a [schema](crate::schema).
//!
//! All values here are small handles into the circuit under construction, and mean nothing
//! outside the build that made them.

mod algebra;
mod array;
mod bit;
mod builder;
mod draft;
mod emit;
mod index;
mod inputs;
mod ports;
mod size;
mod target;
#[cfg(test)]
mod tests;

pub use array::{Array, Wires};
pub use bit::Bit;
pub use builder::{block, build, build_stage, in_next_level, input_wires, set_level};
pub use index::{Index, Test};
pub use inputs::{Inputs, all, any, at_least, each, free_group, weighted};
pub use ports::{Rectangular, output, previous, probe};
pub use size::Size;
