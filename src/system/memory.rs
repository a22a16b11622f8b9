//! How much more memory this process may really take.
//!
//! The figures come from a few small files of Linux. Where there are none, a fixed amount is assumed.

use std::fs;
use std::path::Path;

use crate::limits;

/// What estimates leave out, in bytes: buffers of lines, the families, and the simulator's plan.
const RESERVE: u64 = 32_000_000;

/// A thread's address space: its stack, and the 64 MiB that glibc sets aside for its heap.
const THREAD_BYTES: u64 = 66 << 20;

/// The bytes that estimates may add up to. That is `wanted` if it is given, but never more than the
/// address space holds.
pub(crate) fn limit(wanted: Option<u64>) -> u64 {
    let usable = |room: u64| (room / 10 * 9).saturating_sub(RESERVE);
    let physical = || physical_room(Path::new("/")).map_or(limits::ASSUMED_MEMORY, usable);
    let limit = wanted.unwrap_or_else(physical);
    address_room().map_or(limit, |room| limit.min(usable(room)))
}

/// The threads that take at most a quarter of the address space, if that is limited.
pub(crate) fn room_for_threads() -> Option<usize> {
    address_room().map(|room| (room / 4 / THREAD_BYTES) as usize)
}

/// The number after a key, in a file of lines such as `MemAvailable: 1024 kB` or `anon 4096`.
fn entry(file: impl AsRef<Path>, key: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    let mut lines = text.lines().map(str::split_whitespace);
    let mut rest = lines.find_map(|mut line| (line.next() == Some(key)).then_some(line))?;
    let number: u64 = rest.next()?.parse().ok()?;
    number.checked_mul(if rest.next() == Some("kB") { 1024 } else { 1 })
}

/// What `ulimit -v` and `ulimit -d` leave, if either is set.
#[cfg(unix)]
fn address_room() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    let room = |(resource, key)| {
        let limit = getrlimit(resource).current?;
        Some(limit.saturating_sub(entry("/proc/self/status", key).unwrap_or(0)))
    };
    let limits = [(Resource::As, "VmSize:"), (Resource::Data, "VmData:")];
    limits.into_iter().filter_map(room).min()
}

#[cfg(not(unix))]
fn address_room() -> Option<u64> {
    None
}

/// The least of the machine's free memory and of what each control group around the process has
/// left. Cached files count as free, since the kernel drops them when it must.
fn physical_room(root: &Path) -> Option<u64> {
    let mut rooms = Vec::from_iter(entry(root.join("proc/meminfo"), "MemAvailable:"));
    let groups = fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or_default();
    for line in groups.lines() {
        let (mount, group, [limit, used], prefix) = match line.splitn(3, ':').collect::<Vec<_>>()[..]
        {
            [_, "", group] => ("", group, ["max", "current"], ""),
            [_, "memory", group] => (
                "memory",
                group,
                ["limit_in_bytes", "usage_in_bytes"],
                "total_",
            ),
            _ => continue,
        };
        let room = |group: &Path| {
            let file = |name| {
                root.join("sys/fs/cgroup")
                    .join(mount)
                    .join(group)
                    .join(format!("memory.{name}"))
            };
            let number = |name| {
                fs::read_to_string(file(name))
                    .ok()?
                    .trim()
                    .parse::<u64>()
                    .ok()
            };
            let cached = |kind| entry(file("stat"), &format!("{prefix}{kind}_file")).unwrap_or(0);
            let used = number(used)?.saturating_sub(cached("active") + cached("inactive"));
            Some(number(limit)?.saturating_sub(used))
        };
        rooms.extend(
            Path::new(group.trim_start_matches('/'))
                .ancestors()
                .filter_map(room),
        );
    }
    rooms.into_iter().min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_of_machine_and_control_groups_counts() {
        let root = tempfile::tempdir().unwrap();
        let room_with = |files: &[(&str, &str)]| {
            for (name, text) in files {
                let path = root.path().join(name.replace('~', "sys/fs/cgroup"));
                fs::create_dir_all(path.parent().unwrap()).unwrap();
                fs::write(path, text).unwrap();
            }
            physical_room(root.path())
        };
        assert_eq!(room_with(&[]), None);
        let machine = [("proc/meminfo", "MemFree:  1 kB\nMemAvailable:   9 kB\n")];
        assert_eq!(room_with(&machine), Some(9216));
        let version_2 = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("~/job/step/memory.max", "max\n"),
            ("~/job/step/memory.current", "100\n"),
            ("~/job/memory.max", "5000\n"),
            ("~/job/memory.current", "1500\n"),
            (
                "~/job/memory.stat",
                "anon 1000\ninactive_file 300\nactive_file 200\n",
            ),
        ];
        assert_eq!(room_with(&version_2), Some(4000));
        // A container sees its own group at the top of the mount.
        let version_1 = [
            ("proc/self/cgroup", "5:cpu:/\n4:memory:/docker/1\n0::/\n"),
            ("~/memory/memory.limit_in_bytes", "3000\n"),
            ("~/memory/memory.usage_in_bytes", "1000\n"),
            ("~/memory/memory.stat", "total_inactive_file 400\n"),
        ];
        assert_eq!(room_with(&version_1), Some(2400));
    }
}
