//! What the standard library does not do with file descriptors.

use std::path::{self, Component, Path, Prefix};

pub(super) use platform::{close, duplicate, is_named_by};

/// Whether `path` is a device or a pipe of Windows, as `NUL` and `\\.\pipe\a` are. Asking for their
/// metadata would fail, or use up the pipe's connection.
pub(super) fn is_windows_device(path: &Path) -> bool {
    cfg!(windows)
        && path::absolute(path).is_ok_and(|path| match path.components().next() {
            // A drive may be named in this way too.
            Some(Component::Prefix(prefix)) => matches!(prefix.kind(),
                Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":")),
            _ => false,
        })
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod platform {
    use std::fs::{self, File, Metadata};
    use std::io;
    use std::os::fd::{FromRawFd, IntoRawFd, RawFd};
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    /// Whether `path` is a descriptor of some process, as `/dev/fd/1` and `/proc/7/fd/1` are.
    pub fn is_named_by(path: &Path) -> bool {
        let Some(directory) = number(path).and(path.parent()) else { return false };
        let directory = if directory.as_os_str().is_empty() { Path::new(".") } else { directory };
        let Ok(found) = fs::metadata(directory) else { return false };
        match fs::metadata("/proc/self/fd") {
            // No other file of that file system has a number for its name.
            Ok(own) => own.dev() == found.dev(),
            Err(_) => fs::metadata("/dev/fd").is_ok_and(|own| is_same(&own, &found)),
        }
    }

    /// A copy of the descriptor that `path` [names](is_named_by), unless only another process has
    /// it. It shares its position with the original, which opening `path` anew would not.
    pub fn duplicate(path: &Path) -> io::Result<Option<File>> {
        let wanted = fs::metadata(path)?;
        let Some(number) = number(path) else { return Ok(None) };
        // SAFETY: the calls touch no memory, and the new descriptor has no other owner.
        let (file, flags) = unsafe {
            match libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 3) {
                -1 => {
                    let cause = io::Error::last_os_error();
                    let is_closed = cause.raw_os_error() == Some(libc::EBADF);
                    return if is_closed { Ok(None) } else { Err(cause) };
                }
                copy => (File::from_raw_fd(copy), libc::fcntl(copy, libc::F_GETFL)),
            }
        };
        if !is_same(&file.metadata()?, &wanted) {
            return Ok(None);
        } else if flags & libc::O_ACCMODE == libc::O_RDONLY {
            return Err(io::Error::from_raw_os_error(libc::EBADF));
        }
        Ok(Some(file))
    }

    /// Dropping a file ignores the error, and a network file system may report a full disk only now.
    pub fn close(file: File) -> io::Result<()> {
        // SAFETY: the file gives its descriptor up.
        match unsafe { libc::close(file.into_raw_fd()) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    fn is_same(one: &Metadata, other: &Metadata) -> bool {
        (one.dev(), one.ino()) == (other.dev(), other.ino())
    }

    fn number(path: &Path) -> Option<RawFd> {
        path.file_name()?.to_str()?.parse().ok()
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn is_named_by(_: &Path) -> bool {
        false
    }

    pub fn duplicate(_: &Path) -> io::Result<Option<File>> {
        Ok(None)
    }

    pub fn close(_: File) -> io::Result<()> {
        Ok(())
    }
}
