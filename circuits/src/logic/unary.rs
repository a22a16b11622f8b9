//! Counting in unary, with one MAJORITY gate for each threshold.

use britton_gates::formula::{Array, Bit, Index, Inputs, Size, Wires, all, at_least, each};

use super::select::{OneHot, select_between};

/// A count in unary: wire `k` says that it exceeds `k`.
#[derive(Clone, Copy, Debug)]
pub struct Count(pub Array<Bit>);
britton_gates::wires!(Count { 0 });

impl Count {
    /// How many of the inputs are 1, up to `limit`. One layer of `limit` gates.
    pub fn of(inputs: impl Into<Inputs>, limit: impl Into<Size>) -> Count {
        Count(Array::new(limit, |k| at_least(k + 1, inputs)))
    }

    /// The count of one wire.
    pub fn of_wire(wire: Bit) -> Count {
        Count([wire].into())
    }

    /// Whether the count exceeds `k`; no, from the limit on.
    pub fn exceeds(self, k: impl Into<Index>) -> Bit {
        let k = k.into();
        k.below(0).pick(Bit::ONE, self.0.get(k))
    }

    /// Wires that are all 1 exactly if the count is `k`, for an AND that has other inputs too.
    pub fn equals(self, k: Index) -> Inputs {
        [self.exceeds(k - 1), !self.exceeds(k)].into()
    }

    /// Whether the count is `k`. The limit stands for all counts from there on.
    pub fn is(self, k: Index) -> Bit {
        all(self.equals(k))
    }

    /// The count less one, in unary. It is 0 if the count is.
    pub fn beyond_first(self) -> Array<Bit> {
        self.0.slice(1, self.0.len() - 1)
    }

    /// The count, if it is below `len`.
    pub fn one_hot(self, len: impl Into<Size>) -> OneHot {
        Array::new(len, |k| self.is(k))
    }
}

/// One wire for each of `len` positions but `own`: `earlier(j)` for those before it, and `later(j)` for
/// those after it.
///
/// Two lists would lay the same wires. But in one list of a fixed length, a count's threshold plainly
/// does not depend on `own`, so the simulator can count for many positions at once.
pub fn each_other(
    len: Size,
    own: Index,
    earlier: impl FnOnce(Index) -> Bit,
    later: impl FnOnce(Index) -> Bit,
) -> Inputs {
    each(0, len - 1, |j| j.below(own).pick(earlier(j), later(j + 1)))
}

/// For each position and the end of the row, how many bits before it are 1, up to `limit`. One
/// layer of `limit` gates for each position.
pub fn counts_before(bits: Array<Bit>, limit: Size) -> Array<Count> {
    Array::new(bits.len() + 1, |i| {
        Count::of(each(0, i, |j| bits.at(j)), limit)
    })
}

/// The first `room` of the n bundles whose bits are 1, in order, and then zeros. One AND for each
/// wire, bundle and place that it may go to, and depth 5.
pub fn pack<T: Wires>(kept: Array<Bit>, bundles: Array<T>, room: Size) -> Array<T> {
    let len = kept.len();
    let earlier = counts_before(kept, room);
    let packed = Array::new(room.min(len), |k| {
        select_between(len, k, len, |i| {
            (all(earlier.at(i).equals(k) + kept.at(i)), bundles.at(i))
        })
    });
    packed.slice(0, room)
}
