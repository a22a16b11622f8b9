//! The tape for every processor: a list of instructions on slots of 1,024 lanes.
//!
//! Each instruction is a function of three slots. Consecutive ones with the same function are run
//! by one loop.

use std::array::from_fn;
use std::io;

use memmap2::MmapMut;

use super::net::{Net, apply};
use super::order::Program;
use super::{read_inputs, write_outputs};
use crate::simulate::{IdleMemory, InstructionSet, pages};

/// The most rows in one pass.
pub(super) const LANES: usize = 1024;

const WORDS: usize = LANES / 64;

/// One wire in all lanes, as cache lines.
type Slot = [[u64; 8]; WORDS / 8];

/// The instructions. They share the cache with the slots, so short numbers are used if they suffice.
enum Code {
    Short(Vec<[u16; 4]>),
    Long(Vec<[u32; 4]>),
}

pub(in crate::simulate) struct Interpreter {
    inputs: usize,
    code: Code,
    program: Program,
    idle: IdleMemory<MmapMut>,
}

/// # Safety
/// Every number in the instructions must be below `slots.len()`.
#[inline(always)]
#[allow(unsafe_code)]
unsafe fn run<const TABLE: u8, N: Copy + Into<u32>>(instructions: &[[N; 4]], slots: &mut [Slot]) {
    for instruction in instructions {
        let [a, b, c, result] = instruction.map(N::into);
        for line in 0..WORDS / 8 {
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
    pub(super) fn new(net: &Net, grouped: bool) -> Interpreter {
        let (program, instructions) = Program::new(net, grouped);
        let slots = instructions.iter().flatten();
        assert!(
            slots
                .max()
                .is_none_or(|&slot| (slot as usize) < program.slots)
        );
        Interpreter {
            inputs: net.inputs,
            code: match u16::try_from(program.slots) {
                Ok(_) => Code::Short(
                    instructions
                        .iter()
                        .map(|slots| slots.map(|slot| slot as u16))
                        .collect(),
                ),
                Err(_) => Code::Long(instructions),
            },
            program,
            idle: IdleMemory::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.program.runs.iter().map(|run| run.1 as usize).sum()
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn play<N: Copy + Into<u32>>(&self, mut rest: &[[N; 4]], slots: &mut [Slot]) {
        assert_eq!(slots.len(), self.program.slots);

        for &(table, len) in &self.program.runs {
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

    /// Computes the outputs for up to [`LANES`] rows of inputs.
    pub fn run(
        &self,
        instructions: InstructionSet,
        inputs: &[u64],
        outputs: &mut [u64],
    ) -> io::Result<()> {
        let len = self.program.slots * WORDS;
        let mut memory = self
            .idle
            .take()
            .map_or_else(|| pages::zeroed(8 * len), Ok)?;
        let words = &mut pages::words(&mut memory)[..len];
        read_inputs(instructions, inputs, self.inputs, words, WORDS, |word| word);
        let slots = words.as_chunks_mut().0.as_chunks_mut().0;
        instructions.run(
            #[inline(always)]
            || match &self.code {
                Code::Short(code) => self.play(code, slots),
                Code::Long(code) => self.play(code, slots),
            },
        );
        let wires = &self.program.outputs;
        write_outputs(instructions, outputs, wires, words, WORDS, |word| word);
        self.idle.put(memory);
        Ok(())
    }
}
