//! UpdateNodes: merge the places that are wanted with those that must stay, into one sorted list
//! without repeats.

use britton_gates::formula::{Array, Bit, all, any, at_least, block, each};

use crate::digits::Number;
use crate::digits::comparison::order;
use crate::logic::counting::Count;
use crate::logic::select::{OneHot, select};

/// A place that gets a node.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub exists: Bit,
    /// Zero if the mark does not exist.
    pub place: Number,
    /// How many more than one candidate of one group ask for it.
    pub copies: Count,
}
britton_gates::wires!(Mark {
    exists,
    place,
    copies
});

/// The result of [`update_nodes`].
#[derive(Clone, Copy, Debug)]
pub struct Merged {
    /// The distinct places, in ascending order.
    pub marks: Array<Mark>,
    /// Each wanted candidate's mark.
    pub mark_of: Array<OneHot>,
    /// There are more marks than room.
    pub overflow: Bit,
}

/// Which candidates [`update_nodes`] counts as copies of each other.
#[derive(Clone, Copy, Debug)]
pub struct Copies {
    /// How many groups of consecutive candidates there are. The candidates after them have no copies.
    pub groups: i64,
    pub group_size: i64,
    /// The most copies that are told apart.
    pub limit: i64,
}

/// Merges the wanted ones of n non-negative places into at most `room` marks.
///
/// The first candidate with a value stands for all, and its rank is the number of smaller values.
/// O(n² W) gates, and depth 17.
pub fn update_nodes(
    places: Array<Number>,
    wanted: Array<Bit>,
    room: i64,
    copies: Copies,
) -> Merged {
    block("update-nodes", || {
        let n = places.len();
        let order = Array::new(n, |i| {
            Array::between(n, 0, i, |j| order(places.at(i), places.at(j)))
        });
        let repeats = Array::new(n, |i| {
            Array::between(n, 0, i, |j| {
                let (more, less) = order.at(i).at(j);
                all([!more, !less, wanted.at(j)])
            })
        });
        let is_first = Array::new(n, |i| {
            wanted.at(i) & !any(each(0, i, |j| repeats.at(i).at(j)))
        });
        let mark_of = Array::new(n, |i| {
            let earlier = each(0, i, |j| order.at(i).at(j).0 & is_first.at(j));
            let later = each(i + 1, n, |j| order.at(j).at(i).1 & is_first.at(j));
            let rank = Count::of(earlier + later, room);
            Array::new(room, |k| all(rank.equals(k) + wanted.at(i)))
        });
        let earlier_copies = Array::new(copies.groups, |group| {
            let start = group * copies.group_size;
            Array::new(copies.group_size, |i| {
                Count::of(
                    each(0, i, |j| repeats.at(start + i).at(start + j)),
                    copies.limit,
                )
            })
        })
        .flatten();
        let marks = Array::new(room, |k| {
            select(n, |i| {
                let mark = Mark {
                    exists: Bit::ONE,
                    place: places.at(i),
                    copies: earlier_copies.get(i),
                };
                (mark_of.at(i).at(k), mark)
            })
        });
        Merged {
            marks,
            mark_of,
            overflow: at_least(room + 1, is_first),
        }
    })
}
