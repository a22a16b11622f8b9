//! The inner loops of the box engine: passes over rows, a vector at a time.
//!
//! They check no address. [`View`](super::View) does that once for each pass.

use super::row::{Link, Row};
use crate::simulate::machine::{InstructionSet, Vector, VectorKernel, Words, words_in};

/// The vectors that a fold keeps in registers at once: half of the 16 registers of AVX2, so that the
/// rest can hold operands. A vector that is itself several registers gets only the small block.
const LARGE_BLOCK: usize = 8;
const SMALL_BLOCK: usize = 4;

/// Applies the links to `first`, and stores the result at the address `to`.
///
/// # Safety
///
/// For `to` and for every row, the `len` words from its address on must lie in the arena that begins
/// at `start`. No other thread may write them, nor read those of `to`.
#[inline(always)]
pub unsafe fn fold(
    instructions: InstructionSet,
    start: *mut u64,
    first: Row,
    links: &[Link],
    to: usize,
    len: usize,
) {
    instructions.dispatch(Fold {
        start,
        first,
        links,
        to,
        len,
    });
}

/// Stores the sum and the carry of three rows at the addresses `to`.
///
/// # Safety
///
/// As for [`fold`].
#[inline(always)]
pub unsafe fn add(
    instructions: InstructionSet,
    start: *mut u64,
    rows: [Row; 3],
    to: [usize; 2],
    len: usize,
) {
    instructions.dispatch(Adder {
        start,
        rows,
        to,
        len,
    });
}

/// The vector of a row that begins `at` words after its address.
///
/// # Safety
/// It must lie within the arena that begins at `start`.
#[inline(always)]
unsafe fn load<V: Vector>(proof: V::Proof, start: *mut u64, row: &Row, at: usize) -> V {
    // SAFETY: the caller promises the room, and any bits are valid for a `Pod`.
    let bits = unsafe {
        start
            .add(row.address + at)
            .cast::<V::Bits>()
            .read_unaligned()
    };
    let kept = V::from_bits(proof, bits).and(V::splat(proof, row.keep));
    kept.xor(V::splat(proof, row.flip))
}

/// The arguments of [`fold`], which alone makes this, and so the promises of its caller hold.
struct Fold<'a> {
    start: *mut u64,
    first: Row,
    links: &'a [Link],
    to: usize,
    len: usize,
}

impl Fold<'_> {
    /// Computes `N` vectors in registers, starting `at` words into the rows.
    #[inline(always)]
    fn block<V: Vector, const N: usize>(&self, proof: V::Proof, at: usize) {
        assert!(at + N * words_in::<V>() <= self.len);
        // Gives each of the values a new one, in which `read!(row)` is the vector of a row at the
        // value's place. These are macros because a closure might not be inlined, and would then be
        // compiled without the vector instructions.
        macro_rules! update {
            ($values:ident, |$value:pat_param, $read:ident| $new:expr) => {
                for (number, value) in $values.iter_mut().enumerate() {
                    macro_rules! $read {
                        ($row:expr) => {
                            // SAFETY: each row has `len` words, and the block ends within them.
                            unsafe {
                                load::<V>(proof, self.start, $row, at + number * words_in::<V>())
                            }
                        };
                    }
                    let $value = *value;
                    *value = $new;
                }
            };
        }
        let mut values = [V::splat(proof, 0); N];
        update!(values, |_, read| read!(&self.first));
        for link in self.links {
            match link {
                Link::Or(a) => update!(values, |x, read| x.or(read!(a))),
                Link::And(a) => update!(values, |x, read| x.and(read!(a))),
                Link::OrProduct {
                    first: a,
                    address,
                    flip,
                } => {
                    let b = Row {
                        flip: *flip,
                        ..Row::stored(*address)
                    };
                    update!(values, |x, read| x.or(read!(a).and(read!(&b))))
                }
                Link::MajorityWord(a, word) => {
                    update!(values, |x, read| x
                        .majority(read!(a), V::splat(proof, *word)))
                }
                Link::Majority(a, b) => update!(values, |x, read| x.majority(read!(a), read!(b))),
            }
        }
        for (number, value) in values.into_iter().enumerate() {
            let to = self
                .start
                .wrapping_add(self.to + at + number * words_in::<V>());
            // SAFETY: `to` has `len` words, and the block ends within them.
            unsafe { to.cast::<V::Bits>().write_unaligned(value.to_bits()) }
        }
    }
}

impl VectorKernel for Fold<'_> {
    #[inline(always)]
    fn run<V: Vector>(self, proof: V::Proof) {
        let len = self.len;
        if len < words_in::<V>() {
            return (0..len).for_each(|at| self.block::<Words<1>, 1>((), at));
        }
        let mut at = 0;
        while V::IS_ONE_REGISTER && at + LARGE_BLOCK * words_in::<V>() <= len {
            self.block::<V, LARGE_BLOCK>(proof, at);
            at += LARGE_BLOCK * words_in::<V>();
        }
        while at + SMALL_BLOCK * words_in::<V>() <= len {
            self.block::<V, SMALL_BLOCK>(proof, at);
            at += SMALL_BLOCK * words_in::<V>();
        }
        // The last vector ends with the row, so it may overlap the one before it.
        while at < len {
            self.block::<V, 1>(proof, at.min(len - words_in::<V>()));
            at += words_in::<V>();
        }
    }
}

/// The arguments of [`add`], which alone makes this, and so the promises of its caller hold.
struct Adder {
    start: *mut u64,
    rows: [Row; 3],
    to: [usize; 2],
    len: usize,
}

impl Adder {
    /// One vector of the sum and one of the carry, `at` words into the rows.
    #[inline(always)]
    fn compute<V: Vector>(&self, proof: V::Proof, at: usize) -> [V; 2] {
        assert!(at + words_in::<V>() <= self.len);
        let [a, b, c] = &self.rows;
        let start = self.start;
        // SAFETY: each row has `len` words, and the vector ends within them.
        let [a, b, c]: [V; 3] = unsafe {
            [
                load(proof, start, a, at),
                load(proof, start, b, at),
                load(proof, start, c, at),
            ]
        };
        [a.xor(b).xor(c), a.majority(b, c)]
    }

    #[inline(always)]
    fn store<V: Vector>(&self, at: usize, values: [V; 2]) {
        assert!(at + words_in::<V>() <= self.len);
        for (to, value) in self.to.into_iter().zip(values) {
            // SAFETY: each target has `len` words, and the vector ends within them.
            unsafe {
                self.start
                    .add(to + at)
                    .cast::<V::Bits>()
                    .write_unaligned(value.to_bits())
            }
        }
    }
}

impl VectorKernel for Adder {
    #[inline(always)]
    fn run<V: Vector>(self, proof: V::Proof) {
        let Some(last) = self.len.checked_sub(words_in::<V>()) else {
            return (0..self.len).for_each(|at| self.store(at, self.compute::<Words<1>>((), at)));
        };
        // The last vector may overlap the one before it, so it is read first.
        let tail = self.compute::<V>(proof, last);
        let mut at = 0;
        while at < last {
            self.store(at, self.compute::<V>(proof, at));
            at += words_in::<V>();
        }
        self.store(last, tail);
    }
}
