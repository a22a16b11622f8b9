//! The budget of rings as a [`Spec`](crate::Spec) holds it, and as users write it.

use std::fmt;
use std::str::FromStr;

use britton_circuits::RingBudget;

use crate::error::{Error, Result};

/// A budget of rings: for how many plus–minus rings, and as many minus–plus rings, each side of a
/// merge has room. A word that needs more gets the answer *unknown*.
///
/// As text it is a number or `auto`.
///
/// ```
/// use britton::{Group, Rings, Spec};
///
/// let spec = Spec::word_problem(Group::default()).with_length(1024).with_nodes(64);
/// let with_rings = spec.clone().with_rings(Rings::Auto);
/// assert!(with_rings.build()?.gates() < spec.build()?.gates());
/// assert_eq!("8".parse::<Rings>()?, Rings::AtMost(8));
/// # Ok::<(), britton::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rings {
    /// So many in every level. The number must be at least 1.
    AtMost(u64),
    /// The budget of a [`Runner`](crate::Runner)'s first attempt, which grows with the segments. A
    /// later version may choose it differently.
    Auto,
}

impl Rings {
    pub(super) fn for_circuits(self) -> RingBudget {
        match self {
            Rings::AtMost(rings) => RingBudget::AtMost(rings),
            Rings::Auto => RingBudget::Automatic,
        }
    }
}

impl fmt::Display for Rings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Rings::AtMost(rings) => rings.fmt(f),
            Rings::Auto => f.pad("auto"),
        }
    }
}

impl FromStr for Rings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Rings> {
        match text.trim() {
            "auto" => Ok(Rings::Auto),
            number => match number.parse() {
                Ok(rings) => Ok(Rings::AtMost(rings)),
                Err(_) => Err(Error::new("expected a number of rings, or `auto`")),
            },
        }
    }
}
