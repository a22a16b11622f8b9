//! UpdateNodes (Lemma 19): merge the places that are wanted with those that must stay, into one
//! sorted list without repeats.

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, all, any, at_least, block, each};

use super::route::Route;
use crate::digits::Number;
use crate::digits::comparison::Order;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::{Count, each_other};

/// A place that gets a node.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub exists: Bit,
    /// Zero if the mark does not exist.
    pub place: Number,
    /// How many more than one term of one group ask for it.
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
    /// The mark of each new place that is wanted.
    pub of_new: Array<OneHot>,
    /// The mark of each old place that stays.
    pub of_old: Array<OneHot>,
    /// There are more marks than room.
    pub overflow: Bit,
}

/// Places that are wanted: n from tokens and then W from an old power circuit.
#[derive(Clone, Copy, Debug)]
pub struct Candidates {
    /// Places in any order, none negative if it is wanted.
    pub new: Array<Number>,
    /// How many terms ask for each new place.
    pub demand: Array<Count>,
    /// Only so many consecutive new places count as copies of each other.
    pub group_size: Size,
    /// Places in strictly ascending order.
    pub old: Array<Number>,
    /// Which old places must stay.
    pub stays: Array<Bit>,
}

/// How the candidates compare with each other.
struct Ranking {
    candidates: Candidates,
    /// For each new place, whether any term asks for it.
    is_wanted: Array<Bit>,
    /// Element `[i][j]`, for `j < i`, compares new place i with new place j.
    among_new: Array<Array<Order>>,
    /// Element `[i][u]` compares new place i with old place u.
    with_old: Array<Array<Order>>,
    /// Element `[i][j]`, for `j < i`, says that new place j is wanted and equals new place i.
    repeats: Array<Array<Bit>>,
    /// For each new place, whether it is wanted and no earlier candidate has its value. The old
    /// places count as earlier.
    is_first: Array<Bit>,
}

/// The mark of a candidate that `is_wanted`. Its index is the number of distinct smaller places.
fn mark_of(smaller: Inputs, is_wanted: Bit, room: Size) -> OneHot {
    let rank = Count::of(smaller, room);
    Array::new(room, |k| all(rank.equals(k) + is_wanted))
}

impl Ranking {
    fn new(candidates: Candidates) -> Ranking {
        let Candidates {
            new, old, stays, ..
        } = candidates;
        let n = new.len();
        let is_wanted = candidates.demand.map(|demand| demand.exceeds(0));
        let among_new = Array::new(n, |i| {
            Array::between(n, 0, i, |j| Order::of(new.at(i), new.at(j)))
        });
        let with_old = new.map(|new| old.map(|old| Order::of(new, old)));
        let repeats = Array::new(n, |i| {
            Array::between(n, 0, i, |j| among_new.at(i).at(j).is_equal(is_wanted.at(j)))
        });
        let is_first = Array::new(n, |i| {
            let repeats_old = each(0, old.len(), |u| with_old.at(i).at(u).is_equal(stays.at(u)));
            let repeats_new = each(0, i, |j| repeats.at(i).at(j));
            is_wanted.at(i) & !any(repeats_new + repeats_old)
        });
        Ranking {
            candidates,
            is_wanted,
            among_new,
            with_old,
            repeats,
            is_first,
        }
    }

    fn marks_of_new(&self, room: Size) -> Array<OneHot> {
        let Ranking {
            among_new,
            with_old,
            is_first,
            ..
        } = *self;
        let stays = self.candidates.stays;
        let n = is_first.len();
        Array::new(n, |i| {
            let earlier = Array::between(n, 0, i, |j| among_new.at(i).at(j).more & is_first.at(j));
            let later =
                Array::between(n, i + 1, n, |j| among_new.at(j).at(i).less & is_first.at(j));
            let new = each_other(n, i, |j| earlier.at(j), |j| later.at(j));
            let old = each(0, stays.len(), |u| with_old.at(i).at(u).more & stays.at(u));
            mark_of(new + old, self.is_wanted.at(i), room)
        })
    }

    fn marks_of_old(&self, room: Size) -> Array<OneHot> {
        let stays = self.candidates.stays;
        Array::new(stays.len(), |u| {
            let new = each(0, self.is_first.len(), |i| {
                self.with_old.at(i).at(u).less & self.is_first.at(i)
            });
            let old = each(0, u, |lower| stays.at(lower));
            mark_of(new + old, stays.at(u), room)
        })
    }

    /// For each new place, how many terms of its group ask for its value up to there, less one. The
    /// greatest of these counts is that of the mark.
    fn copies_so_far(&self, limit: Size) -> Array<Count> {
        let Candidates {
            demand, group_size, ..
        } = self.candidates;
        let by_group = Array::new(demand.len() / group_size, |group| {
            let start = group * group_size;
            Array::new(group_size, |i| {
                let earlier = each(0, i, |j| {
                    let is_copy = self.repeats.at(start + i).at(start + j);
                    let further = demand.at(start + j).beyond_first().masked(is_copy);
                    Inputs::from(further) + is_copy
                });
                Count::of(earlier + demand.at(start + i).beyond_first(), limit)
            })
        });
        by_group.flatten()
    }
}

/// Merges the wanted places into at most `room` marks, and tells up to `copies` copies apart.
///
/// The first candidate with a value stands for all, and its rank is the number of smaller values.
/// O((n + W)² W) gates, and depth 18.
pub fn update_nodes(candidates: Candidates, room: Size, copies: Size) -> Merged {
    block("update-nodes", || {
        let Candidates {
            new, old, stays, ..
        } = candidates;
        let ranking = Ranking::new(candidates);
        let of_new = ranking.marks_of_new(room);
        let of_old = ranking.marks_of_old(room);
        let copies_so_far = ranking.copies_so_far(copies);
        // The old places keep their order, so a route moves them in fewer gates than a multiplexer.
        let from_old = Route::new(stays, of_old).apply(old.map(|place| (place, Bit::ONE)));
        let marks = Array::new(room, |k| {
            let from_new = select(new.len(), |i| {
                let mark = Mark {
                    exists: Bit::ONE,
                    place: new.at(i),
                    copies: copies_so_far.at(i),
                };
                (of_new.at(i).at(k), mark)
            });
            let (place, exists) = from_old.at(k);
            Mark {
                exists: exists | from_new.exists,
                place: place.or(from_new.place),
                copies: from_new.copies,
            }
        });
        Merged {
            marks,
            of_new,
            of_old,
            overflow: at_least(room + 1, Inputs::from(ranking.is_first) + stays),
        }
    })
}
