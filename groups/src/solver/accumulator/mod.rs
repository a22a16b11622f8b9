//! The exponents of a while a word is being reduced.
//!
//! These are added to and multiplied by powers of q at nearly every letter, so rewriting a long
//! number each time would take quadratic time. An accumulator instead keeps a machine word and, for what
//! does not fit, a heap of terms placed by the *height* at which they were met (the sum of the
//! exponents of t before them). Moving an accumulator to another height then leaves the heap alone, adding
//! two accumulators melds their heaps, and carries are resolved only as far as a divisibility test looks.

mod heap;
mod remainder;

use num_integer::Integer;

use self::heap::{Heap, Heaps};
use crate::Group;
use crate::error::Result;
use crate::integer::{Int, Integers, LARGEST_DIGIT, Term, check_digit_count};

/// An exponent k of a, standing at some height h that its owner knows. It equals
/// `small + heap / q^h`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Accumulator {
    small: i64,
    heap: Heap,
    /// k mod |p|. Only multiples of p ever move, so moving leaves it 0.
    residue: u32,
}

impl Accumulator {
    pub(crate) const ZERO: Self = Self {
        small: 0,
        heap: Heap::EMPTY,
        residue: 0,
    };

    pub(crate) fn is_multiple_of_p(self) -> bool {
        self.residue == 0
    }
}

/// The largest divisor of p that divides a power of q. The rest of p is coprime to q.
#[derive(Clone, Copy)]
struct SharedPart {
    divisor: i64,
    /// The exponent of the least power of q that it divides.
    places: u32,
}

impl SharedPart {
    fn of(p: i64, q: i64) -> Self {
        let mut divisor = 1;
        let mut places = 0;
        while let factor @ 2.. = (p / divisor).gcd(&q) {
            divisor *= factor;
            places += 1;
        }
        Self { divisor, places }
    }
}

/// The memory of all accumulators of one computation, and their arithmetic.
pub(crate) struct Accumulators {
    pub(crate) integers: Integers,
    p: i64,
    q: i64,
    shared: SharedPart,
    heaps: Heaps,
}

impl Accumulators {
    pub(crate) fn new(group: Group) -> Self {
        let (p, q) = (group.p().abs(), group.q());
        Self {
            integers: Integers::new(group.base()),
            p,
            q,
            shared: SharedPart::of(p, q),
            heaps: Heaps::new(),
        }
    }

    /// Forgets every accumulator, but not the integers.
    pub(crate) fn clear(&mut self) {
        self.heaps.clear();
    }

    /// Adds `k` to an accumulator at `height`.
    #[inline(always)]
    pub(crate) fn add(&mut self, accumulator: &mut Accumulator, height: Int, k: Int) -> Result<()> {
        if self.p > 1 {
            let residue = self.integers.remainder(k, self.p as u64) as u32;
            accumulator.residue = (accumulator.residue + residue) % self.p as u32;
        }
        match self.integers.to_i64(k) {
            Some(small) => self.add_small(accumulator, height, small),
            None => self.add_terms(accumulator, height, k)?,
        }
        Ok(())
    }

    #[inline]
    fn add_small(&mut self, accumulator: &mut Accumulator, height: Int, k: i64) {
        if (accumulator.small + k).abs() > LARGEST_DIGIT {
            self.spill(accumulator, height);
        }
        accumulator.small += k;
    }

    fn add_terms(&mut self, accumulator: &mut Accumulator, height: Int, k: Int) -> Result<()> {
        // From the top down, each term becomes the root at once.
        for term in self.integers.terms(k).rev().collect::<Vec<_>>() {
            let term = self.scaled(term, height);
            self.push(accumulator, term);
            self.integers.check_room()?;
            check_digit_count(self.heaps.node_count())?;
        }
        Ok(())
    }

    /// Adds `other`, a multiple of p, to an accumulator at the same height.
    #[inline]
    pub(crate) fn absorb(
        &mut self,
        accumulator: &mut Accumulator,
        height: Int,
        other: Accumulator,
    ) {
        self.add_small(accumulator, height, other.small);
        accumulator.heap = self
            .heaps
            .meld(&self.integers, accumulator.heap, other.heap);
    }

    /// Moves an accumulator down by `steps` from `height`, which multiplies it by q^steps. It must be a
    /// multiple of p before and after.
    #[inline]
    pub(crate) fn lower(&mut self, accumulator: &mut Accumulator, height: Int, steps: Int) {
        if accumulator.small == 0 {
            return;
        }
        if self.q.abs() == 1 {
            accumulator.small = self.with_sign_of_power(accumulator.small, steps);
            return;
        }
        match self.small_times_power(accumulator.small, steps) {
            Some(product) => accumulator.small = product,
            // In the heap, the value follows the height by itself.
            None => self.spill(accumulator, height),
        }
    }

    /// k · q^exponent, if that is an integer that fits in the small part of an accumulator.
    #[inline]
    fn small_times_power(&self, k: i64, exponent: Int) -> Option<i64> {
        let exponent = self.integers.to_i64(exponent)?;
        let power = self.q.checked_pow(u32::try_from(exponent.abs()).ok()?)?;
        let product = if exponent >= 0 {
            k.checked_mul(power)?
        } else if k % power == 0 {
            k / power
        } else {
            return None;
        };
        (product.unsigned_abs() <= LARGEST_DIGIT as u64).then_some(product)
    }

    /// The largest s such that p·q^s divides a multiple of p at `height`, or `None` if every s does.
    #[inline]
    pub(crate) fn divisions(&mut self, accumulator: &mut Accumulator, height: Int) -> Option<Int> {
        if self.q.abs() == 1 {
            return None;
        }
        if !accumulator.heap.is_empty() {
            return self.heap_divisions(accumulator, height);
        }
        let mut rest = accumulator.small / self.p;
        if rest == 0 {
            return None;
        }
        let mut count = 0;
        while rest % self.q == 0 {
            rest /= self.q;
            count += 1;
        }
        Some(Int::tiny(count))
    }

    /// As [`Self::divisions`], for an accumulator with a heap.
    ///
    /// Write it as u·|q|^v, where q does not divide u. The part of p that is coprime to q divides u.
    /// The shared part may not, and then some of the v factors q have to stay.
    fn heap_divisions(&mut self, accumulator: &mut Accumulator, height: Int) -> Option<Int> {
        self.spill(accumulator, height);
        let lowest = self.lowest(accumulator)?;
        let mut remainder = self.unit_modulo_shared_part(accumulator, lowest);
        let mut staying = 0;
        while remainder != 0 {
            remainder = remainder * self.q.abs() % self.shared.divisor;
            staying += 1;
        }
        let v = self.integers.subtract(lowest, height);
        Some(self.integers.subtract(v, Int::tiny(staying)))
    }

    /// The heap divided by base^`lowest`, modulo the shared part of p. Only its lowest few digits
    /// count. They are taken out of the heap to be read, and then put back.
    fn unit_modulo_shared_part(&mut self, accumulator: &mut Accumulator, lowest: Int) -> i64 {
        let modulus = self.shared.divisor;
        let mut taken = Vec::new();
        let mut remainder = 0;
        let mut power = 1;
        let mut exponent = lowest;
        for _ in 0..self.shared.places {
            let digit = self.take(accumulator, exponent);
            taken.push((digit, exponent));
            remainder = (remainder + digit % modulus * power) % modulus;
            power = power * self.q.abs() % modulus;
            exponent = self.integers.add(exponent, Int::ONE);
        }
        for term in taken.into_iter().rev() {
            self.push(accumulator, term);
        }
        remainder
    }

    #[inline]
    pub(crate) fn is_zero(&mut self, accumulator: &mut Accumulator, height: Int) -> bool {
        if accumulator.heap.is_empty() {
            return accumulator.small == 0;
        }
        self.spill(accumulator, height);
        self.lowest(accumulator).is_none()
    }

    /// Uses up an accumulator at `height`, and returns its value.
    #[inline]
    pub(crate) fn value(&mut self, mut accumulator: Accumulator, height: Int) -> Result<Int> {
        if accumulator.heap.is_empty() {
            Ok(self.integers.int(accumulator.small))
        } else {
            self.take_below(&mut accumulator, height, None)
        }
    }

    /// Removes the terms below base^`boundary`, or all terms, and returns their sum. The residue is
    /// left as it was.
    fn take_below(
        &mut self,
        accumulator: &mut Accumulator,
        height: Int,
        boundary: Option<Int>,
    ) -> Result<Int> {
        self.spill(accumulator, height);
        let boundary = boundary.map(|boundary| self.integers.add(boundary, height));
        let minus_height = self.integers.negate(height);
        let mut terms = Vec::new();
        while let Some(exponent) = self.lowest(accumulator)
            && boundary.is_none_or(|boundary| self.integers.compare(exponent, boundary).is_lt())
        {
            let term = (self.take(accumulator, exponent), exponent);
            terms.push(self.scaled(term, minus_height));
            self.integers.check_room()?;
        }
        Ok(self.integers.sum(terms))
    }

    /// k times the sign of q^exponent.
    #[inline]
    fn with_sign_of_power(&self, k: i64, exponent: Int) -> i64 {
        if self.q < 0 && self.integers.is_odd(exponent) {
            -k
        } else {
            k
        }
    }

    /// term · q^height.
    fn scaled(&mut self, (digit, exponent): Term, height: Int) -> Term {
        let digit = self.with_sign_of_power(digit, height);
        if self.q.abs() == 1 {
            (digit, exponent)
        } else {
            (digit, self.integers.add(exponent, height))
        }
    }

    /// Moves the small part into the heap.
    fn spill(&mut self, accumulator: &mut Accumulator, height: Int) {
        let small = std::mem::take(&mut accumulator.small);
        let term = self.scaled((small, Int::ZERO), height);
        self.push(accumulator, term);
    }

    fn push(&mut self, accumulator: &mut Accumulator, term: Term) {
        self.heaps.push(&self.integers, &mut accumulator.heap, term);
    }

    fn lowest(&mut self, accumulator: &mut Accumulator) -> Option<Int> {
        self.heaps.lowest(&mut self.integers, &mut accumulator.heap)
    }

    fn take(&mut self, accumulator: &mut Accumulator, exponent: Int) -> i64 {
        self.heaps
            .take(&mut self.integers, &mut accumulator.heap, exponent)
    }
}
