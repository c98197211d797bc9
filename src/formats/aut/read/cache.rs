//! Remembers the index of a label by its raw text, with any quotes and spaces.
//!
//! Each piece has a cache of its own, so parsing takes no lock. A cache is small and may forget.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::FixedState;

use crate::error::Result;
use crate::runtime::memory::Buf;

const SLOT_BITS: u32 = 11;
const SLOTS: usize = 1 << SLOT_BITS;
/// A label is in one of this many slots from where its hash points, or not in the cache.
const PROBES: usize = 4;
const MOST_TAIL_BYTES: usize = 128 << 10;

/// Most labels are no longer than this, and are compared without a loop.
const HEAD_BYTES: usize = 32;

/// For each length, the mask that keeps that many bytes.
static HEAD_MASKS: [Head; HEAD_BYTES + 1] = {
    let mut masks = [[0; _]; _];
    let mut length = 1;
    while length <= HEAD_BYTES {
        masks[length] = masks[length - 1];
        masks[length][(length - 1) / 8] |= 0xff << (8 * ((length - 1) % 8));
        length += 1;
    }
    masks
};

type Head = [u64; HEAD_BYTES / 8];

pub(super) struct Key<'a> {
    head: Head,
    tail: &'a [u8],
    length: usize,
    home: usize,
}

impl<'a> Key<'a> {
    /// The key of a label in a padded text. The label is not empty.
    pub fn new(text: &'a [u8], label: Range<usize>) -> Self {
        let head_end = label.end.min(label.start + HEAD_BYTES);
        let key = Self::short(text, label.start..head_end).expect("the text is padded");
        let tail = &text[head_end..label.end];
        let stir = if tail.is_empty() { 0 } else { FixedState::default().hash_one(tail) as usize };
        Self { tail, length: label.len(), home: (key.home ^ stir) % SLOTS, ..key }
    }

    /// The key of a label that has no tail.
    #[inline(always)]
    pub fn short(text: &[u8], label: Range<usize>) -> Option<Self> {
        let length = label.end - label.start;
        let mask = HEAD_MASKS.get(length)?;
        let words = text.get(label.start..label.start + HEAD_BYTES)?.as_chunks().0;
        let word = |index: usize| u64::from_le_bytes(words[index]) & mask[index];
        let head = [word(0), word(1), word(2), word(3)];
        let hash = (head[0] ^ head[2].rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            ^ (head[1] ^ head[3].rotate_left(29)).wrapping_mul(0xd6e8_feb8_6659_fd93);
        Some(Self { head, tail: &[], length, home: (hash >> (64 - SLOT_BITS)) as usize })
    }
}

/// Free if its length is 0.
#[derive(Clone, Copy, Default)]
struct Slot {
    head: Head,
    length: usize,
    tail_start: u32,
    index: u32,
}

#[derive(Default)]
pub(super) struct Cache {
    slots: Buf<Slot>,
    tails: Buf<u8>,
}

/// A cache as a loop keeps it in registers.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    slots: &'a [Slot; SLOTS + PROBES],
    tails: &'a [u8],
}

impl View<'_> {
    #[inline(always)]
    pub fn get(self, key: &Key) -> Option<u32> {
        for slot in &self.slots[key.home..key.home + PROBES] {
            if slot.length == key.length
                && (0..4).all(|index| slot.head[index] == key.head[index])
                && (key.tail.is_empty()
                    || self.tails[slot.tail_start as usize..].starts_with(key.tail))
            {
                return Some(slot.index);
            }
        }
        None
    }
}

impl Cache {
    /// `None` until there is something in the cache.
    pub fn view(&self) -> Option<View<'_>> {
        Some(View { slots: self.slots.first_chunk()?, tails: &self.tails })
    }

    pub fn get(&self, key: &Key) -> Option<u32> {
        self.view()?.get(key)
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
