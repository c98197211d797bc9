//! The usual line, `(12,LABEL,34)` or `(12,LABEL, 34)`, parsed without a loop over its bytes.
//!
//! The source is read forwards from the start of a line and the target backwards from its end,
//! which leaves the label without a look at its commas. Nothing here reports a fault: a line in
//! any doubt is left to the grammar.

use std::ops::Range;

use super::cache::{Key, View};
use super::grammar::Line;
use super::scan::{BLOCK, MOST_DIGITS, Scan};
use crate::formats::text::source::PADDING;
use crate::lts::Transition;

/// How many bytes are looked at for a number and its parenthesis.
const SIDE: usize = 17;

/// Where a line starts in the window that holds it.
const START: usize = SIDE + 1;

/// A line of more blocks than this is left to the grammar.
const MOST_BLOCKS: usize = 16;

/// Parses lines from `start` on into `room`, for as long as they are usual and have a label
/// that `cache` knows. Returns where it stopped, and how many lines that were.
///
/// A cached label is never blank and has no CR, so neither is checked here.
#[inline(always)]
pub(super) fn usual_lines(
    scan: impl Scan,
    padded_text: &[u8],
    mut start: usize,
    states: u32,
    cache: View,
    room: &mut [Transition],
) -> (usize, usize) {
    let capacity = room.len();
    for (count, transition) in room.iter_mut().enumerate() {
        // A short line stays within this window, so that it needs no bounds check. The window
        // fits exactly if `start` is still within the text.
        let window: Option<&[u8; START + PADDING + 1]> =
            padded_text.get(start.wrapping_sub(START)..).and_then(<[u8]>::first_chunk);
        let Some(window) = window else { return (start, count) };
        let parsed = match scan
            .line_feed(window[START..].first_chunk().expect("the window holds a block"))
        {
            Some(feed) => line_to(scan, window, START + feed % BLOCK, states, cache),
            None => long_line(scan, &padded_text[start - START..], states, cache),
        };
        let Some((found, length)) = parsed else { return (start, count) };
        *transition = found;
        start += length;
    }
    (start, capacity)
}

/// A line with no line feed in its first block. One that ends in a lone CR is left to the grammar,
/// so the search must neither run into the padding nor go on for long.
#[inline(always)]
fn long_line(
    scan: impl Scan,
    text: &[u8],
    states: u32,
    cache: View,
) -> Option<(Transition, usize)> {
    let end = (text.len() - PADDING).min(START + MOST_BLOCKS * BLOCK);
    let mut searched = START + BLOCK;
    while searched < end {
        if let Some(feed) = scan.line_feed(text[searched..].first_chunk()?) {
            let feed = Some(searched + feed).filter(|&feed| feed < end)?;
            return line_to(scan, text, feed, states, cache);
        }
        searched += BLOCK;
    }
    None
}

/// The transition in the line that ends with the line feed at `feed`, and the line's length.
#[inline(always)]
fn line_to(
    scan: impl Scan,
    text: &[u8],
    feed: usize,
    states: u32,
    cache: View,
) -> Option<(Transition, usize)> {
    let end = if text[feed - 1] == b')' {
        feed
    } else {
        (text[feed - 1] == b'\r').then_some(feed - 1)?
    };
    let line = usual_line(scan, text, START..end, states)?;
    let label = cache.get(&Key::new(text, line.label)?)?;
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
