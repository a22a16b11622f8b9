//! A scratch list: a private power circuit on which terms ±q^x with arbitrary exponents can be added.
//!
//! Sort the exponents into x_0 ≤ x_1 ≤ …, and give each `stride` slots. With u_k the greatest
//! x_j − stride · j for j ≤ k, slot s has the place u_k + s, where k = floor(s / stride). A run of m
//! ranks with one u is then a chain of stride · m places that starts at its own first exponent, and
//! x_k lies in it at a slot up to stride · k. So the terms of a chain, times any factor up to
//! q^(stride − 2), have a sum whose compact form leaves the chain's top slot free. No further guards
//! are needed, and the exponents may be negative.

use britton_gates::formula::{Array, Bit, Index, block};

use crate::digits::addition::{add_short, subtract, subtract_short};
use crate::digits::coding::signed_power;
use crate::digits::{Number, digit_count};
use crate::logic::select::select;
use crate::logic::sorting::{prefix_maximum, sort};

/// The slots for some exponents.
#[derive(Clone, Copy, Debug)]
pub struct Scratch {
    /// Slots for each exponent, at least 2.
    pub stride: i64,
    /// u_k for each rank k.
    pub origins: Array<Number>,
    /// The slot of each exponent, in the order given.
    pub slots: Array<Number>,
}

impl Scratch {
    /// Lays out a list for unsigned exponents that have room for its length on either side. They
    /// are usually biased, and may have further digits on top, which keep independent sums apart.
    ///
    /// O(n² W) gates for n exponents.
    pub fn new(exponents: Array<Number>, stride: i64) -> Scratch {
        block("scratch-list", || {
            let (n, base) = (exponents.len(), exponents.at(0).base());
            let low = digit_count(stride * n - 1, base);
            let sorted = sort(exponents);
            let lowered = Array::new(n, |k| {
                subtract_short(
                    sorted.ascending.at(k),
                    Number::constant(base, low, k * stride),
                )
            });
            let origins = prefix_maximum(lowered);
            let slots = Array::new(n, |i| {
                let origin = select(n, |k| (sorted.rank.at(i).at(k), origins.at(k).low(low)));
                subtract(exponents.at(i).low(low), origin)
            });
            Scratch {
                stride,
                origins,
                slots,
            }
        })
    }

    /// The number of slots, which is the width of a sum.
    pub fn width(self) -> i64 {
        self.stride * self.slots.len()
    }

    /// The place of one of the slots of a rank, in the form of the exponents.
    pub fn place(self, rank: Index, slot: impl Into<Index>) -> Number {
        let digits = self.slots.at(0);
        let offset = Number::constant(digits.base(), digits.width(), rank * self.stride + slot);
        add_short(self.origins.at(rank), offset)
    }

    /// The place of every slot.
    pub fn places(self) -> Array<Number> {
        Array::new(self.slots.len(), |rank| {
            Array::new(self.stride, |slot| self.place(rank, slot))
        })
        .flatten()
    }

    /// A term as a number on the list.
    pub fn write(self, term: Term) -> Number {
        signed_power(term.slot, term.negative, term.present, self.width())
    }
}

/// ±q^x for the x at a slot, or 0 if it is not present.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub present: Bit,
    pub negative: Bit,
    pub slot: Number,
}
britton_gates::wires!(Term {
    present,
    negative,
    slot
});
