//! Integers as large as towers of powers: a reduced power circuit in the form that suits a
//! sequential program.
//!
//! An integer is a machine word plus a sum of terms digit · base^exponent, whose exponents are such
//! integers again. Each sum is stored once, in a unique form, so equality is equality of handles
//! and order is lexicographic. Keeping the low digits in the handle means that counting up or down
//! from a tower costs no more than counting from zero.
//!
//! No function recurses once for each storey of a tower, so a small stack suffices.

mod cyclic;
mod dense;
mod display;
mod division;
mod normal;
mod product;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

pub(crate) use self::display::ExponentStyle;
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

/// A positive multiple of the radix. Its terms lie at `start..end`, lowest first.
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

/// The integers of one base that a word, or a computation on it, has met.
#[derive(Clone, Debug)]
pub struct Integers {
    base: i64,
    /// base^`low_digits`, the largest power that leaves room to add two low parts.
    radix: i64,
    low_digits: i32,
    terms: Vec<(i32, Int)>,
    stored: Vec<Stored>,
    index: HashTable<u32>,
    hasher: DefaultHashBuilder,
    remainders: HashMap<(u32, u64), u64>,
    totients: HashMap<u64, u64>,
    /// x + 1, for the exponents x whose low part is too large to be increased.
    successors: HashMap<Int, Int>,
}

impl Integers {
    /// An empty store for a base from 2 to [`limits::PARAMETER`].
    pub fn new(base: i64) -> Self {
        let low_digits = (1_i64 << 30).ilog(base);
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
            if exponent.high != 0 || exponent.low > 62 {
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
            .map(move |&(digit, e)| (sign * i64::from(digit), e));
        low.into_iter().chain(high)
    }

    /// The non-zero digits of `x` with their exponents, lowest first. The form is unique, no digit
    /// exceeds half the base in absolute value, and in base 2 no two digits are adjacent.
    pub fn digits(&mut self, x: Int) -> Vec<Term> {
        let terms: Vec<Term> = self.terms(x).collect();
        self.carry(&terms)
    }

    fn entry(&self, x: Int) -> Option<&Stored> {
        (x.high.unsigned_abs() as usize)
            .checked_sub(1)
            .map(|index| &self.stored[index])
    }

    fn high_terms(&self, x: Int) -> &[(i32, Int)] {
        self.entry(x)
            .map_or(&[], |sum| &self.terms[sum.start as usize..sum.end as usize])
    }

    /// How many terms [`Self::terms`] yields, or one more.
    pub fn length(&self, x: Int) -> usize {
        self.high_terms(x).len() + 1
    }

    /// The storeys of the tower `x`; 0 for a machine word.
    pub fn height(&self, x: Int) -> u32 {
        self.entry(x).map_or(0, |sum| sum.height)
    }

    /// The terms at all storeys of `x` written out; 0 for a machine word.
    pub fn weight(&self, x: Int) -> u32 {
        self.entry(x).map_or(0, |sum| sum.weight)
    }

    /// Whether `x` is odd.
    pub fn is_odd(&self, x: Int) -> bool {
        (x.low & 1 == 1) ^ self.entry(x).is_some_and(|sum| sum.odd)
    }

    /// The order of two integers.
    #[inline]
    pub fn compare(&self, x: Int, y: Int) -> Ordering {
        if x.high == y.high {
            x.low.cmp(&y.low)
        } else {
            self.compare_high(x, y)
        }
    }

    /// The highest term in which two sums differ decides. If its exponents differ, comparing them
    /// is the same problem one storey up.
    fn compare_high(&self, mut x: Int, mut y: Int) -> Ordering {
        // The result if x < y, and if x > y.
        let mut results = [Ordering::Less, Ordering::Greater];
        let result = |results: [Ordering; 2], order: Ordering| results[usize::from(order.is_gt())];
        while x.high != y.high && x.high.signum() == y.high.signum() {
            if x.high < 0 {
                results.reverse();
            }
            let (mut left, mut right) = (self.high_terms(x).iter(), self.high_terms(y).iter());
            (x, y) = loop {
                match (left.next_back(), right.next_back()) {
                    (Some(l), Some(r)) if l == r => {}
                    (Some(&(c, e)), Some(&(d, f))) if e != f => {
                        results = [result(results, 0.cmp(&d)), result(results, c.cmp(&0))];
                        break (e, f);
                    }
                    (l, r) => {
                        let [c, d] = [l, r].map(|term| term.map_or(0, |term| term.0));
                        return result(results, c.cmp(&d));
                    }
                }
            };
        }
        result(results, (x.high, x.low).cmp(&(y.high, y.low)))
    }

    /// The smaller of two integers.
    #[inline]
    pub fn min(&self, x: Int, y: Int) -> Int {
        if self.compare(x, y).is_le() { x } else { y }
    }

    /// x + y.
    #[inline]
    pub fn add(&mut self, x: Int, y: Int) -> Int {
        let low = x.low + y.low;
        if (x.high == 0 || y.high == 0 || x.high == -y.high) && self.is_low(low.into()) {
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
        self.add(
            Int {
                low: -x.low,
                high: -x.high,
            },
            Int::ZERO,
        )
    }

    /// x − y.
    #[inline]
    pub fn subtract(&mut self, x: Int, y: Int) -> Int {
        self.add(
            x,
            Int {
                low: -y.low,
                high: -y.high,
            },
        )
    }

    /// |x|.
    #[inline]
    pub fn abs(&mut self, x: Int) -> Int {
        if x.signum() < 0 { self.negate(x) } else { x }
    }
}

/// Fails if a computation holds more digits than it may.
pub(crate) fn check_digit_count(count: usize) -> Result<()> {
    if count <= limits::STORED_DIGITS {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the integers in this computation have more than {} non-zero digits in all; try a \
             shorter word or sparser exponents",
        limits::STORED_DIGITS
    )))
}
