//! The public [`Group`], [`Word`], [`Notation`], [`Presentation`] and [`Tower`], and the solver and
//! the sampler for them.
//!
//! The work is done in `britton-groups`. These are wrappers, so that the types of that crate stay
//! out of the public interface, and so that released methods such as [`Group::circuit`] and
//! [`Word::conjugacy`] can be defined beside the types that they return.

mod group;
mod notation;
mod numbers;
mod presentation;
mod sample;
mod solver;
mod tower;
mod word;

pub use self::group::Group;
pub use self::notation::{Notation, Style};
pub(crate) use self::numbers::{parse_length, parse_numbers};
pub use self::presentation::Presentation;
pub(crate) use self::sample::Sampler;
pub(crate) use self::solver::Solver;
pub use self::tower::Tower;
pub use self::word::Word;
