//! The processor time that Linux's control groups allow, as in a container.
//!
//! The standard library reads it too, but with allocations that could abort. All text here is on
//! the stack.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;

const PATH_BYTES: usize = libc::PATH_MAX as usize;

/// How many cores this process may keep busy, if there is a limit.
pub(super) fn cores() -> Option<usize> {
    let mut text = [0; 2 * PATH_BYTES];
    cores_under("/sys/fs/cgroup", read(&["/proc/self/cgroup"], &mut text)?)
}

/// Each line of `memberships` is `ID:CONTROLLERS:GROUP`, without controllers in version 2.
fn cores_under(root: &str, memberships: &str) -> Option<usize> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        // A group's ancestors limit it too, and a container may see only the topmost.
        let groups = group.match_indices('/').map(|(end, _)| &group[..end]).chain([group]);
        if controllers.is_empty() {
            groups.filter_map(|group| version_2(root, group)).min()
        } else if controllers.split(',').any(|controller| controller == "cpu") {
            let in_mount =
                |mount| groups.clone().filter_map(|group| version_1(root, mount, group)).min();
            in_mount("cpu").or_else(|| in_mount(controllers))
        } else {
            None
        }
    };
    memberships.lines().filter_map(limit).min()
}

fn version_2(root: &str, group: &str) -> Option<usize> {
    let mut text = [0; 64];
    let (quota, period) = read(&[root, group, "/cpu.max"], &mut text)?.split_once(' ')?;
    whole_cores(quota, period)
}

fn version_1(root: &str, mount: &str, group: &str) -> Option<usize> {
    let (mut quota, mut period) = ([0; 32], [0; 32]);
    whole_cores(
        read(&[root, "/", mount, group, "/cpu.cfs_quota_us"], &mut quota)?,
        read(&[root, "/", mount, group, "/cpu.cfs_period_us"], &mut period)?,
    )
}

/// A quota of `max` or -1 is none.
fn whole_cores(quota: &str, period: &str) -> Option<usize> {
    Some(quota.parse::<usize>().ok()?.checked_div(period.parse().ok()?)?.max(1))
}

/// The trimmed text of the file whose path has these parts, if it fits in `room`.
#[allow(unsafe_code)]
fn read<'a>(parts: &[&str], room: &'a mut [u8]) -> Option<&'a str> {
    let mut path = [0; PATH_BYTES];
    let mut rest = &mut path[..PATH_BYTES - 1];
    parts.iter().try_for_each(|part| rest.write_all(part.as_bytes())).ok()?;
    // SAFETY: the path ends with a NUL, and the new descriptor has no other owner.
    let mut file = unsafe {
        let descriptor = libc::open(path.as_ptr().cast(), libc::O_RDONLY | libc::O_CLOEXEC);
        (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?
    };
    // The kernel hands over each of these files in one piece.
    let length = file.read(room).ok().filter(|&length| length < room.len())?;
    str::from_utf8(&room[..length]).ok().map(str::trim_ascii)
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn the_tightest_limit_counts() {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in [
            ("pod/cpu.max", "350000 100000\n"),
            ("pod/free/cpu.max", "max 100000\n"),
            ("pod/wide/cpu.max", "800000 100000\n"),
            ("pod/a:b/cpu.max", "20000 100000\n"),
            ("broken/cpu.max", "100000 0\n"),
            ("cpu,cpuacct/cpu.cfs_quota_us", "200000\n"),
            ("cpu,cpuacct/cpu.cfs_period_us", "100000\n"),
            ("cpu/free/cpu.cfs_quota_us", "-1\n"),
            ("cpu/free/cpu.cfs_period_us", "100000\n"),
        ] {
            let path = root.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        for (memberships, cores) in [
            ("0::/", None),
            ("0::/broken", None),
            ("0::/pod/free", Some(3)),
            ("0::/pod/wide", Some(3)),
            ("0::/pod/a:b", Some(1)),
            ("5:cpuset:/pod\n4:cpu,cpuacct:/docker/unseen\n0::/", Some(2)),
            ("4:cpu:/free", None),
            (&format!("0::/pod/{}", "x".repeat(5000)), Some(3)),
        ] {
            assert_eq!(super::cores_under(root.path().to_str().unwrap(), memberships), cores);
        }
    }
}
