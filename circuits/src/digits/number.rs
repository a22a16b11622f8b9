//! Digits and numbers, and the views of them that cost at most a NOT.

use std::ops::Deref;

use britton_gates::formula::{Array, Bit, Index, Inputs, Size};
use num_bigint::BigUint;
use num_integer::gcd;

use super::table::{rules_can_compute, table_for};

/// A digit holds log₂ q bits. To estimate that from below by a fraction, the bits of so many digits
/// together are rounded down.
const DIGITS_IN_ESTIMATE: u32 = 8;

/// A constant in a rule has about so many bits at most.
const BITS_OF_A_LITERAL: u32 = 40;

/// How many digits `value ≥ 0` has; none, if it is 0.
pub fn digit_count(value: i64, base: i64) -> i64 {
    value.checked_ilog(base).map_or(0, |log| i64::from(log) + 1)
}

/// Enough digits for the numbers up to `largest`. These are the fewest, unless the size has no value
/// and the base is no power of two: then they are estimated from its bits.
pub fn digits_for(largest: Size, base: i64) -> Size {
    if let Some(largest) = largest.known() {
        return digit_count(largest, base).into();
    }
    // So many digits hold at least so many bits.
    let digits = i64::from(DIGITS_IN_ESTIMATE);
    let bits = i64::from(base.pow(DIGITS_IN_ESTIMATE).ilog2());
    let common = gcd(digits, bits);
    (largest.bit_length() * (digits / common)).div_ceil(bits / common)
}

/// The fewest places whose compact forms reach `value`. By Lemma 6, as repaired, m places reach
/// q^(m+1) / (q + 1).
pub fn compact_width(value: &BigUint, base: i64) -> i64 {
    let wanted = value * (base as u64 + 1);
    let mut width = 0;
    let mut power = BigUint::from(base as u64);
    while power < wanted {
        width += 1;
        power *= base as u64;
    }
    width
}

/// The fewest digits that hold every signed number up to `bound` in absolute value.
pub fn signed_width(bound: &BigUint, base: i64) -> i64 {
    if *bound == BigUint::ZERO {
        0
    } else {
        bound.to_radix_le(base as u32).len() as i64 + 1
    }
}

/// A digit in unary: wire `w` says that it exceeds `w`.
#[derive(Clone, Copy, Debug)]
pub struct Digit(pub Array<Bit>);
britton_gates::wires!(Digit { 0 });

impl Digit {
    /// A digit that depends on indices alone.
    pub fn constant(base: i64, value: impl Into<Index>) -> Digit {
        Digit(Array::new(base - 1, |wire| value.into().above(wire).into()))
    }

    /// The only digit modulo 1, which has no wires.
    pub fn empty() -> Digit {
        Digit::constant(1, 0)
    }

    /// 1 where the wire is 1, and 0 elsewhere.
    pub fn unit(base: i64, wire: Bit) -> Digit {
        Digit(Array::from([wire]).slice(0, base - 1))
    }

    /// q − 1 where the wire is 1, and 0 elsewhere.
    pub fn filled(base: i64, wire: Bit) -> Digit {
        Digit(Array::new(base - 1, |_| wire))
    }

    /// q − 1 minus the digit.
    pub fn complement(self) -> Digit {
        Digit(self.0.reversed().map(|wire| !wire))
    }

    /// Minus the digit, modulo q.
    pub fn negated(self) -> Digit {
        let len = self.0.len();
        Digit(Array::new(len, |wire| {
            self.is_nonzero() & !self.0.get(-wire + len)
        }))
    }

    pub fn is_nonzero(self) -> Bit {
        self.0.at(0)
    }

    /// Whether the digit is q − 1.
    pub fn is_highest(self) -> Bit {
        self.0.last()
    }
}

impl From<Digit> for Inputs {
    fn from(digit: Digit) -> Inputs {
        digit.0.into()
    }
}

/// Digits, the lowest first.
#[derive(Clone, Copy, Debug)]
pub struct Number(pub Array<Digit>);
britton_gates::wires!(Number { 0 });

impl Deref for Number {
    type Target = Array<Digit>;
    fn deref(&self) -> &Array<Digit> {
        &self.0
    }
}

impl Number {
    /// The number whose digit `i` is `digit(i)`.
    pub fn new(width: impl Into<Size>, digit: impl FnOnce(Index) -> Digit) -> Number {
        Number(Array::new(width, digit))
    }

    /// A number that depends on indices alone. It may be negative, unless it comes from the table.
    pub fn constant(base: i64, width: impl Into<Size>, value: impl Into<Index>) -> Number {
        let width = width.into();
        let value = value.into();
        let largest = value.highest().max(-value.lowest());
        if !rules_can_compute(width, base) {
            // The higher digits repeat the sign, and no rule has to take them.
            let signed_digits = digits_for(largest, base) + 1;
            return Number::constant(base, signed_digits, value).resized(width);
        }
        match table_for(largest, base) {
            Some(table) => table.at(value).low(width),
            None => Number::new(width, |place| {
                Digit::constant(base, value.digit(base, place))
            }),
        }
    }

    /// 0, with no digits.
    pub fn empty(base: i64) -> Number {
        Number::constant(base, 0, 0)
    }

    /// The constant with these digits, the lowest first, and perhaps some zeros above them.
    pub fn from_digits(digits: &[u8], base: i64) -> Number {
        let size = digit_count(1 << BITS_OF_A_LITERAL, base);
        let chunks = digits.chunks(size as usize).map(|chunk| {
            let highest_first = chunk.iter().rev();
            let value = highest_first.fold(0, |high, &digit| high * base + i64::from(digit));
            Number::constant(base, size, value).0
        });
        Number(Array::of(&chunks.collect::<Vec<_>>()).flatten())
    }

    /// The number in base 2 with these bits, the lowest first.
    pub fn of_bits(bits: Array<Bit>) -> Number {
        Number(bits.map(|bit| Digit([bit].into())))
    }

    /// The number on these wires, which are indexed by place and then by wire of the digit.
    pub fn of_wires(wires: Array<Array<Bit>>) -> Number {
        Number(wires.map(Digit))
    }

    /// The inverse of [`Number::of_wires`].
    pub fn wires(self) -> Array<Array<Bit>> {
        self.map(|digit| digit.0)
    }

    /// The number of digits.
    pub fn width(self) -> Size {
        self.len()
    }

    /// Panics if the other number is seen to have another width.
    pub fn expect_width_of(self, other: Number) {
        let [own, others] = [self, other].map(|number| number.width().sample());
        assert_eq!(own, others, "numbers of different widths were combined");
    }

    /// The base q.
    pub fn base(self) -> i64 {
        self.at(0).0.len().value() + 1
    }

    /// `width` digits from place `start` on, with zeros where there are none.
    pub fn digits(self, start: impl Into<Index>, width: impl Into<Size>) -> Number {
        Number(self.slice(start, width))
    }

    /// The number cut off, or filled with zeros, to `width` digits.
    pub fn low(self, width: impl Into<Size>) -> Number {
        self.digits(0, width)
    }

    /// This number's digits, and above them those of `high`.
    pub fn below(self, high: Number) -> Number {
        Number(self.then(high.0))
    }

    /// −1 minus the number.
    pub fn complement(self) -> Number {
        Number(self.map(Digit::complement))
    }

    /// The sign of a signed number. One of no digits is 0.
    pub fn is_negative(self) -> Bit {
        self.get(self.width() - 1).is_nonzero()
    }

    /// A signed number at another width, which has to hold it.
    pub fn resized(self, width: impl Into<Size>) -> Number {
        let sign = Digit::filled(self.base(), self.is_negative());
        Number::new(width, |place| self.at_or(place, sign))
    }

    /// A signed number plus q^(W−1). This is unsigned, so it compares digit by digit.
    pub fn biased(self) -> Number {
        self.with_top(Digit::unit(self.base(), !self.is_negative()))
    }

    /// The inverse of [`Number::biased`].
    pub fn unbiased(self) -> Number {
        self.with_top(Digit::filled(self.base(), !self.last().is_nonzero()))
    }

    fn with_top(self, top: Digit) -> Number {
        Number(self.slice(0, self.width() - 1).then([top].into()))
    }
}
