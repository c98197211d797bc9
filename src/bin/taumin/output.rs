//! Where results go. No file is replaced until all of a command's output has been written.

use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use taumin::aut::OutputFile;
use taumin::for_command::{Compression, file_error};

use crate::input::is_standard;
use crate::process::{self, RemovalOnExit};
use crate::{Result, compression};

const BUFFER_BYTES: usize = 32 << 10;

/// A path that looks writable.
pub struct Destination<'a> {
    path: &'a Path,
    compression: Option<Compression>,
}

/// Output that is complete, but not yet in place.
#[must_use]
pub struct Written<'a> {
    path: &'a Path,
    file: Option<(OutputFile, RemovalOnExit)>,
    pub reader_has_left: bool,
}

impl<'a> Destination<'a> {
    pub fn standard() -> Self {
        Self { path: Path::new("-"), compression: None }
    }

    /// Finds out before the work, and not after it, that `path` cannot be written.
    pub fn new(path: &'a Path) -> Result<Self> {
        if path.to_string_lossy().ends_with(std::path::is_separator) {
            return Err(format!("{}: cannot create: this names a directory", path.display()).into());
        }
        let compression = path.extension().and_then(compression::of_extension);
        let destination = Self { path, compression };
        // Opening a pipe would wait for its reader, and closing it would send that away.
        if !is_stream(path) {
            destination.create()?;
        }
        Ok(destination)
    }

    /// Lets `write` write. A reader that has gone away is no error.
    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<Written<'a>> {
        let mut file = if is_standard(self.path) { None } else { Some(self.create()?) };
        let (name, stream): (_, &mut dyn Write) = match &mut file {
            Some((file, _)) => (self.path, file),
            None => (Path::new("standard output"), &mut io::stdout().lock()),
        };
        let mut watched = Watched { stream, failure: None };
        let outcome = compression::pack(self.compression, &mut watched, |output| {
            let mut buffered = BufWriter::with_capacity(BUFFER_BYTES, output);
            write(&mut buffered)?;
            Ok(buffered.flush()?)
        });
        let reader_has_left = watched.failure.is_some();
        match watched.failure {
            Some(cause) if cause.kind() == ErrorKind::BrokenPipe => {}
            Some(cause) => return Err(file_error(name, "write", &cause).into()),
            None => outcome?,
        }
        // A late error must come out before any of the command's files is put in place.
        if let Some((file, _)) = &mut file {
            file.close().map_err(|cause| file_error(name, "write", &cause))?;
        }
        Ok(Written { path: self.path, file, reader_has_left })
    }

    fn create(&self) -> Result<(OutputFile, RemovalOnExit)> {
        let create = || {
            let file = OutputFile::create(self.path)?;
            let removal = RemovalOnExit::new(file.temporary_path());
            Ok((file, removal))
        };
        // Ctrl-C must still end the wait for a pipe's reader.
        let created = if is_stream(self.path) { create() } else { process::uninterrupted(create) };
        created.map_err(|cause: io::Error| file_error(self.path, "create", &cause).into())
    }
}

impl Written<'_> {
    pub fn commit(self) -> Result<()> {
        if let Some((file, _removal)) = self.file {
            file.commit().map_err(|cause| file_error(self.path, "replace", &cause))?;
        }
        Ok(())
    }
}

/// Keeps a stream's first error, which the layers above would turn into their own.
struct Watched<'a> {
    stream: &'a mut dyn Write,
    failure: Option<io::Error>,
}

impl Watched<'_> {
    fn keep(&mut self, error: io::Error) -> io::Error {
        let kind = error.kind();
        if kind != ErrorKind::Interrupted {
            self.failure.get_or_insert(error);
        }
        kind.into()
    }
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.write(bytes).map_err(|error| self.keep(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush().map_err(|error| self.keep(error))
    }
}

/// Whether `path` is standard output, a device or a pipe.
pub fn is_stream(path: &Path) -> bool {
    is_standard(path) || OutputFile::is_stream(path)
}

/// Refuses to let the file of `option` replace one of the command's `others`.
pub fn keep_apart(option: &str, path: &Path, others: [&Path; 2]) -> Result<()> {
    let place = resolve(path);
    // Descriptors are written in turn, and replace nothing.
    let take_turns = |other| OutputFile::is_descriptor(path) && OutputFile::is_descriptor(other);
    if place.is_some()
        && others.into_iter().any(|other| resolve(other) == place && !take_turns(other))
    {
        let path = path.display();
        return Err(format!("{option} {path} would overwrite a system; choose another name").into());
    }
    Ok(())
}

/// The one name of the regular file that is at `path`, or will be.
fn resolve(path: &Path) -> Option<PathBuf> {
    if is_stream(path) {
        return None;
    }
    let in_real_directory = || {
        let path = std::path::absolute(path).ok()?;
        Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?))
    };
    let found = fs::canonicalize(path).ok().or_else(in_real_directory)?;
    // Here, names that differ only in case are as a rule one file.
    let ignores_case = cfg!(any(windows, target_vendor = "apple"));
    Some(if ignores_case { found.to_string_lossy().to_lowercase().into() } else { found })
}
