//! How much memory there is to be had.
//!
//! Linux grants more than it has, and then kills the process. So work that can outgrow any machine
//! has to stop by itself.

use std::fs;
use std::path::Path;

/// Most of what the machine and the container can spare, in bytes, if the system says.
pub fn available() -> Option<usize> {
    let machine = fs::read_to_string("/proc/meminfo").ok()?;
    let bytes = |key| {
        let kibibytes = machine.split_once(key)?.1.split_whitespace().next()?;
        Some(kibibytes.parse::<u64>().ok()? << 10)
    };
    let spare = bytes("MemAvailable:")? + bytes("SwapFree:").unwrap_or(0);
    let least = group_limits().into_iter().fold(spare, u64::min);
    usize::try_from(least / 8 * 7).ok()
}

/// The limits of the process's control group and of those around it, in either version.
fn group_limits() -> Vec<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let mut limits = Vec::new();
    for line in groups.lines() {
        let (root, file, group) = match line.splitn(3, ':').collect::<Vec<_>>()[..] {
            [_, "", group] => ("/sys/fs/cgroup", "memory.max", group),
            [_, "memory", group] => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes", group),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let text = fs::read_to_string(Path::new(root).join(group).join(file));
            limits.extend(text.ok().and_then(|text| text.trim().parse::<u64>().ok()));
        }
    }
    limits
}
