//! A progress bar that follows a walk over gates. It shows only on a terminal.

use std::io;
use std::ops::Range;

use britton_gates::{Netlist, Visitor};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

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
        let style = ProgressStyle::with_template("{wide_bar} {human_pos}/{human_len} gates, {eta}");
        let bar = ProgressBar::new((gates.end - gates.start).try_into().unwrap_or(u64::MAX))
            .with_style(style.expect("the template is valid"))
            .with_finish(ProgressFinish::AndClear);
        self.0.walk(gates.clone(), &mut |gate| {
            if gate.id.is_multiple_of(STRIDE) {
                bar.set_position((gate.id - gates.start) as u64);
            }
            visit(gate)
        })
    }
}
