//! The box engine's memory, and the vector passes over it.
//!
//! All gates and all scratch rows lie in one allocation, a word of 64 lanes for each gate. Threads
//! write to interleaved parts of it, which slices cannot express, so access goes through a pointer.
//! Every pass checks its addresses against the allocation first. That the threads keep to their
//! own parts is the condition of [`View::fork`], and debug builds check it on every access.

#![allow(unsafe_code)]

use std::marker::PhantomData;

use memmap2::MmapMut;
use rayon::prelude::*;

#[cfg(debug_assertions)]
use super::footprint::Footprint;
use crate::simulate::instructions::VectorKernel;
use crate::simulate::vector::{Vector, Words, words_in};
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
            #[cfg(debug_assertions)]
            footprint: None,
        }
    }
}

/// Access to an arena from one thread. A view is neither `Send` nor `Sync`, so another thread can
/// get one only from [`View::fork`].
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    start: *mut u64,
    words: usize,
    instructions: InstructionSet,
    arena: PhantomData<&'a mut Arena>,
    /// Where accesses are noted, as long as other threads have views of the same arena.
    #[cfg(debug_assertions)]
    footprint: Option<&'a Footprint>,
}

/// A view on its way to the workers of [`View::fork`].
struct SharedView<'a>(View<'a>);

// SAFETY: only `View::fork` makes this, and its caller promises that the workers do not race. They
// never use the footprint of the shared view, since `work_on` gives each one of its own.
unsafe impl Sync for SharedView<'_> {}

impl SharedView<'_> {
    #[cfg(not(debug_assertions))]
    fn work_on(&self, work: impl FnOnce(View)) {
        work(self.0);
    }

    #[cfg(debug_assertions)]
    fn work_on(&self, work: impl FnOnce(View)) -> Footprint {
        let footprint = Footprint::new(self.0.words);
        work(View {
            footprint: Some(&footprint),
            ..self.0
        });
        footprint
    }
}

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
    /// Calls `work` in parallel with the number of each worker, and with a view for its thread.
    ///
    /// # Safety
    ///
    /// No worker may read or write a word that another writes. Debug builds panic if one did.
    pub unsafe fn fork(&self, workers: usize, work: impl Fn(usize, View) + Sync) {
        let shared = SharedView(*self);
        let run = |number| shared.work_on(|view| work(number, view));
        #[cfg(not(debug_assertions))]
        (0..workers).into_par_iter().for_each(run);
        #[cfg(debug_assertions)]
        {
            let joined = Footprint::join((0..workers).into_par_iter().map(run).collect());
            // If this thread is itself a worker, it answers for what its own workers did.
            if let (Some(own), Some(joined)) = (self.footprint, joined) {
                own.include(&joined);
            }
        }
    }

    /// Panics unless the `len` words from `address` on lie in the arena.
    #[inline(always)]
    fn check(&self, address: usize, len: usize) {
        assert!(address < self.words && len <= self.words - address);
    }

    /// A pointer that is valid for `len` words.
    #[inline(always)]
    fn pointer(&self, address: usize, len: usize) -> *mut u64 {
        self.check(address, len);
        self.start.wrapping_add(address)
    }

    /// Tells the footprint, if there is one, of a pass over rows of `len` words.
    #[inline(always)]
    #[cfg_attr(not(debug_assertions), allow(unused_variables))]
    fn note(&self, reads: &[usize], writes: &[usize], len: usize) {
        #[cfg(debug_assertions)]
        if let Some(footprint) = self.footprint {
            for &address in reads {
                footprint.note(address, len, false);
            }
            for &address in writes {
                footprint.note(address, len, true);
            }
        }
    }

    /// Whether there is a footprint. In release builds this is known to be false.
    #[inline(always)]
    fn is_watched(&self) -> bool {
        cfg_select! {
            debug_assertions => self.footprint.is_some(),
            _ => false,
        }
    }

    #[inline(always)]
    pub fn get(&self, address: usize) -> u64 {
        let pointer = self.pointer(address, 1);
        self.note(&[address], &[], 1);
        // SAFETY: the address is checked, and the mapping is aligned and initialised.
        unsafe { pointer.read() }
    }

    #[inline(always)]
    pub fn set(&self, address: usize, word: u64) {
        let pointer = self.pointer(address, 1);
        self.note(&[], &[address], 1);
        // SAFETY: the address is checked, and no reference into the mapping exists.
        unsafe { pointer.write(word) }
    }

    /// Copies `len` words that lie `step` apart, each XOR `flip`, to consecutive places.
    pub fn gather(&self, from: usize, step: i64, flip: u64, to: usize, len: usize) {
        let step = step as isize;
        let last = from.wrapping_add_signed(step.saturating_mul(len as isize - 1));
        self.check(last, 1);
        let (source, target) = (self.pointer(from, 1), self.pointer(to, len));
        if self.is_watched() {
            self.note(&[], &[to], len);
            for place in 0..len as isize {
                self.note(&[from.wrapping_add_signed(place * step)], &[], 1);
            }
        }
        for place in 0..len {
            // SAFETY: the first and the last word of both sides are checked.
            unsafe {
                let word = source.offset(place as isize * step).read();
                target.add(place).write(word ^ flip);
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
        self.check(addresses.fold(first.address.max(to), usize::max), len);
        if self.is_watched() {
            self.note(&[first.address], &[to], len);
            for link in links {
                match *link {
                    Link::Or(a) | Link::And(a) | Link::MajorityWord(a, _) => {
                        self.note(&[a.address], &[], len)
                    }
                    Link::OrProduct(a, b, _) => self.note(&[a.address, b], &[], len),
                    Link::Majority(a, b) => self.note(&[a.address, b.address], &[], len),
                }
            }
        }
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
        self.check(addresses.fold(to[0].max(to[1]), usize::max), len);
        if self.is_watched() {
            self.note(&rows.map(|row| row.address), &to, len);
        }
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
    fn block<V: Vector, const N: usize>(&self, proof: V::Proof, at: usize) {
        assert!(at + N * words_in::<V>() <= self.len);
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
                Link::OrProduct(a, address, flip) => {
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
        // Eight vectors fill half of the registers of AVX2.
        while V::IS_ONE_REGISTER && at + 8 * words_in::<V>() <= len {
            self.block::<V, 8>(proof, at);
            at += 8 * words_in::<V>();
        }
        while at + 4 * words_in::<V>() <= len {
            self.block::<V, 4>(proof, at);
            at += 4 * words_in::<V>();
        }
        while at < len {
            self.block::<V, 1>(proof, at.min(len - words_in::<V>()));
            at += words_in::<V>();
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

#[cfg(all(test, debug_assertions))]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;

    /// Whether the check objects to two workers that do these things.
    fn conflict(first: fn(View), second: fn(View)) -> bool {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
        pool.unwrap().install(|| {
            let mut arena = Arena::new(1000).unwrap();
            let view = arena.view(InstructionSet::default());
            // SAFETY: the pool has one thread, so the workers run in turn and cannot race.
            let fork = || unsafe { view.fork(2, |number, view| [first, second][number](view)) };
            catch_unwind(AssertUnwindSafe(fork)).is_err()
        })
    }

    fn write_500_to_599(view: View) {
        view.copy(Row::splat(1), 500, 100);
    }

    #[test]
    fn workers_may_write_side_by_side_and_read_the_same_words() {
        assert!(!conflict(write_500_to_599, |view| view.set(499, 1)));
        assert!(!conflict(write_500_to_599, |view| view.copy(
            Row::splat(1),
            600,
            100
        )));
        assert!(!conflict(
            |view| view.set(501, 1),
            |view| view.gather(500, 2, 0, 700, 9)
        ));
    }

    #[test]
    fn every_way_to_touch_a_word_that_another_worker_writes_is_caught() {
        const OUTSIDE: Row = Row::splat(0);
        const INSIDE: Row = Row {
            address: 599,
            keep: !0,
            flip: 0,
        };
        let accesses: [fn(View); 11] = [
            |view| view.set(599, 1),
            |view| _ = view.get(500),
            |view| view.gather(700, -101, 0, 800, 2),
            |view| view.gather(0, 1, 0, 492, 9),
            |view| view.copy(INSIDE, 800, 9),
            |view| view.copy(OUTSIDE, 492, 9),
            |view| view.fold(OUTSIDE, &[Link::And(INSIDE)], 800, 9),
            |view| view.fold(OUTSIDE, &[Link::OrProduct(OUTSIDE, 599, 0)], 800, 9),
            |view| view.fold(OUTSIDE, &[Link::Majority(OUTSIDE, INSIDE)], 800, 9),
            |view| _ = view.add([OUTSIDE, OUTSIDE, INSIDE], [800, 900], 9),
            |view| _ = view.add([Row::stored(700); 3], [800, 492], 9),
        ];
        for (number, access) in accesses.into_iter().enumerate() {
            assert!(conflict(write_500_to_599, access), "{number}");
            assert!(conflict(access, write_500_to_599), "{number}");
        }
    }

    #[test]
    fn a_worker_answers_for_its_own_workers() {
        assert!(conflict(write_500_to_599, |view| {
            // SAFETY: `conflict` runs this in a pool of one thread.
            unsafe { view.fork(2, |number, view| view.set(599 + number, 1)) }
        }));
    }
}
