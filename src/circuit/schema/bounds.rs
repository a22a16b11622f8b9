//! What the checker proves of a schema.

use std::fmt;

use britton_gates::schema::BoundValues;

use super::Schema;
use crate::error::{Error, Result};

/// Bounds that hold for the circuits of a [`Schema`] at every n. Each is an expression of Python in
/// the schema's `L` and in `P` = 2^L. It prints as the lines of `britton schema --check`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds(britton_gates::schema::Bounds);

impl Schema {
    /// Proves from the form of its sums that the circuits are DLOGTIME-uniform, and bounds them. An
    /// error names the sum for which the proof fails. Such a schema may still be built and run.
    pub fn check(&self) -> Result<Bounds> {
        let bounds = self.stages.check().map(Bounds);
        bounds.map_err(|fault| Error::new(fault.to_string()))
    }
}

impl Bounds {
    /// On the depth, such as `201*L - 447`.
    pub fn depth(&self) -> &str {
        &self.0.depth
    }

    /// On the number of gates.
    pub fn gates(&self) -> &str {
        &self.0.gates
    }

    /// On the number of wires.
    pub fn wires(&self) -> &str {
        &self.0.wires
    }

    pub(crate) fn at(&self, n: u64) -> BoundValues {
        self.0.at(n)
    }

    /// One sentence in the notation of a paper, which also says what `L` is.
    pub(crate) fn in_words(&self) -> String {
        let formula = |python: &str| {
            let with_powers = python.replace("**", "^").replace(" * ", "*");
            with_powers.replace('*', "·").replace('-', "−")
        };
        format!(
            "Proven for all n: depth ≤ {}; gates ≤ {}; wires ≤ {}; L = {} and P = 2^L",
            formula(self.depth()),
            formula(self.gates()),
            formula(self.wires()),
            self.0.logarithm
        )
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "depth <= {}", self.depth())?;
        writeln!(f, "gates <= {}", self.gates())?;
        write!(f, "wires <= {}", self.wires())
    }
}
