//! Remembers the index of a label by its raw text, with any quotes and spaces.
//!
//! Each piece has a cache of its own, so parsing takes no lock. A cache is small and may forget.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::FixedState;

use crate::Result;
use crate::memory::Buf;

const SLOT_BITS: u32 = 11;
const SLOTS: usize = 1 << SLOT_BITS;
/// A label is in one of this many slots from where its hash points, or not in the cache.
const PROBES: usize = 4;
const MOST_TAIL_BYTES: usize = 128 << 10;

/// Most labels are no longer than this, and are compared as one number.
const HEAD_BYTES: usize = 16;

const HEAD_MASKS: [u128; HEAD_BYTES + 1] = {
    let mut masks = [u128::MAX; _];
    let mut length = 0;
    while length < HEAD_BYTES {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

pub(super) struct Key<'a> {
    head: u128,
    tail: &'a [u8],
    length: usize,
    home: usize,
}

impl<'a> Key<'a> {
    /// The key of a label in a padded text. The label is not empty.
    #[inline(always)]
    pub fn new(text: &'a [u8], label: Range<usize>) -> Self {
        let length = label.end - label.start;
        let bytes = text[label.start..].first_chunk().expect("the text is padded");
        let head = u128::from_le_bytes(*bytes) & HEAD_MASKS[length.min(HEAD_BYTES)];
        let (mut tail, mut high) = (&[][..], (head >> 64) as u64);
        if length > HEAD_BYTES {
            tail = &text[label.start + HEAD_BYTES..label.end];
            high ^= FixedState::default().hash_one(tail);
        }
        let hash = (head as u64)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .wrapping_add(high.wrapping_mul(0xd6e8_feb8_6659_fd93));
        Self { head, tail, length, home: (hash >> (64 - SLOT_BITS)) as usize }
    }
}

/// Free if its length is 0.
#[derive(Clone, Copy, Default)]
struct Slot {
    head: u128,
    length: usize,
    tail_start: u32,
    index: u32,
}

#[derive(Default)]
pub(super) struct Cache {
    slots: Buf<Slot>,
    tails: Buf<u8>,
}

impl Cache {
    #[inline(always)]
    pub fn get(&self, key: &Key) -> Option<u32> {
        for slot in self.slots.get(key.home..key.home + PROBES)? {
            if slot.head == key.head
                && slot.length == key.length
                && (key.tail.is_empty()
                    || self.tails[slot.tail_start as usize..].starts_with(key.tail))
            {
                return Some(slot.index);
            }
        }
        None
    }

    pub fn insert(&mut self, key: &Key, index: u32) -> Result<()> {
        if key.tail.len() > MOST_TAIL_BYTES / 8 {
            return Ok(());
        }
        if self.slots.is_empty() || self.tails.len() + key.tail.len() > MOST_TAIL_BYTES {
            self.tails.clear();
            self.slots.clear();
            self.slots.resize(SLOTS + PROBES, Slot::default())?;
        }
        let tail_start = self.tails.len() as u32;
        self.tails.extend_from_slice(key.tail)?;
        let slots = &mut self.slots[key.home..key.home + PROBES];
        let free = slots.iter().position(|slot| slot.length == 0);
        slots[free.unwrap_or(index as usize % PROBES)] =
            Slot { head: key.head, length: key.length, tail_start, index };
        Ok(())
    }
}
