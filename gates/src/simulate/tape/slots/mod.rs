//! The slots of a tape, each of which holds a result from the gate that makes it to the last that
//! reads it.

mod rows;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use self::rows::{OutputSlot, SlotLayout};

/// Numbered slots. The lowest free one is used first, so those in use stay on few pages of memory.
pub struct Slots {
    free: BinaryHeap<Reverse<u32>>,
    count: u32,
}

impl Slots {
    /// Slots of which the first so many are in use from the start.
    pub fn with_taken(count: usize) -> Slots {
        Slots {
            free: BinaryHeap::new(),
            count: count as u32,
        }
    }

    pub fn take(&mut self) -> u32 {
        if let Some(Reverse(slot)) = self.free.pop() {
            return slot;
        }
        self.count += 1;
        self.count - 1
    }

    pub fn release(&mut self, slot: u32) {
        self.free.push(Reverse(slot));
    }

    /// How many have ever been in use at once.
    pub fn count(&self) -> usize {
        self.count as usize
    }
}
