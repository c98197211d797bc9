//! A piece of a file, and the transitions in it.

use std::mem::swap;
use std::ops::Range;

use super::cache::{Cache, Key};
use super::fast::{BATCH, Batch};
use super::grammar::{self, Line};
use super::scan::{Portable, Scan};
use crate::error::{Error, Result};
use crate::formats::text::source::{Source, Text};
use crate::formats::text::stretch::Stretch;
use crate::formats::text::tokens::take_line;
use crate::lts::Transition;
use crate::runtime::memory::Buf;

#[derive(Default)]
pub(super) struct Piece<'a> {
    /// After parsing, it holds the lines only if they are [needed](Self::needs_text).
    text: Text,
    /// Where the lines are, if they have not been read yet.
    unread: Option<Stretch<'a>>,
    /// Those before any fault, with label indices.
    pub transitions: Buf<Transition>,
    pub fault: Option<Error>,
    blank_lines: u64,
    cache: Cache,
    /// The transitions whose label the cache did not know, and where in the text that label is.
    unresolved: Buf<(usize, Range<usize>)>,
}

impl<'a> Piece<'a> {
    /// Takes the next lines, or returns false if none is left.
    pub fn fill(&mut self, source: &mut Source<'a>) -> Result<bool> {
        self.unread = source.skip()?;
        Ok(self.unread.is_some() || source.next(&mut self.text)?)
    }

    /// Unread lines go to this thread's `own` memory, which its cache holds.
    pub fn parse(&mut self, own: &mut Text, states: u32, vectors: bool) -> Result<()> {
        self.transitions.clear();
        self.unresolved.clear();
        self.blank_lines = 0;
        let Some(stretch) = self.unread else { return self.parse_text(states, vectors) };
        if let Err(fault) = own.read(stretch) {
            self.fault = Some(fault);
            return Ok(());
        }
        swap(&mut self.text, own);
        self.parse_text(states, vectors)?;
        if !self.needs_text() {
            swap(&mut self.text, own);
        }
        Ok(())
    }

    fn needs_text(&self) -> bool {
        !self.unresolved.is_empty() || self.blank_lines > 0
    }

    fn parse_text(&mut self, states: u32, vectors: bool) -> Result<()> {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = crate::runtime::cpu::Avx2::detect().filter(|_| vectors) {
            return self.parse_with(avx2, states);
        }
        let _ = vectors;
        self.parse_with(Portable, states)
    }

    fn parse_with(&mut self, scan: impl Scan, states: u32) -> Result<()> {
        let (mut batch, mut room) = (Batch::new(), [Transition::default(); BATCH]);
        let (length, mut start) = (self.text.lines().len(), 0);
        while start < length && self.fault.is_none() {
            scan.enable(
                #[inline(always)]
                || batch.fill(scan, &self.text, start, states),
            );
            if batch.len() == 0 {
                return self.parse_by_grammar(start..length, states);
            }
            let mut line = 0;
            while line < batch.len() && self.fault.is_none() {
                let (text, cache) = (self.text.padded(), self.cache.view());
                let (lines, known) = (&batch, &mut room);
                let stop = scan.enable(
                    #[inline(always)]
                    move || lines.take_known(line, text, cache, known),
                );
                self.transitions.extend_from_slice(&room[line..stop])?;
                line = batch.len().min(stop + 1);
                match (stop < line).then(|| batch.tight_line(stop, text)).flatten() {
                    Some(tight) => self.add(tight, None)?,
                    None => self.parse_by_grammar(batch.start(stop)..batch.start(line), states)?,
                }
            }
            start = batch.start(batch.len());
        }
        Ok(())
    }

    /// Parses whole lines, up to any fault.
    fn parse_by_grammar(&mut self, mut lines: Range<usize>, states: u32) -> Result<()> {
        while !lines.is_empty() && self.fault.is_none() {
            lines.start = self.parse_any_line(lines.start, states)?;
        }
        Ok(())
    }

    /// Returns where the next line starts.
    fn parse_any_line(&mut self, start: usize, states: u32) -> Result<usize> {
        let (text, lines) = (self.text.padded(), self.text.lines());
        let mut rest = &lines[start..];
        let length = take_line(&mut rest).expect("the text ends with a line end").len();
        let next = lines.len() - rest.len();
        match grammar::line(text, start..start + length, states) {
            Ok(Some(line)) => {
                let index = self.cache.view().get(&key(text, &line.label));
                self.add(line, index)?;
            }
            Ok(None) => self.blank_lines += 1,
            Err(fault) => self.fault = Some(fault),
        }
        Ok(next)
    }

    #[inline(always)]
    fn add(&mut self, Line { source, label, target }: Line, index: Option<u32>) -> Result<()> {
        if index.is_none() {
            self.unresolved.push((self.transitions.len(), label))?;
        }
        self.transitions.push(Transition::new(source, index.unwrap_or(0), target))
    }

    /// The number of lines before any fault.
    pub fn line_count(&self) -> u64 {
        self.transitions.len() as u64 + self.blank_lines
    }

    /// Asks `index_of` about the labels that the cache did not know.
    pub fn resolve_labels(&mut self, mut index_of: impl FnMut(&[u8]) -> Result<u32>) -> Result<()> {
        for (position, label) in &self.unresolved {
            let text = self.text.padded();
            let key = key(text, label);
            self.transitions[*position].label = match self.cache.view().get(&key) {
                Some(index) => index,
                None => {
                    let index = index_of(&text[label.clone()])?;
                    self.cache.insert(&key, index)?;
                    index
                }
            };
        }
        self.cache.review(self.unresolved.len(), self.transitions.len())
    }

    /// The number of lines before the transition at `position`.
    pub fn lines_before(&self, position: usize) -> u64 {
        if self.blank_lines == 0 {
            return position as u64;
        }
        let mut rest = self.text.lines();
        let lines = std::iter::from_fn(|| take_line(&mut rest)).zip(0..);
        let found = lines.filter(|(line, _)| !line.is_empty()).nth(position);
        found.map_or(0, |(_, before)| before)
    }
}

/// A label is known by all that lies between the numbers of a usual line: with its commas, and with
/// any spaces before the target.
#[inline(always)]
fn key<'a>(padded_text: &'a [u8], label: &Range<usize>) -> Key<'a> {
    let spaces = padded_text[label.end + 1..].iter().take_while(|&&byte| byte == b' ').count();
    Key::new(padded_text, label.start - 1..label.end + 1 + spaces).expect("the text is padded")
}
