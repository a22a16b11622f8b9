//! A network of gates with two or three operands, each of which is one instruction of the tape.
//!
//! As gates are added, constants are folded and equal gates are shared. If one operand of a gate reads
//! the other, or both read the same gate, a simpler gate takes its place if there is one.

pub mod gate;
mod pack;
mod schedule;
#[cfg(test)]
pub mod tests;

use self::gate::{
    Gate, ONE, OPERANDS, Signal, ZERO, add_operand, compose, depends_on, gate_of, is_negated, not,
    not_if, sign, signal_of, table_of,
};

/// The bits of a gate's place in the table of recent gates. At 512 kB, that stays in the cache.
const RECENT_BITS: u32 = 17;

/// 2^64 divided by the golden ratio. A product with it mixes all bits of a number into the high ones.
const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// The truth tables of a full adder.
const SUM: u8 = OPERANDS[0] ^ OPERANDS[1] ^ OPERANDS[2];
const CARRY: u8 = OPERANDS[0] & OPERANDS[1] | OPERANDS[2] & (OPERANDS[0] | OPERANDS[1]);

/// The most operands of a gate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arity {
    /// For AVX2, whose instructions have no more.
    Two,
    /// For the ternary logic of AVX-512, and for the interpreter.
    Three,
}

pub struct Net {
    pub inputs: usize,
    pub arity: Arity,
    /// The constant and the inputs have entries too, which read nothing.
    pub gates: Vec<Gate>,
    pub outputs: Vec<Signal>,
    /// Signals that machine code should compute in the order in which their gates were added.
    pub in_order: Vec<Signal>,
    /// For each hash, the latest gate that had it. Forgetting a gate only costs a second copy.
    recent: Vec<u32>,
}

impl Net {
    pub fn new(inputs: usize, arity: Arity) -> Net {
        Net {
            inputs,
            arity,
            gates: vec![Gate::default(); 1 + inputs],
            outputs: Vec::new(),
            in_order: Vec::new(),
            recent: vec![0; 1 << RECENT_BITS],
        }
    }

    pub fn input(number: usize) -> Signal {
        signal_of(number as u32 + 1)
    }

    /// The number of the first gate that is neither the constant nor an input.
    pub fn first_gate(&self) -> usize {
        1 + self.inputs
    }

    /// The signal of any function of any three signals.
    #[inline(never)]
    fn function(&mut self, table: u8, signals: [Signal; 3]) -> Signal {
        let mut reads = [0; 3];
        for signal in signals {
            add_operand(&mut reads, gate_of(signal));
        }
        let table = compose(table, signals.map(|signal| table_of(signal, &reads)));
        self.add_gate(Gate { reads, table })
    }

    /// The signal of a gate, which may ignore some of its operands.
    #[inline(always)]
    fn add_gate(&mut self, gate: Gate) -> Signal {
        let Gate { reads, table } = gate;
        if (0..3).any(|at| reads[at] != 0 && !depends_on(table, at)) {
            let operand = |at: usize| {
                if depends_on(table, at) {
                    signal_of(reads[at])
                } else {
                    ZERO
                }
            };
            return self.function(table, [0, 1, 2].map(operand));
        }
        // A function of one gate is that gate or its negation, and one of none is a constant.
        if reads[1] == 0 {
            return not_if(table & 1 == 1, signal_of(reads[0]));
        }
        self.share(reads, table)
    }

    /// The signal of a function that depends on all its operands, and has at least two.
    #[inline(always)]
    fn share(&mut self, reads: [u32; 3], table: u8) -> Signal {
        // A function and its negation are one gate: that of the two which is 0 at zeros.
        let negated = table & 1 == 1;
        let table = if negated { !table } else { table };
        let gate = Gate { reads, table };

        let mix = |hash: u64, read: &u32| (hash ^ u64::from(*read)).wrapping_mul(HASH_FACTOR);
        let hash = reads.iter().fold(u64::from(table) << u32::BITS, mix);
        let number = &mut self.recent[(hash >> (u64::BITS - RECENT_BITS)) as usize];
        // A gate that is older than its first operand cannot be equal, and need not be fetched.
        if *number <= reads[0] || self.gates[*number as usize] != gate {
            *number = self.gates.len() as u32;
            self.gates.push(gate);
        }
        not_if(negated, signal_of(*number))
    }

    /// The signal of a function of two distinct gates, the later one first, which depends on both.
    #[inline(always)]
    fn binary(&mut self, table: u8, high: u32, low: u32) -> Signal {
        let high_reads = self.gates[high as usize].reads;
        let [first, second, _] = self.gates[low as usize].reads;
        let is_shared = |read| read != 0 && high_reads.contains(&read);
        let overlaps = is_shared(low) || is_shared(first) || is_shared(second);
        if overlaps && let Some(simpler) = self.simpler_gate(table, high, low) {
            return self.add_gate(simpler);
        }
        self.share([high, low, 0], table)
    }

    #[inline]
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a.min(b), a.max(b)) {
            (ZERO, _) => ZERO,
            (low, high) if low == ONE || low == high => high,
            (low, high) if low == not(high) => ZERO,
            (low, high) => {
                let table = (OPERANDS[0] ^ sign(high)) & (OPERANDS[1] ^ sign(low));
                self.binary(table, gate_of(high), gate_of(low))
            }
        }
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let (low, high) = (gate_of(a.min(b)), gate_of(a.max(b)));
        // With a constant, or with one gate twice, the XOR of the numbers is that of the signals.
        if low == 0 || low == high {
            return a ^ b;
        }
        let table = OPERANDS[0] ^ OPERANDS[1] ^ sign(a) ^ sign(b);
        self.binary(table, high, low)
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        not(self.and(not(a), not(b)))
    }

    /// The sum and the carry of a full adder.
    pub fn add(&mut self, signals: [Signal; 3]) -> [Signal; 2] {
        if self.arity == Arity::Three {
            return [self.function(SUM, signals), self.function(CARRY, signals)];
        }
        // The carry is b, unless both others differ from b. This takes five gates, and four if the
        // sum is never read.
        let [a, b, c] = signals;
        let c_differs = self.xor(b, c);
        let a_differs = self.xor(b, a);
        let sum = self.xor(a_differs, c);
        let both_differ = self.and(a_differs, c_differs);
        [sum, self.xor(b, both_differ)]
    }

    /// For each gate, how many outputs and needed gates read it.
    pub fn readers(&self) -> Vec<u32> {
        let mut readers = vec![0; self.gates.len()];
        for &output in &self.outputs {
            readers[gate_of(output) as usize] += 1;
        }
        for (number, gate) in self.gates.iter().enumerate().rev() {
            if readers[number] > 0 {
                gate.operands().for_each(|read| readers[read] += 1);
            }
        }
        readers
    }
}

/// Some signals, if each gate is replaced by the signal that `image` gives for it.
fn translated(signals: &[Signal], image: impl Fn(usize) -> Signal) -> Vec<Signal> {
    let translate = |&old: &Signal| not_if(is_negated(old), image(gate_of(old) as usize));
    signals.iter().map(translate).collect()
}
