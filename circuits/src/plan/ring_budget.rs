//! A budget of rings. "A budget of rings" in `docs/theory/capacities.md` proves that it is never wrong.

use crate::{Error, Plan, within};

/// An automatic budget has room for at least so many rings of each kind.
const LEAST_AUTOMATIC: i64 = 8;

/// Above that, it has room for one in so many of the rings that a side can hold. A random word times
/// its inverse just fits.
const ONE_AUTOMATIC_IN: i64 = 8;

/// For how many minus–plus rings, and as many plus–minus rings, each side of a merge has room.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RingBudget {
    /// The same number in every level.
    AtMost(u64),
    /// A number that grows with the segments, and is enough for most words.
    Automatic,
}

impl RingBudget {
    pub(crate) fn check(self) -> Result<(), Error> {
        match self {
            RingBudget::AtMost(rings) => {
                within("the number of rings", rings, 1, Plan::LONGEST).map(drop)
            }
            RingBudget::Automatic => Ok(()),
        }
    }

    /// The room on a side that can hold `most` minus–plus rings.
    pub(crate) fn room(self, most: i64) -> i64 {
        let allowed = match self {
            RingBudget::AtMost(rings) => rings as i64,
            RingBudget::Automatic => (most / ONE_AUTOMATIC_IN).max(LEAST_AUTOMATIC),
        };
        allowed.min(most)
    }
}
