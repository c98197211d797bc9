//! Strings and characters inside a label, as in CADP's `PUT !"x|y" !'('`. Any text may stand in them.

/// The positions of the bytes of a label that stand outside quotes. A `"` that is never closed is
/// the last of them.
pub(super) fn outside_quotes(label: &[u8]) -> impl Iterator<Item = usize> {
    let (mut next, mut may_be_primed) = (0, false);
    std::iter::from_fn(move || {
        loop {
            let (at, rest) = (next, &label[next..]);
            let length = match rest {
                [] => return None,
                [b'"', ..] => string_length(rest),
                [b'\\', b'"', ..] => escaped_string_length(rest),
                [b'\'', ..] if !may_be_primed => character_length(rest),
                _ => None,
            };
            if let Some(length) = length {
                (next, may_be_primed) = (at + length, false);
                continue;
            }
            next = if rest.starts_with(b"\"") { label.len() } else { at + 1 };
            may_be_primed = is_in_word(rest[0]) || b"')]}\\".contains(&rest[0]);
            return Some(at);
        }
    })
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Up to the first repetition of the opening quote that no backslash escapes.
fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += memchr::memchr2(text[0], b'\\', text.get(at..)?)?;
        if text[at] == text[0] {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// Some writers escape a whole label once more, so that its strings read `\"x|y\"`.
fn escaped_string_length(text: &[u8]) -> Option<usize> {
    let mut backslashes = 0;
    for (at, &byte) in text.iter().enumerate().skip(2) {
        // `\\\"` is a quote within such a string.
        if byte == b'"' && backslashes % 4 == 1 {
            return Some(at + 1);
        }
        backslashes = if byte == b'\\' { backslashes + 1 } else { 0 };
    }
    None
}

/// A `'` need not open anything: those of CCS's `'a|'b` mark the actions that follow them.
fn character_length(text: &[u8]) -> Option<usize> {
    match text {
        [_, b'\\', b'\'', b'\'', ..] => Some(4),
        [_, _, b'\'', ..] => Some(3),
        _ => string_length(text).filter(|&end| text.get(end).is_none_or(|&byte| !is_in_word(byte))),
    }
}
