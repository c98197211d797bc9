//! Turns transitions into lines.
//!
//! Every part of a line is stored at a fixed width and the next part overwrites the excess, so no
//! branch depends on a length.

use super::spellings::{Spellings, WIDTH};
use crate::error::Result;
use crate::lts::Transition;
use crate::runtime::memory::Buf;

/// Two numbers of ten digits, the parentheses and the line end.
const MOST_BESIDE_LABEL: usize = 23;

#[derive(Default)]
pub(super) struct Piece {
    /// With label indices.
    transitions: Buf<Transition>,
    most_bytes: usize,
    /// It never shrinks, so that it is cleared only once.
    bytes: Buf<u8>,
    length: usize,
}

impl Piece {
    /// Takes transitions for about `size` bytes of text, or returns false if there are none.
    pub fn take(
        &mut self,
        transitions: &mut impl Iterator<Item = Transition>,
        spellings: &Spellings,
        size: usize,
    ) -> Result<bool> {
        self.transitions.clear();
        let mut most_bytes = 0;
        for transition in transitions {
            let label = spellings.index(transition.label);
            self.transitions.push(Transition { label, ..transition })?;
            most_bytes += MOST_BESIDE_LABEL + spellings.get(label).1;
            if most_bytes >= size {
                break;
            }
        }
        self.most_bytes = most_bytes;
        Ok(most_bytes > 0)
    }

    pub fn format(&mut self, spellings: &Spellings) -> Result<()> {
        self.bytes.resize(self.bytes.len().max(self.most_bytes + WIDTH), 0)?;
        let (bytes, mut at) = (&mut *self.bytes, 0);
        for transition in &self.transitions {
            bytes[at] = b'(';
            at = put_number(bytes, at + 1, transition.source);
            let (label, length) = spellings.get(transition.label);
            bytes[at..at + WIDTH].copy_from_slice(&label[..WIDTH]);
            if length > WIDTH {
                bytes[at..at + length].copy_from_slice(&label[..length]);
            }
            at = put_number(bytes, at + length, transition.target);
            bytes[at..at + 2].copy_from_slice(b")\n");
            at += 2;
        }
        self.length = at;
        Ok(())
    }

    pub fn text(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    pub fn transition_count(&self) -> usize {
        self.transitions.len()
    }
}

/// Writes `number` at `at`, and returns where it ends.
#[inline(always)]
fn put_number(bytes: &mut [u8], at: usize, number: u32) -> usize {
    const EIGHT_DIGITS: u32 = 100_000_000;
    let mut put = |at: usize, digits: u64, skipped: u32| {
        let text = (digits | 0x3030_3030_3030_3030) >> (8 * skipped);
        bytes[at..at + 8].copy_from_slice(&text.to_le_bytes());
        at + 8 - skipped as usize
    };
    let leading_zeroes = |digits: u64| (digits | 1 << 56).trailing_zeros() / 8;
    if number < EIGHT_DIGITS {
        let digits = eight_digits(number);
        return put(at, digits, leading_zeroes(digits));
    }
    let high = eight_digits(number / EIGHT_DIGITS);
    let at = put(at, high, leading_zeroes(high));
    put(at, eight_digits(number % EIGHT_DIGITS), 0)
}

/// A digit in each byte, the lowest byte leading: all lanes are divided at once, by multiplying.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    let fours = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}
