//! Reads the state-to-block map that `taumin reduce --blocks` writes: a `STATE BLOCK` on each line.

use std::io::Read;
use std::ops::Deref;
use std::path::Path;

use super::message::{Excerpt, locate};
use super::text::source::{Source, Text};
use super::text::tokens::take_line;
use crate::error::{Result, error};
use crate::lts::reduction::NO_BLOCK;
use crate::lts::{Lts, check_state};
use crate::options::{Options, Stage};
use crate::runtime::control::Control;
use crate::runtime::memory::Buf;

/// Reads the block of each state of `lts`. Both systems count towards the memory limit.
pub fn read_blocks(
    input: &mut dyn Read,
    name: &Path,
    [lts, quotient]: [&Lts; 2],
    options: &Options<'_>,
) -> Result<impl Deref<Target = [u32]> + use<>> {
    Control::run(options, lts.bytes() + quotient.bytes(), |control| {
        control.begin(Stage::Read, 0)?;
        let (mut source, mut text) = (Source::new(input, control)?, Text::default());
        let (mut entries, mut number) = (Entries::default(), 0);
        while source.next(&mut text)? {
            let mut lines = text.lines();
            while let Some(line) = take_line(&mut lines) {
                number += 1;
                let entry = parse(line, lts.state_count);
                if let Some(entry) = entry.map_err(|cause| locate(cause, None, Some(number)))? {
                    entries.add(entry, number)?;
                }
            }
        }
        source.outcome()?;
        entries.finish(lts.state_count, control)
    })
    .map_err(|cause| locate(cause, Some(name), None))
}

/// A state and its block, unless the line is blank.
fn parse(line: &[u8], state_count: u32) -> Result<Option<[u32; 2]>> {
    let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let entry = match [words.next(), words.next(), words.next()] {
        [None, ..] => return Ok(None),
        [Some(state), Some(b"-"), None] => decimal(state).zip(Some(NO_BLOCK)),
        [Some(state), Some(block), None] => decimal(state).zip(decimal(block)),
        _ => None,
    };
    let Some((state, block)) = entry else {
        return Err(error!(
            Malformed,
            "expected a state and its block, such as `7 2` or `7 -`, but found `{}`",
            Excerpt(line)
        ));
    };
    check_state(state, state_count)?;
    Ok(Some([state, block]))
}

fn decimal(word: &[u8]) -> Option<u32> {
    word.iter().try_fold(0_u32, |number, &byte| {
        number.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?)
    })
}

/// It grows with the file, and not with the state count, which may be in the billions.
#[derive(Default)]
struct Entries {
    /// The blocks of the states from 0 on, as far as those came in turn.
    blocks: Buf<u32>,
    /// The other entries, with their lines.
    strays: Buf<([u32; 2], u64)>,
}

impl Entries {
    fn add(&mut self, [state, block]: [u32; 2], line: u64) -> Result<()> {
        match self.strays.is_empty() && state as usize == self.blocks.len() {
            true => self.blocks.push(block),
            false => self.strays.push(([state, block], line)),
        }
    }

    fn finish(self, state_count: u32, control: &Control) -> Result<Buf<u32>> {
        let Self { mut blocks, strays } = self;
        // If there are more states than this, one of these has no entry.
        let count = (blocks.len() + strays.len() + 1).min(state_count as usize);
        let mut is_given = Buf::filled(blocks.len(), true)?;
        is_given.resize(count, false)?;
        blocks.resize(count, NO_BLOCK)?;
        for &([state, block], line) in strays.iter().filter(|stray| (stray.0[0] as usize) < count) {
            if std::mem::replace(&mut is_given[state as usize], true) {
                let cause = error!(Malformed, "state {state} is listed a second time");
                return Err(locate(cause, None, Some(line)));
            }
            blocks[state as usize] = block;
            control.spend(1)?;
        }
        match is_given.iter().position(|is_given| !is_given) {
            None => Ok(blocks),
            Some(state) => Err(error!(
                Malformed,
                "state {state} is not listed, and each of the {state_count} states needs a line; \
                 is the file cut off?"
            )),
        }
    }
}
