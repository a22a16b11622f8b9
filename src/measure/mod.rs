//! The size and depth of circuits, one at a time or side by side in tables and plots.

mod breakdown;
mod comparison;
mod measurement;

pub use breakdown::Breakdown;
pub use comparison::Comparison;
pub use measurement::Measurement;
