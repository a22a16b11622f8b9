//! The box engine's memory, and the vector passes over it.
//!
//! All gates and all scratch rows lie in one allocation, a word of 64 lanes for each gate. Threads
//! write to interleaved parts of it, which slices cannot express, so access goes through a pointer.
//! Every pass checks its addresses against the allocation first. That the threads keep to their
//! own parts is the condition of [`View::fork`], and debug builds check it on every access.

#![allow(unsafe_code)]

mod footprint;
mod passes;
mod row;
#[cfg(test)]
mod tests;

use std::marker::PhantomData;

use memmap2::MmapMut;
use rayon::prelude::*;

use self::footprint::Footprint;
pub use self::row::{Link, Row, majority};
use crate::simulate::machine::InstructionSet;
use crate::simulate::machine::pages::{self, WORD_BYTES};

/// The words of a cache line, and of the widest vector.
pub const LINE: usize = 8;

/// Whether workers are checked for keeping apart, which makes them several times slower. This crate's
/// tests do it in every profile, since the large ones are run only in release builds.
const CHECKS_WORKERS: bool = cfg!(any(debug_assertions, test));

pub struct Arena(MmapMut);

impl Arena {
    pub fn new(words: usize) -> std::io::Result<Arena> {
        pages::zeroed(words.saturating_mul(WORD_BYTES)).map(Arena)
    }

    pub fn view(&mut self, instructions: InstructionSet) -> View<'_> {
        View {
            start: self.0.as_mut_ptr().cast(),
            words: self.0.len() / WORD_BYTES,
            instructions,
            arena: PhantomData,
            footprint: None,
        }
    }
}

/// Access to an arena from one thread. A view is neither `Send` nor `Sync`, so another thread can
/// get one only from [`View::fork`].
#[derive(Clone, Copy)]
pub struct View<'a> {
    start: *mut u64,
    words: usize,
    instructions: InstructionSet,
    arena: PhantomData<&'a mut Arena>,
    /// Where accesses are noted, as long as other threads have views of the same arena.
    footprint: Option<&'a Footprint>,
}

/// A view on its way to the workers of [`View::fork`].
struct SharedView<'a>(View<'a>);

// SAFETY: only `View::fork` makes this, and its caller promises that the workers do not race. They
// never use the footprint of the shared view, since `for_worker` replaces it.
unsafe impl Sync for SharedView<'_> {}

impl<'a> SharedView<'a> {
    fn for_worker(&self, footprint: Option<&'a Footprint>) -> View<'a> {
        View {
            footprint,
            ..self.0
        }
    }
}

impl View<'_> {
    /// Calls `work` in parallel with the number of each worker, and with a view for its thread.
    ///
    /// # Safety
    ///
    /// No worker may read or write a word that another writes. Debug builds panic if one did.
    pub unsafe fn fork(&self, workers: usize, work: impl Fn(usize, View) + Sync) {
        let shared = SharedView(*self);
        let numbers = (0..workers).into_par_iter();
        if !CHECKS_WORKERS {
            return numbers.for_each(|number| work(number, shared.for_worker(None)));
        }
        let words = self.words;
        let footprints = numbers.map(|number| {
            let footprint = Footprint::new(words);
            work(number, shared.for_worker(Some(&footprint)));
            footprint
        });
        let joined = Footprint::join(footprints.collect());
        // If this thread is itself a worker, it answers for what its own workers did.
        if let (Some(own), Some(joined)) = (self.footprint, joined) {
            own.include(&joined);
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
    fn note(&self, reads: &[usize], writes: &[usize], len: usize) {
        if CHECKS_WORKERS && let Some(footprint) = self.footprint {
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
        CHECKS_WORKERS && self.footprint.is_some()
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
        // If this saturates or wraps round, the address is beyond any arena and fails the check.
        let last = from.wrapping_add_signed(step.saturating_mul(len as isize - 1));
        self.check(last, 1);
        let source = self.pointer(from, 1);
        let target = self.pointer(to, len);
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
                match link.addresses() {
                    [a, b] if a == b => self.note(&[a], &[], len),
                    both => self.note(&both, &[], len),
                }
            }
        }
        // SAFETY: the highest address has room for `len` words, and so all have. Other threads keep
        // away by the promise that `fork` takes.
        unsafe { passes::fold(self.instructions, self.start, first, links, to, len) }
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
        // SAFETY: as in `fold`.
        unsafe { passes::add(self.instructions, self.start, rows, to, len) }
        to.map(Row::stored)
    }
}
