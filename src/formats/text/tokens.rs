//! Lines, labels and numbers.

use memchr::memchr2;

use crate::error::{Result, error};
use crate::formats::message::Excerpt;

/// EOT and Ctrl-Z, with which some tools close a file.
pub(super) const END_MARKS: [u8; 2] = [0x04, 0x1a];

/// Drops the space around a line, and any end mark after it.
pub(in crate::formats) fn trim(text: &[u8]) -> &[u8] {
    trim_end(text).trim_ascii_start()
}

fn trim_end(text: &[u8]) -> &[u8] {
    let counts = |byte: &u8| !byte.is_ascii_whitespace() && !END_MARKS.contains(byte);
    &text[..text.iter().rposition(counts).map_or(0, |last| last + 1)]
}

/// Takes the first line off `text`. A blank line comes back empty.
pub(in crate::formats) fn take_line<'a>(text: &mut &'a [u8]) -> Option<&'a [u8]> {
    let (line, rest) = text.split_at(memchr2(b'\n', b'\r', text)?);
    *text = rest.strip_prefix(b"\r\n").unwrap_or(&rest[1..]);
    Some(trim_end(line))
}

/// The label in its text, and whether it had quotes.
pub(in crate::formats) fn unquote(text: &[u8]) -> (&[u8], bool) {
    match text.trim_ascii() {
        [b'"', label @ .., b'"'] => (label, true),
        label => (label, false),
    }
}

#[inline]
pub(in crate::formats) fn number(field: &[u8], role: &str) -> Result<u64> {
    let digits = field.trim_ascii();
    let shown = Excerpt(digits);
    if digits.is_empty() {
        return Err(error!(Malformed, "{role} is missing"));
    } else if !digits.iter().all(u8::is_ascii_digit) {
        return Err(error!(Malformed, "{role} must be a number, but is `{shown}`"));
    }
    let append = |value: u64, digit: &u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
    let value = digits.iter().try_fold(0, append);
    value.ok_or_else(|| error!(Malformed, "{role} overflows: {shown} is too large"))
}
