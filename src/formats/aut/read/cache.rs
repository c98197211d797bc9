//! Remembers the index of a label by its raw text, with any quotes, spaces and commas around it.
//!
//! Each piece has a cache of its own, so parsing takes no lock. A cache grows with the labels, up
//! to a point, and may forget.

use std::ops::Range;

use crate::error::Result;
use crate::runtime::memory::Buf;

const FEWEST_SLOTS: usize = 1 << 9;
const MOST_SLOTS: usize = 1 << 15;
/// A full cache that misses more than one line in this many only keeps the processor waiting.
const MISS_RATIO: usize = 4;
/// A label is in one of this many slots from where its hash points, or not in the cache.
const PROBES: usize = 4;
const MOST_TAIL_BYTES: usize = 1 << 20;
/// A longer label is not worth the room.
const LONGEST_TAIL: usize = 16 << 10;

/// Labels are hashed and compared this many bytes at a time. Most have no more.
const CHUNK_BYTES: usize = 32;

/// For each length, the mask that keeps that many bytes.
static MASKS: [Chunk; CHUNK_BYTES + 1] = {
    let mut masks = [[0; _]; _];
    let mut length = 1;
    while length <= CHUNK_BYTES {
        masks[length] = masks[length - 1];
        masks[length][(length - 1) / 8] |= 0xff << (8 * ((length - 1) % 8));
        length += 1;
    }
    masks
};

type Chunk = [u64; CHUNK_BYTES / 8];

/// The first `length` bytes of a padded text, as far as a chunk has room, and then zeroes.
#[inline(always)]
fn chunk(text: &[u8], length: usize) -> Option<Chunk> {
    let (words, mask) = (text.get(..CHUNK_BYTES)?.as_chunks().0, &MASKS[length.min(CHUNK_BYTES)]);
    let word = |index: usize| u64::from_le_bytes(words[index]) & mask[index];
    Some([word(0), word(1), word(2), word(3)])
}

#[inline(always)]
fn mix(hash: u64, chunk: Chunk) -> u64 {
    (hash.rotate_left(32) ^ chunk[0] ^ chunk[2].rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        ^ (chunk[1] ^ chunk[3].rotate_left(29)).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

#[inline(always)]
fn are_equal(left: Chunk, right: Chunk) -> bool {
    (0..left.len()).fold(0, |bits, index| bits | left[index] ^ right[index]) == 0
}

pub(super) struct Key<'a> {
    head: Chunk,
    /// The label and the padded text after it.
    text: &'a [u8],
    length: usize,
    hash: u32,
}

impl<'a> Key<'a> {
    /// The key of a label, unless it is empty or the text has no chunk's room after it.
    #[inline(always)]
    pub fn new(text: &'a [u8], label: Range<usize>) -> Option<Self> {
        let length = label.end.checked_sub(label.start).filter(|&length| length > 0)?;
        let text = text.get(label.start..)?;
        let head = chunk(text, length)?;
        let mut key = Self { head, text, length, hash: 0 };
        let mut hash = mix(0, head);
        for index in 0..key.tail_chunks() {
            hash = mix(hash, key.tail_chunk(index)?);
        }
        key.hash = (hash >> (u64::BITS - MOST_SLOTS.ilog2())) as u32;
        Some(key)
    }

    #[inline(always)]
    fn tail_chunks(&self) -> usize {
        (self.length - 1) / CHUNK_BYTES
    }

    #[inline(always)]
    fn tail_chunk(&self, index: usize) -> Option<Chunk> {
        let start = (index + 1) * CHUNK_BYTES;
        chunk(self.text.get(start..)?, self.length - start)
    }
}

/// Free if its length is 0.
#[derive(Clone, Copy, Default)]
struct Slot {
    head: Chunk,
    length: usize,
    first_tail_chunk: u32,
    index: u32,
}

#[derive(Default)]
pub(super) struct Cache {
    /// None, or a power of two and [`PROBES`] more.
    slots: Buf<Slot>,
    tails: Buf<Chunk>,
    insertions: usize,
    stays_small: bool,
}

/// A cache as a loop keeps it in registers.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    slots: &'a [Slot],
    tails: &'a [Chunk],
    /// What turns a hash into a slot.
    shift: u32,
}

impl View<'_> {
    #[inline(always)]
    fn home(self, key: &Key) -> usize {
        (key.hash >> self.shift) as usize
    }

    /// Like [`get`](Self::get), for a place in a padded text that may be empty or inverted.
    #[inline(always)]
    pub fn find(self, text: &[u8], label: Range<usize>) -> Option<u32> {
        let length = label.end.wrapping_sub(label.start);
        // This path is compiled without any tail.
        if (1..=CHUNK_BYTES).contains(&length) {
            return self
                .get(&Key::new(text.get(label.start..label.start + CHUNK_BYTES)?, 0..length)?);
        }
        self.get(&Key::new(text, label)?)
    }

    #[inline(always)]
    pub fn get(self, key: &Key) -> Option<u32> {
        let home = self.home(key);
        for slot in self.slots.get(home..home + PROBES)? {
            let is_same = |index: usize| {
                let stored = self.tails[slot.first_tail_chunk as usize + index];
                key.tail_chunk(index).is_some_and(|chunk| are_equal(chunk, stored))
            };
            if slot.length == key.length
                && are_equal(slot.head, key.head)
                && (0..key.tail_chunks()).all(is_same)
            {
                return Some(slot.index);
            }
        }
        None
    }
}

impl Cache {
    pub fn view(&self) -> View<'_> {
        let shift = MOST_SLOTS.ilog2() - self.slots.len().max(1).ilog2();
        View { slots: &self.slots, tails: &self.tails, shift }
    }

    pub fn insert(&mut self, key: &Key, index: u32) -> Result<()> {
        if key.length > LONGEST_TAIL {
            return Ok(());
        }
        // A sparse table finds nearly each label at the first probe.
        let count = self.slots.len().saturating_sub(PROBES);
        if 8 * self.insertions >= count && count < MOST_SLOTS && !self.stays_small {
            self.start_afresh((8 * count).clamp(FEWEST_SLOTS, MOST_SLOTS))?;
        } else if size_of_val(&*self.tails) > MOST_TAIL_BYTES {
            self.start_afresh(count)?;
        }
        let (first_tail_chunk, home) = (self.tails.len() as u32, self.view().home(key));
        self.tails.extend((0..key.tail_chunks()).filter_map(|index| key.tail_chunk(index)))?;
        let slots = &mut self.slots[home..home + PROBES];
        let free = slots.iter().position(|slot| slot.length == 0);
        slots[free.unwrap_or(index as usize % PROBES)] =
            Slot { head: key.head, length: key.length, first_tail_chunk, index };
        self.insertions += 1;
        Ok(())
    }

    /// Goes back to the fewest slots for good, if even the most have not helped a piece.
    pub fn review(&mut self, misses: usize, lines: usize) -> Result<()> {
        if !self.stays_small && self.insertions > MOST_SLOTS && misses > lines / MISS_RATIO {
            self.stays_small = true;
            self.start_afresh(FEWEST_SLOTS)?;
        }
        Ok(())
    }

    fn start_afresh(&mut self, slot_count: usize) -> Result<()> {
        self.tails.clear();
        self.slots.clear();
        self.insertions = 0;
        self.slots.resize(slot_count + PROBES, Slot::default())
    }
}
