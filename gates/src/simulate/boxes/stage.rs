//! A node as the box engine runs it.

use crate::simulate::plan::{Node, Sweep};

/// The most bytes of gates along the vector axis that are computed at once. A few such rows fit into
/// the first-level cache.
pub const STRIP_BYTES: usize = 4096;

/// Gates are computed one by one where strips would be shorter than this.
pub const SHORTEST_STRIP: i64 = 4;

/// A node with its order of evaluation.
pub struct Stage {
    /// Its terms are those of the sweep, in the same order.
    pub node: Node,
    pub sweep: Sweep,
    /// An estimate, in cycles.
    pub cost: f64,
}
