//! The order of the gates in machine code, chosen so that few values have to go through memory.
//!
//! The order is depth first, so most gates follow closely on their operands, with two exceptions:
//!
//! - A gate runs as soon as it can if it is the last reader of some value. That never adds to the
//!   values that wait. So an adder makes its carry along with its sum, while its operands are still
//!   in registers, however much later the carry is wanted.
//! - Gates with many readers, and those that [ask for it](Net::in_order), keep the order in which
//!   they were added. There, neighbours read the same values, which then stay in registers or in the
//!   cache.

use super::gate::{Gate, Signal, gate_of, signal_of};
use super::{Net, translated};

/// A gate with so many readers has to be stored in any case, so it gains little from waiting for one.
const MANY_READERS: u8 = 10;

/// The new number of a gate that has not been placed.
const UNPLACED: u32 = u32::MAX;

/// What is known of a gate while the order is made.
#[derive(Clone, Copy)]
struct State {
    new_number: u32,
    /// How many outputs and unplaced gates read it.
    readers: u32,
    /// The XOR of the numbers of those gates. When one reader is left, this is its number, so no
    /// list of readers is needed. If that reader is an output it is 0, which counts as placed.
    readers_xor: u32,
}

struct Scheduler<'a> {
    old_gates: &'a [Gate],
    states: Vec<State>,
    new_gates: Vec<Gate>,
    /// The gate that is wanted, an operand that it waits for, one that this waits for, and so on.
    path: Vec<u32>,
    /// Gates that have just become the last reader of a value.
    last_readers: Vec<u32>,
}

impl<'a> Scheduler<'a> {
    /// At the start, only the constant and the inputs are placed.
    fn new(net: &'a Net) -> Scheduler<'a> {
        let unread = State {
            new_number: UNPLACED,
            readers: 0,
            readers_xor: 0,
        };
        let mut states = vec![unread; net.gates.len()];
        for (number, state) in (0..).zip(&mut states[..net.first_gate()]) {
            state.new_number = number;
        }
        for &output in &net.outputs {
            states[gate_of(output) as usize].readers += 1;
        }
        for (number, gate) in net.gates.iter().enumerate().rev() {
            if states[number].readers > 0 {
                for read in gate.operands() {
                    states[read].readers += 1;
                    states[read].readers_xor ^= number as u32;
                }
            }
        }
        let mut new_gates = Vec::with_capacity(net.gates.len());
        new_gates.resize(net.first_gate(), Gate::default());
        Scheduler {
            old_gates: &net.gates,
            states,
            new_gates,
            path: Vec::new(),
            last_readers: Vec::new(),
        }
    }

    /// The needed gates that have many readers or are among the `listed` ones, oldest first.
    fn gates_that_keep_their_order(&self, listed: &[Signal]) -> Vec<u32> {
        let mut least_readers = vec![MANY_READERS; self.states.len()];
        for &signal in listed {
            least_readers[gate_of(signal) as usize] = 1;
        }
        let gates = (0..).zip(&self.states).zip(least_readers);
        gates
            .filter(|((_, state), least)| state.readers >= u32::from(*least))
            .map(|((number, _), _)| number)
            .collect()
    }

    fn is_placed(&self, gate: u32) -> bool {
        self.states[gate as usize].new_number != UNPLACED
    }

    /// The oldest operand that is not placed. Taking that first leaves fewer values waiting.
    fn missing_operand(&self, gate: u32) -> Option<u32> {
        let reads = self.old_gates[gate as usize].reads;
        reads.into_iter().rfind(|&read| !self.is_placed(read))
    }

    /// Places a gate, after all that it needs.
    fn place_with_operands(&mut self, gate: u32) {
        self.path.push(gate);
        while let Some(&top) = self.path.last() {
            if self.is_placed(top) {
                self.path.pop();
            } else if let Some(operand) = self.missing_operand(top) {
                self.path.push(operand);
            } else {
                self.path.pop();
                self.place(top);
                self.place_last_readers();
            }
        }
    }

    /// Places those of the last readers that can run now. The others wait until they are wanted.
    fn place_last_readers(&mut self) {
        while let Some(gate) = self.last_readers.pop() {
            if !self.is_placed(gate) && self.missing_operand(gate).is_none() {
                self.place(gate);
            }
        }
    }

    /// Appends a gate whose operands are placed.
    #[inline(always)]
    fn place(&mut self, number: u32) {
        let gate = self.old_gates[number as usize];
        self.states[number as usize].new_number = self.new_gates.len() as u32;
        self.new_gates.push(Gate {
            reads: gate.reads.map(|read| self.states[read as usize].new_number),
            table: gate.table,
        });
        self.note_last_reader(number as usize);
        for read in gate.operands() {
            self.states[read].readers -= 1;
            self.states[read].readers_xor ^= number;
            self.note_last_reader(read);
        }
    }

    fn note_last_reader(&mut self, gate: usize) {
        let state = self.states[gate];
        if state.readers == 1 {
            self.last_readers.push(state.readers_xor);
        }
    }
}

impl Net {
    /// The needed gates, in a good order for machine code. No gate can be added to the result.
    pub fn scheduled(&self) -> Net {
        let mut scheduler = Scheduler::new(self);
        let in_order = scheduler.gates_that_keep_their_order(&self.in_order);
        let outputs = self.outputs.iter().map(|&output| gate_of(output));
        for gate in in_order.into_iter().chain(outputs) {
            scheduler.place_with_operands(gate);
        }
        Net {
            inputs: self.inputs,
            arity: self.arity,
            outputs: translated(&self.outputs, |gate| {
                signal_of(scheduler.states[gate].new_number)
            }),
            gates: scheduler.new_gates,
            in_order: Vec::new(),
            recent: Vec::new(),
        }
    }
}
