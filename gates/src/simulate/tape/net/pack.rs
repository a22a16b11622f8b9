//! Moves gates into their readers, wherever the reader then still has at most three operands.
//!
//! A gate that has moved into all its readers is no longer needed, and the tape gets shorter.

use super::gate::{
    Gate, Signal, ZERO, add_operand, compose, depends_on, gate_of, sign, signal_of, table_of,
};
use super::{Arity, Net, translated};

/// What it is worth to move a gate into one reader, by the number of its readers. A gate goes away only
/// if it moves into all of them. With more than two that seldom happens, and each copy takes up an
/// operand that a better move could have had.
fn worth_of_move(readers: u32) -> u8 {
    match readers {
        1 => 4,
        2 => 1,
        _ => 0,
    }
}

/// A choice among three operands, with one bit for each.
type OperandSet = u32;

fn contains(set: OperandSet, operand: usize) -> bool {
    set >> operand & 1 == 1
}

impl Net {
    /// The same outputs from fewer gates, of up to three operands.
    pub fn packed(&self) -> Net {
        let readers = self.readers();
        let mut net = Net::new(self.inputs, Arity::Three);
        // For each old gate, its signal in the new network.
        let mut images: Vec<Signal> = (0..self.first_gate() as u32).map(signal_of).collect();
        images.resize(self.gates.len(), ZERO);
        for (number, gate) in self.gates.iter().enumerate().skip(self.first_gate()) {
            if readers[number] > 0 {
                let signals = gate.reads.map(|read| images[read as usize]);
                let their_readers = gate.reads.map(|read| readers[read as usize]);
                images[number] = net.add_packed(gate.table, signals, their_readers);
            }
        }
        net.outputs = translated(&self.outputs, |gate| images[gate]);
        net.in_order = translated(&self.in_order, |gate| images[gate]);
        net
    }

    /// The signal of a function, into which some of its operands have moved. Those have so many
    /// `readers`.
    #[inline(always)]
    fn add_packed(&mut self, table: u8, signals: [Signal; 3], readers: [u32; 3]) -> Signal {
        let worths = [0, 1, 2].map(|at| {
            if self.is_gate(gate_of(signals[at])) {
                worth_of_move(readers[at])
            } else {
                0
            }
        });
        match self.best_merge(table, signals, worths) {
            Some(merged) => self.add_gate(merged),
            None => self.function(table, signals),
        }
    }

    /// Whether this number is neither the constant's nor an input's.
    fn is_gate(&self, number: u32) -> bool {
        number as usize >= self.first_gate()
    }

    /// A function of the gates `high` and `low` in terms of what they read, if it then still has at
    /// most two operands. For example, x ∧ (x ⊕ y) is x ∧ ¬y, and (x ∧ y) ∧ (¬x ∧ z) is 0.
    #[inline(never)]
    pub(super) fn simpler_gate(&self, table: u8, high: u32, low: u32) -> Option<Gate> {
        const HIGH: OperandSet = 0b01;
        const BOTH: OperandSet = 0b11;
        let reads_low = self.gates[high as usize].reads.contains(&low);
        let moved = if reads_low { HIGH } else { BOTH };
        let merged = self.merge(table, [signal_of(high), signal_of(low), ZERO], moved)?;
        let ignores_one = (0..3).any(|at| !depends_on(merged.table, at));
        ignores_one.then_some(merged)
    }

    /// Of the ways to move some operands into a function, the possible one that is worth most.
    #[inline(always)]
    fn best_merge(&self, table: u8, signals: [Signal; 3], worths: [u8; 3]) -> Option<Gate> {
        let movable = (0..3).fold(0, |set, at| set | OperandSet::from(worths[at] > 0) << at);
        let mut best = None;
        let mut best_worth = 0;
        let mut moved = movable;
        while moved != 0 {
            let worth = (0..3)
                .map(|at| worths[at] * u8::from(contains(moved, at)))
                .sum();
            if worth > best_worth
                && let Some(merged) = self.merge(table, signals, moved)
            {
                best = Some(merged);
                best_worth = worth;
            }
            // This steps down through all subsets of `movable`.
            moved = (moved - 1) & movable;
        }
        best
    }

    /// A function of `signals` as a gate that reads, in place of the `moved` ones, what those read.
    /// None if that takes more than three operands.
    #[inline(always)]
    fn merge(&self, table: u8, signals: [Signal; 3], moved: OperandSet) -> Option<Gate> {
        let moved_gate =
            |at: usize| contains(moved, at).then(|| &self.gates[gate_of(signals[at]) as usize]);
        let mut reads = [0; 3];
        for (at, &signal) in signals.iter().enumerate() {
            for read in moved_gate(at).map_or([gate_of(signal), 0, 0], |gate| gate.reads) {
                add_operand(&mut reads, read)?;
            }
        }
        let operands = [0, 1, 2].map(|at| match moved_gate(at) {
            Some(gate) => {
                let its_operands = gate.reads.map(|read| table_of(signal_of(read), &reads));
                compose(gate.table, its_operands) ^ sign(signals[at])
            }
            None => table_of(signals[at], &reads),
        });
        Some(Gate {
            reads,
            table: compose(table, operands),
        })
    }
}
