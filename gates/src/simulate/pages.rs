//! Memory straight from the system, for what is read at random and often.

use std::io;

use memmap2::MmapMut;

/// The size of a huge page, on the systems that matter here.
const HUGE: usize = 2 << 20;

/// At least so many bytes of zeros. Unless they are few, the system is asked for huge pages, which
/// need fewer translations of addresses and spread evenly over the cache.
pub(super) fn zeroed(bytes: usize) -> io::Result<MmapMut> {
    if bytes < HUGE / 8 {
        return MmapMut::map_anon(bytes);
    }
    let map = MmapMut::map_anon(bytes.checked_next_multiple_of(HUGE).unwrap_or(bytes))?;
    // Without huge pages the simulation is slower and no less right.
    #[cfg(target_os = "linux")]
    let _ = map.advise(memmap2::Advice::HugePage);
    Ok(map)
}

/// The bytes of a mapping as words. Its length must be a whole number of them.
pub(super) fn words(map: &mut MmapMut) -> &mut [u64] {
    bytemuck::cast_slice_mut(map)
}
