//! Lines of an ordinary file, left for the thread that parses them to read.
//!
//! Text that one core reads and another parses has to cross between their caches, which can cost
//! all that the second core gains.

use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom};

use memchr::memrchr;

/// How far from the end of a step a line feed is looked for.
const LONGEST_PEEK: usize = 512;

/// Whole lines.
#[derive(Clone, Copy)]
pub(in crate::formats) struct Stretch<'a> {
    file: &'a File,
    start: u64,
    pub length: usize,
}

impl<'a> Stretch<'a> {
    /// Skips the last `behind` bytes that were read and up to `step` more, if a line ends near
    /// there. Any trouble is left for plain reading to meet and report.
    pub(super) fn skip(mut file: &'a File, behind: usize, step: usize) -> Option<Self> {
        let position = file.stream_position().ok()?;
        let peek = &mut [0; LONGEST_PEEK][..step.min(LONGEST_PEEK)];
        let passed = step - peek.len();
        read_at(file, peek, position + passed as u64).ok()?;
        let ahead = passed + memrchr(b'\n', peek)? + 1;
        let start = position.checked_sub(behind as u64)?;
        file.seek(SeekFrom::Start(position + ahead as u64)).ok()?;
        Some(Self { file, start, length: behind + ahead })
    }

    /// Fills `bytes`, which has the stretch's length.
    pub(super) fn read(self, bytes: &mut [u8]) -> io::Result<()> {
        read_at(self.file, bytes, self.start)?;
        // The file may have changed since the peek.
        if bytes.ends_with(b"\n") { Ok(()) } else { Err(ErrorKind::UnexpectedEof.into()) }
    }
}

#[cfg(unix)]
fn read_at(file: &File, bytes: &mut [u8], position: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, position)
}

/// Windows would move the position that the threads share.
#[cfg(not(unix))]
fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}
