//! Messages as C strings, among them the text of each thread's last failure.
//!
//! They are plain arrays, so recording "out of memory" needs no memory, and no destructor is left
//! to run after the host has unloaded the library.

use std::cell::Cell;
use std::ffi::c_char;
use std::fmt::{self, Display, Write};

const CAPACITY: usize = 1024;
const GAP: &str = "...";
/// A longer text keeps this much of each end: the file's name comes first, and the cause last.
const KEPT_END: usize = (CAPACITY - GAP.len() - 1) / 2;

thread_local! {
    static LAST_ERROR: Cell<[u8; CAPACITY]> = const { Cell::new([0; CAPACITY]) };
}

pub(super) fn last_error() -> *const c_char {
    LAST_ERROR.with(|text| text.as_ptr().cast_const().cast())
}

/// Whether `pointer` points into this thread's last error.
pub(super) fn is_in_last_error(pointer: *const c_char) -> bool {
    pointer.addr().wrapping_sub(last_error().addr()) < CAPACITY
}

#[cold]
pub(super) fn set_last_error(message: impl Display) {
    LAST_ERROR.set(render(message));
}

/// The message in UTF-8, with a NUL after it and none within.
pub(super) fn render(message: impl Display) -> [u8; CAPACITY] {
    let mut total = 0;
    for_each_char(&message, |character| total += character.len_utf8());

    let mut text = [0; CAPACITY];
    let (mut seen, mut len, mut has_gap) = (0, 0, false);
    let mut append = |piece: &str| {
        text[len..][..piece.len()].copy_from_slice(piece.as_bytes());
        len += piece.len();
    };
    for_each_char(&message, |character| {
        let start = seen;
        seen += character.len_utf8();
        if total < CAPACITY || seen <= KEPT_END || total - start <= KEPT_END {
            append(if character == '\0' { '?' } else { character }.encode_utf8(&mut [0; 4]));
        } else if !std::mem::replace(&mut has_gap, true) {
            append(GAP);
        }
    });
    text
}

fn for_each_char(message: &impl Display, visit: impl FnMut(char)) {
    struct Visitor<F>(F);
    impl<F: FnMut(char)> Write for Visitor<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().for_each(&mut self.0);
            Ok(())
        }
    }
    let _ = write!(Visitor(visit), "{message}");
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    fn rendered(message: &str) -> String {
        CStr::from_bytes_until_nul(&render(message)).unwrap().to_str().unwrap().to_owned()
    }

    #[test]
    fn a_long_text_loses_its_middle_and_stays_utf8() {
        let longest = "x".repeat(CAPACITY - 1);
        assert_eq!(rendered(&longest), longest);
        for padding in 0..4 {
            let text = rendered(&format!("file {}{} cause", "x".repeat(padding), "€".repeat(400)));
            assert!(text.starts_with("file ") && text.ends_with("€ cause"), "{text}");
            assert_eq!(text.matches("€...€").count(), 1);
        }
        assert_eq!(rendered("a\0b"), "a?b");
    }
}
