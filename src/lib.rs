//! Threshold circuits and an exact solver for the word problem of the Baumslag groups
//! G(p,pq) = ⟨a, t, b | t aᵖ t⁻¹ = a^(pq), b a b⁻¹ = t⟩, after "Improved Parallel Algorithms for
//! Baumslag Groups" by Caroline Mattes and Armin Weiß.
//!
//! A [`Group`] parses a [`Word`], which can be solved and reduced:
//!
//! ```
//! let group: britton::Group = "G(1,2)".parse()?;
//!
//! let word = group.parse("b t^(2^100) a t^-(2^100) b^-1")?;
//! assert!(!word.is_trivial()?);
//! assert_eq!(word.reduce()?.to_string(), "t^(2^(2^100))");
//!
//! assert!(group.parse("[a, a^t]")?.is_trivial()?);
//! # Ok::<(), britton::Error>(())
//! ```
//!
//! It also builds a [`Circuit`], whose gates decide many words at once:
//!
//! ```
//! let group = britton::Group::default();
//! let circuit = group.circuit(8)?;
//! println!("{} gates, depth {}", circuit.gates(), circuit.depth());
//! assert_eq!(circuit.simulate(&[group.parse("t a t^-1 = a^2")?])?, [Some(true)]);
//! # Ok::<(), britton::Error>(())
//! ```

mod baumslag_solitar;
mod cli;
mod conjugacy;
mod error;
#[cfg(test)]
mod generator_tests;
mod group;
mod input;
mod integer;
mod limits;
mod markings;
mod sample;
mod simulation;
mod solver;
mod towers;
mod word;

#[doc(hidden)]
pub use cli::main;
pub use error::{Error, ErrorKind};
pub use group::Group;
pub use simulation::Circuit;
pub use word::Word;
