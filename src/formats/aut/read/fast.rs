//! The usual line, `(12,LABEL,34)` or `(12,LABEL, 34)`, parsed without a loop over its bytes.
//!
//! The source is read forwards from the start of a line and the target backwards from its end,
//! which leaves the label without a look at its commas. Nothing here reports a fault: a line in
//! any doubt is left to the grammar.

use std::ops::Range;

use super::cache::{Key, View};
use super::grammar::Line;
use super::scan::{BLOCK, MOST_DIGITS, Scan};
use crate::lts::Transition;

/// How many bytes may be read beyond the text.
pub(super) const PADDING: usize = 80;

/// How many bytes are looked at for a number and its parenthesis.
const SIDE: usize = 17;

/// Parses lines from `start` on into `room`, for as long as they are short and usual and have a
/// label that `cache` knows. Returns where it stopped, and how many lines that were.
///
/// A cached label is never blank and has no CR, so neither is checked here.
#[inline(always)]
pub(super) fn short_lines(
    scan: impl Scan,
    padded_text: &[u8],
    mut start: usize,
    states: u32,
    cache: View,
    room: &mut [Transition],
) -> (usize, usize) {
    let capacity = room.len();
    for (count, transition) in room.iter_mut().enumerate() {
        // All else stays within this window, so that it needs no bounds check. The window fits
        // exactly if `start` is still within the text.
        let window = padded_text.get(start.wrapping_sub(SIDE + 1)..).and_then(<[u8]>::first_chunk);
        let Some((found, length)) = window.and_then(
            #[inline(always)]
            |window| short_line(scan, window, states, cache),
        ) else {
            return (start, count);
        };
        *transition = found;
        start += length;
    }
    (start, capacity)
}

#[inline(always)]
fn short_line(
    scan: impl Scan,
    window: &[u8; SIDE + 1 + PADDING + 1],
    states: u32,
    cache: View,
) -> Option<(Transition, usize)> {
    const START: usize = SIDE + 1;
    let feed = START + scan.line_feed(window[START..].first_chunk()?)? % BLOCK;
    let end = if window[feed - 1] == b')' {
        feed
    } else {
        (window[feed - 1] == b'\r').then_some(feed - 1)?
    };
    let line = usual_line(scan, window, START..end, states)?;
    let label = cache.get(&Key::short(window, line.label)?)?;
    Some((Transition { source: line.source, label, target: line.target }, feed + 1 - START))
}

/// The transition at `place`, which excludes the line end. Its label may be blank.
#[inline(always)]
pub(super) fn usual_line(
    scan: impl Scan,
    padded_text: &[u8],
    place: Range<usize>,
    states: u32,
) -> Option<Line> {
    let head: &[u8; SIDE] = padded_text.get(place.start..)?.first_chunk()?;
    let tail: &[u8; SIDE] = padded_text.get(..place.end)?.last_chunk()?;
    let ([b'(', after @ ..], [before @ .., b')']) = (head, tail) else {
        return None;
    };
    let [source, target] = scan.numbers(after, before)?;
    (source.digits <= MOST_DIGITS && after[source.digits] == b',').then_some(())?;
    let mut last_comma = (target.digits <= MOST_DIGITS).then(|| 15 - target.digits)?;
    if before[last_comma] != b',' {
        (before[last_comma - 1..=last_comma] == *b", ").then_some(())?;
        last_comma -= 1;
    }
    let label = place.start + source.digits + 2..place.end - SIDE + last_comma;
    (label.start < label.end && source.value.max(target.value) < u64::from(states))
        .then_some(Line { source: source.value as u32, label, target: target.value as u32 })
}
