//! Numbers things from 0 in the order in which they are first seen.

use super::memory::Buf;
use crate::error::Result;

const UNSEEN: u32 = u32::MAX;

pub(crate) struct FirstSight {
    numbers: Buf<u32>,
    count: u32,
}

impl FirstSight {
    /// A numbering of the keys below `bound`, none of which has been seen.
    pub fn new(bound: usize) -> Result<Self> {
        Ok(Self { numbers: Buf::filled(bound, UNSEEN)?, count: 0 })
    }

    /// The key's number, which is the next one if the key is new.
    #[inline]
    pub fn see(&mut self, key: usize) -> u32 {
        let number = &mut self.numbers[key];
        if *number == UNSEEN {
            *number = self.count;
            self.count += 1;
        }
        *number
    }

    /// The number of a key that has been seen.
    #[inline]
    pub fn of(&self, key: usize) -> u32 {
        self.numbers[key]
    }

    /// How many keys have been seen.
    pub fn count(&self) -> u32 {
        self.count
    }
}
