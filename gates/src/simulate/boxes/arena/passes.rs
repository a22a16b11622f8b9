//! The inner loops of the box engine: passes over rows, a vector at a time.
//!
//! They work on bytes, whatever the width of a gate, and check no address.
//! [`View`](super::View) does that once for each pass.
//!
//! Their arguments go by reference. A copy would be made in wider pieces than those in which the caller
//! has just written them, and that stalls the processor for about as long as a short pass takes.

use super::row::{Link, Row};
use crate::simulate::machine::{InstructionSet, Vector, VectorKernel, Words, bytes_in};

/// Applies the links to `first`, and stores the result at the address `to`.
///
/// # Safety
///
/// For `to` and for every row, the `len` bytes from its address on must lie in the arena that begins
/// at `start`. No other thread may write them, nor read those of `to`.
#[inline(always)]
pub unsafe fn fold(
    instructions: InstructionSet,
    start: *mut u8,
    first: &Row,
    links: &[Link],
    to: usize,
    len: usize,
) {
    let pass = Fold {
        start,
        first,
        links,
        to,
        len,
    };
    run_on_widest(instructions, &pass, len);
}

/// Stores the sum and the carry of three rows at the addresses `to`.
///
/// # Safety
///
/// As for [`fold`].
#[inline(always)]
pub unsafe fn add(
    instructions: InstructionSet,
    start: *mut u8,
    rows: &[Row; 3],
    to: [usize; 2],
    len: usize,
) {
    let pass = Adder {
        start,
        rows,
        to,
        len,
    };
    run_on_widest(instructions, &pass, len);
}

/// Runs a pass over rows of `len` bytes, with the widest vectors that fit into them.
#[inline(always)]
fn run_on_widest(instructions: InstructionSet, pass: &impl VectorKernel, len: usize) {
    if len >= instructions.vector_bytes() {
        instructions.dispatch(pass);
    } else {
        run_on_short_rows(pass, len);
    }
}

/// These vectors are the same on every processor, so this is compiled only once for each pass.
#[inline(never)]
fn run_on_short_rows(pass: &impl VectorKernel, len: usize) {
    match len {
        0 => {}
        1..4 => pass.run::<u8>(()),
        4..8 => pass.run::<u32>(()),
        8..16 => pass.run::<u64>(()),
        16.. => pass.run::<Words<2>>(()),
    }
}

/// The vector of a row that begins `at` bytes after its address.
///
/// # Safety
/// It must lie within the arena that begins at `start`.
#[inline(always)]
unsafe fn load<V: Vector>(proof: V::Proof, start: *mut u8, row: &Row, at: usize) -> V {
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

/// Stores a vector at an address.
///
/// # Safety
/// It must lie within the arena that begins at `start`.
#[inline(always)]
unsafe fn store<V: Vector>(start: *mut u8, address: usize, value: V) {
    // SAFETY: the caller promises the room.
    unsafe {
        start
            .add(address)
            .cast::<V::Bits>()
            .write_unaligned(value.to_bits())
    }
}

/// The arguments of [`fold`], which alone makes this, and so the promises of its caller hold.
struct Fold<'a> {
    start: *mut u8,
    first: &'a Row,
    links: &'a [Link],
    to: usize,
    len: usize,
}

impl Fold<'_> {
    /// Computes a *block* in registers: two halves of `N` vectors each, starting `at` bytes into the
    /// rows. A half that would pass the end of the rows is moved back, so that it overlaps what lies
    /// before it. Returns where the next block starts.
    #[inline(always)]
    fn block<V: Vector, const N: usize>(&self, proof: V::Proof, at: usize) -> usize {
        let half = N * bytes_in::<V>();
        assert!(half <= self.len);
        let last = self.len - half;
        let starts = [at.min(last), (at + half).min(last)];
        // Gives each of the values a new one, in which `read!(row)` is the vector of a row at the
        // value's place. These are macros because a closure might not be inlined, and would then be
        // compiled without the vector instructions.
        macro_rules! update {
            ($values:ident, |$value:pat_param, $read:ident| $new:expr) => {
                for side in 0..2 {
                    for number in 0..N {
                        let at = starts[side] + number * bytes_in::<V>();
                        macro_rules! $read {
                            ($row:expr) => {
                                // SAFETY: each row has `len` bytes, and both halves end within them.
                                unsafe { load::<V>(proof, self.start, $row, at) }
                            };
                        }
                        let $value = $values[side][number];
                        $values[side][number] = $new;
                    }
                }
            };
        }
        let mut values = [[V::splat(proof, 0); N]; 2];
        update!(values, |_, read| read!(self.first));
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
        for (start, half) in starts.into_iter().zip(&values) {
            for (number, value) in half.iter().enumerate() {
                let at = start + number * bytes_in::<V>();
                // SAFETY: `to` has `len` bytes, and both halves end within them.
                unsafe { store(self.start, self.to + at, *value) }
            }
        }
        at + 2 * half
    }
}

impl VectorKernel for Fold<'_> {
    /// Each block goes through all the links, so the rows are cut into as few blocks as possible.
    #[inline(always)]
    fn run<V: Vector>(&self, proof: V::Proof) {
        // A copy can stay in registers, whatever is written to the arena.
        let fold = Fold { ..*self };
        let mut at = 0;
        while at < fold.len {
            let vectors_left = (fold.len - at).div_ceil(bytes_in::<V>());
            at = if const { V::AT_ONCE > 4 } && vectors_left > 4 {
                fold.block::<V, 4>(proof, at)
            } else if const { V::AT_ONCE > 2 } && vectors_left > 2 {
                fold.block::<V, 2>(proof, at)
            } else {
                fold.block::<V, 1>(proof, at)
            };
        }
    }
}

/// The arguments of [`add`], which alone makes this, and so the promises of its caller hold.
struct Adder<'a> {
    start: *mut u8,
    rows: &'a [Row; 3],
    to: [usize; 2],
    len: usize,
}

impl Adder<'_> {
    /// One vector of the sum and one of the carry, `at` bytes into the rows.
    #[inline(always)]
    fn compute<V: Vector>(&self, proof: V::Proof, at: usize) -> [V; 2] {
        assert!(at + bytes_in::<V>() <= self.len);
        let [a, b, c] = self.rows;
        let start = self.start;
        // SAFETY: each row has `len` bytes, and the vector ends within them.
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
        assert!(at + bytes_in::<V>() <= self.len);
        for (to, value) in self.to.into_iter().zip(values) {
            // SAFETY: each target has `len` bytes, and the vector ends within them.
            unsafe { store(self.start, to + at, value) }
        }
    }
}

impl VectorKernel for Adder<'_> {
    #[inline(always)]
    fn run<V: Vector>(&self, proof: V::Proof) {
        assert!(bytes_in::<V>() <= self.len);
        let last = self.len - bytes_in::<V>();
        // Copies can stay in registers, whatever is written to the arena.
        let rows = *self.rows;
        let adder = Adder {
            rows: &rows,
            ..*self
        };
        // The last vector may overlap the one before it, so it is read first.
        let tail = adder.compute::<V>(proof, last);
        let mut at = 0;
        while at < last {
            adder.store(at, adder.compute::<V>(proof, at));
            at += bytes_in::<V>();
        }
        adder.store(last, tail);
    }
}
