//! What the checker proves of a schema.

use std::fmt;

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
    /// On the depth, such as `200*L - 444`.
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
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "depth <= {}", self.depth())?;
        writeln!(f, "gates <= {}", self.gates())?;
        write!(f, "wires <= {}", self.wires())
    }
}
