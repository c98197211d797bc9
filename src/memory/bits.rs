//! A set of small numbers, a bit each.

use super::Buf;
use crate::Result;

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

    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}
