//! The sequential mathematics of the Baumslag groups G(p,pq) and their subgroups BS(p,pq): words
//! with towers as exponents, the word and conjugacy problems, and hard words to test with.
//!
//! The circuits are checked against this crate, so it depends on no other crate of the project. It
//! is a part of the program `britton`, whose library has the stable interface.
//!
//! Each module uses only those above it:
//!
//! | module | its job |
//! | --- | --- |
//! | [`limits`], [`Error`] | what is refused, and how |
//! | [`Group`] | the parameters p and q, and the names of groups |
//! | [`integer`] | integers as large as towers of powers |
//! | [`word`] | words, and how they are read and printed |
//! | [`solver`] | the word problem, reduced words and normal forms |
//! | [`conjugacy`] | the conjugacy problem, with conjugators |
//! | [`sample`] | seeded words that are trivial for a deep reason, and near misses |

pub mod conjugacy;
mod error;
mod group;
pub mod integer;
pub mod limits;
pub mod sample;
pub mod solver;
pub mod word;

pub use error::{Error, ErrorKind};
pub use group::Group;
pub use word::{Notation, Style, Word};
