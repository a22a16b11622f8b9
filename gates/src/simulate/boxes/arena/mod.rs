//! The box engine's memory, and the vector passes over it.
//!
//! All gates and all scratch rows lie in one allocation, a byte or a word for each gate. Addresses and
//! lengths count bytes, so only what handles single gates needs to know their [`GateWidth`].
//!
//! Threads write to interleaved parts of it, which slices cannot express, so access goes through a
//! pointer. Every pass checks its addresses against the allocation first. That the threads keep to
//! their own parts is the condition of [`View::fork`], and debug builds check it on every access.

#![allow(unsafe_code)]

mod footprint;
mod passes;
mod row;
#[cfg(test)]
mod tests;
mod width;

use std::marker::PhantomData;
use std::ops::BitXor;

use bytemuck::Pod;
use memmap2::MmapMut;
use rayon::prelude::*;

use self::footprint::Footprint;
pub use self::row::{Link, Row, majority};
pub use self::width::GateWidth;
use super::stage::STRIP_BYTES;
use crate::simulate::machine::{InstructionSet, pages};

/// The bytes of a cache line, and of the widest vector.
pub const LINE: usize = 64;

/// Whether workers are checked for keeping apart, which makes them several times slower. This crate's
/// tests do it in every profile, since the large ones are run only in release builds.
const CHECKS_WORKERS: bool = cfg!(any(debug_assertions, test));

pub struct Arena(MmapMut);

impl Arena {
    pub fn new(bytes: usize) -> std::io::Result<Arena> {
        pages::zeroed(bytes).map(Arena)
    }

    pub fn view(&mut self, instructions: InstructionSet, width: GateWidth) -> View<'_> {
        View {
            start: self.0.as_mut_ptr(),
            bytes: self.0.len(),
            width,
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
    start: *mut u8,
    bytes: usize,
    width: GateWidth,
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
    #[inline(always)]
    pub fn width(&self) -> GateWidth {
        self.width
    }

    /// Calls `work` in parallel with the number of each worker, and with a view for its thread.
    ///
    /// # Safety
    ///
    /// No worker may read or write a gate that another writes. Debug builds panic if one did.
    pub unsafe fn fork(&self, workers: usize, work: impl Fn(usize, View) + Sync) {
        let shared = SharedView(*self);
        let numbers = (0..workers).into_par_iter();
        if !CHECKS_WORKERS {
            return numbers.for_each(|number| work(number, shared.for_worker(None)));
        }
        let gates = self.width.gates_in(self.bytes);
        let footprints = numbers.map(|number| {
            let footprint = Footprint::new(gates);
            work(number, shared.for_worker(Some(&footprint)));
            footprint
        });
        let joined = Footprint::join(footprints.collect());
        // If this thread is itself a worker, it answers for what its own workers did.
        if let (Some(own), Some(joined)) = (self.footprint, joined) {
            own.include(&joined);
        }
    }

    /// Panics unless the `len` bytes from `address` on lie in the arena.
    #[inline(always)]
    fn check(&self, address: usize, len: usize) {
        assert!(address < self.bytes && len <= self.bytes - address);
    }

    /// A pointer that is valid for `len` bytes.
    #[inline(always)]
    fn pointer(&self, address: usize, len: usize) -> *mut u8 {
        self.check(address, len);
        self.start.wrapping_add(address)
    }

    /// Tells the footprint, if there is one, of a pass over rows of `len` bytes.
    #[inline(always)]
    fn note(&self, reads: &[usize], writes: &[usize], len: usize) {
        if CHECKS_WORKERS && let Some(footprint) = self.footprint {
            let gates = |bytes| self.width.gates_in(bytes);
            for &address in reads {
                footprint.note(gates(address), gates(len), false);
            }
            for &address in writes {
                footprint.note(gates(address), gates(len), true);
            }
        }
    }

    /// Panics unless a pass over rows of `len` bytes, none beyond `highest_address`, lies in the arena.
    #[inline(always)]
    fn check_pass(&self, highest_address: usize, len: usize) {
        self.check(highest_address, len);
        // See `Row::splat`. A footprint would notice only if another worker wrote the rows it ran into.
        assert!(!CHECKS_WORKERS || len <= STRIP_BYTES);
    }

    /// Whether there is a footprint. In release builds this is known to be false.
    #[inline(always)]
    fn is_watched(&self) -> bool {
        CHECKS_WORKERS && self.footprint.is_some()
    }

    /// The lanes of one gate. A byte is repeated to fill the word.
    #[inline(always)]
    pub fn get(&self, address: usize) -> u64 {
        match self.width {
            GateWidth::Byte => u64::from_ne_bytes([self.read::<u8>(address); _]),
            GateWidth::Word => self.read(address),
        }
    }

    /// Stores one gate. A byte takes the lowest lanes of the word.
    #[inline(always)]
    pub fn set(&self, address: usize, word: u64) {
        match self.width {
            GateWidth::Byte => self.write(address, word as u8),
            GateWidth::Word => self.write(address, word),
        }
    }

    /// One gate, or an array of consecutive ones.
    #[inline(always)]
    pub fn read<Gate: Pod>(&self, address: usize) -> Gate {
        let pointer = self.pointer(address, size_of::<Gate>());
        self.note(&[address], &[], size_of::<Gate>());
        // SAFETY: the address is checked, the mapping is initialised, and any bits are a valid `Pod`.
        unsafe { pointer.cast::<Gate>().read_unaligned() }
    }

    /// Stores one gate, or an array of consecutive ones.
    #[inline(always)]
    pub fn write<Gate: Pod>(&self, address: usize, gate: Gate) {
        let pointer = self.pointer(address, size_of::<Gate>());
        self.note(&[], &[address], size_of::<Gate>());
        // SAFETY: the address is checked, and no reference into the mapping exists.
        unsafe { pointer.cast::<Gate>().write_unaligned(gate) }
    }

    /// Fills `len` bytes with gates that lie `step` bytes apart, each XOR `flip`.
    #[inline]
    pub fn gather(&self, from: usize, step: i64, flip: u64, to: usize, len: usize) {
        match self.width {
            GateWidth::Byte => self.gather_as(from, step as isize, flip as u8, to, len),
            GateWidth::Word => self.gather_as(from, step as isize, flip, to, len),
        }
    }

    fn gather_as<Gate>(&self, from: usize, step: isize, flip: Gate, to: usize, len: usize)
    where
        Gate: Pod + BitXor<Output = Gate>,
    {
        let size = size_of::<Gate>();
        let gates = (len / size) as isize;
        // If this saturates or wraps round, the address is beyond any arena and fails the check.
        let last = from.wrapping_add_signed(step.saturating_mul(gates - 1));
        self.check(last, size);
        let source = self.pointer(from, size);
        let target = self.pointer(to, len).cast::<Gate>();
        if self.is_watched() {
            self.note(&[], &[to], len);
            for place in 0..gates {
                self.note(&[from.wrapping_add_signed(place * step)], &[], size);
            }
        }
        for place in 0..gates {
            // SAFETY: the first and the last gate of both sides are checked.
            unsafe {
                let gate = source.offset(place * step).cast::<Gate>().read_unaligned();
                target.offset(place).write_unaligned(gate ^ flip);
            }
        }
    }

    /// Stores a row.
    #[inline(always)]
    pub fn copy(&self, row: Row, to: usize, len: usize) {
        self.fold(&row, &[], to, len);
    }

    /// Applies the links to `first`, one after the other, in one pass over the strip. The last
    /// vector may overlap the one before it, so `to` may be the address of a row only if computing
    /// a gate twice does no harm, as in an OR.
    #[inline]
    pub fn fold(&self, first: &Row, links: &[Link], to: usize, len: usize) {
        let addresses = links.iter().map(Link::highest_address);
        self.check_pass(addresses.fold(first.address.max(to), usize::max), len);
        if self.is_watched() {
            self.note(&[first.address], &[to], len);
            for link in links {
                match link.addresses() {
                    [a, b] if a == b => self.note(&[a], &[], len),
                    both => self.note(&both, &[], len),
                }
            }
        }
        // SAFETY: the highest address has room for `len` bytes, and so all have. Other threads keep
        // away by the promise that `fork` takes.
        unsafe { passes::fold(self.instructions, self.start, first, links, to, len) }
    }

    /// A full adder. The sum and the carry go to `to`, unless they are the same all along. They may
    /// overwrite the rows.
    #[inline]
    pub fn add(&self, rows: &[Row; 3], to: [usize; 2], len: usize) -> [Row; 2] {
        if rows.iter().all(Row::is_splat) {
            let [a, b, c] = rows.map(|row| row.flip);
            return [a ^ b ^ c, majority(a, b, c)].map(Row::splat);
        }
        let addresses = rows.iter().map(|row| row.address);
        self.check_pass(addresses.fold(to[0].max(to[1]), usize::max), len);
        if self.is_watched() {
            self.note(&rows.map(|row| row.address), &to, len);
        }
        // SAFETY: as in `fold`.
        unsafe { passes::add(self.instructions, self.start, rows, to, len) }
        to.map(Row::stored)
    }
}
