//! The calls that take or make nothing but `.aut` text.

use std::ffi::c_char;

use super::files::*;
use super::lts::taumin_lts;
use super::options::taumin_options;
use super::result::taumin_result;
use super::status::taumin_status;
use super::text::taumin_text;

/// The same as taumin_lts_read_file with TAUMIN_FORMAT_AUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_read_aut_file(
    path: *const c_char,
    options: *const taumin_options,
    out: *mut *mut taumin_lts,
) -> taumin_status {
    taumin_lts_read_file(path, TAUMIN_FORMAT_AUT, options, out)
}

/// The same as taumin_lts_read_memory with TAUMIN_FORMAT_AUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_read_aut_memory(
    text: *const c_char,
    length: usize,
    options: *const taumin_options,
    out: *mut *mut taumin_lts,
) -> taumin_status {
    taumin_lts_read_memory(text, length, TAUMIN_FORMAT_AUT, options, out)
}

/// The same as taumin_lts_write_file with TAUMIN_FORMAT_AUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_write_aut_file(
    lts: *const taumin_lts,
    path: *const c_char,
    options: *const taumin_options,
) -> taumin_status {
    taumin_lts_write_file(lts, path, TAUMIN_FORMAT_AUT, options)
}

/// The same as taumin_lts_write_memory with TAUMIN_FORMAT_AUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_lts_write_aut_memory(
    lts: *const taumin_lts,
    options: *const taumin_options,
    out: *mut *mut taumin_text,
) -> taumin_status {
    taumin_lts_write_memory(lts, TAUMIN_FORMAT_AUT, options, out)
}

/// The same as taumin_result_write_file with TAUMIN_FORMAT_AUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_write_aut_file(
    result: *const taumin_result,
    path: *const c_char,
    options: *const taumin_options,
) -> taumin_status {
    taumin_result_write_file(result, path, TAUMIN_FORMAT_AUT, options)
}

/// The same as taumin_result_write_memory with TAUMIN_FORMAT_AUT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn taumin_result_write_aut_memory(
    result: *const taumin_result,
    options: *const taumin_options,
    out: *mut *mut taumin_text,
) -> taumin_status {
    taumin_result_write_memory(result, TAUMIN_FORMAT_AUT, options, out)
}
