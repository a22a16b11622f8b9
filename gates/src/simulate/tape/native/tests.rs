//! The machine code of random networks. That for AVX-512 is also emulated, so that it is tested on
//! processors that cannot run it.

use std::collections::HashMap;

use super::x86::slot_bytes;
use super::{Native, registers};
use crate::model::table::{LANES, row_words};
use crate::samples::ALL_SIX_BIT_INPUTS;
use crate::simulate::machine::{InstructionSet, Width};
use crate::simulate::tape::net::Arity;
use crate::simulate::tape::net::tests::{Sample, sample};

/// Enough for several chunks of either kind.
const STEPS: usize = 4000;

#[test]
fn machine_code_computes_the_network_in_every_lane() {
    for instructions in InstructionSet::available() {
        let arity = match instructions.native_width() {
            Some(Width::Ymm) => Arity::Two,
            Some(Width::Zmm) => Arity::Three,
            None => continue,
        };
        let Sample { net, expected } = sample(1, STEPS, arity);
        let native = Native::new(&net, instructions).unwrap();
        // Batches are full, or end within each of the rounds.
        for rows in (1..=native.lanes()).rev().step_by(200) {
            check_batch(&native, rows, &expected);
        }
    }
}

/// `expected` has the truth table of each output.
fn check_batch(native: &Native, rows: usize, expected: &[u64]) {
    // Each group of rows has the 64 inputs in another order. So has each size of batch, or the values
    // that the last batch has left in memory would be right.
    let input = |row: usize| ((row + row / LANES + rows) % LANES) as u64;
    let inputs: Vec<u64> = (0..rows).map(input).collect();
    let stride = row_words(expected.len());
    let mut outputs = vec![0; inputs.len() * stride];
    native.run(&inputs, &mut outputs).unwrap();
    for (input, row) in inputs.iter().zip(outputs.chunks(stride)) {
        let found = (0..expected.len()).map(|at| row[at / 64] >> (at % 64) & 1);
        assert!(found.eq(expected.iter().map(|table| table >> input & 1)));
    }
}

/// One round of code for AVX-512, on the first word of each vector.
struct Emulator<'a> {
    code: &'a [u8],
    /// A register has no value until it is written in the current chunk.
    registers: [Option<u64>; 32],
    /// By the base register and the displacement. Reading what was never written panics.
    memory: HashMap<(u8, i32), u64>,
}

impl Emulator<'_> {
    fn take<const N: usize>(&mut self) -> [u8; N] {
        let (bytes, rest) = self.code.split_first_chunk().unwrap();
        self.code = rest;
        *bytes
    }

    fn run(&mut self) {
        assert_eq!(self.take(), [0xf3, 0x0f, 0x1e, 0xfa]);
        while self.code != [0xc5, 0xf8, 0x77, 0xc3] {
            assert_eq!(self.take(), [0x48, 0x89, 0xf8]);
            self.registers.fill(None);
            let body = self.code.len();
            while self.code[0] == 0x62 {
                self.vector_instruction();
            }
            assert_eq!(
                self.take(),
                [0x48, 0x01, 0xd0, 0x48, 0x39, 0xc8, 0x0f, 0x82]
            );
            let jump = i32::from_le_bytes(self.take());
            assert_eq!(jump, self.code.len() as i32 - body as i32);
        }
    }

    /// The fields have the names that they have in Intel's manual.
    fn vector_instruction(&mut self) {
        let [_, p0, p1, p2, opcode, modrm] = self.take();
        let inverted = |byte: u8, bit: u8| usize::from(!byte >> bit & 1);
        let reg = usize::from(modrm >> 3 & 7) + 8 * inverted(p0, 7) + 16 * inverted(p0, 4);
        let vvvv = usize::from(!p1 >> 3 & 15) + 16 * inverted(p2, 3);
        let rm = usize::from(modrm & 7) + 8 * inverted(p0, 5) + 16 * inverted(p0, 6);
        let displacement = match modrm >> 6 {
            1 => Some(64 * i32::from(i8::from_le_bytes(self.take()))),
            2 => Some(i32::from_le_bytes(self.take())),
            _ => None,
        };
        let address = displacement.map(|bytes| (rm as u8, bytes));
        let registers = self.registers;
        let read = |register: usize| registers[register].unwrap();
        if opcode == 0x7f {
            self.memory.insert(address.unwrap(), read(reg));
            return;
        }
        let last = address.map_or_else(|| read(rm), |address| self.memory[&address]);
        self.registers[reg] = Some(match opcode {
            0x6f => last,
            0xdb => read(vvvv) & last,
            0xdf => !read(vvvv) & last,
            0xeb => read(vvvv) | last,
            0xef => read(vvvv) ^ last,
            0x25 => ternary_logic(self.take::<1>()[0], [read(reg), read(vvvv), last]),
            _ => panic!("the opcode {opcode:x}"),
        });
    }
}

fn ternary_logic(table: u8, operands: [u64; 3]) -> u64 {
    let in_lane = |lane: usize| {
        let row = operands.iter().fold(0, |row, x| 2 * row + (x >> lane & 1));
        u64::from(table >> row & 1) << lane
    };
    (0..LANES).map(in_lane).sum()
}

#[test]
fn emulated_code_for_avx512_computes_the_network() {
    const RAX: u8 = 0;
    let address = |slot: usize| (RAX, (slot * slot_bytes(Width::Zmm)) as i32);
    for seed in 0..3 {
        let Sample { net, expected } = sample(seed, STEPS, Arity::Three);
        let compiled = registers::compile(&net.packed().scheduled(), Width::Zmm);
        let first_slots = [0].into_iter().chain(ALL_SIX_BIT_INPUTS);
        let mut emulator = Emulator {
            code: &compiled.code,
            registers: [None; 32],
            memory: (0..).map(address).zip(first_slots).collect(),
        };
        emulator.run();

        let outputs = compiled.outputs.iter();
        let found = outputs.map(|output| output.value(|slot| emulator.memory[&address(slot)]));
        assert!(found.eq(expected), "seed {seed}");
        assert_eq!(emulator.memory.len(), compiled.slots + compiled.scratch);
    }
}
