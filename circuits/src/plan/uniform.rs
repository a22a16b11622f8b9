//! The capacities of U_n, as formulas in L. `docs/theory/uniformity.md` proves them.
//!
//! The plan of C_n searches for its sizes, level by level. This one has a single power circuit size
//! for all levels, so one general level describes them all. Only the segments of up to four
//! positions keep the known sizes of the constant chain.

use britton_gates::formula::Size;

use super::room::{Margin, Room, Task, Workload};
use crate::digits::digits_for;
use crate::power::Capacity;
use crate::{Group, Level};

/// The dimensions of the [table of digits](crate::digits::table).
#[derive(Clone, Copy)]
pub struct TableShape {
    /// Row x holds the number x.
    pub rows: Size,
    /// The digits of each row.
    pub digits: Size,
}

/// The sizes of U_n for a word of 2^L positions, where L ≥ 3.
pub struct UniformPlan {
    group: Group,
    room: Room,
    positions: Size,
    capacity: Capacity,
}

impl UniformPlan {
    /// The positions of the segments that enter the first general level.
    pub const FIRST_SEGMENT_LEN: i64 = 4;

    /// The least L, for which the root is the only general level.
    pub const LEAST_LOGARITHM: i64 = 3;

    /// `logarithm` is L.
    pub fn new(group: Group, logarithm: Size) -> UniformPlan {
        let positions = Size::power(2, logarithm);
        let room = Room::new(group, Margin::default(), false, positions);
        UniformPlan {
            group,
            capacity: room.for_all_levels(),
            room,
            positions,
        }
    }

    pub fn group(&self) -> Group {
        self.group
    }

    /// P, the positions of the whole word.
    pub fn positions(&self) -> Size {
        self.positions
    }

    /// The levels on the constant chain, from the leaves up to the one that would take segments of
    /// [`Self::FIRST_SEGMENT_LEN`] positions.
    pub fn first_levels(&self) -> Vec<Level> {
        let on_chain = |task, segment_len| {
            // A constant chain does not depend on the number of segments.
            let workload = Workload {
                task,
                segment_len,
                segments: 2,
            };
            let level = self.room.on_chain(workload, None);
            level.expect("the bounds of short segments are tabulated")
        };
        let mut levels = if self.group.has_roots() {
            vec![on_chain(Task::Merge, 1), on_chain(Task::Merge, 2)]
        } else {
            vec![on_chain(Task::Direct, 2)]
        };
        levels.push(on_chain(Task::Merge, Self::FIRST_SEGMENT_LEN));
        levels
    }

    /// The general level that has so many general levels below it. It takes the root's digits after
    /// the point, which are the most, so that its ports have one shape in every round.
    pub fn general_level(&self, below: Size) -> Level {
        let root = self.room.level(self.positions / 2, self.capacity.nodes);
        let segment_len = Self::FIRST_SEGMENT_LEN * Size::power(2, below);
        Level {
            capacity: Some(self.capacity),
            lists_digits: true,
            fraction_digits: root.fraction_digits,
            ..self.room.level(segment_len, self.capacity.nodes)
        }
    }

    /// A table with a row for every index whose digits a level takes: the σ·P slots of a scratch
    /// list, the nodes, and counts of positions.
    pub fn table_shape(&self) -> TableShape {
        let rows = self.group.stride() * self.positions + self.capacity.nodes;
        TableShape {
            rows,
            digits: digits_for(rows - 1, self.group.base()),
        }
    }

    /// How many digits a row of the table has at most, less L. The rows are fewer than twice the
    /// ceiling on the nodes, which at most doubles with each step of L.
    pub fn table_digits_beyond_logarithm(group: Group) -> i64 {
        let least = UniformPlan::new(group, Self::LEAST_LOGARITHM.into());
        let digits = digits_for(2 * least.room.ceiling(), group.base());
        digits.value() - Self::LEAST_LOGARITHM
    }
}
