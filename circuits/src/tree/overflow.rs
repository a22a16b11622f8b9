//! The wires that say that a budget has run out, and which one.

use britton_gates::formula::{Bit, block};

/// Once a budget has run out, all later wires are nonsense. So only the first one to run out counts.
#[derive(Clone, Copy, Debug)]
pub struct Overflow {
    /// Some budget has run out.
    pub any: Bit,
    /// The first to run out was that of the rings.
    pub of_rings: Bit,
}

impl Overflow {
    pub const NONE: Overflow = Overflow::of_nodes(Bit::ZERO);

    pub const fn of_nodes(wire: Bit) -> Overflow {
        Overflow {
            any: wire,
            of_rings: Bit::ZERO,
        }
    }

    pub fn of_rings(wire: Bit) -> Overflow {
        Overflow {
            any: wire,
            of_rings: wire,
        }
    }

    /// The overflow of this step and of one that works on its results. Three gates.
    pub fn then(self, later: Overflow) -> Overflow {
        Overflow {
            any: block("power-circuit", || self.any | later.any),
            of_rings: block("rings", || self.of_rings | (later.of_rings & !self.any)),
        }
    }
}
