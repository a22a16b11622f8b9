//! The tape as x86-64 machine code, for AVX2 and AVX-512.
//!
//! The code is written to pages that are not executable, which are then made executable and
//! read-only. On Linux no page is ever both writable and executable. On Windows, `memmap2` makes
//! each new mapping both for a moment.

mod chunks;
mod registers;
#[cfg(test)]
mod tests;
mod x86;

use std::io;

use memmap2::{Mmap, MmapMut};

use self::x86::{SCRATCH_BIAS, slot_bytes, slot_vectors};
use super::net::Net;
use super::slots::{OutputSlot, SlotLayout};
use crate::model::table::{LANES, row_words};
use crate::simulate::machine::pages::{self, IdleMemory, WORD_BYTES};
use crate::simulate::machine::{InstructionSet, Width};

/// The blocks of a batch. More would spread the cost of decoding over more rounds, but push the slots
/// out of the cache.
fn blocks(width: Width) -> usize {
    match width {
        // A round takes one vector of each slot.
        Width::Ymm => 1,
        // A round takes one block.
        Width::Zmm => 4,
    }
}

pub struct Native {
    code: Mmap,
    instructions: InstructionSet,
    width: Width,
    layout: SlotLayout,
    scratch_words: usize,
    inputs: usize,
    outputs: Vec<OutputSlot>,
    pub gates: usize,
    idle: IdleMemory<MmapMut>,
}

fn executable(code: &[u8]) -> io::Result<Mmap> {
    let mut map = pages::zeroed(code.len())?;
    map[..code.len()].copy_from_slice(code);
    map.make_exec()
}

impl Native {
    /// Compiles a network, unless there is no back end for these instructions, the network is too
    /// large, or the system forbids executable memory. For AVX2 its gates must have two operands.
    pub fn new(net: &Net, instructions: InstructionSet) -> Option<Native> {
        let width = instructions.native_width()?;
        let net = net.scheduled();
        if net.gates.len() >= registers::most_gates(width) {
            return None;
        }
        let compiled = registers::compile(&net, width);
        let slot_words = slot_bytes(width) / WORD_BYTES;
        Some(Native {
            code: executable(&compiled.code).ok()?,
            instructions,
            width,
            layout: SlotLayout {
                slot_words,
                block_words: compiled.slots * slot_words,
            },
            scratch_words: compiled.scratch * width.bytes() / WORD_BYTES,
            inputs: net.inputs,
            outputs: compiled.outputs,
            gates: net.gates.len() - net.first_gate(),
            idle: IdleMemory::default(),
        })
    }

    /// The most rows in one [`Native::run`].
    pub fn lanes(&self) -> usize {
        blocks(self.width) * self.layout.slot_words * LANES
    }

    /// Runs the code for at least one round, and at most those of a batch.
    #[allow(unsafe_code)]
    fn call(&self, rounds: usize, memory: &mut [u64], scratch: &mut [u64]) {
        #[cfg(target_arch = "x86_64")]
        type Function = unsafe extern "sysv64" fn(*mut u64, *mut u64, usize, *mut u64);
        #[cfg(not(target_arch = "x86_64"))]
        type Function = unsafe extern "C" fn(*mut u64, *mut u64, usize, *mut u64);

        let width = self.width;
        assert!((1..=blocks(width) * slot_vectors(width)).contains(&rounds));
        assert!(memory.len() >= blocks(width) * self.layout.block_words);
        assert!(scratch.len() >= self.scratch_words);
        let is_aligned = |words: &[u64]| words.as_ptr().addr().is_multiple_of(width.bytes());
        assert!(is_aligned(memory) && is_aligned(scratch));

        let vector_words = width.bytes() / WORD_BYTES;
        // The rounds start so many words apart.
        let step = match width {
            Width::Ymm => vector_words,
            Width::Zmm => self.layout.block_words,
        };
        let start = memory.as_mut_ptr();
        let end = start.wrapping_add(rounds * step);
        let scratch = scratch
            .as_mut_ptr()
            .wrapping_add(SCRATCH_BIAS * vector_words);
        // SAFETY: the pages hold a function of this type, in instructions that the processor has.
        // It touches only registers that the caller saves, the slots that `compile` counted in
        // each block of a batch, and the scratch slots that it counted. Each round takes another
        // vector of the slots or another block, and there are no more rounds than those. All
        // addresses are aligned, since slots, blocks and steps are whole numbers of vectors.
        unsafe {
            let function: Function = std::mem::transmute(self.code.as_ptr());
            function(start, scratch, WORD_BYTES * step, end);
        }
    }

    /// Computes the outputs for at least one row of inputs.
    pub fn run(&self, inputs: &[u64], outputs: &mut [u64]) -> io::Result<()> {
        let layout = self.layout;
        let words = blocks(self.width) * layout.block_words;
        let allocate = || pages::zeroed(WORD_BYTES * (words + self.scratch_words));
        let mut memory = self.idle.take_or(allocate)?;
        let (blocks, scratch) = pages::words(&mut memory).split_at_mut(words);
        layout.read_inputs(self.instructions, inputs, self.inputs, blocks);
        let rows = inputs.len() / row_words(self.inputs);
        let round_lanes = self.width.bytes() / WORD_BYTES * LANES;
        self.call(rows.div_ceil(round_lanes), blocks, scratch);
        layout.write_outputs(self.instructions, outputs, &self.outputs, blocks);
        self.idle.put(memory);
        Ok(())
    }
}
