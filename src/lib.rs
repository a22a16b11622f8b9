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
//!
//! | type | its job |
//! | --- | --- |
//! | [`Presentation`] | takes a word apart into syllables or a Tietze list, puts one together, and substitutes for the generators |
//! | [`Tower`] | is an integer as large as an exponent may be |
//! | [`Spec`] | says which circuit: for the word problem, for conjugacy, or one [`Block`] |
//! | [`Circuit`] | is built from a spec or loaded, and is simulated, [measured](Measurement), [queried](Gates) and [exported](Export) |
//! | [`Dag`] | is a circuit gate by gate, as a [`petgraph`] graph |
//! | [`Runner`] | picks circuits and budgets to suit its questions, gives each an [`Answer`], and [verifies](Runner::verify) |
//! | [`Schema`] | describes a circuit for every n at once; it is [checked](Schema::check), [queried](Schema::gate), and built through a spec |
//! | [`formula`] | builds a circuit of your own, in the language of the generators |
//! | [`Explanation`], [`Comparison`] | show one word's Britton tree, and the measurements of several circuits, as text, data and pictures |
//! | [`Settings`] | holds threads, limits and an [`Observer`], which hears of progress and can cancel |
//!
//! The default feature `cli` adds the program `britton` and the crates that only it needs.

// Some private parts serve only the program.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod algebra;
mod circuit;
#[cfg(feature = "cli")]
mod cli;
mod encoding;
mod error;
mod explanation;
pub mod formula;
mod limits;
mod measure;
mod runner;
mod system;
mod verify;

pub use algebra::{Group, Notation, Presentation, Style, Tower, Word};
pub use circuit::{
    Block, Bounds, Circuit, Dag, Drawing, Export, Family, Format, Gate, Gates, NamedGate, Observer,
    Rings, Schema, Settings, Shard, Spec,
};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{main, run_program};
pub use encoding::WordList;
pub use error::{Error, ErrorKind};
pub use explanation::Explanation;
pub use measure::{Breakdown, Comparison, Measurement};
/// The version of petgraph that [`Dag::graph`] is made of.
pub use petgraph;
pub use runner::{Answer, Runner};
pub use system::output::OutputFile;
pub use verify::{Check, Mismatch, Verification};

/// The Rust examples of these pages are compiled and run as doctests.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/manual/dag.md")]
    struct Dag;

    #[doc = include_str!("../docs/manual/formulas.md")]
    struct Formulas;

    #[doc = include_str!("../docs/manual/words.md")]
    struct Words;
}
