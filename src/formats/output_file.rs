//! A file that appears whole or not at all.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes to a temporary file beside the destination, which [`commit`](Self::commit) renames and
/// dropping removes. Devices and pipes are written directly.
///
/// It is public for the `taumin` command only, and not a stable interface.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    replacement: Option<Replacement>,
}

#[derive(Debug)]
struct Replacement {
    temporary: PathBuf,
    destination: PathBuf,
}

impl OutputFile {
    /// Leaves what is at `path` as it is.
    pub fn create(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            other => Some(other?),
        };
        let is_special = existing.as_ref().is_some_and(|existing| !existing.is_file());
        let destination = if is_special { None } else { follow_links(path)? };
        let Some(destination) = destination else {
            let file = OpenOptions::new().write(true).append(!is_special).open(path)?;
            return Ok(Self { file, replacement: None });
        };
        if existing.is_some() {
            // Renaming would get round the file's own write protection.
            OpenOptions::new().write(true).open(&destination)?;
        }
        let (file, temporary) = create_beside(&destination)?;
        if let Some(existing) = existing {
            copy_access(&existing, &file);
        }
        Ok(Self { file, replacement: Some(Replacement { temporary, destination }) })
    }

    /// The file to remove if the process ends without dropping this.
    pub fn temporary_path(&self) -> Option<&Path> {
        self.replacement.as_ref().map(|replacement| &*replacement.temporary)
    }

    /// Puts what was written in place.
    pub fn commit(mut self) -> io::Result<()> {
        if let Some(Replacement { temporary, destination }) = &self.replacement {
            fs::rename(temporary, destination)?;
        }
        self.replacement = None;
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if let Some(temporary) = self.temporary_path() {
            let _ = fs::remove_file(temporary);
        }
    }
}

/// Where `path` leads, even if nothing is there yet. `None` stands for a file that is open
/// already, as `/dev/stdout` is: whoever holds it would not see a replacement.
fn follow_links(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = join(Path::new(""), path)?;
    for _ in 0..MAX_LINKS {
        if path.starts_with("/proc") || path.starts_with("/dev/fd") {
            return Ok(None);
        } else if !path.is_symlink() {
            break;
        }
        path = sibling(&path, &fs::read_link(&path)?)?;
    }
    Ok(Some(path))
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
