//! The contents of a file that was written to memory.

use std::ffi::c_char;
use std::io;

use super::guard::{Outcome, guard_or};
use super::options::{taumin_options, with_options};
use super::pointer::{borrow, free};
use crate::error::Error;
use crate::options::Options;
use crate::runtime::memory::Buf;

/// The contents of a file that the library wrote. Those of an `.lts` file hold NULs.
pub struct taumin_text {
    /// With a NUL at its end.
    bytes: Buf<u8>,
}

/// The bytes of a text, which a NUL follows.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_text_data(text: *const taumin_text) -> *const c_char {
    guard_or(std::ptr::null(), || Ok(borrow(text, "text")?.bytes.as_ptr().cast()))
}

/// The number of bytes in a text, without the NUL that follows them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_text_length(text: *const taumin_text) -> usize {
    guard_or(0, || Ok(borrow(text, "text")?.bytes.len() - 1))
}

/// Frees a text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_text_free(text: *mut taumin_text) {
    free(text);
}

pub(super) unsafe fn write_text(
    options: *const taumin_options,
    call: impl FnOnce(&mut Sink, &Options<'_>) -> crate::error::Result<()>,
) -> Outcome<taumin_text> {
    let mut sink = Sink::default();
    with_options(options, |options| {
        call(&mut sink, options).map_err(|error| sink.failure.take().unwrap_or(error))
    })?;
    sink.bytes.push(0)?;
    Ok(taumin_text { bytes: sink.bytes })
}

#[derive(Default)]
pub(super) struct Sink {
    bytes: Buf<u8>,
    /// An `io::Error` could not tell the memory limit from the system's refusal.
    failure: Option<Error>,
}

impl io::Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.failure = self.bytes.extend_from_slice(bytes).err();
        if self.failure.is_some() {
            Err(io::ErrorKind::OutOfMemory.into())
        } else {
            Ok(bytes.len())
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
