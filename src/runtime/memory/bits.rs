//! A set of small numbers, a bit each.

use super::Buf;
use crate::error::Result;

#[derive(Default)]
pub(crate) struct Bits(Buf<u64>);

impl Bits {
    /// An empty set with room for the numbers below `bound`.
    pub fn new(bound: usize) -> Result<Self> {
        Buf::zeroed(bound.div_ceil(64)).map(Self)
    }

    #[inline]
    pub fn contains(&self, number: u32) -> bool {
        self.0[number as usize / 64] >> (number % 64) & 1 != 0
    }

    /// Returns whether the number is new.
    #[inline]
    pub fn insert(&mut self, number: u32) -> bool {
        let is_new = !self.contains(number);
        self.0[number as usize / 64] |= 1 << (number % 64);
        is_new
    }

    #[inline]
    pub fn remove(&mut self, number: u32) {
        self.0[number as usize / 64] &= !(1 << (number % 64));
    }

    /// The length of a scan, in words.
    pub fn word_count(&self) -> usize {
        self.0.len()
    }

    /// Empties the set into `numbers`, which has its size, in ascending order.
    pub fn drain_into(&mut self, numbers: &mut [u32]) {
        let mut filled = 0;
        for (word, first) in self.0.iter_mut().zip((0..).step_by(64)) {
            while *word != 0 {
                numbers[filled] = first + word.trailing_zeros();
                filled += 1;
                *word &= *word - 1;
            }
        }
    }
}
