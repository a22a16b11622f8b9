//! How much more memory this process may really take.

use sysinfo::{CGroupLimits, MemoryRefreshKind, ProcessRefreshKind, ProcessesToUpdate, System};

/// What estimates leave out, in bytes: buffers of lines, the families, and the simulator's plan.
const RESERVE: u64 = 32_000_000;

/// The work may take so many tenths of the room, as its estimates are not exact.
const USABLE_TENTHS: u64 = 9;

/// A thread's address space: its stack, and the 64 MiB that glibc sets aside for its heap.
const THREAD_BYTES: u64 = 66 << 20;

/// The bytes that estimates may add up to. That is `wanted` if it is given, but never more than the
/// address space holds.
pub(crate) fn limit(wanted: Option<u64>) -> u64 {
    let usable = |room: u64| (room / 10 * USABLE_TENTHS).saturating_sub(RESERVE);
    let physical = wanted.or_else(|| physical_room().map(usable));
    let limits = physical.into_iter().chain(address_room().map(usable));
    limits.min().unwrap_or(u64::MAX)
}

/// The threads that take at most a quarter of the address space, if that is limited.
pub(crate) fn room_for_threads() -> Option<usize> {
    address_room().map(|room| (room / 4 / THREAD_BYTES) as usize)
}

/// The machine's available memory, or what the control groups of this process have left if that is
/// less. `None` on a system that does not tell.
fn physical_room() -> Option<u64> {
    let mut system = System::new().ok()?;
    let pid = sysinfo::get_current_pid().ok()?;
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let this_process = ProcessesToUpdate::Some(&[pid]);
    let no_details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(this_process, false, no_details);
    let group = system
        .process(pid)
        .and_then(|process| process.cgroup_limits());
    let machine = (system.total_memory() > 0).then(|| system.available_memory());
    machine
        .into_iter()
        .chain(group.as_ref().map(room_in_group))
        .min()
}

/// Cached files count as free, since the kernel drops them when it must. The group's own
/// `free_memory` counts them as used.
fn room_in_group(group: &CGroupLimits) -> u64 {
    group.total_memory.saturating_sub(group.rss)
}

/// What `ulimit -v` and `ulimit -d` leave, if either is set.
#[cfg(unix)]
fn address_room() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let room = |resource, key| {
        let limit = getrlimit(resource).current?;
        Some(limit.saturating_sub(used_bytes(key).unwrap_or(0)))
    };
    let rooms = [
        room(Resource::As, "VmSize:"),
        room(Resource::Data, "VmData:"),
    ];
    rooms.into_iter().flatten().min()
}

#[cfg(not(unix))]
fn address_room() -> Option<u64> {
    None
}

/// What the process has used of one of those limits, from a line of Linux such as `VmData: 1024 kB`.
#[cfg(unix)]
fn used_bytes(key: &str) -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let figure = status.lines().find_map(|line| line.strip_prefix(key))?;
    let kibibytes: u64 = figure.strip_suffix("kB")?.trim().parse().ok()?;
    kibibytes.checked_mul(1024)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cached_files_leave_room_in_a_control_group() {
        let full_of_cache = CGroupLimits {
            total_memory: 5000,
            free_memory: 10,
            rss: 1000,
            ..CGroupLimits::default()
        };
        assert_eq!(room_in_group(&full_of_cache), 4000);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn the_room_is_within_the_memory_that_linux_reports() {
        let report = std::fs::read_to_string("/proc/meminfo").unwrap();
        let mut words = report.split_whitespace();
        assert_eq!(words.next(), Some("MemTotal:"));
        let total = 1024 * words.next().unwrap().parse::<u64>().unwrap();
        assert!((1..=total).contains(&physical_room().unwrap()));
        assert!(used_bytes("VmData:").unwrap() > 0);
    }
}
