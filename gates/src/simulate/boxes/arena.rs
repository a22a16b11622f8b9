//! The box engine's memory, and the vector passes over it.
//!
//! All gates and all scratch rows lie in one allocation, a word of 64 lanes for each gate. Threads
//! write to interleaved parts of it, which slices cannot express, so access goes through a pointer.
//! Every pass checks its addresses against the allocation first.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use memmap2::MmapMut;

use crate::simulate::instructions::VectorKernel;
use crate::simulate::vector::{Vector, Words};
use crate::simulate::{InstructionSet, pages};

/// The words of a cache line, and of the widest vector.
pub(super) const VECTOR: usize = 8;

/// A strip of values that need not be stored: `word & keep ^ flip` for the words from `address` on.
/// Negating it, or masking it by a wire that is the same all along the strip, thus costs nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub address: usize,
    pub keep: u64,
    pub flip: u64,
}

impl Row {
    /// The same word all along. Such a row loads from the start of the arena, which stays 0.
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

/// One operation of a [`View::fold`] on the value so far.
#[derive(Clone, Copy, Debug)]
pub(super) enum Link {
    Or(Row),
    And(Row),
    /// The OR with the AND of two rows. The second is stored, with this word as its `flip`.
    OrProduct(Row, usize, u64),
    /// The majority with a row and a word that is the same all along.
    MajorityWord(Row, u64),
    Majority(Row, Row),
}

impl Link {
    #[inline(always)]
    pub fn majority(a: Row, b: Row) -> Link {
        match (a.is_splat(), b.is_splat()) {
            (_, true) => Link::MajorityWord(a, b.flip),
            (true, _) => Link::MajorityWord(b, a.flip),
            _ => Link::Majority(a, b),
        }
    }

    #[inline(always)]
    fn highest_address(&self) -> usize {
        match *self {
            Link::Or(a) | Link::And(a) | Link::MajorityWord(a, _) => a.address,
            Link::OrProduct(a, b, _) => a.address.max(b),
            Link::Majority(a, b) => a.address.max(b.address),
        }
    }
}

pub(super) struct Arena(MmapMut);

impl Arena {
    pub fn new(words: usize) -> std::io::Result<Arena> {
        pages::zeroed(words.saturating_mul(8)).map(Arena)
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

    /// Stores a row.
    #[inline(always)]
    pub fn copy(&self, row: Row, to: usize, len: usize) {
        self.fold(row, &[], to, len);
    }

    /// Applies the links to `first`, one after the other, in one pass over the strip. The last
    /// vector may overlap the one before it, so `to` may be the address of a row only if computing
    /// a word twice does no harm, as in an OR.
    #[inline]
    pub fn fold(&self, first: Row, links: &[Link], to: usize, len: usize) {
        let addresses = links.iter().map(Link::highest_address);
        self.pointer(addresses.fold(first.address.max(to), usize::max), len);
        let start = self.start;
        self.instructions.dispatch(Fold {
            start,
            first,
            links,
            to,
            len,
        });
    }

    /// A full adder. The sum and the carry go to `to`, unless they are the same all along. They may
    /// overwrite the rows.
    #[inline]
    pub fn add(&self, rows: [Row; 3], to: [usize; 2], len: usize) -> [Row; 2] {
        if rows.iter().all(Row::is_splat) {
            let [a, b, c] = rows.map(|row| row.flip);
            return [a ^ b ^ c, majority(a, b, c)].map(Row::splat);
        }
        let addresses = rows.iter().map(|row| row.address);
        self.pointer(addresses.fold(to[0].max(to[1]), usize::max), len);
        let start = self.start;
        self.instructions.dispatch(Adder {
            start,
            rows,
            to,
            len,
        });
        to.map(Row::stored)
    }
}

/// The vector of a row that begins `at` words after its address.
///
/// # Safety
/// It must lie within the arena that begins at `start`.
#[inline(always)]
unsafe fn load<V: Vector>(start: *mut u64, row: &Row, at: usize) -> V {
    // SAFETY: the caller's promise.
    let words = unsafe { start.add(row.address + at).cast::<V>().read_unaligned() };
    words.and(V::splat(row.keep)).xor(V::splat(row.flip))
}

/// A [`View::fold`] whose addresses have been checked.
struct Fold<'a> {
    start: *mut u64,
    first: Row,
    links: &'a [Link],
    to: usize,
    len: usize,
}

impl Fold<'_> {
    /// Computes `N` vectors in registers.
    #[inline(always)]
    fn block<V: Vector, const N: usize>(&self, at: usize) {
        assert!(at + N * V::WORDS <= self.len);
        macro_rules! update {
            ($values:ident, |$value:pat_param, $read:ident| $new:expr) => {
                for (number, value) in $values.iter_mut().enumerate() {
                    macro_rules! $read {
                        // SAFETY: each row has `len` words, and the block ends within them.
                        ($row:expr) => {
                            unsafe { load::<V>(self.start, $row, at + number * V::WORDS) }
                        };
                    }
                    let $value = *value;
                    *value = $new;
                }
            };
        }
        let mut values = [V::splat(0); N];
        update!(values, |_, read| read!(&self.first));
        for link in self.links {
            match link {
                Link::Or(a) => update!(values, |x, read| x.or(read!(a))),
                Link::And(a) => update!(values, |x, read| x.and(read!(a))),
                Link::OrProduct(a, address, flip) => {
                    let b = Row {
                        flip: *flip,
                        ..Row::stored(*address)
                    };
                    update!(values, |x, read| x.or(read!(a).and(read!(&b))))
                }
                Link::MajorityWord(a, word) => {
                    update!(values, |x, read| x.majority(read!(a), V::splat(*word)))
                }
                Link::Majority(a, b) => update!(values, |x, read| x.majority(read!(a), read!(b))),
            }
        }
        for (number, value) in values.into_iter().enumerate() {
            let to = self.start.wrapping_add(self.to + at + number * V::WORDS);
            // SAFETY: `to` has `len` words, and the block ends within them.
            unsafe { to.cast::<V>().write_unaligned(value) }
        }
    }
}

impl VectorKernel for Fold<'_> {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let (len, mut at) = (self.len, 0);
        if len < V::WORDS {
            return (0..len).for_each(|at| self.block::<Words<1>, 1>(at));
        }
        // Eight vectors fill half of the registers of AVX2.
        while size_of::<V>() == align_of::<V>() && at + 8 * V::WORDS <= len {
            self.block::<V, 8>(at);
            at += 8 * V::WORDS;
        }
        while at + 4 * V::WORDS <= len {
            self.block::<V, 4>(at);
            at += 4 * V::WORDS;
        }
        while at < len {
            self.block::<V, 1>(at.min(len - V::WORDS));
            at += V::WORDS;
        }
    }
}

/// A [`View::add`] whose addresses have been checked.
struct Adder {
    start: *mut u64,
    rows: [Row; 3],
    to: [usize; 2],
    len: usize,
}

impl Adder {
    #[inline(always)]
    fn compute<V: Vector>(&self, at: usize) -> [V; 2] {
        assert!(at + V::WORDS <= self.len);
        let ([a, b, c], start) = (&self.rows, self.start);
        // SAFETY: each row has `len` words, and the vector ends within them.
        let [a, b, c]: [V; 3] =
            unsafe { [load(start, a, at), load(start, b, at), load(start, c, at)] };
        [a.xor(b).xor(c), a.majority(b, c)]
    }

    #[inline(always)]
    fn store<V: Vector>(&self, at: usize, values: [V; 2]) {
        assert!(at + V::WORDS <= self.len);
        for (to, value) in self.to.into_iter().zip(values) {
            // SAFETY: as in `compute`.
            unsafe { self.start.add(to + at).cast::<V>().write_unaligned(value) }
        }
    }
}

impl VectorKernel for Adder {
    #[inline(always)]
    fn run<V: Vector>(self) {
        let Some(last) = self.len.checked_sub(V::WORDS) else {
            return (0..self.len).for_each(|at| self.store(at, self.compute::<Words<1>>(at)));
        };
        // The last vector may overlap the one before it, so it is read first.
        let (tail, mut at) = (self.compute::<V>(last), 0);
        while at < last {
            self.store(at, self.compute::<V>(at));
            at += V::WORDS;
        }
        self.store(last, tail);
    }
}
