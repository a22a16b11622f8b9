//! A limit on the checker's work, so that it ends on every file.

use crate::Malformed;
use crate::schema::Place;

/// A step is about one operation on an interval. The schema of a word problem takes under a fifth of
/// these.
const STEPS: f64 = 5e8;

/// The steps that are left.
pub(super) struct Budget(f64);

impl Budget {
    pub(super) fn new() -> Self {
        Budget(STEPS)
    }

    /// Pays for work before it is done. The number of steps may be infinite.
    pub(super) fn spend(&mut self, steps: f64, place: Place) -> Result<(), Malformed> {
        self.0 -= steps;
        if self.0 >= 0.0 {
            Ok(())
        } else {
            Err(place.error("there are too many rounds, or too many sums, for the checker"))
        }
    }
}
