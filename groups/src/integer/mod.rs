//! Integers as large as towers of powers: a reduced power circuit in the form that suits a
//! sequential program.
//!
//! An integer is a machine word plus a sum of terms digit · base^exponent, whose exponents are such
//! integers again. Each sum is stored once, in a unique form, so equality is equality of handles
//! and order is lexicographic. Keeping the low digits in the handle means that counting up or down
//! from a tower costs no more than counting from zero.
//!
//! No function recurses once for each storey of a tower, so a small stack suffices.

mod bases;
mod cyclic;
mod dense;
mod display;
mod division;
mod import;
mod normal;
mod order;
mod product;
#[cfg(test)]
mod tests;

use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

pub(crate) use self::bases::least_root;
pub(crate) use self::cyclic::SHORTEST_CIRCLE;
pub(crate) use self::display::{Bounded, ExponentStyle};
use crate::error::{Error, Result};
use crate::limits;

/// A handle on an integer. It means something only to the [`Integers`] that made it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Int {
    /// The remainder of least absolute value modulo the store's radix.
    low: i32,
    /// The rest: 0 for none, otherwise ± the number of a stored sum, counted from 1.
    high: i32,
}

impl Int {
    /// 0.
    pub const ZERO: Self = Self::tiny(0);
    /// 1.
    pub const ONE: Self = Self::tiny(1);
    /// −1.
    pub const MINUS_ONE: Self = Self::tiny(-1);

    /// A number so small that it has the same handle in every store.
    pub const fn tiny(value: i8) -> Self {
        Self {
            low: value as i32,
            high: 0,
        }
    }

    /// The stored sum with this number.
    fn stored(number: u32) -> Self {
        Self {
            low: 0,
            high: number as i32,
        }
    }

    /// The number without its low part.
    pub(crate) fn high_part(self) -> Self {
        Self { low: 0, ..self }
    }

    /// The low part of this number, with the rest of another.
    pub(crate) fn with_high_part_of(self, other: Self) -> Self {
        Self {
            low: self.low,
            high: other.high,
        }
    }

    /// Both parts negated. For an even radix the low part can then be just out of range, which
    /// [`Integers::add`] corrects.
    #[inline]
    fn with_opposite_parts(self) -> Self {
        Self {
            low: -self.low,
            high: -self.high,
        }
    }

    /// −1, 0 or 1.
    pub fn signum(self) -> i32 {
        if self.high == 0 {
            self.low.signum()
        } else {
            self.high.signum()
        }
    }
}

/// A summand: digit · base^exponent, as (digit, exponent).
pub type Term = (i64, Int);

/// The digits of the terms given to [`Integers::sum`] may be this large at any one exponent.
pub const LARGEST_DIGIT: i64 = 1 << 60;

/// The radix is at most this, so that two low parts can be added in an `i32`.
const LARGEST_RADIX: i64 = 1 << 30;

/// A power with a larger exponent does not fit in an `i64`, whatever the base.
const LARGEST_I64_EXPONENT: i32 = 62;

/// A [`Term`] of a stored sum, whose digit is at most half the base.
type StoredTerm = (i32, Int);

/// A positive multiple of the radix. Its terms are `terms[start..end]` of the store, lowest first.
#[derive(Clone, Copy, Debug)]
struct Stored {
    start: u32,
    end: u32,
    /// Storeys of the tower.
    height: u32,
    /// Terms at all storeys when the sum is written out, saturating.
    weight: u32,
    odd: bool,
}

impl Stored {
    fn range(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// The integers of one base that a word holds, or that a computation has met.
#[derive(Clone, Debug)]
pub struct Integers {
    base: i64,
    /// base^`low_digits`, the largest such power up to [`LARGEST_RADIX`].
    radix: i64,
    low_digits: i32,
    /// The terms of all stored sums, one sum after the other.
    terms: Vec<StoredTerm>,
    /// The sum with the number n is at index n − 1.
    stored: Vec<Stored>,
    /// The numbers of the stored sums, by the hash of their terms.
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    /// The remainders that are known, by the number of a stored sum and a modulus.
    remainders: HashMap<(u32, u64), u64>,
    /// Euler's φ of the moduli met so far.
    totients: HashMap<u64, u64>,
    /// x + 1, for the exponents x whose low part is too large to be increased.
    successors: HashMap<Int, Int>,
}

impl Integers {
    /// An empty store for a base from 2 to [`limits::PARAMETER`].
    pub fn new(base: i64) -> Self {
        let low_digits = LARGEST_RADIX.ilog(base);
        Self {
            base,
            radix: base.pow(low_digits),
            low_digits: low_digits as i32,
            terms: Vec::new(),
            stored: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            remainders: HashMap::new(),
            totients: HashMap::new(),
            successors: HashMap::new(),
        }
    }

    /// The base of every power in the store.
    pub fn base(&self) -> i64 {
        self.base
    }

    /// Forgets every integer, and keeps the memory.
    pub fn clear(&mut self) {
        if !self.stored.is_empty() {
            self.terms.clear();
            self.stored.clear();
            self.index.clear();
            self.remainders.clear();
            self.successors.clear();
        }
    }

    /// About how much memory the store takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.terms[..]) + size_of_val(&self.stored[..])
    }

    /// The non-zero digits of all stored sums.
    pub(crate) fn digit_count(&self) -> usize {
        self.terms.len()
    }

    /// How many sums are stored.
    #[cfg(test)]
    pub(crate) fn sum_count(&self) -> usize {
        self.stored.len()
    }

    /// Fails once the store has outgrown its limit. Loops that make integers call this.
    #[inline]
    pub fn check_room(&self) -> Result<()> {
        check_digit_count(self.terms.len())
    }

    /// The handle of `value`, which is at most [`LARGEST_DIGIT`] in absolute value.
    #[inline]
    pub fn int(&mut self, value: i64) -> Int {
        if self.is_low(value) {
            Int {
                low: value as i32,
                high: 0,
            }
        } else {
            self.sum(vec![(value, Int::ZERO)])
        }
    }

    /// Whether −radix/2 ≤ `value` < radix/2, in one comparison: smaller values wrap round.
    #[inline]
    fn is_low(&self, value: i64) -> bool {
        ((value + self.radix / 2) as u64) < self.radix as u64
    }

    /// The value, if it is at most [`LARGEST_DIGIT`] in absolute value.
    #[inline]
    pub fn to_i64(&self, x: Int) -> Option<i64> {
        if x.high == 0 {
            Some(x.low.into())
        } else {
            self.stored_to_i64(x)
        }
    }

    fn stored_to_i64(&self, x: Int) -> Option<i64> {
        let mut total = 0_i128;
        for (digit, exponent) in self.terms(x).rev() {
            if exponent.high != 0 || exponent.low > LARGEST_I64_EXPONENT {
                return None;
            }
            let power = i128::from(self.base).checked_pow(exponent.low as u32)?;
            total = total.checked_add(power.checked_mul(digit.into())?)?;
        }
        (total.abs() <= LARGEST_DIGIT.into()).then_some(total as i64)
    }

    /// Terms that sum to `x`, by increasing exponent. Unlike in [`Self::digits`], the first may
    /// have a digit as large as 2^30.
    pub fn terms(&self, x: Int) -> impl DoubleEndedIterator<Item = Term> {
        let sign = i64::from(x.high.signum());
        let low = (x.low != 0).then_some((x.low.into(), Int::ZERO));
        let high = self
            .high_terms(x)
            .iter()
            .map(move |&(digit, exponent)| (sign * i64::from(digit), exponent));
        low.into_iter().chain(high)
    }

    /// The non-zero digits of `x` with their exponents, lowest first. The form is unique, no digit
    /// exceeds half the base in absolute value, and in base 2 no two digits are adjacent.
    pub fn digits(&mut self, x: Int) -> Vec<Term> {
        let terms: Vec<Term> = self.terms(x).collect();
        self.carry(&terms)
    }

    fn stored_sum(&self, x: Int) -> Option<&Stored> {
        (x.high.unsigned_abs() as usize)
            .checked_sub(1)
            .map(|index| &self.stored[index])
    }

    /// The terms of the absolute value of the high part.
    fn high_terms(&self, x: Int) -> &[StoredTerm] {
        self.stored_sum(x)
            .map_or(&[], |sum| &self.terms[sum.range()])
    }

    /// How many terms [`Self::terms`] yields, or one more.
    pub fn length(&self, x: Int) -> usize {
        self.high_terms(x).len() + 1
    }

    /// The storeys of the tower `x`; 0 for a machine word.
    pub fn height(&self, x: Int) -> u32 {
        self.stored_sum(x).map_or(0, |sum| sum.height)
    }

    /// The terms at all storeys of `x` written out; 0 for a machine word.
    pub fn weight(&self, x: Int) -> u32 {
        self.stored_sum(x).map_or(0, |sum| sum.weight)
    }

    /// Whether `x` is odd.
    pub fn is_odd(&self, x: Int) -> bool {
        (x.low & 1 == 1) ^ self.stored_sum(x).is_some_and(|sum| sum.odd)
    }

    /// x + y.
    #[inline]
    pub fn add(&mut self, x: Int, y: Int) -> Int {
        let low = x.low + y.low;
        let needs_no_new_sum = x.high == 0 || y.high == 0 || x.high == -y.high;
        if needs_no_new_sum && self.is_low(low.into()) {
            Int {
                low,
                high: x.high + y.high,
            }
        } else {
            self.add_terms(x, y)
        }
    }

    fn add_terms(&mut self, x: Int, y: Int) -> Int {
        self.sum(self.terms(x).chain(self.terms(y)).collect())
    }

    /// −x.
    #[inline]
    pub fn negate(&mut self, x: Int) -> Int {
        self.add(x.with_opposite_parts(), Int::ZERO)
    }

    /// x − y.
    #[inline]
    pub fn subtract(&mut self, x: Int, y: Int) -> Int {
        self.add(x, y.with_opposite_parts())
    }

    /// |x|.
    #[inline]
    pub fn abs(&mut self, x: Int) -> Int {
        if x.signum() < 0 { self.negate(x) } else { x }
    }
}

/// Fails if a computation holds more digits than it may.
#[inline]
pub(crate) fn check_digit_count(count: usize) -> Result<()> {
    if count <= limits::STORED_DIGITS {
        Ok(())
    } else {
        Err(too_many_digits())
    }
}

#[cold]
fn too_many_digits() -> Error {
    Error::limit(format!(
        "the integers in this computation have more than {} non-zero digits in all; try a \
         shorter word or sparser exponents",
        limits::STORED_DIGITS
    ))
}
