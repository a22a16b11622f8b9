//! Why a budgeted circuit says *unknown*.

use std::fmt;

/// A kind of budget that can run out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Budget {
    Nodes,
    Rings,
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Nodes => "nodes",
            Self::Rings => "rings",
        })
    }
}
