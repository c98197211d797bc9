//! Reading and writing `.aut` text, in files and in memory.

use std::ffi::c_char;
use std::io;
use std::path::Path;

use super::guard::{Outcome, call_host, guard, guard_or};
use super::lts::taumin_lts;
use super::message;
use super::options::{Reading, taumin_options, with_options};
use super::pointer::{array, borrow, copied_string, create, free, optional};
use super::result::{reduction, taumin_result};
use super::status::taumin_status;
use crate::error::Error;
use crate::formats::aut;
use crate::formats::aut::{Reader, Warning};
use crate::lts::Lts;
use crate::options::Options;
use crate::runtime::memory::Buf;

/// Text that the library wrote.
pub struct taumin_text {
    /// With a NUL at its end.
    bytes: Buf<u8>,
}

/// Creates an LTS from an uncompressed `.aut` file. On Windows, the path is in UTF-8.
///
/// The visible labels get their names, and the numbers from 1 in the byte order of those names.
/// If all names are plain positive numbers, each label gets that number instead.
/// For TAUMIN_ERROR_MALFORMED, taumin_last_error gives the file, the line and the cause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_read_aut_file(
    path: *const c_char,
    options: *const taumin_options,
    out: *mut *mut taumin_lts,
) -> taumin_status {
    guard(|| {
        let path = copied_string(path, "path")?;
        let path = as_path(&path)?;
        create(out, || read(options, |reader| reader.read_file(path)))
    })
}

/// Like taumin_lts_read_aut_file, from `length` bytes of text that need no NUL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_read_aut_memory(
    text: *const c_char,
    length: usize,
    options: *const taumin_options,
    out: *mut *mut taumin_lts,
) -> taumin_status {
    guard(|| {
        let bytes = array(text.cast::<u8>(), length, "text")?;
        // A call that fails in a callback would overwrite that text.
        let copy = message::is_in_last_error(text).then(|| Buf::copy_of(bytes)).transpose()?;
        let text = copy.as_deref().unwrap_or(bytes);
        create(out, || read(options, |reader| reader.read(text)))
    })
}

/// Writes an LTS as an `.aut` file. A failure leaves what was at `path` as it was.
///
/// A label without a name is written as its number, and state classes are left out. What would not
/// read back the same, such as a name with a line break, is TAUMIN_ERROR_INVALID_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_write_aut_file(
    lts: *const taumin_lts,
    path: *const c_char,
    options: *const taumin_options,
) -> taumin_status {
    guard(|| {
        let (lts, path) = (&borrow(lts, "lts")?.0, copied_string(path, "path")?);
        let path = as_path(&path)?;
        with_options(options, |options| aut::write_file(lts, path, options))
    })
}

/// Like taumin_lts_write_aut_file, but creates a text in memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_write_aut_memory(
    lts: *const taumin_lts,
    options: *const taumin_options,
    out: *mut *mut taumin_text,
) -> taumin_status {
    guard(|| {
        let lts = &borrow(lts, "lts")?.0;
        create(out, || write_text(options, |sink, options| aut::write(lts, sink, options)))
    })
}

/// Like taumin_lts_write_aut_file, for the quotient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_write_aut_file(
    result: *const taumin_result,
    path: *const c_char,
    options: *const taumin_options,
) -> taumin_status {
    guard(|| {
        let (result, path) = (reduction(result)?, copied_string(path, "path")?);
        let path = as_path(&path)?;
        with_options(options, |options| aut::write_quotient_file(result, path, options))
    })
}

/// Like taumin_lts_write_aut_memory, for the quotient.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_write_aut_memory(
    result: *const taumin_result,
    options: *const taumin_options,
    out: *mut *mut taumin_text,
) -> taumin_status {
    guard(|| {
        let result = reduction(result)?;
        create(out, || {
            write_text(options, |sink, options| aut::write_quotient(result, sink, options))
        })
    })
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

fn as_path(bytes: &[u8]) -> Outcome<&Path> {
    #[cfg(unix)]
    let path: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(bytes);
    #[cfg(not(unix))]
    let Ok(path) = str::from_utf8(bytes) else {
        super::guard::fail!(TAUMIN_ERROR_INVALID_ARGUMENT, "`path` is not UTF-8");
    };
    Ok(Path::new(path))
}

unsafe fn read(
    options: *const taumin_options,
    call: impl FnOnce(Reader<'_>) -> crate::error::Result<Lts>,
) -> Outcome<taumin_lts> {
    let defaults = Reading::default();
    let reading = optional(options, "options")?.map_or(&defaults, |options| &options.reading);
    let hidden = Buf::collect(reading.hidden.iter().map(|name| &name[..]))?;
    let warn = |warning: Warning<'_>| {
        if let Some(callback) = reading.warning {
            let text = message::render(warning);
            call_host(|| callback(reading.warning_data.get(), text.as_ptr().cast()));
        }
    };
    let reader = Reader::new().internal(reading.internal).hide(&hidden).warnings(&warn);
    let reader = reader.keep_hidden(reading.keep_hidden);
    with_options(options, |options| call(reader.options(*options))).map(taumin_lts)
}

unsafe fn write_text(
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
struct Sink {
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
