//! Generators of uniform threshold circuits for the Baumslag groups G(p,pq), after "Improved
//! Parallel Algorithms for Baumslag Groups" by Caroline Mattes and Armin Weiß.
//!
//! A [`Plan`] fixes every capacity of the circuit C_n and builds it. [`encode_word`] turns a word
//! into its inputs, and [`decode_levels`] reads the Britton tree back from its wires.
//! [`word_problem_schema`] runs the same generators on sizes without values, and so describes a circuit
//! U_n for every n at once.
//!
//! Lemmas and theorems go by their numbers in the paper (arXiv:2206.06181). In the sizes that the
//! generators state, W is the number of nodes, which is the width of a number, and h the length of
//! a segment. Every generator but the tree itself has constant depth.
//!
//! This crate is a part of `britton` and has no stable interface of its own.

mod baumslag_solitar;
mod catalogue;
mod conjugacy;
mod digits;
mod group;
mod level;
mod logic;
mod markings;
mod plan;
mod power;
mod tree;
mod wiring;

pub use baumslag_solitar::{SolitarOutput, SolitarPlan, decode_reduced};
pub use catalogue::{
    Block, Class, Operand, Shape, Value, binary, blocks, read_results, read_stages,
};
pub use conjugacy::{ConjugacyPlan, Fixed};
pub use group::Group;
pub use level::Level;
pub use markings::{Digits, Markings, make_compact};
pub use plan::{Form, Plan, Request, RingBudget};
pub use tree::uniform::word_problem_schema;
pub use wiring::{
    LevelState, TokenKind, TokenState, decode_leaves, decode_levels, decode_reduced_word,
    encode_towers, encode_word,
};

/// Why a circuit cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// p or q is 0 or too large.
    #[error(
        "circuits are built for 1 ≤ |p|, |q| ≤ {}, not for p = {p}, q = {q}",
        Group::LARGEST
    )]
    Group {
        /// The p that was asked for.
        p: i64,
        /// The q that was asked for.
        q: i64,
    },
    /// A block was given the wrong numbers.
    #[error("{block} takes {wanted}, as in: {example}")]
    Operands {
        /// The block's name.
        block: &'static str,
        /// What it takes.
        wanted: String,
        /// Numbers that it would take.
        example: &'static str,
    },
    /// A size parameter is out of range.
    #[error("{what} must lie between {least} and {most}, not {given}")]
    Size {
        /// The parameter.
        what: &'static str,
        /// Its value.
        given: u64,
        /// The least value accepted.
        least: u64,
        /// The greatest value accepted.
        most: u64,
    },
}

/// `given`, if it lies in `least..=most`.
fn within(what: &'static str, given: u64, least: u64, most: u64) -> Result<i64, Error> {
    if (least..=most).contains(&given) {
        Ok(given as i64)
    } else {
        Err(Error::Size {
            what,
            given,
            least,
            most,
        })
    }
}
