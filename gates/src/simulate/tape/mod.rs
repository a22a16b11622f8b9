//! The engine for small circuits and many inputs: a straight-line program over 512 lanes.
//!
//! Each instruction is a function of three slots, which AVX-512 computes in one step. Compiling the
//! tape takes time in proportion to the gates, and pays after some thousands of inputs.

mod net;
mod order;
mod unroll;

use std::array::from_fn;

use self::net::apply;
use self::order::Program;
pub(super) use self::unroll::work;
use super::plan::Plan;
use super::table::{read_columns, write_columns};
use super::{InstructionSet, Spares};

/// The inputs of one pass over the tape.
pub(super) const LANES: usize = 512;

/// One wire in all lanes: a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Slot([u64; LANES / 64]);

/// The instructions. They share the cache with the slots, so short numbers are used if they suffice.
enum Code {
    Short(Vec<[u16; 4]>),
    Long(Vec<[u32; 4]>),
}

pub(super) struct Tape {
    inputs: usize,
    code: Code,
    program: Program,
    idle: Spares<Vec<Slot>>,
}

/// # Safety
/// Every number in the instructions must be below `slots.len()`.
#[inline(always)]
#[allow(unsafe_code)]
unsafe fn run<const TABLE: u8, N: Copy + Into<u32>>(instructions: &[[N; 4]], slots: &mut [Slot]) {
    for instruction in instructions {
        let [a, b, c, result] = instruction.map(N::into);
        // SAFETY: the caller's promise. Four checks would cost as much as the instruction.
        unsafe {
            let [a, b, c] = [a, b, c].map(|slot| slots.get_unchecked(slot as usize).0);
            let words = from_fn(|word| apply(TABLE, [a[word], b[word], c[word]]));
            *slots.get_unchecked_mut(result as usize) = Slot(words);
        }
    }
}

impl Tape {
    pub fn new(plan: &Plan) -> Tape {
        let net = unroll::unroll(plan).packed();
        let (program, instructions) = Program::new(&net);
        let slots = instructions.iter().flatten();
        assert!(
            slots
                .max()
                .is_none_or(|&slot| (slot as usize) < program.slots)
        );
        Tape {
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
            idle: Spares::default(),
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
    pub fn run(&self, instructions: InstructionSet, inputs: &[u64], outputs: &mut [u64]) {
        let wires = &self.program.outputs;
        let batch = |width: usize| 64 * width.div_ceil(64).max(1);
        let mut memory = self
            .idle
            .take()
            .unwrap_or_else(|| vec![Slot::default(); self.program.slots]);
        let slots = &mut memory[..];
        instructions.run(
            #[inline(always)]
            || {
                for (word, rows) in inputs.chunks(batch(self.inputs)).enumerate() {
                    read_columns(rows, self.inputs, |input, lanes| {
                        slots[1 + input].0[word] = lanes
                    });
                }
                match &self.code {
                    Code::Short(code) => self.play(code, slots),
                    Code::Long(code) => self.play(code, slots),
                }
                for (word, rows) in outputs.chunks_mut(batch(wires.len())).enumerate() {
                    write_columns(rows, wires.len(), |output| {
                        let (slot, negated) = wires[output];
                        slots[slot].0[word] ^ 0u64.wrapping_sub(negated.into())
                    });
                }
            },
        );
        self.idle.put(memory);
    }
}
