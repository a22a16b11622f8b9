//! From a network to machine code: which value is in which register, and where the others are.
//!
//! The gates are cut into *chunks*. Each chunk is a loop over several *blocks* of lanes, so its
//! instructions are fetched and decoded once for all of them. A value that a later chunk reads has a
//! slot in each block. One that only its own chunk reads stays in a register, or goes to a scratch
//! slot that the blocks share. When registers run out, the value whose next use is furthest gives way.

use super::x86::{Assembler, Binary, Operand, Width};
use crate::simulate::tape::net::{Gate, Net, OPERANDS, compose};

/// The gates in a chunk. Its instructions should fit the processor's cache of decoded ones.
const CHUNK: usize = 1200;

/// A value in memory is loaded into a register only if it is read again within so many gates.
const SOON: u32 = 32;

/// Displacements and the keys of [`Allocator::vacant`] have room for so many gates.
pub(super) const MOST_GATES: usize = 1 << 25;

/// The next use of a value that nothing reads any more, and of one that only an output reads.
const NEVER: u32 = u32::MAX;
const OUTPUT: u32 = NEVER - 1;

const NO_REGISTER: u8 = u8::MAX;

/// A compiled network.
pub(super) struct Compiled {
    pub code: Vec<u8>,
    /// The slots of a block. Slot 0 holds zeros, and the inputs start in the slots after it.
    pub slots: usize,
    pub scratch: usize,
    /// The slot of each output, and whether it is negated.
    pub outputs: Vec<(usize, bool)>,
}

/// Numbered slots, of which the last one freed is used first, as it is likely to be in the cache.
#[derive(Default)]
struct Pool {
    free: Vec<u32>,
    size: u32,
}

impl Pool {
    fn take(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.size += 1;
            self.size - 1
        })
    }
}

/// The result of a gate.
#[derive(Clone, Copy)]
struct Value {
    first_use: u32,
    last_use: u32,
    memory: Option<Operand>,
    register: u8,
}

struct Allocator {
    assembler: Assembler,
    values: Vec<Value>,
    /// For each register that is not free, its value and the gate that reads that next.
    holds: [u32; 32],
    next_use: [u32; 32],
    /// One bit for each free register.
    free: u32,
    slots: Pool,
    scratch: Pool,
    /// The first gate of the next chunk.
    end: u32,
}

impl Allocator {
    fn release(&mut self, register: u8) {
        self.values[self.holds[register as usize] as usize].register = NO_REGISTER;
        self.free |= 1 << register;
    }

    /// Notes when a register is read next, and frees it if that is not in this chunk.
    fn schedule(&mut self, register: u8, next_use: u32) {
        self.next_use[register as usize] = next_use;
        if next_use >= self.end {
            self.release(register);
        }
    }

    fn assign(&mut self, register: u8, value: u32, next_use: u32) {
        self.free &= !(1 << register);
        self.holds[register as usize] = value;
        self.values[value as usize].register = register;
        self.schedule(register, next_use);
    }

    /// A free register. It keeps its contents until it is written.
    fn vacant(&mut self) -> u8 {
        if self.free != 0 {
            return self.free.trailing_zeros() as u8;
        }
        let keys = self
            .next_use
            .iter()
            .zip(0..)
            .map(|(&at, r)| (at << 5 | r) as i32);
        let register = (keys.fold(0, i32::max) & 31) as u8;
        let value = &mut self.values[self.holds[register as usize] as usize];
        if value.memory.is_none() {
            let spill = Operand::Scratch(self.scratch.take());
            self.assembler.store(spill, register);
            value.memory = Some(spill);
        }
        self.release(register);
        register
    }

    fn memory(&self, value: u32) -> Operand {
        let memory = self.values[value as usize].memory;
        memory.expect("a value that is in no register is in memory")
    }

    /// Emits gate `number`, whose operands are read next by the gates `next`.
    fn gate(&mut self, number: u32, gate: Gate, next: [u32; 3]) {
        let Gate { reads, table } = gate;
        let count = if reads[2] == 0 { 2 } else { 3 };
        // The operation of a gate with two operands, and the operand that it negates.
        let (binary, negated) = match (count, table & 15) {
            (3, _) => (None, None),
            (_, 0b1000) => (Some(Binary::And), None),
            (_, 0b1110) => (Some(Binary::Or), None),
            (_, 0b0110) => (Some(Binary::Xor), None),
            (_, 0b0100) => (Some(Binary::AndNot), Some(0)),
            (_, 0b0010) => (Some(Binary::AndNot), Some(1)),
            _ => unreachable!("the table {table} ignores an operand, or is 1 at zeros"),
        };
        // An instruction can read its last operand from memory.
        let (mut registers, mut direct, mut furthest) = ([NO_REGISTER; 3], None, 0);
        for at in 0..count {
            registers[at] = self.values[reads[at] as usize].register;
            if registers[at] == NO_REGISTER && negated != Some(at) && next[at] > furthest {
                (direct, furthest) = (Some(at), next[at]);
            }
        }
        let direct = direct.filter(|_| furthest >= self.end.min(number + SOON));
        for at in 0..count {
            if registers[at] == NO_REGISTER && direct != Some(at) {
                registers[at] = self.vacant();
                self.assembler.load(registers[at], self.memory(reads[at]));
                self.assign(registers[at], reads[at], number);
            }
        }
        let mut spent = None;
        for at in (0..count).filter(|&at| direct != Some(at)) {
            self.schedule(registers[at], next[at]);
            spent = spent.or((next[at] >= self.end).then_some(registers[at]));
        }
        let result = spent.unwrap_or_else(|| self.vacant());
        let in_memory = direct.map(|at| self.memory(reads[at]));
        let operand = |at: usize| match in_memory {
            Some(memory) if direct == Some(at) => memory,
            _ => Operand::Register(registers[at]),
        };
        if let Some(binary) = binary {
            let first = negated.unwrap_or(usize::from(direct == Some(0)));
            let (a, b) = (registers[first], operand(1 - first));
            self.assembler.binary(binary, result, a, b);
        } else {
            // Ternary logic overwrites its first operand.
            let first = registers.iter().position(|&register| register == result);
            let first = first.unwrap_or_else(|| {
                let copied = direct.unwrap_or(0);
                self.assembler.load(result, operand(copied));
                copied
            });
            let last = direct.filter(|&at| at != first).unwrap_or((first + 1) % 3);
            let (second, mut roles) = (3 - first - last, [0; 3]);
            [roles[last], roles[second], roles[first]] = OPERANDS;
            let (b, table) = (registers[second], compose(table, roles));
            self.assembler.ternary(result, b, operand(last), table);
        }

        for at in (0..count).filter(|&at| next[at] == NEVER) {
            match self.values[reads[at] as usize].memory {
                Some(Operand::Slot(slot)) => self.slots.free.push(slot),
                Some(Operand::Scratch(slot)) => self.scratch.free.push(slot),
                _ => {}
            }
        }
        let value = &mut self.values[number as usize];
        if value.last_use >= self.end {
            let slot = Operand::Slot(self.slots.take());
            self.assembler.store(slot, result);
            value.memory = Some(slot);
        }
        let first_use = value.first_use;
        self.assign(result, number, first_use);
    }
}

/// Compiles a network in the order of its gates, all of which must be needed. For AVX2 they must
/// have two operands.
pub(super) fn compile(net: &Net, width: Width) -> Compiled {
    let (first, len) = (1 + net.inputs, net.gates.len());
    assert!(len < MOST_GATES, "a network too large to address");
    let unused = Value {
        first_use: NEVER,
        last_use: 0,
        memory: None,
        register: NO_REGISTER,
    };
    let mut values = vec![unused; len];
    for output in &net.outputs {
        let value = &mut values[*output as usize / 2];
        (value.first_use, value.last_use) = (OUTPUT, OUTPUT);
    }
    let mut next = vec![[NEVER; 3]; len];
    for number in (first..len).rev() {
        next[number] = net.gates[number].reads.map(|read| {
            let value = &mut values[read as usize];
            value.last_use = value.last_use.max(number as u32);
            std::mem::replace(&mut value.first_use, number as u32)
        });
    }
    let mut slots = Pool::default();
    for value in &mut values[..first] {
        value.memory = Some(Operand::Slot(slots.take()));
    }
    let mut allocator = Allocator {
        assembler: Assembler::new(width, 16 * len),
        values,
        holds: [0; 32],
        next_use: [0; 32],
        free: u32::MAX >> (32 - width.registers()),
        slots,
        scratch: Pool::default(),
        end: 0,
    };
    for start in (first..len).step_by(CHUNK) {
        allocator.end = len.min(start + CHUNK) as u32;
        let body = allocator.assembler.begin_loop();
        for number in start as u32..allocator.end {
            allocator.gate(number, net.gates[number as usize], next[number as usize]);
        }
        allocator.assembler.end_loop(body);
    }
    let output = |signal: &u32| match allocator.memory(signal / 2) {
        Operand::Slot(slot) => (slot as usize, signal % 2 == 1),
        _ => unreachable!("an output outlives every chunk"),
    };
    Compiled {
        outputs: net.outputs.iter().map(output).collect(),
        slots: allocator.slots.size as usize,
        scratch: allocator.scratch.size as usize,
        code: allocator.assembler.finish(),
    }
}
