//! A schema as JSON text.

mod read;
mod value;
mod write;

use crate::Kind;

/// The value of the key `schema`.
const VERSION: u64 = 1;

/// The types that a family of a schema may have.
pub(super) const KINDS: [Kind; 4] = [Kind::Not, Kind::And, Kind::Or, Kind::Majority];
