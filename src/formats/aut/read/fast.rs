//! The usual line, `(12,LABEL,34)` or `(12, LABEL, 34)`, parsed without a loop over its bytes.
//!
//! The source is read forwards from the start of a line and the target backwards from its end, and
//! the cache knows what lies between them. Each step runs over a batch of lines, as one line's steps
//! would all wait for each other. Nothing here reports a fault: a line in any doubt is left to the
//! grammar.

use super::cache::View;
use super::grammar::Line;
use super::scan::{BLOCK, Field, GROUP, Scan};
use crate::formats::text::source::Text;
use crate::lts::Transition;

/// The most lines in a batch.
pub(super) const BATCH: usize = 256;

const FIELD_BYTES: usize = size_of::<Field>();

/// The least number that does not fit a field.
const LONG_NUMBER: u32 = 10_u32.pow(FIELD_BYTES as u32);

/// Stretches of text that each end with an LF. Lone CRs may divide one into several lines.
///
/// Places in the text have 32 bits, which spares each use a check for overflow.
pub(super) struct Batch {
    count: usize,
    /// Where each starts, and where the last ends.
    starts: [u32; BATCH + GROUP],
    sources: [Field; BATCH],
    targets: [Field; BATCH],
    /// Where the text between the numbers starts and ends. In an unusual line there is none.
    middle_starts: [u32; BATCH],
    middle_ends: [u32; BATCH],
}

impl Batch {
    pub fn new() -> Self {
        let (fields, places) = ([0; _], [0; _]);
        Self {
            count: 0,
            starts: [0; _],
            sources: fields,
            targets: fields,
            middle_starts: places,
            middle_ends: places,
        }
    }

    pub fn len(&self) -> usize {
        self.count.min(BATCH)
    }

    /// Where a line starts. One past the last, it is where the batch ends.
    pub fn start(&self, line: usize) -> usize {
        self.starts[line] as usize
    }

    /// Takes the lines from `start` on, and reads their numbers. It stays empty if no LF is left,
    /// or if a line of gigabytes has made the text too long.
    #[inline(always)]
    pub fn fill(&mut self, scan: impl Scan, text: &Text, start: usize, states: u32) {
        self.count = 0;
        if i32::try_from(text.padded().len()).is_err() {
            return;
        }
        self.find_lines(scan, text, start);
        self.load_fields(text.padded());
        let count = self.len();
        let groups = self.sources.as_chunks_mut().0.iter_mut().zip(self.targets.as_chunks_mut().0);
        for (sources, targets) in groups.take(count.div_ceil(GROUP)) {
            scan.leading_numbers(sources);
            scan.trailing_numbers(targets);
        }
        for line in 0..count {
            let (source, target) = (self.sources[line], self.targets[line]);
            let is_in_range = (source as u32).max(target as u32) < states;
            let end = self.middle_ends[line].wrapping_sub((target >> 32) as u32);
            self.middle_starts[line] = self.starts[line] + 1 + (source >> 32) as u32;
            self.middle_ends[line] = if is_in_range { end } else { 0 };
        }
        if states > LONG_NUMBER {
            (0..count).for_each(|line| self.lengthen(line, text.padded(), states));
        }
    }

    /// Notes a group of line ends at a time, however many there are: no branch to miss.
    #[inline(always)]
    fn find_lines(&mut self, scan: impl Scan, text: &Text, start: usize) {
        let (length, text) = (text.lines().len(), text.padded());
        let (mut count, mut at) = (0, start);
        self.starts[0] = start as u32;
        while at < length && count <= BATCH - BLOCK {
            let mut feeds = scan.line_feeds(text[at..].first_chunk().expect("the text is padded"));
            let mut noted = count;
            count += feeds.count_ones() as usize;
            loop {
                for next_start in &mut self.starts[noted + 1..][..GROUP] {
                    *next_start = at as u32 + 1 + feeds.trailing_zeros();
                    feeds &= feeds.wrapping_sub(1);
                }
                noted += GROUP;
                if feeds == 0 {
                    break;
                }
            }
            at += BLOCK;
        }
        // The padding may have LFs too.
        while self.start(count) > length {
            count -= 1;
        }
        self.count = count;
    }

    /// Copies the bytes inside each parenthesis, and lets the middle end at the closing one. A line
    /// without them gets a source with no digits.
    #[inline(always)]
    fn load_fields(&mut self, text: &[u8]) {
        for line in 0..self.len() {
            let (start, feed) = (self.start(line), self.starts[line + 1].wrapping_sub(1));
            self.sources[line] = 0;
            let Some(&[b'(', ref source @ ..]) = window::<{ 1 + FIELD_BYTES }>(text, start) else {
                continue;
            };
            let tail = window::<{ FIELD_BYTES + 2 }>(
                text,
                feed.wrapping_sub(FIELD_BYTES as u32 + 2) as usize,
            );
            (self.targets[line], self.middle_ends[line]) = match tail {
                Some(&[_, ref target @ .., b')']) => (Field::from_le_bytes(*target), feed - 1),
                Some(&[ref target @ .., b')', b'\r']) => (Field::from_le_bytes(*target), feed - 2),
                _ => continue,
            };
            self.sources[line] = Field::from_le_bytes(*source);
        }
    }

    /// Takes the digits that did not fit the fields out of a line's middle.
    #[inline(always)]
    fn lengthen(&mut self, line: usize, text: &[u8], states: u32) {
        let (start, end) = (&mut self.middle_starts[line], &mut self.middle_ends[line]);
        let Some(mut rest) = text.get(*start as usize..*end as usize) else { return };
        let [mut source, mut target] =
            [self.sources[line], self.targets[line]].map(|field| u64::from(field as u32));
        for weight in [1, 10].map(|factor| factor * u64::from(LONG_NUMBER)) {
            if let [digit @ b'0'..=b'9', after @ ..] = rest {
                (source, rest, *start) = (10 * source + u64::from(digit - b'0'), after, *start + 1);
            }
            if let [before @ .., digit @ b'0'..=b'9'] = rest {
                (target, rest, *end) =
                    (target + weight * u64::from(digit - b'0'), before, *end - 1);
            }
        }
        (self.sources[line], self.targets[line]) = (source, target);
        if source.max(target) >= states.into() {
            *end = 0;
        }
    }

    /// Puts the transitions of the lines from `first` on into `room`, each at its line's place, for
    /// as long as `cache` knows their middles. Returns the line at which it stopped.
    ///
    /// What the cache knows starts with a comma, has no CR, and does not end with a digit.
    #[inline(always)]
    pub fn take_known(
        &self,
        first: usize,
        padded_text: &[u8],
        cache: View,
        room: &mut [Transition; BATCH],
    ) -> usize {
        for (line, transition) in (first..self.len()).zip(&mut room[first..]) {
            let middle = self.middle_starts[line] as usize..self.middle_ends[line] as usize;
            let Some(label) = cache.find(padded_text, middle) else { return line };
            *transition =
                Transition::new(self.sources[line] as u32, label, self.targets[line] as u32);
        }
        self.len()
    }

    /// A line whose label is unknown, if nothing but that and its commas is between the numbers.
    pub fn tight_line(&self, line: usize, padded_text: &[u8]) -> Option<Line> {
        let (start, end) = (self.middle_starts[line] as usize, self.middle_ends[line] as usize);
        let [b',', label @ .., b','] = padded_text.get(start..end)? else { return None };
        let has_line_end = label.iter().fold(false, |found, &byte| found | (byte == b'\r'));
        (!has_line_end && !label.trim_ascii_start().is_empty()).then_some(Line {
            source: self.sources[line] as u32,
            label: start + 1..end - 1,
            target: self.targets[line] as u32,
        })
    }
}

#[inline(always)]
fn window<const LENGTH: usize>(text: &[u8], start: usize) -> Option<&[u8; LENGTH]> {
    text.get(start..start.wrapping_add(LENGTH))?.first_chunk()
}
