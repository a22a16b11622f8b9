//! The proof checker: a schema is DLOGTIME-uniform, and its circuits keep within three bounds.

use super::{Place, Schema};
use crate::Malformed;

/// Bounds that hold for every n ≥ 1, as expressions of Python in `L` and `P` = 2^L.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// On the depth, such as `200*L - 444`.
    pub depth: String,
    /// On the number of gates, such as `97 * P**3 * L`.
    pub gates: String,
    /// On the number of wires, such as `412 * P**(10/3) * L`.
    pub wires: String,
}

impl Schema {
    /// Proves that every operation is one of a DLOGTIME machine, and bounds the circuits.
    pub fn check(&self) -> Result<Bounds, Malformed> {
        self.validate()?;
        Err(Place::default().error("the checker knows no rule of inference yet"))
    }
}
