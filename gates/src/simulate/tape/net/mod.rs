//! A network of gates with any three-input function, each of which is one instruction of the tape.
//!
//! Constants are folded and equal gates are shared as they are added.

pub mod gate;
mod pack;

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

pub struct Net {
    pub inputs: usize,
    /// The constant and the inputs have entries too, which read nothing.
    pub gates: Vec<Gate>,
    pub outputs: Vec<Signal>,
    /// For each hash, the latest gate that had it. Forgetting a gate only costs a second copy.
    recent: Vec<u32>,
}

impl Net {
    pub fn new(inputs: usize) -> Net {
        Net {
            inputs,
            gates: vec![Gate::default(); 1 + inputs],
            outputs: Vec::new(),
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
    pub fn function(&mut self, table: u8, signals: [Signal; 3]) -> Signal {
        let mut reads = [0; 3];
        for signal in signals {
            add_operand(&mut reads, gate_of(signal));
        }
        let table = compose(table, signals.map(|signal| table_of(signal, &reads)));
        self.add_gate(Gate { reads, table })
    }

    /// The signal of a gate, which may ignore some of its operands.
    #[inline(always)]
    pub fn add_gate(&mut self, gate: Gate) -> Signal {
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

    #[inline]
    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        match (a.min(b), a.max(b)) {
            (ZERO, _) => ZERO,
            (low, high) if low == ONE || low == high => high,
            (low, high) if low == not(high) => ZERO,
            (low, high) => {
                let table = (OPERANDS[0] ^ sign(high)) & (OPERANDS[1] ^ sign(low));
                self.share([gate_of(high), gate_of(low), 0], table)
            }
        }
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        let (low, high) = (gate_of(a.min(b)), gate_of(a.max(b)));
        // With a constant, or with one gate twice, the XOR of the numbers is that of the signals.
        if low == 0 || low == high {
            return a ^ b;
        }
        self.share(
            [high, low, 0],
            OPERANDS[0] ^ OPERANDS[1] ^ sign(a) ^ sign(b),
        )
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        not(self.and(not(a), not(b)))
    }

    /// The sum and the carry.
    pub fn add(&mut self, signals: [Signal; 3]) -> [Signal; 2] {
        [self.function(SUM, signals), self.function(CARRY, signals)]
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

    /// The outputs, if each gate is replaced by the signal that `image` gives for it.
    fn outputs_as(&self, image: impl Fn(usize) -> Signal) -> Vec<Signal> {
        let output = |&old: &Signal| not_if(is_negated(old), image(gate_of(old) as usize));
        self.outputs.iter().map(output).collect()
    }

    /// A network in which each needed gate is replaced by what `image` makes of it. That gets the
    /// new network, the old gate, the new signals of its operands, and the old [`Net::readers`].
    pub fn rebuilt(
        &self,
        mut image: impl FnMut(&mut Net, &Gate, [Signal; 3], &[u32]) -> Signal,
    ) -> Net {
        let readers = self.readers();
        let mut net = Net::new(self.inputs);
        let mut images: Vec<Signal> = (0..self.gates.len() as u32).map(signal_of).collect();
        for (number, gate) in self.gates.iter().enumerate().skip(self.first_gate()) {
            if readers[number] > 0 {
                let operands = gate.reads.map(|read| images[read as usize]);
                images[number] = image(&mut net, gate, operands, &readers);
            }
        }
        net.outputs = self.outputs_as(|gate| images[gate]);
        net
    }

    /// The needed gates in depth-first order, in which most follow closely on their operands.
    /// No gate can be added to the result.
    pub fn depth_first(&self) -> Net {
        const UNSEEN: u32 = u32::MAX;
        let mut numbers: Vec<u32> = (0..self.first_gate() as u32).collect();
        numbers.resize(self.gates.len(), UNSEEN);
        let mut gates = Vec::with_capacity(self.gates.len());
        gates.resize(self.first_gate(), Gate::default());
        let mut path = Vec::new();
        for &output in &self.outputs {
            let root = gate_of(output) as usize;
            if numbers[root] == UNSEEN {
                path.push(root);
            }
            while let Some(&top) = path.last() {
                let Gate { reads, table } = self.gates[top];
                let new_reads = reads.map(|read| numbers[read as usize]);
                // Taking the oldest operand first leaves fewer values waiting.
                if let Some(at) = new_reads.iter().rposition(|&number| number == UNSEEN) {
                    path.push(reads[at] as usize);
                } else {
                    numbers[top] = gates.len() as u32;
                    gates.push(Gate {
                        reads: new_reads,
                        table,
                    });
                    path.pop();
                }
            }
        }
        Net {
            inputs: self.inputs,
            gates,
            outputs: self.outputs_as(|gate| signal_of(numbers[gate])),
            recent: Vec::new(),
        }
    }
}
