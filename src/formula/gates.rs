//! Gates of unbounded fan-in, and the lists of wires that they read.

use std::ops::Add;

use britton_gates::formula as inner;

use super::{Array, Bit, Index, Wires};
use crate::limits;

/// The largest base that [`weighted`] takes.
const LARGEST_BASE: i64 = 1 << 16;

/// A list of wires, to be read by one gate. Bits and arrays convert to it, and `+` joins lists.
#[derive(Clone, Debug)]
pub struct Inputs(inner::Inputs);

impl From<Bit> for Inputs {
    fn from(bit: Bit) -> Inputs {
        Inputs(bit.0.into())
    }
}

impl<T: Wires + Into<Inputs>> From<Array<T>> for Inputs {
    fn from(array: Array<T>) -> Inputs {
        each(0, array.len(), |i| array.at(i))
    }
}

impl<T: Into<Inputs>, const N: usize> From<[T; N]> for Inputs {
    fn from(parts: [T; N]) -> Inputs {
        Inputs(parts.map(|part| part.into().0).into())
    }
}

impl<T: Into<Inputs>> Add<T> for Inputs {
    type Output = Inputs;
    fn add(self, other: T) -> Inputs {
        Inputs(self.0 + other.into().0)
    }
}

/// The wires `wires(i)` for `start ≤ i < end`.
///
/// `start ≤ end` must follow from the ranges of the indices, and the difference must be free of `/`,
/// `%` and digits. Of nested calls for one gate, only one may vary in length, and not with the index
/// of another.
pub fn each<I: Into<Inputs>>(
    start: impl Into<Index>,
    end: impl Into<Index>,
    wires: impl FnOnce(Index) -> I,
) -> Inputs {
    let (start, end) = (start.into().0, end.into().0);
    assert!(
        end.at_least(start).is_certain(),
        "the end of an `each` may lie before its start; run over a wider range, and use `pick`"
    );
    Inputs(inner::each(start, end, |i| wires(Index(i)).into().0))
}

/// The wires `wires(i)` for `0 ≤ i < len`, each `base^i` times. The base lies between 1 and 2¹⁶, and
/// no weight may pass 2⁴⁰.
pub fn weighted<I: Into<Inputs>>(len: i64, base: i64, wires: impl FnOnce(Index) -> I) -> Inputs {
    let most = limits::FORMULA_LENGTH;
    // In a base above 1, the power overflows long before the clamp changes it.
    let highest_exponent = len.clamp(1, i64::BITS.into()) - 1;
    let heaviest = base.checked_pow(highest_exponent as u32);
    assert!(
        (0..=most).contains(&len)
            && (1..=LARGEST_BASE).contains(&base)
            && heaviest.is_some_and(|weight| weight <= most),
        "`weighted` takes a base from 1 to {LARGEST_BASE} and weights up to {most}, \
         not {len} powers of {base}"
    );
    Inputs(inner::weighted(len, base, |i| wires(Index(i)).into().0))
}

/// An AND gate.
pub fn all(inputs: impl Into<Inputs>) -> Bit {
    Bit(inner::all(inputs.into().0))
}

/// An OR gate.
pub fn any(inputs: impl Into<Inputs>) -> Bit {
    Bit(inner::any(inputs.into().0))
}

/// Whether at least `threshold` inputs are 1: a MAJORITY gate, with the constants that it needs.
/// The threshold must be free of `/`, `%` and digits.
pub fn at_least(threshold: impl Into<Index>, inputs: impl Into<Inputs>) -> Bit {
    Bit(inner::at_least(threshold.into().0, inputs.into().0))
}
