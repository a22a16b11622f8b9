//! The sizes of one level of the Britton tree. The plan chooses them, `docs/theory/capacities.md`
//! proves them, and the generators only read them.

use britton_gates::formula::Size;

use crate::digits::counting::Rounds;
use crate::power::Capacity;

/// The sizes of the level that merges neighbouring segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level {
    /// The positions of each of the two segments.
    pub(crate) segment_len: Size,
    /// Whether the level reduces four letters by direct formulas, and has no rings.
    pub(crate) is_direct: bool,
    /// The nodes of the power circuit, which are the digits of a distance.
    pub(crate) nodes: Size,
    /// How the power circuit is built, unless it is the constant chain.
    pub(crate) capacity: Option<Capacity>,
    /// Whether the capacity is a budget, not a proven bound.
    pub(crate) may_overflow: bool,
    /// The digits of the exponents that enter the level.
    pub(crate) exponent_digits: Size,
    /// The digits of a shifted exponent.
    pub(crate) shifted_digits: Size,
    /// The digits of a place on a scratch list.
    pub(crate) place_digits: Size,
    /// The digits after the point in a sum of heights.
    pub(crate) fraction_digits: Size,
    /// How many of the lowest nodes can be the value of a t-token.
    pub(crate) powers: Size,
    /// The room for minus–plus rings on one side.
    pub(crate) rises: Size,
    /// The room for plus–minus rings on one side.
    pub(crate) turns: Size,
    /// Whether those two are a budget, not proven bounds. They are then equal.
    pub(crate) may_lack_rings: bool,
    /// So many neighbouring positions are handled as one *bundle*, since their tokens have one
    /// exponent. It is 2, unless the input has tower exponents.
    pub(crate) bundle: i64,
    /// Whether the plus–minus rings list their digits, in place of one MultByPower for each.
    pub(crate) lists_digits: bool,
}

impl Level {
    /// The nodes of the level's power circuit.
    pub fn nodes(&self) -> u64 {
        self.nodes.value() as u64
    }

    /// How the sums on the level's longest path count their columns. One round saves depth and costs
    /// gates. On a general level those are few beside the gates of its power circuit.
    pub(crate) fn rounds(&self) -> Rounds {
        if self.is_general() {
            Rounds::One
        } else {
            Rounds::Two
        }
    }

    /// The bundles of a segment.
    pub(crate) fn bundles(&self) -> Size {
        self.segment_len.div_ceil(self.bundle)
    }

    /// The size of the power circuit of a general level.
    pub(crate) fn general_capacity(&self) -> Capacity {
        self.capacity.expect("a general level has a capacity")
    }

    /// Whether the power circuit is computed, and not the constant chain.
    pub fn is_general(&self) -> bool {
        self.capacity.is_some()
    }
}
