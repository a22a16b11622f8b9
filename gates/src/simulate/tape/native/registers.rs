//! From a network to machine code: which value is in which register, and where the others are.
//!
//! Each chunk of gates is a loop of several *rounds*, each on other lanes, so its instructions are
//! fetched and decoded once for all of them. A value that a later chunk reads has a slot for the lanes
//! of each round. One that only its own chunk reads stays in a register, or goes to a scratch slot
//! that the rounds share. When registers run out, the value whose next use is furthest gives way.
//!
//! A value has the number of the gate that makes it, and a *use* the number of the gate that reads it.

use super::chunks::{REGISTER_LIFETIME, chunks};
use super::x86::{Assembler, Binary, Operand, slot_bytes};
use crate::simulate::machine::Width;
use crate::simulate::tape::net::Net;
use crate::simulate::tape::net::gate::{Gate, OPERANDS, Signal, compose, gate_of};
use crate::simulate::tape::slots::{OutputSlot, Slots};

/// Room that is reserved for the code of a gate: an instruction, and often a load or a store.
const CODE_BYTES_PER_GATE: usize = 16;

/// The bits of a register's number.
const REGISTER_BITS: u32 = 5;
const MOST_REGISTERS: usize = 1 << REGISTER_BITS;
const NO_REGISTER: u8 = u8::MAX;

/// With fewer gates than this, the offset of any slot fits into a displacement of 32 bits with a sign.
/// A slot has at least 64 bytes, so a gate's number together with a register's fits there too.
pub fn most_gates(width: Width) -> usize {
    i32::MAX as usize / slot_bytes(width)
}

/// The next use of a value that nothing reads any more.
const NEVER: u32 = u32::MAX;
/// The use of a value as an output, which comes after all gates.
const AS_OUTPUT: u32 = NEVER - 1;

/// A compiled network.
pub struct Compiled {
    pub code: Vec<u8>,
    /// The slots of a block.
    pub slots: usize,
    /// The scratch slots.
    pub scratch: usize,
    pub outputs: Vec<OutputSlot>,
}

/// Compiles a network in the order of its gates, all of which must be needed. For AVX2 they must
/// have two operands.
pub fn compile(net: &Net, width: Width) -> Compiled {
    let len = net.gates.len();
    assert!(len < most_gates(width), "a network too large to address");
    let mut compiler = Compiler::new(net, width);
    let next_uses = note_uses(net, &mut compiler.values);
    for chunk in chunks(net, width) {
        compiler.chunk_end = chunk.end as u32;
        let body = compiler.assembler.begin_loop();
        for number in chunk.start as u32..compiler.chunk_end {
            compiler.emit_gate(
                number,
                net.gates[number as usize],
                next_uses[number as usize],
            );
        }
        compiler.assembler.end_loop(body);
    }
    compiler.finish(&net.outputs)
}

/// The result of a gate: when it is needed, and where it is now.
#[derive(Clone, Copy)]
struct Value {
    first_use: u32,
    last_use: u32,
    /// Its slot, if it has been stored.
    memory: Option<Operand>,
    /// Its register, or [`NO_REGISTER`].
    register: u8,
}

/// Fills in the first and the last use of each value. Returns, for each operand of each gate, the next
/// use of that operand after this gate.
fn note_uses(net: &Net, values: &mut [Value]) -> Vec<[u32; 3]> {
    for &output in &net.outputs {
        let value = &mut values[gate_of(output) as usize];
        value.first_use = AS_OUTPUT;
        value.last_use = AS_OUTPUT;
    }
    let mut next_uses = vec![[NEVER; 3]; net.gates.len()];
    // Going backwards, the first use so far is the next use.
    for number in (net.first_gate()..net.gates.len()).rev() {
        next_uses[number] = net.gates[number].reads.map(|read| {
            let value = &mut values[read as usize];
            value.last_use = value.last_use.max(number as u32);
            std::mem::replace(&mut value.first_use, number as u32)
        });
    }
    next_uses
}

/// A gate of two operands as one instruction.
#[derive(Clone, Copy)]
struct BinaryGate {
    operation: Binary,
    /// The operand that [`Binary::AndNot`] negates. It must come first, and so be in a register.
    negated: Option<usize>,
}

impl BinaryGate {
    /// None for a gate of three operands.
    fn of(gate: Gate) -> Option<BinaryGate> {
        const A: u8 = OPERANDS[0];
        const B: u8 = OPERANDS[1];
        if gate.reads[2] != 0 {
            return None;
        }
        let form = |operation, negated| Some(BinaryGate { operation, negated });
        match gate.table {
            table if table == A & B => form(Binary::And, None),
            table if table == A | B => form(Binary::Or, None),
            table if table == A ^ B => form(Binary::Xor, None),
            table if table == !A & B => form(Binary::AndNot, Some(0)),
            table if table == A & !B => form(Binary::AndNot, Some(1)),
            table => unreachable!("the table {table} ignores an operand, or is 1 at zeros"),
        }
    }
}

/// The operands of the gate that is being compiled.
struct Operands {
    /// Two or three.
    count: usize,
    values: [u32; 3],
    /// The next use of each after this gate.
    next_uses: [u32; 3],
    /// The register of each, or [`NO_REGISTER`].
    registers: [u8; 3],
    /// The one that gets no register of its own, if any. An instruction can read only its last
    /// operand straight from memory.
    from_memory: Option<usize>,
}

struct Compiler {
    assembler: Assembler,
    values: Vec<Value>,
    /// For each register that is not free, its value and the next use of that.
    contents: [u32; MOST_REGISTERS],
    next_use: [u32; MOST_REGISTERS],
    /// One bit for each free register.
    free_registers: u32,
    slots: Slots,
    scratch: Slots,
    /// The first gate of the next chunk. No register keeps its value beyond the current one.
    chunk_end: u32,
}

impl Compiler {
    /// At the start all registers are free, and the constant and the inputs are in the first slots.
    fn new(net: &Net, width: Width) -> Compiler {
        let unused = Value {
            first_use: NEVER,
            last_use: 0,
            memory: None,
            register: NO_REGISTER,
        };
        let mut values = vec![unused; net.gates.len()];
        for (slot, value) in (0..).zip(&mut values[..net.first_gate()]) {
            value.memory = Some(Operand::Slot(slot));
        }
        Compiler {
            assembler: Assembler::new(width, CODE_BYTES_PER_GATE * net.gates.len()),
            values,
            contents: [0; MOST_REGISTERS],
            next_use: [0; MOST_REGISTERS],
            free_registers: u32::MAX >> (MOST_REGISTERS - width.registers()),
            slots: Slots::with_taken(net.first_gate()),
            scratch: Slots::with_taken(0),
            chunk_end: 0,
        }
    }

    fn finish(self, outputs: &[Signal]) -> Compiled {
        let output = |&signal: &Signal| match self.memory(gate_of(signal)) {
            Operand::Slot(slot) => OutputSlot::new(signal, slot),
            _ => unreachable!("an output outlives every chunk"),
        };
        Compiled {
            outputs: outputs.iter().map(output).collect(),
            slots: self.slots.count(),
            scratch: self.scratch.count(),
            code: self.assembler.finish(),
        }
    }

    /// Emits gate `number`, with the loads before it and the store after it.
    fn emit_gate(&mut self, number: u32, gate: Gate, next_uses: [u32; 3]) {
        let binary = BinaryGate::of(gate);
        let mut operands = Operands {
            count: if binary.is_some() { 2 } else { 3 },
            values: gate.reads,
            next_uses,
            // Gate 0, which stands for a missing third operand, is never in a register.
            registers: gate.reads.map(|read| self.values[read as usize].register),
            from_memory: None,
        };
        let needs_register = binary.and_then(|binary| binary.negated);
        operands.from_memory = self.operand_to_leave_in_memory(number, &operands, needs_register);
        self.load_operands(number, &mut operands);
        let result = self.register_for_result(&operands);
        match binary {
            Some(binary) => self.emit_binary(binary, &operands, result),
            None => self.emit_ternary(gate.table, &operands, result),
        }
        self.release_slots(&operands);
        self.keep_result(number, result);
    }

    /// An instruction can read one operand from memory. Of those that are in no register, this is the
    /// one whose next use is furthest, unless even that is soon enough to be worth a register.
    fn operand_to_leave_in_memory(
        &self,
        number: u32,
        operands: &Operands,
        needs_register: Option<usize>,
    ) -> Option<usize> {
        let mut chosen = None;
        let mut furthest = 0;
        for at in 0..operands.count {
            let may_stay = operands.registers[at] == NO_REGISTER && needs_register != Some(at);
            if may_stay && operands.next_uses[at] > furthest {
                chosen = Some(at);
                furthest = operands.next_uses[at];
            }
        }
        chosen.filter(|_| furthest >= self.chunk_end.min(number + REGISTER_LIFETIME as u32))
    }

    /// Loads the other operands that are in no register. Their next use is this very gate, so none
    /// of them can push out another.
    fn load_operands(&mut self, number: u32, operands: &mut Operands) {
        for at in 0..operands.count {
            if operands.registers[at] == NO_REGISTER && operands.from_memory != Some(at) {
                let register = self.vacant_register();
                self.assembler
                    .load(register, self.memory(operands.values[at]));
                self.assign(register, operands.values[at], number);
                operands.registers[at] = register;
            }
        }
    }

    /// Moves the operands' registers on to their next uses, and chooses one for the result: that of
    /// an operand which this chunk needs no more, if there is one.
    fn register_for_result(&mut self, operands: &Operands) -> u8 {
        let mut freed = None;
        for at in (0..operands.count).filter(|&at| operands.from_memory != Some(at)) {
            let register = operands.registers[at];
            self.set_next_use(register, operands.next_uses[at]);
            if operands.next_uses[at] >= self.chunk_end {
                freed.get_or_insert(register);
            }
        }
        freed.unwrap_or_else(|| self.vacant_register())
    }

    /// The operands change places if the negated one has to come first, or one in memory last.
    fn emit_binary(&mut self, binary: BinaryGate, operands: &Operands, result: u8) {
        let swaps = binary.negated == Some(1) || operands.from_memory == Some(0);
        let (first, last) = if swaps { (1, 0) } else { (0, 1) };
        self.assembler.binary(
            binary.operation,
            result,
            operands.registers[first],
            self.location(operands, last),
        );
    }

    /// Ternary logic overwrites its first operand. So that is the one which is in the result's
    /// register, and if there is none, one is copied there.
    fn emit_ternary(&mut self, table: u8, operands: &Operands, result: u8) {
        let in_place = operands
            .registers
            .iter()
            .position(|&register| register == result);
        let first = in_place.or(operands.from_memory).unwrap_or(0);
        if in_place.is_none() {
            self.assembler.load(result, self.location(operands, first));
        }
        // The other two may come in either order, but one that is in memory has to be the last.
        let mut last = (first + 1) % 3;
        let mut second = (first + 2) % 3;
        if operands.from_memory == Some(second) {
            std::mem::swap(&mut second, &mut last);
        }
        // The gate's truth table is rewritten for that order. In the instruction's table, the last
        // operand is the lowest bit of a row's number.
        let mut roles = [0; 3];
        [roles[last], roles[second], roles[first]] = OPERANDS;
        self.assembler.ternary(
            result,
            operands.registers[second],
            self.location(operands, last),
            compose(table, roles),
        );
    }

    /// Frees the slots of the operands that are never read again.
    fn release_slots(&mut self, operands: &Operands) {
        for at in (0..operands.count).filter(|&at| operands.next_uses[at] == NEVER) {
            match self.values[operands.values[at] as usize].memory {
                Some(Operand::Slot(slot)) => self.slots.release(slot),
                Some(Operand::Scratch(slot)) => self.scratch.release(slot),
                Some(Operand::Register(_)) | None => {}
            }
        }
    }

    /// Notes the result of a gate as being in a register, and stores it if it outlives the chunk.
    fn keep_result(&mut self, number: u32, register: u8) {
        let value = &mut self.values[number as usize];
        if value.last_use >= self.chunk_end {
            let slot = Operand::Slot(self.slots.take());
            self.assembler.store(slot, register);
            value.memory = Some(slot);
        }
        let first_use = value.first_use;
        self.assign(register, number, first_use);
    }

    /// Where the instruction finds one of its operands.
    fn location(&self, operands: &Operands, at: usize) -> Operand {
        if operands.from_memory == Some(at) {
            self.memory(operands.values[at])
        } else {
            Operand::Register(operands.registers[at])
        }
    }

    fn memory(&self, value: u32) -> Operand {
        let memory = self.values[value as usize].memory;
        memory.expect("a value that is in no register is in memory")
    }

    /// Notes that a register now holds a value.
    fn assign(&mut self, register: u8, value: u32, next_use: u32) {
        self.free_registers &= !(1 << register);
        self.contents[register as usize] = value;
        self.values[value as usize].register = register;
        self.set_next_use(register, next_use);
    }

    /// Notes when a register is read next, and frees it if that is not in this chunk.
    fn set_next_use(&mut self, register: u8, next_use: u32) {
        self.next_use[register as usize] = next_use;
        if next_use >= self.chunk_end {
            self.release(register);
        }
    }

    fn release(&mut self, register: u8) {
        self.values[self.contents[register as usize] as usize].register = NO_REGISTER;
        self.free_registers |= 1 << register;
    }

    /// A free register, for which a value goes to memory if need be. It keeps its contents until it
    /// is written, so the gate at hand can still read an operand from it.
    fn vacant_register(&mut self) -> u8 {
        if self.free_registers != 0 {
            return self.free_registers.trailing_zeros() as u8;
        }
        let register = self.register_needed_last();
        let value = &mut self.values[self.contents[register as usize] as usize];
        if value.memory.is_none() {
            let slot = Operand::Scratch(self.scratch.take());
            self.assembler.store(slot, register);
            value.memory = Some(slot);
        }
        self.release(register);
        register
    }

    /// The register whose next use is furthest, when none is free.
    ///
    /// This search is made for a large share of all gates. So each register's number is packed below
    /// its next use, which turns it into a plain maximum that the compiler vectorises.
    fn register_needed_last(&self) -> u8 {
        let pack =
            |(register, &next_use): (u32, &u32)| (next_use << REGISTER_BITS | register) as i32;
        let greatest = (0..).zip(&self.next_use).map(pack).fold(0, i32::max);
        (greatest as usize % MOST_REGISTERS) as u8
    }
}
