//! The box engine's memory, and the vector passes over it.
//!
//! All gates and all scratch rows lie in one allocation, a word of 64 lanes for each gate. Threads
//! write to interleaved parts of it, which slices cannot express, so access goes through a pointer.
//! Every pass checks its addresses against the allocation first.

#![allow(unsafe_code)]

use std::array::from_fn;
use std::marker::PhantomData;

use memmap2::MmapMut;

use crate::simulate::InstructionSet;

/// The words of one vector.
pub(super) const VECTOR: usize = 8;

/// The most rows in one [`View::chain`].
pub(super) const CHAIN: usize = 6;

/// A strip of values that need not be stored: `word & keep ^ flip` for the words from `address` on.
/// Negating it, or masking it by a wire that is the same all along the strip, thus costs nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub address: usize,
    pub keep: u64,
    pub flip: u64,
}

impl Row {
    /// The same word all along. Such a row loads from the start of the arena, which stays unused.
    pub const fn splat(word: u64) -> Row {
        Row {
            address: 0,
            keep: 0,
            flip: word,
        }
    }

    pub fn stored(address: usize) -> Row {
        Row {
            address,
            keep: !0,
            flip: 0,
        }
    }

    pub fn is_splat(&self) -> bool {
        self.keep == 0
    }

    pub fn masked(self, mask: u64) -> Row {
        Row {
            keep: self.keep & mask,
            flip: self.flip & mask,
            ..self
        }
    }
}

pub(super) struct Arena(MmapMut);

impl Arena {
    pub fn new(words: usize) -> std::io::Result<Arena> {
        let map = MmapMut::map_anon(words.saturating_mul(8))?;
        // Without huge pages the simulation is slower and no less right.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Arena(map))
    }

    pub fn view(&mut self, instructions: InstructionSet) -> View<'_> {
        View {
            start: self.0.as_mut_ptr().cast(),
            words: self.0.len() / 8,
            instructions,
            arena: PhantomData,
        }
    }
}

/// Access to an arena from one thread.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    start: *mut u64,
    words: usize,
    instructions: InstructionSet,
    arena: PhantomData<&'a mut Arena>,
}

// SAFETY: views reach other threads only in `Worker::fork`. Those threads have their own scratch
// rows and frames, write disjoint tiles of the nodes that they share, and read of those only their
// own tile. No pass touches a word outside its strip.
unsafe impl Sync for View<'_> {}

/// The same value in every lane.
#[inline(always)]
pub(super) fn lanes(value: bool) -> u64 {
    0u64.wrapping_sub(value.into())
}

#[inline(always)]
pub(super) fn majority(a: u64, b: u64, c: u64) -> u64 {
    (a & b) | (c & (a | b))
}

impl View<'_> {
    /// A pointer that is valid for `len` words.
    #[inline(always)]
    fn pointer(&self, address: usize, len: usize) -> *mut u64 {
        assert!(address < self.words && len <= self.words - address);
        self.start.wrapping_add(address)
    }

    #[inline(always)]
    pub fn get(&self, address: usize) -> u64 {
        // SAFETY: the address is checked, and the mapping is aligned and initialised.
        unsafe { self.pointer(address, 1).read() }
    }

    #[inline(always)]
    pub fn set(&self, address: usize, word: u64) {
        // SAFETY: the address is checked, and no reference into the mapping exists.
        unsafe { self.pointer(address, 1).write(word) }
    }

    /// Copies `len` words that lie `step` apart, each XOR `flip`, to consecutive places.
    pub fn gather(&self, from: usize, step: i64, flip: u64, to: usize, len: usize) {
        let last = (step as isize).saturating_mul(len as isize - 1);
        self.pointer(from.wrapping_add_signed(last), 1);
        let (from, to) = (self.pointer(from, 1), self.pointer(to, len));
        for t in 0..len {
            // SAFETY: the first and the last word of both sides are checked.
            unsafe {
                to.add(t)
                    .write(from.offset(t as isize * step as isize).read() ^ flip)
            }
        }
    }

    /// Applies `gate` at each place of a strip. A row may be at the address of an output.
    #[inline(always)]
    fn pass<const N: usize, const M: usize>(
        &self,
        rows: &[Row; N],
        outputs: [usize; M],
        len: usize,
        gate: impl Fn([u64; N]) -> [u64; M],
    ) {
        self.instructions.run(
            #[inline(always)]
            || {
                let rows = *rows;
                let from: [_; N] = from_fn(|i| self.pointer(rows[i].address, len));
                let to: [_; M] = from_fn(|i| self.pointer(outputs[i], len));
                // SAFETY: all pointers are valid for `len` words, and each step stays below that.
                unsafe {
                    if len < VECTOR {
                        for t in 0..len {
                            store(to, t, compute::<N, M, 1>(&rows, from, t, &gate));
                            std::hint::black_box(());
                        }
                        return;
                    }
                    // The last vector may overlap the one before it, so it is read first.
                    let last = len - VECTOR;
                    let tail = compute::<N, M, VECTOR>(&rows, from, last, &gate);
                    let mut t = 0;
                    while t < last {
                        store(to, t, compute::<N, M, VECTOR>(&rows, from, t, &gate));
                        // Keeps the compiler from vectorising across the vectors.
                        std::hint::black_box(());
                        t += VECTOR;
                    }
                    store(to, last, tail);
                }
            },
        )
    }

    /// Stores a row.
    #[inline]
    pub fn copy(&self, row: Row, to: usize, len: usize) {
        if row.is_splat() && len < VECTOR {
            (to..to + len).for_each(|to| self.set(to, row.flip));
        } else {
            self.fold(&[row], 0, to, len);
        }
    }

    /// Folds 1 to [`CHAIN`] rows from the left: row `i` joins by OR if bit `i` of `ors` is set, and
    /// by AND if not.
    #[inline]
    pub fn chain(&self, rows: &[Row], ors: u32, to: usize, len: usize) {
        match *rows {
            [a] => self.copy(a, to, len),
            [a, b] => self.fold(&[a, b], ors, to, len),
            [a, b, c] => self.fold(&[a, b, c], ors, to, len),
            [a, b, c, d] => self.fold(&[a, b, c, d], ors, to, len),
            [a, b, c, d, e] => self.fold(&[a, b, c, d, e], ors, to, len),
            [a, b, c, d, e, f] => self.fold(&[a, b, c, d, e, f], ors, to, len),
            _ => unreachable!("a chain of {} rows", rows.len()),
        }
    }

    #[inline(always)]
    fn fold<const N: usize>(&self, rows: &[Row; N], ors: u32, to: usize, len: usize) {
        let masks: [u64; N] = from_fn(|i| lanes(ors >> i & 1 == 1));
        self.pass(rows, [to], len, move |words| {
            [(1..N).fold(words[0], |sum, i| majority(sum, words[i], masks[i]))]
        });
    }

    /// A full adder. The sum and the carry go to `to`, unless they are the same all along.
    #[inline]
    pub fn add(&self, rows: &[Row; 3], to: [usize; 2], len: usize) -> [Row; 2] {
        let adder = |[a, b, c]: [u64; 3]| [a ^ b ^ c, majority(a, b, c)];
        if rows.iter().all(Row::is_splat) {
            return adder(rows.map(|row| row.flip)).map(Row::splat);
        }
        self.pass(rows, to, len, adder);
        to.map(Row::stored)
    }
}

/// # Safety
/// Each pointer must be valid for `t + W` words.
#[inline(always)]
unsafe fn compute<const N: usize, const M: usize, const W: usize>(
    rows: &[Row; N],
    from: [*mut u64; N],
    t: usize,
    gate: &impl Fn([u64; N]) -> [u64; M],
) -> [[u64; W]; M] {
    let mut results = [[0; W]; M];
    for lane in 0..W {
        let mut words = [0; N];
        for i in 0..N {
            // SAFETY: the caller's promise.
            words[i] = unsafe { from[i].add(t + lane).read() } & rows[i].keep ^ rows[i].flip;
        }
        for (result, word) in results.iter_mut().zip(gate(words)) {
            result[lane] = word;
        }
    }
    results
}

/// # Safety
/// Each pointer must be valid for `t + W` words.
#[inline(always)]
unsafe fn store<const M: usize, const W: usize>(to: [*mut u64; M], t: usize, words: [[u64; W]; M]) {
    for i in 0..M {
        // SAFETY: the caller's promise.
        unsafe { to[i].add(t).cast::<[u64; W]>().write(words[i]) }
    }
}
