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
//! | [`Tower`] | one such integer on its own, with arithmetic across bases |
//! | [`word`] | words, and how they are read and printed |
//! | [`solver`] | the word problem, reduced words, normal forms and membership in subgroups |
//! | [`Presentation`] | generators and relators; syllables, Tietze lists and substitution |
//! | [`conjugacy`] | the conjugacy problem, with conjugators |
//! | [`sample`] | seeded words that are trivial for a deep reason, and near misses |

pub mod conjugacy;
mod error;
mod group;
pub mod integer;
pub mod limits;
mod presentation;
pub mod sample;
pub mod solver;
mod tower;
pub mod word;

pub use error::{Error, ErrorKind};
pub use group::Group;
pub use presentation::Presentation;
pub use tower::Tower;
pub use word::{Notation, Style, Word};
