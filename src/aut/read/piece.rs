//! A piece of a file, and the transitions in it.

use std::ops::Range;

use super::cache::{Cache, Key};
use super::fast::{self, Scan};
use super::grammar::{self, Line};
use super::source::Text;
use crate::memory::Buf;
use crate::{Error, Result, Transition};

#[derive(Default)]
pub(super) struct Piece {
    pub text: Text,
    /// Those before any fault, with label indices.
    pub transitions: Buf<Transition>,
    /// The number of lines before any fault.
    pub lines: u64,
    pub fault: Option<Error>,
    cache: Cache,
    /// The transitions whose label the cache did not know, and where in the text that label is.
    unresolved: Buf<(usize, Range<usize>)>,
}

impl Piece {
    pub fn parse(&mut self, states: u32, portable: bool) -> Result<()> {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = fast::Avx2::detect().filter(|_| !portable) {
            return avx2.enable(
                #[inline(always)]
                || self.parse_with(avx2, states),
            );
        }
        let _ = portable;
        self.parse_with(fast::Portable, states)
    }

    #[inline(always)]
    fn parse_with(&mut self, scan: impl Scan, states: u32) -> Result<()> {
        self.transitions.clear();
        self.unresolved.clear();
        let (text, length) = (self.text.padded(), self.text.lines().len());
        let (mut start, mut blank_lines) = (0, 0);
        while start < length {
            let (line, next) = match fast::usual_line(scan, text, start, states) {
                Some(found) => found,
                None => match unusual_line(&text[..length], start, states) {
                    Ok((Some(line), next)) => (line, next),
                    Ok((None, next)) => {
                        (start, blank_lines) = (next, blank_lines + 1);
                        continue;
                    }
                    Err(fault) => {
                        self.fault = Some(fault);
                        break;
                    }
                },
            };
            let index = self.cache.get(&Key::new(text, line.label.clone()));
            if index.is_none() {
                if text[line.label.clone()].trim_ascii().is_empty() {
                    self.fault = unusual_line(&text[..length], start, states).err();
                    break;
                }
                self.unresolved.push((self.transitions.len(), line.label))?;
            }
            self.transitions.push(Transition::new(line.source, index.unwrap_or(0), line.target))?;
            start = next;
        }
        self.lines = self.transitions.len() as u64 + blank_lines;
        Ok(())
    }

    /// Asks `index_of` about the labels that the cache did not know.
    pub fn resolve_labels(&mut self, mut index_of: impl FnMut(&[u8]) -> Result<u32>) -> Result<()> {
        let text = self.text.padded();
        for (position, label) in &self.unresolved {
            let key = Key::new(text, label.clone());
            self.transitions[*position].label = match self.cache.get(&key) {
                Some(index) => index,
                None => {
                    let index = index_of(&text[label.clone()])?;
                    self.cache.insert(&key, index)?;
                    index
                }
            };
        }
        Ok(())
    }

    /// The number of lines before the transition at `position`.
    pub fn lines_before(&self, position: usize) -> u64 {
        let mut rest = self.text.lines();
        let lines = std::iter::from_fn(|| grammar::take_line(&mut rest)).zip(0..);
        let found = lines.filter(|(line, _)| !line.is_empty()).nth(position);
        found.map_or(self.lines, |(_, before)| before)
    }
}

/// The transition in the line at `start`, unless that is blank, and where the next line starts.
#[cold]
fn unusual_line(text: &[u8], start: usize, states: u32) -> Result<(Option<Line>, usize)> {
    let mut rest = &text[start..];
    let line = grammar::take_line(&mut rest).expect("the text ends with a line end");
    let next = text.len() - rest.len();
    if line.is_empty() {
        return Ok((None, next));
    }
    let line = grammar::transition(line, states)?;
    Ok((Some(Line { label: start + line.label.start..start + line.label.end, ..line }), next))
}
