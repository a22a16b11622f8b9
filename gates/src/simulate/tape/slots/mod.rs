//! The slots of a tape, each of which holds a result from the gate that makes it to the last that
//! reads it.

mod rows;

pub use self::rows::{OutputSlot, SlotLayout};

/// Numbered slots, of which the last one freed is used first, as it is likely to be in the cache.
pub struct Slots {
    free: Vec<u32>,
    count: u32,
}

impl Slots {
    /// Slots of which the first so many are in use from the start.
    pub fn with_taken(count: usize) -> Slots {
        Slots {
            free: Vec::new(),
            count: count as u32,
        }
    }

    pub fn take(&mut self) -> u32 {
        self.free.pop().unwrap_or_else(|| {
            self.count += 1;
            self.count - 1
        })
    }

    pub fn release(&mut self, slot: u32) {
        self.free.push(slot);
    }

    /// How many have ever been in use at once.
    pub fn count(&self) -> usize {
        self.count as usize
    }
}
