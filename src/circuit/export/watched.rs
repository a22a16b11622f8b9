//! A walk over gates that the observer can follow and stop.

use std::io;
use std::ops::Range;

use britton_gates::{Netlist, Visitor};

use crate::Settings;

/// The observer is told once in this many gates.
const STRIDE: u128 = 1024;

/// A netlist that says how far each walk over it has come.
pub(super) struct Watched<'a>(pub &'a dyn Netlist, pub &'a Settings);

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
        let _task = self.1.task("gates", Some(count));
        self.0.walk(gates.clone(), &mut |gate| {
            if gate.id.is_multiple_of(STRIDE) {
                self.1.observer().advance((gate.id - gates.start) as u64);
                self.1.check_cancelled().map_err(io::Error::other)?;
            }
            visit(gate)
        })
    }
}
