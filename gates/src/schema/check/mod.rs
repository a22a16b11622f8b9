//! The proof checker: a schema is DLOGTIME-uniform, and its circuits keep within three bounds.
//!
//! The proof has two parts. The [`short`] inputs have finitely many values of `L` and `r`, and each
//! pair is evaluated on intervals. The [`long`] inputs are covered all at once, by polynomials that
//! enclose each value. `docs/theory/checker.md` gives the whole argument.

mod bounds;
mod budget;
mod depth;
mod interval;
mod lengths;
mod long;
mod outline;
mod program;
mod short;
mod size;
#[cfg(test)]
mod tests;
mod writer;

use super::Schema;
use crate::Malformed;
pub use bounds::{BoundValues, Bounds};
use budget::Budget;
use lengths::Lengths;
use outline::Outline;

/// What is known of the gates and of the wires of a circuit, or of a part of it.
#[derive(Clone, Debug)]
struct Counts<T> {
    gates: T,
    wires: T,
}

/// The constants 0 and 1 are gates of every circuit.
const CONSTANTS: i64 = 2;

impl Schema {
    /// Proves that every operation is one of a DLOGTIME machine, and bounds what
    /// [`Circuit::size`](crate::Circuit::size) reports for the circuit of each n.
    ///
    /// A refusal says what could not be proved. It does not show that the claim is false.
    pub fn check(&self) -> Result<Bounds, Malformed> {
        self.validate()?;
        let lengths = Lengths::of(&self.logarithm)?;
        let outline = Outline::of(self);
        let budget = &mut Budget::new();

        let long = long::analyse(&outline, &lengths, budget)?;
        let short = short::analyse(&outline, &lengths, budget)?;
        // This fault comes last, as its message promises that the schema has no worse one.
        if let Some(fault) = long.slow_operation {
            return Err(fault);
        }
        let depth = depth::bound(self, &short, &long.rounds, budget)?;
        let gates = size::bound(&short, |counts| counts.gates, &long.counts.gates)?;
        let wires = size::bound(&short, |counts| counts.wires, &long.counts.wires)?;
        Ok(Bounds::new(lengths, depth, gates, wires))
    }
}
