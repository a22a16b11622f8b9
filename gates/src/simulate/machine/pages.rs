//! Memory straight from the system, for what is read at random and often.

use std::io;
use std::sync::Mutex;

use memmap2::MmapMut;

/// The bytes of a word, which holds one wire in 64 lanes.
pub const WORD_BYTES: usize = size_of::<u64>();

/// The bytes of a huge page on x86-64.
const HUGE_PAGE: usize = 2 << 20;

/// A smaller mapping gets ordinary pages, since it would leave nearly all of a huge one unused.
const LEAST_FOR_HUGE_PAGES: usize = HUGE_PAGE / 8;

/// At least so many bytes of zeros. Unless they are few, the system is asked for huge pages, which
/// need fewer translations of addresses and spread evenly over the cache.
pub fn zeroed(bytes: usize) -> io::Result<MmapMut> {
    if bytes < LEAST_FOR_HUGE_PAGES {
        return MmapMut::map_anon(bytes);
    }
    let map = MmapMut::map_anon(bytes.checked_next_multiple_of(HUGE_PAGE).unwrap_or(bytes))?;
    // Without huge pages the simulation is slower and no less right.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(map)
}

/// The bytes of a mapping as words. Its length must be a whole number of them.
pub fn words(map: &mut MmapMut) -> &mut [u64] {
    bytemuck::cast_slice_mut(map)
}

/// Working memory that no batch is using at the moment, kept for the next batch.
pub struct IdleMemory<T>(Mutex<Vec<T>>);

impl<T> Default for IdleMemory<T> {
    fn default() -> Self {
        IdleMemory(Mutex::default())
    }
}

impl<T> IdleMemory<T> {
    /// Memory that an earlier batch has left, or else what `allocate` gives.
    pub fn take_or(&self, allocate: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        let idle = self.0.lock().ok().and_then(|mut idle| idle.pop());
        idle.map_or_else(allocate, Ok)
    }

    pub fn put(&self, memory: T) {
        if let Ok(mut idle) = self.0.lock() {
            idle.push(memory);
        }
    }
}
