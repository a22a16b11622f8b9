//! Moves gates into their readers, wherever the reader then still has at most three operands.
//!
//! A gate that has moved into all its readers is no longer needed, and the tape gets shorter.

use super::Net;
use super::gate::{Gate, Signal, add_operand, compose, gate_of, sign, signal_of, table_of};

/// What it is worth to move a gate into one reader, by the number of its readers. The last entry is
/// for that many or more. A gate goes away only if it moves into all of them, so the worth is about 64
/// divided by the square of their number.
const WORTH_OF_MOVE: [u8; 9] = [0, 64, 16, 7, 4, 2, 1, 1, 1];

/// A choice among three operands, with one bit for each.
type OperandSet = u32;

fn contains(set: OperandSet, operand: usize) -> bool {
    set >> operand & 1 == 1
}

impl Net {
    /// The same outputs from fewer gates. With `copying`, a gate may move into several readers,
    /// which pays where a third operand costs nothing.
    pub fn packed(&self, copying: bool) -> Net {
        self.rebuilt(|net, gate, signals, readers| {
            let worths = [0, 1, 2].map(|at| {
                let readers = readers[gate.reads[at] as usize] as usize;
                let is_gate = gate_of(signals[at]) as usize >= net.first_gate();
                if is_gate && (copying || readers == 1) {
                    WORTH_OF_MOVE[readers.min(WORTH_OF_MOVE.len() - 1)]
                } else {
                    0
                }
            });
            match net.best_merge(gate.table, signals, worths) {
                Some(merged) => net.add_gate(merged),
                None => net.function(gate.table, signals),
            }
        })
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
