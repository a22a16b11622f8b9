//! A walk over gates that the observer can follow and stop.

use std::io;
use std::ops::Range;

use britton_gates::{Expiry, Netlist, Visitor};

use crate::Settings;

/// The observer is told once in this many gates.
const STRIDE: u128 = 1024;

/// A netlist that says how far each walk over it has come.
pub(super) struct Watched<'a> {
    pub(super) netlist: &'a dyn Netlist,
    pub(super) settings: &'a Settings,
}

impl Netlist for Watched<'_> {
    fn gates(&self) -> Range<u128> {
        self.netlist.gates()
    }

    fn outputs(&self) -> Vec<u128> {
        self.netlist.outputs()
    }

    fn expiries(&self) -> Vec<Expiry> {
        self.netlist.expiries()
    }

    fn walk(&self, gates: Range<u128>, visit: &mut Visitor) -> io::Result<()> {
        let count = (gates.end - gates.start).try_into().unwrap_or(u64::MAX);
        let _task = self.settings.task("gates", Some(count));
        self.netlist.walk(gates.clone(), &mut |gate| {
            if gate.id.is_multiple_of(STRIDE) {
                self.settings
                    .observer()
                    .advance((gate.id - gates.start) as u64);
                self.settings.check_cancelled().map_err(io::Error::other)?;
            }
            visit(gate)
        })
    }
}
