//! Multiplexers.

use britton_gates::formula::{Array, Bit, Index, Size, Wires, all, any, each};

/// Wires of which at most one is 1. All zeros means "none".
pub type OneHot = Array<Bit>;

/// Of the `len` options, the bundle whose bit is 1, or zeros if there is none. Several chosen
/// bundles are ORed.
///
/// One AND for each bit of each option, and depth 2.
pub fn select<T: Wires>(len: impl Into<Size>, option: impl FnOnce(Index) -> (Bit, T)) -> T {
    let len = len.into();
    select_between(len, 0, len, option)
}

/// [`select`] where only the options in `start..end` can be chosen.
pub fn select_between<T: Wires>(
    len: Size,
    start: impl Into<Index>,
    end: impl Into<Index>,
    option: impl FnOnce(Index) -> (Bit, T),
) -> T {
    let (start, end) = (start.into(), end.into());
    let masked = Array::between(len, start, end, |k| {
        let (chosen, bundle) = option(k);
        bundle.masked(chosen)
    });
    masked.columns(|column| any(each(start, end, |k| column.at(k))))
}

/// `yes` where the wire is 1, and `no` elsewhere. Three gates for each bit, and depth 3.
pub fn choose<T: Wires>(condition: Bit, yes: T, no: T) -> T {
    yes.zip_bits(no, &|yes, no| condition.choose(yes, no))
}

/// For each of n positions, the bundle at the latest one up to it whose bit is 1. O(n²) gates for each
/// wire of a bundle, and depth 4.
pub fn latest<T: Wires>(bits: Array<Bit>, bundles: Array<T>) -> Array<T> {
    Array::new(bits.len(), |k| {
        select_between(bits.len(), 0, k + 1, |i| {
            let none_since = each(i + 1, k + 1, |j| !bits.at(j));
            (all(none_since + bits.at(i)), bundles.at(i))
        })
    })
}
