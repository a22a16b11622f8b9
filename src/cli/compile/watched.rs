//! A progress bar that follows a walk over gates.

use std::io;
use std::ops::Range;

use britton_gates::{Netlist, Visitor};

use crate::cli::progress;

/// The bar moves once in this many gates.
const STRIDE: u128 = 1024;

/// A netlist that shows how far each walk over it has come.
pub(super) struct Watched<'a>(pub &'a dyn Netlist);

impl Netlist for Watched<'_> {
    fn gates(&self) -> Range<u128> {
        self.0.gates()
    }

    fn outputs(&self) -> Vec<u128> {
        self.0.outputs()
    }

    fn expiries(&self) -> Vec<(Range<u128>, u128)> {
        self.0.expiries()
    }

    fn walk(&self, gates: Range<u128>, visit: &mut Visitor) -> io::Result<()> {
        let count = (gates.end - gates.start).try_into().unwrap_or(u64::MAX);
        let bar = progress::bar(count, "gates");
        self.0.walk(gates.clone(), &mut |gate| {
            if gate.id.is_multiple_of(STRIDE) {
                bar.set_position((gate.id - gates.start) as u64);
            }
            visit(gate)
        })
    }
}
