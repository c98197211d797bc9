//! Reading and writing `.aut` text, in files and in memory.

use std::ffi::{c_char, c_void};
use std::io;
use std::path::Path;

use super::guard::{Outcome, call_host, fail, guard, guard_or};
use super::lts::taumin_lts;
use super::message;
use super::options::{UserData, taumin_options, with_options};
use super::pointer::{array, borrow, borrow_mut, create, free, optional, string};
use super::result::{reduction, taumin_result};
use super::status::taumin_status;
use crate::aut::{self, Internal, Reader, Warning};
use crate::memory::Buf;
use crate::{Error, Lts, Options};

/// A file's internal action is `tau`, quoted or not, or `i` without quotes. This is the default.
pub const TAUMIN_INTERNAL_ACTION_AUTO: u32 = 0;
/// A file's internal action is only `tau`, quoted or not.
pub const TAUMIN_INTERNAL_ACTION_TAU: u32 = 1;
/// A file's internal action is only `i`, quoted or not.
pub const TAUMIN_INTERNAL_ACTION_I: u32 = 2;

/// Is told of a sign that a file was not read as its user meant. The text is UTF-8, and valid until
/// the callback returns.
pub type taumin_warning_callback =
    Option<unsafe extern "C" fn(user_data: *mut c_void, message: *const c_char)>;

/// Text that the library wrote.
pub struct taumin_text {
    /// With a NUL at its end.
    bytes: Buf<u8>,
}

/// The options that only reading uses.
#[derive(Default)]
pub(super) struct Reading {
    internal: Internal,
    hidden: Buf<Buf<u8>>,
    warning: taumin_warning_callback,
    warning_data: UserData,
}

/// Sets which label of a file is read as TAUMIN_TAU, one of TAUMIN_INTERNAL_ACTION_*.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_options_set_internal_action(
    options: *mut taumin_options,
    choice: u32,
) -> taumin_status {
    guard(|| {
        let reading = &mut borrow_mut(options, "options")?.reading;
        reading.internal = match choice {
            TAUMIN_INTERNAL_ACTION_AUTO => Internal::Auto,
            TAUMIN_INTERNAL_ACTION_TAU => Internal::Tau,
            TAUMIN_INTERNAL_ACTION_I => Internal::I,
            _ => fail!(TAUMIN_ERROR_INVALID_ARGUMENT, "there is no internal action {choice}"),
        };
        Ok(())
    })
}

/// Adds an action name to those that are hidden as a file is read. It has no effect on other calls.
///
/// `a` hides `a`, `a(1)` and `a !1`, but not `ab`. A multi-action loses its hidden parts, and is
/// internal once none is left. A name that matches nothing gets a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_options_add_hidden_action(
    options: *mut taumin_options,
    name: *const c_char,
) -> taumin_status {
    guard(|| {
        let reading = &mut borrow_mut(options, "options")?.reading;
        Ok(reading.hidden.push(Buf::copy_of(string(name, "name")?)?)?)
    })
}

/// Sets the function that gets the warnings about a file, or with NULL removes it. `user_data` is
/// handed to it as it is, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_options_set_warning_callback(
    options: *mut taumin_options,
    callback: taumin_warning_callback,
    user_data: *mut c_void,
) -> taumin_status {
    guard(|| {
        let reading = &mut borrow_mut(options, "options")?.reading;
        (reading.warning, reading.warning_data) = (callback, UserData::new(user_data));
        Ok(())
    })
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
        let path = as_path(path)?;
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
        let text = array(text.cast::<u8>(), length, "text")?;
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
        let (lts, path) = (&borrow(lts, "lts")?.0, as_path(path)?);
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
        let (result, path) = (reduction(result)?, as_path(path)?);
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

unsafe fn as_path<'a>(path: *const c_char) -> Outcome<&'a Path> {
    let bytes = string(path, "path")?;
    #[cfg(unix)]
    let path: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(bytes);
    #[cfg(not(unix))]
    let Ok(path) = str::from_utf8(bytes) else {
        fail!(TAUMIN_ERROR_INVALID_ARGUMENT, "`path` is not UTF-8");
    };
    Ok(Path::new(path))
}

unsafe fn read(
    options: *const taumin_options,
    call: impl FnOnce(Reader<'_>) -> crate::Result<Lts>,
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
    with_options(options, |options| call(reader.options(*options))).map(taumin_lts)
}

unsafe fn write_text(
    options: *const taumin_options,
    call: impl FnOnce(&mut Sink, &Options<'_>) -> crate::Result<()>,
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
