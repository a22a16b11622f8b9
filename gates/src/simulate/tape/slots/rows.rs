//! Moves rows of inputs into the slots of a tape, and rows of outputs out of them.

use crate::model::table::{LANES, in_all_lanes, read_columns, row_words, write_columns};
use crate::simulate::machine::InstructionSet;
use crate::simulate::tape::net::gate::{Signal, is_negated};

/// Where an output is when the tape has run.
#[derive(Clone, Copy)]
pub struct OutputSlot {
    slot: usize,
    negated: bool,
}

impl OutputSlot {
    /// For a signal whose gate ends up in this slot.
    pub fn new(signal: Signal, slot: u32) -> OutputSlot {
        OutputSlot {
            slot: slot as usize,
            negated: is_negated(signal),
        }
    }

    /// The output in 64 lanes, for which `word` reads a slot.
    #[inline(always)]
    pub fn value(self, word: impl FnOnce(usize) -> u64) -> u64 {
        word(self.slot) ^ in_all_lanes(self.negated)
    }
}

/// The arrangement of a tape's memory. It is a series of *blocks*, each with its own lanes. A block is
/// a series of *slots*, each with one wire in all those lanes. Slot 0 holds zeros, and the inputs
/// start in the slots after it.
#[derive(Clone, Copy)]
pub struct SlotLayout {
    pub slot_words: usize,
    pub block_words: usize,
}

impl SlotLayout {
    /// The word of slot 0 that belongs to a group of 64 rows.
    fn start_of(self, group: usize) -> usize {
        group / self.slot_words * self.block_words + group % self.slot_words
    }

    /// Puts rows of `width` inputs into their slots.
    pub fn read_inputs(
        self,
        instructions: InstructionSet,
        rows: &[u64],
        width: usize,
        memory: &mut [u64],
    ) {
        let groups = rows.chunks(LANES * row_words(width));
        instructions.run(
            #[inline(always)]
            || {
                for (group, rows) in groups.enumerate() {
                    let first = self.start_of(group) + self.slot_words;
                    read_columns(rows, width, |input, lanes| {
                        memory[first + input * self.slot_words] = lanes
                    });
                }
            },
        );
    }

    /// Fills rows from the slots of the outputs.
    pub fn write_outputs(
        self,
        instructions: InstructionSet,
        rows: &mut [u64],
        outputs: &[OutputSlot],
        memory: &[u64],
    ) {
        let groups = rows.chunks_mut(LANES * row_words(outputs.len()));
        instructions.run(
            #[inline(always)]
            || {
                for (group, rows) in groups.enumerate() {
                    let first = self.start_of(group);
                    write_columns(rows, outputs.len(), |output| {
                        outputs[output].value(|slot| memory[first + slot * self.slot_words])
                    });
                }
            },
        );
    }
}
