//! The classes of one round: distinct pairs of an old block and a signature.
//!
//! The hash only picks a slot; equality is decided on the entries. The table is our own because
//! its probes count as work, which keeps the bound even on inputs that are made to collide.

use super::subset::{SubsetTest, WINDOW, long_signature_covers};
use crate::error::Result;
use crate::runtime::cpu::prefetch;
use crate::runtime::memory::Buf;
use crate::runtime::word::Word;

/// The class of the nodes that a round does not visit. Real classes count from 1.
pub(super) const UNTOUCHED: u32 = 0;

#[derive(Clone, Copy, Default)]
pub(super) struct Class {
    pub block: u32,
    pub size: u32,
    start: u32,
    length: u32,
}

/// Where a signature is looked up.
#[derive(Clone, Copy, Default)]
pub(super) struct Key {
    block: u32,
    hash: u32,
}

impl Key {
    #[inline(always)]
    pub fn new<W: Word>(block: u32, signature: &[W]) -> Self {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let mix = |hash: u64, word: u64| (hash ^ word).wrapping_mul(ODD).rotate_left(32);
        let hash =
            signature.iter().fold(mix(ODD, block.into()), |hash, &word| mix(hash, word.into()));
        Self { block, hash: mix(hash, 0) as u32 }
    }
}

pub(super) struct Classes<W> {
    classes: Buf<Class>,
    /// The sorted signatures back to back, and at least a window of spare words.
    entries: Buf<W>,
    used: usize,
    /// Open addressing, at most half full: a hash in the high half and a class in the low, or 0.
    slots: Buf<u64>,
    hash_mask: u32,
}

impl<W: Word> Classes<W> {
    pub fn new(hash_mask: u32) -> Self {
        Self { classes: Buf::new(), entries: Buf::new(), used: 0, slots: Buf::new(), hash_mask }
    }

    /// Starts a round, with room for `expected` classes.
    pub fn reset(&mut self, expected: usize) -> Result<()> {
        self.classes.clear();
        self.classes.push(Class::default())?;
        self.used = 0;
        self.slots.clear();
        self.slots.resize((2 * expected + 2).next_power_of_two(), 0)
    }

    /// The classes by their number. The first is a placeholder for [`UNTOUCHED`].
    pub fn all(&self) -> &[Class] {
        &self.classes
    }

    #[inline(always)]
    pub fn count_member(&mut self, class: u32) {
        self.classes[class as usize].size += 1;
    }

    /// Whether each of `entries` is `extra` or in the class's signature. It may reorder them.
    #[inline(always)]
    pub fn covers(
        &self,
        test: impl SubsetTest,
        class: u32,
        extra: W,
        entries: &mut [W],
        work: &mut usize,
    ) -> Result<bool> {
        let Class { start, length, .. } = self.classes[class as usize];
        let stored = &self.entries[start as usize..];
        match stored.first_chunk() {
            Some(window) if (length as usize) < WINDOW => {
                Ok(test.covers(window, length, extra, entries))
            }
            _ => long_signature_covers(&stored[..length as usize], extra, entries, work),
        }
    }

    #[inline(always)]
    pub fn prefetch(&self, key: Key) {
        prefetch(&self.slots, key.hash as usize & (self.slots.len() - 1));
    }

    /// The class of a sorted signature within a block. It is created if it is new.
    #[inline(always)]
    pub fn intern(&mut self, key: Key, signature: &[W], work: &mut usize) -> Result<u32> {
        let Key { block, hash } = key;
        let hash = hash & self.hash_mask;
        let mask = self.slots.len() - 1;
        let mut position = hash as usize & mask;
        while self.slots[position] != 0 {
            let slot = self.slots[position];
            *work += 1;
            if (slot >> 32) as u32 == hash {
                *work += signature.len();
                if self.is(slot as u32, block, signature) {
                    return Ok(slot as u32);
                }
            }
            position = (position + 1) & mask;
        }
        let class = self.add(block, signature)?;
        self.slots[position] = u64::from(hash) << 32 | u64::from(class);
        *work += signature.len();
        if 2 * self.classes.len() > self.slots.len() {
            *work += self.grow()?;
        }
        Ok(class)
    }

    #[inline(always)]
    fn is(&self, class: u32, block: u32, signature: &[W]) -> bool {
        let class = self.classes[class as usize];
        let stored = &self.entries[class.start as usize..][..class.length as usize];
        class.block == block
            && stored.len() == signature.len()
            && stored.iter().zip(signature).all(|(left, right)| left == right)
    }

    #[inline(always)]
    fn add(&mut self, block: u32, signature: &[W]) -> Result<u32> {
        let (start, end) = (self.used, self.used + signature.len());
        if self.entries.len() < end + WINDOW {
            self.entries.resize(end + WINDOW + end.min(4096), W::from(0))?;
        }
        self.entries[start..end].copy_from_slice(signature);
        self.used = end;
        self.classes.push(Class {
            block,
            size: 0,
            start: start as u32,
            length: signature.len() as u32,
        })?;
        Ok(self.classes.len() as u32 - 1)
    }

    /// Doubles the table, and returns the work that took.
    #[cold]
    fn grow(&mut self) -> Result<usize> {
        let mut slots: Buf<u64> = Buf::zeroed(2 * self.slots.len())?;
        let (mask, mut work) = (slots.len() - 1, self.slots.len());
        for &slot in self.slots.iter().filter(|&&slot| slot != 0) {
            let mut position = (slot >> 32) as usize & mask;
            while slots[position] != 0 {
                position = (position + 1) & mask;
                work += 1;
            }
            slots[position] = slot;
        }
        self.slots = slots;
        Ok(work)
    }
}
