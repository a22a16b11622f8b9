//! UpdateNodes (Lemma 19): merge the places that are wanted with those that must stay, into one
//! sorted list without repeats.

use britton_gates::formula::{Array, Bit, Inputs, Size, Wires, all, any, at_least, block, each};

use super::route::Route;
use crate::digits::Number;
use crate::digits::comparison::Order;
use crate::logic::select::{OneHot, select};
use crate::logic::unary::Count;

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

/// Merges the wanted places into at most `room` marks, and tells up to `copies` copies apart.
///
/// The first candidate with a value stands for all, and its rank is the number of smaller values.
/// O((n + W)² W) gates, and depth 18.
pub fn update_nodes(candidates: Candidates, room: Size, copies: Size) -> Merged {
    block("update-nodes", || {
        let Candidates {
            new,
            demand,
            group_size,
            old,
            stays,
        } = candidates;
        let (n, wanted) = (new.len(), demand.map(|demand| demand.exceeds(0)));
        let among_new = Array::new(n, |i| {
            Array::between(n, 0, i, |j| Order::of(new.at(i), new.at(j)))
        });
        let with_old = new.map(|new| old.map(|old| Order::of(new, old)));
        let repeats = Array::new(n, |i| {
            Array::between(n, 0, i, |j| among_new.at(i).at(j).is_equal(wanted.at(j)))
        });
        let is_first = Array::new(n, |i| {
            let of_old = each(0, old.len(), |u| with_old.at(i).at(u).is_equal(stays.at(u)));
            wanted.at(i) & !any(each(0, i, |j| repeats.at(i).at(j)) + of_old)
        });

        let mark_at = |smaller: Inputs, is_wanted: Bit| {
            let rank = Count::of(smaller, room);
            Array::new(room, |k| all(rank.equals(k) + is_wanted))
        };
        let of_new = Array::new(n, |i| {
            let earlier = each(0, i, |j| among_new.at(i).at(j).more & is_first.at(j));
            let later = each(i + 1, n, |j| among_new.at(j).at(i).less & is_first.at(j));
            let of_old = each(0, old.len(), |u| with_old.at(i).at(u).more & stays.at(u));
            mark_at(earlier + later + of_old, wanted.at(i))
        });
        let of_old = Array::new(old.len(), |u| {
            let of_new = each(0, n, |i| with_old.at(i).at(u).less & is_first.at(i));
            mark_at(of_new + each(0, u, |lower| stays.at(lower)), stays.at(u))
        });

        let earlier_copies = Array::new(n / group_size, |group| {
            let start = group * group_size;
            Array::new(group_size, |i| {
                let earlier = each(0, i, |j| {
                    let is_copy = repeats.at(start + i).at(start + j);
                    let further = demand.at(start + j).beyond_first().masked(is_copy);
                    Inputs::from(further) + is_copy
                });
                Count::of(earlier + demand.at(start + i).beyond_first(), copies)
            })
        })
        .flatten();
        let from_old = Route::new(stays, of_old).apply(old.map(|place| (place, Bit::ONE)));
        let marks = Array::new(room, |k| {
            let from_new = select(n, |i| {
                let mark = Mark {
                    exists: Bit::ONE,
                    place: new.at(i),
                    copies: earlier_copies.at(i),
                };
                (of_new.at(i).at(k), mark)
            });
            let (place, exists) = from_old.at(k);
            Mark {
                exists: exists | from_new.exists,
                place: place.zip_bits(from_new.place, &|old, new| old | new),
                ..from_new
            }
        });
        Merged {
            marks,
            of_new,
            of_old,
            overflow: at_least(room + 1, Inputs::from(is_first) + stays),
        }
    })
}
