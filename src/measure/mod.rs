//! The size and depth of circuits, one at a time or side by side in tables and plots.

mod comparison;
pub(crate) mod measurement;

pub use comparison::Comparison;
pub use measurement::{Breakdown, Measurement};
