//! The tape for every processor: a list of instructions on slots of 1,024 lanes.
//!
//! Each instruction is a function of three slots. Consecutive ones with the same function are run
//! by one loop.

use std::array::from_fn;
use std::io;

use memmap2::MmapMut;

use super::net::Net;
use super::net::gate::apply;
use super::order::{Program, Run};
use super::slots::SlotLayout;
use crate::model::table::LANES;
use crate::simulate::machine::InstructionSet;
use crate::simulate::machine::pages::{self, IdleMemory, WORD_BYTES};

/// The words of a cache line.
const LINE_WORDS: usize = 8;

/// The cache lines of a slot. Two spread the cost of fetching an instruction over more lanes than one
/// does, and more would push the slots out of the cache.
const SLOT_LINES: usize = 2;

const SLOT_WORDS: usize = SLOT_LINES * LINE_WORDS;

/// The most rows in one pass.
pub const BATCH_ROWS: usize = SLOT_WORDS * LANES;

/// One wire in all lanes.
type Slot = [[u64; LINE_WORDS]; SLOT_LINES];

/// The instructions. They share the cache with the slots, so short numbers are used if they suffice.
enum Code {
    Short(Vec<[u16; 4]>),
    Long(Vec<[u32; 4]>),
}

pub struct Interpreter {
    inputs: usize,
    code: Code,
    program: Program,
    idle: IdleMemory<MmapMut>,
}

/// Runs instructions that all have the truth table `TABLE`.
///
/// # Safety
/// Every number in the instructions must be below `slots.len()`.
#[inline(always)]
#[allow(unsafe_code)]
unsafe fn run<const TABLE: u8, N: Copy + Into<u32>>(instructions: &[[N; 4]], slots: &mut [Slot]) {
    for instruction in instructions {
        let [a, b, c, result] = instruction.map(N::into);
        for line in 0..SLOT_LINES {
            // SAFETY: the caller's promise. Four checks would cost as much as the instruction.
            unsafe {
                let [a, b, c] = [a, b, c].map(|slot| slots.get_unchecked(slot as usize)[line]);
                let words = from_fn(|word| apply(TABLE, [a[word], b[word], c[word]]));
                slots.get_unchecked_mut(result as usize)[line] = words;
            }
        }
    }
}

impl Interpreter {
    /// An interpreter that is to run only once need not be `grouped`.
    pub fn new(net: &Net, grouped: bool) -> Interpreter {
        let (program, instructions) = Program::new(net, grouped);
        let mut slots = instructions.iter().flatten();
        assert!(slots.all(|&slot| (slot as usize) < program.slots));
        let code = if u16::try_from(program.slots).is_ok() {
            let shorten = |slots: &[u32; 4]| slots.map(|slot| slot as u16);
            Code::Short(instructions.iter().map(shorten).collect())
        } else {
            Code::Long(instructions)
        };
        Interpreter {
            inputs: net.inputs,
            code,
            program,
            idle: IdleMemory::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.program.runs.iter().map(|run| run.len as usize).sum()
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn play<N: Copy + Into<u32>>(&self, mut rest: &[[N; 4]], slots: &mut [Slot]) {
        assert_eq!(slots.len(), self.program.slots);

        for &Run { table, len } in &self.program.runs {
            let instructions;
            (instructions, rest) = rest.split_at(len as usize);
            macro_rules! dispatch {
                ($($table:literal)*) => {
                    match table {
                        // SAFETY: `new` has compared all instructions with the number of slots.
                        $($table => unsafe { run::<$table, N>(instructions, slots) },)*
                        _ => unreachable!("the table {table} is not the least of its class"),
                    }
                };
            }
            // The functions of two or three operands that are 0 at zeros, up to the operands' order.
            dispatch!(
                2 6 8 10 14 22 24 26 30 40 42 44 46 60 62 104 106 110 126 128
                130 134 136 138 142 150 152 154 158 168 172 174 188 190 232 234 238 254
            );
        }
    }

    /// Computes the outputs for up to [`BATCH_ROWS`] rows of inputs.
    pub fn run(
        &self,
        instructions: InstructionSet,
        inputs: &[u64],
        outputs: &mut [u64],
    ) -> io::Result<()> {
        let len = self.program.slots * SLOT_WORDS;
        let layout = SlotLayout {
            slot_words: SLOT_WORDS,
            block_words: len,
        };
        let mut memory = self.idle.take_or(|| pages::zeroed(WORD_BYTES * len))?;
        let words = &mut pages::words(&mut memory)[..len];
        layout.read_inputs(instructions, inputs, self.inputs, words);
        let slots = bytemuck::cast_slice_mut(words);
        instructions.run(
            #[inline(always)]
            || match &self.code {
                Code::Short(code) => self.play(code, slots),
                Code::Long(code) => self.play(code, slots),
            },
        );
        layout.write_outputs(instructions, outputs, &self.program.outputs, words);
        self.idle.put(memory);
        Ok(())
    }
}
