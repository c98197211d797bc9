//! A file that appears whole or not at all.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::{descriptor, pipes};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes to a temporary file beside the destination, which [`commit`](Self::commit) renames and
/// dropping removes. Devices, pipes and open descriptors are written directly.
///
/// It is public for the `taumin` command only, and not a stable interface.
#[derive(Debug)]
pub struct OutputFile {
    /// Until it is closed.
    file: Option<File>,
    replacement: Option<Replacement>,
    stalls: Stalls,
}

#[derive(Debug)]
struct Replacement {
    temporary: PathBuf,
    destination: PathBuf,
}

/// What to do about a pipe that nobody reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stalls {
    Wait,
    /// Fail now and then with [`ErrorKind::Interrupted`].
    Interrupt,
}

impl OutputFile {
    /// Leaves what is at `path` as it is.
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::create_with(path, Stalls::Wait)
    }

    pub(super) fn create_with(path: &Path, stalls: Stalls) -> io::Result<Self> {
        let direct = |file| Self { file: Some(file), replacement: None, stalls };
        if descriptor::is_windows_device(path) {
            return OpenOptions::new().write(true).open(path).map(direct);
        }
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            other => Some(other?),
        };
        let destination = follow_links(path)?;
        let is_descriptor = descriptor::is_named_by(&destination);
        if is_descriptor && let Some(file) = descriptor::duplicate(&destination)? {
            return Ok(direct(file));
        }
        let is_special = existing.as_ref().is_some_and(|existing| !existing.is_file());
        // A process that holds the file open would not see a replacement.
        if is_special || is_descriptor {
            let mut options = OpenOptions::new();
            options.write(true).append(!is_special);
            return Ok(direct(match stalls {
                Stalls::Wait => options.open(path)?,
                Stalls::Interrupt => pipes::open(&mut options, path)?,
            }));
        }
        if existing.is_some() {
            // Renaming would get round the file's own write protection.
            OpenOptions::new().write(true).open(&destination)?;
        }
        let (file, temporary) = create_beside(&destination)?;
        if let Some(existing) = existing {
            copy_access(&existing, &file);
        }
        let replacement = Some(Replacement { temporary, destination });
        Ok(Self { file: Some(file), replacement, stalls })
    }

    /// Whether `path` is a device or a pipe.
    pub fn is_stream(path: &Path) -> bool {
        descriptor::is_windows_device(path)
            || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
    }

    /// Whether `path` leads to an open descriptor, as `/dev/stdout` does.
    pub fn is_descriptor(path: &Path) -> bool {
        follow_links(path).is_ok_and(|destination| descriptor::is_named_by(&destination))
    }

    /// The file to remove if the process ends without dropping this.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.replacement.as_ref().map(|replacement| &*replacement.temporary)
    }

    /// Ends the writing, and reports the errors that the system has held back. What is to replace a
    /// file is first forced to the disk; a new file puts nothing at risk, and is spared the wait.
    pub fn close(&mut self) -> io::Result<()> {
        let Some(file) = self.file.take() else { return Ok(()) };
        if self.replacement.as_ref().is_some_and(|replacement| replacement.destination.exists()) {
            file.sync_all().or_else(|cause| match cause.kind() {
                ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
                _ => Err(cause),
            })?;
        }
        descriptor::close(file)
    }

    /// Puts what was written in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.close()?;
        if let Some(Replacement { temporary, destination }) = &self.replacement {
            fs::rename(temporary, destination)?;
        }
        self.replacement = None;
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let file = self.file.as_ref().ok_or(ErrorKind::InvalidInput)?;
        let waits = self.stalls == Stalls::Wait;
        loop {
            match pipes::write(file, bytes) {
                Err(cause) if waits && cause.kind() == ErrorKind::Interrupted => {}
                other => return other,
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some(temporary) = self.temporary_path() {
            let _ = fs::remove_file(temporary);
        }
    }
}

/// Where `path` leads, even if nothing is there yet. The name of a descriptor is not followed.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = join(Path::new(""), path)?;
    for _ in 0..MAX_LINKS {
        if !path.is_symlink() || descriptor::is_named_by(&path) {
            break;
        }
        path = sibling(&path, &fs::read_link(&path)?)?;
    }
    Ok(path)
}

fn create_beside(destination: &Path) -> io::Result<(File, PathBuf)> {
    static SERIAL: AtomicU32 = AtomicU32::new(0);
    loop {
        let mut name = *b".taumin-00000000-00000000.tmp";
        write!(&mut name[8..], "{:08x}-{:08x}", std::process::id(), SERIAL.fetch_add(1, Relaxed))?;
        let name = OsStr::new(str::from_utf8(&name).expect("the name is ASCII"));
        let path = sibling(destination, Path::new(name))?;
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            other => return Ok((other?, path)),
        }
    }
}

/// As far as the file system and the user's rights allow.
fn copy_access(from: &Metadata, to: &File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(to, None, Some(from.gid()));
        let _ = fchown(to, Some(from.uid()), None);
    }
    let _ = to.set_permissions(from.permissions());
}

fn sibling(path: &Path, name: &Path) -> io::Result<PathBuf> {
    join(path.parent().unwrap_or(Path::new("")), name)
}

/// `Path::join`, but fallible.
fn join(directory: &Path, name: &Path) -> io::Result<PathBuf> {
    let mut path = PathBuf::new();
    path.try_reserve(directory.as_os_str().len() + 1 + name.as_os_str().len())?;
    path.push(directory);
    path.push(name);
    Ok(path)
}
